"""Whether a table's first rows are those of a matrix, and which of its columns hold no entries."""

from collections.abc import Sequence

from hypermi.io.tables import headers
from hypermi.io.tables.contents import Row, cells_of, counts_rows, is_distinct, overflows, trimmed
from hypermi.io.text.numbers import MARKS, is_number

_BINARY = {"", "0", "1", "0.0", "1.0", "0,0", "1,0", "0.00", "1.00", "0,00", "1,00"}


def is_matrix(header: Row, body: Sequence[Row]) -> bool:
    """Whether the cells are marks or counts, but for a column of names and a few that describe the rows."""
    if not body or (not header and len({len(row) for row in body}) > 1):
        return False
    names = 0 if header and len(body[0]) == len(header) + 1 else name_column(header, body)
    named, worded = names is not None, set(word_columns(header, body)) - {names}
    weights = headers.with_role(header, headers.WEIGHT | headers.TOTAL) if len(header) > 3 else []
    aside = {names, *worded, *weights}
    rows = [[cell for at, cell in enumerate(row) if at not in aside] for row in body]
    cells = [cell for row in rows for cell in row]
    if max(map(len, rows)) < (2 if header and not worded else 3):
        return False
    if not header and not all(map(is_number, set(cells) - {""})) and not _are_votes(body):
        return False
    if names is not None and len({tuple(row[names : names + 1]) for row in body}) < 0.9 * len(body):
        return False
    if _are_letters(rows):
        return False
    others = [cell for cell in cells if cell not in _BINARY and cell.lower() not in MARKS]
    slips = len(cells) / 20 if header and not headers.member_columns(header) else 0  # the reader names them
    if len(others) <= slips:
        return bool(header) or len(body) > 1
    if worded or not all(map(is_number, set(others))):
        return False
    filled = [list(filter(None, row)) for row in rows]
    if headers.are_numbered(trimmed(header)) and all(len(set(row)) == len(row) for row in filled):
        return 2 * len(others) < sum(map(len, filled))  # else ids, as pandas writes lists of members
    if header and named and not headers.member_columns(header):
        zeros = sum(cell in ("", "0", "0.0") for row in rows for cell in row)
        return not header[0] or zeros >= 0.1 * sum(map(len, rows))
    # An edge does not list node 0 twice.
    return len(body) > 2 and sum(row.count("0") + row.count("0.0") > 1 for row in rows) >= len(body) / 2


def heads_matrix(row: Row, body: Sequence[Row]) -> bool:
    """Whether a row could name the columns of a matrix, be it with numbers."""
    names = trimmed(row)
    if not body or len(names) < 2 or not all(names[1:]) or overflows([*names, ""], body):
        return False
    if not any(map(_is_entry, names[1:])):
        return _holds_entries(names, body)
    if len(set(names)) < len(names):
        return False
    corner = not names[0] or headers.is_identifier(names[0])
    full = all(len(other) == len(names) and set(other[1:]) <= _BINARY - {""} for other in body)
    return corner or (len(names) > 2 and len(body) > 2 and full)


def name_column(header: Row, body: Sequence[Row]) -> int | None:
    """The column of a matrix that names its rows: the first, or else one of ids or of distinct words."""
    firsts = [row[0] for row in body]
    if _are_votes(body) and len(set(firsts)) <= len(body) / 2 and not headers.suggests_roles(header):
        return None  # a party or a class stands first
    if not all(map(_is_entry, firsts)) and (not header or 0 in word_columns(header, body) or not header[0]):
        return 0
    if (column := _later_index(header, body)) is not None:
        return column
    if header and (headers.is_index(header[0]) or headers.is_identifier(header[0])):
        return None if header[0] and len(body) > 2 and set(firsts) <= _BINARY else 0
    for column in word_columns(header, body):
        if len(set(cells_of(body, column))) == len(body):
            return column
    distinct = len(set(firsts)) == len(firsts) > 2
    return 0 if distinct and all(_is_mark(cell) for row in body for cell in row[1:]) else None


def word_columns(header: Row, body: Sequence[Row]) -> list[int]:
    """The columns that hold more words than entries of a matrix. With no header, only the first may."""
    balance = [0] * (len(header) or int(_are_votes(body)))
    for row in body:
        for column, cell in enumerate(row[: len(balance)]):
            balance[column] += bool(cell) * (-1 if _is_entry(cell) else 1)
    return [column for column, words in enumerate(balance) if words > 0]


def _later_index(header: Row, body: Sequence[Row]) -> int | None:
    """The one column of numbers among marks, if it counts the rows or is headed as their ids."""
    others = {at for row in body for at, cell in enumerate(row) if not _is_mark(cell)}
    if len(others) != 1 or len(body) < 4 or not 0 < (column := others.pop()) < len(header):
        return None
    name = header[column]
    if headers.has_role(name, headers.WEIGHT | headers.TOTAL) or not is_distinct(body, column):
        return None
    return (
        column if headers.is_index(name) or headers.is_identifier(name) or counts_rows(body, column) else None
    )


def _holds_entries(header: Row, body: Sequence[Row]) -> bool:
    """Whether all but the first column is entries of a matrix, or all but a few that describe each row."""
    worded = set(word_columns(header, body)) - {0}
    rows = [[cell for at, cell in enumerate(row) if at and at not in worded] for row in body]
    if worded and (
        len(header) - 1 - len(worded) < max(3, len(worded)) or sum(map(any, rows)) <= len(rows) / 2
    ):
        return False
    return all(_is_entry(cell) for row in rows for cell in row)


def _are_votes(body: Sequence[Row]) -> bool:
    """Whether all but the first column is words such as y and n, which an edge would not list twice."""
    if len(body) < 3 or not all(len(row) > 3 and all(c.lower() in MARKS for c in row[1:]) for row in body):
        return False
    return sum(len(set(row)) < len(row) for row in body) > len(body) / 2


def _are_letters(rows: Sequence[Row]) -> bool:
    """Whether t, y and the like are names: they are of no one pair of marks, and no row has one twice."""
    filled = [[cell.lower() for cell in row if cell] for row in rows]
    letters = set("tfynx").intersection(cell for row in filled for cell in row)
    paired = any(letters <= set(pair) for pair in ("tf", "yn", "xn"))
    return not paired and all(len(set(row)) == len(row) for row in filled)


def _is_mark(cell: str) -> bool:
    return cell in _BINARY or cell.lower() in MARKS


def _is_entry(cell: str) -> bool:
    return _is_mark(cell) or is_number(cell)
