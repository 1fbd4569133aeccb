"""Placing units that have no cluster yet among those that have, and moving no other."""

import numpy as np

from hypermi.arrays import Flags, Floats, Ints
from hypermi.compiling import kernel, wide
from hypermi.models.objective import Scored
from hypermi.quotient.graph import Quotient
from hypermi.quotient.partition import Partition, new_partition, relabel
from hypermi.quotient.pulls import Pulls, gather_pulls, new_pulls, strongest
from hypermi.search.counts import Bounds
from hypermi.search.moves import Moves
from hypermi.search.sweeps import GREEDY

COOLING = (1.0, 1.5, GREEDY, GREEDY)


def placed(moves: Moves, labels: Ints) -> tuple[Scored, Flags]:
    """The partition in which each unit labelled -1 has its best cluster, and the units that no edge leads to.

    Those go to the largest cluster.
    """
    count, new = int(labels.max()) + 1, np.flatnonzero(labels < 0).astype(np.int32)
    partition = new_partition(moves.graph, np.where(labels < 0, count, labels), count + 1)
    waiting, scratch = new, (new_pulls(count + 1), np.empty(2, np.int32), np.empty(2))
    while _join_neighbours(moves.graph, partition, waiting, *scratch):
        waiting = waiting[partition.labels[waiting] == count][::-1].copy()
    unreached = partition.labels == count
    scored = moves.objective.score(np.where(unreached, partition.sizes[:count].argmax(), partition.labels))
    sweeper = moves.within(Bounds(count, count)).sampler(scored)
    for beta in COOLING:
        sweeper.sweep(beta, new[~unreached[new]])
    return moves.objective.score(sweeper.labels), unreached


@kernel
def _join_neighbours(
    graph: Quotient, partition: Partition, order: Ints, pulls: Pulls, clusters: Ints, ranks: Floats
) -> int:
    """Move each unit to the other cluster that pulls hardest, if any does. Returns how many moved."""
    moves = 0
    for place in range(len(order)):
        unit = wide(order[place])
        clusters[0] = partition.labels[unit]
        n_touched = gather_pulls(graph, partition, unit, pulls)
        if strongest(pulls, n_touched, partition.volumes, clusters, ranks, wide(1), 0.0) > 1:
            relabel(graph, partition, unit, wide(clusters[1]))
            moves += 1
    return moves
