"""What users know about their nodes, from any of its forms to one sparse table of nodes by values."""

from collections.abc import Hashable, Sequence
from typing import Any

from hypermi.attributes.record import Attributes

__all__ = ["Attributes", "attributes_of"]


def attributes_of(nodes: Sequence[Hashable] | Any, given: Any, *, encoding: str | None = None) -> Attributes:
    """The attributes of these nodes, in their order.

    `nodes` are ids, or a hypergraph, whose nodes can then be named by the ids that names have replaced.
    `given` is a mapping from id to a value, a list or a dict of values; a frame, series or file with a row
    for each node; or a matrix or sequence whose rows are in the order of the nodes.
    """
    from hypermi.attributes.building import built

    return built(nodes, given, encoding)
