"""The messages of an attribute's value, which is an urn over the clusters as in the assortative model.

The value tells a node: with weight α you are from anywhere, else from where my other nodes believe they are.
With c_s the sum of their beliefs, its message for cluster s is (α + c_s/π_s) / (α + k - 1). Each layer
learns its α from how well that predicts each node.
"""

import math
from typing import Any, NamedTuple

import numpy as np

from hypermi.arrays import Floats, Ints
from hypermi.beliefs.messages import VOLUME, Field, believe, deliver, share_of
from hypermi.beliefs.purity import Cavities
from hypermi.compiling import inner, kernel, wide
from hypermi.quotient.graph import Quotient

ALPHA_RANGE = (1e-2, 1e7)
STRIDE = 2.0  # steps of the fixed-point rule that one step stands for


class Values(NamedTuple):
    """The α of each layer, and what the values visited so far say of it."""

    alphas: Floats
    seen: Floats  # by layer: the nodes that came from anywhere, by their beliefs
    expected: Floats  # and by α alone
    counts: Floats  # scratch, by cluster


def new_values(graph: Quotient, n_clusters: int) -> Values:
    n_layers = graph.layer_volumes.shape[1]
    alphas = np.full(n_layers, float(n_clusters))
    return Values(alphas, np.zeros(n_layers), np.zeros(n_layers), np.zeros(n_clusters))


def learn_alphas(values: Values) -> None:
    """One step of Minka's fixed-point rule for the leave-one-out likelihood."""
    growth = ((values.seen + 1e-9) / (values.expected + 1e-9)) ** STRIDE
    values.alphas[:] = np.clip(values.alphas * np.clip(growth, 0.25, 4.0), *ALPHA_RANGE)


@inner
def _count(field: Field, values: Values, node: int, sign: float) -> None:
    """Add a node's beliefs to the counts, or take them out."""
    for slot in range(field.n_slots[node]):
        values.counts[field.clusters[node, slot]] += sign * field.beliefs[node, slot]


@inner
def _answer(field: Field, values: Values, cavities: Cavities, edge: Any, node: int, n_others: float) -> None:
    """Set the message that the counted nodes send, as that of member 0."""
    alpha, rest = values.alphas[edge["layer"]], field.odds.shape[1] - 1
    scale, rest_count, rest_share = 1.0 / (alpha + n_others), n_others, 1.0
    cavities.n_slots[0] = field.n_slots[node]
    for slot in range(field.n_slots[node]):
        cluster = wide(field.clusters[node, slot])
        count, share = (
            max(values.counts[cluster], 0.0),
            share_of(field, cluster, VOLUME + wide(edge["layer"])),
        )
        cavities.messages[0, slot] = (alpha + count / share) * scale
        rest_count, rest_share = rest_count - count, rest_share - share
    cavities.messages[0, rest] = (alpha + max(rest_count, 0.0) / max(rest_share, 1e-3)) * scale


@inner
def _update(
    field: Field, graph: Quotient, values: Values, cavities: Cavities, edge: Any, damping: float
) -> None:
    """Send each node of a value its message, from the beliefs of all the others."""
    layer, n_others = edge["layer"], edge["size"] - 1.0
    from_anywhere = values.alphas[layer] / (values.alphas[layer] + n_others)
    for incidence in range(edge["start"], edge["stop"]):
        _count(field, values, wide(graph.members[incidence]["to"]), 1.0)
    for incidence in range(edge["start"], edge["stop"]):
        node = wide(graph.members[incidence]["to"])
        _count(field, values, node, -1.0)
        _answer(field, values, cavities, edge, node, n_others)
        deliver(field, cavities, wide(0), incidence, node, 1.0, 1.0, damping)
        believe(field, graph, node, True)
        _count(field, values, node, 1.0)
        values.expected[layer] += from_anywhere
        for slot in range(field.odds.shape[1]):
            if field.beliefs[node, slot] > 0.0:
                values.seen[layer] += from_anywhere * field.beliefs[node, slot] / cavities.messages[0, slot]


@inner
def _weigh(field: Field, graph: Quotient, values: Values, cavities: Cavities, edge: Any) -> float:
    """A value's part of the evidence: each node is predicted from the earlier ones, not by its message."""
    evidence = 0.0
    for incidence in range(edge["start"], edge["stop"]):
        node = wide(graph.members[incidence]["to"])
        _answer(field, values, cavities, edge, node, float(incidence - edge["start"]))
        for slot in range(field.odds.shape[1]):
            if field.beliefs[node, slot] > 1e-9:
                ratio = cavities.messages[0, slot] / field.messages[incidence, slot]
                evidence += field.beliefs[node, slot] * math.log(ratio)
        _count(field, values, node, 1.0)
    return evidence


@kernel
def visit_values(
    field: Field, graph: Quotient, values: Values, cavities: Cavities, order: Ints, damping: float
) -> float:
    """Like `visit_edges`, for the edges that stand for values."""
    evidence = 0.0
    for place in range(len(order)):
        edge = graph.edges[order[place]]
        if damping == 1.0:
            evidence += _weigh(field, graph, values, cavities, edge)
        else:
            _update(field, graph, values, cavities, edge, damping)
        for incidence in range(edge["start"], edge["stop"]):
            node = graph.members[incidence]["to"]
            for slot in range(field.n_slots[node]):
                values.counts[field.clusters[node, slot]] = 0.0
    return evidence
