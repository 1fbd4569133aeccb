"""The values in one column: categories, tags, words, or numbers and dates binned by quantiles."""

import re
from collections.abc import Mapping, Sequence, Set
from datetime import date
from decimal import Decimal
from itertools import chain
from numbers import Integral, Real
from typing import Any, NamedTuple

import numpy as np
from scipy import sparse

from hypermi.arrays import Ints, offsets_of, row_of_each
from hypermi.attributes.table import Cells, objects
from hypermi.io.coding import coded_objects
from hypermi.io.objects.edge_lists import is_missing, plain_value
from hypermi.io.origin import Origin, shown
from hypermi.io.text.lists import are_lists, members_of, parting_of
from hypermi.io.text.printed_lists import is_printed_list

FEW_NUMBERS = 12  # up to this many distinct numbers are categories
MOST_BINS = 10
FEW_MARK_COLUMNS = 8  # more columns of 0 and 1 than this are one column of tags
MARKED_SHARE = 0.2  # counts that are this rare say only whether a tag is there
NODES_PER_CODE = 4  # whole numbers must recur this often to be the codes of categories
PROSE_WORDS = 4

_LISTS = (list, tuple, Set, np.ndarray, Mapping)
_MEASURE = re.compile(
    r"(?<![a-z])(age|amount|cost|count|day|duration|height|length|n|num|price|quantity|rank|rating|score|size"
    r"|total|weight|year)s?(?![a-z])"
)
_WORD = re.compile(r"\w[\w'-]*\w|\w")


class Entries(NamedTuple):
    """Row ``rows[i]`` has the value ``values[codes[i]]``."""

    values: Sequence[str]
    rows: Ints
    codes: Ints


def of_cells(origin: Origin, name: str, cells: Cells) -> Entries:
    """The entries of a column of any kind."""
    if cells.dtype == object:
        if any(issubclass(kind, _LISTS) for kind in set(map(type, cells))):
            return _of_lists(origin, name, cells)
        cells = _typed(cells)
    if cells.dtype == object:
        return _split(origin, name, _of_categories(origin, name, cells.tolist(), np.arange(len(cells))))
    if _MEASURE.search(name.casefold()):
        return _of_numbers(cells, measured=True)
    entries = _of_numbers(cells)
    if (
        cells.dtype.kind in "iu"
        and len(entries.values) < len(np.unique(cells)) <= len(cells) / NODES_PER_CODE
    ):
        origin.notices.append(f"{shown(name)} is binned as numbers; if they name categories, make it text")
    return entries


def of_matrix(matrix: Any) -> Entries:
    """A feature that most rows lack is a tag. Any other is a measurement, and is binned."""
    by_feature = sparse.csc_array(matrix, dtype=np.float64, copy=True)
    by_feature.sum_duplicates()
    by_feature.eliminate_zeros()
    height, width = by_feature.shape
    feature, filled = row_of_each(by_feature.indptr), ~np.isnan(by_feature.data)
    graded = np.bincount(feature[filled & (by_feature.data != 1)], minlength=width) > 0
    measured = graded & (2 * np.diff(by_feature.indptr) > height)
    tagged = filled & ~measured[feature]
    parts = [Entries([f"feature {at}" for at in range(width)], by_feature.indices[tagged], feature[tagged])]
    start = width
    for at in np.flatnonzero(measured).tolist():
        bins, rows, codes = _of_numbers(by_feature[:, [at]].toarray().ravel())
        parts.append(Entries([f"feature {at}: {span}" for span in bins], rows, codes + start))
        start += len(bins)
    values, all_rows, all_codes = zip(*parts, strict=True)
    return Entries(list(chain(*values)), np.concatenate(all_rows), np.concatenate(all_codes))


def marked_rows(cells: Cells) -> Ints | None:
    """The rows above zero, if the column is of 0 and 1 or of counts that are mostly 0."""
    cells = _typed(cells) if cells.dtype == object else cells
    if cells.dtype.kind not in "biuf" or (cells < 0).any():
        return None
    rows = np.flatnonzero(cells > 0)
    mostly_zero = len(rows) <= MARKED_SHARE * np.count_nonzero(cells >= 0)
    return rows if mostly_zero or (cells[rows] == 1).all() else None


