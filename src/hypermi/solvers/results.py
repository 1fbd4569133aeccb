"""From the solutions that tasks found to the `Result` that users get."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from scipy import sparse

from hypermi.arrays import Ints
from hypermi.attributes import Attributes
from hypermi.hypergraph import Hypergraph
from hypermi.labels import largest_first
from hypermi.models import ASSORTATIVE
from hypermi.models.assortative import Assortative
from hypermi.models.objective import BIT, Objective
from hypermi.quotient.graph import coarsened
from hypermi.quotient.numbering import numbered
from hypermi.result import Restart, Result, Rival
from hypermi.scoring import adjusted_rand
from hypermi.solvers.problem import Data, Problem
from hypermi.solvers.requests import Request
from hypermi.solvers.solution import PROPAGATION, Solution

RIVAL_SAVING = 0.97  # a rival saves at least this share of the best saving
RIVAL_ARI = 0.6  # and agrees less with the best labels


def node_clusters(H: Hypergraph, positions: Ints, labels: Ints) -> Ints:
    """The cluster of each of ``H.nodes``, given that of the nodes at `positions`."""
    clusters = np.full(H.n_nodes, -1, np.int32)
    clusters[positions] = largest_first(labels)
    clusters.flags.writeable = False
    return clusters


def result_of(
    H: Hypergraph,
    data: Data,
    problem: Problem,
    request: Request,
    solutions: Sequence[Solution],
    call: Mapping[str, Any],
    stopped: str | None,
    attributes: Attributes | None = None,
    code: str = "bayes",
) -> Result:
    """The result for the first of some solutions. Its lengths count every repeat, under `code`."""
    best, plain = solutions[0], numbered(H)
    as_searched = data.graph is plain.graph
    objectives: dict[str, Objective] = {}

    def lengths(found: Solution) -> tuple[float, float]:
        if as_searched and (request.code == code or found is not best):
            return found.entropy, found.length
        if found.model not in objectives:
            objectives[found.model] = Objective(plain.graph, found.model, code)
        scored = objectives[found.model].score(found.labels[problem.units[: len(plain.positions)]])
        return scored.fit.entropy, scored.length

    def restart(found: Solution, entropy: float) -> Restart:
        clusters = node_clusters(H, data.positions, found.labels[problem.units])
        return Restart(_nodes=H.nodes, _clusters=clusters, model=found.model, entropy=entropy / BIT)

    savings = {
        found.contender: found.saving / BIT for found in sorted(solutions, key=lambda found: found.saving)
    }
    savings[best.contender] = best.saving / BIT
    if request.code != "bayes":
        objective = problem.objective(best.model)
        savings[best.contender] = objective.saving(objective.score(best.labels)) / BIT
    entropy, length = lengths(best)
    winner = restart(best, entropy)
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
        repeats=data.repeats,
        seed=problem.seed,
        restarts=(winner, *(restart(found, lengths(found)[0]) for found in solutions[1:] if found.converged)),
        stopped=stopped,
        _pinned=np.sort(data.positions[problem.pins >= 0]),
        _call=call,
        _beliefs=_beliefs(best, problem, data.positions, winner._clusters),
        _rival=_rival(solutions),
        _attributes=attributes,
        _attribute_bits=_attribute_bits(best, problem, data, attributes) if attributes else {},
    )


def _beliefs(best: Solution, problem: Problem, positions: Ints, clusters: Ints) -> sparse.csr_array | None:
    """The beliefs of a propagation, as ``H.nodes`` × the result's clusters."""
    if not len(best.beliefs):
        return None
    number = np.empty(best.n_clusters, np.int32)
    number[best.labels[problem.units]] = clusters[positions]
    nodes, slots = np.nonzero((best.clusters >= 0) & (best.beliefs > 1e-5))
    places = positions[nodes].astype(np.int32), number[best.clusters[nodes, slots]]
    return sparse.csr_array((best.beliefs[nodes, slots], places), shape=(len(clusters), best.n_clusters))


def _rival(solutions: Sequence[Solution]) -> Rival | None:
    best = solutions[0]
    for found in solutions[1:]:
        if (
            found.saving >= RIVAL_SAVING * best.saving > 0
            and (ari := adjusted_rand(best.labels, found.labels)) < RIVAL_ARI
        ):
            return Rival(ari, found.saving / BIT, found.n_clusters)
    return None


def _attribute_bits(best: Solution, problem: Problem, data: Data, attributes: Attributes) -> dict[str, float]:
    """What each column gains at the labels, but together no more than the saving. The edges have the rest."""
    bits, model = dict.fromkeys(attributes.columns, 0.0), problem.objective(ASSORTATIVE).model
    if best.saving > 0 and best.with_attributes and isinstance(model, Assortative):
        gains, charges, _ = model.fit_layers(coarsened(problem.graph, best.labels))
        net = (gains - charges)[1:]
        net *= best.saving / max(net.sum(), best.saving) / BIT
        bits |= {
            attributes.columns[column]: float(each) for column, each in zip(data.columns, net, strict=True)
        }
    return bits
