"""Array types, and small operations on ragged rows stored as offsets into one array."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

Ints = NDArray[np.integer[Any]]
Floats = NDArray[np.floating[Any]]
Flags = NDArray[np.bool_]


def offsets_of(sizes: ArrayLike) -> NDArray[np.int64]:
    """Where each row starts, and where the last one ends."""
    sizes = np.asarray(sizes)
    offsets = np.zeros(len(sizes) + 1, np.int64)
    np.cumsum(sizes, out=offsets[1:])
    return offsets


def row_of_each(offsets: Ints) -> NDArray[np.int32]:
    """The row that each entry lies in."""
    return np.repeat(np.arange(len(offsets) - 1, dtype=np.int32), np.diff(offsets))


def sums_by(labels: Ints, values: Floats, count: int = 0) -> Floats:
    """The sum of the values of each label from 0, for at least `count` labels."""
    return np.bincount(labels, values, count).astype(np.float64, copy=False)
