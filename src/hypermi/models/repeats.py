"""How much a repeated edge says.

Repeats come in bursts: an hour's talk is 180 equal contacts, not 180 independent ones. So the edges of each
size are a Dirichlet process: the next is a copy of an earlier one or, with weight A, a fresh draw by degree.
If a fresh draw gives an edge with chance p, its w repeats hold Σ_{j<w} θ/(θ + j) fresh draws, where θ = A·p.
Only those count as evidence. A is fitted by maximum likelihood.
"""

import math

import numpy as np

from hypermi.arrays import Floats, sums_by
from hypermi.quotient.graph import Quotient, reweighted

REPEATS = ("auto", "count", "once")
NEARLY_NONE = 0.15  # further fresh draws for each repeated edge, below which they all count once
NEARLY_ALL = 0.9  # the share of repeats that are fresh, above which they all count
STRAY_SHARE, STRAY_WEIGHT = 0.01, 3  # so few and so light repeats change nothing, and are not worth a fit
FEWEST_EDGES = 30  # distinct ones; among fewer, bursts cannot be told from groups that allow few edges
HEAVIEST = 8.0  # so those count, up to this mean weight; with more, each node would become a cluster
REFITS = 3  # of the degrees, which count fresh draws only
BISECTIONS = 12


def with_repeats(graph: Quotient, repeats: str) -> tuple[Quotient, str]:
    """The graph with its weights taken as asked, and how that was: "count", "once" or "damped"."""
    weights = graph.edges["weight"]
    if repeats == "once":
        return reweighted(graph, np.ones(len(weights))) if (weights != 1).any() else graph, "once"
    if repeats == "count" or not (n_repeated := np.count_nonzero(weights > 1)):
        return graph, "count"
    once = np.minimum(weights, 1.0)
    if len(weights) < FEWEST_EDGES:
        if weights.mean() <= HEAVIEST:
            return graph, "count"
        return reweighted(graph, np.maximum(weights * HEAVIEST / weights.mean(), once)), "damped"
    if n_repeated < STRAY_SHARE * len(weights) and weights.max() <= STRAY_WEIGHT:
        return graph, "count"
    damped = reweighted(graph, once)
    for refit in range(REFITS):
        fresh = _fresh_draws(graph, damped.volumes)
        if (kept := fresh.sum() - once.sum()) > NEARLY_ALL * (weights.sum() - once.sum()):
            return graph, "count"
        if kept < NEARLY_NONE * n_repeated and refit == 0:
            return damped, "once" if once.min() == 1 else "damped"
        damped = reweighted(graph, fresh)
    return damped, "damped"


def fresh_among(draws: Floats | float, concentration: Floats | float) -> Floats:
    """Σ_{j<draws} θ/(θ + j), with all terms but the first as an integral."""
    return np.asarray(1.0 + concentration * np.log1p((draws - 1.0) / (concentration + 0.5)))


def _fresh_draws(graph: Quotient, degrees: Floats) -> Floats:
    """For each edge, at the likeliest A for its size."""
    weights, sizes = graph.edges["weight"], graph.edges["size"]
    fresh: Floats = np.minimum(weights, 1.0)
    repeated = np.flatnonzero(weights > 1)
    totals, n_distinct = sums_by(sizes, np.maximum(weights, 1.0)), np.bincount(sizes)
    log_shares = np.log(degrees / degrees.sum())
    log_distinct = math.log1p(-np.exp(2 * log_shares).sum())  # the chance that two members differ
    for size in np.unique(sizes[repeated]).tolist():
        edges = repeated[sizes[repeated] == size]
        members = graph.members["to"][graph.edges["start"][edges][:, None] + np.arange(size)]
        log_orders = math.lgamma(size + 1) - math.comb(size, 2) * log_distinct
        chances = np.exp(np.minimum(log_orders + log_shares[members].sum(axis=1), 0.0))
        if chances.max() * totals[size] ** 2 > 1e-3:  # else no A that fits could make a repeat fresh
            n_single = n_distinct[size] - len(edges)
            fresh[edges] = _likeliest(weights[edges], chances, float(totals[size]), int(n_single))
    return fresh


def _likeliest(weights: Floats, chances: Floats, total: float, n_single: int) -> Floats:
    """The fresh draws at the A where the edges hold as many as the process expects of their `total`."""
    low, high = math.log(0.1), math.log(100 * total * total)
    for _ in range(BISECTIONS):
        concentration = math.exp(middle := (low + high) / 2)
        fresh = fresh_among(weights, concentration * chances)
        low, high = (
            (middle, high) if n_single + fresh.sum() > fresh_among(total, concentration) else (low, middle)
        )
    return fresh
