"""`cluster` and `propagate`: the calls that need no tuning."""

import time
from typing import Any

from hypermi.checks import one_of, positive_number
from hypermi.hypergraph import as_hypergraph
from hypermi.models import MODELS
from hypermi.result import Result
from hypermi.search.effort import Effort
from hypermi.solvers import session
from hypermi.solvers.plan import Plan
from hypermi.solvers.problem import problem_of
from hypermi.solvers.requests import (
    PROPAGATION,
    Request,
    as_json,
    bounds_of,
    contenders_of,
    note_unfit_choice,
    search_code,
)
from hypermi.solvers.results import result_of
from hypermi.solvers.session import FilePath


def cluster(
    H: Any,
    n_clusters: int | range | None = None,
    *,
    model: str = "auto",
    initial: Any = None,
    fixed: Any = None,
    effort: float = 1.0,
    time_limit: float | None = None,
    seed: int | None = 0,
    n_jobs: int | None = None,
    executor: Any = None,
    progress: bool = False,
    checkpoint: FilePath | None = None,
) -> Result:
    """Find the partition that compresses a hypergraph best.

    Parameters
    ----------
    H
        A `Hypergraph`, or whatever one can be built from.
    n_clusters
        None to choose the number, an int for exactly that many, or a range to choose within.
    model
        "auto" keeps whatever saves most bits among "assortative", "degree-corrected" and belief
        propagation. With "degree-corrected", "uncorrected" or "uncorrected-multi" and an exact number of
        clusters, the search minimises that count alone, as the paper does.
    initial
        Labels to try as one more start, so bad ones do no harm.
    fixed
        Labels for some nodes: those with the same value end together, and the others apart.
    effort
        More searches longer, about in proportion.
    time_limit
        Seconds after which the best result so far is returned. Only this makes it depend on the machine.
    seed
        None draws one, which the result records.
    n_jobs
        Threads; by default, one for each core that this process may use.
    executor
        A `concurrent.futures` executor or a Dask client that runs the starts.
    progress
        Show progress on standard error.
    checkpoint
        A file that records finished work. The same call resumes from it.

    Raises
    ------
    InputError
        If the request cannot be met.
    KeyboardInterrupt
        On Ctrl-C; its attribute ``result`` holds the best result so far, if there is one.

    Examples
    --------
    >>> edges = [[1, 2, 3], [1, 2], [2, 3], [4, 5, 6], [4, 5], [5, 6], [3, 4]] * 5
    >>> sorted(map(sorted, cluster(edges, 2, model="assortative").communities))
    [[1, 2, 3], [4, 5, 6]]
    """
    call = {"function": "cluster", "model": one_of("model", model, ("auto", *MODELS))}
    options = {"n_jobs": n_jobs, "executor": executor, "progress": progress, "checkpoint": checkpoint}
    return _solve(
        H, n_clusters, contenders_of(model), initial, fixed, effort, time_limit, seed, call, options
    )


def propagate(
    H: Any,
    n_clusters: int | range | None = None,
    *,
    initial: Any = None,
    fixed: Any = None,
    effort: float = 1.0,
    time_limit: float | None = None,
    seed: int | None = 0,
    n_jobs: int | None = None,
    executor: Any = None,
    progress: bool = False,
    checkpoint: FilePath | None = None,
) -> Result:
    """Cluster by belief propagation: each node gets its likeliest cluster, averaged over all partitions.

    Where the signal is weak, that is more accurate than the single best partition. The parameters are
    those of `cluster`, which runs this by itself where it can help.
    """
    options = {"n_jobs": n_jobs, "executor": executor, "progress": progress, "checkpoint": checkpoint}
    call = {"function": "propagate"}
    return _solve(H, n_clusters, (PROPAGATION,), initial, fixed, effort, time_limit, seed, call, options)


def _solve(
    data: Any,
    n_clusters: Any,
    contenders: tuple[str, ...],
    initial: Any,
    fixed: Any,
    effort: float,
    time_limit: float | None,
    seed: int | None,
    call: dict[str, Any],
    options: dict[str, Any],
) -> Result:
    began = time.monotonic()
    effort = positive_number("effort", effort)
    time_limit = None if time_limit is None else positive_number("time_limit", time_limit)
    H = as_hypergraph(data)
    with session.compile_notice(options["progress"]):
        problem = problem_of(H, session.seed_for(seed, options["checkpoint"]), initial, fixed)
        graph = problem.graph
        bounds = bounds_of(n_clusters, len(problem.units), len(graph.sizes), int(graph.pins.sum()))
        note_unfit_choice(contenders, bounds.least < bounds.most)
        request = Request(
            contenders, search_code(contenders, bounds), bounds, Effort.for_graph(problem.nodes, effort)
        )
        call |= {
            "n_clusters": as_json(n_clusters),
            "effort": effort,
            "time_limit": time_limit,
            "seed": problem.seed,
        }
        call |= {name: True for name, value in (("initial", initial), ("fixed", fixed)) if value is not None}
        left = None if time_limit is None else max(time_limit - (time.monotonic() - began), 1e-9)
        with session.running(problem, call, time_limit=left, **options) as runner:
            plan = Plan(problem, request, runner)
            plan.run()
            stopped = runner.stopped
        result = result_of(H, problem, request, plan.best(), plan.candidates, call, stopped)
    return session.unless_interrupted(stopped, result)
