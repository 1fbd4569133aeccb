"""What a table's first rows show: any title, the header, and whether it is long, a matrix or edges."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from hypermi.io.options import Options
from hypermi.io.tables import headers
from hypermi.io.text.numbers import MARKS, is_number

Row = Sequence[str]

SAMPLE_ROWS = 200
MAX_TITLE_ROWS = 12
_BINARY = {"", "0", "1", "0.0", "1.0", "0,0", "1,0", "0.00", "1.00", "0,00", "1,00"}


class Layout(NamedTuple):
    """How to read a table."""

    kind: str  # the format: "table", "matrix" or "edges"
    titles: int = 0  # rows above the header
    has_header: bool = False


def detected_layout(sample: Sequence[Row], options: Options) -> Layout:
    """The layout that the first rows and the user's options point to."""
    asked = _asked_kind(options)
    if options.header is not False:
        for titles, row in enumerate(sample[: MAX_TITLE_ROWS + 1]):
            body = sample[titles + 1 :]
            if _could_be_titles(sample[:titles], row, body) and (kind := _kind_under(row, body, options)):
                return Layout(asked or kind, titles, True)
    if options.header:
        titles = count_titles(sample)
        return Layout(asked or kind_by_header(sample[titles], sample[titles + 1 :], options), titles, True)
    titles = 0 if options.header is False else _count_words_over_numbers(sample)
    return Layout(asked or ("matrix" if _is_matrix((), sample[titles:]) else "edges"), titles)


def kind_by_header(header: Row, body: Sequence[Row], options: Options) -> str:
    """The kind of a table whose header is known."""
    if asked := _asked_kind(options):
        return asked
    if options.node is not None:
        return "table" if options.node in header else "edges"
    listing = member_list_column(header, body) is not None
    if headers.states_roles(header) and not listing:
        return "table"
    if _is_matrix(header, body):
        return "matrix"
    return "edges" if headers.member_columns(header) or listing else "table"


def member_list_column(header: Row, body: Sequence[Row]) -> int | None:
    """The column that is named for several members, if each row is an edge of its own."""
    names = trimmed(header)
    plural = [column for column, name in enumerate(names) if headers.plain(name) in headers.MEMBER_LIST]
    if not plural:
        return None
    column = plural[-1]
    if column == len(names) - 1:
        return column if not column or is_distinct(body, 0) or _overflows(header, body) else None
    # Elsewhere than last, the cells must show that they are lists, unless only a weight stands beside them.
    parted = any(mark in cell for row in body for cell in row[column : column + 1] for mark in ";|,")
    weighted = len(names) == 2 and headers.has_role(names[1], headers.WEIGHT)
    keys = headers.with_role(names, headers.EDGE[0] | headers.EDGE[1])
    own_edges = all(is_distinct(body, key) for key in keys) and not _overflows(header, body)
    return column if (parted or weighted) and own_edges else None


def name_column(header: Row, body: Sequence[Row]) -> int | None:
    """The column of a matrix that names its rows: the first, or else one with a word in every row."""
    firsts = [row[0] for row in body]
    if not all(map(_is_entry, firsts)) and (not header or 0 in word_columns(header, body) or not header[0]):
        return 0
    if header and (not header[0] or headers.is_identifier(header[0])):
        return None if header[0] and len(body) > 2 and set(firsts) <= _BINARY else 0
    for column in word_columns(header, body):
        if len({row[column] for row in body if column < len(row)} - {""}) == len(body):
            return column
    distinct = len(set(firsts)) == len(firsts) > 2
    return 0 if distinct and all(cell in _BINARY for row in body for cell in row[1:]) else None


def word_columns(header: Row, body: Sequence[Row]) -> list[int]:
    """The columns under a header that hold more words than entries of a matrix."""
    balance = [0] * len(header)
    for row in body:
        for column, cell in enumerate(row[: len(header)]):
            balance[column] += bool(cell) * (-1 if _is_entry(cell) else 1)
    return [column for column, words in enumerate(balance) if words > 0]


