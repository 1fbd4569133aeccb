"""0/1 and count tables: nodes on one side and edges on the other."""

from dataclasses import replace

import numpy as np

from hypermi.arrays import Floats, Ints
from hypermi.core.incidences import Ids, Incidences, id_tuple
from hypermi.io.coding import BLANK, Coded, coded_objects
from hypermi.io.files import InputFile
from hypermi.io.matrices import chosen_side, from_entries
from hypermi.io.options import option
from hypermi.io.origin import listed, shown
from hypermi.io.tables import headers
from hypermi.io.tables.contents import cells_of, counts_rows
from hypermi.io.tables.matrix_shape import name_column, word_columns
from hypermi.io.tables.sources import table_of
from hypermi.io.tables.table import Table
from hypermi.io.text.numbers import UNKNOWN_MARKS
from hypermi.io.weights import blanks_counted_once

OPTIONS = {"nodes_in", "weight", "delimiter", "header", "sheet"}
_EDGE_STEMS = headers.EDGE[0] | headers.EDGE[1] | {"e", "column"}
_CELLS_AT_ONCE = 1 << 21


def recognises(file: InputFile) -> bool:
    """A table of zeros, ones and counts."""
    return table_of(file).kind == "matrix"


def read(file: InputFile) -> Incidences:
    """The edges of a file."""
    return from_table(table_of(file))


def from_table(table: Table) -> Incidences:
    """An edge for each column or row. A side with no names is numbered from 1."""
    index = table.row_ids()
    names = name_column(table.names, table.sample) if index is None else None
    weight = table.weight_column() if table.origin.options.nodes_in != "rows" else None
    if weight is None and table.origin.options.weight not in (None, "none"):
        raise table.origin.error(f"a column of weights needs {option(nodes_in='columns')}")
    aside = {names, weight, *word_columns(table.names, table.sample)}
    columns = [column for column in range(table.width) if column not in aside]
    if not columns:
        raise table.origin.error("a matrix needs at least one column of numbers")
    table.check_rows(0)
    if unknown := sorted(
        {row[at] for row in table.sample for at in columns if row[at:] and row[at].lower() in UNKNOWN_MARKS}
    ):
        table.origin.notices.append(f"cells of {listed(unknown)} taken as 0")
    table.tell_of_unused({names, weight, *columns})
    side = chosen_side(table.origin, _likelier_side(table, names, weight))
    ids = _row_ids(table, names, index, side), _column_ids(table, columns, side)
    places, values = _entries(table, columns)
    for axis in range(2):
        if _ends_in_totals(ids[axis], places[axis], places[1 - axis], values):
            table.origin.notices.append(f"the last {('row', 'column')[axis]} set aside: it holds the totals")
            keep = places[axis] < len(ids[axis]) - 1
            places, values = (places[0][keep], places[1][keep]), values[keep]
            ids = (ids[0], ids[1][:-1]) if axis else (ids[0][:-1], ids[1])
    found = from_entries(table.origin, ids, places, values, side)
    if weight is None:
        return found
    return replace(found, weights=blanks_counted_once(table.origin, table.weights(weight)[: len(ids[0])]))


def _ends_in_totals(names: Ids, places: Ints, across: Ints, values: Floats) -> bool:
    """Whether the last row or column is named as a total, and is one."""
    if len(names) < 3 or headers.plain(str(names[-1])) not in headers.TOTAL:
        return False
    return bool(np.allclose(np.bincount(across, np.where(places == len(names) - 1, -values, values)), 0))


def _likelier_side(table: Table, names: int | None, weight: int | None) -> str:
    """Rows, unless the rows are called edges or weighted, or only the columns have names."""
    corner = table.names[names] if table.names and names is not None else ""
    headed = bool(table.names) and (headers.is_index(corner) or corner == "index")
    indexed = headed and names is not None and _is_index(table, names)
    rows_named = (names is not None and not indexed) or table.row_ids() is not None
    titles = [name for column, name in enumerate(table.names) if not indexed or column != names]
    called_edges = headers.has_role(corner, headers.EDGE[0] | headers.EDGE[1])
    only_columns = not rows_named and not all(name.isdigit() for name in titles)
    numbered_edges = all(headers.has_role(name.rstrip("0123456789"), _EDGE_STEMS) for name in titles)
    return (
        "columns" if called_edges or weight is not None or (only_columns and not numbered_edges) else "rows"
    )


def _is_index(table: Table, column: int) -> bool:
    """Whether a column counts the rows; beside truth values it may have gaps, as after a filter."""
    truths = all(cell in ("True", "False") for at, cell in enumerate(table.sample[0]) if at != column)
    return counts_rows(table.sample, column) or (
        truths and all(map(str.isdigit, cells_of(table.sample, column)))
    )


def _row_ids(table: Table, names: int | None, index: Ids | None, side: str) -> Ids:
    if index is not None:
        coded = coded_objects(id_tuple(index))
    elif names is not None:
        coded = table.ids([names])
    else:
        return np.arange(table.height) + table.first_number
    if (fault := _first_fault(coded)) is None:
        return coded.values
    if side == "columns":
        table.origin.notices.append("the rows' names repeat or have gaps; each row is its own edge")
        return np.arange(table.height) + table.first_number
    raise table.error(fault[0], f"this row {fault[1]}; each node needs a name of its own")


def _column_ids(table: Table, columns: list[int], side: str) -> Ids:
    if table.names:
        coded = table.column_ids(columns)
        if (fault := _first_fault(coded)) is None:
            return coded.values
        if side == "columns":
            cause = f"column {columns[fault[0]] + 1} {fault[1]}; each node needs a name of its own"
            raise table.origin.error(cause, "header")
        table.origin.notices.append("the columns' names repeat or have gaps; each column is its own edge")
    return np.arange(len(columns)) + table.first_number


def _first_fault(names: Coded) -> tuple[int, str] | None:
    """The first name that is blank or was seen before, and which of the two."""
    if not len(wrong := np.flatnonzero(names.codes != np.arange(len(names.codes)))):
        return None
    code = names.codes[wrong[0]]
    return int(wrong[0]), "has no name" if code == BLANK else f"repeats {shown(id_tuple(names.values)[code])}"


def _entries(table: Table, columns: list[int]) -> tuple[tuple[Ints, Ints], Floats]:
    """The places and values of what is not 0 or blank, a few columns at a time to bound the memory."""
    step = max(1, _CELLS_AT_ONCE // max(table.height, 1))
    parts = []
    for first in range(0, len(columns), step):
        some = columns[first : first + step]
        grid = table.numbers(some, "the entry", marks=True).reshape(table.height, len(some))
        if len(bad := np.argwhere((grid < 0) | np.isinf(grid))):
            row, column = bad[0]
            cause = f"column {shown(table.title(some[column]))} holds {grid[row, column]:g}, not a count"
            raise table.error(row, cause)
        rows, places = np.nonzero(grid > 0)
        parts.append((rows, places + first, grid[rows, places]))
    rows, places, values = map(np.concatenate, zip(*parts, strict=True))
    return (rows, places), values
