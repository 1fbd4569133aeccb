"""Going on from a result: its clusters for the nodes of a hypergraph, and the problem that it solved."""

from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from hypermi.arrays import Ints
from hypermi.errors import InputError, counted
from hypermi.hypergraph import Hypergraph
from hypermi.result import Result
from hypermi.solvers.problem import Data, Problem, data_of, pinned


class Resumed(NamedTuple):
    """A result on the hypergraph that it was found for."""

    rows: Ints  # for each of ``H.nodes``, its place among the result's nodes, or -1
    clusters: Ints  # for each of ``H.nodes``
    data: Data  # with the result's reading of repeats and its attributes
    problem: Problem  # with its pins


def rows_in(result: Result, H: Hypergraph) -> Ints:
    """For each of ``H.nodes``, its place among the result's nodes, or -1."""
    if result._nodes is H.nodes or result._nodes == H.nodes:
        return np.arange(H.n_nodes)
    row_of = {node: row for row, node in enumerate(result._nodes)}
    return np.array([row_of.get(node, -1) for node in H.nodes])


def require_result(caller: str, result: Any) -> None:
    if not isinstance(result, Result):
        raise InputError(f"{caller} takes the Result of a solver, not {type(result).__name__}")


def resumed(caller: str, H: Hypergraph, result: Result) -> Resumed:
    """Raises `InputError` if the result is not one of this hypergraph."""
    require_result(caller, result)
    rows, attributes = rows_in(result, H), result._attributes
    if len(
        missing := [node for node in data_of(H, "count").positions.tolist() if rows[node] < 0]
        if rows.min() < 0
        else []
    ):
        raise InputError(
            f"the result is not one of this hypergraph: its labels miss {counted(len(missing), 'node')}, "
            f"such as {H.nodes[min(missing)]!r}"
        )
    if attributes is not None:
        matrix = attributes.matrix[np.maximum(rows, 0)].multiply((rows >= 0)[:, None]).tocsr()
        matrix.eliminate_zeros()
        attributes = replace(attributes, matrix=matrix)
    clusters = np.where(rows >= 0, result._clusters[rows], -1).astype(np.int32)
    data = data_of(H, result.repeats, attributes)
    if clusters[data.positions].min() < 0 or len(np.unique(clusters[clusters >= 0])) != result.n_clusters:
        raise InputError("the result is not one of this hypergraph: its clusters cover other nodes")
    pins = np.where(np.isin(rows, result._pinned), clusters, -1)[data.positions]
    return Resumed(rows, clusters, data, pinned(data.graph, pins, result.seed))
