"""What a task of the driver finds."""

import math
from typing import NamedTuple

import numpy as np

from hypermi.arrays import Floats, Ints

PROPAGATION = "propagation"


class Solution(NamedTuple):
    """A partition of the units with its fit. Lengths are in nats."""

    labels: Ints
    contender: str  # the model that was searched, or PROPAGATION
    model: str  # the model that describes the labels best
    entropy: float
    length: float
    saving: float  # over a single cluster; for propagation, that of all partitions together
    converged: bool  # whether it was taken to its end: a local optimum, or beliefs that have settled
    discount: float = 0.0  # what was taken off the saving, because no edge holds a node twice
    doubt: float = math.inf  # what averaging over each node's runner-up would add to the saving
    parameters: Floats = np.empty(0)  # the model's, or the weights of the kinds of edge
    evidence: float = 0.0  # of beliefs: the saving before their parameters are paid for
    clusters: Ints = np.empty((0, 0), np.int32)  # of beliefs: [node, slot], or -1
    # Likewise [node, slot]. What a row lacks of 1 is spread over the other clusters.
    beliefs: Floats = np.empty((0, 0), np.float32)
    with_attributes: bool = False  # whether its saving has a term for them

    @property
    def n_clusters(self) -> int:
        return int(self.labels.max()) + 1
