"""A partition laid over a hypergraph: the tallies that pictures and the report are drawn from."""

from collections.abc import Hashable, Sequence
from functools import cached_property
from typing import Any

import numpy as np
from scipy import sparse

from hypermi.arrays import Floats, Ints, row_of_each
from hypermi.errors import InputError, counted
from hypermi.hypergraph import Hypergraph, as_hypergraph, incidences_of
from hypermi.labels import label_codes, label_values, largest_first, nodes_in_edges
from hypermi.levels import Level
from hypermi.plot import style
from hypermi.result import Labelling

MAX_CLUSTERS = 1000  # tallies of pairs of clusters cover only this many, the largest
UNLINKED = "separate pieces"


class Partition:
    """The clusters of ``H.nodes``, from 0 and largest first, with -1 for nodes that have none.

    A node in no edge has a cluster only where a result gave it one, from its attributes.
    """

    def __init__(self, H: Any, labels: Any) -> None:
        self.H = as_hypergraph(H)
        if not self.H.n_edges:
            raise InputError("the hypergraph has no edge of two or more nodes, so there is nothing to show")
        self.clusters, self.names = _numbered(self.H, labels)
        self.n_clusters = len(self.names)
        self.unlinked = labels.unlinked if isinstance(labels, Level) else None
        self.noun = "group" if isinstance(labels, Level) else "cluster"
        if self.unlinked is not None:
            self.names = [*self.names[:-1], UNLINKED]
        self.sizes = np.bincount(self.clusters[self.clusters >= 0], minlength=self.n_clusters)
        data = incidences_of(self.H)
        self.members, self.edge_of, self.edge_sizes = (
            data.members,
            row_of_each(data.offsets),
            np.diff(data.offsets),
        )

    @cached_property
    def degrees(self) -> Floats:
        """The total weight of each node's edges."""
        return self.per_node(1.0)

    @cached_property
    def volumes(self) -> Floats:
        """The total degree of each cluster."""
        return np.asarray(self.counts.T @ self.H.weights)

    @cached_property
    def counts(self) -> sparse.csr_array:
        """Edges × clusters: how many members each edge has in each cluster."""
        ones = np.ones(len(self.members)), (self.edge_of, self.clusters[self.members])
        return sparse.csr_array(ones, shape=(self.H.n_edges, self.n_clusters))

    @cached_property
    def meetings(self) -> Floats:
        """Clusters × clusters: how often members of one meet members of the other.

        Each member of an edge shares one meeting among the others, so a huge edge does not drown the rest.
        """
        counts = self.counts[:, :MAX_CLUSTERS]
        shares = sparse.diags_array(self.H.weights / (self.edge_sizes - 1)) @ counts
        with_themselves = np.diag(shares.sum(axis=0))
        return np.asarray(np.maximum((counts.T @ shares).toarray() - with_themselves, 0))

    @cached_property
    def chance_meetings(self) -> Floats:
        """What `meetings` would be if edges took no notice of clusters."""
        volumes = self.volumes[:MAX_CLUSTERS]
        return np.asarray(np.outer(volumes, volumes / self.volumes.sum()))

    @cached_property
    def inside(self) -> Floats:
        """The share of each node's neighbours that lie in its own cluster."""
        return self.neighbours_in(self.clusters) / np.where(self.degrees > 0, self.degrees, 1)

    def colour(self, cluster: int) -> str:
        """The colour of a cluster; grey for the separate pieces."""
        return style.GREY if cluster == self.unlinked else style.colour_of(cluster)

    def neighbours_in(self, cluster_for_node: Ints) -> Floats:
        """For each node, the sum over its edges of the share of the other members in a given cluster."""
        wanted = cluster_for_node[self.members]
        others = entries(self.counts, self.edge_of, wanted) - (wanted == self.clusters[self.members])
        return self.per_node(others / (self.edge_sizes - 1)[self.edge_of])

    def per_node(self, values: Floats | float) -> Floats:
        """The weighted sum, for each node, of a value given for each incidence."""
        sums = np.bincount(self.members, self.H.weights[self.edge_of] * values, self.H.n_nodes)
        return np.asarray(sums, float)


def entries(matrix: Any, rows: Ints, columns: Ints) -> Floats:
    """Some entries of a sparse matrix."""
    return np.asarray(matrix[rows, columns], float).ravel()


def rows_for(H: Hypergraph, nodes: Sequence[Hashable], matrix: sparse.csr_array) -> sparse.csr_array:
    """A matrix with a row for each of `nodes`, as one for ``H.nodes``; other nodes get empty rows."""
    if nodes == H.nodes:
        return matrix
    row_of = {node: row for row, node in enumerate(nodes)}
    padded = sparse.vstack([matrix, sparse.csr_array((1, matrix.shape[1]), dtype=matrix.dtype)], format="csr")
    return sparse.csr_array(padded[[row_of.get(node, -1) for node in H.nodes]])


def _numbered(H: Hypergraph, labels: Any) -> tuple[Ints, Sequence[Hashable]]:
    """Cluster numbers and the name of each. A result keeps its own numbers."""
    used = nodes_in_edges(H)
    if isinstance(labels, Labelling):
        same_order = labels._nodes == H.nodes
        clusters = labels._clusters if same_order else np.array([labels.labels.get(v, -1) for v in H.nodes])
        if len(missing := np.flatnonzero(used & (clusters < 0))):
            kind = "hierarchy" if isinstance(labels, Level) else "result"
            raise InputError(
                f"the {kind} does not belong to this hypergraph: it has no cluster for "
                f"{counted(len(missing), 'node')}, such as {H.nodes[missing[0]]!r}"
            )
        return clusters, range(labels.n_clusters)
    values = label_values(H, labels)
    clusters = label_codes(H, dict(zip(H.nodes, values, strict=True)))
    clusters[used] = largest_first(clusters[used])
    numbers, first = np.unique(clusters, return_index=True)
    return clusters, [values[node] for node in first[numbers >= 0]]
