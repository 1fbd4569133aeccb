"""The nested assortative model: within each group, an edge is again a Pólya urn over the subgroups.

With π_i a group's share of the incidences and λ_i its nodes in an edge, let

    Φ(partition, s) = Σ_edges Σ_i Σ_{j<λ_i} log(1 + j/(s·α·π_i))

The α are those of the flat model. Each level has one scale s, which never falls from a level to the next
finer one, and gains Φ(level, s) - Φ(the level above, s). Above the first level is a single group. A level
that shares its scale with the next changes nothing, and one level at s = 1 is the flat model.

Each layer of attributes adds such a gain with its own α and π, and with a scale of its own at each level, as
it may speak of some levels only.
"""

import math
from collections.abc import Sequence
from functools import cache
from typing import NamedTuple

import numpy as np
from scipy.special import gammaln

from hypermi.arrays import Flags, Floats, Ints, sums_by
from hypermi.compiling import inner, kernel, wide
from hypermi.quotient.graph import LINK, Quotient, Records, tally

SCALES = np.exp(np.arange(-96, 97) / 12)
BINS_PER_UNIT = 32  # of log(j/(α·π)); Φ is then good to 2e-7 nats a term
LOWEST, HIGHEST = -24, 40  # of that logarithm


class Grouping(NamedTuple):
    """A partition of the nodes that may become a level."""

    labels: Ints  # from 0 with no gap
    examples: Ints  # one node of each group
    curve: Floats  # Φ, as [layer, each of SCALES]

    @property
    def n_groups(self) -> int:
        return len(self.examples)

    def parents(self, coarser: "Grouping") -> Ints:
        """The coarser group that each of these groups lies in."""
        return coarser.labels[self.examples]


class Nesting(NamedTuple):
    """Levels, coarsest first, with their scales and the nats that they save over a single group."""

    levels: list[Grouping]
    scales: list[Floats]  # by layer
    saving: float


class NestedCode:
    """Lengths of nested partitions of one graph's nodes, at the flat model's α. Those are not charged."""

    def __init__(self, types: Quotient, units: Ints, alphas: Floats) -> None:
        """`types` is the graph of any partition, and `units` are its labels."""
        self.alphas = alphas
        n_edges = np.bincount(types.edges["layer"], types.edges["weight"])
        self._charges = math.log(4) + 0.5 * np.log1p(n_edges)  # for each layer's scale, as for an α
        self._logs = np.log(np.arange(1, types.edges["size"].max() + 1)) * BINS_PER_UNIT
        self.whole = self.grouping(types, units, np.zeros(len(types.sizes), np.int32))

    def grouping(self, graph: Quotient, units: Ints, labels: Ints) -> Grouping:
        """The nodes' partition, given each node's unit in `graph` and each unit's label."""
        count = int(labels.max()) + 1
        volumes = np.column_stack([sums_by(labels, layer) for layer in graph.layer_volumes.T])
        terms = np.zeros((volumes.shape[1], (HIGHEST - LOWEST) * BINS_PER_UNIT + 1))
        with np.errstate(divide="ignore", invalid="ignore"):  # a group with no volume has no terms
            rarities = (np.log(volumes.sum(axis=0) / volumes) - LOWEST) * BINS_PER_UNIT
        scratch = np.zeros(count, np.int32), np.empty(count + 1, LINK)
        _bin_terms(graph, labels, rarities, np.log(self.alphas) * BINS_PER_UNIT, self._logs, *scratch, terms)
        examples, of_nodes = np.empty(count, np.int32), labels[units]
        examples[of_nodes] = np.arange(len(units))
        used = np.flatnonzero(terms.any(axis=0))
        return Grouping(of_nodes, examples, np.einsum("li,ij->lj", terms[:, used], _term_table()[used]))

    def fit(self, levels: Sequence[Grouping]) -> Nesting:
        """These levels at their best scales."""
        return self.shortest(levels, np.eye(len(levels) + 1, k=1, dtype=bool), len(levels) - 1)

    def price(self, coarser: Grouping, level: Grouping, finer: Grouping) -> float:
        """What it takes to state a level between two others."""
        return self._cost(finer, level) + self._cost(level, coarser) - self._cost(finer, coarser)

    def shortest(self, choices: Sequence[Grouping], follows: Flags, first_end: int) -> Nesting:
        """The best levels among nested choices, coarsest first, by dynamic programming.

        With the single group as number 0, `follows[i, j]` allows choice j right below choice i. The finest
        level is `choices[first_end]` or a later one.
        """
        choices = [self.whole, *choices]
        curves, columns = np.array([choice.curve[0] for choice in choices]), np.arange(len(SCALES))
        # [choice, scale]: the most saved down to that level, at exactly that scale and at no larger one
        exactly, at_most = np.full(curves.shape, -np.inf), np.zeros(curves.shape)
        before = np.zeros(curves.shape, np.int64)
        for j, choice in enumerate(choices[1:], 1):
            above = np.flatnonzero(follows[:j, j])
            if len(above):
                costs = [
                    self._cost(choice, choices[i]) - self._of_attributes(choice, choices[i])[0] for i in above
                ]
                ways = at_most[above] + (curves[j] - curves[above]) - np.array(costs)[:, None]
                best = ways.argmax(axis=0)
                exactly[j], before[j] = ways[best, columns], above[best]
            at_most[j] = np.maximum.accumulate(exactly[j])
        ends = range(first_end + 1, len(choices))
        saving, j = max((at_most[j, -1] - partition_length(choices[j].labels), j) for j in ends)
        levels, scales, column = [], [], len(SCALES) - 1
        while j:
            column = int(exactly[j, : column + 1].argmax())
            level, j = choices[j], before[j, column]
            levels.append(level)
            scales.append(np.array([SCALES[column], *self._of_attributes(level, choices[j])[1]]))
        return Nesting(levels[::-1], scales[::-1], float(saving))

    def _cost(self, finer: Grouping, coarser: Grouping) -> float:
        """What one more level takes to state: its partition of the groups below it, and a scale."""
        if coarser is self.whole:
            return 0.0
        return partition_length(finer.parents(coarser)) + float(self._charges[0])

    def _of_attributes(self, finer: Grouping, coarser: Grouping) -> tuple[float, Floats]:
        """What attributes save at one more level, and their scales: infinite where one does not pay."""
        if len(finer.curve) == 1:
            return 0.0, np.empty(0)
        gains = finer.curve[1:] - coarser.curve[1:]
        profits = gains.max(axis=1) - self._charges[1:]
        return float(profits[profits > 0].sum()), np.where(profits > 0, SCALES[gains.argmax(axis=1)], np.inf)


