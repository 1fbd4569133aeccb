"""`cluster` and `propagate`: the calls that need no tuning."""

import time
from typing import Any

from hypermi.checks import one_of, positive_number
from hypermi.hypergraph import as_hypergraph
from hypermi.models import MODELS
from hypermi.result import Result
from hypermi.solvers import session
from hypermi.solvers.attributed import solve_with_attributes
from hypermi.solvers.inputs import checkpoint_digest, inputs_of
from hypermi.solvers.problem import problem_of
from hypermi.solvers.requests import (
    as_json,
    bounds_of,
    contenders_of,
    is_the_papers,
    note_unfit_choice,
    request_for,
)
from hypermi.solvers.results import result_of
from hypermi.solvers.session import FilePath
from hypermi.solvers.solution import PROPAGATION

EARLIER_STARTS = 4  # the best partitions of a version 1 checkpoint


def cluster(
    H: Any,
    n_clusters: int | range | None = None,
    *,
    model: str = "auto",
    initial: Any = None,
    fixed: Any = None,
    repeats: str = "auto",
    attributes: Any = None,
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
    repeats
        "auto" learns from the data how much a repeated or weighted edge says. "count" takes each repeat as
        an independent observation, as do the paper's models with an exact number. "once" ignores weights.
    attributes
        What is known of the nodes: a mapping from node id to its values, a frame or file with a row for each
        node, or a nodes × features matrix. Each column counts for as much as it turns out to say.
    effort
        More searches longer.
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
    given = {"initial": initial, "fixed": fixed, "attributes": attributes}
    return _solve(
        H, n_clusters, contenders_of(model), given, repeats, effort, time_limit, seed, call, options
    )


def propagate(
    H: Any,
    n_clusters: int | range | None = None,
    *,
    initial: Any = None,
    fixed: Any = None,
    repeats: str = "auto",
    attributes: Any = None,
    effort: float = 1.0,
    time_limit: float | None = None,
    seed: int | None = 0,
    n_jobs: int | None = None,
    executor: Any = None,
    progress: bool = False,
    checkpoint: FilePath | None = None,
) -> Result:
    """Cluster by belief propagation: each node gets its likeliest cluster, averaged over all partitions.

    Where the signal is weak, that is more accurate than the single best partition. A search
    supplies the labels to start from. The parameters are those of `cluster`, which runs this by itself
    where it can help.
    """
    options = {"n_jobs": n_jobs, "executor": executor, "progress": progress, "checkpoint": checkpoint}
    call = {"function": "propagate"}
    given = {"initial": initial, "fixed": fixed, "attributes": attributes}
    return _solve(H, n_clusters, (PROPAGATION,), given, repeats, effort, time_limit, seed, call, options)


def _solve(
    data: Any,
    n_clusters: Any,
    contenders: tuple[str, ...],
    given: dict[str, Any],
    repeats: str,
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
        seed, initial, fixed = session.seed_for(seed, options["checkpoint"]), given["initial"], given["fixed"]
        as_in_paper = (
            is_the_papers(contenders)
            and n_clusters is not None
            and not (isinstance(n_clusters, range) and len(n_clusters[:2]) > 1)
        )
        data, attributes = inputs_of(H, contenders, repeats, given["attributes"], as_in_paper)
        problem = problem_of(H, data, seed, initial, fixed)
        bounds = bounds_of(n_clusters, len(problem.units), problem.n_units, int(problem.graph.pins.sum()))
        note_unfit_choice(contenders, bounds.least < bounds.most)
        request = request_for(problem.nodes, contenders, bounds, effort, None if as_in_paper else "bayes")
        call |= {
            "n_clusters": as_json(n_clusters),
            "repeats": repeats,
            "effort": effort,
            "time_limit": time_limit,
            "seed": problem.seed,
        }
        call |= {name: True for name, value in given.items() if value is not None}
        left = None if time_limit is None else max(time_limit - (time.monotonic() - began), 1e-9)
        digest = checkpoint_digest(H, attributes, initial, fixed)
        with session.running(problem, call, digest, time_limit=left, **options) as runner:
            starts = [problem.arrays["initial"]] if initial is not None else []
            starts += [] if attributes else runner.earlier_partitions()[:EARLIER_STARTS]
            solutions = solve_with_attributes(problem, request, runner, starts)
            result = result_of(H, data, problem, request, solutions, call, runner.stopped, attributes)
    return session.unless_interrupted(result.stopped, result)
