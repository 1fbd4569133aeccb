"""Attributes as further edges: one for each value, holding its nodes, in a layer for each column."""

import numpy as np
from scipy import sparse

from hypermi.arrays import Flags, Ints, offsets_of
from hypermi.quotient.graph import EDGE, LINK, Quotient, linked, octaves_of
from hypermi.quotient.numbering import Numbered


def with_layers(nodes: Numbered, matrix: sparse.csr_array, column_of: Ints) -> tuple[Numbered, Ints]:
    """The graph with a layer for each column in which nodes share a value, and those columns.

    `matrix` is ``H.nodes`` × values. Nodes that have attributes and no edge follow the others.
    """
    graph, positions = nodes
    shared = np.flatnonzero(np.bincount(matrix.indices, minlength=len(column_of)) > 1)
    shared = shared[np.argsort(column_of[shared], kind="stable")]
    matrix = matrix[:, shared]
    edgeless = np.setdiff1d(np.flatnonzero(np.diff(matrix.indptr)), positions)
    positions = np.concatenate([positions, edgeless])
    values = sparse.csc_array(matrix[positions])
    values.sort_indices()
    edges, members = np.zeros(len(shared), EDGE), np.ones(values.nnz, LINK)
    columns, layers = np.unique(column_of[shared], return_inverse=True)
    edges["start"], edges["stop"] = (
        len(graph.members) + values.indptr[:-1],
        len(graph.members) + values.indptr[1:],
    )
    edges["size"], edges["layer"], edges["weight"] = np.diff(values.indptr), layers + 1, 1.0
    edges["octave"], members["to"] = octaves_of(edges["size"]), values.indices
    ones = np.ones(len(positions), np.int32)
    edges, members = (
        np.concatenate([graph.edges, edges], dtype=EDGE),
        np.concatenate([graph.members, members], dtype=LINK),
    )
    return Numbered(linked(edges, members, ones, np.zeros_like(ones)), positions), columns


def n_own_edges(graph: Quotient) -> int:
    """How many edges are the hypergraph's own. They come first."""
    return len(graph.edges) if graph.layer_volumes.shape[1] == 1 else int(np.sum(graph.edges["layer"] == 0))


def only_layers(graph: Quotient, kept: Flags) -> Quotient:
    """The same units with the edges of some layers, which are numbered anew."""
    if kept.all():
        return graph
    lengths, chosen = graph.edges["stop"] - graph.edges["start"], kept[graph.edges["layer"]]
    edges, offsets = graph.edges[chosen], offsets_of(lengths[chosen])
    edges["start"], edges["stop"] = offsets[:-1], offsets[1:]
    edges["layer"] = (np.cumsum(kept) - 1)[edges["layer"]]
    return linked(edges, graph.members[chosen.repeat(lengths)], graph.sizes, graph.pins)
