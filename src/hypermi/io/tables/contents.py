"""What the first cells of a column hold: numbers, dates, links, prose or plain words."""

import re
from collections import Counter
from collections.abc import Sequence

from hypermi.io.text.numbers import MISSING, is_number

Row = Sequence[str]

INTEGERS, FRACTIONS, DATES, LINKS, PROSE, WORDS = (
    "integers",
    "fractions",
    "dates or times",
    "links",
    "prose",
    "words",
)

_MONTH = r"(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]{0,6}\.?"
_DAY = (
    r"(?:19|20)\d\d([-/.])\d\d?\1\d\d?|\d\d?([-/.])\d\d?\2(?:19|20)\d\d|\d\d?/\d\d?/\d\d|[0-3]\d\.[01]\d\.\d\d"
    rf"|\d\d?[- ]{_MONTH}[- ]\d\d(?:\d\d)?|{_MONTH} \d\d?,? \d{{4}}"
)
_TIME = r"[012]?\d:[0-5]\d(?::[0-5]\d(?:[.,]\d+)?)? ?(?:[ap]m|z|utc|[-+]\d\d:?(?:\d\d)?)?"
_DATE = re.compile(rf"(?:{_DAY})(?:,?[ t]{_TIME})?|{_TIME}", re.IGNORECASE)
_LINK = re.compile(r"(?:https?|ftp)://\S+|www\.\S+")
_MONEY = re.compile(r"[$€£¥] ?[-0-9.,]+|[-0-9.,]+ ?[$€£¥%]")
_WORDS_OF_PROSE = 7


def kind_of_cell(cell: str) -> str:
    """The kind of one cell that is not blank."""
    if cell.lstrip("+-").isdigit():
        return INTEGERS
    if _DATE.fullmatch(cell):
        return DATES
    if is_number(cell) or _MONEY.fullmatch(cell):
        return FRACTIONS
    if _LINK.fullmatch(cell):
        return LINKS
    spaces = cell.count(" ") + 1
    return PROSE if spaces >= _WORDS_OF_PROSE and spaces > 4 * sum(map(cell.count, ";|,")) else WORDS


def cells_of(rows: Sequence[Row], column: int) -> list[str]:
    """The cells of a column that are not blank."""
    return [row[column] for row in rows if column < len(row) and row[column]]


def kind_of(rows: Sequence[Row], column: int) -> str:
    """The kind that nearly all cells of a column are of, or else `WORDS`."""
    counts = Counter(kind_of_cell(cell) for cell in cells_of(rows, column) if cell not in MISSING)
    total = counts.total()
    if counts[PROSE] > total / 2 > 1:
        return PROSE
    if counts[FRACTIONS]:
        counts[FRACTIONS] += counts.pop(INTEGERS, 0)
    return next((kind for kind, count in counts.items() if count >= 0.9 * total and kind != PROSE), WORDS)


def share_values(rows: Sequence[Row], one: int, other: int) -> bool:
    """Whether two columns draw on the same things, as the two ends of a contact do."""
    first, second = (set(cells_of(rows, column)) for column in (one, other))
    return len(first & second) >= max(1, min(len(first), len(second)) / 5)


def is_mostly_filled(rows: Sequence[Row], column: int) -> bool:
    """Whether at least half of the rows have a cell in a column, as they have not under notes or tags."""
    return 2 * len(cells_of(rows, column)) >= len(rows)


def counts_rows(rows: Sequence[Row], column: int = 0) -> bool:
    """Whether a column reads 0, 1, 2, ... or 1, 2, 3, ..."""
    cells = cells_of(rows, column)
    return any(cells == [str(row + first) for row in range(len(rows))] for first in (0, 1))


def trimmed(row: Row) -> Row:
    """The row without the blanks that pad it."""
    return row[: max((column + 1 for column, cell in enumerate(row) if cell), default=0)]


def is_distinct(body: Sequence[Row], column: int) -> bool:
    """Whether no two rows have the same cell in a column."""
    return len({tuple(row[column : column + 1]) for row in body}) == len(body)


def overflows(header: Row, body: Sequence[Row]) -> bool:
    """Whether any row has cells past the header."""
    return any(any(row[len(header) :]) for row in body)
