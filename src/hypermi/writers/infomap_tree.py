"""Infomap's .tree: a line for each node, with its path through the levels, its flow, name and number."""

from collections.abc import Hashable, Iterator, Sequence
from typing import IO

import numpy as np

from hypermi import __version__
from hypermi.arrays import Ints
from hypermi.errors import counted, notify
from hypermi.escapes import printable
from hypermi.writers.records import Tree
from hypermi.writers.tables import write_lines
from hypermi.writers.text_ids import as_text, is_integer

VERSION = 1
NUMBERS = range(2**32)  # Infomap's node ids


def write_tree(tree: Tree, stream: IO[bytes]) -> None:
    """Write the nodes that have a group, in the order of their paths. Each has the same flow."""
    placed = np.flatnonzero(tree.levels[0] >= 0)
    if left_out := len(tree.nodes) - len(placed):
        notify(f"a .tree has no place for {counted(left_out, 'node')} in no edge; a table keeps them")
    order = placed[np.lexsort([level[placed] for level in reversed(tree.levels)])]
    steps = _steps([*(level[order] for level in tree.levels), order])
    names, numbers = _names(tree.nodes), _numbers(tree.nodes)
    write_lines(stream, _comments(tree, order, steps))
    flow = f"{1 / max(len(order), 1):.6g}"
    paths = map(":".join, zip(*(map(str, step.tolist()) for step in steps), strict=True))
    rows = zip(paths, order.tolist(), strict=True)
    write_lines(stream, (f'{path} {flow} "{names[node]}" {numbers[node]}\n' for path, node in rows))


def _steps(levels: Sequence[Ints]) -> list[Ints]:
    """For nodes sorted by their groups: the place of each one's group among its siblings, from 1."""
    steps: list[Ints] = []
    opens_parent = np.arange(len(levels[0])) == 0
    for level in levels:
        opens = np.diff(level, prepend=-1) != 0
        count = np.cumsum(opens)
        steps.append(count - np.maximum.accumulate(count * opens_parent) + 1)
        opens_parent = opens
    return steps


def _comments(tree: Tree, order: Ints, steps: Sequence[Ints]) -> Iterator[str]:
    yield f"# hypermi {__version__}, tree version {VERSION}\n"
    for depth, (level, separate) in enumerate(zip(tree.levels, tree.unlinked, strict=True), start=1):
        if separate is not None:
            first = np.argmax(level[order] == separate)
            path = ":".join(str(step[first]) for step in steps[:depth])
            yield f"# module {path} gathers separate pieces, which share no edge with the rest\n"
    yield "# path flow name node_id\n"


def _names(nodes: Sequence[Hashable]) -> list[str]:
    texts = as_text(nodes, "node", may_clash=True)
    names = [printable(text).replace('"', "'") for text in texts]
    if changed := [text for text, name in zip(texts, names, strict=True) if text != name]:
        notify(
            f"a .tree holds no double quote or control character: changed in "
            f"{counted(len(changed), 'name')}, such as {changed[0]!r:.80}"
        )
    return names


def _numbers(nodes: Sequence[Hashable]) -> Sequence[Hashable]:
    """The ids themselves if Infomap can hold them, else positions from 1."""
    if all(is_integer(node) and int(str(node)) in NUMBERS for node in nodes):
        return nodes
    return range(1, len(nodes) + 1)
