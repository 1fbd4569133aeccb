"""What the page knows of each node: how typical it is, how sure its cluster is, and which others it is in."""

import numpy as np
from scipy import sparse

from hypermi.arrays import Floats, Ints, row_of_each
from hypermi.plot.partition import Partition, entries
from hypermi.plot.typical import Ranking

DOUBTFUL_BELOW = 0.9


class Members(Ranking):
    """A result's nodes, with the doubtful last in each cluster. Arrays are in the order of ``H.nodes``.

    `bridges` are the nodes that have a share in several clusters, by falling edges in their second one.
    """

    def __init__(
        self, partition: Partition, posterior: sparse.csr_array, shares: sparse.csr_array | None = None
    ) -> None:
        self.posterior = posterior
        self._shares = sparse.csr_array(posterior.shape) if shares is None else shares
        self.bridges = _bridges(self._shares, partition.degrees)
        clusters = partition.clusters
        self.confidence = entries(posterior, np.arange(len(clusters)), np.maximum(clusters, 0))
        self.rated = (clusters >= 0) & (posterior.sum(axis=1) > 0)
        self.doubtful = self.rated & (self.confidence < DOUBTFUL_BELOW)
        # Rounding must not lift a doubtful node to the bar.
        ceiling = np.where(self.doubtful, round(100 * DOUBTFUL_BELOW) - 1, 100)
        self.percent_sure = np.minimum(np.rint(100 * self.confidence), ceiling).astype(int)
        super().__init__(partition, last=self.doubtful)

    def runner_up(self, node: int) -> tuple[int, float] | None:
        """The likeliest cluster other than the node's own, with its chance."""
        own = self.partition.clusters[node]
        return next((other for other in _largest_first(self.posterior, node) if other[0] != own), None)

    def shares_of(self, node: int) -> list[tuple[int, float]]:
        """The clusters that a node belongs to, each with its share, the largest first."""
        return _largest_first(self._shares, node)


def _largest_first(matrix: sparse.csr_array, node: int) -> list[tuple[int, float]]:
    row = slice(*matrix.indptr[node : node + 2])
    pairs = zip(matrix.indices[row].tolist(), matrix.data[row].tolist(), strict=True)
    return sorted((pair for pair in pairs if pair[1] > 0), key=lambda pair: -pair[1])


def _bridges(shares: sparse.csr_array, degrees: Floats) -> Ints:
    nodes = np.flatnonzero(np.diff(shares.indptr) > 1)
    falling = shares.data[np.lexsort((-shares.data, row_of_each(shares.indptr)))]
    return nodes[np.argsort(-falling[shares.indptr[nodes] + 1] * degrees[nodes], kind="stable")]
