"""Which part of a table holds the ids, and which node each row is about."""

from collections.abc import Hashable, Iterator, Sequence
from itertools import repeat
from typing import Any, NamedTuple

import numpy as np

from hypermi.arrays import Ints
from hypermi.attributes.table import NodeTable
from hypermi.errors import counted
from hypermi.io.nodes.node_values import Matcher
from hypermi.io.objects.edge_lists import is_missing
from hypermi.io.origin import listed, shown
from hypermi.io.tables import headers
from hypermi.io.text.lists import split_cells

SAMPLE_ROWS = 200
SEARCHED_COLUMNS = 50  # for ids under a name that does not say so


class Matched(NamedTuple):
    """Node ``nodes[i]`` is first told of in row ``rows[i]``."""

    nodes: Ints
    rows: Ints
    repeats: list[tuple[int, int]]  # a later row about a node, and its first
    ids: Sequence[Any]  # by row
    id_column: int | None


class _Candidate(NamedTuple):
    column: int | None  # None for the index
    ids: Sequence[Any]
    positions: Ints  # the node of each row, or -1
    n_found: int  # distinct nodes


def states_ids(name: str) -> bool:
    """Whether a column of this name holds node ids, whatever else the table has."""
    return headers.plain(name) in ("id", "ids") or headers.has_role(name, headers.NODE[0])


def matched_rows(table: NodeTable, matcher: Matcher) -> Matched:
    """The rows that are about nodes. Tells of the others."""
    column, ids, positions, _ = _id_column(table, matcher)
    known = np.flatnonzero(positions >= 0)
    first = np.full(len(matcher.nodes), len(ids))
    np.minimum.at(first, positions[known], known)
    nodes = np.flatnonzero(first < len(ids))
    later = known[first[positions[known]] != known]
    strays = [_key(ids[row]) for row in np.flatnonzero(positions < 0).tolist()]
    if blanks := strays.count(None):
        table.origin.notices.append(f"{counted(blanks, 'row')} with no id set aside")
    if unknown := [key for key in dict.fromkeys(strays) if key is not None]:
        if column is not None and len(strays) - blanks > len(known) and _list_nodes(unknown, matcher):
            raise table.origin.error(
                f"column {shown(table.names[column])} lists several nodes in a cell, so the rows are about "
                "edges; give a table with a row for each node"
            )
        rule = "the index is taken as the ids; " if column is None and table.index_counts_rows else ""
        table.origin.notices.append(
            f"{rule}{counted(len(unknown), 'id')} matching no node set aside: {listed(unknown, 3)}"
        )
    repeats = list(zip(later.tolist(), first[positions[later]].tolist(), strict=True))
    return Matched(nodes, first[nodes], repeats, ids, column)


def _list_nodes(cells: Sequence[Any], matcher: Matcher) -> bool:
    """Whether the cells are lists whose members are mostly nodes."""
    lists = split_cells([cell for cell in cells[:SAMPLE_ROWS] if isinstance(cell, str)]) or []
    found = [matcher.find(member) is not None for members in lists for member in members]
    return 2 * sum(found) > len(found)


def _id_column(table: NodeTable, matcher: Matcher) -> _Candidate:
    """What is declared to be the ids; else a column of distinct nodes; else the rows' numbers."""
    position_of = {node: position for position, node in enumerate(matcher.nodes)}

    def tried(column: int | None, most: int | None = None) -> _Candidate:
        ids = table.index or () if column is None else (table.ids_in or table.cells)(column)[:most].tolist()
        positions = _positions(ids, position_of, matcher)
        n_found = int(np.count_nonzero(np.bincount(positions[positions >= 0])))
        return _Candidate(column, ids, positions, n_found)

    def undeclared() -> Iterator[_Candidate]:
        for column, name in enumerate(table.names[:SEARCHED_COLUMNS] if len(table.names) > 1 else ()):
            sample = tried(column, SAMPLE_ROWS)
            texts = any(isinstance(cell, str) for cell in sample.ids)
            if column == 0 or headers.is_identifier(name) or (texts and sample.n_found):
                found = tried(column)
                distinct = 2 * found.n_found > np.count_nonzero(found.positions >= 0)
                if distinct or (texts and found.n_found) or (found.n_found and headers.is_identifier(name)):
                    yield found

    has_index = table.index is not None and not table.index_counts_rows
    named = [column for column, name in enumerate(table.names) if states_ids(name)]
    declared = [tried(column) for column in ([None] if has_index else []) + named]
    best = max(declared, key=_fit, default=None)
    if best is None or not best.n_found:
        best = max(undeclared(), key=_fit, default=None)
        if table.index_counts_rows and not declared:
            declared = [numbers := tried(None)]
            if best is None or 2 * best.n_found < numbers.n_found:
                best = numbers
            elif numbers.n_found and not headers.is_identifier(name := table.names[best.column or 0]):
                table.origin.notices.append(f"column {shown(name)} taken as the ids, and not the index")
    if best is None or not best.n_found:
        ids = declared[0].ids if declared else tried(0).ids if table.names else ()
        if not len(ids):
            raise table.origin.error("there are no rows, so no node has a value")
        raise table.origin.error(
            f"none of the ids ({listed(ids, 3)}) matches a node of the data ({listed(matcher.nodes, 3)}); "
            'a table needs the ids in its index or in a column such as "node"'
        )
    return best


def _fit(found: _Candidate) -> tuple[int, int]:
    """Receipts' numbers may cover all the products' ids too, but then fewer of the rows match."""
    return found.n_found, int(np.count_nonzero(found.positions >= 0))


def _positions(ids: Sequence[Any], position_of: dict[Hashable, int], matcher: Matcher) -> Ints:
    try:
        positions = np.fromiter(map(position_of.get, ids, repeat(-1)), np.int64, len(ids))
    except TypeError:  # some cell is a list
        return _positions(list(map(_key, ids)), position_of, matcher)
    for row in np.flatnonzero(positions < 0).tolist():
        if not is_missing(ids[row]) and (node := matcher.find(ids[row])) is not None:
            positions[row] = position_of[node]
    return positions


def _key(cell: Any) -> Hashable:
    try:
        hash(cell)
    except TypeError:
        return repr(cell)
    return None if is_missing(cell) else cell
