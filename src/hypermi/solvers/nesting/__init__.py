"""`hierarchy`: groups within groups."""

import math
import time
from typing import Any

import numpy as np

from hypermi.arrays import Ints
from hypermi.checks import positive_number, settled_seed
from hypermi.errors import InputError, Interrupted, counted
from hypermi.hypergraph import Hypergraph, as_hypergraph
from hypermi.labels import nodes_in_edges
from hypermi.levels import Hierarchy, hierarchy_of
from hypermi.models.objective import BIT
from hypermi.quotient.numbering import numbered
from hypermi.quotient.restricting import restricted
from hypermi.result import Result
from hypermi.running import Control, Runner
from hypermi.running.stopping import Stop
from hypermi.scoring import by_first_appearance
from hypermi.solvers import session
from hypermi.solvers.clustering import cluster
from hypermi.solvers.nesting.building import Flat, build
from hypermi.solvers.nesting.dividing import Shared
from hypermi.solvers.nesting.pieces import pieces_of, separate_nodes, with_pieces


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
    options = {"n_jobs": n_jobs, "executor": executor, "progress": progress}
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
    began, effort, seed = time.monotonic(), positive_number("effort", effort), settled_seed(seed)
    time_limit = None if time_limit is None else positive_number("time_limit", time_limit)
    H = as_hypergraph(data)
    if result is None:
        result = _flat_result(H, effort=effort, time_limit=time_limit, seed=seed, **options)
    with session.compile_notice(options.get("progress", False)):
        graph, positions = numbered(H)
        flat = _flat_of(H, result, positions)
        if not flat.labels.any():
            return hierarchy_of(H.nodes, [_of_all_nodes(H, positions, flat.labels, -1)], flat=0)
        pieces = pieces_of(graph)
        separate = separate_nodes(pieces, flat.pinned)
        if separate.any() and (rest := restricted(graph, np.flatnonzero(~separate))):
            graph = rest[0]
        shared, linked = (
            Shared(graph, seed, effort),
            Flat(flat.labels[~separate], flat.pinned[~separate], flat.saving),
        )
        left = None if time_limit is None else max(time_limit - (time.monotonic() - began), 1e-9)
        with Runner(shared, time_limit=left, **options) as runner:
            control = Control(runner.n_jobs, Stop(outside=lambda: runner.stopped))
            try:
                levels = build(shared, linked, runner, control, below=below)
            finally:
                control.close()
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


def _flat_of(H: Hypergraph, result: Any, positions: Ints) -> Flat:
    """The result as the graph's nodes see it, once it is known to be of this hypergraph."""
    if not isinstance(result, Result):
        raise InputError(f"result must be what cluster returned, not a {type(result).__name__}")
    clusters, pinned = result._clusters, np.zeros(len(result._nodes), bool)
    pinned[result._pinned] = True
    if result._nodes != H.nodes:
        place = {node: index for index, node in enumerate(result._nodes)}
        places = np.array([place.get(node, -1) for node in H.nodes])
        clusters, pinned = np.where(places < 0, -1, clusters[places]), pinned[places]
    if len(missing := np.flatnonzero(nodes_in_edges(H) & (clusters < 0))):
        raise InputError(
            f"the result is of another hypergraph: it has no cluster for {counted(len(missing), 'node')} of "
            f"this one, such as {H.nodes[missing[0]]!r}"
        )
    if extra := int(np.count_nonzero(result._clusters >= 0)) - len(positions):
        raise InputError(
            f"the result is of another hypergraph: it clusters {counted(extra, 'node')} in no edge here"
        )
    asked_for = result._call.get("n_clusters") is not None
    saving = math.inf if asked_for else result.bits_saved * BIT
    return Flat(by_first_appearance(clusters[positions]), pinned[positions], saving)


def _of_all_nodes(H: Hypergraph, positions: Ints, values: Any, missing: int) -> Any:
    spread = np.full(H.n_nodes, missing, values.dtype)
    spread[positions] = values
    return spread
