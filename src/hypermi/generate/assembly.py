"""From drawn edges to a hypergraph whose order and ids say nothing about the groups."""

from collections.abc import Hashable, Sequence

import numpy as np
from numpy.random import Generator

from hypermi.arrays import Ints, offsets_of
from hypermi.core.cleaning import MAX_INCIDENCES
from hypermi.core.incidences import Incidences
from hypermi.errors import InputError
from hypermi.generate.drawing import Rows, batches
from hypermi.hypergraph import Hypergraph

Labelled = tuple[Hypergraph, dict[Hashable, int]]


def check_size(count: float, what: str) -> None:
    """Refuse, before anything is allocated, more nodes or incidences than a hypergraph holds."""
    if count > MAX_INCIDENCES:
        raise InputError(f"that would make more than {MAX_INCIDENCES:,} {what}, which is the limit")


def place_rows(members: Rows, starts: Ints, rows: Rows) -> None:
    """Copy each row into `members` from its start on."""
    members[starts[:, None] + np.arange(rows.shape[1])] = rows


def shuffled_edges(rng: Generator, blocks: Sequence[Rows]) -> tuple[Ints, Rows]:
    """Offsets and members of the rows of all blocks, with edges and their members in random order."""
    counts = np.array([len(block) for block in blocks], np.int64)
    block_of_edge = np.repeat(np.arange(len(blocks), dtype=np.min_scalar_type(len(blocks))), counts)
    rng.shuffle(block_of_edge)
    offsets = offsets_of(np.array([block.shape[1] for block in blocks], np.int32)[block_of_edge])
    edges_by_block = np.split(np.argsort(block_of_edge, kind="stable"), offsets_of(counts))[1:-1]
    members = np.empty(offsets[-1], np.int32)
    for block, edges in zip(blocks, edges_by_block, strict=True):
        for batch in batches(*block.shape):
            place_rows(members, offsets[edges[batch]], rng.permuted(block[batch], axis=1))
    return offsets, members


def labelled(rng: Generator, offsets: Ints, members: Rows, groups: Ints) -> Labelled:
    """The hypergraph and its labels. `members` index `groups`, and are overwritten."""
    if not len(members):
        raise InputError("these settings gave no edge; ask for a larger or denser hypergraph")
    drawn = _renumber_by_first_appearance(members, len(groups))
    ids = rng.permutation(len(drawn)) + 1
    labels = dict(zip(ids.tolist(), groups[drawn].tolist(), strict=True))
    return Hypergraph(Incidences(ids, offsets, members)), labels


def _renumber_by_first_appearance(members: Rows, n_nodes: int) -> Rows:
    """Renumber in place, and return the old number of each new one."""
    position = np.full(n_nodes, -1, np.int32)
    found: list[Rows] = []
    n_found = 0
    for batch in batches(len(members)):
        old = members[batch]
        new = position[old]
        if len(unseen := np.flatnonzero(new < 0)):
            fresh = old[unseen]
            first = fresh[np.sort(np.unique(fresh, return_index=True)[1])]
            position[first] = np.arange(n_found, n_found + len(first))
            n_found += len(first)
            found.append(first)
            new[unseen] = position[fresh]
        members[batch] = new
    return np.concatenate(found)