def may_be_header(sample: Sequence[Row]) -> bool:
    """Whether the first row is words that no later row has, which is all that an unusual header shows."""
    words = set(sample[0]) - {""}
    return not any(map(is_number, words)) and words.isdisjoint(cell for row in sample[1:] for cell in row)


def trimmed(row: Row) -> Row:
    """The row without the blanks that pad it."""
    return row[: max((column + 1 for column, cell in enumerate(row) if cell), default=0)]


def _asked_kind(options: Options) -> str:
    if options.format != "auto":
        return options.format
    if "," in str(options.node):  # several columns of members, unless the header has just that name
        return ""
    if options.edge or options.node is not None:
        return "table"
    return "matrix" if options.nodes_in else ""


def _kind_under(row: Row, body: Sequence[Row], options: Options) -> str:
    """The kind of table if `row` is its header, else nothing."""
    nodes = [] if options.node is None else [options.node]
    wanted = [*headers.column_list(row, [*options.edge, *nodes]), options.weight]
    if named := [
        name for name in wanted if name not in (None, "none") and not headers.is_position(name or 0)
    ]:
        found = any(headers.named_column(row, name or 0) is not None for name in named)
        if found or options.edge or options.node is not None:
            return kind_by_header(row, body, options) if found or _is_header(row, body) else ""
    if headers.states_roles(row) or _is_header(row, body):
        return kind_by_header(row, body, options)
    if _heads_matrix(row, body) and (_asked_kind(options) == "matrix" or _is_matrix(row, body)):
        return "matrix"
    return ""


def _is_header(row: Row, body: Sequence[Row]) -> bool:
    """Whether a row of words stands out from the rest, by being usual headers or by standing over numbers."""
    names = trimmed(row)
    words = [name for name in names if name]
    below = {cell for other in body if other != row for cell in other}
    if not words or any(map(is_number, words)):
        return False
    if not below.isdisjoint(words) and not _recurs_only_elsewhere(names, body):
        return False
    if _numbered_alike(words, below):
        return False
    if headers.member_columns(names) or (len(words) <= 3 and member_list_column(names, body) is not None):
        return True
    if len(words) < 2 or not body:
        return _suggests_roles(words)
    if len(body) > 2 and _suggests_roles(words):
        # A last row that is cut off is for the reader to refuse; it must not hide the header.
        body = body[:-1]
    if sum(map(headers.is_known, words)) == len(words) and len(body[0]) >= len(names):
        return sum(len(trimmed(other)) == len(names) for other in body) >= len(body) / 2
    if _overflows(names, body) or sum(len(other) >= len(names) for other in body) < 0.9 * len(body):
        return False
    columns = [[other[column] for other in body if column < len(other)] for column in range(len(names))]
    if sum(map(headers.is_known, words)) >= max(1, len(words) / 4) and len(body) > 1:
        return True
    return len(body) > 1 and any(any(cells) and all(map(is_number, filter(None, cells))) for cells in columns)


def _recurs_only_elsewhere(names: Row, body: Sequence[Row]) -> bool:
    """Whether usual headers turn up only in other columns, as "Member" does in a column of roles."""
    own = any(cell == name for row in body if row != names for name, cell in zip(names, row, strict=False))
    keys = headers.with_role(names, headers.EDGE[0] | headers.EDGE[1])
    return not own and _suggests_roles(names) and any(not is_distinct(body, key) for key in keys)


def _suggests_roles(row: Row) -> bool:
    """Whether the row has usual names for both an edge and a node, or for several members."""
    roles = (headers.with_role(row, stated | suggested) for stated, suggested in (headers.EDGE, headers.NODE))
    return all(roles) or bool(headers.member_columns(row))


def _numbered_alike(row: Row, cells: Iterable[str]) -> bool:
    """Whether other cells are named as the row's are: user1,user2 is no header next to user3,user4."""
    stems = set(map(headers.stem, row)) - {""}
    return bool(stems) and any(headers.stem(cell) in stems for cell in cells)


