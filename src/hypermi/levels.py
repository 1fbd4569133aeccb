"""Groups within groups: what `hierarchy` returns."""

from __future__ import annotations

import os
from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import TYPE_CHECKING, Any

import numpy as np

from hypermi import display
from hypermi.arrays import Flags, Ints
from hypermi.checks import whole_number
from hypermi.errors import InputError, counted
from hypermi.labels import largest_first
from hypermi.result import Labelling

if TYPE_CHECKING:
    from hypermi.writers.records import Tree


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Level(Labelling):
    """One partition of a hierarchy. It goes wherever labels or a result's labels go.

    Attributes
    ----------
    unlinked
        The number of the last group, if that only gathers small pieces that share no edge with the rest.
    """

    unlinked: int | None = None

    def __repr__(self) -> str:
        facts = [counted(self.n_clusters, "group")]
        return display.as_text("Level", facts if self.unlinked is None else [*facts, "the last unlinked"])


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Hierarchy:
    """Nested partitions of one hypergraph. `hierarchy` and `load_result` make these.

    Attributes
    ----------
    levels
        Coarsest first, each nested in the one before.
    stopped
        None if the search ran to its end, else "time_limit", "interrupt" or "workers_lost".
    """

    levels: tuple[Level, ...]
    stopped: str | None = None
    _flat: int  # the level that is, or refines, the flat result
    # The finest groups stand in a row, in which every group of every cut is a run.
    _places: Ints  # the place of each finest group in that row
    _borders: Ints  # the places at which runs start, less 0: the first k - 1 of them give k groups
    _separate: Ints  # the finest groups that lie in small separate pieces

    def cut(self, k: int) -> Level:
        """A level of exactly `k` groups, nested with the levels and with every other cut."""
        finest = self.levels[-1]
        k = whole_number("k", k, least=1)
        if k > finest.n_clusters:
            raise InputError(
                f"k is {k:,}, but the finest level has only {counted(finest.n_clusters, 'group')}; "
                f"cluster(H, {k}) finds that many"
            )
        for level in self.levels:
            if level.n_clusters == k:
                return level
        groups = np.searchsorted(np.sort(self._borders[: k - 1]), self._places, side="right")
        gathered = k < next((level for level in self.levels if level.unlinked is None), finest).n_clusters
        return _level(finest._nodes, finest._clusters, groups, self._separate[: None if gathered else 0])

    def to_frame(self) -> Any:
        """A pandas data frame with the columns node, level_1 (the coarsest), level_2 and so on."""
        from hypermi.writers.hierarchies import hierarchy_frame

        return hierarchy_frame(self._record())

    def save(self, path: str | os.PathLike[str], *, format: str = "auto", raw_ids: bool = False) -> None:
        """Write the hierarchy to a file, which is then either whole or as it was.

        Parameters
        ----------
        path
            The file, or "-" for standard output. A name that ends in .gz, .bz2, .xz or .zip is compressed.
        format
            "auto" chooses by the name. Else "csv", "tsv", "parquet" or "xlsx" (a column for each level),
            "json" (all of it, for `load_result`) or "tree" (Infomap's format).
        raw_ids
            In CSV and TSV, put no apostrophe before ids that a spreadsheet would run as formulas.
        """
        from hypermi.writers.hierarchies import save_hierarchy

        save_hierarchy(self._record(), path, format=format, raw_ids=raw_ids)

    def __repr__(self) -> str:
        return display.as_text("Hierarchy", self._facts())

    def _repr_html_(self) -> str:
        table = [("level", "groups", "nodes in the largest", "unlinked nodes")]
        for number, level in enumerate(self.levels, 1):
            sizes = np.bincount(level._clusters[level._clusters >= 0])
            unlinked = "" if level.unlinked is None else f"{sizes[level.unlinked]:,}"
            table.append((f"level_{number}", f"{len(sizes):,}", f"{sizes[0]:,}", unlinked))
        return display.as_html("Hierarchy", self._facts(), table=table)

    def _facts(self) -> list[str]:
        counts = " > ".join(f"{level.n_clusters:,}" for level in self.levels)
        facts = [f"{counted(len(self.levels), 'level')} of {counts} group{'s' * (counts != '1')}"]
        return [*facts, f"stopped by {self.stopped}"] if self.stopped else facts

    def _record(self) -> Tree:
        from hypermi.writers.records import Tree

        return Tree(
            nodes=self.levels[0]._nodes,
            levels=[level._clusters for level in self.levels],
            unlinked=[level.unlinked for level in self.levels],
            flat=self._flat,
            arrays={"places": self._places, "borders": self._borders, "separate": self._separate},
            facts={"stopped": self.stopped},
        )

    @classmethod
    def _from_record(cls, tree: Tree) -> Hierarchy:
        """The hierarchy of a stored record, whose levels are known to nest. Raises ValueError."""
        nodes = tuple(tree.nodes)
        levels = tuple(
            Level(_nodes=nodes, _clusters=clusters, unlinked=unlinked)
            for clusters, unlinked in zip(tree.levels, tree.unlinked, strict=True)
        )
        groups = np.arange(levels[-1].n_clusters)
        if missing := {"places", "borders", "separate"} - tree.arrays.keys():
            raise ValueError(f"the array {min(missing)!r} is missing")
        places, borders, separate = (tree.arrays[name] for name in ("places", "borders", "separate"))
        if not (np.array_equal(np.sort(places), groups) and np.array_equal(np.sort(borders), groups[1:])):
            raise ValueError("the order of merges does not fit the finest level")
        if not np.isin(separate, groups).all():
            raise ValueError("the separate pieces do not fit the finest level")
        places, borders, separate = (each.astype(np.int32) for each in (places, borders, separate))
        for level in levels:
            row = _of_groups(levels[-1]._clusters, level._clusters)[np.argsort(places)]
            if not np.array_equal(np.flatnonzero(np.diff(row)) + 1, np.sort(borders[: level.n_clusters - 1])):
                raise ValueError("the order of merges does not fit the levels")
        stopped = tree.facts.get("stopped")
        return cls(
            levels=levels,
            stopped=stopped,
            _flat=tree.flat,
            _places=places,
            _borders=borders,
            _separate=separate,
        )


