"""Evidence against "one edge a line" in a text with no header.

Strong evidence changes the reading or refuses it. Weak evidence leaves it, with a notice of the other one.
"""

import re
from collections import Counter
from collections.abc import Callable
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from hypermi.arrays import Ints
from hypermi.io.options import option
from hypermi.io.origin import listed, shown
from hypermi.io.rules import first_guess
from hypermi.io.tables import contents, headers
from hypermi.io.tables.contents import cells_of, share_values, trimmed
from hypermi.io.tables.header_rules import may_be_header, numbered_alike
from hypermi.io.tables.suggestions import likeliest_command, refusal
from hypermi.io.tables.text_table import TextTable
from hypermi.io.text.lists import are_lists, split_cells
from hypermi.io.text.numbers import PLAIN_INTEGER, is_number, whole_value

_FEW_ROWS = 4  # fewer may fit any pattern by chance
_UNIX_TIMES = range(6 * 10**8, 22 * 10**8)  # 1989 to 2039
_LEAST_TICK = 10
_ROWS_PER_SLIP = 20
_TICKS = re.compile(r"0|-?[1-9][0-9]{0,17}")
_TIME = re.compile(r"-?(?:0|[1-9][0-9]{0,17})(?:\.[0-9]+(?:[eE][-+]?[0-9]{1,2})?)?")
_AS_TABLE = f"for a table with no header, name columns by position with {option(edge=..., node=...)}"
_LITTLE_WORDS = frozenset(
    ["the", "of", "and", "to", "a", "in", "is", "that", "for", "it", "with", "as", "on", "are", "was"]
)


class Reading(NamedTuple):
    """The columns that hold members, where those are not all."""

    members: list[int]
    key: int | None = None
    listing: bool = False


class _Lines:
    """What the rules look at."""

    def __init__(self, table: TextTable) -> None:
        self.table, self.sample, self.width = table, table.sample, table.width
        sizes = Counter(len(trimmed(row)) for row in self.sample)
        self.regular = max(sizes.values()) >= 0.9 * len(self.sample)
        self.columns = range(min(sizes.most_common(1)[0][0] if self.regular else min(sizes), 40))
        self.lasts = [next(filter(None, reversed(row))) for row in self.sample]

    @cached_property
    def kinds(self) -> list[str]:
        return [contents.kind_of(self.sample, column) for column in self.columns]

    @cached_property
    def is_full(self) -> bool:
        """Whether every row has a cell in the last column."""
        whole = (self.table.rows.sizes >= self.width).all()
        return bool(whole) and all(row[self.width - 1] for row in self.sample)

    @cached_property
    def has_serial_ids(self) -> bool:
        """Whether the first column reads T7, T8, T9, ... and no other cell is named so."""
        firsts = [re.fullmatch(r"(\D+)([0-9]{1,18})", row[0]) for row in self.sample]
        offsets = {first and (first[1], int(first[2]) - at) for at, first in enumerate(firsts)}
        if len(firsts) < _FEW_ROWS or len(offsets) > 1 or None in offsets:
            return False
        return not numbered_alike(self.sample[0][:1], self.others([0]))

    def others(self, columns: list[int]) -> list[str]:
        return [cell for row in self.sample for at, cell in enumerate(row) if cell and at not in columns]

    def odd_columns(self, kind: str) -> list[int]:
        """The columns of a kind, unless all the cells are such, as when the nodes are dates or links."""
        found = [at for at in self.columns if self.kinds[at] == kind]
        others = self.others(found) if found else []
        if kind == contents.PROSE:  # titles of all lengths may be the nodes
            return found if sum(cell.count(" ") for cell in others) < 2 * len(others) else []
        return found if 2 * sum(contents.kind_of_cell(cell) == kind for cell in others) < len(others) else []


_Found = tuple[Reading, str] | None


def weighed(table: TextTable) -> Reading | None:
    """The reading that strong evidence calls for, or None to take every cell as a member."""
    if table.width < 2 or table.height < 2:
        return None
    lines = _Lines(table)
    if (guess := first_guess(_STRONG, lines)) is not None:
        table.origin.details.append(guess.reason)
        plainly = option(format="edges")
        table.origin.notices.append(
            f"{guess.reason.partition(': ')[2]}; {plainly} takes every cell as a node"
        )
        return guess.value
    table.origin.notices += list(filter(None, (doubt(lines) for doubt in _WEAK)))[:1]
    return None


