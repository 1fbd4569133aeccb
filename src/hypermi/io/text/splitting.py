"""Where the cells of a text begin and end, found with array operations, a block of lines at a time."""

import re
from typing import NamedTuple

import numpy as np

from hypermi.arrays import Flags, Ints
from hypermi.errors import counted
from hypermi.io.origin import Origin
from hypermi.io.text.dialect import COMMENT_MARKS, SPACE, Dialect

BLOCK = 1 << 18  # small enough for the arrays of a block to stay in cache
_NEWLINE, _QUOTE = b'\n"'
_QUOTED = re.compile(rb'"(?:[^"]++|"")*+"')
_NO_BREAK_SPACE = "\xa0".encode()
_BEGINS_NAME = np.array([byte > 127 or chr(byte).isalnum() or chr(byte) == "_" for byte in range(256)])


class Bounds(NamedTuple):
    """Cell i is ``text[starts[i]:stops[i]]``; each row takes the next `sizes` cells."""

    starts: Ints
    stops: Ints
    sizes: Ints


def split(origin: Origin, text: bytes, dialect: Dialect, start: int = 0, stop: int | None = None) -> Bounds:
    """The cells without their padding and quotes. Blank rows and comments are left out.

    `stop` must be the start of a line.
    """
    stop = len(text) if stop is None else stop
    position = np.int32 if len(text) < 2**31 - 1 else np.int64
    parts = [Bounds(np.empty(0, position), np.empty(0, position), np.empty(0, np.int32))]
    doubtful = 0
    while start < stop:
        block = _Block(origin, text, dialect, start, min(start + BLOCK, stop - 1))
        while (reach := block.protect_quoted()) > block.stop:
            block = _Block(
                origin, text, dialect, start, max(reach, min(start + 2 * (reach - start), stop - 1))
            )
        starts, stops, sizes = block.cells()
        parts.append(Bounds((starts + start).astype(position), (stops + start).astype(position), sizes))
        start, doubtful = block.stop, doubtful + block.doubtful_comments
    if doubtful:
        origin.notices.append(
            f"{counted(doubtful, 'line')} starting with # or % taken as comments; quote a name that starts so"
        )
    return Bounds(*map(np.concatenate, zip(*parts, strict=True)))


def line_at(text: bytes, position: int) -> int:
    """The number of the line that holds a byte."""
    return text.count(b"\n", 0, position) + 1


class _Block:
    """Whole lines from `start` to at least `reach`, and which of their bytes end a cell."""

    def __init__(self, origin: Origin, text: bytes, dialect: Dialect, start: int, reach: int) -> None:
        self.origin, self.text, self.dialect, self.start = origin, text, dialect, start
        self.stop = text.find(b"\n", reach) + 1 or len(text)
        self.data = text[start : self.stop].removesuffix(b"\n") + b"\n"
        self.bytes = np.frombuffer(self.data, np.uint8)
        self.doubtful_comments = 0
        delimiters = b" \t" if dialect.delimiter == SPACE else dialect.delimiter.encode()
        self.ends = self._among(b"\n" + delimiters)
        self.padding = bytes(byte for byte in b" \t\x0b\x0c" if byte not in delimiters and byte in self.data)

    def protect_quoted(self) -> int:
        """Unmark the delimiters and line ends within quotes. Returns how far the quoted cells reach."""
        if _QUOTE not in self.data or not self.dialect.quotes:
            return 0
        starts, stops, firsts = self._trimmed()
        quotes = np.flatnonzero(self.bytes == _QUOTE)
        cells = np.flatnonzero(self.bytes[starts] == _QUOTE)
        cells = cells[
            (np.searchsorted(quotes, stops[cells]) - np.searchsorted(quotes, starts[cells])) % 2 == 1
        ]
        line_starts = starts[firsts[np.searchsorted(firsts, cells, "right") - 1]]
        reach = 0
        for opening, line_start, in_comment in zip(
            starts[cells].tolist(), line_starts.tolist(), self._comments(line_starts).tolist(), strict=True
        ):
            if opening >= reach and not (in_comment and line_start >= reach):
                reach = self._closing(opening)
                self.ends[opening:reach] = False
        return self.start + reach

    def cells(self) -> Bounds:
        """The bounds within the block."""
        starts, stops, firsts = self._trimmed()
        sizes = np.diff(firsts, append=len(starts))
        if self.dialect.delimiter == SPACE and not (filled := stops > starts).all():
            sizes = np.add.reduceat(filled, firsts, dtype=np.int64)
            starts, stops, sizes = starts[filled], stops[filled], sizes[sizes > 0]
            firsts = np.cumsum(sizes) - sizes
        keep = ~self._comments(starts[firsts])
        self.doubtful_comments = int(_BEGINS_NAME[self.bytes[starts[firsts[~keep]] + 1]].sum())
        if _QUOTE in self.data:
            quoted = (stops - starts > 1) & (self.bytes[starts] == _QUOTE) & (self.bytes[stops - 1] == _QUOTE)
            starts, stops = starts + quoted, stops - quoted
        if not (filled := stops > starts).all():
            keep &= np.logical_or.reduceat(filled, firsts)
        if not keep.all():
            kept = np.repeat(keep, sizes)
            starts, stops, sizes = starts[kept], stops[kept], sizes[keep]
        return Bounds(starts, stops, sizes.astype(np.int32))

    def _among(self, wanted: bytes) -> Flags:
        found = np.zeros(len(self.bytes), bool)
        for byte in wanted:
            found |= self.bytes == byte
        return found

    def _trimmed(self) -> tuple[Ints, Ints, Ints]:
        """The bounds of all cells without padding, and the first cell of each line."""
        stops = np.flatnonzero(self.ends)
        starts = np.append(0, stops[:-1] + 1)
        firsts = np.append(0, np.flatnonzero(self.bytes[stops[:-1]] == _NEWLINE) + 1)
        no_break = not self.data.isascii() and _NO_BREAK_SPACE in self.data
        if self.padding or no_break:
            padding = self._among(self.padding)
            if no_break:
                pairs = np.flatnonzero((self.bytes[:-1] == 0xC2) & (self.bytes[1:] == 0xA0))
                padding[pairs] = padding[pairs + 1] = True
            leading, trailing = padding[starts], padding[stops - 1]
            if leading.any() or trailing.any():
                solid = np.append(-1, np.flatnonzero(~padding))
                starts[leading] = solid[np.searchsorted(solid, starts[leading])]
                stops[trailing] = solid[np.searchsorted(solid, stops[trailing]) - 1] + 1
                stops = np.maximum(starts, stops)
        return starts, stops, firsts

    def _comments(self, line_starts: Ints) -> Flags:
        first = self.bytes[line_starts]
        comments = np.zeros(len(first), bool)
        for mark in COMMENT_MARKS:
            marked = first == ord(mark)
            if mark in self.dialect.name_marks:
                marked[marked] = ~_BEGINS_NAME[self.bytes[line_starts[marked] + 1]]
            comments |= marked
        return comments

    def _closing(self, opening: int) -> int:
        """Where the quoted cell that opens here ends."""
        match = _QUOTED.match(self.text, self.start + opening)
        if match is None or self.text[match.end() : match.end() + 1] not in (
            b"", b"\n", b" ", b"\t", _NO_BREAK_SPACE[:1], self.dialect.delimiter.encode()
        ):  # fmt: skip
            place = f"line {line_at(self.text, self.start + opening)}"
            raise self.origin.error("a quote opens a cell and is never closed; is the file cut off?", place)
        return match.end() - self.start
