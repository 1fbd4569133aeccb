"""How often each node is in each cluster, as heat-bath sweeps at β = 1 wander from a partition."""

import numpy as np
from scipy import sparse

from hypermi.arrays import Flags
from hypermi.models.objective import Scored
from hypermi.search.moves import Moves

SWEEPS_A_ROUND = 10  # between two fits of the model's parameters
BURN_IN_SHARE = 0.2
HOPELESS = 9.0  # a unit whose best move costs more nats sits out the rest of a round


def visit_shares(moves: Moves, scored: Scored, frozen: Flags, n_rounds: int) -> sparse.csr_array:
    """[unit, cluster]: the share of sweeps spent there. The number of clusters must be exact."""
    n_units = len(scored.labels)
    visits = sparse.csr_array((n_units, scored.n_clusters))
    for number in range(n_rounds):
        sweeper, seen = moves.sampler(scored), []
        for sweep in range(SWEEPS_A_ROUND):
            order = sweeper.unsure(HOPELESS)
            sweeper.sweep(1.0, order[~frozen[order]])
            if number * SWEEPS_A_ROUND + sweep >= BURN_IN_SHARE * n_rounds * SWEEPS_A_ROUND:
                seen.append(sweeper.labels.copy())
        if seen:
            units = np.tile(np.arange(n_units), len(seen))
            visits = visits + sparse.csr_array(
                (np.ones(len(units)), (units, np.concatenate(seen))), shape=visits.shape
            )
        scored = moves.objective.score(sweeper.labels)
    return sparse.csr_array(visits / visits[[0]].sum())
