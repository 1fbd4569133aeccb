"""The clusters worth pricing for one unit."""

from typing import NamedTuple

from hypermi.arrays import Ints
from hypermi.compiling import inner, wide
from hypermi.quotient.graph import Quotient
from hypermi.quotient.partition import Options, Partition
from hypermi.quotient.pulls import Pulls, gather_pulls, strongest
from hypermi.quotient.words import uniform


class Reach(NamedTuple):
    """Where units may go. Each field keeps its type, so that kernels compile once."""

    near: int = 0  # so many of the clusters that pull hardest
    far: int = 0  # so many draws of a neighbour's neighbour, who plays the same part in any kind of structure
    everywhere: int = 0  # 1: every cluster that is not empty
    empty: int = 0  # 1: an empty cluster
    paired: int = 0  # 1: just the target that is set for the unit
    weakest: float = 0.0  # the least pull of a near cluster, beside that of the unit's own

    def n_slots(self, capacity: int) -> int:
        return 2 + self.near + self.far + self.everywhere * capacity + self.empty + self.paired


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
        n_touched = gather_pulls(graph, partition, unit, pulls)
        others = partition.volumes[own] - graph.volumes[unit]
        least = (reach.weakest * pulls.by_cluster[own]) ** 2 / others if others > graph.volumes[unit] else 0.0
        count = strongest(
            pulls, n_touched, partition.volumes, options.clusters, options.costs, reach.near, least
        )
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
