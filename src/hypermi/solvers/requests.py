"""What users ask of a search: its contenders and its number of clusters, checked."""

import hashlib
from typing import Any, NamedTuple

from hypermi.checks import whole_number
from hypermi.errors import InputError, counted, notify
from hypermi.models import ASSORTATIVE, MODELS
from hypermi.quotient.graph import Quotient
from hypermi.search.counts import Bounds
from hypermi.solvers.settings import Settings, settings_for
from hypermi.solvers.solution import PROPAGATION

AUTO_MODELS = tuple(
    sorted((name for name in MODELS if MODELS[name].in_auto), key=lambda name: name != ASSORTATIVE)
)
FAVOURS_MORE = (
    "the count 'uncorrected-multi' takes the order of the edges' types as known, so its length falls with "
    "more clusters even on noise; give an exact number of clusters, or use another model to choose one"
)


class Request(NamedTuple):
    """What is asked for."""

    contenders: tuple[str, ...]  # models, and perhaps PROPAGATION
    code: str | None
    bounds: Bounds
    settings: Settings
    edges_only: bool = False  # whether to leave the attributes out

    @property
    def searched(self) -> tuple[str, ...]:
        """The contenders that are models."""
        return tuple(name for name in self.contenders if name != PROPAGATION)

    @property
    def models(self) -> tuple[str, ...]:
        """The models that may describe the answer."""
        return self.searched or AUTO_MODELS

    @property
    def guarded(self) -> bool:
        """Whether savings are guarded against what hubs fake. One model alone keeps its exact length."""
        return PROPAGATION in self.contenders

    @property
    def fingerprint(self) -> str:
        """Differs between any two requests, so that a stored task is reused only for the same one."""
        return hashlib.blake2b(repr(self).encode(), digest_size=8).hexdigest()


def request_for(
    graph: Quotient, contenders: tuple[str, ...], bounds: Bounds, effort: float, code: str | None = "bayes"
) -> Request:
    """A request with the settings that suit this graph of single nodes."""
    return Request(contenders, code, bounds, settings_for(graph, effort, rough=is_the_papers(contenders)))


def contenders_of(model: str) -> tuple[str, ...]:
    return (*AUTO_MODELS, PROPAGATION) if model == "auto" else (model,)


def is_the_papers(contenders: tuple[str, ...]) -> bool:
    """Whether one of the paper's counts is searched alone."""
    return len(contenders) == 1 and contenders[0] not in (ASSORTATIVE, PROPAGATION)


def note_unfit_choice(contenders: tuple[str, ...], choosing: bool) -> None:
    """Give a notice if the number of clusters is left to a count that cannot choose it."""
    if choosing and contenders == ("uncorrected-multi",):
        notify(FAVOURS_MORE)


def exact_count(n_clusters: Any, n_nodes: int) -> int:
    """A single number of clusters that so many nodes can fill."""
    count = whole_number("n_clusters", n_clusters, least=1)
    if count > n_nodes:
        raise InputError(
            f"more clusters than nodes: asked for {count:,}, but the edges hold {counted(n_nodes, 'node')}"
        )
    return count


def bounds_of(n_clusters: Any, n_nodes: int, n_units: int, n_pins: int) -> Bounds:
    """The bounds that None, an int or a range asks for, given how fixed nodes are grouped into units."""
    if n_clusters is None:
        return Bounds(max(1, n_pins), n_units)
    if not isinstance(n_clusters, range):
        least = most = exact_count(n_clusters, n_nodes)
    elif not n_clusters:
        raise InputError(f"n_clusters is the empty {n_clusters!r}")
    elif len(n_clusters[:2]) > 1 and abs(n_clusters.step) != 1:
        raise InputError(
            f"n_clusters must be a range with no gaps, not {n_clusters!r}; scan takes any numbers"
        )
    else:
        least, most = sorted((n_clusters[0], n_clusters[-1]))
        exact_count(least, n_nodes)
    if most < n_pins:
        raise InputError(
            f"fixed holds {n_pins:,} different values, but at most {counted(most, 'cluster')} may form"
        )
    if least > n_units:
        raise InputError(
            f"fixed ties so many nodes together that at most {counted(n_units, 'cluster')} can form"
        )
    return Bounds(max(least, n_pins), min(most, n_units))


def as_json(n_clusters: Any) -> Any:
    """A checked `n_clusters` as results and checkpoints record it."""
    if isinstance(n_clusters, range):
        return {"start": n_clusters.start, "stop": n_clusters.stop, "step": n_clusters.step}
    return None if n_clusters is None else int(n_clusters)
