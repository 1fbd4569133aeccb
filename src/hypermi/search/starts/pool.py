"""The kinds of start: communities by modularity, and two that assume nothing about neighbours."""

import numpy as np

from hypermi.models.objective import Scored
from hypermi.search.counts import Bounds, forced_into
from hypermi.search.moves import Moves
from hypermi.search.starts.colouring import colouring
from hypermi.search.starts.louvain import louvain

GATHERED = 3  # units to a cluster, on average; a finer tier is not worth scoring
NEARLY = 0.98


def from_modularity(moves: Moves, resolution: float) -> Scored:
    """The first of Louvain's tiers that saves nearly as much as the next, as merging is the easier."""
    objective, best, scored = moves.objective, None, None
    whole = np.zeros(len(moves.graph.sizes), np.int32)
    for labels in louvain(moves.graph, whole, resolution, moves.budget.sweeps, moves.rng, moves.control):
        if GATHERED * labels.max() < len(labels) and not (scored and scored.n_clusters == labels.max() + 1):
            scored = objective.score_coarser(labels, scored)
            if best and objective.saving(best) > max(0.0, NEARLY * objective.saving(scored)):
                break
            best = scored
    return best or objective.score(labels)


def from_random(moves: Moves, count: int, sweeps: int) -> Scored:
    """Random labels, cooled. They find structure in which neighbours are not alike."""
    exactly = Bounds(count, count)
    labels = forced_into(exactly, moves.graph, moves.rng.integers(count, size=len(moves.graph.sizes)))
    betas = moves.cooling(0.6, 2.0, sweeps)
    return moves.within(exactly).move_nodes(moves.objective.score(labels), betas, charged=False)


def from_colouring(moves: Moves, count: int) -> Scored:
    """Labels under which neighbours differ."""
    labels = colouring(moves.graph, count, moves.rng, moves.control)
    return moves.objective.score(forced_into(Bounds(1, len(labels)), moves.graph, labels))
