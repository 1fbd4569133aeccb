"""Matrix Market: a banner, the shape, and the entries as coordinates or as an array, column by column."""

import re

import numpy as np

from hypermi.arrays import Floats, Ints
from hypermi.core.incidences import Incidences
from hypermi.io.files import InputFile
from hypermi.io.matrices import chosen_side, from_entries
from hypermi.io.text import numeric
from hypermi.io.text.decoding import opening_text
from hypermi.io.text.rows import Rows

OPTIONS = {"nodes_in"}
_VALUES = {
    "pattern": 0,
    "integer": 1,
    "unsigned-integer": 1,
    "real": 1,
    "double": 1,
    "complex": 2,
}  # numbers in an entry
_BANNER = re.compile(
    rf"^[ \t]*%%?MatrixMarket\s+matrix\s+(coordinate|array)\s+({'|'.join(_VALUES)})\s+"
    r"(general|symmetric|skew-symmetric|hermitian)\b",
    re.IGNORECASE | re.MULTILINE,
)


def recognises(file: InputFile) -> bool:
    """By its banner or its name."""
    return file.suffix == ".mtx" or "%matrixmarket" in opening_text(file)[:1000].lower()


def read(file: InputFile) -> Incidences:
    """The pattern of the entries that are not 0. Rows and columns are numbered from 1."""
    banner = _BANNER.search(opening_text(file)[:2000])
    if banner is None:
        raise file.error("expected a banner such as %%MatrixMarket matrix coordinate real general", "line 1")
    storage, field, symmetry = map(str.lower, banner.groups())
    file.details.append(f"{storage} {field} {symmetry}")
    rows = numeric.numeric_rows(file)
    heading, body = rows[:1], rows[1:]
    n_places = 2 if storage == "coordinate" else 0
    n_counts = 3 if n_places else 2
    numeric.check_row_sizes(heading, n_counts, n_counts, f"{n_counts} counts")
    height, width, *n_entries = heading.cells.whole_numbers("the count").tolist()
    for count, what in zip((height, width, *n_entries), ("rows", "columns", "entries"), strict=False):
        numeric.check_declared(heading, count, what, len(body))
    if symmetry != "general" and height != width:
        raise heading.error(0, f"a {symmetry} matrix must be square, not {height} by {width}")
    expected = n_entries[0] if n_places else _array_length(height, width, symmetry)
    numeric.check_row_count(heading, body, expected, f"{expected:,} entries")
    size = n_places + _VALUES[field]
    numeric.check_row_sizes(body, size, size, f"{size} numbers for an entry")
    places = _coordinates(body, height, width) if n_places else _array_places(height, width, symmetry)
    values = _values(body, n_places, _VALUES[field])
    if symmetry != "general":
        places, values = _mirrored(places, values)
        file.notices.append("a symmetric matrix is read like any other: an edge joins one row's neighbours")
    ids = np.arange(1, height + 1), np.arange(1, width + 1)
    return from_entries(file, ids, places, values, chosen_side(file))


def _array_length(height: int, width: int, symmetry: str) -> int:
    if symmetry == "general":
        return height * width
    return height * (height + (-1 if symmetry == "skew-symmetric" else 1)) // 2


def _coordinates(body: Rows, height: int, width: int) -> tuple[Ints, Ints]:
    rows = numeric.ids_from_one(body.columns([0]), "row", height)
    return rows - 1, numeric.ids_from_one(body.columns([1]), "column", width) - 1


def _array_places(height: int, width: int, symmetry: str) -> tuple[Ints, Ints]:
    if symmetry == "general":
        columns, rows = np.divmod(np.arange(height * width), max(height, 1))
    else:  # only the lower triangle is stored
        columns, rows = np.triu_indices(height, int(symmetry == "skew-symmetric"))
    return rows, columns


def _values(body: Rows, first: int, count: int) -> Floats:
    if not count:
        return np.ones(len(body))
    parts = [body.columns([first + part]).numbers("the entry") for part in range(count)]
    return np.hypot(*parts) if count == 2 else parts[0]


def _mirrored(places: tuple[Ints, Ints], values: Floats) -> tuple[tuple[Ints, Ints], Floats]:
    rows, columns = places
    off = rows != columns
    return (np.append(rows, columns[off]), np.append(columns, rows[off])), np.append(values, values[off])
