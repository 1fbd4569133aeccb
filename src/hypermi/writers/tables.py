"""Tables of ids and numbers, as CSV, TSV, Parquet or xlsx."""

import io
import re
from collections.abc import Callable, Hashable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import islice
from typing import IO, TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from hypermi.arrays import Ints
from hypermi.atomic import FilePath
from hypermi.errors import InputError, counted, notify
from hypermi.io.formula_guard import guard
from hypermi.io.options import option
from hypermi.writers.destination import chosen_format, opened
from hypermi.writers.text_ids import as_text, is_integer

if TYPE_CHECKING:
    import pandas as pd

ROWS_AT_ONCE = 1 << 16
DECIMALS = 6  # of a probability or a share
SHEET_ROWS, CELL_CHARACTERS = 1_048_576, 32_767

# Any separator that a reader might guess, the start of a comment, or spaces that a reader might trim.
_NEEDS_QUOTES = re.compile(r'[,;|"\x00-\x1f\x85\u2028\u2029\ufeff]|^[\s#%]|^//|\s$|^$')


@dataclass(frozen=True)
class IdColumn:
    """Distinct ids, and which of them stands in each row."""

    ids: Sequence[Hashable]
    rows: Ints | None = None  # None: each id once, in order
    may_clash: bool = True  # whether two ids may be written alike

    def __len__(self) -> int:
        return len(self.ids if self.rows is None else self.rows)

    def texts(self, noun: str) -> list[str]:
        """Each distinct id as text."""
        return as_text(self.ids, noun, may_clash=self.may_clash)

    def spread(self, cells: Sequence[Any]) -> NDArray[Any]:
        """A cell for each row, from a cell for each distinct id."""
        distinct = np.array(cells, object)
        return distinct if self.rows is None else distinct[self.rows]


Table = Mapping[str, IdColumn | NDArray[Any]]  # by header; NaN is an empty cell


def quoted(text: str, *, always: bool = False) -> str:
    """`text` as a cell that no reader would split, trim or skip."""
    return '"' + text.replace('"', '""') + '"' if always or _NEEDS_QUOTES.search(text) else text


def guarded(texts: list[str], noun: str) -> list[str]:
    """Ids with an apostrophe before those that a spreadsheet would run, and a notice of that."""
    safe = list(map(guard, texts))
    if changed := [text for text, cell in zip(texts, safe, strict=True) if text != cell]:
        notify(
            f"{counted(len(changed), f'{noun} id')} that a spreadsheet would run as a formula, such as "
            f"{changed[0]!r:.80}, got a leading apostrophe; {option(raw_ids=True)} turns this off"
        )
    return safe


def number_texts(values: NDArray[Any]) -> list[str]:
    """Numbers in the fewest digits that give them back, and NaN as nothing."""
    if values.dtype.kind != "f":
        return list(map(str, values.tolist()))
    return ["" if value != value else repr(value).removesuffix(".0") for value in values.tolist()]


def check_fits_a_sheet(table: Table) -> None:
    """Refuse what a spreadsheet would cut short."""
    for name, column in table.items():
        if len(column) >= SHEET_ROWS:
            raise InputError(
                f"{len(column):,} rows do not fit in an xlsx sheet, which holds {SHEET_ROWS - 1:,}; "
                "write CSV or Parquet"
            )
        if isinstance(column, IdColumn) and any(len(str(item)) > CELL_CHARACTERS for item in column.ids):
            raise InputError(
                f"one {name} id is longer than the {CELL_CHARACTERS:,} characters that an xlsx cell holds; "
                "write CSV or Parquet"
            )


def frame_of(table: Table) -> "pd.DataFrame":
    """The table as a data frame. Ids of several types stay the objects that they are."""
    import pandas as pd

    def series(column: IdColumn | NDArray[Any]) -> Any:
        if not isinstance(column, IdColumn):
            return column.astype(np.int64 if column.dtype.kind == "i" else np.float64)
        uniform = set(map(type, column.ids)) in ({int}, {str})
        distinct = pd.Series(list(column.ids), dtype=None if uniform else object)
        return distinct if column.rows is None else distinct.iloc[column.rows].reset_index(drop=True)

    return pd.DataFrame({name: series(column) for name, column in table.items()})


def write_lines(stream: IO[bytes], lines: Iterator[str]) -> None:
    """Write lines that have their line ends, many at a time."""
    while block := "".join(islice(lines, ROWS_AT_ONCE)):
        stream.write(block.encode())


