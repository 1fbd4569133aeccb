"""A table whose columns have types: a pandas or Polars frame, or a Parquet file."""

from abc import abstractmethod
from collections.abc import Hashable, Sequence
from typing import Any

import numpy as np

from hypermi.arrays import Floats, Ints
from hypermi.core.incidences import Ids, id_tuple
from hypermi.errors import InputError
from hypermi.io import coding
from hypermi.io.coding import BLANK, Coded
from hypermi.io.objects.edge_lists import coded_edges, is_missing, plain_ids
from hypermi.io.options import Options
from hypermi.io.origin import Origin, shown
from hypermi.io.tables.headers import is_known
from hypermi.io.tables.layout import SAMPLE_ROWS, kind_by_header
from hypermi.io.tables.member_lists import split_lists
from hypermi.io.tables.table import Table
from hypermi.io.text.numbers import MARKS, parsed_numbers
from hypermi.io.text.printed_lists import name_of


class FrameTable(Table):
    """What frames and records share. Ids keep their types."""

    first_number = 0
    index: Ids | None = None

    def __init__(self, origin: Origin, labels: list[Hashable], height: int) -> None:
        self.origin, self.labels, self.height, self.width = origin, labels, height, len(labels)
        if not self.width:
            raise origin.error("the table has no columns")
        self.names = [str(label) for label in self.labels]
        first_rows = self._first_rows(max(5, min(SAMPLE_ROWS, 30_000 // self.width)))
        self.sample = [[_as_text(value) for value in row] for row in first_rows]
        self.list_columns = sorted(
            {at for row in first_rows for at, value in enumerate(row) if isinstance(value, _LISTS)}
        )
        self.kind, reason = kind_by_header(self.names, self.sample, origin.options)
        if self.list_columns and (self.kind == "matrix" or not origin.options.edge):
            self.kind = "edges" if origin.options.node is None else self.kind
        else:
            origin.details.append(reason)

    @abstractmethod
    def _first_rows(self, count: int) -> Sequence[Sequence[Any]]:
        """The first rows as Python values."""

    @abstractmethod
    def _coded(self, column: int) -> Coded:
        """The codes of a column, blank where it has no value."""

    def _floats(self, column: int) -> Floats | None:
        """A column as floats, if its type is a number or a truth value."""
        return None

    def row_ids(self) -> Ids | None:
        return self.index

    def ids(self, columns: list[int]) -> Coded:
        parts = [self._column_ids(column) for column in columns]
        if len(parts) == 1:
            return parts[0]
        values, grid = coding.merged(parts)
        return coding.recoded(values, np.column_stack(grid).ravel())

    def numbers(self, columns: list[int], what: str, *, marks: bool = False) -> Floats:
        return np.column_stack([self._column_numbers(column, what, marks) for column in columns]).ravel()

    def members(self, columns: list[int], *, listing: bool) -> tuple[Coded, Ints]:
        if not listing:
            return self.ids(columns), np.full(self.height, len(columns))
        lists = self.values(columns[0])
        if lists and all(isinstance(cell, str) or is_missing(cell) for cell in lists):
            return split_lists(self, columns[0], list(map(_as_text, lists)))
        return coded_edges(self.origin, [_as_edge(cell) for cell in lists])

    def column_ids(self, columns: list[int]) -> Coded:
        return plain_ids(coding.coded_objects([self.labels[column] for column in columns]))

    def error(self, row: int, cause: str) -> InputError:
        return self.origin.error(cause, f"row {row + 1}")

    def check_rows(self, last_needed: int) -> None:
        """The rows of a frame always have every column."""

    def _heed_named_rows(self) -> None:
        """Nothing but numbers beside an index of names is a matrix, unless the header says otherwise."""
        if self.kind != "table" or self.origin.options != Options() or any(map(is_known, self.names)):
            return
        index = id_tuple(self.row_ids() or ())
        if len(set(index)) == self.height and not any(isinstance(name, int) for name in index[:1]):
            self.kind = "matrix"

    def _column_ids(self, column: int) -> Coded:
        try:
            coded = plain_ids(self._coded(column))
        except TypeError as error:
            raise self.origin.error(f"column {shown(self.names[column])} cannot hold ids ({error})") from None
        if isinstance(coded.values, np.ndarray) or not (coded.codes == BLANK).any():
            return coded
        # A gap turns a column of integers into floats.
        whole = [int(value) for value in coded.values if isinstance(value, float) and value.is_integer()]
        return Coded(whole, coded.codes) if len(whole) == len(coded.values) else coded

    def _column_numbers(self, column: int, what: str, marks: bool) -> Floats:
        if (floats := self._floats(column)) is not None:
            return floats
        words = self._column_ids(column)
        words = coding.renamed(words, [str(word).strip() or None for word in id_tuple(words.values)])
        values = parsed_numbers(
            [str(MARKS.get(str(word).lower(), word) if marks else word) for word in words.values],
            lambda word, cause: self.error(int(np.argmax(words.codes == word)), f"{what} {cause}"),
        )
        return np.append(values, np.nan)[words.codes]


class PandasTable(FrameTable):
    """A pandas frame. A named index counts as columns; any other index can name the rows of a matrix."""

    def __init__(self, origin: Origin, frame: Any) -> None:
        if all(name is not None and name not in frame.columns for name in frame.index.names):
            frame = frame.reset_index()
        self.frame = frame
        super().__init__(origin, list(frame.columns), len(frame))
        if all(dtype.kind in "biuf" for dtype in frame.dtypes) and frame.index.dtype.kind == "O":
            self._heed_named_rows()

    def row_ids(self) -> Ids | None:
        index = self.frame.index
        return None if type(index).__name__ == "RangeIndex" and index.start == 0 else index.tolist()

    def _first_rows(self, count: int) -> Sequence[Sequence[Any]]:
        return list(self.frame.head(count).to_numpy(object))

    def values(self, column: int) -> list[Any]:
        return list(self.frame.iloc[:, column].to_list())

    def _coded(self, column: int) -> Coded:
        codes, values = self.frame.iloc[:, column].factorize()
        integers = isinstance(values.dtype, np.dtype) and values.dtype.kind == "i"
        return Coded(np.array(values) if integers else values.tolist(), codes.astype(np.int32))

    def _floats(self, column: int) -> Floats | None:
        series = self.frame.iloc[:, column]
        return np.array(series.astype("float64")) if series.dtype.kind in "biuf" else None


class PolarsTable(FrameTable):
    """A Polars frame."""

    def __init__(self, origin: Origin, frame: Any, index: Ids | None = None) -> None:
        self.frame, self.index = frame, index
        super().__init__(origin, frame.columns, len(frame))
        if index is not None and all(dtype.is_numeric() for dtype in frame.dtypes):
            self._heed_named_rows()

    def with_index(self) -> Any:
        """The frame, with any names that its rows have as a first column."""
        import polars as pl

        if self.index is None:
            return self.frame
        return self.frame.clone().insert_column(0, pl.Series("__index_level_0__", self.index, strict=False))

    def _first_rows(self, count: int) -> Sequence[Sequence[Any]]:
        return list(self.frame.head(count).rows())

    def values(self, column: int) -> list[Any]:
        return list(self.frame.to_series(column).to_list())

    def _coded(self, column: int) -> Coded:
        import polars as pl

        series = self.frame.to_series(column)
        if series.dtype in (pl.String, pl.Categorical, pl.Enum):
            return coding.coded_strings(series.cast(pl.String))
        if series.dtype.is_integer():
            integers = series.cast(pl.Int64, strict=False)
            if integers.null_count() == series.null_count():  # all fit
                coded = coding.coded_integers(integers.drop_nulls().to_numpy())
                return coding.with_blanks(coded, integers.is_not_null().to_numpy())
        return coding.coded_objects(series.to_list())

    def _floats(self, column: int) -> Floats | None:
        import polars as pl

        series = self.frame.to_series(column)
        numeric = series.dtype.is_numeric() or series.dtype == pl.Boolean
        return np.array(series.cast(pl.Float64).to_numpy()) if numeric else None


_LISTS = (list, set, np.ndarray)


def _as_edge(cell: Any) -> Any:
    """A record may give a lone member in place of a list, and a member as an object."""
    if isinstance(cell, list) and cell and isinstance(cell[0], dict):
        return list(map(name_of, cell))
    return () if is_missing(cell) else (cell,) if isinstance(cell, str | int) else cell


def _as_text(value: Any) -> str:
    return "" if is_missing(value) else str(value)
