"""The plain weighted graph on which Louvain's method runs, linear in the incidences whatever the edge sizes.

The members that an edge has in one region become a clique if they are few, else a star around a new vertex.
"""

from typing import Any, NamedTuple

import numpy as np

from hypermi.arrays import Floats, Ints, sums_by
from hypermi.compiling import inner, kernel, prefetch, wide
from hypermi.quotient.graph import AHEAD, CACHED, LINK, Quotient, Records, tally, upcoming
from hypermi.quotient.pulls import Pulls, add_pull, new_pulls, pair_pull

ARC = np.dtype([("to", "i4"), ("weight", "f4")], align=True)
LARGEST_CLIQUE = 4


class Network(NamedTuple):
    """Vertices and their arcs. No arc leaves a region."""

    starts: Ints  # vertex v has arcs[starts[v]:starts[v + 1]]
    arcs: Records  # ARC
    volumes: Floats  # the weight of a vertex's arcs, with those inside it
    regions: Ints
    pins: Ints


class _Scratch(NamedTuple):
    copies: Ints  # by region: an edge's nodes there
    star_of: Ints  # by region: the vertex that they share
    parts: Records  # the regions that an edge meets


def expanded(graph: Quotient, regions: Ints) -> Network:
    """The units, followed by the centres of the stars. Units of a negative region are left out."""
    n_units, n_regions = len(regions), int(regions.max()) + 2
    scratch = _Scratch(
        np.zeros(n_regions, np.int32), np.zeros(n_regions, np.int32), np.empty(n_regions + 1, LINK)
    )
    most = n_units + len(graph.members) // 2
    network = Network(
        np.zeros(most + 2, np.int64), np.empty(0, ARC), np.zeros(most), np.empty(most, np.int32), graph.pins
    )
    np.add(regions, 1, out=network.regions[:n_units], casting="unsafe")
    count = _expand(graph, network, scratch)
    np.cumsum(network.starts[: count + 2], out=network.starts[: count + 2])
    network = network._replace(arcs=np.empty(network.starts[count + 1], ARC))
    _expand(graph, network, scratch)
    pins = np.concatenate([graph.pins, np.zeros(count - n_units, np.int32)])
    return Network(
        network.starts[: count + 1], network.arcs, network.volumes[:count], network.regions[:count], pins
    )


@inner
def _add_arc(network: Network, source: int, target: int, weight: float) -> None:
    """Count an arc while there is no room for arcs, and else enter it. `starts` serves as the cursors."""
    if len(network.arcs) == 0:
        network.starts[source + 2] += 1
        return
    arc = network.arcs[network.starts[source + 1]]
    arc["to"], arc["weight"] = target, max(weight, 1e-30)
    network.starts[source + 1] += 1
    network.volumes[source] += weight


@inner
def _add_clique(graph: Quotient, network: Network, edge: Any, position: int) -> None:
    """The arcs from one member to the others in its region."""
    member = graph.members[position]
    unit, strength = wide(member["to"]), pair_pull(edge) * member["copies"]
    for place in range(edge["start"], edge["stop"]):
        other = graph.members[place]
        if place != position and network.regions[other["to"]] == network.regions[unit]:
            _add_arc(network, unit, wide(other["to"]), strength * other["copies"])


@kernel
def _expand(graph: Quotient, network: Network, scratch: _Scratch) -> int:
    """Returns the number of vertices. A member's arcs weigh as much in a star as they would in a clique."""
    n_vertices, members = len(graph.sizes), graph.members
    for index in range(len(graph.edges)):
        edge = graph.edges[index]
        n_parts = tally(edge, members, network.regions, scratch.copies, scratch.parts, 0)
        is_short = edge["stop"] - edge["start"] <= 2 * LARGEST_CLIQUE
        for position in range(edge["start"], edge["stop"]):
            unit, copies = wide(members[position]["to"]), members[position]["copies"]
            if len(graph.sizes) > CACHED:
                prefetch(network.starts, upcoming(members, position, AHEAD) + 1)
                prefetch(network.arcs, network.starts[upcoming(members, position, AHEAD // 2) + 1])
            region = network.regions[unit]
            if region == 0 or scratch.copies[region] == copies:
                continue
            if is_short and scratch.copies[region] <= LARGEST_CLIQUE:
                _add_clique(graph, network, edge, position)
                continue
            if scratch.star_of[region] == 0:
                scratch.star_of[region], network.regions[n_vertices] = n_vertices, region
                n_vertices += 1
            weight = pair_pull(edge) * copies * (scratch.copies[region] - copies)
            _add_arc(network, unit, wide(scratch.star_of[region]), weight)
            _add_arc(network, wide(scratch.star_of[region]), unit, weight)
        for part in range(n_parts):
            scratch.copies[scratch.parts[part]["to"]] = scratch.star_of[scratch.parts[part]["to"]] = 0
    return n_vertices


def collapsed(network: Network, labels: Ints) -> Network:
    """The network whose vertices are the groups of `labels`, which run from 0 with no gap."""
    count = int(labels.max()) + 1
    regions = np.empty(count, np.int32)
    regions[labels] = network.regions
    starts, arcs = np.zeros(count + 1, np.int64), np.empty(len(network.arcs), ARC)
    _collapse(
        network, labels, np.full(count, -1, np.int32), np.empty_like(labels), new_pulls(count), starts, arcs
    )
    arcs.resize(starts[-1], refcheck=False)
    pins = np.bincount(labels, network.pins).astype(np.int32)
    return Network(starts, arcs, sums_by(labels, network.volumes), regions, pins)


@inner
def gather_arcs(network: Network, labels: Ints, vertex: int, pulls: Pulls, n_touched: int) -> int:
    """Add a vertex's arcs to the pulls of their groups, and return how many groups are touched now."""
    for position in range(network.starts[vertex], network.starts[vertex + 1]):
        arc = network.arcs[position]
        n_touched = add_pull(pulls, n_touched, wide(labels[arc["to"]]), float(arc["weight"]))
    return n_touched


@kernel
def _collapse(
    network: Network, labels: Ints, heads: Ints, nexts: Ints, pulls: Pulls, starts: Ints, arcs: Records
) -> None:
    """`heads` and `nexts` chain the vertices of each group."""
    for vertex in range(len(labels) - 1, -1, -1):
        nexts[vertex], heads[labels[vertex]] = heads[labels[vertex]], vertex
    n_arcs = 0
    for group in range(len(heads)):
        n_touched, vertex = 0, wide(heads[group])
        while vertex >= 0:
            prefetch(network.arcs, network.starts[max(nexts[vertex], 0)])
            n_touched, vertex = gather_arcs(network, labels, vertex, pulls, n_touched), wide(nexts[vertex])
        for i in range(n_touched):
            other = pulls.touched[i]
            if other != group:
                arcs[n_arcs]["to"], arcs[n_arcs]["weight"] = other, pulls.by_cluster[other]
                n_arcs += 1
            pulls.by_cluster[other] = 0.0
        starts[group + 1] = n_arcs
