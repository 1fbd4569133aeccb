"""What the writers are given, and what stored files are read back into."""

from __future__ import annotations

from collections.abc import Hashable, Mapping, Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

from numpy.typing import NDArray

from hypermi.arrays import Floats, Ints

if TYPE_CHECKING:
    from scipy import sparse


class RestartRecord(NamedTuple):
    """A chain or start, whose nodes are those of its result."""

    clusters: Ints
    model: str
    entropy: float
    trace: Floats


class AttributesRecord(NamedTuple):
    """The values that nodes have, and the column that each value comes from."""

    columns: tuple[str, ...]
    values: tuple[str, ...]
    column_of: Ints
    matrix: sparse.csr_array


class ResultRecord(NamedTuple):
    """The fields of a `Result`, without their leading underscores."""

    nodes: tuple[Hashable, ...]
    clusters: Ints
    method: str
    model: str
    code: str
    entropy: float
    description_length: float
    bits_saved: float
    savings: Mapping[str, float]
    repeats: str
    seed: int
    restarts: Sequence[RestartRecord]
    stopped: str | None
    pinned: Ints
    call: Mapping[str, Any]
    beliefs: sparse.csr_array | None
    rival: tuple[float, float, int] | None
    attributes: AttributesRecord | None
    attribute_bits: Mapping[str, float]


class Tree(NamedTuple):
    """A hierarchy."""

    nodes: Sequence[Hashable]
    levels: Sequence[Ints]  # coarsest first: the group of each node, and -1 for a node in no edge
    unlinked: Sequence[int | None]  # by level: the group that gathers the small separate pieces
    flat: int  # the level that is, or refines, the flat result
    arrays: Mapping[str, NDArray[Any]]  # what cutting needs: flat arrays of numbers, stored exactly
    facts: Mapping[str, Any]  # JSON values


class Overlap(NamedTuple):
    """Memberships."""

    nodes: Sequence[Hashable]
    belongs: sparse.csr_array  # nodes × clusters: the share of each real membership
    edge_ids: Sequence[Hashable]
    homes: Ints  # the cluster of each edge, or -1
