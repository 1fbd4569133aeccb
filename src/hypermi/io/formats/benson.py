"""Benson's pair of files: NAME-nverts.txt has each edge's size, and NAME-simplices.txt all their members."""

import os
import re
from pathlib import Path

import numpy as np

from hypermi.core.incidences import Incidences
from hypermi.io.coding import from_runs
from hypermi.io.files import InputFile, opened
from hypermi.io.origin import shown
from hypermi.io.text import numeric
from hypermi.io.text.decoding import opening_text
from hypermi.io.text.rows import Cells

OPTIONS: set[str] = set()
_PART = re.compile(r"(.*)(nverts|simplices)(.*)", re.DOTALL)
_PACKED = (".gz", ".bz2", ".xz", ".zip")


def recognises(file: InputFile) -> bool:
    """By the name of either file, and one number a line."""
    lines = opening_text(file)[:1000].split("\n")
    several = (re.search(r"\w[\s,;]+\w", line) for line in lines if not line.startswith(("#", "%")))
    return _PART.fullmatch(file.inner_name) is not None and not any(several)


def read(file: InputFile) -> Incidences:
    """The edges of the pair that this file is one of."""
    part = _PART.fullmatch(file.inner_name)
    if part is None or file.path is None:
        raise file.error("this format is two files in one folder, with nverts and simplices in their names")
    if (partner := partner_of(file.path.parent, file.inner_name)) is None:
        name = _partner_name(part)
        raise file.error(f"this format is a pair of files, but {shown(name)} is not beside it")
    file.details.append(f"with {partner.name}")
    with opened(partner, file.options) as other:
        own, others = _column(file), _column(other)
    return _paired(own, others) if part[2] == "nverts" else _paired(others, own)


def partner_of(folder: Path, name: str) -> Path | None:
    """The other file of a pair, packed or not, if the folder has one."""
    if (part := _PART.fullmatch(name)) is None:
        return None
    wanted = _partner_name(part)
    plain = next((wanted.removesuffix(end) for end in _PACKED if wanted.endswith(end)), wanted)
    paths = (folder / each for each in (wanted, plain, *(plain + end for end in _PACKED)))
    return next(filter(os.path.isfile, paths), None)


def _partner_name(part: re.Match[str]) -> str:
    return part[1] + ("simplices" if part[2] == "nverts" else "nverts") + part[3]


def _column(file: InputFile) -> Cells:
    rows = numeric.numeric_rows(file)
    numeric.check_row_sizes(rows, 1, 1, "one number")
    return rows.cells


def _paired(counts: Cells, members: Cells) -> Incidences:
    sizes = counts.whole_numbers("the size")
    if len(negative := np.flatnonzero(sizes < 0)):
        raise counts.error(negative[0], f"the size {sizes[negative[0]]} is negative")
    ends = np.cumsum(np.minimum(sizes, len(members) + 1))
    if ends[-1] > len(members):
        cause = f"the sizes so far need more than the {len(members):,} ids in {members.origin.name}"
        raise counts.error(int(np.argmax(ends > len(members))), f"{cause}; is it cut off?")
    if ends[-1] < len(members):
        cause = f"more ids follow than the {ends[-1]:,} that the sizes in {counts.origin.name} add up to"
        raise members.error(ends[-1], f"{cause}; is it cut off?")
    return from_runs(members.ids(), sizes)
