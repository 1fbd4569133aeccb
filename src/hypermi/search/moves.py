"""The moves of the multilevel search. Each takes a scored partition and gives another."""

import math
from collections.abc import Sequence

import numpy as np

from hypermi.arrays import Ints
from hypermi.models.codes import Charges
from hypermi.models.model import own_clusters
from hypermi.models.objective import Objective, Scored, without_gaps
from hypermi.quotient.graph import Quotient, coarsened
from hypermi.quotient.partition import FEW_CLUSTERS
from hypermi.running import Control
from hypermi.search.batches import LARGE
from hypermi.search.counts import Bounds
from hypermi.search.effort import Effort
from hypermi.search.shortlist import Reach
from hypermi.search.starts.louvain import louvain_within
from hypermi.search.sweeps import GREEDY, LOOK_ONLY, Rules, Sweeper

MOST_GREEDY_SWEEPS = 12
DOUBT_SAMPLE = 1000
WAVERING = 3.0  # a unit whose best move costs fewer nats is visited again
WITHIN_HEAT = 7.0  # a unit whose best move costs more nats, times β, sits out a hot sweep


class Moves:
    """Moves under one objective, which never take the number of clusters further out of bounds."""

    def __init__(
        self, objective: Objective, bounds: Bounds, effort: Effort, rng: np.random.Generator, control: Control
    ) -> None:
        self.objective, self.graph, self.bounds = objective, objective.graph, bounds
        self.effort, self.rng, self.control = effort, rng, control

    def within(self, bounds: Bounds) -> "Moves":
        """The same moves under other bounds."""
        return Moves(self.objective, bounds, self.effort, self.rng, self.control)

    def hot(self, least: float) -> float:
        """A β from `least` to 1 to cool from; lower where heavy edges would freeze the labels at that."""
        heaviness = max(1.0, float(self.graph.volumes.sum()) / len(self.graph.links))
        draw = self.rng.random()
        return float((least + (1 - least) * draw) / heaviness ** (1 - draw))

    def doubt(self, scored: Scored, *, with_misplaced: bool = True) -> float:
        """The share of nodes that would be about as well off in another cluster, or plainly better."""
        sweeper = self._sweeper(self.graph, scored.labels, scored, self.reach(scored.n_clusters))
        sample = self.rng.permutation(len(scored.labels))[:DOUBT_SAMPLE].astype(np.int32)
        sweeper.sweep(LOOK_ONLY, sample)
        margins = sweeper.verdicts.margins[sample]
        return float(np.mean((margins if with_misplaced else np.abs(margins)) < WAVERING))

    def polish(self, scored: Scored, betas: Sequence[float] = (), *, charged: bool = True) -> Scored:
        """Move single nodes: a heat-bath sweep at each β, then greedy ones.

        Not `charged`, the code is left out, which keeps it from draining small clusters into large ones.
        """
        if scored.n_clusters == 1 or self.control.expired:
            return scored
        sweeper = self._sweeper(
            self.graph, scored.labels, scored, self.reach(scored.n_clusters), charged=charged
        )
        for number, beta in enumerate(betas):
            sweeper.sweep(beta, sweeper.unsure(WITHIN_HEAT / beta if number % 4 else math.inf))
        if not betas and len(self.graph.members) >= LARGE and self.objective.model.shares_state:
            sweeper.look()
            self._descend(sweeper, sweeper.unsure(0.0))
        else:
            self._descend(sweeper, sweeper.unsure(math.inf))
        return (
            scored if np.array_equal(sweeper.labels, scored.labels) else self.objective.score(sweeper.labels)
        )

    def merge(self, scored: Scored) -> Scored:
        """Join whole clusters, the best first, while that shortens the description."""
        while scored.n_clusters > self.bounds.least and not self.control.expired:
            sweeper = self._ranked_merges(scored, strangers=False)
            margins = sweeper.verdicts.margins
            gaining = np.argsort(margins, kind="stable")[: np.count_nonzero(margins < 0)].astype(np.int32)
            if sweeper.sweep(GREEDY, gaining[: len(gaining) // 2 + 2]) == 0:
                break
            scored = self.objective.score(sweeper.labels, scored)
        return scored

    def force_merges(self, scored: Scored, count: int, noise: float = 0.0) -> Scored:
        """Join the `count` pairs of clusters that cost least, with each cost times exp(noise · normal)."""
        targets, margins = (
            self.within(Bounds(1, self.bounds.most))._ranked_merges(scored, strangers=True).verdicts
        )
        allowed = np.flatnonzero(np.isfinite(margins))
        costs = margins[allowed] * np.exp(noise * self.rng.standard_normal(len(allowed)))
        merged, taken = own_clusters(scored.types), set[int]()
        for cluster in allowed[np.argsort(costs, kind="stable")][: 2 * count].tolist():
            pair = {cluster, int(targets[cluster])}
            if len(taken) < 2 * count and taken.isdisjoint(pair):
                merged[cluster] = targets[cluster]
                taken |= pair
        return self.objective.score(merged, scored) if taken else scored

    def regroup(self, scored: Scored, groups: Ints) -> Scored:
        """Move whole groups, each within one cluster, to other clusters or out on their own."""
        if self.control.expired:
            return scored
        graph, homes = self._grouped(scored, groups)
        spare = min(
            len(homes) - scored.n_clusters, scored.n_clusters + 8, self.bounds.most - scored.n_clusters
        )
        reach = self.reach(scored.n_clusters)._replace(empty=1)
        sweeper = self._sweeper(graph, homes, scored, reach, spare=max(spare, 0))
        self._descend(sweeper, sweeper.unsure(math.inf))
        if np.array_equal(sweeper.labels, homes):
            return scored
        labels = without_gaps(sweeper.labels)
        return self.objective.score_types(labels[groups], coarsened(graph, labels))

    def force_splits(self, scored: Scored, groups: Ints, count: int, noise: float = 0.0) -> Scored:
        """Take one group out of each of up to `count` clusters: those that cost least. See `force_merges`."""
        graph, homes = self._grouped(scored, groups)
        free = self.within(Bounds(1, len(self.graph.sizes)))
        sweeper = free._sweeper(graph, homes, scored, Reach(empty=1), spare=1, charged=False)
        sweeper.look()
        allowed = np.flatnonzero(np.isfinite(sweeper.verdicts.margins))
        costs = sweeper.verdicts.margins[allowed] * np.exp(noise * self.rng.standard_normal(len(allowed)))
        ranked = allowed[np.argsort(costs, kind="stable")]
        leaving = ranked[np.sort(np.unique(homes[ranked], return_index=True)[1])][:count]
        homes[leaving] = scored.n_clusters + np.arange(len(leaving))
        return self.objective.score_types(homes[groups], coarsened(graph, homes))

    def tight_groups(self, scored: Scored) -> list[Ints]:
        """Divisions of the clusters into groups that hold together, the coarsest first."""
        tiers = louvain_within(self.graph, scored, self.effort.group_sweeps, self.rng, self.control)
        return [tiers[-1], tiers[0]] if len(tiers) > 1 else tiers

    def halves(self, scored: Scored, betas: Sequence[float]) -> Ints:
        """Each cluster cut in two at random, then sorted by sweeps, which finds structure of any kind."""
        count = scored.n_clusters
        labels = 2 * scored.labels + self.rng.integers(2, size=len(scored.labels), dtype=np.int32)
        free = self.within(Bounds(1, 2 * count))
        sweeper = free._sweeper(self.graph, labels, scored, Reach(paired=1), spare=count, charged=False)
        sweeper.verdicts.targets[:] = labels ^ 1
        for beta in betas:
            sweeper.sweep(beta, sweeper.unsure(math.inf))
        self._descend(sweeper, sweeper.unsure(WAVERING))
        return without_gaps(sweeper.labels)

    def sampler(self, scored: Scored) -> Sweeper:
        """A sweeper that offers more clusters than a search needs, so that unlikely ones get their share."""
        reach = self.reach(scored.n_clusters)
        reach = Reach(everywhere=1) if scored.n_clusters <= FEW_CLUSTERS else reach._replace(near=8)
        return self._sweeper(self.graph, scored.labels, scored, reach)

    def reach(self, n_clusters: int) -> Reach:
        """The likely clusters: the neighbours' if the model is assortative, else other kinds too."""
        if self.objective.model.assortative:
            return Reach(everywhere=1) if n_clusters <= 3 else Reach(near=3)
        return Reach(everywhere=1) if n_clusters <= FEW_CLUSTERS else Reach(near=4, far=4)

    def _grouped(self, scored: Scored, groups: Ints) -> tuple[Quotient, Ints]:
        graph = coarsened(self.graph, groups)
        homes = np.empty(len(graph.sizes), np.int32)
        homes[groups] = scored.labels
        return graph, homes

    def _ranked_merges(self, scored: Scored, *, strangers: bool) -> Sweeper:
        """Each cluster's cheapest merge. `strangers` adds the next by volume, even with no edge between."""
        few = scored.n_clusters <= FEW_CLUSTERS
        reach = Reach(everywhere=1) if few else self.reach(scored.n_clusters)._replace(paired=int(strangers))
        sweeper = self._sweeper(scored.types, own_clusters(scored.types), scored, reach)
        by_volume = np.lexsort((scored.types.volumes, scored.types.pins))
        sweeper.verdicts.targets[by_volume] = np.roll(by_volume, -1)
        sweeper.look()
        return sweeper

    def _sweeper(
        self,
        graph: Quotient,
        labels: Ints,
        scored: Scored,
        reach: Reach,
        *,
        spare: int = 0,
        charged: bool = True,
    ) -> Sweeper:
        capacity = scored.n_clusters + spare
        charges = self.objective.code.charges(capacity) if charged else Charges(np.zeros(capacity + 1), 0.0)
        rules = Rules(reach, self.bounds, charges)
        return Sweeper(
            self.objective, graph, labels, scored.fit.parameters, rules, capacity, self.rng, self.control
        )

    def _descend(self, sweeper: Sweeper, order: Ints) -> None:
        gained = 0.0
        for _ in range(MOST_GREEDY_SWEEPS):
            gain = -sweeper.sweep(GREEDY, order)
            gained += gain
            if gain <= 4 * self.effort.tolerance * gained:
                return
            order = sweeper.unsure(WAVERING)
