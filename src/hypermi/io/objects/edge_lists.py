"""Python collections of edges, as incidences."""

import marshal
from collections.abc import Hashable, Iterable, Mapping, Sequence, Set
from contextlib import suppress
from functools import reduce
from operator import iconcat
from typing import Any

import numpy as np

from hypermi.arrays import Ints
from hypermi.core.incidences import Ids, Incidences
from hypermi.errors import counted
from hypermi.io import coding
from hypermi.io.coding import BLANK, Coded
from hypermi.io.origin import Origin, shown

_EDGES_AT_ONCE = 512
_TAGGED = np.dtype([("tag", "u1"), ("value", "<i4")])


def from_edges(
    origin: Origin, edges: Iterable[Any], edge_ids: Ids | None = None, nodes: Iterable[Hashable] = ()
) -> Incidences:
    """The incidences of an iterable of edges. `nodes` are listed first, also those in no edge."""
    if isinstance(edges, Set):
        edges = sorted(edges, key=_order)
    members, sizes = coded_edges(origin, edges if isinstance(edges, list | tuple) else list(edges), edge_ids)
    if missing := int(np.count_nonzero(members.codes == BLANK)):
        origin.notices.append(f"{counted(missing, 'missing id')} (None or NaN) set aside")
    declared = [plain_value(node) for node in nodes if not is_missing(node)]
    return coding.from_runs(coding.declared_first(declared, members), sizes, None, edge_ids)


def from_mapping(origin: Origin, edges: Mapping[Any, Any], nodes: Iterable[Hashable] = ()) -> Incidences:
    """The incidences of ``{edge: members}``."""
    members = list(edges.values())
    if any(issubclass(kind, Mapping) for kind in set(map(type, members))):
        nested = [isinstance(edge, Mapping) for edge in members]
        origin.notices.append(f"{counted(sum(nested), 'edge')} given as a mapping: its keys are the members")
        members = [list(edge) if keyed else edge for edge, keyed in zip(members, nested, strict=True)]
    return from_edges(origin, members, _plain_values(list(edges)), nodes)


def coded_edges(origin: Origin, edges: Sequence[Any], edge_ids: Ids | None = None) -> tuple[Coded, Ints]:
    """The members of all edges in one run, and the size of each edge."""
    if not set(map(type, edges)) <= {list, tuple}:
        ids = range(len(edges)) if edge_ids is None else edge_ids
        edges = [_as_sequence(origin, edge, name) for edge, name in zip(edges, ids, strict=True)]
    sizes = np.fromiter(map(len, edges), np.int64, len(edges))
    if (small := _small_integers(edges, int(sizes.sum()))) is not None:
        return coding.coded_integers(small), sizes
    members: list[Any] = reduce(iconcat, edges, [])
    try:
        return plain_ids(coded_values(members)), sizes
    except TypeError as error:
        place = next((at for at, member in enumerate(members) if not _is_hashable(member)), None)
        if place is None:
            raise origin.error(f"the ids cannot be compared ({error})") from None
        edge = int(np.searchsorted(np.cumsum(sizes), place, "right"))
        raise origin.error(
            f"edge {shown(edge if edge_ids is None else edge_ids[edge])} holds {shown(members[place])}, "
            "which cannot be a node id, as it is not hashable"
        ) from None


def coded_values(values: list[Any]) -> Coded:
    """The codes of a flat list of hashable values."""
    kinds = set(map(type, values))
    if np.timedelta64 not in kinds and all(kind is int or issubclass(kind, np.integer) for kind in kinds):
        with suppress(OverflowError):
            return coding.coded_integers(np.fromiter(values, np.int64, len(values)))
    return coding.coded_objects(values)


def plain_ids(coded: Coded) -> Coded:
    """NumPy scalars as Python values, and None and NaN as blanks."""
    if isinstance(coded.values, np.ndarray) or set(map(type, coded.values)) <= {int, str}:
        return coded
    return coding.renamed(
        coded, [None if is_missing(value) else plain_value(value) for value in coded.values]
    )


def plain_value(value: Any) -> Any:
    """A NumPy scalar as the Python value that equals it; anything else as it is."""
    plain = isinstance(value, np.generic) and value.dtype.kind in "biufcSU"
    return value.item() if plain else value


def is_missing(value: Any) -> bool:
    """Whether a value is None, NaN or one of pandas' own markers."""
    if isinstance(value, float | np.floating):
        return bool(value != value)
    return value is None or type(value).__name__ in ("NAType", "NaTType")


def _plain_values(values: list[Any]) -> list[Any]:
    return values if set(map(type, values)) <= {int, str} else list(map(plain_value, values))


def _small_integers(edges: Sequence[Sequence[Any]], count: int) -> Ints | None:
    """The `count` members, if every one is a Python int of 32 bits.

    Version 2 of marshal writes such an int, and the length of a list, as a tag and four bytes. It thus checks
    the types and unboxes the values in one C loop, several times faster than NumPy. Nothing is ever loaded.
    """
    members, filled = np.empty(count, np.int32), 0
    for start in range(0, len(edges), _EDGES_AT_ONCE):
        some: list[Any] = reduce(iconcat, edges[start : start + _EDGES_AT_ONCE], [])
        try:
            records = np.frombuffer(marshal.dumps(some, 2), _TAGGED)[1:]
        except ValueError:
            return None
        if (records["tag"] != ord("i")).any():
            return None
        members[filled : filled + len(some)] = records["value"]
        filled += len(some)
    return members


def _as_sequence(origin: Origin, edge: Any, name: Hashable) -> Sequence[Any]:
    if isinstance(edge, list | tuple):
        return edge
    if isinstance(edge, set | frozenset):
        return in_fixed_order(edge)
    if isinstance(edge, np.ndarray) and edge.ndim == 1:
        return list(edge) if edge.dtype.kind in "mM" else edge.tolist()
    if isinstance(edge, str | bytes):
        hint = "split it into a list of ids"
    elif isinstance(edge, Mapping):
        hint = "for records of edge and node, pass a data frame"
    else:
        try:
            members = iter(edge)
        except TypeError:
            hint = "pass a list of edges, such as [[1, 2, 3], [3, 4]]"
        else:
            return list(members)
    raise origin.error(f"edge {shown(name)} is {shown(edge)}, not a collection of node ids; {hint}")


def in_fixed_order(members: Set[Any]) -> list[Any]:
    """A set in an order that does not depend on the hash seed."""
    return sorted(members, key=None if set(map(type, members)) in ({int}, {str}) else _order)


def _order(value: Any) -> tuple[Any, ...]:
    """A key that orders values of any types."""
    value = plain_value(value)
    if isinstance(value, int | float) and value == value:
        return (0, value)
    if isinstance(value, str):
        return (1, value)
    if isinstance(value, tuple):
        return (2, list(map(_order, value)))
    if isinstance(value, frozenset):
        return (3, sorted(map(_order, value)))
    return (4, type(value).__name__, repr(value))


def _is_hashable(value: Any) -> bool:
    try:
        hash(value)
    except TypeError:
        return False
    return True
