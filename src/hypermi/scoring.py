"""What any partition costs, and how well it agrees with known labels."""

from typing import Any, NamedTuple

import numpy as np

from hypermi.arrays import Ints
from hypermi.checks import one_of
from hypermi.errors import InputError
from hypermi.hypergraph import Hypergraph, as_hypergraph
from hypermi.labels import label_codes, label_values
from hypermi.models import MODELS
from hypermi.models.codes import CODES
from hypermi.models.objective import BIT, Objective, Scored
from hypermi.quotient.numbering import numbered


class Agreement(NamedTuple):
    ari: float
    ami: float
    n_scored: int


def entropy(H: Any, labels: Any, *, model: str = "degree-corrected") -> float:
    """log2 Z: the bits that it takes to pick the hypergraph from all those with the same compression.

    Parameters
    ----------
    H
        A `Hypergraph`, or whatever one can be built from.
    labels
        A mapping from node id to any hashable, a list of sets, a sequence in the order of ``H.nodes``,
        or a `Result`.
    model
        "degree-corrected", "uncorrected", "uncorrected-multi" or "assortative".

    Examples
    --------
    >>> round(entropy([[1, 2], [3, 4]], [{1, 2}, {3, 4}], model="uncorrected"), 3)
    0.0
    """
    return _scored(H, labels, model, None)[1].fit.entropy / BIT


def description_length(H: Any, labels: Any, *, model: str = "degree-corrected", code: str = "bayes") -> float:
    """The bits for the compression and for the hypergraph given it.

    The arguments are those of `entropy`. `code` is "bayes", or "paper" for the paper's own length, which
    grows quickly with edge size and is infinite where it passes the range of a float.
    """
    return _scored(H, labels, model, one_of("code", code, CODES))[1].length / BIT


def bits_saved(H: Any, labels: Any, *, model: str = "degree-corrected") -> float:
    """How much shorter the description is than that of a single cluster."""
    objective, scored = _scored(H, labels, model, "bayes")
    return objective.saving(scored) / BIT


def agreement(H: Any, labels: Any, truth: Any) -> Agreement:
    """Adjusted Rand index and mutual information, over the nodes in an edge that `truth` labels."""
    from sklearn.metrics import adjusted_mutual_info_score

    H = as_hypergraph(H)
    found = label_codes(H, labels)
    known = label_codes(H, label_values(H, truth, name="the known labels"), partial=True)
    scored = known >= 0
    if not scored.any():
        raise InputError("the known labels cover no node that is in an edge")
    found, known = found[scored], known[scored]
    return Agreement(adjusted_rand(found, known), float(adjusted_mutual_info_score(known, found)), len(found))


def adjusted_rand(first: Ints, second: Ints) -> float:
    """The adjusted Rand index of two arrays of small numbers. scikit-learn is slow to import."""
    first, second = (np.asarray(each, np.int64) - np.min(each) for each in (first, second))
    both = np.unique(first * (second.max() + 1) + second, return_counts=True)[1]
    counts = np.bincount(first), np.bincount(second), both, np.array([len(first)])
    in_first, in_second, in_both, in_all = (float(each @ (each - 1.0)) for each in counts)
    by_chance = in_first * in_second / max(in_all, 1.0)
    most = (in_first + in_second) / 2
    return 1.0 if most == by_chance else (in_both - by_chance) / (most - by_chance)


def unit_labels(H: Hypergraph, labels: Any, name: str = "labels") -> Ints:
    """Users' labels for the units of the finest graph, numbered by first appearance there."""
    return by_first_appearance(label_codes(H, labels, name=name)[numbered(H).positions])


def by_first_appearance(codes: Ints) -> Ints:
    """Codes renumbered from 0 in the order in which they first occur."""
    _, first, inverse = np.unique(codes, return_index=True, return_inverse=True)
    return np.argsort(np.argsort(first)).astype(np.int32)[inverse]


def _scored(H: Any, labels: Any, model: str, code: str | None) -> tuple[Objective, Scored]:
    H = as_hypergraph(H)
    objective = Objective(numbered(H).graph, one_of("model", model, MODELS), code)
    return objective, objective.score(unit_labels(H, labels))
