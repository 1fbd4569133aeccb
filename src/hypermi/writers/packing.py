"""Large arrays in JSON: exact, and as short as their bytes in Base64. What is damaged raises ValueError."""

from typing import Any, Literal

import msgspec
import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from hypermi.arrays import offsets_of

Number = Literal[
    "bool", "int8", "int16", "int32", "int64", "uint8", "uint16", "uint32", "uint64", "float32", "float64"
]


class Packed(msgspec.Struct):
    """A flat array, little-endian."""

    type: Number
    base64: bytes


class PackedRows(msgspec.Struct, omit_defaults=True):
    """A sparse matrix, row by row. Without values, each entry is 1."""

    lengths: Packed
    columns: Packed
    values: Packed | None = None


def packed(array: NDArray[Any]) -> Packed:
    """`array` with its own type of number."""
    name: Any = array.dtype.name
    return Packed(name, array.astype(array.dtype.newbyteorder("<"), copy=False).tobytes())


def unpacked(array: Packed) -> NDArray[Any]:
    """The array that was packed."""
    return np.frombuffer(array.base64, np.dtype(array.type).newbyteorder("<")).astype(array.type)


def packed_rows(matrix: sparse.csr_array, *, values: bool = True) -> PackedRows:
    """`matrix`, with its entries in the order that they have."""
    lengths, columns = (
        packed(counts.astype(np.min_scalar_type(int(counts.max(initial=0)))))
        for counts in (np.diff(matrix.indptr), matrix.indices)
    )
    return PackedRows(lengths, columns, packed(matrix.data) if values else None)


def unpacked_rows(rows: PackedRows, shape: tuple[int, int], name: str) -> sparse.csr_array:
    """The matrix that was packed, which must have this shape."""
    lengths, columns = unpacked(rows.lengths), unpacked(rows.columns)
    values = np.ones(len(columns), np.int8) if rows.values is None else unpacked(rows.values)
    fits = (
        lengths.dtype.kind == columns.dtype.kind == "u"
        and len(lengths) == shape[0]
        and lengths.max(initial=0) <= lengths.sum() == len(columns) == len(values)
        and (columns < shape[1]).all()
    )
    if not fits:
        raise ValueError(f"its {name} do not fit {shape[0]:,} rows and {shape[1]:,} columns")
    index = np.int32 if len(columns) < 2**31 else np.int64
    offsets = offsets_of(lengths.astype(np.int64)).astype(index)
    return sparse.csr_array((values, columns.astype(index), offsets), shape=shape)
