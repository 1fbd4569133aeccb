"""The JSON form of a whole hierarchy, which later releases must keep reading. See docs/outputs.md."""

from itertools import pairwise
from typing import Any

import msgspec
import numpy as np

from hypermi.arrays import Ints
from hypermi.writers import envelope
from hypermi.writers.envelope import Cluster, Heading, Position
from hypermi.writers.packing import Packed, packed, unpacked
from hypermi.writers.records import ResultRecord, Tree
from hypermi.writers.stored_results import StoredResult, restored_result
from hypermi.writers.typed_ids import stored_ids


class StoredLevel(msgspec.Struct):
    """The group of each node, and the group that gathers the small separate pieces, if one does."""

    separate: Position | None
    clusters: list[Cluster]


class StoredHierarchy(Heading, kw_only=True, omit_defaults=True):
    """A hierarchy. Fields added later without a new version need a default."""

    facts: dict[str, Any]
    flat: Position
    nodes: list[Any]
    levels: list[StoredLevel]
    arrays: dict[str, Packed]
    result: StoredResult | None = None  # whose nodes are those above


def stored_hierarchy(tree: Tree, result: StoredResult | None = None) -> StoredHierarchy:
    """What a hierarchy's file holds, with the flat result of the same nodes if there is one."""
    return StoredHierarchy(
        **envelope.heading(envelope.HIERARCHY),
        facts=dict(tree.facts),
        flat=tree.flat,
        nodes=stored_ids(tree.nodes) if result is None else result.nodes,
        levels=[
            StoredLevel(separate, level.tolist())
            for separate, level in zip(tree.unlinked, tree.levels, strict=True)
        ],
        arrays={name: packed(array) for name, array in tree.arrays.items()},
        result=None if result is None else msgspec.structs.replace(result, nodes=[]),
    )


def decoded_hierarchy(content: bytes) -> tuple[Tree, ResultRecord | None]:
    """The hierarchy in the content of its file, and any flat result that was stored with it."""
    stored = msgspec.json.decode(content, type=StoredHierarchy)
    nodes = envelope.checked_nodes(stored.nodes)
    levels = [envelope.checked_clusters(level.clusters, len(nodes)) for level in stored.levels]
    unlinked = [level.separate for level in stored.levels]
    if stored.flat >= len(levels):
        raise ValueError("its flat level is not among its levels")
    if not all(_nests(fine, coarse) for coarse, fine in pairwise(levels)):
        raise ValueError("its levels do not nest")
    if any(last not in (None, level.max(initial=-1)) for last, level in zip(unlinked, levels, strict=True)):
        raise ValueError("its separate pieces are not the last group of their level")
    arrays = {name: unpacked(array) for name, array in stored.arrays.items()}
    tree = Tree(nodes, levels, unlinked, stored.flat, arrays, stored.facts)
    return tree, None if stored.result is None else restored_result(stored.result, nodes)


def _nests(fine: Ints, coarse: Ints) -> bool:
    parent = np.empty(fine.max(initial=-1) + 2, coarse.dtype)  # the last is that of nodes in no edge
    parent[fine] = coarse
    return bool((parent[fine] == coarse).all() and ((fine < 0) == (coarse < 0)).all())
