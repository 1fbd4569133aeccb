"""What the page knows of each node: how typical it is, and how sure its cluster is."""

import numpy as np
from scipy import sparse

from hypermi.plot.partition import Partition, entries
from hypermi.plot.typical import Ranking

DOUBTFUL_BELOW = 0.9


class Members(Ranking):
    """A result's nodes, with the doubtful last in each cluster. Arrays are in the order of ``H.nodes``."""

    def __init__(self, partition: Partition, posterior: sparse.csr_array) -> None:
        self.posterior = posterior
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
        row = slice(*self.posterior.indptr[node : node + 2])
        chances = zip(self.posterior.indices[row].tolist(), self.posterior.data[row].tolist(), strict=True)
        others = [other for other in chances if other[0] != self.partition.clusters[node] and other[1] > 0]
        return max(others, key=lambda other: other[1], default=None)
