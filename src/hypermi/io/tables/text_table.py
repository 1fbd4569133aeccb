"""A table whose cells are text: CSV and its relatives, and the sheet of a workbook."""

from typing import Any

import numpy as np

from hypermi.arrays import Floats, Ints
from hypermi.errors import InputError, counted
from hypermi.io.coding import Coded
from hypermi.io.options import option
from hypermi.io.origin import shown
from hypermi.io.tables.contents import trimmed
from hypermi.io.tables.layout import MAX_TITLE_ROWS, SAMPLE_ROWS, Layout
from hypermi.io.tables.matrix_shape import name_column
from hypermi.io.tables.member_lists import split_lists
from hypermi.io.tables.table import Table
from hypermi.io.text.lists import are_lists
from hypermi.io.text.rows import Rows, unescaped
from hypermi.io.text.splitting import line_at

_SAMPLE_CELLS = 30_000


def sample_of(rows: Rows) -> list[list[str]]:
    """The first rows as text; fewer if they are wide."""
    fitting = int(np.searchsorted(np.cumsum(rows.sizes[:SAMPLE_ROWS]), _SAMPLE_CELLS))
    return rows[: max(fitting, MAX_TITLE_ROWS + 4)].texts()


class TextTable(Table):
    """Rows of text under a layout."""

    first_number = 1

    def __init__(self, rows: Rows, layout: Layout) -> None:
        self.origin, self.kind = rows.cells.origin, layout.kind
        self.list_columns = []
        self.origin.details += layout.reasons
        self._tell_of_titles(rows[: layout.titles])
        self._header = rows[layout.titles : layout.titles + layout.has_header]
        self.rows = rows[layout.titles + layout.has_header :]
        self.names = [unescaped(name) for name in trimmed(self._header.cells.texts())]
        self._shift = 0
        if layout.has_header:
            self.origin.details.append("the first row is a header")
            self._drop_repeated_headers()
        if not len(self.rows):
            raise rows.error(len(rows) - 1, "the table has a header but no rows")
        self.sample = sample_of(self.rows)
        if self.names and self._lacks_corner():
            if self.kind == "matrix" and name_column([*self.names, ""], self.sample) == len(self.names):
                self.names.append("")  # the column with no name is the last
            else:
                self.names, self._shift = ["", *self.names], 1
        self.height = len(self.rows)
        self.width = len(self.names) or self._filled_width()

    def ids(self, columns: list[int]) -> Coded:
        return self.rows.columns(columns).ids()

    def values(self, column: int) -> list[Any]:
        return [unescaped(cell) or None for cell in self.rows.columns([column]).texts()]

    def numbers(self, columns: list[int], what: str, *, marks: bool = False) -> Floats:
        return self.rows.columns(columns).numbers(what, marks=marks)

    def members(self, columns: list[int], *, listing: bool) -> tuple[Coded, Ints]:
        if listing:
            return self._listed_members(columns[0])
        if len(columns) == self.width:
            return self.rows.cells.ids(), self.rows.sizes
        if columns == list(range(columns[0], self.width)):
            rest = self.rows.from_column(columns[0])
            return rest.cells.ids(), rest.sizes
        if self.names or self.origin.options.node is not None or len(columns) == 1:
            self.check_rows(0)
            return self.ids(columns), np.full(self.height, len(columns))
        keep = np.isin(self.rows.column_of_each(), columns)
        return self.rows.cells[keep].ids(), np.add.reduceat(keep, self.rows.firsts, dtype=np.int32)

    def column_ids(self, columns: list[int]) -> Coded:
        return self._header.columns([column - self._shift for column in columns]).ids()

    def error(self, row: int, cause: str) -> InputError:
        return self.rows.error(row, cause)

    def check_rows(self, last_needed: int) -> None:
        self._check_short_rows(last_needed)
        if self.rows.sizes.max() > self.width:
            extra = self.rows.from_column(self.width).cells
            if len(cells := np.flatnonzero(extra.filled)):
                raise extra.error(
                    cells[0],
                    f"more cells than the header's {self.width}; quote values that hold the delimiter, "
                    f"or for one edge a line give {option(format='edges')}",
                )

    def _check_short_rows(self, last_needed: int) -> None:
        sizes = self.rows.sizes
        short = sizes <= last_needed
        # A last line that is both short and unfinished was cut off, even if it has the columns we need.
        short[-1] |= sizes[-1] < sizes[:-1].min(initial=self.width) and self.rows.cells.text[-1:] != b"\n"
        if len(rows := np.flatnonzero(short)):
            cause = f"{counted(int(sizes[rows[0]]), 'cell')} in a table of {counted(self.width, 'column')}"
            raise self.error(rows[0], f"{cause}; is the row cut off?")

    def _listed_members(self, column: int) -> tuple[Coded, Ints]:
        """Members that run on from a column, or that share its cell with a delimiter of their own."""
        long = [row for row in self.sample if len(trimmed(row)) > self.width]
        if column == self.width - 1 and long and not are_lists(row[column] for row in long):
            rest = self.rows.from_column(column)
            return rest.cells.ids(), rest.sizes
        return split_lists(self, column, self._checked_lists(column))

    def _checked_lists(self, column: int) -> list[str]:
        cells = [cell.replace('""', '"') for cell in self.rows.columns([column]).texts()]
        self._check_long_rows(column, cells)
        return cells

    def _check_long_rows(self, column: int, cells: list[str]) -> None:
        """Some exports have more cells than names, which is harmless if the lists stay in their column."""
        extra = self.rows.from_column(self.width) if self.rows.sizes.max() > self.width else self.rows[:0]
        long = np.unique(np.repeat(np.arange(len(extra)), extra.sizes)[extra.cells.filled]).tolist()
        if long and are_lists(cells) and (column == 0 or are_lists(cells[row] for row in long)):
            self._check_short_rows(0)
            whole = self.rows.cells
            line = line_at(whole.text, whole.starts[self.rows.firsts[long[0]]])
            self.origin.notices.append(
                f"{counted(len(long), 'row')} with more cells than the header, from {whole.unit} {line}"
            )
        else:
            self.check_rows(0)

    def _filled_width(self) -> int:
        widest = int(self.rows.sizes.max())
        seen = max(len(trimmed(row)) for row in self.sample)
        if seen == widest or self.rows.sizes[: len(self.sample)].max() < widest:
            return widest
        return widest if self.rows.from_column(seen).cells.filled.any() else seen

    def _lacks_corner(self) -> bool:
        """R writes no name above the names of the rows."""
        full = all(len(trimmed(row)) == len(self.names) + 1 for row in self.sample)
        counting = [row[0] for row in self.sample] == [str(row + 1) for row in range(len(self.sample))]
        return full and bool(self.names[0]) and (self.kind == "matrix" or (counting and len(self.sample) > 2))

    def _drop_repeated_headers(self) -> None:
        """Files that were joined end to end repeat their header."""
        cells, header = self.rows.cells, self._header.cells
        line = cells.text[header.starts[0] : header.stops[-1]]
        if self.kind == "matrix" or cells.text.find(line, header.stops[-1]) < 0:
            return
        starts = cells.starts[self.rows.firsts]
        lengths = cells.stops[self.rows.firsts + self.rows.sizes - 1] - starts
        rows = np.flatnonzero(lengths == len(line))
        for place, byte in enumerate(line):
            rows = rows[np.frombuffer(cells.text, np.uint8)[starts[rows] + place] == byte]
        if len(rows):
            self.rows = self.rows.without(rows)
            self.origin.notices.append(f"{counted(len(rows), 'repeat')} of the header set aside")

    def _tell_of_titles(self, titles: Rows) -> None:
        if len(titles):
            other = "" if self.origin.options.header else f"; {option(header=False)} keeps every row"
            self.origin.notices.append(
                f"{counted(len(titles), 'row')} above the data set aside as a title, starting "
                f"{shown(' '.join(titles[:1].cells.texts()).strip())}{other}"
            )
