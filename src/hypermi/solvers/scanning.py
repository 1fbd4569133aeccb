"""The best partition for each number of clusters."""

from collections.abc import Iterable
from typing import Any

from hypermi import display
from hypermi.checks import one_of, positive_number
from hypermi.errors import InputError
from hypermi.hypergraph import as_hypergraph
from hypermi.models import MODELS
from hypermi.models.codes import CODES
from hypermi.quotient.numbering import numbered
from hypermi.result import Result
from hypermi.running import Control, Outcome, Runner
from hypermi.search.counts import Bounds
from hypermi.search.effort import Effort
from hypermi.solvers import session
from hypermi.solvers.plan import Plan
from hypermi.solvers.problem import Problem
from hypermi.solvers.requests import (
    STUBS,
    Request,
    contenders_of,
    exact_count,
    note_unfit_choice,
    search_code,
)
from hypermi.solvers.results import result_of
from hypermi.solvers.session import FilePath
from hypermi.solvers.steps import Candidate, from_outcome


class Scan(dict[int, Result]):
    """Results by number of clusters."""

    @property
    def best(self) -> Result:
        """The result that saves most bits or, under the paper's code, has the shortest description."""
        return min(self.values(), key=lambda r: r.description_length if r.code == "paper" else -r.bits_saved)

    def __repr__(self) -> str:
        rows = [
            f"{count}: {r.description_length:,.1f} bits, {r.bits_saved:,.1f} saved"
            for count, r in self.items()
        ]
        return "\n".join(
            [display.as_text("Scan", [f"best at {self.best.n_clusters}"] if self else []), *rows]
        )


def scan(
    H: Any,
    n_clusters: Iterable[int],
    *,
    model: str = "auto",
    code: str = "bayes",
    effort: float = 1.0,
    time_limit: float | None = None,
    seed: int | None = 0,
    n_jobs: int | None = None,
    executor: Any = None,
    progress: bool = False,
    checkpoint: FilePath | None = None,
) -> Scan:
    """Search for each of these numbers of clusters. Returns a dict of results by number, with ``.best``.

    `code` is "bayes" or "paper"; the paper's code knows only its own models, so with it "auto" means
    "degree-corrected". Numbers not reached within `time_limit` are left out. See `cluster` for the rest.

    Examples
    --------
    >>> edges = [[1, 2, 3], [1, 2], [2, 3], [4, 5, 6], [4, 5], [5, 6]] * 5
    >>> scan(edges, range(1, 4), model="assortative").best.n_clusters
    2
    """
    H = as_hypergraph(H)
    code, model = one_of("code", code, CODES), one_of("model", model, ("auto", *MODELS))
    model = STUBS if (model, code) == ("auto", "paper") else model
    effort, contenders = positive_number("effort", effort), contenders_of(model)
    with session.compile_notice(progress):
        graph = numbered(H).graph
        counts = _counts(n_clusters, len(graph.sizes))
        note_unfit_choice(contenders, len(counts) > 1)
        problem = Problem(graph, session.seed_for(seed, checkpoint))
        requests = {}
        for count in counts:
            bounds = Bounds(count, count)
            searched = search_code(contenders, bounds) if code == "paper" else code
            requests[count] = Request(contenders, searched, bounds, Effort.for_graph(graph, effort))
        call = {"function": "scan", "n_clusters": counts, "model": model, "code": code, "effort": effort}
        call |= {"time_limit": time_limit, "seed": problem.seed}
        options = {"n_jobs": n_jobs, "executor": executor, "progress": progress, "checkpoint": checkpoint}
        with session.running(problem, call, time_limit=time_limit, **options) as runner:
            searches = {f"{count} clusters": request for count, request in requests.items()}
            outcomes = list(runner.map(_search_one, searches, "Scanning").values())
            stopped = runner.stopped
        session.require_any(outcomes)
        results = Scan()
        for outcome in outcomes:
            leaders = _unpacked(outcome)
            count = leaders[0].n_clusters
            results[count] = result_of(H, problem, requests[count], leaders[0], leaders, call, stopped, code)
    return session.unless_interrupted(stopped, results)


def _counts(n_clusters: Any, n_nodes: int) -> list[int]:
    if not isinstance(n_clusters, Iterable):
        raise InputError(
            f"n_clusters must hold the numbers to scan, such as range(2, 13), not {n_clusters!r}"
        )
    if not (counts := sorted({exact_count(count, n_nodes) for count in n_clusters})):
        raise InputError("n_clusters holds no number to scan")
    return counts


def _search_one(problem: Problem, control: Control, request: Request) -> Outcome:
    """A whole search. It gives the winner, then each other contender's best, as "0.labels" and so on."""
    with Runner(problem) as runner:
        plan = Plan(problem, request, runner)
        plan.run()
    best = plan.best()
    others = [plan.best(name) for name in request.contenders if name != best.contender]
    leaders = [best, *(found for found in others if found.contender != best.contender)]
    return {
        f"{i}.{name}": value for i, found in enumerate(leaders) for name, value in found._asdict().items()
    }


def _unpacked(outcome: Outcome) -> list[Candidate]:
    count = len(outcome) // len(Candidate._fields)
    return [from_outcome({name: outcome[f"{i}.{name}"] for name in Candidate._fields}) for i in range(count)]
