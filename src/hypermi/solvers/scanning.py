"""The best partition for each number of clusters."""

from collections.abc import Iterable
from typing import Any

from hypermi import display
from hypermi.arrays import Ints
from hypermi.checks import one_of, positive_number
from hypermi.errors import InputError
from hypermi.hypergraph import as_hypergraph
from hypermi.models import MODELS
from hypermi.models.codes import CODES
from hypermi.result import Result
from hypermi.running import Control, Outcome, Runner
from hypermi.search.counts import Bounds
from hypermi.solvers import session
from hypermi.solvers.attributed import solve_with_attributes
from hypermi.solvers.inputs import checkpoint_digest, inputs_of
from hypermi.solvers.problem import Problem, problem_of
from hypermi.solvers.requests import (
    Request,
    contenders_of,
    exact_count,
    is_the_papers,
    note_unfit_choice,
    request_for,
)
from hypermi.solvers.results import result_of
from hypermi.solvers.session import FilePath
from hypermi.solvers.solution import Solution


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
    repeats: str = "auto",
    attributes: Any = None,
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
    model = "degree-corrected" if (model, code) == ("auto", "paper") else model
    effort, contenders = positive_number("effort", effort), contenders_of(model)
    with session.compile_notice(progress):
        data, table = inputs_of(
            H, contenders, repeats, attributes, code == "paper" or is_the_papers(contenders)
        )
        counts = _counts(n_clusters, len(data.positions))
        note_unfit_choice(contenders, len(counts) > 1)
        problem = problem_of(H, data, session.seed_for(seed, checkpoint))
        searched = None if code == "paper" and is_the_papers(contenders) else "bayes"
        requests = {k: request_for(data.graph, contenders, Bounds(k, k), effort, searched) for k in counts}
        call = {"function": "scan", "n_clusters": counts, "model": model, "code": code, "effort": effort}
        call |= {"repeats": repeats} | ({"attributes": True} if table else {})
        call |= {"time_limit": time_limit, "seed": problem.seed}
        options = {"n_jobs": n_jobs, "executor": executor, "progress": progress, "checkpoint": checkpoint}
        with session.running(
            problem, call, checkpoint_digest(H, table), time_limit=time_limit, **options
        ) as runner:
            earlier = [] if table else runner.earlier_partitions()
            searches = {
                f"scan {count} {request.fingerprint}": (
                    request,
                    [each for each in earlier if each.max() + 1 == count],
                )
                for count, request in requests.items()
            }
            outcomes = list(runner.map(_search_one, searches, "Scanning").values())
            stopped = runner.stopped
        session.require_any(outcomes)
        results = Scan()
        for outcome in outcomes:
            leaders = _unpacked(outcome)
            count = leaders[0].n_clusters
            results[count] = result_of(H, data, problem, requests[count], leaders, call, stopped, table, code)
    return session.unless_interrupted(stopped, results)


def _counts(n_clusters: Any, n_nodes: int) -> list[int]:
    if not isinstance(n_clusters, Iterable):
        raise InputError(
            f"n_clusters must hold the numbers to scan, such as range(2, 13), not {n_clusters!r}"
        )
    if not (counts := sorted({exact_count(count, n_nodes) for count in n_clusters})):
        raise InputError("n_clusters holds no number to scan")
    return counts


def _search_one(problem: Problem, control: Control, search: tuple[Request, list[Ints]]) -> Outcome:
    """A whole search. It gives the winner, then each other contender's best, as "0.labels" and so on."""
    leaders: dict[str, Solution] = {}
    with Runner(problem) as runner:
        for found in solve_with_attributes(problem, search[0], runner, search[1]):
            leaders.setdefault(found.contender, found)
    return {
        f"{i}.{name}": value
        for i, found in enumerate(leaders.values())
        for name, value in found._asdict().items()
    }


def _unpacked(outcome: Outcome) -> list[Solution]:
    count = len(outcome) // len(Solution._fields)
    return [Solution(**{name: outcome[f"{i}.{name}"] for name in Solution._fields}) for i in range(count)]
