"""The members of each cluster, most typical first."""

import numpy as np

from hypermi.arrays import Flags, Floats, Ints, offsets_of
from hypermi.plot.partition import Partition

PRIOR_EDGES = 5  # a node in one pure edge is less typical than a node in fifty nearly pure ones


class Ranking:
    """The nodes of a partition, ranked within each cluster; those flagged `last` come after the others."""

    def __init__(self, partition: Partition, last: Flags | None = None) -> None:
        self.partition = partition
        clusters, degrees = partition.clusters, partition.degrees
        late = degrees == 0 if last is None else last | (degrees == 0)
        # Nodes with no cluster come first, as cluster -1.
        self.order = np.lexsort((-degrees, -_typicality(partition), late, clusters))
        self._starts = offsets_of(np.bincount(clusters + 1, minlength=partition.n_clusters + 1))
        self.rank = np.empty(len(clusters), np.int64)
        self.rank[self.order] = np.arange(len(clusters)) - self._starts[clusters[self.order] + 1]

    def of(self, cluster: int) -> Ints:
        """The members of a cluster, most typical first."""
        return self.order[self._starts[cluster + 1] : self._starts[cluster + 2]]


def _typicality(partition: Partition) -> Floats:
    """How much more than chance a node has the neighbours that mark its cluster.

    Those are the cluster itself where edges stay within clusters, and another one where they do not,
    as with the authors, venues and keywords of papers.
    """
    partners = np.arange(partition.n_clusters)
    partners[: len(partition.meetings)] = (partition.meetings - partition.chance_meetings).argmax(axis=1)
    partner = partners[partition.clusters]
    by_chance = partition.degrees * (partition.volumes / partition.volumes.sum())[partner]
    # Among hubs, it takes a hub to be typical.
    usual = (partition.volumes / np.maximum(partition.sizes, 1))[partition.clusters]
    prior = np.maximum(PRIOR_EDGES * partition.H.weights.mean(), usual)
    excess: Floats = (partition.neighbours_in(partner) - by_chance) / (partition.degrees + prior)
    return excess.round(12)  # so that rounding errors break no ties
