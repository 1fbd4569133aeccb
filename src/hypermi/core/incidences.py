"""What every reader and adapter hands to `Hypergraph`."""

from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray

from hypermi.arrays import Floats, Ints

Ids = Sequence[Hashable] | NDArray[Any]


@dataclass(frozen=True)
class Source:
    """Where a hypergraph came from and how it was understood."""

    name: str = ""
    format: str = ""
    details: tuple[str, ...] = ()
    options: Mapping[str, Any] = field(default_factory=dict)  # the keywords that `read` was given


@dataclass(frozen=True)
class Incidences:
    """Edges as they were found: they may be empty, hold one node, or repeat a node."""

    nodes: Ids  # distinct, in order of first appearance
    offsets: Ints  # edge e holds members[offsets[e]:offsets[e + 1]]
    members: Ints  # positions in `nodes`
    weights: Floats | None = None
    edge_ids: Ids | None = None  # None numbers the edges from 0
    notices: tuple[str, ...] = ()
    source: Source = field(default_factory=Source)


def id_tuple(ids: Ids) -> tuple[Hashable, ...]:
    """Ids as plain Python values."""
    return tuple(ids.tolist() if isinstance(ids, np.ndarray) else ids)


def id_ranks(ids: Ids) -> Ints:
    """Each id's place in sorted order; ids that are not all ints or all strings keep their order."""
    if isinstance(ids, np.ndarray) and ids.dtype.kind in "iuU":
        order = np.argsort(ids)
    elif set(map(type, ids)) in ({int}, {str}):
        values: list[Any] = list(ids)
        order = np.array(sorted(range(len(values)), key=values.__getitem__))
    else:
        return np.arange(len(ids))
    ranks = np.empty(len(ids), np.int64)
    ranks[order] = np.arange(len(ids))
    return ranks
