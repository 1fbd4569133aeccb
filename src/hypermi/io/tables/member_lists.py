"""Columns in which a cell holds several members, or padding in place of one."""

import re
from collections.abc import Sequence

import numpy as np

from hypermi.arrays import Ints
from hypermi.core.incidences import id_tuple
from hypermi.errors import counted
from hypermi.io import coding
from hypermi.io.coding import BLANK, Coded
from hypermi.io.options import option
from hypermi.io.origin import Origin, shown
from hypermi.io.tables.table import Table
from hypermi.io.text.dialect import COMMENT_MARKS, Dialect
from hypermi.io.text.lists import GAP, parted_lines, parting_of
from hypermi.io.text.numbers import MISSING, whole_value
from hypermi.io.text.rows import split_rows

# With what Scopus, Web of Science and PubMed write in place of an empty list.
_NOBODY = MISSING | {
    "[No author name available]",
    "[No author id available]",
    "[Anonymous]",
    "[No authors listed]",
}


def split_lists(table: Table, column: int, cells: Sequence[str]) -> tuple[Coded, Ints]:
    """The ids in the column's cells, and how many each has. Spaces part them if nothing else does."""
    title, split = shown(table.title(column)), table.origin.options.split
    parting = parting_of(cells, split) or parting_of((), " " if split is None else GAP)
    assert parting is not None
    lines = parted_lines(["" if cell in _NOBODY else cell for cell in cells], parting)
    if "\0" in lines or (not lines.isascii() and re.search("[\ud800-\udfff]", lines)):
        raise table.origin.error(
            f"column {title} holds a zero byte or half a surrogate pair, which is not text"
        )
    if split is None:
        other = f"to part them otherwise give {option(split=...)}"
        table.origin.notices.append(f"column {title} taken as lists parted by {parting.name}; {other}")
    lead = f"-{GAP}".encode()  # a first cell keeps the row of an empty list
    text = lead + lines.encode().replace(b"\n", b"\n" + lead)
    del lines, cells  # they are as large as all that follows
    lists = split_rows(table.origin, text, Dialect(GAP, COMMENT_MARKS, quotes=False), "data row")
    members = lists.from_column(1)
    del lists
    return members.cells.ids(), members.sizes


def side_by_side(parts: Sequence[tuple[Coded, Ints]]) -> tuple[Coded, Ints]:
    """The members that several columns give each row, as one run for each row."""
    if len(parts) == 1:
        return parts[0]
    values, codes = coding.merged([members for members, _ in parts])
    rows = np.concatenate([np.repeat(np.arange(len(sizes)), sizes) for _, sizes in parts])
    in_order = np.concatenate(codes)[np.argsort(rows, kind="stable")]
    return coding.recoded(values, in_order), np.sum([sizes for _, sizes in parts], axis=0)


def without_padding(origin: Origin, members: Coded, sizes: Ints) -> Coded:
    """Blanks in place of a word such as NA that only fills up rows of one length. Elsewhere it is a name."""
    if isinstance(members.values, np.ndarray) or not len(sizes) or not 2 < sizes.min() == sizes.max():
        return members
    grid = members.codes.reshape(len(sizes), -1)
    while grid.shape[1] > 3 and (grid[:, -1] == BLANK).all():  # a delimiter ends each line
        grid = grid[:, :-1]
    for word in sorted(MISSING.intersection(members.values)):
        padding = grid == members.values.index(word)
        trailing = (padding[:, :-1] <= padding[:, 1:]).all() and not padding[:, 0].any()
        # One last cell may be a value of its own, as North America is in a column of regions.
        lasts = grid[~padding[:, -1], -1]
        shared = padding.sum() > 1 and np.isin(lasts[lasts != BLANK], grid[:, :-1]).any()
        among_codes = word == "NA" and all(re.fullmatch("[A-Z]{2}", str(v)) for v in members.values)
        if trailing and (padding[:, -2].any() or (shared and not among_codes)):
            plainly = option(format="edges", header=False)
            origin.notices.append(
                f"{counted(int(padding.sum()), 'cell')} of {word!r} at the ends of rows taken as padding; "
                f"{plainly} keeps them"
            )
            return as_whole_numbers(
                coding.renamed(members, [None if v == word else v for v in members.values])
            )
    return members


def as_whole_numbers(members: Coded) -> Coded:
    """Ids as integers if all are whole numbers. Gaps make a program write a column of them as 3.0."""
    if isinstance(members.values, np.ndarray) or set(map(type, members.values)) != {str}:
        return members
    wholes = [whole_value(str(value)) for value in id_tuple(members.values)]
    return members if None in wholes else coding.renamed(members, wholes)
