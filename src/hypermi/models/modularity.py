"""Modularity on the incidences, which gives searches their starts and their likely clusters.

Two members of an edge of size k pull on each other with its weight over k - 1. That is the weighted clique
expansion, but it is never built.
"""

from typing import Any, NamedTuple

import numpy as np

from hypermi.arrays import Floats, Ints
from hypermi.compiling import inner, prefetch, wide
from hypermi.quotient.graph import Quotient

MOST_SEEN = 48  # of a longer edge, an evenly spaced sample of members stands for all
CACHED_INCIDENCES = 1 << 16


class Pulls(NamedTuple):
    """Scratch: the pull of each cluster on one unit."""

    by_cluster: Floats
    touched: Ints


def new_pulls(capacity: int) -> Pulls:
    return Pulls(np.zeros(capacity), np.empty(capacity + 1, np.int32))


def densities(types: Quotient) -> Floats:
    """For each unit, the pull between two of its incidences, on average."""
    copies = types.members["copies"].astype(np.float64)
    strengths = np.repeat(
        types.edges["weight"] / (types.edges["size"] - 1), types.edges["stop"] - types.edges["start"]
    )
    inside = np.bincount(types.members["to"], strengths * copies * (copies - 1), len(types.sizes))
    return inside / types.volumes / types.volumes


@inner
def excess(pull: float, density: float, volume: float, other_volume: float) -> float:
    """The pull between two volumes beyond what chance would give."""
    return pull - density * volume * other_volume


@inner
def pair_pull(edge: Any) -> float:
    """The pull between two of an edge's nodes."""
    return float(edge["weight"] / (edge["size"] - 1))


@inner
def gather_pulls(graph: Quotient, labels: Ints, unit: int, pulls: Pulls) -> int:
    """Add up the pulls on a unit, and return how many clusters are touched. The caller zeroes them again."""
    n_touched, on_itself = 0, 0.0
    for position in range(graph.starts[unit], graph.starts[unit + 1]):
        link = graph.links[position]
        edge = graph.edges[link["to"]]
        at, stop, stride, seen = wide(edge["start"]), wide(edge["stop"]), 1, link["copies"]
        if stop - at > MOST_SEEN:
            stride = (stop - at + MOST_SEEN - 1) // MOST_SEEN
            at, seen = at + (unit + link["to"]) % stride, 0
            for sampled in range(at, stop, stride):
                seen += link["copies"] * (graph.members[sampled]["to"] == unit)
        strength = max(pair_pull(edge) * link["copies"] * stride, 1e-300)
        on_itself += strength * seen  # cheaper to take off afterwards than to test for in the loop
        while at < stop:
            member = graph.members[at]
            cluster = labels[member["to"]]
            before = pulls.by_cluster[cluster]
            if before == 0.0:
                pulls.touched[n_touched] = cluster
                n_touched += 1
            pulls.by_cluster[cluster] = before + strength * member["copies"]
            at += stride
    pulls.by_cluster[labels[unit]] -= on_itself
    return n_touched


@inner
def look_ahead(graph: Quotient, order: Ints, place: int) -> None:
    """Fetch what the next units in `order` will read: links, then edges, then members, one unit apart."""
    if place + 3 >= len(order) or len(graph.members) < CACHED_INCIDENCES:
        return
    prefetch(graph.links, graph.starts[order[place + 3]])
    first = graph.starts[order[place + 2]]
    for position in range(first, min(graph.starts[order[place + 2] + 1], first + 64)):
        prefetch(graph.edges, graph.links[position]["to"])
    first = graph.starts[order[place + 1]]
    for position in range(first, min(graph.starts[order[place + 1] + 1], first + 64)):
        edge = graph.edges[graph.links[position]["to"]]
        prefetch(graph.members, edge["start"])
        prefetch(graph.members, edge["stop"] - 1)
