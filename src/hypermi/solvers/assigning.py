"""New nodes, placed in the clusters of an earlier result."""

from typing import Any

import numpy as np
from scipy import sparse

from hypermi.arrays import Ints
from hypermi.errors import InputError, counted, notify
from hypermi.hypergraph import as_hypergraph
from hypermi.models.objective import BIT, Objective
from hypermi.result import Result
from hypermi.running import Control
from hypermi.search.placing import placed
from hypermi.solvers.problem import Problem, data_of
from hypermi.solvers.requests import request_for
from hypermi.solvers.stored_fits import carried_over, require_result, rows_of
from hypermi.solvers.tasks import Context


def assign(H: Any, result: Result) -> Result:
    """Place the new nodes of a grown hypergraph in a result's clusters.

    The result's own nodes stay where they are and its clusters keep their numbers, so they may no longer
    be in order of size. New nodes are placed by their edges alone.
    `posterior` of the new result says how sure each label is.

    Examples
    --------
    >>> import hypermi as hm
    >>> H, _ = hm.generate.planted(200, 4)
    >>> before = hm.cluster(H)
    >>> assign([*H.edges, ["new", 1], ["new", 1, 2]], before).labels["new"] in range(4)
    True
    """
    require_result("assign", result)
    H = as_hypergraph(H)
    (rows, clusters, attributes), data = carried_over(result, H), data_of(H, result.repeats)
    _check_grown(result, clusters, data.positions)
    known = clusters[data.positions]
    numbers = np.unique(known[known >= 0])
    problem = Problem(data.graph, result.seed)
    request = request_for(data.graph, (result.model,), problem.widest_bounds, 1.0)
    moves = Context(problem, request, problem.rng(), Control()).moves(result.model)
    scored, unreached = placed(moves, np.where(known >= 0, np.searchsorted(numbers, known), -1))
    clusters[data.positions] = numbers[scored.labels]
    clusters.flags.writeable = False
    saving, as_counted = moves.objective.saving(scored) / BIT, data_of(H, "count").graph
    if data.graph is not as_counted or result.code != "bayes":
        scored = Objective(as_counted, result.model, result.code).score(scored.labels)
    return Result(
        _nodes=H.nodes,
        _clusters=clusters,
        method="search",
        model=result.model,
        code=result.code,
        entropy=scored.fit.entropy / BIT,
        description_length=scored.length / BIT,
        bits_saved=saving,
        savings={result.model: saving},
        repeats=data.repeats,
        seed=result.seed,
        _pinned=np.flatnonzero(np.isin(rows, result._pinned)),
        _call={"function": "assign", "seed": result.seed},
        _attributes=attributes,
        _beliefs=_beliefs(result, rows, clusters, data.positions[unreached]),
    )


def _check_grown(result: Result, clusters: Ints, in_edges: Ints) -> None:
    if clusters[in_edges].max() < 0:
        raise InputError(
            "the result is of another hypergraph: no node that it has clustered is in an edge here"
        )
    if gone := result.n_clusters - len(np.unique(clusters[clusters >= 0])):
        raise InputError(
            f"the result is of another hypergraph: this one has no node of {counted(gone, 'cluster')}"
        )
    if lost := int(np.count_nonzero(result._clusters >= 0) - np.count_nonzero(clusters >= 0)):
        notify(f"{counted(lost, 'node')} of the result not in this hypergraph: left out")


def _beliefs(result: Result, rows: Ints, clusters: Ints, unreached: Ints) -> sparse.csr_array | None:
    """Known nodes keep theirs. For one of which the edges say nothing, a cluster is as likely as it is large.

    `posterior` fills the other rows.
    """
    kept = None if result._beliefs is None else rows_of(result._beliefs, rows)
    if not len(unreached):
        return kept
    notify(f"{counted(len(unreached), 'new node')} with no path to a known one: put in the largest cluster")
    sizes, own = np.bincount(clusters[clusters >= 0]), clusters[unreached]
    guessed = sparse.csr_array((sizes[own] / sizes.sum(), (unreached, own)), (len(clusters), len(sizes)))
    return guessed if kept is None else sparse.csr_array(kept + guessed)
