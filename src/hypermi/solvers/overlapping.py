"""The groups that nodes really belong to, and the homes of edges."""

from contextlib import closing
from typing import Any

import numpy as np
from scipy import sparse

from hypermi.arrays import Ints
from hypermi.beliefs.memberships.fitting import fitted, settle_edges
from hypermi.beliefs.memberships.homes import new_edges
from hypermi.beliefs.memberships.model import SLOTS
from hypermi.checks import whole_number
from hypermi.errors import InputError, counted
from hypermi.hypergraph import Hypergraph, as_hypergraph, incidences_of
from hypermi.overlap import Memberships
from hypermi.result import Labelling, Result
from hypermi.running import Control
from hypermi.running.cores import available_cores
from hypermi.solvers.problem import data_of

LEAST_COUNT = 0.1  # of edges in a node's own cluster, so that its share there is never zero


def memberships(H: Any, result: Labelling, *, n_jobs: int | None = None) -> Memberships:
    """The groups that each node belongs to, its share in each, and the home of each edge.

    A node keeps its cluster, and joins up to three others where its edges make that likelier than not. The
    model is degree-corrected, so a hub that is in edges of every kind joins none.

    Parameters
    ----------
    H
        The hypergraph that was clustered.
    result
        What a solver returned, whose reading of repeats is kept, or a level of a hierarchy, for which
        they are taken as by ``repeats="auto"``.
    n_jobs
        Threads, which do not change the outcome. By default, the cores that this process may use.

    Examples
    --------
    >>> import hypermi as hm
    >>> H, planted = hm.generate.overlapping(400, 8, overlap=0.1, mean_degree=40)
    >>> M = memberships(H, hm.cluster(H, 8))
    >>> sorted(map(sorted, M.communities)) == sorted(map(sorted, planted))
    True
    """
    H = as_hypergraph(H)
    threads = available_cores() if n_jobs in (None, -1) else whole_number("n_jobs", n_jobs, least=1)
    graph, positions, *_ = data_of(H, result.repeats if isinstance(result, Result) else "auto")
    clusters, data = _clusters_of(H, result, positions), incidences_of(H)
    groups = np.full((H.n_nodes, SLOTS), -1, np.int32)
    groups[:, 0], counts, homes = clusters, np.zeros(groups.shape), np.zeros(H.n_edges, np.int32)
    if np.ptp(clusters[positions]):
        with closing(Control(threads)) as control:
            model, nodes = fitted(graph, clusters[positions], result.n_clusters, control)
            unit_of = np.empty(H.n_nodes, np.int32)
            unit_of[positions] = np.arange(len(positions))
            edges = new_edges(data.offsets, unit_of[data.members], labels_only=True)
            settle_edges(model, edges, control)
        groups[positions, 1:] = np.where(nodes.chances > 0.5, nodes.candidates, -1)[:, 1:]
        counts[positions], homes = nodes.counts, edges.labels
    else:
        homes[:] = clusters[positions[0]]
    rows, slots = np.nonzero(groups >= 0)
    held = np.maximum(counts[rows, slots], LEAST_COUNT)
    entries = held / np.bincount(rows, held)[rows], (rows, groups[rows, slots])
    return Memberships(
        shares=sparse.csr_array(entries, (H.n_nodes, result.n_clusters)),
        _nodes=H.nodes,
        _edge_ids=range(H.n_edges) if data.edge_ids is None else data.edge_ids,
        _homes=homes,
    )


def _clusters_of(H: Hypergraph, result: Any, in_edges: Ints) -> Ints:
    """The result's own cluster numbers, in the order of ``H.nodes``."""
    if not isinstance(result, Labelling):
        raise InputError(f"memberships takes the Result of a solver or a level, not {type(result).__name__}")
    clusters = result._clusters
    if result._nodes is not H.nodes and result._nodes != H.nodes:
        clusters = np.array([result.labels.get(node, -1) for node in H.nodes])
    if len(missing := in_edges[clusters[in_edges] < 0]):
        raise InputError(
            f"the result is not one of this hypergraph: it has no cluster for "
            f"{counted(len(missing), 'node')}, such as {H.nodes[missing.min()]!r}"
        )
    return clusters
