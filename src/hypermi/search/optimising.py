"""From a start to a local optimum, and from there to another.

optimise:  merge down to the shortest description
           repeat: split clusters, merge clusters, move nodes; until a round gains too little
           move nodes until hardly any would
perturb:   force a few splits or merges, heat the labels, and let them settle
"""

import itertools
import math

import numpy as np

from hypermi.arrays import Flags
from hypermi.models.objective import Scored
from hypermi.search.agglomeration import merged_into
from hypermi.search.counts import Bounds, forced_into
from hypermi.search.moves import Moves

STIRRING = (2.0, 1.3, 1.0, 1.0)  # from the last: inverse temperatures that loosen labels without melting them
FAR = 1.5  # times too many clusters, from which the urn would merge them into one giant and a few tight ones
MUCH_DOUBT = 0.03  # of the saving
UNPAID = 0.15  # labels that fail to earn this share of their cost may be only fitting noise
SURE = 0.01  # nats of doubt for each unit, below which a partition leaves none
CERTAIN = 1e-5  # and below which no unit would move


def shortest(*candidates: Scored) -> Scored:
    return min(candidates, key=lambda scored: scored.length)


def optimise(moves: Moves, scored: Scored, to_beat: float = -math.inf) -> Scored:
    """A local optimum within the bounds.

    With no patience, it gives up on labels that are far from paying, or whose gains cannot reach `to_beat`.
    """
    before, scored = scored.length, merge_down(moves, scored)
    for _ in range(moves.budget.rounds):
        within_reach = moves.objective.saving(scored) + 2 * abs(before - scored.length)
        hopeless = within_reach < to_beat or _far_from_paying(moves, scored)
        if moves.control.expired or (hopeless and not moves.budget.patience):
            break
        before, scored = scored.length, split_clusters(moves, scored)
        if scored.length == before and scored.doubt < SURE * len(scored.labels):
            break
        scored = _settled(moves, scored)
        if before - scored.length <= moves.budget.round_tolerance * abs(moves.objective.saving(scored)):
            break
    # With no doubt it would change nothing, and with much, beliefs take over.
    some_doubt = CERTAIN * len(scored.labels) < scored.doubt < MUCH_DOUBT * moves.objective.saving(scored)
    return shortest(moves.polish(scored), scored) if some_doubt and moves.budget.polishing else scored


