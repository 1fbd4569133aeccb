"""The rows of a text. Cells stay bytes until they are asked for as ids or as numbers."""

import re
from collections.abc import Hashable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from hypermi.arrays import Flags, Floats, Ints, offsets_of
from hypermi.core.incidences import id_tuple
from hypermi.errors import InputError
from hypermi.io import coding
from hypermi.io.coding import Coded
from hypermi.io.formula_guard import unguard
from hypermi.io.origin import Origin, shown
from hypermi.io.text.dialect import Dialect
from hypermi.io.text.hashing import equal_cells
from hypermi.io.text.numbers import MARKS, PLAIN_INTEGER, parsed_numbers
from hypermi.io.text.splitting import line_at, split

AT_ONCE = 1 << 15
_HEADING = re.compile(rb"(.+?):(?: +|$)")
_MAX_DIGITS = 18  # what always fits 64 bits


@dataclass(frozen=True)
class Cells:
    """Some cells of a text. Indexing picks from them."""

    origin: Origin
    text: bytes
    starts: Ints
    stops: Ints
    unit: str = "line"  # what messages call a place
    decimal_comma: bool = False  # semicolons part the cells where commas are taken by numbers

    def __len__(self) -> int:
        return len(self.starts)

    def __getitem__(self, index: slice | Ints | Flags) -> "Cells":
        return replace(self, starts=self.starts[index], stops=self.stops[index])

    @property
    def filled(self) -> Flags:
        """Which cells are not blank."""
        return self.stops > self.starts

    def error(self, cell: int, cause: str) -> InputError:
        """An error at the line of a cell."""
        return self.origin.error(cause, f"{self.unit} {line_at(self.text, int(self.starts[cell]))}")

    def texts(self) -> list[str]:
        """The cells as written."""
        return [text for part in self._parts() for text in part._joined().split("\0")]

    def ids(self) -> Coded:
        """The cells as ids: integers if all are plainly written ones, else strings."""
        if not (filled := self.filled).all():
            return coding.with_blanks(self[filled].ids(), filled)
        if self[:AT_ONCE]._integers()[1].all():
            values, plain = self._integers()
            if plain.all():
                return coding.coded_integers(values)
        return _as_ids(self._words())

    def whole_numbers(self, what: str) -> Ints:
        """The cells as integers, which they must be."""
        values, plain = self._integers()
        for cell, text in zip(np.flatnonzero(~plain), self[~plain].texts(), strict=True):
            if not re.fullmatch(rf"[+-]?[0-9]{{1,{_MAX_DIGITS}}}", text):
                fault = "is past the limit" if PLAIN_INTEGER.fullmatch(text) else "is not a whole number"
                raise self.error(int(cell), f"{what} {shown(text)} {fault}")
            values[cell] = int(text)
        return values

    def numbers(self, what: str, *, marks: bool = False) -> Floats:
        """The cells as numbers, and NaN for blanks. With `marks`, words such as "x" and "no" are 1 and 0."""
        integers, plain = self._integers()
        values = np.where(plain, integers, np.nan)
        others = ~plain & self.filled
        cells = self[others]
        words, codes = cells._words()
        values[others] = parsed_numbers(
            [str(MARKS.get(str(word).lower(), word) if marks else word) for word in words],
            lambda word, cause: cells.error(int(np.argmax(codes == word)), f"{what} {cause}"),
            decimal_comma=self.decimal_comma,
        )[codes]
        return values

    def _parts(self) -> Iterator["Cells"]:
        return (self[start : start + AT_ONCE] for start in range(0, len(self), AT_ONCE))

    def _joined(self) -> str:
        """The cells with a zero byte between them, which no text holds."""
        lengths = (self.stops - self.starts).astype(np.int64) + 1
        if lengths.sum() > 64 * len(self):  # an index for every byte pays only for short cells
            bounds = zip(self.starts.tolist(), self.stops.tolist(), strict=True)
            return b"\0".join(self.text[start:stop] for start, stop in bounds).decode()
        offsets = offsets_of(lengths)
        index = np.repeat(self.starts - offsets[:-1], lengths) + np.arange(offsets[-1])
        joined = np.frombuffer(self.text, np.uint8).take(index, mode="clip")
        joined[offsets[1:] - 1] = 0
        return joined[:-1].tobytes().decode()

    def _words(self) -> Coded:
        equal = equal_cells(self.text, self.starts, self.stops)
        if equal is None:
            return coding.coded_objects(self.texts())
        return Coded(self[equal[0]].texts(), equal[1])

    def _integers(self) -> tuple[Ints, Flags]:
        """Each cell's value, and whether it is a plainly written integer; if not, the value is void."""
        values, plain = np.zeros(len(self), np.int64), np.zeros(len(self), bool)
        for start, part in zip(range(0, len(self), AT_ONCE), self._parts(), strict=True):
            values[start : start + AT_ONCE], plain[start : start + AT_ONCE] = part._digits()
        return values, plain

    def _digits(self) -> tuple[Ints, Flags]:
        data = np.frombuffer(self.text, np.uint8)
        negative = data.take(self.starts, mode="clip") == ord("-")
        starts = self.starts.astype(np.intp) + negative
        lengths = np.clip(self.stops - starts, 0, _MAX_DIGITS + 1).astype(np.uint8)
        lead = data.take(starts, mode="clip") - np.uint8(ord("0"))
        plain = (lengths > 0) & (lengths <= _MAX_DIGITS) & (lead < 10)
        plain &= (lead > 0) | ((lengths == 1) & ~negative)
        longest = int(np.max(lengths * plain))
        values: Ints = np.zeros(len(self), np.int64 if longest > 9 else np.int32)
        position = self.stops.astype(np.intp) - longest
        for place in range(longest, 0, -1):
            digit = (data.take(position, mode="clip") - np.uint8(ord("0"))) * (lengths >= place)
            plain &= digit < 10
            values *= 10
            values += digit
            position += 1
        return np.negative(values, out=values, where=negative), plain