def in_use(entries: Entries) -> Entries:
    """The same entries without the values that no row has."""
    used = np.bincount(entries.codes, minlength=len(entries.values)) > 0
    values = [entries.values[code] for code in np.flatnonzero(used).tolist()]
    return Entries(values, entries.rows, (np.cumsum(used) - 1)[entries.codes])


def are_equal(one: Any, other: Any) -> bool:
    """Whether two cells say the same."""
    if isinstance(one, _LISTS) or isinstance(other, _LISTS):
        return set(map(_text, _items(one))) == set(map(_text, _items(other)))
    return _text(one) == _text(other)


def shown_cell(cell: Any) -> str:
    """A cell for a message."""
    return shown(plain_value(cell)) if _text(cell) else "empty"


def _typed(cells: Cells) -> Cells:
    """Python's numbers, truth values or dates as NumPy's, if the column holds nothing else."""
    kinds = set(map(type, cells))
    gaps = {kind for kind in kinds if kind.__name__ in ("NoneType", "NAType", "NaTType")}
    dated = all(issubclass(kind, date | np.datetime64) for kind in kinds - gaps)
    if not dated and not all(issubclass(kind, Real | Decimal | np.bool_) for kind in kinds - gaps):
        return cells
    filled = objects(None if is_missing(cell) else cell for cell in cells) if gaps else cells
    if dated:
        naive = [cell.replace(tzinfo=None) if hasattr(cell, "tzinfo") else cell for cell in filled]
        return np.array(naive, "datetime64[us]")
    if kinds <= {bool, np.bool_}:
        return cells.astype(bool)
    try:
        return filled.astype(np.int64 if all(issubclass(kind, Integral) for kind in kinds) else np.float64)
    except OverflowError:
        return cells


