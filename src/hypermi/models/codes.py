"""What it costs to state a compression: the partition, and for the paper's models the count of each type.

    paper:  n·log m + Σ_k T_k·log ℓ_k
    bayes:  log C(n-1, m-1) + log(n! / Π n_i!) - log m! + Σ_k log C(T_k + ℓ_k - 1, ℓ_k)

T_k = C(m+k-1, k) types of size k are possible, and ℓ_k edges have that size.
"""

import math
from typing import NamedTuple

import numpy as np

from hypermi.arrays import Floats, Ints
from hypermi.compiling import inner, kernel
from hypermi.models.model import Model
from hypermi.quotient.factorials import (
    LOG_FACTORIALS,
    log_choose,
    log_choose_among,
    log_factorial,
    log_growth,
)
from hypermi.quotient.graph import Quotient
from hypermi.quotient.partition import Partition

CODES = ("bayes", "paper")


class Charges(NamedTuple):
    """A code as kernels see it: by_count[m], less size_weight · Σ log n_i!."""

    by_count: Floats
    size_weight: float


class Code:
    """The length of a compression under one model. The code None states nothing, and costs nothing."""

    def __init__(self, name: str | None, model: Model, n_nodes: int) -> None:
        self.name, self._n_nodes = name, n_nodes
        listed = slice(None if model.lists_types else 0)
        self._edge_sizes, self._edge_counts = model.edge_sizes[listed], model.edge_counts[listed]
        self._size_weight = float(name == "bayes")
        self._by_count = np.zeros(1)

    def length(self, sizes: Ints | Floats) -> float:
        """The cost of stating a partition with clusters of these sizes."""
        if self.name is None:
            return 0.0
        count, by_count = len(sizes), self._by_count  # read once, as another thread may replace it
        fixed = by_count[count] if count < len(by_count) else self._lengths(np.array([count]))[0]
        return float(fixed - self._size_weight * _log_factorials(sizes.astype(np.float64), LOG_FACTORIALS))

    def charges(self, most: int) -> Charges:
        """What kernels need to price moves among up to `most` clusters."""
        by_count = self._by_count
        if most >= len(by_count):
            counts = np.arange(len(by_count), most + 1)
            self._by_count = by_count = np.concatenate([by_count, self._lengths(counts)])
        return Charges(by_count, self._size_weight)

    def _lengths(self, counts: Ints) -> Floats:
        lengths = np.zeros(len(counts))
        if self.name is not None:
            paper = self.name == "paper"
            _by_count(
                lengths, counts, paper, self._n_nodes, self._edge_sizes, self._edge_counts, LOG_FACTORIALS
            )
        return lengths


@kernel
def _by_count(
    out: Floats, counts: Ints, paper: bool, n_nodes: int, edge_sizes: Ints, edge_counts: Floats, table: Floats
) -> None:
    """The part of the length that depends only on the number of clusters."""
    n = float(n_nodes)
    for index in range(len(counts)):
        m = float(counts[index])
        if paper:
            length = n * math.log(m)
        else:
            length = log_choose(table, n - 1.0, m - 1.0) + log_factorial(table, n) - log_factorial(table, m)
        for i in range(len(edge_sizes)):
            log_types = log_choose(table, m + edge_sizes[i] - 1.0, float(edge_sizes[i]))
            if not paper:
                length += log_choose_among(table, log_types, edge_counts[i], True)
            elif edge_counts[i] > 1.0:
                length += np.rint(np.exp(log_types)) * math.log(edge_counts[i])
        out[index] = length


@kernel
def _log_factorials(values: Floats, table: Floats) -> float:
    total = 0.0
    for index in range(len(values)):
        total += log_factorial(table, values[index])
    return total


@inner
def charge_change(charges: Charges, graph: Quotient, partition: Partition, unit: int, target: int) -> float:
    """The change in the code's length if the unit moved."""
    table, moving = partition.log_factorials, float(graph.sizes[unit])
    left, joined = partition.sizes[partition.labels[unit]] - moving, float(partition.sizes[target])
    count = partition.n_filled[0]
    change = charges.by_count[count - (left == 0) + (joined == 0)] - charges.by_count[count]
    if moving == 1.0:
        return float(change + charges.size_weight * math.log((left + 1.0) / (joined + 1.0)))
    sizes = log_growth(table, left, moving) - log_growth(table, joined, moving)
    return float(change + charges.size_weight * sizes)
