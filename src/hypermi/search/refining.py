"""Sequences of moves that take a partition to a shorter one."""

import numpy as np

from hypermi.arrays import Ints
from hypermi.models.objective import Scored
from hypermi.search.counts import Bounds, forced_into
from hypermi.search.moves import Moves

STIRRING = (1.0, 1.0, 1.3, 2.0)  # inverse temperatures that loosen a partition without melting it
SORTING = (1.0, 1.0, 1.0, 1.2, 1.2, 1.5, 1.5, 2.0)  # and those that bring order to random labels
MOST_PASSES = 12
RUNGS_PAST_BEST = 2


def shortest(*candidates: Scored) -> Scored:
    return min(candidates, key=lambda scored: scored.length)


def refine(moves: Moves, scored: Scored) -> Scored:
    """Bring a partition within bounds, then merge, move and split while that pays."""
    scored = settle(moves, into_bounds(moves, scored))
    for _ in range(MOST_PASSES):
        before, scored = scored, split(moves, scored)
        if scored is not before:
            scored = settle(moves, scored)
        if moves.control.expired or is_marginal(moves, before, scored):
            break
    return scored


def settle(moves: Moves, scored: Scored) -> Scored:
    """Merge clusters, then move single nodes."""
    scored = shortest(scored, moves.merge(scored))
    return shortest(scored, moves.polish(scored))


def is_marginal(moves: Moves, before: Scored, after: Scored) -> bool:
    """Whether a step gained too little for another one of its kind."""
    return before.length - after.length <= moves.effort.tolerance * abs(moves.objective.saving(after)) + 1e-6


def split(moves: Moves, scored: Scored, divisions: list[Ints] | None = None) -> Scored:
    """Find groups within the clusters, unless their `divisions` are known, and move them out or elsewhere."""
    # Each division refines the last, so its groups stay within clusters.
    for groups in divisions or moves.tight_groups(scored):
        scored = shortest(scored, moves.regroup(scored, groups))
    if not moves.objective.model.assortative and not moves.control.expired:
        scored = shortest(scored, moves.regroup(scored, moves.halves(scored, SORTING)))
    return scored


def ladder(moves: Moves, scored: Scored) -> Scored:
    """Merge the best quarter of the clusters again and again, and keep the shortest rung.

    Unlike greedy merging, this does not collapse noisy data: sweeps without the code sharpen each rung
    before it is judged.
    """
    scored = best = into_bounds(moves, scored)
    since_best = 0
    while not moves.control.expired:
        scored = moves.polish(scored, STIRRING, charged=False)
        best, since_best = (scored, 0) if scored.length < best.length else (best, since_best + 1)
        spare = scored.n_clusters - max(moves.bounds.least, 2)
        saves = moves.objective.saving(best) > 0
        if spare <= 0 or (since_best >= RUNGS_PAST_BEST and saves):
            break
        step = min(spare, max(1, scored.n_clusters // (4 if saves or moves.effort.thorough else 2)))
        scored = (
            moves.force_merges(scored, step) if moves.effort.thorough else _merged_by(moves, scored, step)
        )
    return best


def _merged_by(moves: Moves, scored: Scored, step: int) -> Scored:
    """Force merges until most of a step is made. A round makes few if many want the same partner."""
    goal, before = scored.n_clusters - step, scored.n_clusters + 1
    while goal + step // 4 < scored.n_clusters < before and not moves.control.expired:
        before, scored = scored.n_clusters, moves.force_merges(scored, scored.n_clusters - goal)
    return scored


def into_bounds(moves: Moves, scored: Scored) -> Scored:
    """Make the cheapest merges or splits until the number of clusters is allowed."""
    polished_at = scored.n_clusters
    while (
        excess := scored.n_clusters - moves.bounds.nearest(scored.n_clusters)
    ) and not moves.control.expired:
        count = scored.n_clusters
        if excess > 0:
            scored = moves.force_merges(scored, min(excess, max(1, count // 4)))
        else:
            scored = _cheapest_splits(moves, scored, min(-excess, max(1, count // 2)))
        if scored.n_clusters == count:
            break
        if moves.effort.thorough or not 0.5 < scored.n_clusters / polished_at < 2:
            scored = moves.within(Bounds(scored.n_clusters, scored.n_clusters)).polish(scored, charged=False)
            polished_at = scored.n_clusters
    if moves.bounds.allows(scored.n_clusters):
        return scored
    return moves.objective.score(forced_into(moves.bounds, moves.graph, scored.labels))


def _cheapest_splits(moves: Moves, scored: Scored, count: int) -> Scored:
    divisions = [moves.tight_groups(scored)[0], moves.halves(scored, SORTING)]
    tried = [moves.force_splits(scored, groups, count) for groups in divisions]
    return min(tried, key=lambda result: (result.n_clusters == scored.n_clusters, result.length))


def kick(moves: Moves, scored: Scored) -> Scored:
    """Split and merge a few clusters against the grain, stir, and settle again."""
    count, rng = max(1, int(scored.n_clusters * moves.rng.uniform(0, 0.2))), moves.rng
    if rng.random() < 0.35 and scored.n_clusters > 2:
        scored = moves.force_merges(scored, count, noise=0.5)
    else:
        tight = moves.objective.model.assortative or rng.random() < 0.5
        groups = moves.tight_groups(scored)[0] if tight else moves.halves(scored, SORTING)
        scored = moves.force_splits(scored, groups, count, noise=0.7)
    scored = moves.within(Bounds(scored.n_clusters, scored.n_clusters)).polish(
        scored, STIRRING, charged=False
    )
    if scored.n_clusters > moves.bounds.most:
        scored = moves.force_merges(scored, scored.n_clusters - moves.bounds.most, noise=0.3)
    scored = moves.merge(into_bounds(moves, scored))
    return moves.polish(scored, np.geomspace(moves.hot(0.3), 3.0, 8).tolist())
