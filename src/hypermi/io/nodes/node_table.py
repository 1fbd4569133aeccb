"""A table with a row for each node: its id, and what is known about it."""

from collections.abc import Hashable
from contextlib import suppress
from typing import Any, NamedTuple

from hypermi.errors import InputError, counted
from hypermi.io.files import InputFile
from hypermi.io.nodes.node_values import ID_WORDS, Matcher
from hypermi.io.objects.edge_lists import is_missing
from hypermi.io.origin import listed, shown
from hypermi.io.tables import headers
from hypermi.io.tables.layout import Layout, count_titles
from hypermi.io.tables.sources import is_parquet, rows_of, table_of
from hypermi.io.tables.table import Table
from hypermi.io.tables.text_table import TextTable, sample_of
from hypermi.io.text.json_records import records_of
from hypermi.io.text.json_text import decoded, is_json
from hypermi.io.text.lists import split_cells
from hypermi.io.text.numbers import MISSING, is_number, parsed_numbers


class NodeTable(NamedTuple):
    """Each column has a value for each of `nodes`: text, a number, a list, or None for a gap."""

    nodes: list[Hashable]
    columns: dict[str, list[Any]]


def node_table(file: InputFile, matcher: Matcher) -> NodeTable:
    """The rows that are about nodes of the data. The ids are the column that names most of those."""
    table = _table(file, matcher)
    names = [str(table.title(at)) if table.names else f"column {at + 1}" for at in range(table.width)]
    columns = [table.values(at) for at in range(table.width)]
    if (index := table.row_ids()) is not None:
        names, columns = ["id", *names], [list(index), *columns]
    key = _id_column(names, columns, matcher)
    rows = _row_of_each_node(table, columns, key, matcher)
    kept: dict[str, list[Any]] = {}
    for at, (name, values) in enumerate(zip(names, columns, strict=True)):
        if at != key and not (at == 0 and table.names and headers.is_index(table.names[0])):
            kept[f"{name} ({at + 1})" if name in kept else name] = _typed([values[r] for r in rows.values()])
    if not kept:
        raise file.error("it has ids but nothing about them; expected a column of nodes and further columns")
    return NodeTable(list(rows), kept)


def _table(file: InputFile, matcher: Matcher) -> Table:
    if is_parquet(file):
        return table_of(file)
    if (records := records_of(file)) is not None or is_json(file):
        from hypermi.io.tables.record_table import RecordTable

        if records is not None:
            return RecordTable(file, *records)
        shape: Any = dict[str, Any]
        values = decoded(file, shape, "as records, or as an object from node id to its values")
        return RecordTable(file, [{"value": value} for value in values.values()], list(values))
    rows = rows_of(file)
    sample = sample_of(rows)
    titles = count_titles(sample)
    first, below = sample[titles], sample[titles + 1 :]
    about_node = any(matcher.find(cell) is not None for cell in first[:1] if not is_number(cell) or first[1:])
    recurs = any(cell and row[at : at + 1] == [cell] for row in below for at, cell in enumerate(first))
    named = bool(headers.with_role(first, ID_WORDS)) or not first[0]
    table = TextTable(rows, Layout("table", titles, not about_node and (named or not recurs)))
    table.check_rows(0)
    return table


def _id_column(names: list[str], columns: list[list[Any]], matcher: Matcher) -> int:
    """Small numbers match numbered nodes by chance, so a column that is headed as ids goes first."""
    found = [
        len({matcher.find(cell) for cell in cells[:1000] if _may_be_id(cell)} - {None}) for cells in columns
    ]
    headed = [at for at in headers.with_role(names, ID_WORDS) if found[at] > max(found) / 2]
    return max(headed or range(len(names)), key=found.__getitem__)


def _may_be_id(cell: Any) -> bool:
    return isinstance(cell, Hashable) and not is_missing(cell)


def _row_of_each_node(
    table: Table, columns: list[list[Any]], key: int, matcher: Matcher
) -> dict[Hashable, int]:
    rows: dict[Hashable, int] = {}
    unknown = []
    for row, cell in enumerate(columns[key]):
        if (node := matcher.find(cell) if _may_be_id(cell) else None) is None:
            unknown.append(cell)
        elif (first := rows.setdefault(node, row)) != row and any(
            repr(values[row]) != repr(values[first]) for values in columns
        ):
            raise table.error(row, f"node {shown(cell)} has other values here than in an earlier row")
    if not rows:
        raise table.origin.error(
            f"none of its ids ({listed(unknown, 3)}) is a node of the data ({listed(matcher.nodes, 3)})"
        )
    if unknown:
        table.origin.notices.append(
            f"{counted(len(unknown), 'id')} not in the data set aside: {listed(unknown, 3)}"
        )
    return rows


def _typed(values: list[Any]) -> list[Any]:
    """Text as the numbers or lists that it holds, if all of the column does."""
    values = [None if is_missing(value) else value for value in values]
    if not set(map(type, values)) <= {str, type(None)}:
        return values
    words = sorted({value for value in values if value and value not in MISSING})
    if words and all(map(is_number, words)) and not any(w[0] == "0" and w[1:2].isdigit() for w in words):
        with suppress(InputError):
            numbers = parsed_numbers(words, lambda _, cause: InputError(cause))
            return list(map(dict(zip(words, numbers.tolist(), strict=True)).get, values))
    lists = split_cells(["" if value is None or value in MISSING else value for value in values])
    return values if lists is None else [members or None for members in lists]
