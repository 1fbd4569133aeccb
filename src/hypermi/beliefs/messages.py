"""Passing messages between edges and nodes, and the Bethe evidence of the result."""

import math
from typing import Any, NamedTuple

import numpy as np

from hypermi.arrays import Floats, Ints
from hypermi.beliefs.mixture import Mixture, count_kinds
from hypermi.beliefs.purity import Cavities, Homes, answer, weigh
from hypermi.compiling import inner, kernel, wide
from hypermi.quotient.graph import Quotient

LEAST_SHARE = 1e-9
LEAST_ODDS = 1e-200  # odds are cut off here, and `renew` restores them from the messages
LEAST_CAVITY = 1e-18
SIZE, VOLUME = range(2)  # columns of the masses; the volumes of further layers follow


class Field(NamedTuple):
    """The state of a propagation. Slots are the last axis, and the last slot is the rest."""

    clusters: Ints  # [node, slot]
    n_slots: Ints
    has_rest: Ints
    odds: Floats  # [node, slot]: the product of the messages, over its largest value
    beliefs: Floats  # [node, slot]
    messages: Floats  # [incidence, slot], 32-bit
    masses: Floats  # [cluster, SIZE or VOLUME + layer], by the beliefs; the last row holds the sums
    place_of: Ints  # scratch, by cluster: its place among one edge's homes, else -1
    homes: Ints  # scratch: the cluster in each such place


@inner
def share_of(field: Field, cluster: int, measure: int) -> float:
    return float(
        max(field.masses[cluster, measure] / field.masses[len(field.place_of), measure], LEAST_SHARE)
    )


@inner
def _add_mass(field: Field, graph: Quotient, node: int, row: int, belief: float) -> None:
    field.masses[row, SIZE] += belief
    field.masses[row, VOLUME] += belief * graph.layer_volumes[node, 0]
    for layer in range(1, graph.layer_volumes.shape[1]):
        field.masses[row, VOLUME + layer] += belief * graph.layer_volumes[node, layer]


@inner
def believe(field: Field, graph: Quotient, node: int, moving: bool) -> float:
    """Set a node's beliefs from its odds and the cluster sizes, and return their sum before normalising.

    If `moving`, the clusters' masses follow.
    """
    rest, n_slots, sums = field.odds.shape[1] - 1, field.n_slots[node], len(field.place_of)
    total, unlisted = 0.0, 1.0
    for slot in range(n_slots):
        prior = share_of(field, wide(field.clusters[node, slot]), SIZE)
        total += prior * field.odds[node, slot]
        unlisted -= prior
    at_rest = max(unlisted, 0.0) * field.odds[node, rest] * field.has_rest[node]
    total += at_rest
    scale, moved = 1.0 / total, 0.0
    for slot in range(n_slots):
        cluster = wide(field.clusters[node, slot])
        belief = share_of(field, cluster, SIZE) * field.odds[node, slot] * scale
        change = (belief - field.beliefs[node, slot]) * moving
        field.beliefs[node, slot] = belief
        _add_mass(field, graph, node, cluster, change)
        moved += change
    field.beliefs[node, rest] = at_rest * scale
    _add_mass(field, graph, node, sums, moved)
    return float(total)


@inner
def _listen(field: Field, graph: Quotient, edge: Any, cavities: Cavities, homes: Homes) -> int:
    """Gather each member's belief without this edge's message. Returns the number of homes."""
    rest, n_homes, unlisted = field.odds.shape[1] - 1, 0, 1.0
    for member in range(edge["size"]):
        incidence = edge["start"] + member
        node = graph.members[incidence]["to"]
        cavities.n_slots[member] = n_slots = field.n_slots[node]
        at_rest = field.beliefs[node, rest] / field.messages[incidence, rest]
        total, rest_share = at_rest, 1.0
        for slot in range(n_slots):
            cluster = wide(field.clusters[node, slot])
            if field.place_of[cluster] < 0:
                field.place_of[cluster], field.homes[n_homes] = n_homes, cluster
                homes.shares[n_homes] = share_of(field, cluster, VOLUME)
                unlisted -= homes.shares[n_homes]
                n_homes += 1
            cavities.homes[member, slot] = field.place_of[cluster]
            cavities.beliefs[member, slot] = field.beliefs[node, slot] / field.messages[incidence, slot]
            total += cavities.beliefs[member, slot]
            rest_share -= homes.shares[field.place_of[cluster]]
        scale = 1.0 / total
        for slot in range(n_slots):
            belief = max(cavities.beliefs[member, slot] * scale, LEAST_CAVITY)
            cavities.beliefs[member, slot] = belief
            cavities.ratios[member, slot] = belief / homes.shares[cavities.homes[member, slot]]
        cavities.rest_shares[member] = rest_share = max(rest_share, 1e-6)
        cavities.beliefs[member, rest] = at_rest * scale
        cavities.ratios[member, rest] = at_rest * scale / rest_share
    for home in range(n_homes):
        field.place_of[field.homes[home]] = -1
    homes.shares[n_homes] = unlisted if unlisted > 1e-6 else 0.0
    return n_homes


