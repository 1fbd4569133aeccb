"""The hypergraph as kernels see it, with groups of nodes standing as single units."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from hypermi.arrays import Floats, Ints
from hypermi.compiling import inner, kernel, prefetch, wide
from hypermi.quotient.words import Words, word

# Records, not parallel arrays: one cache miss then brings all that a kernel needs of an edge.
EDGE = np.dtype(
    [("start", "i4"), ("stop", "i4"), ("size", "i4"), ("octave", "i2"), ("layer", "i2"), ("weight", "f8")],
    align=True,
)
LINK = np.dtype([("to", "i4"), ("copies", "i4")], align=True)
Records = NDArray[Any]
CACHED = 1 << 16  # up to so many units or edges, their arrays stay in the cache and need no `prefetch`
AHEAD = 32  # how many members or edges before its use memory is asked for


class Quotient(NamedTuple):
    """Units and the edges that join them. No two edges are equal: repeats have become weights.

    At the finest graph a unit is a node. When the units are the clusters of a partition, the edges are its
    edge types and their weights the counts e_λ, so that graph is the paper's compression.

    The hypergraph's own edges are layer 0. Each column of attributes is one more layer, with an edge for
    each value. Edges are in the order of their layers.
    """

    edges: Records  # EDGE: its range in `members`, its number of nodes, and their octave (2, 3-4, 5-8, ...)
    members: Records  # LINK: a unit, and how many of its nodes the edge holds
    starts: Ints  # unit u has links[starts[u]:starts[u + 1]]
    links: Records  # LINK: an edge, and how many of the unit's nodes it holds
    sizes: Ints  # nodes in each unit
    volumes: Floats  # weighted incidences of each unit
    pins: Ints  # 1 for a unit of fixed nodes; two such units never share a cluster
    layer_volumes: Floats  # [unit, layer]


def coarsened(graph: Quotient, labels: Ints) -> Quotient:
    """The graph whose units are the clusters of `labels`, which run from 0 with no gap."""
    count = int(labels.max()) + 1
    edges, members = np.empty(len(graph.edges), EDGE), np.empty(len(graph.members), LINK)
    merge_edges(graph.edges, graph.members, labels, edges, members)
    sizes = np.bincount(labels, graph.sizes, count).astype(np.int32)
    return linked(edges, members, sizes, np.bincount(labels, graph.pins, count).astype(np.int32))


def merge_edges(
    edges: Records, members: Records, labels: Ints, new_edges: Records, new_members: Records
) -> None:
    """Write the edges with their members replaced by labels, and equal ones merged into the first of them.

    The new arrays, which may be the old ones, are cut to length.
    """
    table = np.zeros(1 << (len(edges) * 3 // 2).bit_length(), np.uint64)
    copies, keys = np.zeros(int(labels.max()) + 1, np.int32), np.empty(AHEAD, np.uint64)
    n_edges, n_members = _merge_edges(edges, members, labels, copies, keys, table, new_edges, new_members)
    new_edges.resize(n_edges, refcheck=False)
    new_members.resize(n_members, refcheck=False)


def linked(edges: Records, members: Records, sizes: Ints, pins: Ints) -> Quotient:
    """The graph of these edges, with the list of each unit's edges."""
    starts = np.zeros(len(sizes) + 2, np.int32)
    links, by_layer = np.empty(len(members), LINK), np.zeros((len(sizes), edges["layer"][-1] + 1))
    _link(edges, members, starts, links, by_layer)
    return Quotient(edges, members, starts[:-1], links, sizes, _totals(by_layer), pins, by_layer)


def reweighted(graph: Quotient, weights: Floats) -> Quotient:
    """The same edges with other weights."""
    edges = graph.edges.copy()
    edges["weight"] = weights
    by_layer = np.zeros_like(graph.layer_volumes)
    _weigh_units(edges, graph.members, by_layer)
    return graph._replace(edges=edges, volumes=_totals(by_layer), layer_volumes=by_layer)


def _totals(by_layer: Floats) -> Floats:
    return by_layer.ravel() if by_layer.shape[1] == 1 else np.asarray(by_layer.sum(axis=1))


def size_counts(graph: Quotient) -> tuple[Ints, Floats]:
    """The edge sizes k that occur, and the weight ℓ_k of each."""
    weights = np.zeros(graph.edges["size"].max() + 1)
    _weigh_sizes(graph.edges, weights)
    sizes = np.flatnonzero(weights)
    return sizes, weights[sizes]


def octaves_of(sizes: Ints) -> Ints:
    """0 for an edge of 2 nodes, 1 for 3 or 4, 2 for 5 to 8, and so on."""
    return np.frexp(sizes - 1)[1] - 1


def as_one(graph: Quotient, sizes: Ints, weights: Floats) -> Quotient:
    """The graph of a single cluster, from the `size_counts` and so without a pass over the members."""
    edges, members, places = np.zeros(len(sizes), EDGE), np.zeros(len(sizes), LINK), np.arange(len(sizes))
    edges["start"], edges["stop"], edges["weight"] = places, places + 1, weights
    edges["size"], edges["octave"], members["copies"] = sizes, octaves_of(sizes), sizes
    return linked(edges, members, *(np.array([each.sum()], np.int32) for each in (graph.sizes, graph.pins)))


def widest(graph: Quotient) -> int:
    """The most edges that one unit has."""
    return int((graph.starts[1:] - graph.starts[:-1]).max())


@inner
def upcoming(members: Records, position: int, distance: int) -> int:
    """The unit that a pass over all members will meet so many places on, for `prefetch`."""
    return wide(members[min(position + distance, len(members) - 1)]["to"])


