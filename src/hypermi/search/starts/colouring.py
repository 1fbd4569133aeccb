"""Labels that keep the members of each edge apart: a start for data with one node of each kind in an edge.

From random labels, the paper's counts see no reason to prefer this order until it is nearly there.
"""

import math

import numpy as np

from hypermi.arrays import Ints
from hypermi.compiling import kernel, wide
from hypermi.quotient.graph import Quotient, size_counts
from hypermi.quotient.partition import Partition, new_partition, relabel
from hypermi.quotient.pulls import Pulls, gather_pulls, new_pulls
from hypermi.quotient.words import new_stream, uniform
from hypermi.running import Control
from hypermi.search.batches import batches, mean_degree

MOST_KINDS = 16
PENALTIES = np.geomspace(0.5, 2.5, 24)  # in each sweep, the nats that one alike neighbour costs


def likely_kinds(graph: Quotient) -> int:
    """The edge size that holds most of the incidences, or 0 if there is none that could count kinds."""
    sizes, counts = size_counts(graph)
    held = sizes * counts
    size = int(sizes[held.argmax()])
    return size if size <= min(MOST_KINDS, len(graph.sizes)) and 2 * held.max() >= held.sum() else 0


def colouring(graph: Quotient, count: int, rng: np.random.Generator, control: Control) -> Ints:
    """Random labels from 0 to `count` - 1, cooled by heat-bath sweeps."""
    partition = new_partition(graph, rng.integers(count, size=len(graph.sizes)), count)
    order, pulls, stream = np.arange(len(graph.sizes), dtype=np.int32), new_pulls(count), new_stream(rng)
    for penalty in PENALTIES.tolist():
        for batch in batches(order, mean_degree(graph), control):
            _sweep(graph, partition, pulls, stream, penalty * (count - 1), batch)
    return partition.labels


@kernel
def _sweep(
    graph: Quotient, partition: Partition, pulls: Pulls, stream: Ints, penalty: float, order: Ints
) -> None:
    """Draw each unit's label. The smallest cost less Gumbel noise is a draw with chance ∝ exp(-cost)."""
    for place in range(len(order)):
        unit = wide(order[place])
        gather_pulls(graph, partition, unit, pulls)
        scale = penalty * (graph.starts[unit + 1] - graph.starts[unit]) / graph.volumes[unit]
        lowest, chosen = math.inf, 0
        for label in range(len(partition.sizes)):
            cost = scale * pulls.by_cluster[label] + math.log(1e-300 - math.log(1.0 - uniform(stream)))
            pulls.by_cluster[label] = 0.0
            if cost < lowest:
                lowest, chosen = cost, label
        relabel(graph, partition, unit, chosen)
