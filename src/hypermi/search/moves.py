"""The moves of the search: of nodes, of groups, and of whole clusters. Each gives a scored partition."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from hypermi.arrays import Flags, Ints
from hypermi.models.codes import Charges
from hypermi.models.model import own_clusters
from hypermi.models.objective import Objective, Scored, without_gaps
from hypermi.quotient.graph import Quotient, coarsened
from hypermi.running import Control
from hypermi.search.counts import Bounds
from hypermi.search.shortlist import Reach
from hypermi.search.starts.louvain import louvain
from hypermi.search.sweeps import GREEDY, Rules, Sweeper

FEW_CLUSTERS = 12  # up to so many, every cluster is worth pricing
WAVERING = 3.0  # a unit whose best move costs fewer nats, times β, is visited again
WEAKEST_RIVAL = 0.25  # in an assortative model, a cluster that pulls less beside a unit's own is not priced
NEAREST = 6  # else so many of those that pull hardest
LOOSE_SHARE = 0.6
RESTLESS = 0.005  # polishing ends with a sweep that moves a smaller share of the units
SORTING = (1.0, 1.0, 1.0, 1.2, 1.2, 1.5, 1.5, 2.0)  # inverse temperatures that bring order to random labels


class Budget(NamedTuple):
    """How long a search goes on."""

    tolerance: float  # a sweep that adds less than this share to the saving is the last
    round_tolerance: float  # likewise for a round
    rounds: int  # the most rounds of splitting, merging and moving
    sweeps: int  # the most greedy sweeps in a row, also for each tier of Louvain's method
    polishing: int  # the most sweeps over all units at the end
    hot_sweeps: int  # before a partition that was merged by force is judged
    merged: float  # the share of the clusters that are merged by force at a time
    patience: int  # forced merges past the shortest description
    unpaid: int  # the most steps of merging down while the labels are far from paying for themselves
    probed: int  # incidences in which splits are tried first
    probe_below: float  # if the doubt for each unit is less than this


class Moves:
    """Moves under one objective, which never take the number of clusters further out of bounds."""

    def __init__(
        self, objective: Objective, bounds: Bounds, budget: Budget, rng: np.random.Generator, control: Control
    ) -> None:
        self.objective, self.graph, self.bounds = objective, objective.graph, bounds
        self.budget, self.rng, self.control = budget, rng, control

    def within(self, bounds: Bounds) -> "Moves":
        """The same moves under other bounds."""
        return Moves(self.objective, bounds, self.budget, self.rng, self.control)

    def cooling(self, hottest: float, coldest: float, sweeps: int) -> list[float]:
        """Rising β from a draw between `hottest` and 1; lower where heavy edges would freeze the labels."""
        heaviness = max(1.0, float(self.graph.volumes.sum()) / len(self.graph.links))
        draw = self.rng.random()
        return list(np.geomspace((hottest + (1 - hottest) * draw) / heaviness ** (1 - draw), coldest, sweeps))

    def move_nodes(self, scored: Scored, betas: Sequence[float] = (), *, charged: bool = True) -> Scored:
        """A heat-bath sweep at each β, then greedy ones.

        Not `charged`, the code is left out, which keeps it from draining small clusters into large ones.
        """
        if scored.n_clusters == 1 or self.control.expired:
            return scored
        sweeper = self._sweeper(self.graph, scored.labels, scored, self._reach(scored), charged=charged)
        self._descend(sweeper, scored, betas)
        if not np.array_equal(sweeper.labels, scored.labels):
            scored = self.objective.score(sweeper.labels)
        return scored._replace(doubt=float(np.logaddexp(0.0, -np.abs(sweeper.verdicts.margins)).sum()))

    def polish(self, scored: Scored) -> Scored:
        """Greedy sweeps until hardly any unit has a likelier cluster, which its confidence would show."""
        sweeper = self.within(Bounds(scored.n_clusters, scored.n_clusters)).sampler(scored)
        for _ in range(self.budget.polishing):
            before = sweeper.labels.copy()
            sweeper.sweep(GREEDY, sweeper.unsure(math.inf))
            if np.mean(sweeper.labels != before) < RESTLESS:
                break
            for _ in range(2):
                sweeper.sweep(GREEDY, sweeper.unsure(WAVERING))
        if np.array_equal(sweeper.labels, scored.labels):
            return scored
        return self.objective.score(sweeper.labels)._replace(doubt=scored.doubt)

    def merge_clusters(self, scored: Scored, least: int = 1) -> Scored:
        """Join whole clusters, the best first, while that shortens the description and leaves `least`."""
        if scored.n_clusters <= max(least, self.bounds.least) or self.control.expired:
            return scored
        bounded = self.within(Bounds(max(least, self.bounds.least), self.bounds.most))
        sweeper = bounded._ranked_merges(scored, strangers=False)
        margins = sweeper.verdicts.margins
        if (
            sweeper.sweep(GREEDY, np.argsort(margins, kind="stable")[: np.sum(margins < 0)].astype(np.int32))
            == 0
        ):
            return scored
        return self.objective.score(sweeper.labels, scored)._replace(doubt=scored.doubt)

    def force_merges(
        self, scored: Scored, count: int, noise: float = 0.0, *, loosest: bool = False
    ) -> Scored:
        """Join the `count` pairs of clusters that cost least, with each cost times exp(noise · normal).

        With `loosest`, costs are for each unit of volume and the pairs hold at most `LOOSE_SHARE` of it,
        which spares small tight clusters.
        """
        targets, costs = self.within(Bounds(1, self.bounds.most))._ranked_merges(scored, True).verdicts
        shares = scored.types.volumes / scored.types.volumes.sum()
        costs = costs * np.exp(noise * self.rng.standard_normal(len(costs)))
        costs = costs / np.minimum(shares, shares[targets]) if loosest else costs
        merged, taken, share = own_clusters(scored.types), set[int](), 0.0
        for cluster in np.argsort(costs, kind="stable")[: min(2 * count, np.isfinite(costs).sum())].tolist():
            pair = {cluster, int(targets[cluster])}
            if len(taken) < 2 * count and share < LOOSE_SHARE and taken.isdisjoint(pair):
                merged[cluster], share = targets[cluster], share + loosest * shares[list(pair)].sum()
                taken |= pair
        return self.objective.score(merged, scored) if taken else scored

    def move_groups(self, scored: Scored, groups: Ints) -> Scored:
        """Move whole groups, each within one cluster, to other clusters or out on their own."""
        if self.control.expired:
            return scored
        graph, homes = self._grouped(scored, groups)
        count = scored.n_clusters
        spare = max(0, min(len(homes) - count, count + 8, self.bounds.most - count))
        sweeper = self._sweeper(graph, homes, scored, self._reach(scored)._replace(empty=1), spare=spare)
        self._descend(sweeper, scored)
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

    def tight_groups(self, scored: Scored, among: Flags | None = None) -> list[Ints]:
        """The coarsest and the finest of Louvain's divisions of the clusters, or only of those `among`."""
        graph = self.graph
        units: Ints = np.arange(len(scored.labels))
        if among is not None:  # all other units become one, which is left out
            units = without_gaps(np.where(among[scored.labels], 1 + units, 0))
            graph = coarsened(graph, units)
        regions = np.empty(len(graph.sizes), np.int32)
        regions[units] = scored.labels if among is None else np.where(among[scored.labels], scored.labels, -1)
        tiers = list(louvain(graph, regions, 1.0, self.budget.sweeps, self.rng, self.control))
        ends = [tiers[-1], tiers[0]] if len(tiers) > 2 else tiers[-1:]
        undivided = regions[units] < 0
        return [
            without_gaps(np.where(undivided, scored.labels, scored.n_clusters + each[units])) for each in ends
        ]

    def halves(self, scored: Scored) -> Ints:
        """Each cluster cut in two at random, then sorted by sweeps, which finds structure of any kind."""
        count = scored.n_clusters
        labels = 2 * scored.labels + self.rng.integers(2, size=len(scored.labels), dtype=np.int32)
        free = self.within(Bounds(1, 2 * count))
        sweeper = free._sweeper(self.graph, labels, scored, Reach(paired=1), spare=count, charged=False)
        sweeper.verdicts.targets[:] = labels ^ 1
        self._descend(sweeper, scored, SORTING)
        return without_gaps(sweeper.labels)

    def sampler(self, scored: Scored) -> Sweeper:
        """A sweeper that offers more clusters than a search needs, so that unlikely ones get their share."""
        few = scored.n_clusters <= FEW_CLUSTERS
        reach = Reach(everywhere=1) if few else self._reach(scored)._replace(near=8, weakest=0.0)
        return self._sweeper(self.graph, scored.labels, scored, reach)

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
        """A sweeper with the parameters that were fitted to `scored`, and room for `spare` more clusters."""
        capacity = scored.n_clusters + spare
        charges = self.objective.code.charges(capacity) if charged else Charges(np.zeros(capacity + 1), 0.0)
        rules = Rules(reach, self.bounds, charges)
        return Sweeper(
            self.objective, graph, labels, scored.fit.parameters, rules, capacity, self.rng, self.control
        )

    def _reach(self, scored: Scored) -> Reach:
        """The likely clusters: the neighbours' if the model is assortative, else other kinds too."""
        if self.objective.model.assortative:
            return (
                Reach(everywhere=1) if scored.n_clusters <= 3 else Reach(near=NEAREST, weakest=WEAKEST_RIVAL)
            )
        return Reach(everywhere=1) if scored.n_clusters <= FEW_CLUSTERS else Reach(near=4, far=4)

    def _grouped(self, scored: Scored, groups: Ints) -> tuple[Quotient, Ints]:
        graph = coarsened(self.graph, groups)
        homes = np.empty(len(graph.sizes), np.int32)
        homes[groups] = scored.labels
        return graph, homes

    def _ranked_merges(self, scored: Scored, strangers: bool) -> Sweeper:
        """Each cluster's cheapest merge. `strangers` adds the next by volume, even with no edge between."""
        few = scored.n_clusters <= FEW_CLUSTERS
        reach = Reach(everywhere=1) if few else self._reach(scored)._replace(paired=int(strangers))
        sweeper = self._sweeper(scored.types, own_clusters(scored.types), scored, reach)
        by_volume = np.lexsort((scored.types.volumes, scored.types.pins))
        sweeper.verdicts.targets[by_volume] = np.roll(by_volume, -1)
        sweeper.look()
        return sweeper

    def _descend(self, sweeper: Sweeper, scored: Scored, betas: Sequence[float] = ()) -> None:
        """Sweeps, of which the first and every fourth hot one visit all units, and others the wavering."""
        for number, beta in enumerate(betas):
            sweeper.sweep(beta, sweeper.unsure(2 * WAVERING / beta if number % 4 else math.inf))
        enough = self.budget.tolerance * abs(self.objective.saving(scored))
        for _ in range(self.budget.sweeps):
            if -sweeper.sweep(GREEDY, sweeper.unsure(WAVERING)) <= enough:
                return
