"""Partitions for a search to start from."""

import numpy as np

from hypermi.arrays import Ints
from hypermi.models.modularity import densities
from hypermi.models.objective import Objective, Scored, without_gaps
from hypermi.quotient.graph import coarsened
from hypermi.search.counts import Bounds, forced_into
from hypermi.search.moves import Moves
from hypermi.search.refining import split
from hypermi.search.starts.colouring import colouring
from hypermi.search.starts.louvain import louvain

PROBED_INCIDENCES = 15_000
LOUVAIN_SWEEPS = 12
GATHERED = 3  # units to a cluster, on average
NEARLY = 0.98
RANDOM_SWEEPS = 24


def from_modularity(moves: Moves, resolution: float) -> Scored:
    """Louvain's clusters. A resolution so high that most nodes stay alone is lowered until they gather.

    Its last tiers may join clusters that are merely related. Small data has ladders and kicks to part them
    again; large data keeps an earlier tier that saves nearly as much, as merging is easier than splitting.
    """
    while True:
        best: Scored | None = None
        for tier in louvain(moves.graph, resolution, LOUVAIN_SWEEPS, moves.rng, moves.control):
            if not moves.effort.thorough and GATHERED * tier.labels.max() < len(tier.labels):
                scored = moves.objective.score_types(tier.labels, tier.graph())
                so_far = moves.objective.saving(best) if best else 0.0
                if so_far <= 0 or so_far < NEARLY * moves.objective.saving(scored):
                    best = scored
        if best:
            return best
        if GATHERED * tier.labels.max() < len(tier.labels) or resolution <= 1.2 or moves.control.expired:
            return moves.objective.score_types(tier.labels, tier.graph())
        resolution = resolution**0.5 if resolution > 1.5 else 1.0


def from_random(moves: Moves, count: int) -> Scored:
    """Random labels, cooled. They find structure in which neighbours are not alike."""
    exactly = Bounds(count, count)
    labels = forced_into(exactly, moves.graph, moves.rng.integers(count, size=len(moves.graph.sizes)))
    betas = np.geomspace(moves.hot(0.6), 2.0, moves.effort.scaled(RANDOM_SWEEPS, least=10))
    return moves.within(exactly).polish(
        moves.objective.score(labels), betas[-4 * RANDOM_SWEEPS :].tolist(), charged=False
    )


def from_colouring(moves: Moves, count: int) -> Scored:
    """Labels under which neighbours differ."""
    labels = colouring(moves.graph, count, moves.rng, moves.control)
    return moves.objective.score(forced_into(Bounds(1, len(labels)), moves.graph, labels))


def may_split(moves: Moves, scored: Scored, models: tuple[str, ...]) -> bool:
    """Whether a split pays in the clusters likeliest to hide one: the loosest and the largest.

    All others stand as a single unit meanwhile, so on large data this costs little.
    """
    volumes = scored.types.volumes
    by_looseness = np.argsort(densities(scored.types) * volumes, kind="stable")
    share = np.cumsum(volumes[by_looseness]) / volumes.sum()
    probed = np.zeros(scored.n_clusters, bool)
    probed[by_looseness[: 1 + np.searchsorted(share, PROBED_INCIDENCES / len(moves.graph.members))]] = True
    probed[volumes.argmax()] = True
    inside = probed[scored.labels]
    units = without_gaps(np.where(inside, 1 + np.arange(len(inside)), 0))
    graph = coarsened(moves.graph, units)
    graph = graph._replace(pins=np.minimum(graph.pins, 1))
    labels = np.empty(len(graph.sizes), np.int32)
    labels[units] = np.where(inside, 1 + scored.labels, 0)
    divisions: list[Ints] = []
    for model in models:
        objective = Objective(graph, model)
        before = objective.score(labels)
        small = Moves(
            objective, Bounds(before.n_clusters, len(labels)), moves.effort, moves.rng, moves.control
        )
        divisions = divisions or small.tight_groups(before)
        if split(small, before, divisions).n_clusters > before.n_clusters:
            return True
    return False
