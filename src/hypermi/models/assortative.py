"""The assortative model: each edge is a Pólya urn over the clusters, so its counts are Dirichlet-multinomial.

After j members, the next comes from the whole population with chance α/(α + j), else from the cluster of
an earlier member. With π_i the clusters' shares of the incidences, the gain over a single cluster is

    G = Σ_edges [Σ_i Σ_{j<λ_i} log(1 + j/(α·π_i)) - Σ_{j<k} log(1 + j/α)]

Each octave of edge sizes has its own α, unless one for all is shorter. An octave that does not pay for its α
has α = ∞, and gains nothing. Each layer of attributes has its own α and π.

A move is priced exactly in the terms of the unit's own nodes. All other terms of the two clusters change
only through π, and are priced together from two sums for each cluster; see `rescaled_gain`.
"""

import math
from typing import NamedTuple

import numpy as np

from hypermi.arrays import Floats, Ints
from hypermi.compiling import implements, inner, kernel, wide
from hypermi.models.concentrations import best_alpha, bins_of
from hypermi.models.degree_corrected import DegreeCorrected
from hypermi.models.model import Fit, Model, follow, price
from hypermi.models.urn import copied, gain, rescaled_gain, rescaled_sums
from hypermi.quotient.graph import LINK, Quotient, Records, as_one, coarsened, octaves_of, tally
from hypermi.quotient.partition import Options, Partition, count_others

# One cluster in one layer: its volume, and the sums of `copied` over all its terms.
SUMS = np.dtype([("volume", "f8"), ("mean", "f8"), ("variance", "f8")], align=True)


class Urns(NamedTuple):
    rates: Floats  # [layer, octave]: the layer's volume over α, so that a cluster's step is rate/volume
    sums: Records  # [cluster, layer]: SUMS
    n_moves: Ints  # one number: since the sums were last exact
    copies: Ints  # scratch for `tally`
    parts: Records  # likewise


class Assortative(Model):
    name = "assortative"
    lists_types = False
    assortative = True
    shares_state = True

    def __init__(self, graph: Quotient) -> None:
        super().__init__(graph)
        whole = as_one(graph, self.edge_sizes, self.edge_counts)
        self._entropy_as_one = DegreeCorrected(whole).fit(whole).entropy
        self._shape = graph.layer_volumes.shape[1], int(octaves_of(self.edge_sizes[-1])) + 1
        if self._shape[0] > 1:
            whole = coarsened(graph, np.zeros(len(graph.sizes), np.int32))
        self._volumes = whole.layer_volumes[0]
        self._bins, self._starts = bins_of(whole, self._shape[1])
        self._counts = np.bincount(self._bins["kind"], self._bins["weight"], len(self._starts) - 1)

    def fit(self, types: Quotient) -> Fit:
        """The entropy at the best α for each octave, or at one for all of a layer if that is shorter."""
        gains, charges, alphas = self.fit_layers(types)
        if (
            not gains.any()
        ):  # with every α infinite, no move would change anything and a search would be blind
            alphas = self.first_guess()
        return Fit(self._entropy_as_one - float(gains.sum()), float(charges.sum()), alphas)

    def fit_layers(self, types: Quotient) -> tuple[Floats, Floats, Floats]:
        """Each layer's gain, the cost of stating its α, and the α as [layer, octave]."""
        n_layers, n_octaves = self._shape
        bins, starts = bins_of(types, n_octaves)

        def fitted(first: int, stop: int) -> tuple[float, float, float]:
            """The gain, charge and α of some kinds of edge together."""
            if starts[first] == starts[stop]:
                return 0.0, 0.0, math.inf
            whole = self._bins[self._starts[first] : self._starts[stop]]
            alpha, gained = best_alpha(bins[starts[first] : starts[stop]], whole)
            # Stating an α takes two bits for its order of magnitude, and the precision that its edges need.
            charge = math.log(4) + 0.5 * math.log1p(self._counts[first:stop].sum())
            return (gained, charge, alpha) if gained > charge else (0.0, 0.0, math.inf)

        gains, charges, alphas = np.empty(n_layers), np.empty(n_layers), np.empty(self._shape)
        for layer in range(n_layers):
            kinds = range(layer * n_octaves, (layer + 1) * n_octaves)
            apart, shared = (
                np.array([fitted(kind, kind + 1) for kind in kinds]),
                fitted(kinds.start, kinds.stop),
            )
            gains[layer], charges[layer], alphas[layer] = apart[:, 0].sum(), apart[:, 1].sum(), apart[:, 2]
            if shared[0] - shared[1] > gains[layer] - charges[layer]:
                gains[layer], charges[layer], alphas[layer] = shared
        return gains, charges, alphas

    def open(self, graph: Quotient, partition: Partition, parameters: Floats) -> Urns:
        capacity = len(partition.sizes)
        state = Urns(
            self._volumes[:, None] / parameters,
            np.empty((capacity, len(self._volumes)), SUMS),
            np.zeros(1, np.int64),
            np.zeros(capacity, np.int32),
            np.empty(capacity + 1, LINK),
        )
        _start(state, graph, partition.labels)
        return state

    def first_guess(self) -> Floats:
        return np.ones(self._shape)


@inner
def _add_up(state: Urns, graph: Quotient, labels: Ints) -> None:
    """Set every cluster's sums afresh."""
    state.n_moves[0] = 0
    for layer in range(len(state.rates)):
        for cluster in range(len(state.sums)):
            sums = state.sums[cluster, layer]
            sums["volume"], sums["mean"], sums["variance"] = 0.0, 0.0, 0.0
        for unit in range(len(labels)):
            state.sums[labels[unit], layer]["volume"] += graph.layer_volumes[unit, layer]
    for index in range(len(graph.edges)):
        edge = graph.edges[index]
        for position in range(tally(edge, graph.members, labels, state.copies, state.parts, 0)):
            cluster = state.parts[position]["to"]
            count, state.copies[cluster] = wide(state.copies[cluster]), 0
            if count > 1:
                sums = state.sums[cluster, edge["layer"]]
                mean, variance = copied(
                    state.rates[edge["layer"], edge["octave"]] / sums["volume"], wide(1), count
                )
                sums["mean"] += edge["weight"] * mean
                sums["variance"] += edge["weight"] * variance


