"""Random sets of nodes, as the rows of a matrix."""

from collections.abc import Iterator

import numpy as np
from numpy.random import Generator
from numpy.typing import NDArray

Rows = NDArray[np.int32]

ENTRIES_AT_ONCE = 1 << 18  # temporary arrays stay in cache, and small beside the output


def batches(count: int, width: int = 1) -> Iterator[slice]:
    """Slices that cover `count` rows of `width` entries, a few at a time."""
    step = max(1, ENTRIES_AT_ONCE // width)
    return (slice(start, min(start + step, count)) for start in range(0, count, step))


def subsets(rng: Generator, pool: int, size: int, count: int) -> Rows:
    """`count` independent, uniform draws of `size` distinct numbers below `pool`."""
    if 2 * size > pool:
        everyone = np.tile(np.arange(pool, dtype=np.int32), (count, 1))
        return rng.permuted(everyone, axis=1)[:, :size]
    rows = rng.integers(pool, size=(count, size), dtype=np.int32)
    redraw_repeated_members(rng, rows, pool)
    return rows


def redraw_repeated_members(rng: Generator, rows: Rows, pool: int) -> None:
    """Replace each repeat within a row by a number below `pool`, which is at least twice a row's length."""
    faulty = np.flatnonzero(repeats_a_member(rows))
    while len(faulty):
        again = repeated_places(rows, faulty)
        rows[again] = rng.integers(pool, size=len(again[0]))
        faulty = np.unique(again[0])


def repeated_places(rows: Rows, suspects: NDArray[np.intp]) -> tuple[NDArray[np.intp], NDArray[np.intp]]:
    """The row and column of each number that stands earlier in its row too, among the rows `suspects`."""
    order = np.argsort(rows[suspects], axis=1, kind="stable")
    row, place = np.nonzero(np.diff(np.take_along_axis(rows[suspects], order, axis=1)) == 0)
    return suspects[row], order[row, place + 1]


def repeats_a_member(rows: Rows) -> NDArray[np.bool_]:
    """Which rows hold some number twice."""
    if rows.shape[1] > 8:
        return np.asarray((np.diff(np.sort(rows, axis=1)) == 0).any(axis=1))
    found = np.zeros(len(rows), bool)
    for later in range(rows.shape[1]):  # for short rows, comparing columns is quicker than sorting
        for earlier in range(later):
            found |= rows[:, earlier] == rows[:, later]
    return found


def node_words(rng: Generator, n_nodes: int) -> NDArray[np.uint64]:
    """A random word for each node. Their sum tells one set of nodes from another."""
    return rng.integers(2**64, size=n_nodes, dtype=np.uint64)


def repeated_rows(rows: Rows, words: NDArray[np.uint64]) -> NDArray[np.intp]:
    """Positions of the rows that hold the same nodes as an earlier row."""
    keys = np.empty(len(rows), np.uint64)
    for batch in batches(*rows.shape):
        keys[batch] = words[rows[batch]].sum(axis=1)
    ordered = np.sort(keys)
    shared = ordered[1:][ordered[1:] == ordered[:-1]]
    if not len(shared):
        return np.empty(0, np.intp)
    suspects = np.flatnonzero(shared.take(np.searchsorted(shared, keys), mode="clip") == keys)
    return np.delete(suspects, np.unique(keys[suspects], return_index=True)[1])
