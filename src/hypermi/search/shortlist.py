"""The clusters worth pricing for one unit."""

import math
from typing import NamedTuple

from hypermi.arrays import Floats, Ints
from hypermi.compiling import inner, wide
from hypermi.models.modularity import Pulls, gather_pulls
from hypermi.quotient.graph import Quotient
from hypermi.quotient.partition import Options, Partition
from hypermi.quotient.words import uniform


class Reach(NamedTuple):
    """Where units may go. All fields are ints, so that kernels compile once."""

    near: int = 0  # so many of the clusters that pull hardest
    far: int = 0  # so many draws of a neighbour's neighbour, who plays the same part in any kind of structure
    everywhere: int = 0  # 1: every cluster that is not empty
    empty: int = 0  # 1: an empty cluster
    paired: int = 0  # 1: just the target that is set for the unit

    def n_slots(self, capacity: int) -> int:
        return 2 + self.near + self.far + self.everywhere * capacity + self.empty + self.paired


@inner
def strongest(
    pulls: Pulls, n_touched: int, volumes: Floats, clusters: Ints, ranks: Floats, wanted: int
) -> int:
    """After clusters[0], list up to `wanted` others that pull hardest for their volume; zero the pulls.

    Returns the length of the list.
    """
    count = 1
    for i in range(n_touched):
        cluster = pulls.touched[i]
        rank = pulls.by_cluster[cluster] / math.sqrt(volumes[cluster])
        pulls.by_cluster[cluster] = 0.0
        if cluster == clusters[0] or (count > wanted and rank <= ranks[wanted]):
            continue
        count = min(count + 1, wanted + 1)
        slot = count - 1
        while slot > 1 and ranks[slot - 1] < rank:
            clusters[slot], ranks[slot] = clusters[slot - 1], ranks[slot - 1]
            slot -= 1
        clusters[slot], ranks[slot] = cluster, rank
    return count


@inner
def _second_neighbour(graph: Quotient, unit: int, stream: Ints) -> int:
    for _ in range(2):
        first = graph.starts[unit]
        edge = graph.edges[graph.links[first + int(uniform(stream) * (graph.starts[unit + 1] - first))]["to"]]
        unit = wide(
            graph.members[edge["start"] + int(uniform(stream) * (edge["stop"] - edge["start"]))]["to"]
        )
    return unit


@inner
def _offer(options: Options, count: int, cluster: int) -> int:
    """List a cluster unless it is listed already."""
    for slot in range(count):
        if options.clusters[slot] == cluster:
            return count
    options.clusters[count] = cluster
    return count + 1


@inner
def shortlist(
    graph: Quotient,
    partition: Partition,
    options: Options,
    pulls: Pulls,
    reach: Reach,
    unit: int,
    paired: int,
    stream: Ints,
) -> int:
    """Fill `options.clusters`, the unit's own cluster first, and return how many there are."""
    own = partition.labels[unit]
    options.clusters[0], count = own, 1
    if reach.near:
        n_touched = gather_pulls(graph, partition.labels, unit, pulls)
        count = strongest(pulls, n_touched, partition.volumes, options.clusters, options.costs, reach.near)
    for _ in range(reach.far):
        count = _offer(options, count, wide(partition.labels[_second_neighbour(graph, unit, stream)]))
    if reach.everywhere:
        for cluster in range(len(partition.sizes)):
            options.clusters[count] = cluster
            count += (cluster != own) & (partition.sizes[cluster] > 0)
    if reach.paired:
        count = _offer(options, count, paired)
    if reach.empty and partition.sizes[own] > graph.sizes[unit]:
        for cluster in range(len(partition.sizes) - 1, -1, -1):
            if partition.sizes[cluster] == 0:
                return _offer(options, count, cluster)
    return count
