"""17Lands draft files, with one row a pick. They are streamed, and give one edge for each complete draft."""

import csv
import io
from collections.abc import Iterator
from itertools import chain
from typing import Any

import numpy as np

from hypermi.arrays import Ints
from hypermi.core.incidences import Incidences, id_tuple
from hypermi.errors import counted
from hypermi.io import coding, limits
from hypermi.io.files import InputFile, opened
from hypermi.io.options import Options
from hypermi.io.origin import shown
from hypermi.io.tables.headers import named_column
from hypermi.io.tables.layout import MAX_TITLE_ROWS
from hypermi.io.tables.sources import table_of
from hypermi.io.text.decoding import opening_text, text_chunks

OPTIONS: set[str] = set()
_KEYS = ("draft_id", "pack_number", "pick_number", "pick")
_POOL = "pool_"
_LAST_PACK = 2
_NAME_TITLES = ("name", "card name", "card")
_COLOUR_TITLES = ("color identity", "colour identity", "colors", "colours", "color", "colour")
_BATCH_BYTES = 8 << 20


def recognises(file: InputFile) -> bool:
    """By its header."""
    return not file.has_table_options and _header_line(file) is not None


def read(file: InputFile) -> Incidences:
    """The final pool of each draft that reaches the last pick, in the order of the file."""
    header = _header_line(file)
    if header is None:
        raise file.error(f"expected a header with {', '.join(_KEYS)} and {_POOL}<card> columns", "line 1")
    pools = _Pools(file, *header)
    for numbers, lines in _batches(file, header[0]):
        pools.add(numbers, lines)
    return pools.incidences()


def read_card_colours(path: Any) -> dict[str, str]:
    """Each card's colour identity as letters of WUBRG, from a table with a name and a colour column."""
    with opened(path, Options(format="table", header=True)) as file:
        table = table_of(file)
        columns = []
        for titles in (_NAME_TITLES, _COLOUR_TITLES):
            found = [column for title in titles if (column := named_column(table.names, title)) is not None]
            if not found:
                raise file.error(f"expected a column named {shown(titles[0])}", "header")
            columns.append(table.ids(found[:1]))
    cards, colours = ([(*id_tuple(ids), "")[code] for code in codes.tolist()] for ids, codes in columns)
    return {str(card): _identity(str(text)) for card, text in zip(cards, colours, strict=True) if card != ""}


def _identity(text: str) -> str:
    """The letters alone, so that "['W', 'U']" and "W, U" both give "WU"."""
    return "".join(letter for letter in text if letter in "WUBRG")


def _header_line(file: InputFile) -> tuple[int, str] | None:
    """The header's line number and text."""
    for number, line in enumerate(opening_text(file).split("\n", MAX_TITLE_ROWS)[:MAX_TITLE_ROWS], 1):
        if all(key in line.lower() for key in (*_KEYS, _POOL)):
            return number, line
    return None


def _batches(file: InputFile, skipped: int) -> Iterator[tuple[list[int], list[bytes]]]:
    """The lines after the first `skipped`, with their numbers, without blank ones and comments."""
    numbers: list[int] = []
    lines: list[bytes] = []
    rest, count, size = b"", 0, 0
    for chunk in chain(text_chunks(file), [b"\n"]):
        *whole, rest = (rest + chunk).split(b"\n")
        if len(rest) > limits.MAX_STREAMED_LINE:
            cause = f"the line is longer than the limit of {limits.MAX_STREAMED_LINE >> 20} MiB"
            raise file.error(cause, f"line {count + 1}")
        for number, line in enumerate(whole, count + 1):
            if number > skipped and line.lstrip(b" \t,;")[:1] not in b"#":
                numbers.append(number)
                lines.append(line)
        count, size = count + len(whole), size + len(chunk)
        if size >= _BATCH_BYTES and lines:
            yield numbers, lines
            numbers, lines, size = [], [], 0
    if lines:
        yield numbers, lines


