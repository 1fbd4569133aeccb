"""What all our JSON files share: a format's name and version, typed ids, and numbers of clusters."""

import math
from collections.abc import Hashable, Iterator
from contextlib import contextmanager
from typing import Annotated, Any, Literal

import msgspec
import numpy as np

from hypermi import __version__
from hypermi.arrays import Ints
from hypermi.errors import InputError
from hypermi.writers.typed_ids import DAMAGE, restored

RESULT, HIERARCHY, MEMBERSHIPS = "hypermi-result", "hypermi-hierarchy", "hypermi-memberships"
VERSIONS = {RESULT: 1, HIERARCHY: 1, MEMBERSHIPS: 1}

Bits = float | Literal["inf", "-inf", "nan"]  # JSON has no number for these
Cluster = Annotated[int, msgspec.Meta(ge=-1, lt=2**31)]
Position = Annotated[int, msgspec.Meta(ge=0, lt=2**31)]


class Heading(msgspec.Struct):
    """What every version of every format begins with."""

    format: Any = None
    version: Any = None
    written_by: Any = None


def heading(format: str) -> dict[str, Any]:
    """The `Heading` of a file that is written now."""
    return {"format": format, "version": VERSIONS[format], "written_by": f"hypermi {__version__}"}


def as_json(stored: Any) -> bytes:
    """The content of a file."""
    return msgspec.json.encode(stored, enc_hook=lambda numpy_value: numpy_value.tolist()) + b"\n"


def has_mark(content: bytes) -> bool:
    """Whether these bytes, or a damaged part of them, could be one of our files."""
    return any(f'"{format}"'.encode() in content for format in VERSIONS)


def format_of(content: bytes, name: str) -> str:
    """The format of the file `name`, which must be ours and in a version that we read."""
    if not has_mark(content):
        raise InputError(f"{name}: not a stored result; only a result saved as .json can be loaded")
    with damage_explained(name):
        found = msgspec.json.decode(content, type=Heading)
        if found.format not in list(VERSIONS) or type(found.version) is not int or found.version < 1:
            raise ValueError("it has no format version")
    if found.version > VERSIONS[found.format]:
        raise InputError(
            f"{name}: stored in format version {found.version}, and hypermi {__version__} "
            f"reads up to version {VERSIONS[found.format]}; upgrade hypermi"
        )
    return str(found.format)


@contextmanager
def damage_explained(name: str) -> Iterator[None]:
    """Within the block, what cannot be decoded is a fault of the file `name`."""
    try:
        yield
    except (msgspec.DecodeError, RecursionError, ValueError) as error:
        raise InputError(f"{name}: the stored result is damaged: {error}") from None


def as_bits(value: float) -> Bits:
    """A number that may not be finite; `float` gives it back."""
    if math.isfinite(value):
        return float(value)
    return "nan" if math.isnan(value) else "inf" if value > 0 else "-inf"


def checked_nodes(values: list[Any]) -> tuple[Hashable, ...]:
    """The distinct ids that these values stand for."""
    nodes: dict[Hashable, None] = {}
    for position, value in enumerate(values):
        try:
            nodes[restored(value)] = None
        except DAMAGE:
            raise ValueError(f"nodes[{position}] is not an id") from None
        if len(nodes) <= position:
            raise ValueError(f"nodes[{position}] repeats an earlier id")
    return tuple(nodes)


def checked_clusters(values: list[int], n_nodes: int) -> Ints:
    """A cluster for each node, with no number left out."""
    clusters = np.array(values, np.int32)
    if len(clusters) != n_nodes:
        raise ValueError(f"it has {len(clusters):,} cluster numbers for {n_nodes:,} nodes")
    if len(np.unique(clusters[clusters >= 0])) != int(clusters.max(initial=-1)) + 1:
        raise ValueError("its cluster numbers have gaps")
    return clusters
