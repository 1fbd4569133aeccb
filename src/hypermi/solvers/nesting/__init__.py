"""`hierarchy`: groups within groups."""

import contextlib
import math
import time
from typing import Any

import numpy as np

from hypermi.arrays import Ints
from hypermi.checks import positive_number
from hypermi.errors import InputError, Interrupted
from hypermi.hypergraph import Hypergraph, as_hypergraph
from hypermi.levels import Hierarchy, hierarchy_of
from hypermi.models.objective import BIT
from hypermi.quotient.graph import Quotient
from hypermi.quotient.layers import only_layers
from hypermi.quotient.restricting import restricted
from hypermi.result import Result
from hypermi.running import Control
from hypermi.running.stopping import Stop
from hypermi.scoring import by_first_appearance, entropy
from hypermi.solvers import session
from hypermi.solvers.clustering import cluster
from hypermi.solvers.nesting.building import Flat, build
from hypermi.solvers.nesting.pieces import pieces_of, with_pieces
from hypermi.solvers.problem import Problem
from hypermi.solvers.session import FilePath
from hypermi.solvers.stored_fits import resumed


def hierarchy(
    H: Any,
    result: Result | None = None,
    *,
    effort: float = 1.0,
    time_limit: float | None = None,
    seed: int | None = 0,
    n_jobs: int | None = None,
    executor: Any = None,
    progress: bool = False,
    checkpoint: FilePath | None = None,
) -> Hierarchy:
    """Find groups within groups: the levels above and below a flat result that shorten its description.

    Parameters
    ----------
    H
        A `Hypergraph`, or whatever one can be built from.
    result
        What `cluster` found in `H`; without one, that runs first. Its repeats, attributes and fixed nodes
        hold here too.
    effort, time_limit, seed, n_jobs, executor, progress
        As in `cluster`. The time limit covers both searches.
    checkpoint
        A file that records the finished searches inside groups. The same call resumes from it.

    Raises
    ------
    InputError
        If the result is of another hypergraph.
    KeyboardInterrupt
        On Ctrl-C; its attribute ``result`` holds the hierarchy so far, if there is one.

    Examples
    --------
    >>> import hypermi as hm
    >>> H, truth = hm.generate.nested(600, (3, 4))
    >>> tree = hierarchy(H)
    >>> [level.n_clusters for level in tree.levels], tree.cut(5).n_clusters
    ([3, 12], 5)
    """
    options = {"n_jobs": n_jobs, "executor": executor, "progress": progress, "checkpoint": checkpoint}
    return _hierarchy(H, result, effort, time_limit, seed, options, below=True)


def levels_above(
    H: Any,
    result: Result,
    *,
    effort: float = 1.0,
    time_limit: float | None = None,
    seed: int | None = 0,
    **options: Any,
) -> Hierarchy:
    """The quick part of `hierarchy`: the result's clusters are the finest level."""
    return _hierarchy(H, result, effort, time_limit, seed, options, below=False)


def _hierarchy(
    data: Any,
    result: Result | None,
    effort: float,
    time_limit: float | None,
    seed: int | None,
    options: dict[str, Any],
    *,
    below: bool,
) -> Hierarchy:
    began, effort = time.monotonic(), positive_number("effort", effort)
    time_limit = None if time_limit is None else positive_number("time_limit", time_limit)
    H, checkpoint = as_hypergraph(data), options.pop("checkpoint", None)
    seed = session.seed_for(seed, checkpoint)
    if result is None:
        result = _flat_result(H, effort=effort, time_limit=time_limit, seed=seed, **options)
    with session.compile_notice(options.get("progress", False)):
        graph, positions, flat = _flat_of(H, result)
        if not flat.labels.any():
            labels = _of_all_nodes(H, positions, flat.labels, -1)
            return hierarchy_of(H.nodes, [labels], flat=0, stopped=result.stopped)
        pieces, separate = pieces_of(graph, flat.pinned)
        if separate.any() and (rest := restricted(graph, np.flatnonzero(~separate))):
            graph = rest[0]
        linked = Flat(flat.labels[~separate], flat.pinned[~separate], flat.saving)
        problem = Problem(graph, seed, {"flat": linked.labels, "pinned": linked.pinned})
        call = {"function": "hierarchy", "effort": effort, "seed": seed}
        left = None if time_limit is None else max(time_limit - (time.monotonic() - began), 1e-9)
        options |= {"time_limit": left, "checkpoint": checkpoint}
        with session.running(problem, call, problem.digest, **options) as runner:
            control = Control(runner.n_jobs, Stop(outside=lambda: runner.stopped))
            with contextlib.closing(control):
                levels = build(problem, linked, effort, runner, control, below=below)
            stopped = runner.stopped
    if separate.any():
        levels = with_pieces(levels, flat.labels, pieces, separate)
    tree = hierarchy_of(
        H.nodes,
        [_of_all_nodes(H, positions, labels, -1) for labels in levels.partitions],
        flat=levels.flat,
        separate=_of_all_nodes(H, positions, separate, False),
        merges=levels.merges,
        stopped=stopped,
    )
    return session.unless_interrupted(stopped, tree)


def _flat_result(H: Hypergraph, **options: Any) -> Result:
    """What `cluster` finds. On Ctrl-C its best so far is the one level of the hierarchy that is raised."""
    try:
        return cluster(H, **options)
    except Interrupted as stop:
        so_far = stop.result and hierarchy_of(H.nodes, [stop.result._clusters], flat=0, stopped="interrupt")
        raise Interrupted(so_far) from None


def _flat_of(H: Hypergraph, result: Result) -> tuple[Quotient, Ints, Flat]:
    """The graph that the result was found on, the places of its nodes in ``H.nodes``, and their clusters.

    Columns of attributes that saved nothing are left out, so that they tie no pieces together, unless
    a fixed node has nothing else.
    """
    _, clusters, attributes, data, problem = resumed("hierarchy", H, result)
    _require_same_edges(H, result, clusters)
    asked_for = result._call.get("n_clusters") is not None
    saving = math.inf if asked_for else result.bits_saved * BIT
    flat = Flat(by_first_appearance(clusters[data.positions]), problem.pins >= 0, saving)
    if attributes is None:
        return data.graph, data.positions, flat
    helped = [result._attribute_bits.get(attributes.columns[column], 0) > 0 for column in data.columns]
    graph = only_layers(data.graph, np.array([True, *helped]))
    return graph if graph.volumes[flat.pinned].all() else data.graph, data.positions, flat


def _require_same_edges(H: Hypergraph, result: Result, clusters: Ints) -> None:
    """Other edges on the same nodes give the clusters another entropy."""
    here = entropy(H, clusters, model=result.model)
    if not math.isclose(here, result.entropy, rel_tol=1e-4, abs_tol=0.01):
        raise InputError(
            f"the result is not one of this hypergraph: its entropy is {result.entropy:,.1f} bits, "
            f"but {here:,.1f} on these edges"
        )


def _of_all_nodes(H: Hypergraph, positions: Ints, values: Any, missing: int) -> Any:
    spread = np.full(H.n_nodes, missing, values.dtype)
    spread[positions] = values
    return spread
