"""How sure each label is."""

from typing import Any

import numpy as np
from scipy import sparse

from hypermi.arrays import Ints
from hypermi.errors import InputError
from hypermi.hypergraph import Hypergraph, as_hypergraph
from hypermi.labels import label_codes, label_values
from hypermi.models.objective import BIT
from hypermi.quotient.numbering import numbered
from hypermi.result import Result
from hypermi.running import Control
from hypermi.search.counts import Bounds
from hypermi.search.effort import Effort
from hypermi.search.sampling import visit_shares
from hypermi.solvers.problem import problem_of
from hypermi.solvers.requests import Request
from hypermi.solvers.steps import NEAR_ENOUGH, Context

SMALLEST_KEPT = 1e-4
MOST_SPREAD = 2_000_000  # entries that the beliefs outside the nodes' slots may fill


def posterior(H: Any, result: Result) -> sparse.csr_array:
    """The chance that each node belongs to each of a result's clusters.

    This is doubt about one label, not overlap. It comes from belief propagation, started at the result's
    labels, or from sampling partitions under the result's model if that saves more bits or keeps
    a cluster that propagation gives up.

    Returns
    -------
    scipy.sparse.csr_array
        ``H.nodes`` × clusters. Each row adds up to 1, except the empty row of a node in no edge.
    """
    H = as_hypergraph(H)
    positions = numbered(H).positions
    labels = _clusters_of(H, result)[positions]
    chances = (
        _chances(H, result, labels) if result.n_clusters > 1 else sparse.csr_array(np.ones((len(labels), 1)))
    )
    entries = chances.tocoo()
    kept = entries.data >= np.minimum(SMALLEST_KEPT, 0.5 / result.n_clusters)
    rows, values = entries.row[kept], entries.data[kept]
    values = values / np.bincount(rows, values)[rows]
    return sparse.csr_array(
        (values, (positions[rows], entries.col[kept])), shape=(H.n_nodes, result.n_clusters)
    )


def _clusters_of(H: Hypergraph, result: Any) -> Ints:
    """The result's own cluster numbers, in the order of ``H.nodes``."""
    if not isinstance(result, Result):
        raise InputError(f"posterior takes the Result of a solver, not {type(result).__name__}")
    used = label_codes(H, result, name="the result's labels") >= 0
    clusters = np.array(
        [value if is_used else -1 for value, is_used in zip(label_values(H, result), used, strict=True)]
    )
    if clusters[used].min() < 0 or len(np.unique(clusters[used])) != result.n_clusters:
        raise InputError("the result is not one of this hypergraph: its clusters cover other nodes")
    return clusters.astype(np.int32)


def _chances(H: Hypergraph, result: Result, labels: Ints) -> sparse.csr_array:
    fixed = {result._nodes[node]: int(result._clusters[node]) for node in result._pinned.tolist()}
    problem = problem_of(H, result.seed, None, fixed or None)
    count = result.n_clusters
    request = Request((result.model,), "bayes", Bounds(count, count), Effort.for_graph(problem.nodes, 1.0))
    context = Context(problem, request, problem.rng(), Control())
    believed = result.method == "propagate"
    averaged = context.averager().from_labels(
        labels, 0.0 if believed else NEAR_ENOUGH * result.bits_saved * BIT, dense_up_to=count
    )
    # Beliefs that have emptied a cluster which pays, such as a lone hub's, are about another partition.
    faithful = averaged.n_filled == count or result.bits_saved <= 0
    if believed or (faithful and averaged.saving / BIT > result.bits_saved):
        return averaged.propagation.chances(MOST_SPREAD)
    moves, of_units = context.moves(result.model), problem.of_units(labels)
    return visit_shares(moves, moves.objective.score(of_units), frozen=problem.graph.pins > 0)[problem.units]
