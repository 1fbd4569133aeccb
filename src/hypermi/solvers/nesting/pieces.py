"""Small pieces that share no edge with the rest. They take no part in the search for levels."""

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import connected_components

from hypermi.arrays import Flags, Ints
from hypermi.models.objective import without_gaps
from hypermi.quotient.graph import Quotient
from hypermi.solvers.nesting.building import Levels

SMALL_BESIDE_LARGEST = 0.1
SMALL_COUNT, SMALL_SHARE = 100, 0.01  # a piece above both, in nodes, is large enough to have levels


def pieces_of(graph: Quotient, pinned: Flags) -> tuple[Ints, Flags]:
    """The connected piece of each node, and whether that is small. A pin ties its piece to the rest.

    Nodes in no edge are one small piece.
    """
    count, n_edges = len(graph.sizes), len(graph.edges)
    offsets = np.concatenate([graph.starts, np.full(n_edges, graph.starts[-1])])
    links = sparse.csr_array(
        (np.ones(len(graph.links), bool), graph.links["to"] + count, offsets), (count + n_edges,) * 2
    )
    pieces, edgeless = connected_components(links, directed=False)[1][:count], np.diff(graph.starts) == 0
    sizes = np.bincount(pieces)
    small = (sizes < SMALL_BESIDE_LARGEST * sizes.max()) & (sizes <= max(SMALL_COUNT, SMALL_SHARE * count))
    small[pieces[pinned]] = False
    return without_gaps(np.where(edgeless, len(sizes), pieces)), small[pieces] | edgeless


def with_pieces(linked: Levels, flat: Ints, pieces: Ints, separate: Flags) -> Levels:
    """The levels of all nodes, given those of the nodes that are not `separate`.

    From the flat level down, the pieces keep their flat clusters; one that shared a cluster with linked nodes
    stands alone. Above it, and in the first of several levels, they are one group.
    """
    shared = np.isin(flat[separate], flat[~separate])
    groups = without_gaps(np.where(shared, flat.max() + 1 + pieces[separate], flat[separate]))
    partitions, place = linked.partitions, linked.flat
    if len(partitions) == 1 and groups.any():
        partitions, place = partitions * 2, 1
    joined: list[Ints] = []
    for depth, labels in enumerate(partitions):
        joined.append(np.empty(len(pieces), np.int32))
        joined[-1][~separate] = labels
        joined[-1][separate] = labels.max() + 1 + (groups if depth >= max(place, 1) else 0)
    n_linked = len(linked.merges) + 1
    by_size = n_linked + np.argsort(np.bincount(groups), kind="stable")
    gathering = np.column_stack([by_size[:-1], by_size[1:]])
    at = n_linked - int(partitions[max(place, 1) if len(partitions) > 1 else 0].max()) - 1
    merges = np.concatenate([linked.merges[:at], gathering, linked.merges[at:], [[0, n_linked]]])
    return Levels(joined, place, merges)
