"""What the formats of numbers and spaces share: comments anywhere, declared counts, ids from 1."""

import re

import numpy as np

from hypermi.arrays import Floats, Ints
from hypermi.io import limits
from hypermi.io.coding import Coded, coded_integers, with_unused
from hypermi.io.files import InputFile
from hypermi.io.text.decoding import whole_text
from hypermi.io.text.dialect import SPACE, Dialect
from hypermi.io.text.rows import Cells, Rows, split_rows
from hypermi.io.weights import blanks_counted_once, check_weights


def numeric_rows(file: InputFile) -> Rows:
    """The rows of a file that holds no names, so that % and # start a comment wherever they stand."""
    text = whole_text(file)
    if b"%" in text or b"#" in text:
        text = re.sub(rb"[%#][^\n]*", b"", text)
    return split_rows(file, text, Dialect(SPACE))


def check_declared(heading: Rows, count: int, what: str, n_entries: int) -> None:
    """Refuse a count in `heading` that is negative, or far more than the entries could use."""
    if count < 0:
        raise heading.error(0, f"the number of {what} is negative")
    if count > n_entries + limits.MAX_UNUSED_IDS:
        raise heading.error(
            0, f"declares {count:,} {what}, past the limit of {limits.MAX_UNUSED_IDS:,} more than are used"
        )


def check_row_count(heading: Rows, rows: Rows, expected: int, what: str) -> None:
    """Refuse more or fewer rows than `heading` declares."""
    if len(rows) > expected:
        raise rows.error(expected, f"more lines follow than the {what} that the file declares")
    if len(rows) < expected:
        cause = f"declares {what}, but only {len(rows):,} of {expected:,} lines follow; is the file cut off?"
        raise heading.error(0, cause)


def check_row_sizes(rows: Rows, least: int, most: int, what: str) -> None:
    """Refuse a row with too few or too many numbers."""
    if len(wrong := np.flatnonzero((rows.sizes < least) | (rows.sizes > most))):
        raise rows.error(wrong[0], f"expected {what}, but the line has {rows.sizes[wrong[0]]:,} values")


def ids_from_one(cells: Cells, what: str, most: int | None) -> Ints:
    """Ids that must lie between 1 and `most`."""
    return _within(cells.whole_numbers(what), cells, what, most)


def _within(ids: Ints, cells: Cells, what: str, most: int | None) -> Ints:
    if len(low := np.flatnonzero(ids < 1)):
        raise cells.error(low[0], f"{what} {ids[low[0]]}, but this format counts from 1")
    if most is not None and len(high := np.flatnonzero(ids > most)):
        raise cells.error(high[0], f"{what} {ids[high[0]]}, but the file declares only {most:,}")
    return ids


def declared_nodes(cells: Cells, what: str, count: int, first: int | None = None) -> Coded:
    """The uses of `count` ids, with those that are unused listed last.

    They run from `first`. By default that is 1, or 0 with a notice if only that fits.
    """
    ids = cells.whole_numbers(what)
    if first is None and len(ids) and ids.min() == 0 and ids.max() < count:
        cells.origin.notices.append("the ids count from 0, although this format counts from 1")
        first = 0
    if first != 0:
        return with_unused(coded_integers(_within(ids, cells, what, count)), count)
    if len(wrong := np.flatnonzero((ids < 0) | (ids >= count))):
        raise cells.error(wrong[0], f"{what} {ids[wrong[0]]}, but the file declares only 0 to {count - 1:,}")
    values, codes = with_unused(coded_integers(ids + 1), count)
    return Coded(np.asarray(values) - 1, codes)


def weights_in(cells: Cells) -> Floats:
    """One weight from each cell."""
    weights = cells.numbers("the weight")
    check_weights(weights, cells.error)
    return blanks_counted_once(cells.origin, weights)