def hierarchy_of(
    nodes: tuple[Hashable, ...],
    partitions: Sequence[Ints],
    *,
    flat: int,
    separate: Flags | None = None,
    merges: Ints | None = None,
    stopped: str | None = None,
) -> Hierarchy:
    """The hierarchy of nested partitions, coarsest first, with labels from 0 and -1 for a node in no edge.

    `separate` marks the nodes of small separate pieces, which the partitions before `flat` hold in one group,
    as does the first of several.
    Each row of `merges` names a label of the last partition from either of two groups to join; they must
    pass through every partition. Without them, groups are joined in the order of their labels.
    """
    labels = partitions[-1]
    parents = [_of_groups(labels, partition) for partition in partitions]
    places, borders = _row(_merges_by_label(parents) if merges is None else merges)
    apart = np.unique(labels[separate & (labels >= 0)]) if separate is not None else np.empty(0, np.int32)
    levels = tuple(
        _level(nodes, labels, groups, apart[: None if depth < max(flat, len(parents) > 1) else 0])
        for depth, groups in enumerate(parents)
    )
    number = _of_groups(labels, levels[-1]._clusters)
    return Hierarchy(
        levels=levels,
        stopped=stopped,
        _flat=flat,
        _places=places[np.argsort(number)],
        _borders=borders,
        _separate=np.sort(number[apart]),
    )


def _of_groups(finer: Ints, coarser: Ints) -> Ints:
    """For each group of the finer labels, its group among the coarser ones."""
    used = finer >= 0
    groups = np.empty(int(finer.max()) + 1, np.int32)
    groups[finer[used]] = coarser[used]
    return groups


def _level(nodes: tuple[Hashable, ...], finest: Ints, groups: Ints, separate: Ints) -> Level:
    """The level that joins the finest groups in this way, with the one that gathers `separate` ones last."""
    used = finest >= 0
    clusters = np.full(len(finest), -1, np.int32)
    clusters[used] = largest_first(groups[finest[used]])
    groups = _of_groups(finest, clusters)
    held = np.bincount(groups)
    gathered = np.where(np.bincount(groups[separate], minlength=len(held)) == held, held, 0)
    unlinked = None
    if len(separate) and gathered.max() >= min(2, len(separate)):
        own, unlinked = gathered.argmax(), len(held) - 1
        clusters = np.where(clusters == own, unlinked, clusters - (clusters > own)).astype(np.int32)
    clusters.flags.writeable = False
    return Level(_nodes=nodes, _clusters=clusters, unlinked=unlinked)


def _merges_by_label(parents: Sequence[Ints]) -> Ints:
    """Merges that pass through the partitions, each time of neighbours in the order of their labels."""
    order = np.lexsort(parents[::-1])
    shared = sum(np.diff(groups[order]) == 0 for groups in parents)
    return np.array(list(pairwise(order)), np.int32).reshape(-1, 2)[np.argsort(-shared, kind="stable")]


def _row(merges: Ints) -> tuple[Ints, Ints]:
    """A row in which each merge joins two neighbouring runs: the places in it, and the last border first."""
    count = len(merges) + 1
    leader, last, following, seconds = list(range(count)), list(range(count)), [0] * count, []

    def first_of(group: int) -> int:
        while leader[group] != group:
            leader[group] = group = leader[leader[group]]
        return group

    for pair in merges.tolist():
        left, right = map(first_of, pair)
        following[last[left]], last[left], leader[right] = right, last[right], left
        seconds.append(right)
    places, group = np.empty(count, np.int32), first_of(0)
    for place in range(count):
        places[group], group = place, following[group]
    return places, places[seconds[::-1]]
