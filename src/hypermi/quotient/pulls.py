"""The clusters that pull hardest on a unit: the ones worth pricing, or holding beliefs about.

Two members of an edge of size k pull on each other with its weight over k - 1.
"""

from typing import Any, NamedTuple

import numpy as np

from hypermi.arrays import Floats, Ints
from hypermi.compiling import inner, prefetch, wide
from hypermi.compiling.vectors import load, store
from hypermi.quotient.graph import CACHED, Quotient
from hypermi.quotient.partition import LANES, Partition, row_of

MOST_SEEN = 48  # of a longer edge with no row, an evenly spaced sample of members stands for all


class Pulls(NamedTuple):
    """Scratch: the pull of each cluster on one unit."""

    by_cluster: Floats
    touched: Ints


def new_pulls(capacity: int) -> Pulls:
    return Pulls(np.zeros(capacity + LANES, np.float32), np.empty(capacity + 1, np.int32))


@inner
def pair_pull(edge: Any) -> float:
    """The pull between two of an edge's nodes."""
    return float(edge["weight"] / (edge["size"] - 1))


@inner
def add_pull(pulls: Pulls, n_touched: int, cluster: int, pull: float) -> int:
    """Add a pull above zero, and return how many clusters are touched now."""
    before = pulls.by_cluster[cluster]
    pulls.touched[n_touched] = cluster
    pulls.by_cluster[cluster] = before + pull
    return int(n_touched + (before == 0.0))


@inner
def gather_pulls(graph: Quotient, partition: Partition, unit: int, pulls: Pulls) -> int:
    """Add up the pulls on a unit, and return how many clusters are listed.

    The caller zeroes them again.
    """
    n_touched, width, used_rows, on_itself = 0, partition.rows.shape[1] // LANES, False, 0.0
    for position in range(graph.starts[unit], graph.starts[unit + 1]):
        link = graph.links[position]
        edge, row = graph.edges[link["to"]], row_of(graph, partition, wide(link["to"]))
        strength = max(pair_pull(edge) * link["copies"], 1e-30)
        on_itself += strength * link["copies"]  # cheaper to take off afterwards than to test for
        if row >= 0:
            used_rows = True
            for lane in range(width):
                counts = load(partition.rows, row * width + lane)
                store(pulls.by_cluster, lane, load(pulls.by_cluster, lane) + counts * strength)
            continue
        at, stop, stride = wide(edge["start"]), wide(edge["stop"]), 1
        if stop - at > MOST_SEEN:
            stride = (stop - at + MOST_SEEN - 1) // MOST_SEEN
            at, strength = at + (unit + link["to"]) % stride, strength * stride
        while at < stop:
            member = graph.members[at]
            cluster = wide(partition.labels[member["to"]])
            n_touched = add_pull(pulls, n_touched, cluster, strength * member["copies"])
            at += stride
    if used_rows:
        n_touched = 0
        for cluster in range(len(partition.sizes)):
            pulls.touched[n_touched] = cluster
            n_touched += pulls.by_cluster[cluster] > 0.0
    own = partition.labels[unit]
    pulls.by_cluster[own] = max(pulls.by_cluster[own] - on_itself, 0.0)
    return n_touched


@inner
def strongest(
    pulls: Pulls, n_touched: int, volumes: Floats, clusters: Ints, ranks: Floats, wanted: int, to_beat: float
) -> int:
    """After clusters[0], list up to `wanted` others whose rank, pull² over volume, passes `to_beat`.

    Zeroes the pulls, and returns the length of the list.
    """
    count = 1
    for i in range(n_touched):
        cluster = pulls.touched[i]
        pull = float(pulls.by_cluster[cluster])
        pulls.by_cluster[cluster] = 0.0
        if pull * pull <= to_beat * volumes[cluster] or cluster == clusters[0]:
            continue
        count = min(count + 1, wanted + 1)
        slot, rank = count - 1, pull * pull / volumes[cluster]
        while slot > 1 and ranks[slot - 1] < rank:
            clusters[slot], ranks[slot] = clusters[slot - 1], ranks[slot - 1]
            slot -= 1
        clusters[slot], ranks[slot] = cluster, rank
        if count > wanted:
            to_beat = ranks[wanted]
    return count


@inner
def look_ahead(graph: Quotient, order: Ints, place: int) -> None:
    """Fetch what the next units in `order` will read: links, then edges, then members, one unit apart."""
    if place + 3 >= len(order) or len(graph.members) < CACHED:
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
