"""Peak memory, each time in a process of its own. This module imports little, as that would count."""

import multiprocessing
import re
import tempfile
import time
import warnings
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from typing import Any

import hypermi as hm


def peak_bytes() -> int:
    """The most memory that this process has held."""
    status = Path("/proc/self/status")
    if status.exists():  # on Linux, getrusage also counts the parent's memory
        return 1024 * int(re.search(r"VmHWM:\s*(\d+)", status.read_text())[1])
    import resource

    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss


def in_fresh_process(function: Callable[..., Any], *arguments: Any) -> tuple[Any, int]:
    """What the call returns, and the peak bytes of the whole process that made it."""
    with ProcessPoolExecutor(1, mp_context=multiprocessing.get_context("spawn")) as pool:
        return pool.submit(function, *arguments).result(), pool.submit(peak_bytes).result()


def cluster_from_file(H: "hm.Hypergraph", seed: int) -> tuple["hm.Result", float, float, int]:
    """Read and cluster H's edge lines in a fresh process: the result, the seconds for each, and the peak."""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "edges.txt")
        hm.write(H, path)
        (result, reading, clustering), peak = in_fresh_process(_read_and_cluster, path, seed)
    return result, reading, clustering, peak


def _read_and_cluster(path: Path, seed: int) -> tuple["hm.Result", float, float]:
    warnings.simplefilter("ignore", hm.Notice)
    hm.cluster(hm.generate.planted(2000, 5, mean_degree=5)[0])  # loads the kernels
    start = time.perf_counter()
    H = hm.read(path)
    read = time.perf_counter()
    return hm.cluster(H, seed=seed), read - start, time.perf_counter() - read
