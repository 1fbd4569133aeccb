"""Ids as codes: each distinct id once, in order of first appearance, and its position for every use."""

from collections.abc import Hashable, Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from hypermi.arrays import Flags, Floats, Ints, offsets_of
from hypermi.core.incidences import Ids, Incidences, id_tuple

if TYPE_CHECKING:
    import polars as pl

BLANK = -1
MIXER = np.uint64(0x9E3779B97F4A7C15)  # odd, with well spread bits
_AT_ONCE = 1 << 16


class Coded(NamedTuple):
    """Use i is of ``values[codes[i]]``, or of no id if the code is `BLANK`."""

    values: Ids
    codes: Ints


def coded_integers(ids: Ints) -> Coded:
    """The codes of an array of integers."""
    if not len(ids):
        return Coded(ids.copy(), np.empty(0, np.int32))
    firsts, codes = first_uses(ids)
    return Coded(ids[firsts].astype(np.int64), codes)


def first_uses(keys: Ints) -> tuple[Ints, Ints]:
    """Where each distinct integer first appears, and the code of every use. The uses are never sorted."""
    bound = int(keys.max()) + 1
    if keys.min() < 0 or bound > 2 * len(keys) + 1024:
        keys, bound = _slots(keys.astype(np.uint64, copy=False))
    first = np.full(bound, len(keys), np.min_scalar_type(len(keys)))
    for start in range(0, len(keys), _AT_ONCE):
        part = keys[start : start + _AT_ONCE].astype(np.intp)
        np.minimum.at(first, part, np.arange(start, start + len(part), dtype=first.dtype))
    firsts = np.sort(first[first < len(keys)])
    code_of = np.empty(bound, np.int32)
    code_of[keys[firsts]] = np.arange(len(firsts), dtype=np.int32)
    return firsts, code_of[keys]


def _slots(keys: NDArray[np.uint64], bits: int = 20) -> tuple[Ints, int]:
    """A small number for each key, equal only for equal keys, and a bound on those numbers.

    Keys are hashed into a table. Those that lose their slot to another key go on to a further table.
    """
    bits = min(bits, len(keys).bit_length() + 1)
    owners, slots = np.empty(1 << bits, np.uint64), np.empty(len(keys), np.uint32)
    parts = [slice(start, start + _AT_ONCE) for start in range(0, len(keys), _AT_ONCE)]
    mixer = np.uint64(pow(int(MIXER), len(keys), 2**64))  # another for each table, so collisions do not recur
    for part in parts:
        slots[part] = (keys[part] * mixer) >> np.uint64(64 - bits)
        owners[slots[part]] = keys[part]
    lost = np.concatenate([owners[slots[part]] != keys[part] for part in parts])
    if not lost.any():
        return slots, 1 << bits
    further, bound = _slots(keys[lost], bits + 1)
    slots[lost] = further + np.uint32(1 << bits)
    return slots, (1 << bits) + bound


def coded_objects(ids: Sequence[Any]) -> Coded:
    """The codes of any hashable values."""
    code_of = {value: code for code, value in enumerate(dict.fromkeys(ids))}
    return Coded(list(code_of), np.fromiter(map(code_of.__getitem__, ids), np.int32, len(ids)))


def coded_strings(ids: "pl.Series") -> Coded:
    """The codes of a Polars column of strings; nulls are blank."""
    import polars as pl

    distinct = ids.drop_nulls().unique(maintain_order=True)
    codes = ids.cast(pl.Enum(distinct)).to_physical().cast(pl.Int32).fill_null(BLANK)
    return Coded(distinct.to_list(), codes.to_numpy())


def renamed(coded: Coded, values: Sequence[Hashable]) -> Coded:
    """New values in place of the old ones: equal ones merge, and None is blank."""
    known = [value is not None for value in values]
    merged = coded_objects(values if all(known) else [value for value in values if value is not None])
    if len(merged.values) == len(values):
        return Coded(merged.values, coded.codes)
    return Coded(merged.values, np.append(with_blanks(merged, np.array(known)).codes, BLANK)[coded.codes])


def merged(parts: Sequence[Coded]) -> tuple[Ids, list[Ints]]:
    """The values of all the parts, and each part's codes among those."""
    values, codes = coded_objects([value for part in parts for value in id_tuple(part.values)])
    shared = np.split(codes, np.cumsum([len(part.values) for part in parts])[:-1])
    return values, [np.append(new, BLANK)[part.codes] for new, part in zip(shared, parts, strict=True)]


def with_blanks(coded: Coded, filled: Flags) -> Coded:
    """The codes spread over the places marked in `filled`, and blanks between them."""
    codes = np.full(len(filled), BLANK, np.int32)
    codes[filled] = coded.codes
    return Coded(coded.values, codes)


def recoded(values: Ids, codes: Ints) -> Coded:
    """Only the values in use, in order of first appearance again."""
    filled = codes != BLANK
    order, fresh = coded_integers(codes[filled])
    used = np.asarray(order)
    kept = values[used] if isinstance(values, np.ndarray) else [values[code] for code in used.tolist()]
    return with_blanks(Coded(kept, fresh), filled)


def declared_first(declared: Sequence[Hashable], coded: Coded) -> Coded:
    """The same uses, with the `declared` ids ahead of all others, used or not."""
    if not len(declared):
        return coded
    values, codes = coded_objects([*declared, *id_tuple(coded.values)])
    return Coded(values, np.append(codes[len(declared) :], BLANK)[coded.codes])


def with_unused(coded: Coded, count: int) -> Coded:
    """The same uses of ids from 1, with the rest of the ids up to `count` listed after them."""
    used = np.asarray(coded.values, np.int64)
    unused = np.ones(count + 1, bool)
    unused[0] = unused[used[used <= count]] = False
    return Coded(np.append(used, np.flatnonzero(unused)), coded.codes)


def from_runs(
    members: Coded, sizes: Ints, weights: Floats | None = None, edge_ids: Ids | None = None
) -> Incidences:
    """Edges whose members follow one another. Blanks are left out."""
    offsets, codes = offsets_of(sizes), members.codes
    if len(blanks := np.flatnonzero(codes == BLANK)):
        offsets, codes = offsets - np.searchsorted(blanks, offsets), np.delete(codes, blanks)
    return Incidences(members.values, offsets, codes, weights, edge_ids)


def from_pairs(edges: Coded, nodes: Coded, weights: Floats | None = None) -> Incidences:
    """Edges from (edge, node) pairs in any order. Members keep their order within an edge."""
    members = nodes.codes
    if (edges.codes[1:] < edges.codes[:-1]).any():
        # Sorting keys that carry the position is several times faster than a stable argsort.
        keys = edges.codes.astype(np.int64) << 32
        keys |= np.arange(len(keys), dtype=np.uint32)
        keys.sort()
        keys &= 0xFFFFFFFF
        members = members[keys]
    sizes = np.bincount(edges.codes, minlength=len(edges.values))
    return from_runs(Coded(nodes.values, members), sizes, weights, edges.values)