def _one_column_of_lists(lines: _Lines) -> _Found:
    if not lines.regular:
        return None
    found = [at for at in lines.columns if are_lists(cells_of(lines.sample, at))]
    if lines.table.origin.options.split is not None:
        found = found or [lines.width - 1]
    if len(found) != 1 or lines.kinds[found[0]] == contents.DATES or len(lines.sample) < 3:
        return None
    column = found[0]
    lists = split_cells(cells_of(lines.sample, column), lines.table.origin.options.split) or []
    members = [member for members in lists for member in members]
    keyed = column > 0 and contents.is_distinct(lines.sample, 0)
    if not keyed or len(members) < 1.5 * len(lists) or not set(members).isdisjoint(lines.others(found)):
        return None
    return Reading(found, 0, listing=True), f"column {column + 1} lists the members of each row's edge"


def _times(lines: _Lines) -> _Found:
    times = lines.odd_columns(contents.DATES) or [at for at in lines.columns if _is_clock(lines, at)][:1]
    if not times:
        dated = all(contents.kind_of_cell(last) == contents.DATES for last in lines.lasts)
        if dated and lines.kinds[0] != contents.DATES:
            raise lines.table.error(
                0, f"the lines end in dates; if those are nodes give {option(format='edges')}"
            )
        return None
    rest = [at for at in range(lines.width) if at not in times]
    what = f"column {listed([at + 1 for at in times])} holds times"
    if not lines.regular:
        if rest[0] == 0 and len(rest) > 2 and contents.counts_rows(lines.sample):
            return Reading(rest[1:], 0), f"{what} and the first numbers the rows, so they are set aside"
        return Reading(rest), f"{what} and is set aside"
    shared = [(one, other) for one, other in pairwise(rest) if share_values(lines.sample, one, other)]
    # SocioPatterns writes the time, two people, and then perhaps the class of each.
    in_turn = (
        times == [0] and lines.kinds[0] != contents.DATES and lines.kinds[1:3] == [contents.INTEGERS] * 2
    )
    described = all(kind == contents.WORDS for kind in lines.kinds[3:]) and len(rest) in (2, 4)
    if (in_turn and described) or (len(rest) > 1 and len(shared) == len(rest) - 1):
        members = rest[:2] if in_turn and described else rest
        return Reading(
            members
        ), f"{what}, so each row is an edge of columns {listed([m + 1 for m in members])}"
    raise _not_edges(lines, what)


def _is_clock(lines: _Lines, column: int) -> bool:
    """Whether sorted numbers are times: Unix times, or fractions or a clock's ticks beside ids that are not.

    A long log may have a few slips.
    """
    numeric = lines.kinds[column] in (contents.INTEGERS, contents.FRACTIONS)
    if not numeric or lines.width < 3 or len(lines.sample) < _FEW_ROWS:
        return False
    times = [float(cell) for cell in cells_of(lines.sample, column) if _TIME.fullmatch(cell)]
    slips = len(lines.sample) - len(times) + sum(later < time for time, later in pairwise(times))
    if slips > len(lines.sample) // _ROWS_PER_SLIP or not 0 < max(map(abs, times)) < 2**62:
        return False
    others = lines.others([column])
    if sum(_is_unix_time(str(int(time))) for time in times) >= len(times) - slips:
        return not any(map(_is_unix_time, others))
    if not lines.regular:
        return False
    if lines.kinds[column] == contents.FRACTIONS:  # elsewhere, or up to 1, they may be sorted weights
        return column == 0 and max(times) > 1 and contents.FRACTIONS not in map(contents.kind_of_cell, others)
    if not _tick_of(np.array(times, np.int64)):
        return False
    ticks = lines.table.ids([column]).values
    if not isinstance(ticks, np.ndarray):
        ticks = np.array([int(cell) for cell in map(str, ticks) if _TICKS.fullmatch(cell)], np.int64)
    tick, ids = _tick_of(ticks), [int(cell) for cell in others if PLAIN_INTEGER.fullmatch(cell)]
    return tick > 0 and len(ticks) >= _FEW_ROWS and 2 * sum(i % tick == 0 for i in ids) <= len(ids)


def _tick_of(times: Ints) -> int:
    """The step that nearly all times are multiples of, or 0 if it is too short to tell a clock."""
    tick = int(np.gcd.reduce(times))
    if tick < _LEAST_TICK and len(distinct := np.unique(times)) > 1:
        steps, counts = np.unique(np.gcd(distinct[1:], distinct[:-1]), return_counts=True)
        tick = int(steps[counts.argmax()])
    regular = tick >= _LEAST_TICK and np.count_nonzero(times % tick) <= len(times) // _ROWS_PER_SLIP
    return tick if regular else 0