def merge_down(moves: Moves, scored: Scored) -> Scored:
    """Merge some clusters and move nodes, again and again, and keep the shortest description on the way.

    Merging greedily would collapse noisy data. So at most half of the clusters go at a time, and while
    the labels do not pay for themselves, nodes move as if labels cost nothing, which sharpens them.
    """
    best = scored = into_bounds(moves, scored)
    saving, floor, since_best = moves.objective.saving, max(moves.bounds.least, 2), 0
    for number in itertools.count(1):
        scored = (
            moves.move_nodes(scored) if saving(scored) > 0 and scored is best else _stirred(moves, scored)
        )
        best, since_best = (scored, 0) if scored.length <= best.length else (best, since_best + 1)
        if moves.control.expired or (number >= moves.budget.unpaid and _far_from_paying(moves, best)):
            break
        count = scored.n_clusters
        scored = moves.merge_clusters(scored, max(floor, count // 2))
        best = shortest(scored, best)
        if scored.n_clusters < 0.8 * count:
            continue
        if scored.n_clusters <= floor or (saving(best) > 0 and since_best >= moves.budget.patience):
            break
        step = min(scored.n_clusters - floor, max(1, int(count * moves.budget.merged)))
        if (scored := moves.force_merges(scored, step, loosest=True)).n_clusters == count:
            break
    return best


def split_clusters(moves: Moves, scored: Scored) -> Scored:
    """Find groups within the clusters, and move them out or elsewhere."""
    if scored.doubt < moves.budget.probe_below * len(scored.labels) and not _may_split(moves, scored):
        return scored
    for groups in moves.tight_groups(scored):  # each refines the last, so its groups stay within clusters
        scored = shortest(scored, moves.move_groups(scored, groups))
    if not moves.objective.model.assortative and not moves.control.expired:
        scored = shortest(scored, moves.move_groups(scored, moves.halves(scored)))
    return scored


def into_bounds(moves: Moves, scored: Scored) -> Scored:
    """Make the cheapest merges or splits until the number of clusters is allowed."""
    while not moves.bounds.allows(count := scored.n_clusters) and not moves.control.expired:
        if count > FAR * moves.bounds.most and moves.objective.model.assortative:
            cut = merged_into(moves.graph, scored.labels, max(moves.bounds.most, count // 3))
            scored = moves.objective.score(forced_into(Bounds(1, count), moves.graph, cut))
        elif count > moves.bounds.most:
            scored = moves.force_merges(scored, min(count - moves.bounds.most, max(1, count // 3)))
        else:
            missing = min(moves.bounds.least - count, max(1, count // 2))
            divisions = moves.tight_groups(scored)[0], moves.halves(scored)
            tried = [moves.force_splits(scored, groups, missing) for groups in divisions]
            scored = min(tried, key=lambda split: (split.n_clusters == count, split.length))
        if scored.n_clusters == count:
            break
        scored = moves.within(Bounds(scored.n_clusters, scored.n_clusters)).move_nodes(scored, charged=False)
    if moves.bounds.allows(scored.n_clusters):
        return scored
    return moves.objective.score(forced_into(moves.bounds, moves.graph, scored.labels))


def perturb(moves: Moves, scored: Scored) -> Scored:
    """One step of iterated local search. The result may be longer."""
    count, rng = max(1, int(scored.n_clusters * moves.rng.uniform(0, 0.2))), moves.rng
    if rng.random() < 0.35 and scored.n_clusters > 2:
        scored = moves.force_merges(scored, count, noise=0.5)
    else:
        tight = moves.objective.model.assortative or rng.random() < 0.5
        groups = moves.tight_groups(scored)[0] if tight else moves.halves(scored)
        scored = moves.force_splits(scored, groups, count, noise=0.7)
    scored = _stirred(moves.within(Bounds(scored.n_clusters, scored.n_clusters)), scored)
    if scored.n_clusters > moves.bounds.most:
        scored = moves.force_merges(scored, scored.n_clusters - moves.bounds.most, noise=0.3)
    return moves.move_nodes(moves.merge_clusters(into_bounds(moves, scored)), moves.cooling(0.3, 3.0, 8))


def _far_from_paying(moves: Moves, scored: Scored) -> bool:
    return moves.objective.saving(scored) < -UNPAID * moves.objective.code.length(scored.types.sizes)


def _stirred(moves: Moves, scored: Scored) -> Scored:
    return moves.move_nodes(scored, STIRRING[: moves.budget.hot_sweeps][::-1], charged=False)


def _settled(moves: Moves, scored: Scored) -> Scored:
    scored = shortest(scored, moves.merge_clusters(scored))
    moved = moves.move_nodes(scored)
    return shortest(moved, scored._replace(doubt=moved.doubt))


def _may_split(moves: Moves, scored: Scored) -> bool:
    """Whether a split pays where one is likeliest. All other clusters count as one, so that costs little."""
    if (probed := _likeliest_to_split(moves, scored)).all():
        return True
    probe = moves.objective.score(np.where(probed, np.cumsum(probed), 0), scored)._replace(fit=scored.fit)
    room = Bounds(1, probe.n_clusters + moves.bounds.most - scored.n_clusters)
    divisions = moves.tight_groups(probe, np.arange(probe.n_clusters) > 0)
    return any(
        moves.within(room).move_groups(probe, each).n_clusters > probe.n_clusters for each in divisions
    )


def _likeliest_to_split(moves: Moves, scored: Scored) -> Flags:
    """The largest cluster and the loosest, as many as the budget for a probe allows."""
    types = scored.types
    edges, copies = types.edges[types.links["to"]], types.links["copies"]
    kept = np.add.reduceat(edges["weight"] * copies * (copies - 1.0) / (edges["size"] - 1), types.starts[:-1])
    by_looseness = np.argsort(kept / types.volumes, kind="stable")
    shares = np.cumsum(types.volumes[by_looseness]) / types.volumes.sum()
    probed = np.zeros(scored.n_clusters, bool)
    probed[by_looseness[: 1 + np.searchsorted(shares, moves.budget.probed / len(moves.graph.members))]] = True
    probed[types.volumes.argmax()] = True
    return probed
