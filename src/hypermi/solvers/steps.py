"""The tasks of `cluster`. Each gives one candidate, and depends only on its arguments and key."""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from hypermi.arrays import Ints
from hypermi.beliefs.averaging import Averaged, Averager, filled_labels
from hypermi.models.objective import Scored, without_gaps
from hypermi.running import Control, Outcome
from hypermi.search import refining
from hypermi.search.counts import Bounds, forced_into
from hypermi.search.moves import Moves
from hypermi.search.starts import pool as starts
from hypermi.solvers.problem import Problem
from hypermi.solvers.requests import PROPAGATION, STUBS, URN, Request

SURE = 0.02  # a partition is sure if a smaller share of its nodes is in doubt
NEARLY_SURE = 0.1
CLOSE = 0.97  # a finished contender with this share of the best saving is still in the race
UNEXPLAINED = 1.25
NEAR_ENOUGH = 0.75  # a model whose saving is this share of the leader's may overtake it once refined


class Candidate(NamedTuple):
    """An allowed partition of the units, with lengths in nats."""

    labels: Ints
    contender: str
    model: str
    entropy: float
    length: float
    saving: float
    doubt: float = 1.0
    draft: int = 0  # 1: not worked on, so it only counts if nothing better comes
    start: Ints = np.empty(0, np.int32)  # labels to work from, which may be out of bounds
    promise: float = 0.0  # what `start` saves, by which drafts are ranked
    evidence: float = 0.0  # for propagation, the saving before its parameters are paid for

    @property
    def n_clusters(self) -> int:
        return int(self.labels.max()) + 1


class Context(NamedTuple):
    problem: Problem
    request: Request
    rng: np.random.Generator
    control: Control

    def moves(self, model: str) -> Moves:
        objective = self.problem.objective(model, self.request.code)
        return Moves(objective, self.request.bounds, self.request.effort, self.rng, self.control)

    def guide(self) -> Moves:
        """Moves under the assortative model with any number of clusters. They lead the way for all."""
        graph = self.problem.graph
        bounds = Bounds(max(1, int(graph.pins.sum())), len(graph.sizes))
        return Moves(self.problem.objective(URN), bounds, self.request.effort, self.rng, self.control)

    def averager(self) -> Averager:
        problem, code = self.problem, self.problem.objective(URN).code
        return Averager(
            problem.nodes,
            problem.pins >= 0,
            code,
            self.request.bounds,
            self.request.effort,
            self.rng,
            self.control,
        )


Step = Callable[[Context], Candidate]
Start = Callable[[Moves], Scored]


def perform(
    request: Request, problem: Problem, control: Control, keyed: tuple[tuple[int, ...], Step]
) -> Outcome:
    key, step = keyed
    return step(Context(problem, request, problem.rng(*key), control))._asdict()


def opening(resolution: float, context: Context) -> Candidate:
    """Louvain's clusters as a start. On large data where they leave no doubt, also the finished answer."""
    guide, request = context.guide(), context.request
    scored = starts.from_modularity(guide, resolution)
    start, saving = scored.labels, guide.objective.saving(scored)
    if not request.effort.thorough and URN in request.contenders and not context.control.expired:
        scored = guide.merge(scored)
        if (
            scored.n_clusters > 1
            and request.bounds.allows(scored.n_clusters)
            and guide.doubt(scored, with_misplaced=False) < NEARLY_SURE
        ):
            moves = context.moves(URN)
            scored = refining.shortest(scored, moves.polish(scored))
            if moves.doubt(scored) < SURE and not starts.may_split(moves, scored, request.models):
                return _best_described(context, scored)._replace(doubt=0.0)
    return as_given(start, context)._replace(draft=1, start=start, promise=saving)


def as_given(labels: Ints, context: Context) -> Candidate:
    """These labels, changed no more than the bounds and pins demand."""
    labels = forced_into(context.request.bounds, context.problem.graph, labels)
    return _best_described(context, context.moves(context.request.models[0]).objective.score(labels))


def refined(model: str, labels: Ints, context: Context, *, by_ladder: bool = False) -> Candidate:
    """Labels of any origin, refined under a model."""
    moves = context.moves(model)
    scored = moves.objective.score(labels)
    return _judged(moves, refining.refine(moves, refining.ladder(moves, scored) if by_ladder else scored))


def guided(model: str, labels: Ints, noisy: bool, context: Context) -> Candidate:
    """Louvain's labels, sharpened by the assortative model and then refined under `model`.

    They are `noisy` if no start compresses as it is; then even large data needs the ladder.
    On large data that propagation may yet win, they are only settled; splits come later, for the leader.
    """
    guide, effort = context.guide(), context.request.effort
    scored = guide.objective.score(labels)
    if effort.thorough or noisy:
        scored = refining.ladder(guide, scored)
    elif guide.objective.saving(scored) <= 0:  # merging now would collapse it
        scored = guide.polish(scored, charged=False)
    if model != URN:
        scored = refining.refine(guide, scored)
    elif PROPAGATION in context.request.contenders and not effort.thorough:
        moves = context.moves(URN)
        return _judged(moves, refining.settle(moves, refining.into_bounds(moves, scored)))
    return refined(model, scored.labels, context, by_ladder=model != URN and effort.thorough)


