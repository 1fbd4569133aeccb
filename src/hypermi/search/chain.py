"""Algorithm 1 of the paper: a Metropolis chain with uniform proposals that keeps its best state."""

import math
from typing import Any, NamedTuple

import numpy as np

from hypermi.arrays import Floats, Ints
from hypermi.compiling import inner, kernel
from hypermi.models.model import follow, price
from hypermi.models.objective import Objective
from hypermi.quotient.graph import Quotient
from hypermi.quotient.partition import Options, Partition, new_options, new_partition, relabel
from hypermi.quotient.words import new_stream, uniform

CURRENT, LOWEST = range(2)


class Best(NamedTuple):
    """The best state so far. Only the nodes that moved since are copied when a better one comes."""

    labels: Ints
    moved: Ints  # the first place holds how many nodes follow
    has_moved: Ints
    entropies: Floats  # current and lowest, relative to the start


class Chain:
    """A chain from uniformly random labels."""

    def __init__(self, objective: Objective, n_clusters: int, rng: np.random.Generator) -> None:
        self.graph = graph = objective.graph
        n = len(graph.sizes)
        labels = rng.integers(n_clusters, size=n, dtype=np.int32)
        self.partition = new_partition(graph, labels, n_clusters, objective.model.counts_members(n_clusters))
        self._state = objective.model.open(graph, self.partition, objective.model.first_guess())
        self._options = new_options(graph, n_clusters, 2)
        self.best = Best(
            self.partition.labels.copy(), np.zeros(n + 2, np.int32), np.zeros(n, np.int32), np.zeros(2)
        )
        self._stream = new_stream(rng)

    @property
    def lowest(self) -> float:
        """The entropy of the best state, relative to the start."""
        return float(self.best.entropies[LOWEST])

    def run(self, betas: Floats) -> Floats:
        """Take one step at each β. Returns the entropy after each, relative to the start."""
        path = np.empty(len(betas))
        _run(self._state, self.graph, self.partition, self._options, self.best, self._stream, betas, path)
        return path


@inner
def _record(best: Best, labels: Ints, node: int, change: float) -> None:
    """Note an accepted move, and keep the state if it is the best yet."""
    best.moved[best.moved[0] + 1] = node
    best.moved[0] += 1 - best.has_moved[node]
    best.has_moved[node] = 1
    best.entropies[CURRENT] += change
    if best.entropies[CURRENT] < best.entropies[LOWEST]:
        best.entropies[LOWEST] = best.entropies[CURRENT]
        for place in range(1, best.moved[0] + 1):
            moved = best.moved[place]
            best.labels[moved], best.has_moved[moved] = labels[moved], 0
        best.moved[0] = 0


@kernel
def _run(
    state: Any,
    graph: Quotient,
    partition: Partition,
    options: Options,
    best: Best,
    stream: Ints,
    betas: Floats,
    path: Floats,
) -> None:
    for step in range(len(betas)):
        node = int(uniform(stream) * len(graph.sizes))
        target = int(uniform(stream) * len(partition.sizes))
        if target != partition.labels[node]:
            options.clusters[0], options.clusters[1] = partition.labels[node], target
            price(state, graph, partition, options, node, 2)
            change = options.costs[1]
            if change <= 0.0 or uniform(stream) < math.exp(-betas[step] * change):
                relabel(graph, partition, node, target)
                follow(state, graph, partition, options, node, 1)
                _record(best, partition.labels, node, change)
        path[step] = best.entropies[CURRENT]
