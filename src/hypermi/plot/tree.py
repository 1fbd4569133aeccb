"""Nested partitions as one tree of titled groups, for the pictures and the report."""

from collections import Counter
from collections.abc import Hashable, Sequence
from dataclasses import replace
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from scipy import sparse

from hypermi.arrays import Ints
from hypermi.attributes import Attributes
from hypermi.describing import findings, titles
from hypermi.errors import InputError, counted
from hypermi.hypergraph import as_hypergraph
from hypermi.levels import Hierarchy
from hypermi.plot.partition import UNLINKED, Partition
from hypermi.plot.style import SEPARATOR, shown
from hypermi.plot.typical import Ranking

ROOT = 0
TITLE_LENGTH = 56  # a title takes no further member once it would pass this
MEMBERS_IN_A_TITLE = 3
MAX_DESCRIBED = 500  # only the subgroups of this many groups, the largest, are compared by their values
TRAITS = 3


class Trait(NamedTuple):
    """A value that is commoner in a group than in its parent, by the factor `lift`."""

    column: str
    value: str
    n_nodes: int
    lift: float


class Tree:
    """Every group of some nested partitions, numbered from the root by falling size.

    A group that stays whole on the next level is one group, which belongs to the first of those levels.

    Attributes
    ----------
    group_of
        For each level, the group of each of its clusters.
    parent, level, cluster, size, unlinked
        For each group: the group above it, its level and its number there (all -1 for the root),
        its number of nodes, and whether it only gathers separate pieces.
    """

    def __init__(self, rankings: Sequence[Ranking], attributes: Attributes | None = None) -> None:
        self.rankings, self.attributes = rankings, attributes
        self.levels = [ranking.partition for ranking in rankings]
        self.nodes = self.levels[0].H.nodes
        self._traits: dict[int, dict[int, list[Trait]]] = {}
        rows, group_of = _groups(self.levels)
        order = np.argsort(-rows[:, 3], kind="stable")
        number = np.argsort(order)
        parent, self.level, self.cluster, self.size = rows[order].T
        self.parent = np.where(parent < 0, -1, number[parent])
        self.group_of = [number[groups] for groups in group_of]
        self.unlinked = np.zeros(len(rows), bool)
        for level, groups in zip(self.levels, self.group_of, strict=True):
            if level.unlinked is not None:
                self.unlinked[groups[level.unlinked]] = True

    def members(self, group: int) -> Ints:
        """The nodes of a group, most typical first."""
        if group == ROOT:
            return np.flatnonzero(self.levels[0].clusters >= 0)
        members: Ints = self.rankings[self.level[group]].of(self.cluster[group])
        return members

    def groups_at(self, level: int) -> Ints:
        """The group of each node on a level; the root for a node with no cluster."""
        return np.append(self.group_of[level], ROOT)[self.levels[level].clusters]

    def title(self, group: int) -> str:
        """The values that set a group apart, or else its most typical members."""
        if self.unlinked[group]:
            return UNLINKED.capitalize()
        values, parent = self._values[group], int(self.parent[group])
        if not values:
            return self.listing(self.members(group))
        is_ambiguous = self._uses[parent, values] > 1 or values == self._values[parent]
        return f"{values}: {self.name(self.members(group)[0], 48)}" if is_ambiguous else values

    def values_of(self, partition: Partition) -> list[str]:
        """The values that name each cluster of a partition, or "" where none stands out."""
        named = [] if self.attributes is None else titles(partition.clusters, self.attributes)
        named += [""] * (partition.n_clusters - len(named))
        return [title and shown(title, 2 * TITLE_LENGTH) for title in named]

    def traits(self, group: int) -> list[Trait]:
        """The values that most set a group apart from its siblings."""
        parent = int(self.parent[group])
        if self.attributes is None or parent >= MAX_DESCRIBED or self.unlinked[group]:
            return []
        if parent not in self._traits:
            self._traits[parent] = self._describe(parent, self.level[group], self.attributes)
        return self._traits[parent][group]

    def listing(self, nodes: Ints) -> str:
        """The first few of some nodes, as a title."""
        title, *others = (self.name(node, 48) for node in nodes[:MEMBERS_IN_A_TITLE])
        for name in others:
            if len(longer := title + SEPARATOR + name) > TITLE_LENGTH:
                break
            title = longer
        return title

    def name(self, node: int, limit: int = 80) -> str:
        """A node's id as text, quoted where it would be invisible or look like another node's."""
        value = self.nodes[node]
        quoted = isinstance(value, str) and (not value.strip() or value in self._lookalikes)
        return shown(f'"{value}"' if quoted else value, limit)

    @cached_property
    def _lookalikes(self) -> set[Hashable]:
        """How the ids that are not strings are written, if some ids are: 2 and "2" are two nodes."""
        if len(set(map(type, self.nodes))) == 1:
            return set()
        return {str(node) for node in self.nodes if not isinstance(node, str)}

    @cached_property
    def _values(self) -> list[str]:
        """For each group, the values that name it among all nodes, so that a title holds out of context."""
        by_level = [self.values_of(level) for level in self.levels]
        places = zip(self.level.tolist(), self.cluster.tolist(), self.unlinked.tolist(), strict=True)
        return ["" if level < 0 or aside else by_level[level][cluster] for level, cluster, aside in places]

    @cached_property
    def _uses(self) -> Counter[tuple[int, str]]:
        """How many subgroups of each group have the same values."""
        return Counter(zip(self.parent.tolist(), self._values, strict=True))

    def _describe(self, parent: int, level: int, attributes: Attributes) -> dict[int, list[Trait]]:
        nodes = self.members(parent)
        children, labels = np.unique(
            self.group_of[level][self.levels[level].clusters[nodes]], return_inverse=True
        )
        belongs = sparse.csr_array((np.ones(len(nodes), np.int64), (np.arange(len(nodes)), labels)))
        found = findings(belongs, replace(attributes, matrix=attributes.matrix[nodes]))
        lifts = found.inside / found.size * found.population / found.overall
        traits: list[list[Trait]] = [[] for _ in children]
        for child, value, count, lift in zip(found.cluster, found.value, found.inside, lifts, strict=True):
            if len(traits[child]) < TRAITS:
                text, column = attributes.values[value], attributes.columns[attributes.column_of[value]]
                speaks_alone = len(attributes.columns) == 1 and text[:1].isalpha()
                words = "" if speaks_alone else shown(column, 30), shown(text, 48)
                traits[child].append(Trait(*words, int(count), round(float(lift), 1)))
        return dict(zip(children.tolist(), traits, strict=True))