def challenger(model: str, leader: Candidate, context: Context) -> Candidate:
    """The leader's labels under another model, refined if they come near enough there."""
    moves = context.moves(model)
    scored = moves.objective.score(leader.labels)
    if moves.objective.saving(scored) < NEAR_ENOUGH * leader.saving:
        return _candidate(moves, scored)
    return _judged(moves, refining.refine(moves, scored))


def from_start(model: str, start: Start, context: Context) -> Candidate:
    """A start that assumes no assortative structure, refined."""
    moves = context.moves(model)
    return _judged(moves, refining.refine(moves, start(moves)))


def scout(start: Start, context: Context) -> Candidate:
    """Such a start, degree-corrected. Its promise is its saving, if the urn cannot match that."""
    moves, urn = context.moves(STUBS), context.problem.objective(URN)
    scored = start(moves)
    saving, explained = (
        moves.objective.saving(scored),
        urn.saving(urn.score_types(scored.labels, scored.types)),
    )
    promise = saving if saving > UNEXPLAINED * max(explained, 0.0) else 0.0
    return as_given(scored.labels, context)._replace(draft=1, start=scored.labels, promise=promise)


def kicked(best: Candidate, n_kicks: int, context: Context) -> Candidate:
    """The best of a few kicks in a row."""
    moves = context.moves(best.model)
    scored = moves.objective.score(best.labels)
    for _ in range(n_kicks):
        if not context.control.expired:
            scored = refining.shortest(scored, refining.kick(moves, scored))
    return _candidate(moves, scored)._replace(doubt=best.doubt)


def warm_propagation(labels: Ints, to_beat: float, context: Context) -> Candidate:
    """Belief propagation from labels."""
    averager, moves = context.averager(), context.moves(URN)
    if not moves.bounds.allows(int(labels.max()) + 1):
        labels = refining.into_bounds(moves, moves.objective.score(labels)).labels
    averaged = averager.from_labels(labels[context.problem.units], NEAR_ENOUGH * to_beat)
    promising = averager.effort.thorough and averaged.saving >= CLOSE * to_beat
    return _believed(context, averager.improved(averaged) if promising else averaged)


def split_propagation(labels: Ints, context: Context) -> Candidate:
    """Propagation from labels with their tight groups split off, as it never opens a cluster itself."""
    moves = context.moves(URN)
    return warm_propagation(refining.split(moves, moves.objective.score(labels)).labels, 0.0, context)


def cold_propagation(count: int, pattern: int, context: Context) -> Candidate:
    """Belief propagation from noise."""
    return _believed(context, context.averager().from_noise(context.problem.pins, count, pattern))


def roomy_propagation(count: int, context: Context) -> Candidate:
    """Propagation from noise with spare clusters, which empty themselves. If none does, with more."""
    averager, bounds = context.averager(), context.request.bounds
    most = min(averager.effort.most_dense, 2 * bounds.most, len(context.problem.graph.sizes))
    best = latest = averager.from_noise(context.problem.pins, count, 0)
    while latest is best and best.saving > 0 and best.n_filled > 0.8 * count and count < most:
        count = min(2 * count, most)
        latest = averager.from_noise(context.problem.pins, count, 0)
        best = max(best, latest, key=lambda averaged: averaged.saving)
    if best.propagation.last_evidence > 1:
        best = averager.improved(best)
    if bounds.allows(best.n_filled):
        return _believed(context, best)
    return warm_propagation(without_gaps(context.problem.of_units(best.propagation.labels())), 0.0, context)


def _believed(context: Context, averaged: Averaged) -> Candidate:
    """The likeliest labels, with the beliefs' saving less the cost of filling clusters left empty."""
    propagation, problem = averaged.propagation, context.problem
    filled = filled_labels(propagation, context.request.bounds.least, problem.pins >= 0)
    found = as_given(without_gaps(context.problem.of_units(filled)), context)
    if context.control.cut_short:  # before beliefs settle, their evidence can be far too high, even on noise
        return found._replace(contender=PROPAGATION)
    # Beliefs that all point to one cluster say nothing, whatever their evidence.
    saving = averaged.saving if found.n_clusters > 1 else 0.0
    if found.n_clusters > averaged.n_filled:
        unforced = context.moves(found.model).objective.score(context.problem.of_units(propagation.labels()))
        saving -= max(found.length - unforced.length, 0.0)
    return found._replace(contender=PROPAGATION, saving=saving, evidence=propagation.last_evidence)


def _best_described(context: Context, scored: Scored) -> Candidate:
    """A partition under whichever of the request's models gives it the shortest description."""
    described = []
    for model in context.request.models:
        moves = context.moves(model)
        described.append(_candidate(moves, moves.objective.score_types(scored.labels, scored.types)))
    return min(described, key=lambda candidate: candidate.length)


def _judged(moves: Moves, scored: Scored) -> Candidate:
    wanted = scored.n_clusters > 1 and not moves.control.expired
    return _candidate(moves, scored)._replace(doubt=moves.doubt(scored) if wanted else 1.0)


def _candidate(moves: Moves, scored: Scored) -> Candidate:
    name = moves.objective.model.name
    return Candidate(
        scored.labels, name, name, scored.fit.entropy, scored.length, moves.objective.saving(scored)
    )


def from_outcome(outcome: Any) -> Candidate:
    return Candidate(**outcome)
