"""Files as tables about nodes: delimited text, workbooks, Parquet, JSON, or one line for each node."""

import re
from typing import Any

import numpy as np

from hypermi.attributes.matching import SAMPLE_ROWS, states_ids
from hypermi.attributes.objects import UNNAMED, from_polars, from_values
from hypermi.attributes.table import Cells, NodeTable, objects
from hypermi.core.incidences import id_tuple
from hypermi.errors import InputError, counted
from hypermi.io import limits
from hypermi.io.files import InputFile
from hypermi.io.formats import hif
from hypermi.io.nodes.node_values import Matcher
from hypermi.io.tables.contents import trimmed
from hypermi.io.tables.layout import count_titles
from hypermi.io.tables.sources import is_parquet, rows_of, table_of
from hypermi.io.text.decoding import is_text, whole_text
from hypermi.io.text.json_records import is_json_lines, records_of
from hypermi.io.text.json_text import decoded, is_json, top_keys
from hypermi.io.text.numbers import MARKS, MISSING, is_number, parsed_numbers
from hypermi.io.text.rows import Rows, unescaped
from hypermi.io.text.splitting import line_at

_GAPS = MISSING | {"?", "-", "."}  # among numbers or dates
_PADDED_CODE = re.compile(r"0[0-9]+")
_DATE = re.compile(r"[0-9]{4}-[0-9]{2}-[0-9]{2}([T ][0-9]{2}:[0-9]{2}(:[0-9.]+)?)?")


def table_in(file: InputFile, matcher: Matcher) -> NodeTable:
    """The table that a file holds."""
    if is_json_lines(file) or is_json(file):
        return _json_table(file)
    if is_parquet(file):
        typed: Any = table_of(file)
        return from_polars(file, typed.with_index(), matcher.nodes)
    rows = rows_of(file)
    sample = [[unescaped(cell) for cell in trimmed(row)] or [""] for row in rows[:SAMPLE_ROWS].texts()]
    firsts = [row[0] for row in sample]
    if matcher.find(firsts[0]) is None and not is_number(firsts[0]) and max(map(len, sample)) > 1:
        top = count_titles(sample)
        if top:
            file.notices.append(f"{counted(top, 'row')} above the header set aside")
        return _text_table(file, rows[top + 1 :], sample[top])
    seconds = [row[1] for row in sample if len(row) > 1]
    known = sum(matcher.find(first) is not None for first in firsts)
    if seconds and (len(set(firsts)) > 0.9 * len(firsts) or (known and not is_number(seconds[0]))):
        width = int(rows.sizes[0]) if rows.is_rectangular else 2
        others = [UNNAMED] if width == 2 else [f"column {column + 1}" for column in range(1, width)]
        return _text_table(file, rows, ["node", *others])
    return _line_table(file, rows, matcher)


def _json_table(file: InputFile) -> NodeTable:
    if not is_json_lines(file) and "incidences" in (top_keys(file) or ()):
        records = hif.document_of(file).nodes
        return from_values(file, [one.node for one in records], [one.attrs or {} for one in records])
    if (listed := records_of(file)) is not None:
        if len(listed.rows) * len(set().union(*listed.rows)) > limits.MAX_RECORD_CELLS and not listed.ids:
            raise file.error(f"records times fields pass the limit of {limits.MAX_RECORD_CELLS:,}")
        return from_values(file, listed.ids, listed.rows)
    shape: Any = dict[str, Any]
    found = decoded(file, shape, "as an object from node id to values, or as a list of records")
    return from_values(file, list(found), list(found.values()))


def _text_table(file: InputFile, rows: Rows, header: list[str]) -> NodeTable:
    if not len(rows):
        raise file.error("the table has a header but no rows")
    if rows.is_rectangular and rows.sizes[0] == len(header) + 1 and not any(map(states_ids, header)):
        header = ["node", *header]  # R writes no name above the names of the rows
    extra = rows.from_column(len(header)).cells
    runs_on = extra.filled.any()
    if runs_on and len(header) > 2:
        cause = f"more cells than the header's {len(header)}; quote values that hold the delimiter"
        raise extra.error(int(np.argmax(extra.filled)), cause)
    # pandas writes its index under no name. Beside a column of ids, that only counts the rows.
    kept = [at for at, name in enumerate(header) if name or at or not any(map(states_ids, header))]

    def ids_in(column: int) -> Cells:
        distinct, codes = rows.columns([kept[column]]).ids()
        return objects([*id_tuple(distinct), None])[codes]

    def cells(column: int) -> Cells:
        if runs_on and kept[column] == 1:
            return objects(list(map(unescaped, row[1:])) for row in rows.texts())
        distinct, codes = rows.columns([kept[column]]).ids()
        return _typed(list(id_tuple(distinct)), -1 in codes, rows.cells.decimal_comma)[codes]

    def place(row: int) -> str:
        return f"{rows.cells.unit} {line_at(rows.cells.text, int(rows.cells.starts[rows.firsts[row]]))}"

    names = [header[at] or f"column {at + 1}" for at in kept]
    return NodeTable(file, names, cells, ids_in=ids_in, place=place)


def _typed(distinct: list[Any], has_gaps: bool, decimal_comma: bool) -> Cells:
    """The distinct cells of a column as numbers or dates if all are; with gaps, then one that is empty."""
    cells = objects([*distinct, None] if has_gaps else distinct)
    if not all(isinstance(cell, str) for cell in distinct):
        return cells
    filled = [at for at, text in enumerate(distinct) if text not in _GAPS]
    texts = [distinct[at] for at in filled]
    try:
        if all(text.casefold() in MARKS for text in texts) and len({MARKS[t.casefold()] for t in texts}) == 2:
            found: Any = [bool(MARKS[text.casefold()]) for text in texts]
        elif all(map(_DATE.fullmatch, texts)):
            found = list(np.array(texts, "datetime64[us]"))
        elif all(is_number(text) and not _PADDED_CODE.fullmatch(text) for text in texts):
            found = parsed_numbers(texts, lambda _, cause: InputError(cause), decimal_comma=decimal_comma)
        else:
            return objects(None if cell in MISSING else cell for cell in cells)
    except ValueError:  # no such day, or numbers in two styles
        return cells
    cells[:] = None
    cells[filled] = objects(found)
    return cells


def _line_table(file: InputFile, rows: Rows, matcher: Matcher) -> NodeTable:
    """With no header and no ids, line i lists the tags of node i, and a blank line is a gap."""
    lines = whole_text(file).decode().removesuffix("\n").split("\n") if is_text(file) else []
    numbers = [node for node in matcher.former if isinstance(node, int)]
    first = min([1, *numbers])
    needed, name = max(numbers, default=0) + 1 - first, "features"
    if len(lines) == needed + 1 and re.fullmatch(r"[^\W\d][\w ]*\r?", lines[0]) and lines[0] not in lines[1:]:
        name = lines.pop(0).strip()
    if len(numbers) < len(matcher.former) or first < 0 or len(lines) < needed:
        raise file.error(
            'expected a header and a column of node ids, as in "node,colour"; without them, the nodes must '
            "be numbered and each must have a line"
        )
    file.notices.append(f"the lines have no ids, so line 1 is taken to be about node {first}")
    tags = objects(line.split(rows.delimiter.strip(" ") or None) for line in lines)
    return NodeTable(file, [name], lambda _: tags, range(first, first + len(lines)))
