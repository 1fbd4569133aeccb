"""The driver's tasks. Each gives one solution, and depends only on the problem and its own arguments."""

import hashlib
import math
from collections.abc import Callable
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from hypermi.arrays import Ints
from hypermi.beliefs.averaging import Averaged, Averager, filled_labels
from hypermi.beliefs.stability import lean_persists
from hypermi.models import ASSORTATIVE
from hypermi.models.distinct import false_saving
from hypermi.models.objective import Scored, without_gaps
from hypermi.quotient.graph import coarsened
from hypermi.running import Control, Outcome
from hypermi.search import optimising
from hypermi.search.counts import forced_into
from hypermi.search.moves import FEW_CLUSTERS, Moves
from hypermi.search.starts import pool
from hypermi.solvers.problem import Problem
from hypermi.solvers.requests import Request
from hypermi.solvers.solution import PROPAGATION, Solution


class Context(NamedTuple):
    """What a task works with."""

    problem: Problem
    request: Request
    rng: np.random.Generator
    control: Control

    def moves(self, model: str) -> Moves:
        """Moves under a model and the request's code and bounds."""
        objective = self.problem.objective(model, self.request.code)
        return Moves(objective, self.request.bounds, self.request.settings.search, self.rng, self.control)

    def free_moves(self) -> Moves:
        """Moves under the assortative model with any number of clusters."""
        objective, bounds = self.problem.objective(ASSORTATIVE), self.problem.widest_bounds
        return Moves(objective, bounds, self.request.settings.search, self.rng, self.control)

    def averager(self) -> Averager:
        problem, request = self.problem, self.request
        code, schedule = problem.objective(ASSORTATIVE).code, request.settings.beliefs
        return Averager(problem.nodes, problem.pins, code, request.bounds, schedule, self.rng, self.control)


Task = Callable[[Context], Solution]


def keyed(function: Callable[..., Solution], *arguments: Any) -> tuple[str, Task]:
    """A task, and a text that names it with all its arguments, for its random stream and its checkpoint."""
    shown = [
        hashlib.blake2b(each.astype(np.int32).data, digest_size=12).hexdigest()
        if isinstance(each, np.ndarray)
        else str(each)
        for each in arguments
    ]
    return " ".join([function.__name__, *shown]), partial(function, *arguments)


def perform(request: Request, problem: Problem, control: Control, keyed_task: tuple[str, Task]) -> Outcome:
    key, task = keyed_task
    problem = problem.for_request(request.edges_only)
    return task(Context(problem, request, problem.stream(key), control))._asdict()


def start_by_modularity(resolution: float, number: int, context: Context) -> Solution:
    """Louvain's clusters, optimised under the assortative model with any number of clusters."""
    moves = context.free_moves()
    return _solution(
        context, moves, optimising.optimise(moves, pool.from_modularity(moves, resolution)), True
    )


def start_at_random(model: str, count: int, number: int, context: Context) -> Solution:
    moves = context.moves(model)
    return _solution(context, moves, pool.from_random(moves, count, context.request.settings.cooling), False)


def start_by_colouring(model: str, count: int, context: Context) -> Solution:
    moves = context.moves(model)
    return _solution(context, moves, pool.from_colouring(moves, count), False)


def optimise(model: str, labels: Ints, to_beat: float, context: Context) -> Solution:
    """Labels of any origin, optimised under a model for as long as it may yet save `to_beat`."""
    moves = context.moves(model)
    scored, settings = moves.objective.score(labels), context.request.settings
    racing = to_beat > (0 if settings.search.patience else -math.inf)
    if racing and moves.bounds.allows(scored.n_clusters):
        if moves.objective.saving(scored) <= 0 and scored.n_clusters <= FEW_CLUSTERS:
            scored = optimising.shortest(scored, moves.merge_clusters(scored, least=2))
        as_it_is = _solution(context, moves, scored, False)
        if as_it_is.saving <= settings.catch_up * max(to_beat, 0):
            return as_it_is
    return _solution(context, moves, optimising.optimise(moves, scored, to_beat), True)


def perturb(model: str, labels: Ints, number: int, context: Context) -> Solution:
    """The best of a few perturbations in a row."""
    moves = context.moves(model)
    scored = moves.objective.score(labels)
    for _ in range(3):
        if not context.control.expired:
            scored = optimising.shortest(scored, optimising.perturb(moves, scored))
    return _solution(context, moves, scored, True)