def _heads_matrix(row: Row, body: Sequence[Row]) -> bool:
    """Whether a row could name the columns of a matrix, be it with numbers."""
    names = trimmed(row)
    if not body or len(names) < 2 or not all(names[1:]) or _overflows([*names, ""], body):
        return False
    if not any(map(_is_entry, names[1:])):
        return _holds_entries(names, body)
    if len(set(names)) < len(names):
        return False
    corner = not names[0] or headers.is_identifier(names[0])
    full = all(len(other) == len(names) and set(other[1:]) <= _BINARY - {""} for other in body)
    return corner or (len(names) > 2 and len(body) > 2 and full)


def _holds_entries(header: Row, body: Sequence[Row]) -> bool:
    """Whether all but the first column is entries of a matrix, or all but a few that describe each row."""
    worded = set(word_columns(header, body)) - {0}
    rows = [[cell for at, cell in enumerate(row) if at and at not in worded] for row in body]
    if worded and (
        len(header) - 1 - len(worded) < max(3, len(worded)) or sum(map(any, rows)) <= len(rows) / 2
    ):
        return False
    return all(_is_entry(cell) for row in rows for cell in row)


def _is_matrix(header: Row, body: Sequence[Row]) -> bool:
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
    if not header and not all(map(is_number, set(cells) - {""})):
        return False
    if names is not None and len({tuple(row[names : names + 1]) for row in body}) < 0.9 * len(body):
        return False
    others = [cell for cell in cells if cell not in _BINARY and cell.lower() not in MARKS]
    slips = len(cells) / 20 if header and not headers.member_columns(header) else 0  # the reader names them
    if len(others) <= slips:
        return bool(header) or len(body) > 1
    if worded or not all(map(is_number, set(others))):
        return False
    if header and named and not headers.member_columns(header):
        zeros = sum(cell in ("", "0", "0.0") for row in rows for cell in row)
        return not header[0] or zeros >= 0.1 * sum(map(len, rows))
    # An edge does not list node 0 twice.
    return len(body) > 2 and sum(row.count("0") + row.count("0.0") > 1 for row in rows) >= len(body) / 2


def _is_entry(cell: str) -> bool:
    return cell in _BINARY or cell.lower() in MARKS or is_number(cell)


def is_distinct(body: Sequence[Row], column: int) -> bool:
    """Whether no two rows have the same cell in a column."""
    return len({tuple(row[column : column + 1]) for row in body}) == len(body)


def _overflows(header: Row, body: Sequence[Row]) -> bool:
    return any(any(row[len(header) :]) for row in body)


def _could_be_titles(rows: Sequence[Row], header: Row, body: Sequence[Row]) -> bool:
    """Titles hold words, and are not as wide as the table. Above an outright header anything goes."""
    if headers.states_roles(header):
        return True
    # Above usual headers one may be as wide ("Orders, May"), if none of its cells turns up in the data.
    wide = [row for row in rows if len(trimmed(row)) == len(trimmed(header))]
    if wide:
        cells = set(wide[0]) - {""}
        if len(wide) > 1 or not _suggests_roles(header) or not all(map(cells.isdisjoint, body)):
            return False
    return not any(all(map(is_number, filter(None, row))) or _numbered_alike(header, row) for row in rows)


def count_titles(sample: Sequence[Row]) -> int:
    """How many rows of a single cell stand above the first wider one."""
    wide = (at for at, row in enumerate(sample[: MAX_TITLE_ROWS + 1]) if len(trimmed(row)) > 1)
    return next(wide, 0)


def _count_words_over_numbers(sample: Sequence[Row]) -> int:
    """How many rows with words stand above rows of nothing but numbers."""
    numeric = [all(map(is_number, filter(None, row))) for row in sample]
    titles = numeric.index(True) if True in numeric else 0
    worded = all(
        not is_number(row[0]) and sum(map(is_number, row)) <= len(trimmed(row)) / 2 for row in sample[:titles]
    )
    return titles if worded and all(numeric[titles:]) and titles <= min(3, len(sample) // 3) else 0