@inner
def tally(edge: Any, members: Records, labels: Ints, copies: Ints, out: Records, at: int) -> int:
    """Count an edge's nodes by label into the zeroed `copies`, and list the labels from out[at].

    Returns where the list ends; `out` needs one place more. The caller zeroes `copies` again.
    """
    for position in range(edge["start"], edge["stop"]):
        if len(labels) > CACHED:
            prefetch(labels, upcoming(members, position, 8 * AHEAD))
        label = labels[members[position]["to"]]
        out[at]["to"] = label
        at += copies[label] == 0
        copies[label] += members[position]["copies"]
    return at


@inner
def _holds_just(edge: Any, members: Records, copies: Ints, tallied: Any) -> bool:
    """Whether an edge has exactly the members and the layer of the tallied one."""
    same = (edge["size"] == tallied["size"]) & (edge["layer"] == tallied["layer"])
    for position in range(edge["start"], edge["stop"]):
        same &= copies[members[position]["to"]] == members[position]["copies"]
    return bool(same)


@inner
def _edge_of(entry: np.uint64) -> int:
    """An entry of the hash table is the top half of a key, then the number of its edge from 1."""
    return wide(entry & np.uint64(0xFFFFFFFF)) - 1


@inner
def _hash_ahead(
    edges: Records, members: Records, labels: Ints, first: int, keys: Words, table: Words
) -> None:
    """Hash the edges from `first` on, and ask for their slots, so that the waits for memory overlap."""
    for index in range(first, min(first + AHEAD, len(edges))):
        key = np.uint64(0)
        for position in range(edges[index]["start"], edges[index]["stop"]):
            key += word(wide(labels[members[position]["to"]])) * np.uint64(members[position]["copies"])
        keys[index - first] = key
        prefetch(table, wide(key & np.uint64(len(table) - 1)))


@inner
def _fetch_twins(keys: Words, table: Words, new_edges: Records, new_members: Records) -> None:
    """Ask for the edges in the slots of these keys, and then for their members."""
    mask = np.uint64(len(table) - 1)
    for index in range(len(keys)):
        prefetch(new_edges, _edge_of(table[keys[index] & mask]))
    for index in range(len(keys)):
        other = _edge_of(table[keys[index] & mask])
        prefetch(new_members, new_edges[max(other, 0)]["start"])


@kernel
def _merge_edges(
    edges: Records,
    members: Records,
    labels: Ints,
    copies: Ints,
    keys: Words,
    table: Words,
    new_edges: Records,
    new_members: Records,
) -> tuple[int, int]:
    """Fill the new edges and members. Hashes only find candidates: equality is checked in full."""
    n_edges = n_members = 0
    half, mask = np.uint64(32), len(table) - 1
    for index in range(len(edges)):
        if index % AHEAD == 0:
            _hash_ahead(edges, members, labels, index, keys, table)
            if n_edges > CACHED:
                _fetch_twins(keys, table, new_edges, new_members)
        edge, key = edges[index], keys[index % AHEAD]
        stop = tally(edge, members, labels, copies, new_members, n_members)
        for position in range(n_members, stop):
            new_members[position]["copies"] = copies[new_members[position]["to"]]
        slot, twin = wide(key & np.uint64(mask)), -1
        while table[slot] != 0:
            other = _edge_of(table[slot])
            if table[slot] >> half == key >> half and _holds_just(
                new_edges[other], new_members, copies, edge
            ):
                twin = other
                break
            slot = (slot + 1) & mask
        for position in range(n_members, stop):
            copies[new_members[position]["to"]] = 0
        if twin >= 0:
            new_edges[twin]["weight"] += edge["weight"]
            continue
        new = new_edges[n_edges]
        new["start"], new["stop"], new["layer"] = n_members, stop, edge["layer"]
        new["size"], new["octave"], new["weight"] = edge["size"], edge["octave"], edge["weight"]
        n_edges, n_members = n_edges + 1, stop
        table[slot] = (key >> half << half) | np.uint64(n_edges)
    return n_edges, n_members


@kernel
def _weigh_sizes(edges: Records, weights: Floats) -> None:
    for index in range(len(edges)):
        weights[edges[index]["size"]] += edges[index]["weight"]


@kernel
def _weigh_units(edges: Records, members: Records, volumes: Floats) -> None:
    for index in range(len(edges)):
        edge = edges[index]
        for position in range(edge["start"], edge["stop"]):
            volumes[members[position]["to"], edge["layer"]] += edge["weight"] * members[position]["copies"]


@kernel
def _link(edges: Records, members: Records, starts: Ints, links: Records, volumes: Floats) -> None:
    """Transpose by counting sort. `starts` has one spare place, so that it can serve as the cursors."""
    for position in range(len(members)):
        prefetch(starts, upcoming(members, position, AHEAD))
        starts[members[position]["to"] + 2] += 1
    for unit in range(2, len(starts)):
        starts[unit] += starts[unit - 1]
    for index in range(len(edges)):
        edge = edges[index]
        for position in range(edge["start"], edge["stop"]):
            if len(volumes) > CACHED:
                prefetch(starts, upcoming(members, position, AHEAD) + 1)
                prefetch(volumes, upcoming(members, position, AHEAD))
                prefetch(links, starts[upcoming(members, position, AHEAD // 2) + 1])
            unit, copies = members[position]["to"], members[position]["copies"]
            link = links[starts[unit + 1]]
            link["to"], link["copies"] = index, copies
            starts[unit + 1] += 1
            volumes[unit, edge["layer"]] += edge["weight"] * copies