@dataclass(frozen=True)
class Rows:
    """Cells in rows of any length. Slicing picks a run of rows."""

    cells: Cells
    sizes: Ints
    delimiter: str

    def __len__(self) -> int:
        return len(self.sizes)

    def __getitem__(self, rows: slice) -> "Rows":
        start, stop, _ = rows.indices(len(self))
        first, sizes = int(self.sizes[:start].sum()), self.sizes[start:stop]
        return Rows(self.cells[first : first + int(sizes.sum())], sizes, self.delimiter)

    @cached_property
    def firsts(self) -> Ints:
        """The first cell of each row."""
        return np.cumsum(self.sizes, dtype=self.cells.starts.dtype) - self.sizes

    @cached_property
    def is_rectangular(self) -> bool:
        """Whether all rows have the same number of cells."""
        return bool(len(self) and self.sizes.min() == self.sizes.max())

    def error(self, row: int, cause: str) -> InputError:
        """An error at the line of a row."""
        return self.cells.error(int(self.firsts[row]), cause)

    def texts(self) -> list[list[str]]:
        """The rows as written."""
        texts = self.cells.texts()
        return [texts[first : first + size] for first, size in zip(self.firsts, self.sizes, strict=True)]

    def columns(self, columns: list[int]) -> Cells:
        """The cells of some columns, row by row. A row that is too short gives blanks."""
        if self.is_rectangular and len(columns) == 1 and columns[0] < self.sizes[0]:
            return self.cells[columns[0] :: int(self.sizes[0])]
        present = np.array(columns) < self.sizes[:, None]
        cells = self.cells[(self.firsts[:, None] + np.array(columns) * present).ravel()]
        return replace(cells, stops=np.where(present.ravel(), cells.stops, cells.starts))

    def column_of_each(self) -> Ints:
        """The column in which each cell stands."""
        return np.arange(len(self.cells)) - np.repeat(self.firsts, self.sizes)

    def from_column(self, column: int) -> "Rows":
        """The rows without their first cells."""
        kept = self.column_of_each() >= column
        return Rows(self.cells[kept], np.maximum(self.sizes - column, 0), self.delimiter)

    def without_headings(self) -> tuple[Cells, "Rows"]:
        """What stands before ": " in each row's first cell, and the rows without that."""
        heads, starts = self.cells[self.firsts], self.cells.starts.copy()
        bounds = zip(heads.starts.tolist(), heads.stops.tolist(), strict=True)
        found = [_HEADING.match(heads.text, start, stop) for start, stop in bounds]
        if None in found:
            raise self.error(found.index(None), "no id and colon at the start, as the lines above have")
        stops, starts[self.firsts] = np.array([(one.end(1), one.end()) for one in found if one]).T
        return replace(heads, stops=stops), replace(self, cells=replace(self.cells, starts=starts))

    def without(self, rows: Ints) -> "Rows":
        """All other rows."""
        keep = np.ones(len(self), bool)
        keep[rows] = False
        return Rows(self.cells[np.repeat(keep, self.sizes)], self.sizes[keep], self.delimiter)


def split_rows(origin: Origin, text: bytes, dialect: Dialect, unit: str = "line") -> Rows:
    """The rows of a text, which must have some."""
    starts, stops, sizes = split(origin, text, dialect)
    if not len(sizes):
        raise origin.error("the file is empty but for blank lines and comments")
    return Rows(Cells(origin, text, starts, stops, unit, dialect.delimiter == ";"), sizes, dialect.delimiter)


def unescaped(cell: str) -> str:
    """A cell without the doubled quotes and the apostrophe that CSV needed."""
    return unguard(cell.replace('""', '"'))


def _as_ids(words: Coded) -> Coded:
    texts = list(map(str, id_tuple(words.values)))
    if all(map(PLAIN_INTEGER.fullmatch, texts)):  # too long for 64 bits
        integers: list[Hashable] = list(map(int, texts))
        return Coded(integers, words.codes)
    joined = "\0".join(texts)
    return coding.renamed(words, list(map(unescaped, texts))) if '""' in joined or "'" in joined else words
