"""Attributes as the rest of the package takes them: one sparse table of nodes by values."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING

from hypermi.arrays import Ints

if TYPE_CHECKING:
    from scipy.sparse import csr_array


@dataclass(frozen=True, eq=False)
class Attributes:
    """Which node has which value. A node with no value in a column has a gap there."""

    columns: tuple[str, ...]
    values: tuple[str, ...]  # as shown to people; those of one column stand together
    column_of: Ints  # by value
    matrix: csr_array  # nodes x values, 0 or 1
