"""The order in which to merge groups so that every number of them is a good, balanced partition.

Two members of an edge of size k pull on each other with its weight over k - 1. Groups that pull harder than
chance go first, by the ratio to chance: that is Paris, which follows modularity as its resolution falls.
After them go those whose merge loses least modularity, so small groups join large ones before large ones
join each other. Groups with no edge between them go last, or else as modularity has it.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from scipy import sparse

from hypermi.arrays import Flags, Floats, Ints, row_of_each, sums_by
from hypermi.quotient.graph import Quotient, coarsened

SHARE_PER_ROUND = 8  # a round makes at most one merge for so many groups
SPREAD = 2.0  # and only those within this factor of its best
PAIRS_PER_MEMBER, SPARE_PAIRS = 4, 1 << 21
DENSE = 8  # cells for each pair, up to which a full table adds them up faster than sorting


class Pairs(NamedTuple):
    """The pulls between different groups, each in both directions."""

    rows: Ints
    columns: Ints
    pulls: Floats

    def among(self, kept: Flags) -> "Pairs":
        return Pairs(self.rows[kept], self.columns[kept], self.pulls[kept])

    def merged(self, labels: Ints) -> "Pairs":
        """The pulls between different labels."""
        rows, columns, count = labels[self.rows], labels[self.columns], int(labels.max()) + 1
        if count * count <= DENSE * len(rows) + 4096:
            sums = sums_by(rows.astype(np.int64) * count + columns, self.pulls, count * count)
            sums[:: count + 1] = 0
            filled = np.flatnonzero(sums > 0)
            return Pairs(filled // count, filled % count, sums[filled])
        apart = rows != columns
        matrix = sparse.csr_array((self.pulls[apart], (rows[apart], columns[apart])), (count, count))
        return Pairs(row_of_each(matrix.indptr), matrix.indices, matrix.data)


class Dendrogram(NamedTuple):
    """Merges of a graph's units, the first first."""

    merges: Ints  # rows of two units, each the leader of its group; the first leads both from then on
    ratios: Floats  # the pull between the two groups over that of chance

    def cut(self, count: int) -> Ints:
        """The units' labels, from 0 with no gap, when so many groups are left."""
        leaders = np.arange(len(self.merges) + 1, dtype=np.int32)
        made = self.merges[: len(leaders) - count]
        leaders[made[:, 1]] = made[:, 0]
        return _numbered(leaders)


def merged_into(graph: Quotient, labels: Ints, count: int) -> Ints:
    """Labels with `count` clusters, each a union of the given ones, which are at least as many."""
    return agglomerate(coarsened(graph, labels), pieces_last=False).cut(count)[labels]


def agglomerate(graph: Quotient, through: Sequence[Ints] = (), *, pieces_last: bool = True) -> Dendrogram:
    """Merge all units, passing through some nested partitions of them, the finest first."""
    pairs, volumes = pair_pulls(graph), list(graph.layer_volumes.T)
    units = np.arange(len(graph.sizes), dtype=np.int32)  # the leader of each group
    merges: list[Ints] = [np.empty((0, 2), np.int32)]
    ratios: list[Floats] = [np.empty(0)]
    for partition in (*through, np.zeros(len(units), np.int32)):
        regions = partition[units]
        groups: Ints = np.arange(len(units))
        inside = pairs.among(regions[pairs.rows] == regions[pairs.columns])
        while len(units) > partition.max() + 1:
            made, ratio, leaders = _round(inside, volumes, partition[units], pieces_last)
            merges.append(units[made])
            ratios.append(ratio)
            labels = _numbered(leaders)
            units = units[leaders == np.arange(len(units))]
            volumes = [sums_by(labels, layer) for layer in volumes]
            inside, groups = inside.merged(labels), labels[groups]
        pairs = pairs.merged(groups)
    return Dendrogram(np.concatenate(merges), np.concatenate(ratios))


def pair_pulls(graph: Quotient) -> Pairs:
    """The pull between each two units. Long edges are cut into parts if all their pairs would not fit."""
    edges, count = graph.edges, len(graph.sizes)
    lengths = (edges["stop"] - edges["start"]).astype(np.int64)
    room, longest = max(SPARE_PAIRS, PAIRS_PER_MEMBER * len(graph.members)), int(lengths.max())
    while longest > 4 and min(count**2, lengths @ np.minimum(lengths, longest)) > room:
        longest //= 2
    n_parts = -(-lengths // longest)
    # Each part takes every so-manyth member, and stands for that many times its own pairs.
    parts = np.repeat(np.arange(len(edges), dtype=np.int32), lengths)
    if n_parts.max() > 1:
        parts = (np.cumsum(n_parts) - n_parts)[parts] + np.arange(len(parts)) % n_parts[parts]
    strengths = np.repeat(edges["weight"] / (edges["size"] - 1) * n_parts, n_parts)
    held = sparse.csr_array(
        (graph.members["copies"] * np.sqrt(strengths)[parts], (parts, graph.members["to"])),
        (len(strengths), count),
    )
    pulls = held.T.tocsr() @ held
    pairs = Pairs(row_of_each(pulls.indptr), pulls.indices, pulls.data)
    return pairs.among(pairs.rows != pairs.columns)


def _round(
    pairs: Pairs, volumes: list[Floats], regions: Ints, pieces_last: bool
) -> tuple[Ints, Floats, Ints]:
    """The next merges, their ratios to chance, and a leader for each group.

    No pair crosses the regions. `volumes` are those of each layer.
    """
    rows, columns, data = pairs
    if not (pieces_last and len(rows)):  # a group with no neighbour may join the next by volume
        order = np.lexsort((np.sum(volumes, axis=0), regions))
        alone = np.bincount(rows, minlength=len(order))[order[:-1]] == 0
        places = np.flatnonzero(alone & (np.diff(regions[order]) == 0))
        rows, columns = np.append(rows, order[places]), np.append(columns, order[places + 1])
        data = np.append(data, np.zeros(len(places)))
    chance = sum(
        (layer[rows] * (layer[columns] / layer.sum()) for layer in volumes if layer.any()), np.array(1e-300)
    )
    scores = np.where(data > chance, data / chance, data - chance)
    best = np.full(len(regions), -np.inf)
    np.maximum.at(best, rows, scores)
    least = min(best.max() / SPREAD, best.max() * SPREAD)
    picks = np.flatnonzero((scores == best[rows]) & (scores >= least))
    picks = picks[np.argsort(-scores[picks], kind="stable")][: max(1, 2 * (len(regions) // SHARE_PER_ROUND))]
    # A group that has merged in this round may take in more, but only those that have not.
    leaders, taken, made = np.arange(len(regions), dtype=np.int32), set[int](), []
    for pick, joining, partner in zip(
        picks.tolist(), rows[picks].tolist(), columns[picks].tolist(), strict=True
    ):
        if joining not in taken:
            leaders[joining] = leaders[partner]
            taken |= {joining, partner}
            made.append(pick)
    return np.column_stack([leaders[rows[made]], rows[made]]), data[made] / chance[made], leaders


def _numbered(leaders: Ints) -> Ints:
    """Labels from 0, in the order of the units that lead themselves."""
    while not np.array_equal(further := leaders[leaders], leaders):
        leaders = further
    return (np.cumsum(leaders == np.arange(len(leaders)), dtype=np.int32) - np.int32(1))[leaders]
