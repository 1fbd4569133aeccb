"""The rules that hold for edges from every source: what counts once and what is set aside."""

from dataclasses import replace

import numpy as np

from hypermi.arrays import Flags, offsets_of, row_of_each
from hypermi.core.incidences import Ids, Incidences
from hypermi.errors import InputError, counted

MAX_INCIDENCES = 2**31 - 2  # positions are 32-bit
MAX_TOTAL_WEIGHT = 1e15  # past this a float no longer tells one observation from the next
SHORT = 32  # in edges up to this size, comparing all pairs of members is quicker than sorting


def cleaned(found: Incidences) -> Incidences:
    """Incidences with every edge usable, and a notice for each kind of change."""
    if len(found.members) > MAX_INCIDENCES:
        raise InputError(f"{_place(found)}more than {MAX_INCIDENCES:,} incidences, which is the limit")
    _check_weights(found)
    found = _without_repeated_members(found)
    if found.weights is not None:
        found = _set_aside(found, found.weights == 0, "of weight zero")
    found = _set_aside(found, np.diff(found.offsets) < 2, "of fewer than two nodes")
    if found.weights is not None and (fractional := int(np.count_nonzero(found.weights % 1))):
        found = _noting(
            found,
            f"{counted(fractional, 'edge')} with a fractional weight: a weight is a number of "
            "observations, so the scale of the weights matters",
        )
    used = np.zeros(len(found.nodes), bool)
    used[found.members] = True
    if unused := len(used) - int(np.count_nonzero(used)):
        found = _noting(found, f"{counted(unused, 'node')} in no usable edge: left unclustered (cluster -1)")
    return found


def select_edges(found: Incidences, keep: Flags) -> Incidences:
    """Only the edges marked in `keep`, with their ids and weights."""
    sizes = np.diff(found.offsets)
    return replace(
        found,
        offsets=offsets_of(sizes[keep]),
        members=found.members[np.repeat(keep, sizes)],
        weights=None if found.weights is None else found.weights[keep],
        edge_ids=_select_ids(found.edge_ids, keep),
    )


def _select_ids(ids: Ids | None, keep: Flags) -> Ids:
    kept = np.flatnonzero(keep)
    if ids is None:
        return kept
    return ids[kept] if isinstance(ids, np.ndarray) else [ids[edge] for edge in kept.tolist()]


def _place(found: Incidences) -> str:
    return f"{found.source.name}: " if found.source.name else ""


def _noting(found: Incidences, notice: str) -> Incidences:
    return replace(found, notices=(*found.notices, notice))


def _check_weights(found: Incidences) -> None:
    if found.weights is None:
        return
    bad = np.flatnonzero(~np.isfinite(found.weights) | (found.weights < 0))
    if len(bad):
        edge = int(bad[0]) if found.edge_ids is None else found.edge_ids[int(bad[0])]
        raise InputError(
            f"{_place(found)}edge {edge} has weight {found.weights[bad[0]]:g}; "
            "a weight is a number of observations, finite and not negative"
        )
    if found.weights.max(initial=0) > MAX_TOTAL_WEIGHT or found.weights.sum() > MAX_TOTAL_WEIGHT:
        raise InputError(f"{_place(found)}the weights add up to more than the limit of {MAX_TOTAL_WEIGHT:g}")


def _set_aside(found: Incidences, unusable: Flags, reason: str) -> Incidences:
    count = int(np.count_nonzero(unusable))
    if not count:
        return found
    return _noting(select_edges(found, ~unusable), f"{counted(count, 'edge')} {reason} set aside")


def _without_repeated_members(found: Incidences) -> Incidences:
    repeated = _repeated_members(found)
    if not len(repeated):
        return found
    offsets = found.offsets - np.searchsorted(repeated, found.offsets)
    found = replace(found, offsets=offsets, members=np.delete(found.members, repeated))
    return _noting(found, f"{counted(len(repeated), 'repeat')} of a node within an edge counted once")


def _repeated_members(found: Incidences, edges_at_once: int = 1 << 15) -> np.ndarray:
    """Positions of members seen earlier in their edge. Blocks keep the sort in cache."""
    repeated = [np.empty(0, np.int64)]
    for first in range(0, len(found.offsets) - 1, edges_at_once):
        offsets = found.offsets[first : first + edges_at_once + 1]
        keys = row_of_each(offsets) * np.int64(len(found.nodes)) + found.members[offsets[0] : offsets[-1]]
        longest = int(np.diff(offsets).max())
        if longest <= SHORT and not any((keys[lag:] == keys[:-lag]).any() for lag in range(1, longest)):
            continue
        ordered = np.sort(keys)
        if (same := ordered[1:] == ordered[:-1]).any():
            later = np.argsort(keys, kind="stable")[1:][same]
            repeated.append(np.sort(later) + offsets[0])
    return np.concatenate(repeated)
