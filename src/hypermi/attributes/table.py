"""A table about nodes, whatever it came from."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from hypermi.io.origin import Origin

Cells = NDArray[Any]  # numbers with NaN for gaps, truth values, dates, or Python objects


@dataclass(frozen=True)
class NodeTable:
    """Columns are loaded one at a time, so that a wide table is never copied whole."""

    origin: Origin
    names: Sequence[str]
    cells: Callable[[int], Cells]
    index: Sequence[Any] | None = None  # what names the rows outside of any column
    index_counts_rows: bool = False  # pandas' unnamed integers, which may or may not be meant as ids
    ids_in: Callable[[int], Cells] | None = None  # a column as ids, where `cells` would change them
    place: Callable[[int], str] = lambda row: f"row {row + 1}"


def objects(cells: Iterable[Any]) -> Cells:
    """Python values as an array of one dimension, also if they are lists."""
    return np.fromiter(cells, object)