class _Pools:
    """The pools at the latest pick seen so far. Only a draft's last row is read in full."""

    def __init__(self, file: InputFile, number: int, header: str) -> None:
        self.file, self.delimiter = file, max(",;\t", key=header.count)
        names = [name.strip() for name in self._cells(number, header)]
        lower = [name.lower() for name in names]
        if missing := [key for key in _KEYS if key not in lower]:
            raise file.error(f"the header lacks the column {missing[0]}", f"line {number}")
        self.width = len(names)
        self.keys = [lower.index(key) for key in _KEYS[:3]]
        self.picks = [lower.index(key) for key in ("pick", "pick_2") if key in lower]
        pooled = (column for column, name in enumerate(lower) if name.startswith(_POOL))
        self.columns = sorted(pooled, key=names.__getitem__)  # so that their order changes nothing
        self.cards: dict[str, int] = {}
        self.card_in = np.array(
            [self._card(names[column][len(_POOL) :]) for column in self.columns], np.int32
        )
        self.end = (_LAST_PACK, 0)
        self.drafts: dict[str, tuple[Ints, int] | None] = {}  # the cards, and how many more are copies

    def add(self, numbers: list[int], lines: list[bytes]) -> None:
        """Take in a batch of rows."""
        self._row(numbers[-1], lines[-1])  # shows a file that is cut off within a row
        drafts, packs, picks = self._positions(numbers, lines)
        end = max(self.end[0], packs.max()), max(self.end[1], picks.max())
        if end != self.end:
            self.end, self.drafts = end, dict.fromkeys(self.drafts)
        for draft in drafts.unique(maintain_order=True):
            self.drafts.setdefault(draft)
        for row in ((packs == end[0]) & (picks == end[1])).arg_true():
            self.drafts[drafts[row]] = self._pool(numbers[row], lines[row])

    def incidences(self) -> Incidences:
        """One edge for each complete draft."""
        pools = {draft: pool for draft, pool in self.drafts.items() if pool is not None}
        if not pools:
            raise self.file.error(
                f"it has {counted(len(self.drafts), 'draft')}, and none reaches the last pick"
            )
        self.file.details.append(f"final pools, after pack {self.end[0] + 1}, pick {self.end[1] + 1}")
        if incomplete := len(self.drafts) - len(pools):
            self.file.notices.append(f"{counted(incomplete, 'incomplete draft')} set aside")
        if copies := sum(copies for _, copies in pools.values()):
            self.file.notices.append(f"{counted(copies, 'repeat')} of a card within a pool counted once")
        members = coding.recoded(list(self.cards), np.concatenate([cards for cards, _ in pools.values()]))
        sizes = np.array([len(cards) for cards, _ in pools.values()])
        return coding.from_runs(members, sizes, None, list(pools))

    def _card(self, name: str) -> int:
        return self.cards.setdefault(name, len(self.cards))

    def _positions(self, numbers: list[int], lines: list[bytes]) -> tuple[Any, Any, Any]:
        """The draft, pack and pick of each row, as Polars columns."""
        import polars as pl

        try:
            frame = pl.scan_csv(
                io.BytesIO(b"\n".join(lines)),
                has_header=False,
                separator=self.delimiter,
                schema={f"column_{column}": pl.String for column in range(self.width)},
                truncate_ragged_lines=True,
            )
            keys = frame.select(pl.nth(self.keys).str.strip_chars()).collect()
        except pl.exceptions.PolarsError:
            keys = pl.DataFrame()
        if keys.height != len(lines):  # some row is odd: go one by one, to name it
            rows = (self._row(number, line) for number, line in zip(numbers, lines, strict=True))
            keys = pl.DataFrame([[row[key].strip() for key in self.keys] for row in rows], orient="row")
        drafts = keys.to_series(0)
        packs, picks = (
            keys.to_series(column).cast(pl.Float64, strict=False).cast(pl.Int32, strict=False)
            for column in (1, 2)
        )
        if len(bad := (drafts.is_null() | packs.is_null() | picks.is_null()).arg_true()):
            cause = "expected a draft_id, and whole numbers for pack_number and pick_number"
            raise self.file.error(cause, f"line {numbers[bad[0]]}")
        return drafts, packs, picks

    def _cells(self, number: int, line: str) -> list[str]:
        try:
            return next(csv.reader([line], delimiter=self.delimiter, skipinitialspace=True))
        except csv.Error as error:
            raise self.file.error(f"the row cannot be read ({error})", f"line {number}") from None

    def _row(self, number: int, line: bytes) -> list[str]:
        cells = self._cells(number, line.decode())
        if len(cells) < self.width or any(cells[self.width :]):
            cause = f"{counted(len(cells), 'cell')} under a header of {self.width:,}; is the file cut off?"
            raise self.file.error(cause, f"line {number}")
        return cells

    def _pool(self, number: int, line: bytes) -> tuple[Ints, int]:
        """The row's pool, which lacks the row's own pick, with that pick."""
        cells = self._row(number, line)
        try:
            counts = np.array([cells[column] or "0" for column in self.columns], np.float64)
        except ValueError as error:
            raise self.file.error(f"a pool count is not a number ({error})", f"line {number}") from None
        if not ((counts >= 0) & (counts < 1000)).all():
            raise self.file.error("a pool count is negative or far too large", f"line {number}")
        picked = [self._card(name) for column in self.picks if (name := cells[column].strip())]
        cards = np.unique(np.append(self.card_in[counts > 0], np.array(picked, np.int32)))
        return cards, max(0, int(counts.sum()) + len(picked) - len(cards))