@kernel
def _start(state: Urns, graph: Quotient, labels: Ints) -> None:
    _add_up(state, graph, labels)


@inner
def _layer_end(graph: Quotient, unit: int, first: int) -> tuple[int, int]:
    """The layer of the unit's link at this position, and where its links in that layer end."""
    stop = wide(graph.starts[unit + 1])
    if graph.layer_volumes.shape[1] == 1:
        return 0, stop
    layer, end = wide(graph.edges[graph.links[first]["to"]]["layer"]), first
    while end < stop and graph.edges[graph.links[end]["to"]]["layer"] == layer:
        end += 1
    return layer, end


@inner
def _own_gain(
    state: Urns, graph: Quotient, options: Options, unit: int, first: int, stop: int, slot: int, volume: float
) -> float:
    """The terms of the unit's nodes in these links, were it in this slot's cluster at this volume."""
    total, product, inverse = 0.0, 1.0, 1.0 / volume
    for position in range(first, stop):
        link, others = graph.links[position], wide(options.others[position - graph.starts[unit], slot])
        edge = graph.edges[link["to"]]
        step = state.rates[edge["layer"], edge["octave"]] * inverse
        if link["copies"] == 1 and edge["weight"] == 1.0 and product < 1e200:
            product *= 1.0 + others * step  # one logarithm for all the common terms
        elif others + link["copies"] > 1:
            total += edge["weight"] * gain(step, others, others + link["copies"]) + math.log(product)
            product = 1.0
    return total + math.log(product)


@inner
def _own_sums(
    state: Urns, graph: Quotient, options: Options, unit: int, first: int, stop: int, slot: int, volume: float
) -> tuple[float, float]:
    """The sums of `copied` over the terms of `_own_gain`."""
    means, variances, inverse = 0.0, 0.0, 1.0 / volume
    for position in range(first, stop):
        link, others = graph.links[position], wide(options.others[position - graph.starts[unit], slot])
        edge = graph.edges[link["to"]]
        step = state.rates[edge["layer"], edge["octave"]] * inverse
        mean, variance = copied(step, others, others + link["copies"])
        means += edge["weight"] * mean
        variances += edge["weight"] * variance
    return means, variances


@inner
def _without_unit(
    state: Urns, graph: Quotient, options: Options, unit: int, first: int, stop: int, layer: int
) -> tuple[float, float, float]:
    """The sums of the other terms in the unit's cluster, and the factor on their steps if it leaves."""
    sums = state.sums[options.clusters[0], layer]
    left = sums["volume"] - graph.layer_volumes[unit, layer]
    if left <= 1e-9 * sums["volume"]:
        return 0.0, 0.0, 1.0
    mean, variance = _own_sums(state, graph, options, unit, first, stop, wide(0), sums["volume"])
    return sums["mean"] - mean, sums["variance"] - variance, sums["volume"] / left


@implements(price, Urns)
def _price(
    state: Urns, graph: Quotient, partition: Partition, options: Options, unit: int, n_options: int
) -> None:
    """It writes nothing in the state, so threads may share that."""
    count_others(graph, partition, options, unit, n_options)
    for slot in range(n_options):
        options.costs[slot] = 0.0
    first = wide(graph.starts[unit])
    while first < graph.starts[unit + 1]:
        layer, stop = _layer_end(graph, unit, first)
        mean, variance, factor = _without_unit(state, graph, options, unit, first, stop, layer)
        for slot in range(n_options):
            sums = state.sums[options.clusters[slot], layer]
            volume = sums["volume"] + graph.layer_volumes[unit, layer] * (slot > 0)
            if slot > 0:
                mean, variance, factor = sums["mean"], sums["variance"], sums["volume"] / volume
            of_others = rescaled_gain(mean, variance, factor)
            own = _own_gain(state, graph, options, unit, first, stop, slot, volume)
            options.costs[slot] -= own + of_others if slot > 0 else own - of_others
        first = stop
    for slot in range(1, n_options):
        options.costs[slot] -= options.costs[0]


@implements(follow, Urns)
def _follow(
    state: Urns, graph: Quotient, partition: Partition, options: Options, unit: int, slot: int
) -> None:
    first = wide(graph.starts[unit])
    while first < graph.starts[unit + 1]:
        layer, stop = _layer_end(graph, unit, first)
        source, target = state.sums[options.clusters[0], layer], state.sums[options.clusters[slot], layer]
        mean, variance, factor = _without_unit(state, graph, options, unit, first, stop, layer)
        source["mean"], source["variance"] = rescaled_sums(mean, variance, factor)
        source["volume"] = max(source["volume"] - graph.layer_volumes[unit, layer], 0.0)
        volume = target["volume"] + graph.layer_volumes[unit, layer]
        mean, variance = rescaled_sums(target["mean"], target["variance"], target["volume"] / volume)
        own_mean, own_variance = _own_sums(state, graph, options, unit, first, stop, slot, volume)
        target["volume"], target["mean"], target["variance"] = (
            volume,
            mean + own_mean,
            variance + own_variance,
        )
        first = stop
    state.n_moves[0] += 1
    if 2 * state.n_moves[0] > len(graph.sizes):  # before the sums drift, and seldom enough to cost little
        _add_up(state, graph, partition.labels)
