"""Files that say one thing about each node, a label or a name: by its id, or by the number of the line."""

import re
import unicodedata
from collections.abc import Hashable, Sequence
from typing import Any, Literal, NamedTuple, TypedDict

import numpy as np

from hypermi.core.incidences import id_tuple
from hypermi.errors import InputError, counted
from hypermi.io.files import InputFile
from hypermi.io.formats import hif
from hypermi.io.origin import listed, shown
from hypermi.io.tables import headers
from hypermi.io.tables.contents import trimmed
from hypermi.io.tables.layout import MAX_TITLE_ROWS
from hypermi.io.tables.sources import is_parquet, rows_of, table_of
from hypermi.io.text.dialect import DELIMITER_DOUBT
from hypermi.io.text.json_text import decoded, is_json, top_keys
from hypermi.io.text.numbers import PLAIN_INTEGER, is_number, whole_value
from hypermi.io.text.rows import Rows, unescaped

_ID_WORDS = headers.NODE[0] | headers.NODE[1] | {"id", "name", "index"}


class Entries(NamedTuple):
    """What a file holds, row by row."""

    rows: list[list[Any]]
    lines: Sequence[int]  # where each row stands in the file
    delimiter: str = ""  # empty if the cells have types


class NodeValues(NamedTuple):
    """What a file says of the nodes."""

    values: dict[Hashable, Any]
    first_id: int | None = None  # whom line 1 is about, if the file has no ids
    title: str = ""  # the header over the values


class Matcher:
    """Finds the node that a cell stands for: the id of that type if there is one, else one written alike."""

    def __init__(self, nodes: Sequence[Hashable], former: Sequence[Hashable]) -> None:
        self.nodes, self.former = nodes, former
        self._exact = {**dict(zip(former, nodes, strict=True)), **dict(zip(nodes, nodes, strict=True))}
        self._written = {str(key): node for key, node in self._exact.items() if not isinstance(key, str)}

    def find(self, cell: Any) -> Hashable | None:
        """The node, or None."""
        for known, key in ((self._exact, cell), (self._written, cell), (self._exact, str(cell))):
            if key in known:
                return known[key]
        if (whole := whole_value(text := str(cell))) is not None:
            return self._exact.get(whole)
        forms = (unicodedata.normalize(form, text) for form in ("NFC", "NFD"))  # as macOS and others spell é
        return next((self._exact[form] for form in forms if form in self._exact), None)


def node_values(file: InputFile, matcher: Matcher, titles: frozenset[str], *, strict: bool) -> NodeValues:
    """The value of each node that the file covers. `titles` are the headers that values may stand under."""
    entries = _entries(file, titles)
    start, header = _header(entries, matcher, titles)
    body = Entries(entries.rows[start:], entries.lines[start:], entries.delimiter)
    if not body.rows:
        raise file.error("the file has no rows of data")
    if titles_above := start - bool(header):
        file.notices.append(f"{counted(titles_above, 'row')} above the header set aside")
    if header and entries.delimiter and not headers.with_role(header, titles | _ID_WORDS):
        file.notices.append(f"the row {listed(header, 3)} taken as a header")
    if columns := _keyed_columns(body, header, matcher, titles):
        title = header[columns[1]] if columns[1] < len(header) else ""
        return NodeValues(_by_id(file, body, columns, matcher, strict), None, title)
    return _by_line(file, body, matcher, entries.lines[start - 1] if start else 0)


def _entries(file: InputFile, titles: frozenset[str]) -> Entries:
    if is_json(file):
        rows = _json_rows(file, titles)
    elif is_parquet(file):
        table = table_of(file)
        columns = [table.ids([column]) for column in range(table.width)]
        cells = [map((*id_tuple(ids), "").__getitem__, codes.tolist()) for ids, codes in columns]
        rows = [list(table.names), *map(list, zip(*cells, strict=True))]
        if (index := table.row_ids()) is not None and not headers.with_role(table.names, _ID_WORDS - titles):
            rows = [[node, *row] for node, row in zip(["node", *id_tuple(index)], rows, strict=True)]
    else:
        return _text_entries(rows_of(file))
    return Entries(rows, range(len(rows)))


def _text_entries(rows: Rows) -> Entries:
    breaks = np.flatnonzero(np.frombuffer(rows.cells.text, np.uint8) == ord("\n"))
    lines = np.searchsorted(breaks, rows.cells.starts[rows.firsts]) + 1
    texts = [[unescaped(cell) for cell in trimmed(row)] for row in rows.texts()]
    if rows.delimiter != " " and all(re.match(r"[0-9]+ ", row[0]) for row in texts):  # as in "7 Lee, Ann"
        return Entries([line.split(" ", 1) for line in _whole_lines(rows, len(rows))], lines.tolist(), " ")
    return Entries(texts, lines.tolist(), rows.delimiter)


