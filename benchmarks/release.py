"""An earlier release of hypermi as a peer. HYPERMI_RELEASE names its src folder.

It runs in a process of its own, which imports this module first, so nothing here may import hypermi.
"""

import functools
import multiprocessing
import os
import sys
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from typing import Any

from benchmarks.measuring import Unavailable


def cluster(edges: list[list[int]], seed: int, n_clusters: int | None = None, **options: Any) -> tuple:
    """The labels, seconds and bits saved of `ours.best_run` under that release."""
    folder = os.environ.get("HYPERMI_RELEASE")
    if not folder or not Path(folder, "hypermi").is_dir():
        raise Unavailable("set HYPERMI_RELEASE to the src folder of an earlier release")
    return _process(folder).submit(_cluster, edges, seed, n_clusters, options).result()


@functools.cache
def _process(folder: str) -> ProcessPoolExecutor:
    return ProcessPoolExecutor(1, multiprocessing.get_context("spawn"), _prefer, (folder,))


def _prefer(folder: str) -> None:
    if "hypermi" in sys.modules:
        raise RuntimeError("hypermi was imported before the release could be")
    sys.path.insert(0, folder)


def _cluster(edges: list[list[int]], seed: int, n_clusters: int | None, options: dict[str, Any]) -> tuple:
    import warnings

    import hypermi as hm
    from benchmarks import ours

    with warnings.catch_warnings(action="ignore", category=hm.Notice):
        run = ours.best_run(edges, seed, n_clusters, **options)
    return run.labels, run.seconds, run.result.bits_saved