def _write_delimited(table: Table, stream: IO[bytes], raw_ids: bool, separator: str) -> None:
    def cells(name: str, column: IdColumn) -> NDArray[Any]:
        texts = column.texts(name)
        return column.spread(list(map(quoted, texts if raw_ids else guarded(texts, name))))

    columns = [cells(name, one) if isinstance(one, IdColumn) else one for name, one in table.items()]
    stream.write(f"{separator.join(table)}\n".encode())
    for block in _blocks(columns):
        rows = zip(*map(number_texts, block), strict=True)
        stream.write(("\n".join(map(separator.join, rows)) + "\n").encode())


def _blocks(columns: Sequence[NDArray[Any]]) -> Iterator[list[NDArray[Any]]]:
    for start in range(0, len(columns[0]), ROWS_AT_ONCE):
        yield [column[start : start + ROWS_AT_ONCE] for column in columns]


def _write_parquet(table: Table, stream: IO[bytes], raw_ids: bool) -> None:
    import polars as pl

    def series(name: str, column: IdColumn | NDArray[Any]) -> pl.Series:
        if not isinstance(column, IdColumn):
            wide = column.astype(np.int64) if column.dtype.kind == "i" else column
            return pl.Series(name, wide.tolist() if wide.dtype == object else wide, nan_to_null=True)
        integers = [int(str(item)) for item in column.ids if is_integer(item)]
        if len(integers) == len(column.ids) and all(-(2**63) <= item < 2**63 for item in integers):
            distinct = pl.Series(name, integers, pl.Int64)
        else:
            distinct = pl.Series(name, column.texts(name), pl.String)
            if integers:
                notify(
                    f"{counted(len(integers), f'integer {name} id')} written as text: a column has one type"
                )
        return distinct if column.rows is None else distinct.gather(column.rows)

    packed = io.BytesIO()  # Polars would write past a compressing stream, to its descriptor
    pl.DataFrame([series(name, column) for name, column in table.items()]).write_parquet(packed)
    stream.write(packed.getbuffer())


def _write_xlsx(table: Table, stream: IO[bytes], raw_ids: bool) -> None:
    import xlsxwriter

    check_fits_a_sheet(table)
    packed = io.BytesIO()
    book = xlsxwriter.Workbook(packed, {"in_memory": True})
    sheet, text = book.add_worksheet(), book.add_format({"num_format": "@"})
    sheet.write_row(0, 0, list(table), book.add_format({"bold": True}))
    sheet.freeze_panes(1, 0)
    for place, (name, column) in enumerate(table.items()):
        cells = (column.spread(column.texts(name)) if isinstance(column, IdColumn) else column).tolist()
        sheet.set_column(place, place, min(60, 2 + max(len(str(cell)) for cell in [name, *cells[:1000]])))
        for row, cell in enumerate(cells, start=1):
            if not isinstance(cell, str):
                if np.isfinite(cell):
                    sheet.write_number(row, place, cell)
            elif cell.startswith("<r>"):  # whole, XlsxWriter would take it for XML of its own
                sheet.write_rich_string(row, place, cell[:1], cell[1:2], cell[2:], text)
            else:
                sheet.write_string(row, place, cell, text)
    book.close()
    stream.write(packed.getbuffer())


# Each takes the table, the stream, and whether to leave formulas unguarded.
TABLE_WRITERS: dict[str, Callable[[Table, IO[bytes], bool], None]] = {
    "csv": partial(_write_delimited, separator=","),
    "tsv": partial(_write_delimited, separator="\t"),
    "parquet": _write_parquet,
    "xlsx": _write_xlsx,
}
TABLE_ENDINGS = {".csv": "csv", ".tsv": "tsv", ".parquet": "parquet", ".pq": "parquet", ".xlsx": "xlsx"}
TABLES_BY_ENDING = {**TABLE_ENDINGS, ".txt": "csv", "": "csv"}


def table_format(path: FilePath) -> str:
    """The one of `TABLE_WRITERS` that a file's name asks for."""
    return chosen_format(path, None, TABLE_WRITERS, TABLES_BY_ENDING)


def write_table(table: Table, path: FilePath) -> None:
    """Write a table as its file's name asks."""
    with opened(path) as stream:
        TABLE_WRITERS[table_format(path)](table, stream, False)
