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

from hypermi.arrays import Floats, Ints, row_of_each, sums_by
from hypermi.quotient.graph import Quotient, coarsened

SHARE_PER_ROUND = 8  # a round makes at most one merge for so many groups
SPREAD = 2.0  # and only those within this factor of its best
PAIRS_PER_MEMBER, SPARE_PAIRS = 4, 1 << 21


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
    pulls, volumes = pair_pulls(graph), graph.volumes
    units, merges, ratios = (
        np.arange(len(volumes), dtype=np.int32),
        [np.empty((0, 2), np.int32)],
        [np.empty(0)],
    )
    for partition in (*through, np.zeros(len(units), np.int32)):
        while len(units) > partition.max() + 1:
            pairs, ratio, leaders = _round(pulls, volumes, partition[units], pieces_last)
            merges.append(units[pairs])
            ratios.append(np.asarray(ratio))
            labels = _numbered(leaders)
            units, volumes = units[leaders == np.arange(len(units))], sums_by(labels, volumes)
            pulls = _merged(pulls, labels)
    return Dendrogram(np.concatenate(merges), np.concatenate(ratios))


def pair_pulls(graph: Quotient) -> sparse.csr_array:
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
    return _merged(held.T.tocsr() @ held, np.arange(count, dtype=np.int32))


def _merged(pulls: sparse.csr_array, labels: Ints) -> sparse.csr_array:
    """The pulls between different labels."""
    rows, columns, count = labels[row_of_each(pulls.indptr)], labels[pulls.indices], labels.max() + 1
    apart = rows != columns
    return sparse.csr_array((pulls.data[apart], (rows[apart], columns[apart])), (count, count))


def _round(
    pulls: sparse.csr_array, volumes: Floats, regions: Ints, pieces_last: bool
) -> tuple[Ints, Floats, Ints]:
    """The next merges within the regions, their ratios to chance, and a leader for each group."""
    rows, columns, data = row_of_each(pulls.indptr), pulls.indices, pulls.data
    inside = regions[rows] == regions[columns]
    rows, columns, data = rows[inside], columns[inside], data[inside]
    if not (pieces_last and len(rows)):  # a group with no neighbour may join the next by volume
        order = np.lexsort((volumes, regions))
        alone = np.bincount(rows, minlength=len(order))[order[:-1]] == 0
        places = np.flatnonzero(alone & (np.diff(regions[order]) == 0))
        rows, columns = np.append(rows, order[places]), np.append(columns, order[places + 1])
        data = np.append(data, np.zeros(len(places)))
    chance = volumes[rows] * (volumes[columns] / volumes.sum())
    scores = np.where(data > chance, data / chance, data - chance)
    best = np.full(len(volumes), -np.inf)
    np.maximum.at(best, rows, scores)
    least = min(best.max() / SPREAD, best.max() * SPREAD)
    picks = np.flatnonzero((scores == best[rows]) & (scores >= least))
    picks = picks[np.argsort(-scores[picks], kind="stable")][: max(1, 2 * (len(volumes) // SHARE_PER_ROUND))]
    # A group that has merged in this round may take in more, but only those that have not.
    leaders, taken, made = np.arange(len(volumes), dtype=np.int32), set[int](), []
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
