"""How sure each label is."""

from typing import Any

import numpy as np
from scipy import sparse

from hypermi.arrays import Floats, Ints
from hypermi.hypergraph import as_hypergraph
from hypermi.models import ASSORTATIVE
from hypermi.models.objective import without_gaps
from hypermi.result import Result
from hypermi.running import Control
from hypermi.search.counts import Bounds
from hypermi.search.sampling import chances_near
from hypermi.solvers.requests import request_for
from hypermi.solvers.stored_fits import Resumed, resumed
from hypermi.solvers.tasks import Context

SMALLEST_KEPT = 1e-4
MOST_SPREAD = 2_000_000  # entries that the beliefs outside the nodes' slots may fill


def posterior(H: Any, result: Result) -> sparse.csr_array:
    """The chance that each node belongs to each of a result's clusters.

    This is doubt about one label, not overlap. A result of belief propagation has kept its beliefs. For
    any other, each node's chances under the result's model are averaged over partitions close to its labels.

    Returns
    -------
    scipy.sparse.csr_array
        ``H.nodes`` × clusters. Each row adds up to 1, except the empty row of a node with no cluster.
    """
    H = as_hypergraph(H)
    fit = resumed("posterior", H, result)
    shape, labelled = (H.n_nodes, result.n_clusters), fit.clusters >= 0
    chances = sparse.csr_array(shape)
    if result._beliefs is not None:
        chances = _scaled(result._beliefs[np.maximum(fit.rows, 0)], labelled * 1.0)
    lacking = labelled & (chances.sum(axis=1) == 0)
    if lacking[fit.data.positions].any() and result.n_clusters > 1:
        chances = chances + _scaled(_refitted(fit, result, shape), lacking * 1.0)
    certain = np.flatnonzero(labelled & (chances.sum(axis=1) == 0))
    chances = chances + sparse.csr_array(
        (np.ones(len(certain)), (certain, fit.clusters[certain])), shape=shape
    )
    sizes = np.bincount(fit.clusters[labelled])
    chances = _with_rest_spread(chances, sizes)
    chances.data[chances.data < min(SMALLEST_KEPT, 0.5 / result.n_clusters)] = 0.0
    chances.eliminate_zeros()
    return _scaled(chances, 1.0 / np.maximum(chances.sum(axis=1), 1e-300))


def _refitted(fit: Resumed, result: Result, shape: tuple[int, int]) -> sparse.csr_array:
    """Chances from a fit that starts at the labels, by the method that gave them."""
    problem, positions = fit.problem, fit.data.positions
    numbers, labels = np.unique(fit.clusters[positions]), without_gaps(fit.clusters[positions])
    model = ASSORTATIVE if len(fit.data.columns) else result.model
    request = request_for(problem.nodes, (model,), Bounds(len(numbers), len(numbers)), 1.0)
    context = Context(problem, request, problem.rng(), Control())
    if result.method == "propagate":  # it was stored before results kept their beliefs
        averager = context.averager()
        entries = averager.settled(averager.warm(labels)).propagation.matrix().tocoo()
    else:
        moves, frozen = context.moves(model), problem.graph.pins > 0
        scored = moves.objective.score(problem.of_units(labels))
        n_rounds = 4 * request.settings.sampling_rounds
        entries = chances_near(moves, scored, frozen, n_rounds)[problem.units].tocoo()
    return sparse.csr_array((entries.data, (positions[entries.row], numbers[entries.col])), shape=shape)


def _scaled(rows: Any, factors: Floats) -> sparse.csr_array:
    return sparse.csr_array(sparse.diags_array(factors) @ rows)


def _with_rest_spread(listed: sparse.csr_array, sizes: Ints) -> sparse.csr_array:
    """What a row lacks of 1 goes to the largest clusters that it does not list, by their sizes."""
    rests = 1.0 - listed.sum(axis=1)
    unsure = np.flatnonzero((rests > 1e-3) & (rests < 1.0))
    largest = np.argsort(-sizes, kind="stable")[: max(16, MOST_SPREAD // max(1, len(unsure)))]
    spread = np.where(listed[unsure][:, largest].toarray() > 0, 0.0, sizes[largest])
    spread *= (rests[unsure] / np.maximum(spread.sum(axis=1), 1e-300))[:, None]
    places = (np.repeat(unsure, len(largest)), np.tile(largest, len(unsure)))
    return sparse.csr_array(listed + sparse.csr_array((spread.ravel(), places), shape=listed.shape))
