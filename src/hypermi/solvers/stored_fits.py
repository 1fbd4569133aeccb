"""Going on from a result: its clusters for the nodes of a hypergraph, and the problem that it solved."""

from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np
from scipy import sparse

from hypermi.arrays import Ints
from hypermi.attributes import Attributes
from hypermi.errors import InputError, counted
from hypermi.hypergraph import Hypergraph
from hypermi.result import Result
from hypermi.solvers.problem import Data, Problem, data_of, pinned


class Resumed(NamedTuple):
    """A result on the hypergraph that it was found for."""

    rows: Ints  # for each of ``H.nodes``, its place among the result's nodes, or -1
    clusters: Ints  # for each of ``H.nodes``
    attributes: Attributes | None  # likewise
    data: Data  # with the result's reading of repeats and its attributes
    problem: Problem  # with its pins


def _rows_in(result: Result, H: Hypergraph) -> Ints:
    if result._nodes is H.nodes or result._nodes == H.nodes:
        return np.arange(H.n_nodes)
    row_of = {node: row for row, node in enumerate(result._nodes)}
    return np.array([row_of.get(node, -1) for node in H.nodes], np.int64)


def require_result(caller: str, result: Any) -> None:
    if not isinstance(result, Result):
        raise InputError(f"{caller} takes the Result of a solver, not {type(result).__name__}")


def carried_over(result: Result, H: Hypergraph) -> tuple[Ints, Ints, Attributes | None]:
    """For each of ``H.nodes``: its place among the result's nodes or -1, its cluster, and its attributes."""
    rows, attributes = _rows_in(result, H), result._attributes
    if attributes is not None:
        attributes = replace(attributes, matrix=rows_of(attributes.matrix, rows))
    return rows, np.where(rows >= 0, result._clusters[rows], -1).astype(np.int32), attributes


def rows_of(matrix: sparse.csr_array, rows: Ints) -> sparse.csr_array:
    """These rows of a matrix, with an empty one for each -1."""
    padded = sparse.vstack([matrix, sparse.csr_array((1, matrix.shape[1]), dtype=matrix.dtype)], "csr")
    return sparse.csr_array(padded[rows])


def resumed(caller: str, H: Hypergraph, result: Result) -> Resumed:
    """Raises `InputError` if the result is not one of this hypergraph."""
    require_result(caller, result)
    rows, clusters, attributes = carried_over(result, H)
    data = data_of(H, result.repeats, attributes)
    if len(missing := data.positions[rows[data.positions] < 0]):
        raise InputError(
            f"the result is not one of this hypergraph: its labels miss {counted(len(missing), 'node')}, "
            f"such as {H.nodes[missing.min()]!r}"
        )
    if clusters[data.positions].min() < 0 or len(np.unique(clusters[clusters >= 0])) != result.n_clusters:
        raise InputError("the result is not one of this hypergraph: its clusters cover other nodes")
    pins = np.where(np.isin(rows, result._pinned), clusters, -1)[data.positions]
    return Resumed(rows, clusters, attributes, data, pinned(data.graph, pins, result.seed))