def refine(contender: str, labels: Ints, to_beat: float, context: Context) -> Solution:
    """What a model, or propagation, makes of some labels."""
    if contender == PROPAGATION:
        return propagate_from(labels, to_beat, context)
    return optimise(contender, labels, -math.inf, context)


def on_shuffle(contender: str, labels: Ints, context: Context) -> Solution:
    """The same once the edges are shuffled, or the labels as they are, if those save more there."""
    context = context._replace(problem=context.problem.shuffled(context.rng))
    found = refine(contender, labels, 0.0, context), as_given(labels, context)
    return max(found, key=lambda solution: solution.saving)


def propagate_from(labels: Ints, to_beat: float, context: Context) -> Solution:
    """Belief propagation from labels."""
    averager, moves = context.averager(), context.moves(ASSORTATIVE)
    retries = context.request.settings.retries
    if not moves.bounds.allows(int(labels.max()) + 1):
        labels = optimising.into_bounds(moves, moves.objective.score(labels)).labels
    return _believed(
        context, averager.propagate(averager.warm(labels[context.problem.units]), retries, to_beat)
    )


def propagate_from_noise(count: int, pattern: int, context: Context) -> Solution:
    """Belief propagation from noise, in which clusters that are not needed empty themselves."""
    averager, problem = context.averager(), context.problem
    screened = context.request.settings.screened and pattern < 2
    if screened and not lean_persists(problem.nodes, pattern == 0, context.rng, context.control):
        return as_given(np.zeros(problem.n_units, np.int32), context)._replace(contender=PROPAGATION)
    averaged = averager.propagate(averager.cold(count, pattern), retries=count)
    if averaged.n_filled <= context.request.bounds.most:
        return _believed(context, averaged)
    labels = without_gaps(problem.of_units(averaged.propagation.labels()))
    return propagate_from(labels, -math.inf, context)


def as_given(labels: Ints, context: Context) -> Solution:
    """These labels, changed no more than the bounds and pins demand, under the model that suits them."""
    labels = forced_into(context.request.bounds, context.problem.graph, labels)
    types = coarsened(context.problem.graph, labels)
    described = (
        _solution(context, moves, moves.objective.score_types(labels, types), False)
        for moves in map(context.moves, context.request.models)
    )
    return max(described, key=lambda solution: solution.saving)


def _solution(context: Context, moves: Moves, scored: Scored, converged: bool) -> Solution:
    discount = _false_saving(context, scored)
    name, parameters = moves.objective.model.name, scored.fit.parameters
    return Solution(
        scored.labels,
        name,
        name,
        scored.fit.entropy,
        scored.length,
        moves.objective.saving(scored) - discount,
        converged and not context.control.cut_short,
        discount,
        scored.doubt,
        np.empty(0) if parameters is None else parameters,
    )


def _false_saving(context: Context, scored: Scored) -> float:
    if not context.request.guarded:
        return 0.0
    problem = context.problem
    return false_saving(problem.nodes.layer_volumes[:, 0], scored.labels[problem.units], scored.types)


def _believed(context: Context, averaged: Averaged) -> Solution:
    """The likeliest labels, with the beliefs' saving where that can be trusted and else with their own."""
    propagation, problem = averaged.propagation, context.problem
    filled = filled_labels(propagation, context.request.bounds.least, problem.pins >= 0)
    found = as_given(without_gaps(problem.of_units(filled)), context)._replace(contender=PROPAGATION)
    if found.n_clusters == 1 or propagation.is_flat():  # such beliefs say nothing, whatever their evidence
        return found
    cluster_of = np.full(propagation.n_clusters, -1, np.int32)
    cluster_of[filled] = found.labels[problem.units]
    clusters, beliefs = propagation.slots()
    found = found._replace(
        clusters=cluster_of[clusters],
        beliefs=beliefs,
        parameters=propagation.mixture.weights,
        evidence=averaged.evidence,
    )
    if not averaged.converged:  # before beliefs settle, their evidence can be far too high, even on noise
        return found
    objective = problem.objective(found.model, context.request.code)
    saving = averaged.saving - found.discount
    if found.n_clusters > averaged.n_filled:  # clusters that the beliefs left empty have to be paid for
        saving -= max(found.length - objective.score(problem.of_units(propagation.labels())).length, 0.0)
    return found._replace(saving=saving, converged=True)
