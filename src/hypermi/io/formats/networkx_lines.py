"""networkx's edge list, whose lines end in the link's attributes: ``a b {'weight': 2}``."""

import re

import numpy as np

from hypermi.core.incidences import Incidences
from hypermi.io.coding import from_runs
from hypermi.io.files import InputFile
from hypermi.io.text import numeric
from hypermi.io.text.decoding import opening_text, whole_text
from hypermi.io.text.dialect import Dialect
from hypermi.io.text.rows import split_rows

OPTIONS: set[str] = set()
_LINE = re.compile(r"[^{}\n]+?([ \t,;])(?:\{\}|\{'[^'\n]*': .*\})")
_ATTRIBUTES = re.compile(rb"(?m)\{(?:\}|'.*\})$")
_WEIGHT = re.compile(rb"'weight': (?:np\.\w+\()?([^,)}]+)")


def recognises(file: InputFile) -> bool:
    """By the attributes that end its first lines."""
    return not file.has_table_options and _delimiter(file) is not None


def read(file: InputFile) -> Incidences:
    """An edge of two for each line, with its weight."""
    text = _ATTRIBUTES.sub(_weight, whole_text(file))
    rows = split_rows(file, text, Dialect(_delimiter(file) or " ", quotes=False))
    numeric.check_row_sizes(rows, 3, 3, "two nodes and then their link's attributes, such as {}")
    return from_runs(rows.columns([0, 1]).ids(), np.full(len(rows), 2), numeric.weights_in(rows.columns([2])))


def _delimiter(file: InputFile) -> str | None:
    lines = [line for line in opening_text(file)[:4096].split("\n")[:-1] if line and line[0] != "#"]
    marks = {match[1] if (match := _LINE.fullmatch(line)) else None for line in lines[:20]}
    mark = marks.pop() if len(marks) == 1 else None
    return mark if mark and lines[0].partition("{")[0].count(mark) == 2 else None


def _weight(attributes: re.Match[bytes]) -> bytes:
    found = _WEIGHT.search(attributes[0])
    return found[1] if found else b"1"