def partition_length(labels: Ints) -> float:
    """P of the bayes code."""
    sizes = np.bincount(labels)
    n, m = len(labels), len(sizes)
    counts = math.lgamma(n) - math.lgamma(m) - math.lgamma(n - m + 1)
    return counts + math.lgamma(n + 1) - math.lgamma(m + 1) - float(gammaln(sizes + 1).sum())


@cache
def _term_table() -> Floats:
    """[bin, scale]: the value of one term."""
    middles = np.exp(np.arange(LOWEST * BINS_PER_UNIT, HIGHEST * BINS_PER_UNIT + 1) / BINS_PER_UNIT)
    return np.log1p(middles[:, None] / SCALES)


@inner
def _spread(terms: Floats, layer: int, place: float, weight: float) -> None:
    """Share a term among the three nearest bins, so that its mean and its square are kept."""
    place = min(max(place, 1.0), terms.shape[1] - 2.0)
    nearest = int(place + 0.5)
    offset = place - nearest
    terms[layer, nearest - 1] += weight * 0.5 * offset * (offset - 1.0)
    terms[layer, nearest] += weight * (1.0 - offset * offset)
    terms[layer, nearest + 1] += weight * 0.5 * offset * (offset + 1.0)


@kernel
def _bin_terms(
    graph: Quotient,
    labels: Ints,
    rarities: Floats,
    log_alphas: Floats,
    logs: Floats,
    copies: Ints,
    parts: Records,
    terms: Floats,
) -> None:
    """Count Φ's terms by log(j/(α·π)), so that one pass serves every scale. All logarithms are in bins."""
    for index in range(len(graph.edges)):
        edge = graph.edges[index]
        layer = wide(edge["layer"])
        log_alpha = log_alphas[layer, edge["octave"]]
        if log_alpha == math.inf:
            continue
        for position in range(tally(edge, graph.members, labels, copies, parts, 0)):
            group = parts[position]["to"]
            count, copies[group] = wide(copies[group]), 0
            for j in range(count - 1):
                _spread(terms, layer, logs[j] + rarities[group, layer] - log_alpha, edge["weight"])