@inner
def deliver(
    field: Field,
    cavities: Cavities,
    member: int,
    incidence: int,
    node: int,
    weight: float,
    scale: float,
    damping: float,
) -> None:
    """Blend a new message into the old one, and put the change into the node's odds, `weight` times."""
    rest, n_slots, largest = field.odds.shape[1] - 1, cavities.n_slots[member], 0.0
    for i in range(n_slots + field.has_rest[node]):
        slot = i if i < n_slots else rest
        old = field.messages[incidence, slot]
        field.messages[incidence, slot] = damping * old + (1.0 - damping) * max(
            cavities.messages[member, slot] * scale, 1e-20
        )
        growth = np.float64(field.messages[incidence, slot]) / old
        field.odds[node, slot] *= growth if weight == 1.0 else min(max(growth**weight, 1e-100), 1e100)
        largest = max(largest, field.odds[node, slot])
    scale = 1.0 / largest
    for i in range(n_slots + field.has_rest[node]):
        slot = i if i < n_slots else rest
        field.odds[node, slot] = max(field.odds[node, slot] * scale, LEAST_ODDS)


@inner
def _overlap(field: Field, cavities: Cavities, member: int, incidence: int) -> float:
    """Σ_s cavity belief · message"""
    rest = field.odds.shape[1] - 1
    total = cavities.beliefs[member, rest] * field.messages[incidence, rest]
    for slot in range(cavities.n_slots[member]):
        total += cavities.beliefs[member, slot] * field.messages[incidence, slot]
    return float(total)


@kernel
def visit_edges(
    field: Field,
    graph: Quotient,
    mixture: Mixture,
    cavities: Cavities,
    homes: Homes,
    order: Ints,
    damping: float,
) -> float:
    """Update these edges' messages. With damping 1, change nothing and return their part of the evidence."""
    evidence = 0.0
    for place in range(len(order)):
        edge = graph.edges[order[place]]
        size, weight = wide(edge["size"]), edge["weight"]
        group, norm = wide(mixture.group_of_size[size]), mixture.mixed_norms[size]
        shift = weigh(cavities, homes, size, _listen(field, graph, edge, cavities, homes), norm)
        likelihood = count_kinds(mixture, homes, group, weight)
        if damping == 1.0:
            evidence += weight * (shift + math.log(likelihood))
        for member in range(size):
            incidence = edge["start"] + member
            node = wide(graph.members[incidence]["to"])
            if damping == 1.0:
                evidence -= weight * math.log(_overlap(field, cavities, member, incidence))
            elif field.n_slots[node] + field.has_rest[node] > 1:
                answer(cavities, homes, member, mixture.weights, group, norm)
                deliver(field, cavities, member, incidence, node, weight, 1.0 / likelihood, damping)
                believe(field, graph, node, True)
    return evidence


@kernel
def renew(field: Field, graph: Quotient) -> float:
    """Set all odds and beliefs afresh from the messages, and return the nodes' part of the evidence."""
    n_nodes, width = field.odds.shape
    for node in range(n_nodes):
        for slot in range(width):
            field.odds[node, slot] = 0.0
    for index in range(len(graph.edges)):
        edge = graph.edges[index]
        for incidence in range(edge["start"], edge["stop"]):
            node = graph.members[incidence]["to"]
            for i in range(field.n_slots[node] + field.has_rest[node]):
                slot = i if i < field.n_slots[node] else width - 1
                field.odds[node, slot] += edge["weight"] * math.log(
                    np.float64(field.messages[incidence, slot])
                )
    evidence = 0.0
    for node in range(n_nodes):
        largest = field.odds[node, width - 1] if field.has_rest[node] else -math.inf
        for slot in range(field.n_slots[node]):
            largest = max(largest, field.odds[node, slot])
        for slot in range(width):
            field.odds[node, slot] = max(math.exp(min(field.odds[node, slot] - largest, 0.0)), LEAST_ODDS)
        evidence += largest + math.log(believe(field, graph, node, False))
    return evidence
