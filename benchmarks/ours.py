"""hypermi, called as the peers are: from an edge list to a label for each node."""

import functools
from typing import Any, NamedTuple

import numpy as np

import hypermi as hm
from benchmarks.inputs import Edges, labels_of
from benchmarks.measuring import timed
from hypermi.compiling import on_first_compile

LONG_SECONDS = 1.5


class Run(NamedTuple):
    labels: np.ndarray
    seconds: float
    result: hm.Result


def cluster(edges: Edges, seed: int, n_clusters: int | None = None, **options: Any) -> Run:
    """The seconds cover building the hypergraph, clustering it and listing its labels."""

    def solve() -> tuple[np.ndarray, hm.Result]:
        result = hm.cluster(edges, n_clusters, seed=seed, **options)
        return labels_of(result), result

    (labels, result), spent = timed(solve)
    return Run(labels, spent, result)


def best_run(
    edges: Edges, seed: int, n_clusters: int | None = None, *, tries: int = 3, **options: Any
) -> Run:
    """The fastest of some runs. A long one is not repeated, and one that compiled does not count."""
    _load_kernels()
    runs: list[Run] = []
    while len(runs) < tries and sum(run.seconds for run in runs) < LONG_SECONDS:
        compiled: list[bool] = []
        with on_first_compile(functools.partial(compiled.append, True)):
            run = cluster(edges, seed, n_clusters, **options)
        runs += [] if compiled else [run]
    return min(runs, key=lambda run: run.seconds)


def warm_runs(edges: Edges, seeds: range) -> list[Run]:
    """A run for each seed, with the kernels compiled."""
    return [best_run(edges, seed, tries=1) for seed in seeds]


def saving(H: hm.Hypergraph, labels: np.ndarray, model: str = "assortative") -> float:
    """The bits by which labels, by node number, shorten the description from that of one cluster."""
    whole, parted = (dict(enumerate(each.tolist())) for each in (np.zeros_like(labels), labels))
    return hm.description_length(H, whole, model=model) - hm.description_length(H, parted, model=model)


@functools.cache
def _load_kernels() -> None:
    hm.cluster(hm.generate.planted(2000, 5, mean_degree=5)[0])