def levels_over(H: Any, hierarchy: Any) -> list[Partition]:
    """The levels of a hierarchy, laid over its hypergraph."""
    if not isinstance(hierarchy, Hierarchy):
        raise InputError(
            f"hierarchy must be a Hierarchy, as hypermi.hierarchy returns it, not {type(hierarchy).__name__}"
        )
    H = as_hypergraph(H)
    levels = [Partition(H, level) for level in hierarchy.levels]
    if extra := int(np.count_nonzero(hierarchy.levels[0]._clusters >= 0) - levels[0].sizes.sum()):
        raise InputError(
            f"the hierarchy does not belong to this hypergraph: it holds {counted(extra, 'other node')}"
        )
    return levels


def _groups(levels: Sequence[Partition]) -> tuple[Ints, list[Ints]]:
    """A row (parent, level, cluster, size) for each group, and the row of each cluster of each level."""
    clustered = levels[0].clusters >= 0
    rows = np.array([[-1, -1, -1, np.count_nonzero(clustered)]])
    above, group_of = np.full(np.count_nonzero(clustered), ROOT), []
    for depth, level in enumerate(levels):
        groups = np.full(level.n_clusters, ROOT)
        groups[level.clusters[clustered]] = above
        new = np.flatnonzero((level.sizes > 0) & ((level.sizes < rows[groups, 3]) | (depth == 0)))
        added = np.column_stack([groups[new], np.full(len(new), depth), new, level.sizes[new]])
        groups[new] = len(rows) + np.arange(len(new))
        rows, above = np.vstack([rows, added]), groups[level.clusters[clustered]]
        group_of.append(groups)
    return rows, group_of
