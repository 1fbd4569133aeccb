"""The finest graph of a hypergraph, numbered by its edges alone.

The order of nodes, the order within an edge, and repeats in place of weights all differ between file
formats. None of them reaches a solver, so none changes a result.
"""

from typing import NamedTuple
from weakref import WeakKeyDictionary

import numpy as np

from hypermi.arrays import Floats, Ints
from hypermi.compiling import kernel
from hypermi.core.incidences import Ids, id_ranks
from hypermi.hypergraph import Hypergraph, incidences_of
from hypermi.io.slips import no_usable_edge
from hypermi.quotient.graph import EDGE, LINK, Quotient, Records, linked, merge_edges, octaves_of
from hypermi.quotient.words import Words, word

LONG = 255  # edges of this size and above keep their order
SORTED_AT_ONCE = 1 << 16


class Numbered(NamedTuple):
    """A graph of single nodes, and the position in ``H.nodes`` of each. Nodes in no edge are left out."""

    graph: Quotient
    positions: Ints


_known: WeakKeyDictionary[Hypergraph, Numbered] = WeakKeyDictionary()


def numbered(H: Hypergraph) -> Numbered:
    """The finest graph of `H`, built once."""
    if H not in _known:
        _known[H] = _build(H)
    return _known[H]


def _build(H: Hypergraph) -> Numbered:
    if not H.n_edges:
        raise no_usable_edge(incidences_of(H))
    edges, members = _records(H)
    merge_edges(edges, members, np.arange(H.n_nodes, dtype=np.int32), edges, members)
    positions = _node_order(edges, members, incidences_of(H).nodes)
    units = np.empty(H.n_nodes, np.int32)
    units[positions] = np.arange(len(positions))
    _renumber(edges, members, units)
    ones = np.ones(len(positions), np.int32)
    return Numbered(linked(edges, members, ones, np.zeros_like(ones)), positions)


def _records(H: Hypergraph) -> tuple[Records, Records]:
    """The edges in order of size, so that the processor can predict the length of every loop over members."""
    data = incidences_of(H)
    edges, members = np.zeros(H.n_edges, EDGE), np.empty(H.n_incidences, LINK)
    weights = np.empty(0) if data.weights is None else data.weights.copy()  # writable, so one kernel serves
    octaves, cursors = octaves_of(np.arange(H.n_nodes + 1)), np.zeros((LONG + 2, 2), np.int64)
    _lay_out(edges, members, data.offsets, data.members, weights, octaves, cursors)
    return edges, members


@kernel
def _lay_out(
    edges: Records,
    members: Records,
    offsets: Ints,
    nodes: Ints,
    weights: Floats,
    octaves: Ints,
    cursors: Ints,
) -> None:
    """A counting sort. `cursors` are by size: where its next edge goes, and where that edge's members go."""
    for index in range(len(edges)):
        size = offsets[index + 1] - offsets[index]
        cursors[min(size, LONG) + 1, 0] += 1
        cursors[min(size, LONG) + 1, 1] += size
    for size in range(LONG):
        cursors[size + 1, 0] += cursors[size, 0]
        cursors[size + 1, 1] += cursors[size, 1]
    for index in range(len(edges)):
        size = offsets[index + 1] - offsets[index]
        kind = min(size, LONG)
        edge, start = edges[cursors[kind, 0]], cursors[kind, 1]
        cursors[kind, 0], cursors[kind, 1] = cursors[kind, 0] + 1, start + size
        edge["start"], edge["stop"], edge["size"] = start, start + size, size
        edge["octave"], edge["weight"] = octaves[size], weights[index] if len(weights) else 1.0
        for i in range(size):
            members[start + i]["to"], members[start + i]["copies"] = nodes[offsets[index] + i], 1


def _node_order(edges: Records, members: Records, ids: Ids) -> Ints:
    """Nodes by their first edge, which keeps neighbours close in memory, then by all edges, then by id."""
    keys = np.zeros(len(ids), np.uint64)
    _sign(edges, members, keys)
    used = np.flatnonzero(keys)
    order = used[np.argsort(keys[used])]
    if (keys[order[1:]] == keys[order[:-1]]).any():
        used_ids = ids[used] if isinstance(ids, np.ndarray) else [ids[i] for i in used.tolist()]
        order = used[np.lexsort((id_ranks(used_ids), keys[used]))]
    return order


@kernel
def _sign(edges: Records, members: Records, keys: Words) -> None:
    """Give each node a key: its first edge from 1 in the top half, a hash of its edges in the other."""
    low = np.uint64(0xFFFFFFFF)
    for index in range(len(edges) - 1, -1, -1):
        first, mark = np.uint64(index + 1) << np.uint64(32), word(index)
        for position in range(edges[index]["start"], edges[index]["stop"]):
            node = members[position]["to"]
            keys[node] = first | ((keys[node] + mark) & low)


def _renumber(edges: Records, members: Records, units: Ints) -> None:
    """Replace nodes by units, sorted within each edge. Edges of one size sort together, as rows."""
    sizes, first = edges["size"], 0
    while first < len(edges):
        size = int(sizes[first])
        at_most = SORTED_AT_ONCE // size if size < LONG else 1
        count = int(np.count_nonzero(sizes[first : first + at_most] == size))
        span = members["to"][edges["start"][first] :][: count * size]
        rows = units.take(span).reshape(count, size)
        rows.sort()
        span[:] = rows.ravel()
        first += count