def _of_numbers(cells: Cells, *, measured: bool = False) -> Entries:
    """Each distinct number if there are few, or if they are codes; else bins of about equal counts."""
    if not len(rows := np.flatnonzero(cells == cells)):
        return Entries([], rows, rows)
    distinct, codes, counts = np.unique(cells[rows], return_inverse=True, return_counts=True)
    if cells.dtype.kind != "M" and np.isin(distinct, (0, 1)).all():
        truth = cells.dtype.kind == "b"
        return Entries([("no", "yes")[int(one)] if truth else f"{one:g}" for one in distinct], rows, codes)
    few = len(distinct) <= FEW_NUMBERS and len(distinct) < len(rows)
    if few or (not measured and _are_codes(distinct, len(rows))):
        return Entries(_numerals(distinct), rows, codes)
    n_bins = int(np.clip(round(len(rows) ** (1 / 3)), 2, MOST_BINS))
    middle_ranks = np.cumsum(counts) - counts / 2
    _, firsts, bins = np.unique(middle_ranks * n_bins // len(rows), return_index=True, return_inverse=True)
    lasts = np.append(firsts[1:], len(distinct)) - 1
    ends = zip(_numerals(distinct[firsts]), _numerals(distinct[lasts]), strict=True)
    spans = [low if low == high else f"{low} to {high}" for low, high in ends]
    return Entries(spans, rows, bins[codes])


def _are_codes(distinct: Cells, n_rows: int) -> bool:
    """Whether the numbers count from 0 or 1 with hardly a gap, as the codes of categories do."""
    if distinct.dtype.kind == "M" or not np.isfinite(distinct).all() or (distinct % 1).any():
        return False
    return bool(-1 <= distinct[0] <= 1 and 0.9 * distinct[-1] <= len(distinct) <= n_rows / NODES_PER_CODE)


def _numerals(distinct: Cells) -> list[str]:
    """Distinct numbers or dates, written as briefly as keeps them distinct."""
    if distinct.dtype.kind == "M":
        units: list[Any] = ["D", "m", "s", "us"]
        spellings = ([str(moment) for moment in np.datetime_as_string(distinct, unit)] for unit in units)
    else:
        spellings = ([_numeral(number, digits) for number in distinct.tolist()] for digits in range(3, 18))
    for texts in spellings:
        if len(set(texts)) == len(texts):
            break
    return texts


def _numeral(number: float, digits: int) -> str:
    if isinstance(number, int) or (number.is_integer() and abs(number) < 1e15):
        return str(int(number))
    return f"{number:.0f}" if 10 ** (digits - 1) <= abs(number) < 1e15 else f"{number:.{digits}g}"


def _text(cell: Any) -> str:
    """A category's name, which is empty for a gap."""
    if isinstance(cell, str):
        return cell.strip()
    if is_missing(cell) or (isinstance(cell, np.datetime64) and np.isnat(cell)):
        return ""
    cell = plain_value(cell)
    return str(int(cell)) if isinstance(cell, float) and cell.is_integer() else str(cell)


def _of_categories(origin: Origin, name: str, items: list[Any], rows: Ints) -> Entries:
    """Sorted, so that neither the order of the rows nor that of a set changes anything."""
    try:
        distinct, codes = coded_objects(items)
    except TypeError:
        raise origin.error(f"{shown(name)} holds lists within lists; give a flat list of values") from None
    texts = list(map(_text, distinct))
    values = sorted(set(texts) - {""})
    code_of = {text: code for code, text in enumerate(values)}
    codes = np.array([code_of.get(text, -1) for text in texts], np.int32)[codes]
    return Entries(values, rows[codes >= 0], codes[codes >= 0])


def _items(cell: Any) -> Sequence[Any]:
    if isinstance(cell, list | tuple):
        return cell
    if isinstance(cell, Mapping):
        return [key for key, count in cell.items() if count]
    if isinstance(cell, np.ndarray):
        return list(cell.ravel().tolist())
    return list(cell) if isinstance(cell, Set) else [cell] if _text(cell) else []


def _of_lists(origin: Origin, name: str, cells: Cells) -> Entries:
    lists = list(map(_items, cells))
    sizes = np.fromiter(map(len, lists), np.int64, len(lists))
    items, rows = list(chain.from_iterable(lists)), np.flatnonzero(sizes)
    if len(set(sizes[rows].tolist())) == 1 and all(issubclass(kind, Real) for kind in set(map(type, items))):
        grid = np.array(items, np.float64).reshape(len(rows), -1)
        repeating = (np.diff(np.sort(grid)) == 0).any(axis=1)
        if (grid.shape[1] > 2 and repeating.mean() > 0.5) or (grid != np.round(grid)).any():  # vectors
            entries = of_matrix(grid)
            return entries._replace(rows=rows[entries.rows])
    return _of_categories(origin, name, items, row_of_each(offsets_of(sizes)))


def _split(origin: Origin, name: str, whole: Entries) -> Entries:
    """Text as its tags or words, if it is not the name of one category."""
    parts, how = _parts(whole.values, len(whole.rows))
    if not how:
        return whole
    origin.notices.append(f"{shown(name)} taken as {how}")
    sizes = [len(some) for some in parts]
    values, owners, codes = _of_categories(origin, name, list(chain(*parts)), row_of_each(offsets_of(sizes)))
    lists = sparse.csr_array((np.ones(len(codes), bool), (owners, codes)), (len(parts), len(values)))
    chosen = lists[whole.codes]
    return Entries(values, whole.rows[row_of_each(chosen.indptr)], chosen.indices)


def _parts(texts: Sequence[str], n_rows: int) -> tuple[list[list[str]], str]:
    """The parts of each distinct text, and what parts them; nothing if the texts are best left whole."""
    if (parting := parting_of(texts)) is not None:
        parts = members_of(texts, parting)
        # "Paris, France" is one name. Tags recur, so there are no more of them than of their combinations.
        # Nor does a comma part anything where no part recurs, as in "Food, Household & Pets".
        n_tags = len(set(chain.from_iterable(parts)))
        recurs = n_tags < sum(len(set(some)) for some in parts)
        named = not recurs and "," in parting.name and not any(map(is_printed_list, texts))
        if not named and (are_lists(texts) or n_tags <= len(texts)):
            return parts, f"lists parted by {parting.name}"
    if 2 * len(texts) > n_rows and sum(text.count(" ") for text in texts) >= (PROSE_WORDS - 1) * len(texts):
        return [_WORD.findall(text.casefold()) for text in texts], "words"
    return [], ""
