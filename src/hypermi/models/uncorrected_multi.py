"""The paper's count that allows repeated edges: Z = Π_edges Π_i C(n_i, λ_i)."""

from typing import Any, NamedTuple

from hypermi.arrays import Floats, Ints
from hypermi.compiling import implements
from hypermi.models.histogram import (
    Histograms,
    add_up,
    follow_by_histogram,
    new_histograms,
    price_by_histogram,
    term,
)
from hypermi.models.model import Fit, Model, follow, octave_tops, own_clusters, price
from hypermi.quotient.factorials import LOG_FACTORIALS, log_choose
from hypermi.quotient.graph import Quotient
from hypermi.quotient.partition import Partition


class Subsets(NamedTuple):
    histograms: Histograms
    log_factorials: Floats


class UncorrectedMulti(Model):
    name = "uncorrected-multi"

    def fit(self, types: Quotient) -> Fit:
        state = self._state(types, own_clusters(types), types.sizes, types.volumes)
        return Fit(float(state.histograms.totals.sum()))

    def open(self, graph: Quotient, partition: Partition, parameters: Any) -> Subsets:
        return self._state(graph, partition.labels, partition.sizes, partition.volumes)

    def _state(self, graph: Quotient, labels: Ints, sizes: Ints, volumes: Floats) -> Subsets:
        histograms = new_histograms(graph, labels, sizes, octave_tops(self.edge_sizes))
        state = Subsets(histograms, LOG_FACTORIALS)
        add_up(state, sizes, volumes)
        return state


@implements(term, Subsets)
def _term(state: Subsets, size: float, volume: float, octave: int, low: int, high: int) -> float:
    return log_choose(state.log_factorials, size, float(high)) - log_choose(
        state.log_factorials, size, float(low)
    )


implements(price, Subsets)(price_by_histogram)
implements(follow, Subsets)(follow_by_histogram)