def _json_rows(file: InputFile, titles: frozenset[str]) -> list[list[Any]]:
    """A stored result, an object from id to value, or the attributes of the nodes in HIF."""
    heading = ["node", "cluster" if "cluster" in titles else "name"]
    keys = top_keys(file) or set()
    if {"nodes", "clusters"} <= keys:
        return [heading, *_result_rows(file)]
    if "incidences" not in keys:
        shape: Any = dict[str, int | str | float | bool | None]
        values = decoded(file, shape, "as an object from node id to value")
        return [heading, *([node, "" if value is None else value] for node, value in values.items())]
    about = [(record.node, record.attrs or {}) for record in hif.document_of(file).nodes]
    fitting = sorted({key for _, fields in about for key in fields if headers.has_role(key, titles)})
    if not fitting:
        raise file.error(f"its nodes have no attribute such as {heading[1]}")
    key = heading[1] if heading[1] in fitting else fitting[0]
    return [heading, *([node, fields[key]] for node, fields in about if type(fields.get(key)) in (int, str))]


class _StoredResult(TypedDict):
    version: Literal[1]
    nodes: list[int | str | dict[str, Any]]
    clusters: list[int]


def _result_rows(file: InputFile) -> list[list[Any]]:
    stored = decoded(file, _StoredResult, "as a stored result")
    if len(stored["nodes"]) != len(stored["clusters"]):
        raise file.error("the stored result is damaged: it has not one cluster for each node")
    if dict in map(type, stored["nodes"]):
        raise file.error("its ids are not all integers or text; pass hypermi.load_result(path) as the labels")
    return list(map(list, zip(stored["nodes"], stored["clusters"], strict=True)))


def _header(entries: Entries, matcher: Matcher, titles: frozenset[str]) -> tuple[int, list[str]]:
    """Where the data starts, and the header above it, if any."""
    rows = entries.rows
    if not entries.delimiter:
        return 1, rows[0]
    for at, row in enumerate(rows[:MAX_TITLE_ROWS]):
        if matcher.find(row[0]) is not None or is_number(row[0]):
            # Words above the first row that starts with an id or a number are a header, whatever they are.
            below = rows[at : at + 200]
            keyed = sum(len(other) > 1 and matcher.find(other[0]) is not None for other in below)
            numbered = all(is_number(other[0]) for other in below) and len(below) > at
            if at > 1 and keyed > len(below) / 2 and headers.has_role(rows[0][0], _ID_WORDS):
                return 1, rows[0]  # the rows between are about unknown nodes
            headed = at and (numbered or (at == 1 and keyed > len(below) / 2))
            return (at, rows[at - 1]) if headed and not _is_entry(rows[at - 1], rows[at:]) else (0, [])
        named = headers.with_role(row, titles) and (len(row) == 1 or headers.with_role(row, _ID_WORDS))
        if named and not any(map(is_number, row)) and row not in rows[at + 1 : at + 200]:
            return at + 1, row
    return 0, []


def _is_entry(row: list[str], below: list[list[str]]) -> bool:
    """Whether a row has a value like the others, and so is about an unknown node and is no header."""
    if len(row) != len(below[0]) or len(row) < 2 or headers.has_role(row[0], _ID_WORDS):
        return False
    return is_number(row[-1]) or any(row[-1] == other[-1] for other in below)


def _keyed_columns(
    body: Entries, header: list[str], matcher: Matcher, titles: frozenset[str]
) -> tuple[int, int] | None:
    """The columns of ids and of values, or None if the file is one value a line."""
    wide = sum(len(row) > 1 for row in body.rows)
    values = headers.with_role(header, titles)
    ids = [column for column in headers.with_role(header, _ID_WORDS) if column not in values]
    if ids and len(header) > 1 and wide:
        key = max(ids, key=lambda at: sum(matcher.find(row[at]) is not None for row in body.rows if row[at:]))
        others = [column for column, name in enumerate(header) if column != key and name]
        return key, (values or others or [key + 1])[0]
    firsts = {row[0] for row in body.rows}
    known = sum(matcher.find(first) is not None for first in firsts)
    mostly = wide > len(body.rows) / 2 and len(firsts) > len(body.rows) / 2
    if known and (mostly or (wide and known == len(body.rows))):
        return 0, next((column for column in values if column), 1)
    numbered = all(isinstance(node, int) for node in matcher.former) and len(body.rows) >= len(matcher.nodes)
    return (0, 1) if wide == len(body.rows) and body.delimiter != " " and not numbered else None