def _is_unix_time(cell: str) -> bool:
    """In seconds or in milliseconds."""
    return len(cell) < 14 and cell.isdecimal() and any(int(cell) // unit in _UNIX_TIMES for unit in (1, 1000))


def _member_counts(lines: _Lines) -> _Found:
    """IBM's generator of baskets writes two ids before the count."""
    sizes = [len(trimmed(row)) for row in lines.sample]
    for at in lines.columns[:3] if len(sizes) > _FEW_ROWS and len(set(sizes)) > 1 else ():
        if cells_of(lines.sample, at) == [str(size - at - 1) for size in sizes]:
            return Reading(list(range(at + 1, lines.width))), f"column {at + 1} counts the members after it"
    return None


def _row_numbers(lines: _Lines) -> _Found:
    """They count from 0 or 1; before lists of different lengths they need only rise, as after a filter."""
    if lines.width < 3 or len(lines.sample) < _FEW_ROWS:
        return None
    numbers = [int(row[0]) for row in lines.sample if PLAIN_INTEGER.fullmatch(row[0])]
    rising = (len(numbers) == len(lines.sample) and numbers == sorted(set(numbers))) or lines.has_serial_ids
    if (not rising or lines.regular) and not contents.counts_rows(lines.sample):
        return None
    others = lines.others([0])
    if 5 * sum(map(is_number, others)) > len(others) or lines.odd_columns(contents.PROSE):
        return None
    return Reading(list(range(1, lines.width)), 0), "the first column numbers the rows and is set aside"


def _prose(lines: _Lines) -> _Found:
    for column in lines.odd_columns(contents.PROSE):
        if contents.is_distinct(lines.sample, column) and len(lines.sample) >= _FEW_ROWS:
            if not lines.regular and column == 0:
                return Reading(list(range(1, lines.width)), 0), "the first column holds titles, not members"
            raise _not_edges(lines, f"column {column + 1} holds prose")
    return None


def _weights_last(lines: _Lines) -> _Found:
    table, lasts = lines.table, lines.lasts
    fractional = [is_number(last) and not last.lstrip("+-").isdigit() for last in lasts]
    if not all(fractional):  # pandas writes a padded column of ids as 3.0
        fractional = [is_number(last) and not last.isdigit() and whole_value(last) is None for last in lasts]
    names_first = all(PLAIN_INTEGER.fullmatch(row[0]) or not is_number(row[0]) for row in lines.sample)
    if any(fractional) and all(map(is_number, lasts)) and names_first and _may_weigh(lines):
        as_table = f"for edge, node and weight give {option(format='table')}; " if table.width == 3 else ""
        as_edges = f"for members and then a weight, {option(weight=table.width)}; " if lines.is_full else ""
        command = likeliest_command(table) if table.width > 3 and lines.is_full else ""
        raise table.error(
            fractional.index(True),
            f"{shown(lasts[fractional.index(True)])} looks like a weight, but no header says so: "
            f"{as_table}{as_edges}if it is a node, give {option(format='edges')}"
            + (f". The likeliest reading is: {command}" if command else ""),
        )
    return None


def _traits(lines: _Lines) -> _Found:
    repeating = sum(len(set(row)) < len(row) for row in map(trimmed, lines.sample))
    wide = lines.is_full and lines.width > 4 and len(lines.sample) > 20
    if wide and repeating > 0.9 * len(lines.sample) and len(set(lines.others([]))) < 4 * lines.width:
        if any(cell in ("NA", "nan", "NaN") or not cell for cell in lines.lasts):
            return None
        raise lines.table.origin.error(
            "nearly every row repeats a value, so this is a table of traits or counts and not one edge a "
            f"line; give {option(format='matrix')} for counts, or {option(format='edges')} if it is"
        )
    return None


def _not_edges(lines: _Lines, evidence: str) -> Exception:
    return refusal(
        lines.table,
        f"{evidence}, so this is a table with no header and not one edge a line; name its columns by "
        f"position with {option(edge=..., node=...)}, "
        f"or if all cells are nodes give {option(format='edges')}",
    )


_STRONG: tuple[Callable[[_Lines], _Found], ...] = (
    _one_column_of_lists,
    _member_counts,
    _times,
    _row_numbers,
    _prose,
    _weights_last,
    _traits,
)


def _may_weigh(lines: _Lines) -> bool:
    return lines.table.origin.options.weight is None


def _count_line(lines: _Lines) -> str:
    first, height = trimmed(lines.sample[0]), lines.table.height
    if len(first) in (2, 3) and all(map(str.isdigit, first)) and str(height - 1) in first and height > 10:
        return f"the first line is taken as an edge; if it counts the {height - 1:,} lines below, delete it"
    return ""


def _numbered_header(lines: _Lines) -> str:
    first = lines.sample[0]
    padded = lines.table.rows.is_rectangular and (lines.width > 3 or not lines.is_full)
    if padded and headers.are_numbered(first) and lines.table.origin.options.header is None:
        return f"the first line is taken as an edge; if it numbers the columns give {option(header=True)}"
    return ""


def _two_columns(lines: _Lines) -> str:
    if lines.width > 2 or not lines.is_full:
        return ""
    return (
        "two columns and no header, so each line is taken as a pair of nodes; if they are an edge and "
        f"its node give {option(edge=1, node=2)}, or the other way round"
    )


def _ids_first(lines: _Lines) -> str:
    firsts, others = cells_of(lines.sample, 0), lines.others([0])
    own = len(set(firsts)) == len(firsts) >= 10 and set(firsts).isdisjoint(others)
    counting = contents.counts_rows(lines.sample) and len(firsts) > _FEW_ROWS
    if counting or lines.has_serial_ids or (own and len(set(others)) < 0.7 * len(others)):
        other = option(format="edges", edge=1)
        return f"each line's first cell is taken as a node; if it is the edge's id give {other}"
    return ""


def _links_or_times(lines: _Lines) -> str:
    stamps = [at for at in lines.columns if all(map(_is_unix_time, cells_of(lines.sample, at)))]
    for kind, found in (
        ("times", [] if any(map(_is_unix_time, lines.others(stamps[:1]))) else stamps),
        *((kind, lines.odd_columns(kind)) for kind in (contents.LINKS, contents.PROSE)),
    ):
        if found:
            other = _reading_without(lines, found)
            return f"column {found[0] + 1} seems to hold {kind}, which are taken as nodes; {other}"
    return ""


def _reading_without(lines: _Lines, columns: list[int]) -> str:
    rest = [at + 1 for at in lines.columns if at not in columns]
    if len(rest) < 2 or not lines.regular:
        return _AS_TABLE
    pairs, long = option(node=f"{rest[0]},{rest[1]}"), option(edge=rest[0], node=rest[1])
    return f"for pairs give {pairs}, and for an edge and its node {long}"


def _numbers_last(lines: _Lines) -> str:
    if not all(map(is_number, lines.lasts)) or not _may_weigh(lines):
        return ""
    if lines.is_full and lines.width == 3:
        return (
            "three columns and no header, so each line is taken as three nodes; for edge, node and weight "
            f"give {option(format='table')}, for pairs with a weight {option(weight=3)}, and for pairs after "
            f"a time {option(node='2,3')}"
        )
    if any(is_number(row[0]) for row in lines.sample):
        return ""
    if lines.is_full:
        return f"the last column's numbers are taken as nodes; for weights give {option(weight=lines.width)}"
    return (
        "the numbers that end the lines are taken as nodes; if they are weights, "
        f"put them first and give {option(weight=1)}"
    )


def _unusual_header(lines: _Lines) -> str:
    table = lines.table
    if (
        lines.is_full
        and table.height > 5
        and table.origin.options.header is None
        and may_be_header(lines.sample)
    ):
        return (
            "each line is taken as an edge, the first one too; if this is a table with a header, "
            f"name its columns with {option(edge=..., node=...)}"
        )
    return ""


def _columns_of_their_own(lines: _Lines) -> str:
    mixed = len(set(lines.kinds)) > 1 or len(set(cells_of(lines.sample, 0))) < 0.8 * len(lines.sample)
    apart = not any(share_values(lines.sample, *pair) for pair in pairwise(lines.columns))
    if lines.is_full and len(lines.sample) >= 10 and (apart or len(set(lines.kinds)) > 1) and mixed:
        return f"every cell is taken as a node, though the columns hold different things; {_AS_TABLE}"
    return ""


def _sentences(lines: _Lines) -> str:
    words = [word.lower() for cell in lines.others([]) for word in cell.split()]
    if len(words) > 50 and sum(word in _LITTLE_WORDS for word in words) > len(words) / 6:
        return "this reads like prose, but each line is taken as an edge; is it the right file?"
    return ""


_WEAK: tuple[Callable[[_Lines], str], ...] = (
    _count_line,
    _numbered_header,
    _two_columns,
    _ids_first,
    _links_or_times,
    _numbers_last,
    _sentences,
    _unusual_header,
    _columns_of_their_own,
)
