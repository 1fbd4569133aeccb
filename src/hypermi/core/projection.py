"""Clique projections: every pair of nodes that share an edge."""

from dataclasses import replace

import numpy as np

from hypermi.arrays import row_of_each
from hypermi.core.incidences import Incidences, id_ranks
from hypermi.errors import InputError

MAX_PROJECTED_PAIRS = 200_000_000


def projected(found: Incidences, kind: str) -> Incidences:
    """One edge for each pair that meets; under "multi" its weight counts the meetings."""
    from scipy import sparse

    if kind not in ("simple", "multi"):
        raise InputError(f"unknown projection {kind!r}; choose 'simple' or 'multi'")
    n_nodes, sizes = len(found.nodes), np.diff(found.offsets)
    pairs = min(int((sizes * (sizes - 1) // 2).sum()), n_nodes * (n_nodes - 1) // 2)
    if pairs > MAX_PROJECTED_PAIRS:
        raise InputError(
            f"the projection would hold up to {pairs:,} pairs, past the limit of {MAX_PROJECTED_PAIRS:,}; "
            f"drop the largest edges first (they hold up to {sizes.max():,} nodes) with max_edge_size"
        )
    shape = (len(sizes), n_nodes)
    ones = np.ones(len(found.members))
    weights = ones if found.weights is None else np.repeat(found.weights, sizes)
    plain = sparse.csr_array((ones, found.members, found.offsets), shape=shape)
    weighted = sparse.csr_array((weights, found.members, found.offsets), shape=shape)
    meetings = sparse.triu(plain.T @ weighted, k=1, format="csr")
    meetings.sort_indices()
    ends = np.column_stack([row_of_each(meetings.indptr), meetings.indices])
    # Pairs are listed by id, not by position, so their order is the same whatever format the edges came in.
    ranks = np.sort(id_ranks(found.nodes)[ends], axis=1)
    order = np.lexsort((ranks[:, 1], ranks[:, 0]))
    return replace(
        found,
        offsets=np.arange(0, ends.size + 1, 2),
        members=ends[order].ravel(),
        weights=meetings.data[order] if kind == "multi" else None,
        edge_ids=None,
    )
