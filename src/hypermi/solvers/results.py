"""From the partitions that tasks found to the `Result` that users get."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from hypermi.arrays import Ints
from hypermi.hypergraph import Hypergraph
from hypermi.labels import largest_first
from hypermi.models.objective import BIT
from hypermi.quotient.numbering import numbered
from hypermi.result import Restart, Result
from hypermi.solvers.problem import Problem
from hypermi.solvers.requests import PROPAGATION, Request
from hypermi.solvers.steps import Candidate


def node_clusters(H: Hypergraph, positions: Ints, labels: Ints) -> Ints:
    """The cluster of each of ``H.nodes``, given that of the nodes at `positions`."""
    clusters = np.full(H.n_nodes, -1, np.int32)
    clusters[positions] = largest_first(labels)
    clusters.flags.writeable = False
    return clusters


def result_of(
    H: Hypergraph,
    problem: Problem,
    request: Request,
    best: Candidate,
    candidates: Sequence[Candidate],
    call: Mapping[str, Any],
    stopped: str | None,
    code: str = "bayes",
) -> Result:
    """The result for the winner among some candidates, with its length under `code`."""
    positions = numbered(H).positions

    def restart(found: Candidate) -> Restart:
        clusters = node_clusters(H, positions, found.labels[problem.units])
        return Restart(_nodes=H.nodes, _clusters=clusters, model=found.model, entropy=found.entropy / BIT)

    length, savings = best.length, {}
    for found in sorted(candidates, key=lambda found: found.saving):
        if found.contender in request.contenders or found is best:
            savings[found.contender] = found.saving / BIT
    if request.code != code:
        objective = problem.objective(best.model)
        scored = objective.score(best.labels)
        savings[best.contender] = objective.saving(scored) / BIT
        length = problem.objective(best.model, code).score_types(scored.labels, scored.types).length
    winner = restart(best)
    return Result(
        _nodes=H.nodes,
        _clusters=winner._clusters,
        method="propagate" if best.contender == PROPAGATION else "search",
        model=best.model,
        code=code,
        entropy=winner.entropy,
        description_length=length / BIT,
        bits_saved=savings[best.contender],
        savings=dict(sorted(savings.items(), key=lambda item: -item[1])),
        seed=problem.seed,
        restarts=tuple(
            winner if found is best else restart(found)
            for found in candidates
            if found is best or not found.draft
        ),
        stopped=stopped,
        _pinned=np.sort(positions[problem.pins >= 0]),
        _call=call,
    )
