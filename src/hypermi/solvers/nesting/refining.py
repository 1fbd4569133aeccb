"""Moves that keep levels nested: a group or a node goes to another parent, and so takes a new path."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from hypermi.arrays import Flags, Floats, Ints
from hypermi.models.codes import Charges
from hypermi.models.nested import NestedCode, Nesting
from hypermi.models.objective import Objective, without_gaps
from hypermi.quotient.graph import Quotient, coarsened
from hypermi.running import Control
from hypermi.search.counts import Bounds
from hypermi.search.shortlist import Reach
from hypermi.search.sweeps import SMALLEST_GAIN, Rules, Sweeper, Verdicts

TOLERANCE = 0.005  # a round that adds less than this share to the saving is the last
SHARES = (1.0, 0.25)  # of the moves that gain alone, the best so many are tried together


class Refiner(NamedTuple):
    """Shortens a nested description of the objective's graph."""

    objective: Objective
    code: NestedCode
    pinned: Flags  # nodes that stay in their group of the flat level
    flat: int
    rng: np.random.Generator
    control: Control

    def refine(self, nesting: Nesting, types: Quotient, rounds: int) -> Nesting:
        """Move each level's groups, from the finest up, then nodes. `types` is the finest level's graph."""
        nodes = self.objective.graph
        for depth in range(len(nesting.levels) - 2, -1, -1):
            finer = nesting.levels[depth + 1]
            nesting = self._descend(nesting, depth, types, finer.labels, rounds)
            if depth:
                types = coarsened(types, finer.parents(nesting.levels[depth]))
        each = np.arange(len(nodes.sizes), dtype=np.int32)
        return self._descend(nesting, len(nesting.levels) - 1, nodes, each, rounds)

    def _descend(self, nesting: Nesting, depth: int, graph: Quotient, units: Ints, rounds: int) -> Nesting:
        """Move the units of `graph` among the groups at this depth, which they are the children of."""
        for _ in range(rounds):
            if self.control.expired:
                break
            before, nesting = nesting, self._round(nesting, depth, graph, units)
            if nesting.saving - before.saving <= TOLERANCE * abs(nesting.saving):
                break
        return nesting

    def _round(self, nesting: Nesting, depth: int, graph: Quotient, units: Ints) -> Nesting:
        """All units choose from the same state, so their moves are kept only if they gain together."""
        level = nesting.levels[depth]
        homes = np.empty(len(graph.sizes), np.int32)
        homes[units] = level.labels
        paths = [level.parents(above) for above in nesting.levels[: depth + 1]]
        targets, costs = self._moves(graph, homes, paths, nesting.scales)
        if depth >= self.flat:
            held = units[self.pinned]
            costs[held[paths[self.flat][targets[held]] != paths[self.flat][homes[held]]]] = np.inf
        gaining = np.flatnonzero(costs < -SMALLEST_GAIN)
        gaining = gaining[np.argsort(costs[gaining], kind="stable")]
        for count in sorted({int(np.ceil(share * len(gaining))) for share in SHARES} - {0}, reverse=True):
            labels = homes.copy()
            labels[gaining[:count]] = targets[gaining[:count]]
            levels = list(nesting.levels)
            for place, path in enumerate(paths):
                if not np.array_equal(path[labels], path[homes]):
                    levels[place] = self.code.grouping(graph, units, without_gaps(path[labels]))
            moved = self.code.fit(levels)
            if (
                moved.saving > nesting.saving
                and (np.diff([1, *(each.n_groups for each in levels)]) > 0).all()
            ):
                return moved
        return nesting

    def _moves(
        self, graph: Quotient, homes: Ints, paths: Sequence[Ints], scales: Sequence[Floats]
    ) -> Verdicts:
        """Each unit's likeliest other group, and the change in length if it alone went there.

        A level's Φ counts for the description at its own scale and against it at the next level's, so the
        change is a sum of the flat model's.
        """
        depth = len(paths) - 1
        targets, costs = self._look(graph, homes, scales[depth], None)
        for place, path in enumerate(paths):
            if place < depth:
                costs += self._costs(graph, path[homes], scales[place], path[targets])
            if place + 1 < len(scales):
                costs -= self._costs(graph, path[homes], scales[place + 1], path[targets])
        children = np.bincount(homes)
        return Verdicts(targets, costs + np.log(children[homes] / (children[targets] + 1.0)))

    def _costs(self, graph: Quotient, labels: Ints, scale: Floats, targets: Ints) -> Floats:
        margins = self._look(graph, labels, scale, targets).margins
        return np.where(np.isfinite(margins), margins, 0.0)

    def _look(self, graph: Quotient, labels: Ints, scale: Floats, targets: Ints | None) -> Verdicts:
        """The flat model's verdicts at this scale, on the targets given or else on the best neighbours."""
        count = int(labels.max()) + 1
        reach = Reach(near=3) if targets is None else Reach(paired=1)
        rules = Rules(reach, Bounds(1, count), Charges(np.zeros(count + 1), 0.0))
        alphas = scale[:, None] * self.code.alphas
        sweeper = Sweeper(self.objective, graph, labels, alphas, rules, count, self.rng, self.control)
        sweeper.verdicts.margins[:] = np.inf  # for units that a stop leaves unseen
        if targets is not None:
            sweeper.verdicts.targets[:] = targets
        sweeper.look()
        return sweeper.verdicts
