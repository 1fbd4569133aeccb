"""What the benchmark of levels runs in a fresh process. It imports little, as that would count."""

from pathlib import Path

import hypermi as hm
from benchmarks.measuring import SEEDS, timed
from benchmarks.memory import peak_bytes


def levels_from_file(path: Path) -> tuple[list[int], float, float, int]:
    """The groups in each level, the seconds of `cluster` and of `hierarchy`, and the peak between them."""
    hm.hierarchy(hm.generate.nested(1000, (4, 5))[0])  # loads the kernels
    H = hm.read(path)
    result, flat = timed(hm.cluster, H, seed=SEEDS[0])
    peak = peak_bytes()
    tree, nesting = timed(hm.hierarchy, H, result, seed=SEEDS[0])
    return [level.n_clusters for level in tree.levels], flat, nesting, peak
