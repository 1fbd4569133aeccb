"""Whether a result saves more than the same call does on shuffles of its data."""

from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np

from hypermi.attributes import Attributes
from hypermi.checks import positive_number, settled_seed, whole_number
from hypermi.errors import InputError
from hypermi.hypergraph import Hypergraph, as_hypergraph
from hypermi.result import Result
from hypermi.running import Control, Outcome, Runner
from hypermi.solvers import session
from hypermi.solvers.annealing import anneal
from hypermi.solvers.clustering import cluster, propagate
from hypermi.solvers.stored_fits import resumed


@dataclass(frozen=True)
class Significance:
    """A result beside shuffles of its data.

    Attributes
    ----------
    p_value
        (1 + the shuffles that save as much as the result) / (1 + all shuffles).
    bits_saved
        The saving on each shuffle.
    stopped
        None if all shuffles ran. Else why not; those that did not finish are left out.
    """

    p_value: float
    bits_saved: tuple[float, ...]
    stopped: str | None = None


def significance(
    H: Any,
    result: Result,
    shuffles: int = 19,
    *,
    effort: float | None = None,
    time_limit: float | None = None,
    seed: int | None = 0,
    n_jobs: int | None = None,
    executor: Any = None,
    progress: bool = False,
) -> Significance:
    """Repeat the call that gave a result on shuffles of `H`, which keep its degrees and edge sizes.

    `effort` is that of the result by default; see `cluster` for the rest. Attributes stay with their nodes,
    so with them this tests whether the edges add anything.

    Examples
    --------
    >>> import hypermi as hm
    >>> H, _ = hm.generate.planted(200, 4)
    >>> significance(H, hm.cluster(H), shuffles=3).p_value
    0.25
    """
    H, shuffles = as_hypergraph(H), whole_number("shuffles", shuffles, least=1)
    attributes = resumed("significance", H, result).attributes
    solver = _same_call(result, attributes, None if effort is None else positive_number("effort", effort))
    seeds = np.random.SeedSequence(settled_seed(seed)).generate_state(shuffles).tolist()
    options = {"n_jobs": n_jobs, "executor": executor, "progress": progress, "time_limit": time_limit}
    with session.compile_notice(progress), Runner((H, solver), **options) as runner:
        outcomes = runner.map(
            _on_shuffle, {f"shuffle {i}": each for i, each in enumerate(seeds)}, "Shuffling"
        )
        stopped = runner.stopped
    saved = tuple(float(each["bits_saved"]) for each in outcomes.values() if each["finished"])
    as_good = sum(bits >= result.bits_saved - 1e-6 for bits in saved)
    found = Significance((1 + as_good) / (1 + len(saved)), saved, stopped if len(saved) < shuffles else None)
    return session.unless_interrupted(stopped, found)


def _same_call(result: Result, attributes: Attributes | None, effort: float | None) -> partial[Result]:
    call = result._call
    function = call.get("function")
    if function == "assign":
        raise InputError("significance repeats a search, and assign makes none; test the earlier result")
    if call.get("schedule"):
        raise InputError("significance cannot repeat this run, as a result does not keep its schedule")
    if function == "anneal":
        chains = {name: call[name] for name in ("steps", "restarts")}
        return partial(anneal, n_clusters=result.n_clusters, model=result.model, **chains)
    fixed = {result._nodes[node]: int(result._clusters[node]) for node in result._pinned.tolist()}
    keywords: dict[str, Any] = {
        "n_clusters": _numbers_asked(result),
        "repeats": call.get("repeats", result.repeats),
        "attributes": attributes,
        "effort": effort or call.get("effort", 1.0),
        "fixed": fixed or None,
    }
    if function == "propagate":
        return partial(propagate, **keywords)
    return partial(cluster, model=call.get("model", result.model), **keywords)


def _numbers_asked(result: Result) -> int | range | None:
    """Each result of a scan is tested for its own number."""
    if isinstance(asked := result._call.get("n_clusters"), dict):
        return range(asked["start"], asked["stop"], asked["step"])
    return result.n_clusters if asked else None


def _on_shuffle(shared: tuple[Hypergraph, partial[Result]], control: Control, seed: int) -> Outcome:
    H, solver = shared
    shuffle = H.shuffle(seed)
    if solver.keywords.get("model") == "uncorrected":  # it refuses the repeats that arise by chance
        shuffle = Hypergraph(list({frozenset(edge): edge for edge in shuffle.edges}.values()), H.nodes)
    found = solver(shuffle, seed=seed)
    return {"bits_saved": found.bits_saved, "finished": int(found.stopped is None)}
