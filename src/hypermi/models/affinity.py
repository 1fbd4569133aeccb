"""Whether sibling groups meet in edges more often than chance.

The nested urn can also gain from a level that groups at random, as a second scale fits the shape of the
counts better. This code cannot. It takes one member of an edge, and states only the group of a second member
that shares its grandparent but not its group. Chance picks that by volume; the level multiplies the odds of a
sibling by one factor for each layer.
"""

import numpy as np

from hypermi.arrays import Floats, Ints, sums_by
from hypermi.compiling import kernel, wide
from hypermi.quotient.graph import LINK, Quotient, Records, tally

FACTORS = np.exp(np.arange(0, 3.2, 0.1) ** 2)


def affinity(graph: Quotient, groups: Ints, parents: Ints, grandparents: Ints) -> float:
    """The nats that the parents save. `groups` labels the graph's units, and the other two the groups."""
    count, n_layers = len(parents), graph.layer_volumes.shape[1]
    (tried, met), draws = np.zeros((2, n_layers, count)), np.zeros(n_layers)
    counts, parts = np.zeros((3, count), np.int32), np.empty(count + 1, LINK)
    _meetings(graph, groups, parents, grandparents, counts, parts, tried, met, draws)
    total = 0.0
    for layer in np.flatnonzero(draws > 0):
        volumes, seen = sums_by(groups, graph.layer_volumes[:, layer]), tried[layer] > 0
        siblings, cousins = (
            (sums_by(above, volumes)[above] - volumes)[seen] for above in (parents, grandparents)
        )
        norms = np.log1p((siblings / cousins)[:, None] * (FACTORS - 1))
        gain = (met[layer].sum() * np.log(FACTORS) - np.einsum("i,ij", tried[layer, seen], norms)).max()
        total += gain * draws[layer] / tried[layer].sum()  # an edge tells as much as it has further groups
    return float(total)


@kernel
def _meetings(
    graph: Quotient,
    groups: Ints,
    parents: Ints,
    grandparents: Ints,
    counts: Ints,
    parts: Records,
    tried: Floats,
    met: Floats,
    draws: Floats,
) -> None:
    """Sum by group the chance that it holds the first member, and that the second is then a sibling's."""
    copies, in_parent, in_grandparent = counts[0], counts[1], counts[2]
    for index in range(len(graph.edges)):
        edge = graph.edges[index]
        layer = wide(edge["layer"])
        n_parts = tally(edge, graph.members, groups, copies, parts, 0)
        for position in range(n_parts):
            group = wide(parts[position]["to"])
            in_parent[parents[group]] += copies[group]
            in_grandparent[grandparents[group]] += copies[group]
        for position in range(n_parts):
            group = wide(parts[position]["to"])
            own, kin = copies[group], in_grandparent[grandparents[group]]
            if kin > own:
                first = edge["weight"] * own / kin
                tried[layer, group] += first
                met[layer, group] += first * (in_parent[parents[group]] - own) / (kin - own)
                draws[layer] += edge["weight"] - first
        for position in range(n_parts):
            group = wide(parts[position]["to"])
            copies[group] = in_parent[parents[group]] = in_grandparent[grandparents[group]] = 0
