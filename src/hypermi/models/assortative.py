"""The assortative model: each edge is a Pólya urn over the clusters.

After j members, the next comes from the whole population with chance α/(α + j), else from the cluster of
an earlier member. With π_i the clusters' shares of the incidences, the gain over a single cluster is

    G = Σ_edges [Σ_i Σ_{j<λ_i} log(1 + j/(α·π_i)) - Σ_{j<k} log(1 + j/α)]

Each octave of edge sizes has its own α, unless one for all is shorter. An octave that does not pay for its α
has α = ∞, and gains nothing.
"""

import math
from typing import NamedTuple

import numpy as np

from hypermi.arrays import Floats, Ints
from hypermi.compiling import implements, inner, kernel
from hypermi.models.degree_corrected import DegreeCorrected
from hypermi.models.histogram import (
    Histograms,
    add_up,
    cluster_total,
    follow_by_histogram,
    new_histograms,
    price_by_histogram,
    term,
)
from hypermi.models.model import Fit, Model, follow, octave_tops, own_clusters, price
from hypermi.models.special import log_rising
from hypermi.quotient.graph import Quotient, as_one
from hypermi.quotient.partition import Partition

LOG_ALPHA_RANGE = (-10.0, 14.0)
LOG_ALPHA_TOLERANCE = 0.002
SHARED = -1  # in place of an octave: one α for all of them
LONGEST_PRODUCT = 6  # longer runs of factors go through the gamma function


class Urns(NamedTuple):
    histograms: Histograms
    rates: Floats  # by octave: α over the volume of the whole hypergraph, so that α·π_i = rate·e_i


class Assortative(Model):
    name = "assortative"
    lists_types = False
    assortative = True
    shares_state = True

    def __init__(self, graph: Quotient) -> None:
        super().__init__(graph)
        whole = as_one(graph, self.edge_sizes, self.edge_counts)
        self._entropy_as_one = DegreeCorrected(whole).fit(whole).entropy
        self._volume = float(whole.volumes[0])
        self._tops = octave_tops(self.edge_sizes)
        self._whole = self._histograms(whole, own_clusters(whole), whole.sizes, self._tops)
        counts = np.bincount(whole.edges["octave"], whole.edges["weight"])
        octaves = np.flatnonzero(counts)
        self._fitted = np.append(octaves, SHARED) if len(octaves) > 1 else octaves
        # Stating an α takes two bits for its order of magnitude, and the precision that its edges call for.
        self._charges = math.log(4) + 0.5 * np.log1p(np.append(counts, counts.sum()))

    def fit(self, types: Quotient) -> Fit:
        """The entropy at the best α for each octave, or at one for all if that is shorter."""
        histograms = self._histograms(types, own_clusters(types), types.sizes, self._tops)
        rates, gains = np.zeros(len(self._tops)), np.zeros(len(self._charges))
        alphas = np.full(len(self._charges), np.inf)
        _fit(Urns(histograms, rates), Urns(self._whole, rates), types.volumes, self._fitted, alphas, gains)
        pays = gains > self._charges
        profits = np.where(pays, gains - self._charges, 0.0)
        shared = profits[SHARED] > profits[:SHARED].sum()
        pays[slice(SHARED) if shared else SHARED] = False
        if shared:
            alphas[:SHARED] = alphas[SHARED]
        elif pays.any():
            alphas[~pays] = np.inf
        else:  # with every α infinite, no move would change anything and a search would be blind
            alphas[:SHARED] = self.first_guess()
        gain, charge = float(gains[pays].sum()), float(self._charges[pays].sum())
        return Fit(self._entropy_as_one - gain, charge, alphas[:SHARED])

    def open(self, graph: Quotient, partition: Partition, parameters: Floats) -> Urns:
        tops = np.where(np.isfinite(parameters), self._tops, 0)
        state = Urns(
            self._histograms(graph, partition.labels, partition.sizes, tops), parameters / self._volume
        )
        add_up(state, partition.sizes, partition.volumes)
        return state

    @staticmethod
    def _histograms(graph: Quotient, labels: Ints, sizes: Ints, tops: Ints) -> Histograms:
        return new_histograms(graph, labels, sizes, tops, least=2, smooth=True)

    def first_guess(self) -> Floats:
        return np.ones(len(self._tops))


@implements(term, Urns)
def _term(state: Urns, size: float, volume: float, octave: int, low: int, high: int) -> float:
    """-Σ_{low ≤ j < high} log(1 + j/(α·π))"""
    base = max(state.rates[octave] * volume, 1e-40)  # so that a product stays within a float's range
    if base == math.inf:
        return 0.0
    if high - low > LONGEST_PRODUCT:
        return (high - low) * math.log(base) - log_rising(base + low, float(high - low))
    product, step = 1.0, 1.0 / base
    for j in range(low, high):
        product *= 1.0 + j * step
    return -math.log(product)


implements(price, Urns)(price_by_histogram)
implements(follow, Urns)(follow_by_histogram)


@inner
def _gain(clusters: Urns, whole: Urns, volumes: Floats, volume: float, octave: int, alpha: float) -> float:
    """G at this α, for one octave or for all. Its second sum is the first one for a single cluster."""
    for each in range(len(clusters.rates)):
        clusters.rates[each] = alpha / volume
    gain = cluster_total(whole, 0, 0.0, volume, octave)
    for cluster in range(len(volumes)):
        gain -= cluster_total(clusters, cluster, 0.0, volumes[cluster], octave)
    return gain


@kernel
def _fit(clusters: Urns, whole: Urns, volumes: Floats, octaves: Ints, alphas: Floats, gains: Floats) -> None:
    """Maximise G for each octave: a grid of log α, then ever finer steps to either side of the best point."""
    lowest, highest = LOG_ALPHA_RANGE
    volume = 0.0
    for cluster in range(len(volumes)):
        volume += volumes[cluster]
    for index in range(len(octaves)):
        best, best_gain = lowest, -math.inf
        step = (highest - lowest) / 7.0
        first, spacing, n_points = lowest, step, 8
        while step > LOG_ALPHA_TOLERANCE:
            for point in range(n_points):
                log_alpha = min(max(first + point * spacing, lowest), highest)
                gain = _gain(clusters, whole, volumes, volume, octaves[index], math.exp(log_alpha))
                if gain > best_gain:
                    best, best_gain = log_alpha, gain
            first, spacing, n_points, step = best - step / 2.0, step, 2, step / 2.0
        place = octaves[index] if octaves[index] != SHARED else len(gains) - 1
        alphas[place], gains[place] = math.exp(best), best_gain
