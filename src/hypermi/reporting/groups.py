"""The tree that the page walks through, and how the result's clusters lie in it."""

from dataclasses import dataclass

import numpy as np
from scipy import sparse

from hypermi.arrays import Floats, Ints
from hypermi.attributes import Attributes
from hypermi.plot import style
from hypermi.plot.contingency import Coded, contingency
from hypermi.plot.partition import Partition
from hypermi.plot.tree import Tree
from hypermi.plot.typical import Ranking
from hypermi.reporting.members import Members
from hypermi.verdict import MANY_CLUSTERS

ONE_COLOUR = 0.8  # a group takes the colour that this share of its nodes have


@dataclass(frozen=True)
class Tag:
    """How the page points at a cluster of the result or, if `group` is set, at a group of the tree."""

    number: int
    title: str
    colour: str
    group: int | None = None


class Groups:
    """The levels as a tree or, with fewer than two, the result's clusters as one.

    Attributes
    ----------
    overview
        The partition that pictures and colours follow: the result, or the coarsest level if that has too many
        clusters to take in.
    match, likeness
        For each cluster of the result, the group that is most like it, and the Jaccard index of the two.
    """

    def __init__(self, members: Members, levels: list[Partition], attributes: Attributes | None) -> None:
        self.members, self.flat = members, members.partition
        self.is_nested = len(levels) > 1
        # Doubt about a cluster says nothing of the groups above it.
        rankings = [
            Ranking(level, members.doubtful if 2 * level.n_clusters > self.flat.n_clusters else None)
            for level in levels
        ]
        self.tree = Tree(rankings if self.is_nested else [members], attributes)
        self.overview = self.tree.levels[0] if self.flat.n_clusters > MANY_CLUSTERS else self.flat
        self.match, self.likeness = self._matches()
        self.colours = ["mixed"] * len(self.tree.size)
        for level, groups in zip(self.tree.levels, self.tree.group_of, strict=True):
            for group, colour in zip(groups.tolist(), self._colours(level), strict=True):
                self.colours[group] = "aside" if self.tree.unlinked[group] else colour
        self._cluster_colours, self._cluster_values = self._colours(self.flat), self.tree.values_of(self.flat)

    def tag(self, cluster: int, partition: Partition | None = None) -> Tag:
        """The tag of a cluster of the result, or of one of the tree's levels."""
        if partition is not None and partition is not self.flat:
            group = int(self.tree.group_of[self.tree.levels.index(partition)][cluster])
            return Tag(int(cluster), self.tree.title(group), self.colours[group], group)
        if self.likeness[cluster] > 0.5:
            title = self.tree.title(self.match[cluster])
        elif values := self._cluster_values[cluster]:
            title = f"{values}: {self.tree.name(self.members.of(cluster)[0], 48)}"
        else:
            title = self.tree.listing(self.members.of(cluster))
        return Tag(int(cluster), title, self._cluster_colours[cluster])

    @property
    def has_ties_to_compare(self) -> bool:
        """Whether the clusters of the overview meet in more than one pair."""
        return int(np.count_nonzero(np.triu(self.overview.meetings, 1))) > 1

    def name_of(self, partition: Partition) -> str:
        """What the page calls the parts of a partition, in the singular."""
        return "cluster" if partition is self.flat else f"level {self.tree.levels.index(partition) + 1} group"

    def _matches(self) -> tuple[Ints, Floats]:
        match, likeness = np.zeros(self.flat.n_clusters, np.int64), np.zeros(self.flat.n_clusters)
        for level, groups in zip(self.tree.levels, self.tree.group_of, strict=True):
            nearest, shared = _commonest(self.flat, level)
            jaccard = shared / np.maximum(self.flat.sizes + level.sizes[nearest] - shared, 1)
            closer = jaccard > likeness
            match[closer], likeness[closer] = groups[nearest[closer]], jaccard[closer]
        return match, likeness

    def _colours(self, partition: Partition) -> list[str]:
        """The style sheet's class for each cluster."""
        classes = [f"c{cluster % len(style.PALETTE)}" for cluster in range(self.overview.n_clusters)]
        if self.overview.unlinked is not None:
            classes[-1] = "aside"
        nearest, shared = _commonest(partition, self.overview)
        is_plain = shared >= ONE_COLOUR * partition.sizes
        return [classes[each] if plain else "mixed" for each, plain in zip(nearest, is_plain, strict=True)]


def coded(partition: Partition) -> Coded:
    """A partition as a labelling to compare with others."""
    return Coded(partition.clusters, partition.names)


def _commonest(partition: Partition, other: Partition) -> tuple[Ints, Ints]:
    """For each cluster, the one of the other partition that holds most of it, and how much."""
    return column_maxima(contingency(coded(partition), coded(other)))


def column_maxima(table: sparse.csr_array) -> tuple[Ints, Ints]:
    """The row of each column's largest count, and that count."""
    cells = table.tocoo()  # SciPy's argmax takes a step in Python for each column
    rising = np.lexsort((-cells.row, cells.data, cells.col))
    last = rising[np.diff(cells.col[rising], append=-1) != 0]
    rows, counts = np.zeros((2, table.shape[1]), np.int64)
    rows[cells.col[last]], counts[cells.col[last]] = cells.row[last], cells.data[last]
    return rows, counts