def _by_id(
    file: InputFile, body: Entries, columns: tuple[int, int], matcher: Matcher, strict: bool
) -> dict[Hashable, Any]:
    key, column = columns
    values: dict[Hashable, Any] = {}
    unknown = []
    for row, line in zip(body.rows, body.lines, strict=True):
        if max(columns) >= len(row) or row[column] == "":
            continue
        value = " ".join(row[column:]) if body.delimiter == " " and _is_words(row[column:]) else row[column]
        if (node := matcher.find(row[key])) is None:
            if strict:
                raise _error(file, body, line, f"node {shown(row[key])} is not in the data")
            unknown.append(row[key])
        elif values.setdefault(node, value) != value:
            cause = f"node {shown(row[key])} has {shown(value)} here but {shown(values[node])} earlier"
            raise _error(file, body, line, cause)
    if not values:
        raise file.error(
            f"none of its ids ({listed(unknown, 3)}) is a node of the data ({listed(matcher.nodes, 3)}); "
            "expected a column of nodes and one of values"
        )
    if unknown:
        file.notices.append(f"{counted(len(unknown), 'id')} not in the data set aside: {listed(unknown, 3)}")
    return values


def _is_words(cells: list[str]) -> bool:
    return not all(map(is_number, cells))


def _error(file: InputFile, body: Entries, line: int, cause: str) -> InputError:
    return file.error(cause, f"{'line' if body.delimiter else 'entry'} {line}")


def _by_line(file: InputFile, body: Entries, matcher: Matcher, header_line: int) -> NodeValues:
    """Line i is about node i. Ids that are not numbers can only go by their order."""
    file.notices[:] = [notice for notice in file.notices if not notice.startswith(DELIMITER_DOUBT)]
    values = [row[0] if len(row) == 1 else (body.delimiter or ",").join(map(str, row)) for row in body.rows]
    if body.delimiter and any(len(row) > 1 for row in body.rows):
        values = _whole_lines(rows_of(file), len(body.rows))
    numbers = [int(str(node)) for node in matcher.former if PLAIN_INTEGER.fullmatch(str(node))]
    if len(numbers) < len(matcher.nodes) or min(numbers, default=-1) < 0:
        numbers = list(range(1, len(matcher.nodes) + 1))
        if len(values) != len(numbers):
            raise file.error(
                f"{counted(len(values), 'line')} with no ids for {counted(len(numbers), 'node')} that are "
                "not numbered; write two columns, the node and its value"
            )
        file.notices.append("the lines have no ids, so they are matched to the nodes in order of appearance")
    first = min(1, *numbers)
    needed = max(numbers) + 1 - first
    places: Sequence[int] = range(len(values))
    if (
        len(values) != needed and body.lines[-1] - header_line == needed
    ):  # blank lines are nodes with no value
        places = [line - header_line - 1 for line in body.lines]
    elif len(values) < needed:
        raise file.error(
            f"{counted(len(values), 'line')}, one for each node, but the ids run from {first} to "
            f"{max(numbers):,}; is it cut off? To cover some nodes only, write two columns, node and value"
        )
    elif len(values) > needed:
        file.notices.append(
            f"the last {counted(len(values) - needed, 'line')} set aside: no node has that id"
        )
    if first == 0:
        file.notices.append("the ids count from 0, so line 1 is taken to be about node 0")
    at_place = dict(zip(places, values, strict=True))
    pairs = zip(matcher.nodes, numbers, strict=True)
    return NodeValues({node: at_place[n - first] for node, n in pairs if n - first in at_place}, first)


def _whole_lines(rows: Rows, count: int) -> list[str]:
    """The last rows, each as one value: a name may hold spaces and commas."""
    rows = rows[len(rows) - count :]
    cells, values = rows.cells, []
    for first, row in zip(rows.firsts.tolist(), rows.texts(), strict=True):
        last = first + len(trimmed(row)) - 1
        whole = cells.text[cells.starts[first] : cells.stops[last]].decode()
        opening = '"' * (first < last and cells.text[cells.starts[first] - 1 : cells.starts[first]] == b'"')
        closing = '"' * (first < last and cells.text[cells.stops[last] : cells.stops[last] + 1] == b'"')
        values.append(opening + unescaped(whole) + closing)
    return values
