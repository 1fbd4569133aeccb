"""The paper's simulated annealing."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

import numpy as np

from hypermi.arrays import Floats
from hypermi.checks import one_of, whole_number
from hypermi.errors import InputError
from hypermi.hypergraph import as_hypergraph
from hypermi.models import MODELS
from hypermi.models.objective import BIT
from hypermi.quotient.numbering import numbered
from hypermi.result import Restart, Result
from hypermi.running import Control, Outcome
from hypermi.search.chain import Chain
from hypermi.search.counts import Bounds, forced_into
from hypermi.solvers import session
from hypermi.solvers.problem import Problem
from hypermi.solvers.requests import exact_count
from hypermi.solvers.results import node_clusters
from hypermi.solvers.session import FilePath

PUBLISHED_SLOPE = 1e-4
TRACE_POINTS = 200
EDGE_VISITS_AT_ONCE = 400_000  # between two looks at the clock


def anneal(
    H: Any,
    n_clusters: int,
    *,
    model: str = "degree-corrected",
    steps: int = 20_000,
    restarts: int = 50,
    schedule: Callable[[int], float] | Sequence[float] | float | None = None,
    time_limit: float | None = None,
    seed: int | None = 0,
    n_jobs: int | None = None,
    executor: Any = None,
    progress: bool = False,
    checkpoint: FilePath | None = None,
) -> Result:
    """Cluster by the paper's Algorithm 1. `cluster` is faster and finds shorter descriptions.

    Parameters
    ----------
    H
        A `Hypergraph`, or whatever one can be built from.
    n_clusters
        How many clusters. If a chain's best state leaves some empty, each gets a node of low degree,
        which never raises one of the paper's counts.
    model
        "degree-corrected", "uncorrected", "uncorrected-multi", or "assortative" (whose chain holds α at 1).
    steps, restarts
        The length and number of the chains. The state of lowest entropy wins.
    schedule
        The inverse temperature, per nat: a function of the step t from 0, a value for each step, or a
        constant. The default is the published (t + 1)·0.0001.
    time_limit, seed, n_jobs, executor, progress, checkpoint
        As for `cluster`.

    Examples
    --------
    >>> edges = [[1, 2, 3], [1, 2], [2, 3], [4, 5, 6], [4, 5], [5, 6]] * 3
    >>> sorted(map(sorted, anneal(edges, 2, restarts=4).communities))
    [[1, 2, 3], [4, 5, 6]]
    """
    H = as_hypergraph(H)
    model = one_of("model", model, MODELS)
    steps, restarts = whole_number("steps", steps, least=0), whole_number("restarts", restarts, least=1)
    arrays = {} if schedule is None else {"betas": _betas(schedule, steps)}
    with session.compile_notice(progress):
        graph, positions = numbered(H)
        count = exact_count(n_clusters, len(positions))
        problem = Problem(graph, session.seed_for(seed, checkpoint), arrays)
        objective = problem.objective(model)
        call = {
            "function": "anneal",
            "n_clusters": count,
            "model": model,
            "steps": steps,
            "restarts": restarts,
        }
        call |= {"seed": problem.seed, "time_limit": time_limit} | ({"schedule": True} if arrays else {})
        options = {"n_jobs": n_jobs, "executor": executor, "progress": progress, "checkpoint": checkpoint}
        with session.running(problem, call, problem.digest, time_limit=time_limit, **options) as runner:
            numbers = {f"chain {number}": number for number in range(restarts)}
            outcomes = list(runner.map(partial(_chain, model, count, steps), numbers, "Annealing").values())
            stopped = runner.stopped
        session.require_any(outcomes)
        chains = tuple(
            Restart(
                _nodes=H.nodes,
                _clusters=node_clusters(H, positions, outcome["labels"]),
                model=model,
                entropy=float(outcome["entropy"]),
                trace=outcome["trace"],
            )
            for outcome in outcomes
        )
        best = min(chains, key=lambda chain: chain.entropy)
        scored = objective.score(best._clusters[positions])
        saved = objective.saving(scored) / BIT
    result = Result(
        _nodes=H.nodes,
        _clusters=best._clusters,
        method="anneal",
        model=model,
        entropy=best.entropy,
        description_length=scored.length / BIT,
        bits_saved=saved,
        savings={model: saved},
        seed=problem.seed,
        restarts=chains,
        stopped=stopped,
        _call=call,
    )
    return session.unless_interrupted(stopped, result)


def _betas(schedule: Any, steps: int) -> Floats:
    values = [schedule(step) for step in range(steps)] if callable(schedule) else schedule
    try:
        betas = np.array(np.broadcast_to(np.asarray(values, np.float64), steps))
    except (TypeError, ValueError):
        raise InputError(f"schedule must give one number for each of the {steps:,} steps") from None
    if len(bad := np.flatnonzero(~(betas >= 0))):
        raise InputError(f"schedule gives {betas[bad[0]]} at step {bad[0]}; it must be zero or more")
    return betas


def _chain(model: str, count: int, steps: int, problem: Problem, control: Control, restart: int) -> Outcome:
    """One restart: its best labels, their exact entropy, and the entropy along the way."""
    graph, objective = problem.graph, problem.objective(model, None)
    chain = Chain(objective, count, problem.rng(restart))
    at_once = max(64, EDGE_VISITS_AT_ONCE * len(graph.sizes) // len(graph.members))
    every = max(1, steps // TRACE_POINTS)
    marks: list[Floats] = [np.zeros(1)]
    path: list[Floats] = [np.zeros(1)]
    for first in range(0, steps, at_once):
        if control.expired:
            break
        stop = min(first + at_once, steps)
        if "betas" in problem.arrays:
            betas = problem.arrays["betas"][first:stop]
        else:
            betas = np.arange(first + 1.0, stop + 1.0) * PUBLISHED_SLOPE
        kept = np.arange((-first - 1) % every, stop - first, every)
        marks.append(first + kept + 1.0)
        path.append(chain.run(betas)[kept])
    best = objective.score(chain.best.labels)
    entropies = np.concatenate(path) - chain.lowest + best.fit.entropy
    if best.n_clusters < count:
        best = objective.score(forced_into(Bounds(count, count), graph, best.labels))
    trace = np.column_stack([np.concatenate(marks), entropies / BIT])
    return {"labels": best.labels, "entropy": best.fit.entropy / BIT, "trace": trace}
