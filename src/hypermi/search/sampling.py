"""The chances of each unit's clusters, close to a given partition.

Each round starts at that partition, lets the units waver for one heat-bath sweep at β = 1, and then takes
every unit's exact chances given the others. A longer chain would drift to other partitions, whose clusters
are no longer the ones that were asked about.
"""

import numpy as np
from scipy import sparse

from hypermi.arrays import Flags, Floats, Ints
from hypermi.models.objective import Scored
from hypermi.search.batches import shuffled
from hypermi.search.moves import Moves

NEGLIGIBLE = 1e-5  # a unit that is this unlikely to move sits out the rounds


def chances_near(moves: Moves, scored: Scored, frozen: Flags, n_rounds: int) -> sparse.csr_array:
    """[unit, cluster], with an empty row for a unit that is certain. The number of clusters must be exact."""
    free, shape = np.flatnonzero(~frozen).astype(np.int32), (len(frozen), scored.n_clusters)
    wavering = free[moves.sampler(scored).chances(free)[1][:, 0] < 1.0 - NEGLIGIBLE]

    def matrix(clusters: Ints, chances: Floats) -> sparse.csr_array:
        rows, slots = np.nonzero(chances > NEGLIGIBLE)
        return sparse.csr_array((chances[rows, slots], (wavering[rows], clusters[rows, slots])), shape=shape)

    total = sparse.csr_array(shape)
    for _ in range(n_rounds if len(wavering) else 0):
        sweeper = moves.sampler(scored)
        sweeper.sweep(1.0, shuffled(wavering.copy(), moves.rng))
        total = total + matrix(*sweeper.chances(wavering))
    return sparse.csr_array(total / n_rounds)
