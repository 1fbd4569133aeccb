"""From what the user gave to `Attributes`: find the table, match its rows to nodes, and code its columns."""

from collections.abc import Hashable, Iterator, Sequence
from typing import Any

import numpy as np
from scipy import sparse

from hypermi.arrays import Ints, offsets_of, row_of_each
from hypermi.attributes import values
from hypermi.attributes.files import table_in
from hypermi.attributes.matching import SAMPLE_ROWS, Matched, matched_rows
from hypermi.attributes.objects import table_from
from hypermi.attributes.record import Attributes
from hypermi.attributes.table import Cells, NodeTable
from hypermi.attributes.values import Entries
from hypermi.errors import InputError, counted, notify
from hypermi.hypergraph import Hypergraph
from hypermi.io.files import is_file, opened
from hypermi.io.nodes.node_values import Matcher
from hypermi.io.options import checked_options
from hypermi.io.origin import Origin, listed, shown
from hypermi.reading import matcher_of

FEW_REPEATS = 10


def built(nodes: Sequence[Hashable] | Hypergraph, given: Any, encoding: str | None) -> Attributes:
    """See `attributes_of`."""
    n_nodes = nodes.n_nodes if isinstance(nodes, Hypergraph) else len(nodes)
    if isinstance(given, Attributes):
        if given.matrix.shape[0] != n_nodes:
            raise InputError(f"the attributes are about {given.matrix.shape[0]:,} nodes, not {n_nodes:,}")
        return given
    origin = Origin("attributes")
    if sparse.issparse(given) or (isinstance(given, np.ndarray) and given.ndim == 2 and _is_numeric(given)):
        columns = {"features": _features(origin, given, n_nodes)}
    else:
        matcher = matcher_of(nodes) if isinstance(nodes, Hypergraph) else Matcher(nodes, nodes)
        if is_file(given):
            with opened(given, checked_options(encoding=encoding)) as file:
                origin = file
                columns = _coded_columns(table_in(file, matcher), matcher)
        else:
            columns = _coded_columns(table_from(origin, given, matcher.nodes), matcher)
    attributes = _joined(origin, columns, n_nodes)
    for notice in dict.fromkeys(origin.notices):
        notify(f"{origin.name}: {notice}")
    return attributes


def _is_numeric(matrix: Any) -> bool:
    return matrix.dtype.kind in "biuf"


def _features(origin: Origin, matrix: Any, n_nodes: int) -> Entries:
    if matrix.ndim != 2 or not _is_numeric(matrix):
        raise origin.error("a matrix must have two dimensions and hold real numbers")
    if matrix.shape[0] != n_nodes:
        hint = "transpose it" if matrix.shape[1] == n_nodes else "it needs one for each node, in their order"
        raise origin.error(f"the matrix has {counted(matrix.shape[0], 'row')} for {n_nodes:,} nodes; {hint}")
    return values.of_matrix(matrix)


def _coded_columns(table: NodeTable, matcher: Matcher) -> dict[str, Entries]:
    """The entries of each column, with nodes for rows."""
    matched = matched_rows(table, matcher)
    others = [column for column in range(len(table.names)) if column != matched.id_column]
    others = _constant_columns(table, others, matched) or others
    coded: dict[int, Entries] = {}
    marks: dict[int, Ints] = {}
    for column in others:
        cells = _cells(table, column, matched)
        if (marked := values.marked_rows(cells)) is not None:
            marks[column] = marked
        else:
            coded[column] = values.of_cells(table.origin, table.names[column], cells)
    named = []
    if len(marks) > values.FEW_MARK_COLUMNS:
        names = [table.names[column] for column in marks]
        if coded:
            table.origin.notices.append(f"{len(names):,} columns taken as one of tags: {listed(names, 3)}")
        tag_of_each = row_of_each(offsets_of([len(rows) for rows in marks.values()]))
        named.append(("tags", Entries(names, np.concatenate(list(marks.values())), tag_of_each)))
    else:
        for column in marks:
            coded[column] = values.of_cells(table.origin, table.names[column], _cells(table, column, matched))
    columns: dict[str, Entries] = {}
    for name, entries in [*((table.names[column], coded[column]) for column in sorted(coded)), *named]:
        while name in columns:
            name += "'"
        columns[name] = entries._replace(rows=matched.nodes[entries.rows])
    return columns


def _constant_columns(table: NodeTable, columns: list[int], matched: Matched) -> list[int]:
    """What is about the nodes in a long table, such as a till's export; nothing for any other table.

    There many of the rows repeat a node, most of them in another edge. A few repeats are slips.
    """
    repeats, n_rows = matched.repeats, len(matched.ids)
    if len(repeats) < max(FEW_REPEATS, n_rows / 4) or 2 * (len(repeats) + len(matched.rows)) <= n_rows:
        return []
    constant, has_edges, first_repeats = [], False, repeats[:SAMPLE_ROWS]
    for column in columns:
        cells = table.cells(column)
        if next(_differing(cells, repeats), None) is None:
            constant.append(column)
        else:
            has_edges |= 2 * len(list(_differing(cells, first_repeats))) > len(first_repeats)
    if not has_edges or not constant:
        return []
    each = "id" if matched.id_column is None else shown(table.names[matched.id_column])
    kept, varying = (
        [table.names[at] for at in columns if (at in constant) is side] for side in (True, False)
    )
    table.origin.notices.append(
        f"each {each} has several rows, so only the columns on which they agree are used: {listed(kept, 6)}; "
        f"{counted(len(varying), 'column')} set aside: {listed(varying, 6)}"
    )
    return constant


def _differing(cells: Cells, repeats: list[tuple[int, int]]) -> Iterator[tuple[int, int]]:
    """The repeats whose cell says something else than their node's first."""
    for again, first in repeats:
        one, other = cells[again], cells[first]
        if one is not other and (cells.dtype == object or one != other) and not values.are_equal(one, other):
            yield again, first


def _cells(table: NodeTable, column: int, matched: Matched) -> Any:
    """One cell for each matched node. A node's further rows must say the same."""
    cells = table.cells(column)
    for again, first in _differing(cells, matched.repeats):
        raise table.origin.error(
            f"id {shown(matched.ids[again])} repeats with other values: {shown(table.names[column])} is "
            f"{values.shown_cell(cells[again])} here but {values.shown_cell(cells[first])} earlier; "
            "give each node one row, with several values as a list",
            table.place(again),
        )
    return cells[matched.rows]


def _joined(origin: Origin, columns: dict[str, Entries], n_nodes: int) -> Attributes:
    filled = {name: entries for name, entries in columns.items() if len(entries.rows)}
    if not filled:
        raise origin.error("no node has a value" + ("" if columns else "; there is only a column of ids"))
    if empty := [name for name in columns if name not in filled]:
        origin.notices.append(f"{counted(len(empty), 'column')} with no value set aside: {listed(empty, 3)}")
    parts = [values.in_use(entries) for entries in filled.values()]
    starts = offsets_of([len(part.values) for part in parts])
    rows = np.concatenate([part.rows for part in parts], dtype=np.int32)
    codes = np.concatenate([part.codes + start for part, start in zip(parts, starts, strict=False)])
    shape = (n_nodes, int(starts[-1]))
    present = sparse.coo_array((np.ones(len(rows), bool), (rows, codes.astype(np.int32))), shape).tocsr()
    names = tuple(value for part in parts for value in part.values)
    return Attributes(tuple(filled), names, row_of_each(starts), present.astype(np.int32))
