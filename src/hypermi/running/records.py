"""The bytes of a checkpoint: a first line, then records of JSON and raw arrays, each under a checksum."""

import json
import math
import struct
import zlib
from collections.abc import Iterator, Mapping
from typing import Any, BinaryIO

import numpy as np
from numpy.typing import NDArray

MAGIC = b"hypermi checkpoint "
FORMAT_VERSION = 2
FIRST_LINE = MAGIC + b"%d\n" % FORMAT_VERSION

# The bytes of JSON, the bytes of arrays, and the CRC-32 of both.
_FRAME = struct.Struct("<IQI")
_NUMERIC_KINDS = "biuf"


def write_record(file: BinaryIO, facts: Mapping[str, Any], values: Mapping[str, Any]) -> None:
    """Append `facts`, which are JSON, and `values`, which may also be arrays of numbers."""
    described: dict[str, Any] = {}
    blocks = []
    for name, value in values.items():
        if isinstance(value, np.ndarray):
            stored = _narrowed(value)
            described[name] = {"dtype": value.dtype.str, "stored": stored.dtype.str, "shape": value.shape}
            blocks.append(stored.reshape(-1).view(np.uint8).data)
        else:
            described[name] = value.item() if isinstance(value, np.generic) else value
            if not isinstance(described[name], int | float | str | None):
                raise TypeError(f"an outcome's {name!r} must be an array, a number or a string")
    text = json.dumps({**facts, "values": described}, separators=(",", ":")).encode()
    checksum = zlib.crc32(text)
    for block in blocks:
        checksum = zlib.crc32(block, checksum)
    file.write(_FRAME.pack(len(text), sum(map(len, blocks)), checksum) + text)
    file.writelines(blocks)
    file.flush()


def whole_records(file: BinaryIO) -> Iterator[tuple[dict[str, Any], bytes]]:
    """Each record's JSON and array bytes, from the file's position up to the first that is cut or damaged."""
    start = file.tell()
    size = file.seek(0, 2)
    file.seek(start)
    while len(frame := file.read(_FRAME.size)) == _FRAME.size:
        n_text, n_arrays, checksum = _FRAME.unpack(frame)
        if not n_text or file.tell() + n_text + n_arrays > size:
            return
        text, arrays = file.read(n_text), file.read(n_arrays)
        if zlib.crc32(arrays, zlib.crc32(text)) != checksum:
            return
        yield json.loads(text), arrays


def values_of(facts: Mapping[str, Any], arrays: bytes) -> dict[str, Any]:
    """The values that were given to `write_record`."""
    values, offset = dict(facts["values"]), 0
    for name, value in values.items():
        if isinstance(value, dict):
            dtype, stored = np.dtype(value["dtype"]), np.dtype(value["stored"])
            if dtype.kind not in _NUMERIC_KINDS or stored.kind not in _NUMERIC_KINDS:
                raise ValueError(f"{name!r} is not an array of numbers")
            flat = np.frombuffer(arrays, stored, math.prod(value["shape"]), offset)
            values[name] = flat.astype(dtype).reshape(value["shape"])
            offset += flat.nbytes
    return values


def _narrowed(array: NDArray[Any]) -> NDArray[Any]:
    """The array in little-endian C order, and if it holds integers, in the fewest bytes that fit them."""
    dtype = array.dtype
    if dtype.kind not in _NUMERIC_KINDS:
        raise TypeError(f"an outcome's arrays must hold numbers, not {dtype}")
    if dtype.kind in "iu" and array.size:
        low, high = int(array.min()), int(array.max())
        dtype = np.min_scalar_type(high if low >= 0 else min(low, -high - 1))
    return np.ascontiguousarray(array, dtype.newbyteorder("<"))
