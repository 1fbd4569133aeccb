"""Which levels to have: the shortest description among the cuts of one dendrogram."""

import math
from collections.abc import Sequence

import numpy as np

from hypermi.models.affinity import affinity
from hypermi.models.nested import Grouping, NestedCode, Nesting
from hypermi.quotient.graph import Quotient
from hypermi.search.agglomeration import Dendrogram, agglomerate

BAND = 1.25  # one cut is priced for each such factor in the number of groups
LEAST_BRANCHING = 1.5  # a new level differs by this factor from its neighbours, or it would only repeat them


def dendrogram_of(types: Quotient, levels: Sequence[Grouping]) -> Dendrogram:
    """The merges of the finest level's groups, whose graph is `types`, through all other levels."""
    return agglomerate(types, [levels[-1].parents(level) for level in levels[-2::-1]])


class Choices:
    """Some nested partitions, coarsest first, and cuts above and between them."""

    def __init__(self, code: NestedCode, types: Quotient, found: Sequence[Grouping]) -> None:
        self._code, self._types, self._finest = code, types, found[-1]
        dendrogram, known = dendrogram_of(types, found), {level.n_groups: level for level in found}
        counts = sorted({*known, *_distinct_counts(dendrogram)})
        self._cuts = [
            known.get(k) or code.grouping(types, found[-1].labels, dendrogram.cut(k)) for k in counts
        ]
        self._counts = np.array([1, *counts])
        is_known = np.isin(self._counts, list(known))
        self._spaced = (LEAST_BRANCHING * self._counts[:, None] <= self._counts) | np.outer(
            is_known, is_known
        )

    def needs(self, count: int) -> bool:
        """Whether the partition into so many groups adds anything to levels as close to it as may be."""
        best = self._code.shortest(self._cuts, np.ones_like(self._spaced), self._place(count) - 1)
        return any(level.n_groups == count for level in best.levels)

    def best(self, count: int, *, through: bool) -> Nesting:
        """The best levels down to at least so many groups, and if `through`, with exactly so many in one.

        A level whose siblings do not meet often enough to pay for it is struck out, the weakest first.
        """
        follows, place = self._spaced.copy(), self._place(count)
        if through:
            follows[:place, place + 1 :] = False
        profits: dict[tuple[int, ...], float] = {}
        while True:
            nesting = self._code.shortest(self._cuts, follows, place - 1)
            levels, weakest = [self._code.whole, *nesting.levels], (0.0, 0)
            for trio in zip(levels, levels[1:], levels[2:], strict=False):
                counts = tuple(level.n_groups for level in trio)
                if not (through and counts[1] == count):
                    if counts not in profits:
                        profits[counts] = self._profit(*trio)
                    weakest = min(weakest, (profits[counts], counts[1]))
            if not weakest[1]:
                return nesting
            follows[self._place(weakest[1])] = False

    def _place(self, count: int) -> int:
        return int(np.searchsorted(self._counts, count))

    def _profit(self, coarser: Grouping, level: Grouping, finer: Grouping) -> float:
        gain = affinity(
            self._types, self._finest.parents(finer), finer.parents(level), finer.parents(coarser)
        )
        return gain - self._code.price(coarser, level, finer)


def choose_levels(
    code: NestedCode, types: Quotient, found: Sequence[Grouping], *, hold_flat: bool
) -> Nesting:
    """The best levels. The first partition `found` is the flat one, and the rest refine it.

    Unless it is held, the flat one gives way if other levels leave it nothing to add: it then mixes scales.
    """
    choices, count = Choices(code, types, found), found[0].n_groups
    if hold_flat or len(found) == 1 or choices.needs(count):
        return choices.best(count, through=True)
    nestings = (each.best(count, through=False) for each in (choices, Choices(code, types, found[-1:])))
    return max(nestings, key=lambda nesting: nesting.saving)


def _distinct_counts(dendrogram: Dendrogram) -> list[int]:
    """In each band, the number of groups after which the merges weaken most."""
    heights = np.log(np.maximum(dendrogram.ratios[::-1], 1e-9))  # [k - 1]: of the merge that leaves k groups
    falls, counts, first = np.diff(heights), [], 2
    while first <= len(heights):
        stop = math.ceil(BAND * first)
        counts.append(first + int(falls[first - 2 : stop - 2].argmax()))
        first = stop
    return counts
