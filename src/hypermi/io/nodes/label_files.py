"""Known labels, pins and starting partitions, from files."""

import re
from collections.abc import Hashable
from typing import Any

from hypermi.errors import counted
from hypermi.io.files import InputFile
from hypermi.io.nodes.node_values import Matcher, NodeValues, node_values
from hypermi.io.tables import headers
from hypermi.io.text.numbers import whole_value

_SEVERAL = re.compile(r"([0-9]+)(?:[,; \t]+[0-9]+)*")


def labels_in(
    file: InputFile, matcher: Matcher, *, zero_is_unscored: bool, strict: bool
) -> dict[Hashable, Hashable]:
    """The label of each node that has one: integers if all are plainly written ones."""
    found = node_values(file, matcher, headers.LABEL, strict=strict)
    labels = found.values if found.first_id is None else _first_of_several(file, found.values)
    wholes = {label: whole_value(label) if isinstance(label, str) else None for label in set(labels.values())}
    if None not in wholes.values():
        labels = {node: wholes[label] for node, label in labels.items()}
    if headers.plain(found.title) == "cluster":  # our own output, where -1 is a node in no edge
        return {node: label for node, label in labels.items() if label != -1}
    if (free := sum(label == -1 for label in labels.values())) and strict and found.first_id is not None:
        file.notices.append(f"{counted(free, 'node')} with -1 left free, as in hMETIS")
        return {node: label for node, label in labels.items() if label != -1}
    if free and zero_is_unscored and len(set(labels.values())) > 2:
        file.notices.append(
            f"label -1 ({counted(free, 'node')}) is taken as a class; to leave those unscored, write two "
            "columns, the node and its label, without them"
        )
    if zero_is_unscored and found.first_id is not None and 0 in labels.values():
        return _without_unscored(file, found, labels)
    return labels


def _first_of_several(file: InputFile, labels: dict[Hashable, Any]) -> dict[Hashable, Any]:
    matches = [_SEVERAL.fullmatch(str(label)) for label in labels.values()]
    several = sum(match is not None and match[0] != match[1] for match in matches)
    if not several or not all(matches):
        return labels
    file.notices.append(f"{counted(several, 'node')} with several labels on a line: the first is used")
    return {node: match[1] for node, match in zip(labels, matches, strict=True) if match}


def _without_unscored(file: InputFile, found: NodeValues, labels: dict[Hashable, Any]) -> dict[Hashable, Any]:
    """0 means "no label" only where everything counts from 1, and two classes are left without it."""
    scored = {node: label for node, label in labels.items() if label != 0}
    zeros, classes = counted(len(labels) - len(scored), "node"), set(scored.values())
    if found.first_id == 0 or len(classes) < 2 or -1 in classes or re.search(r"\.part\.[0-9]+$", file.name):
        file.notices.append(f"label 0 ({zeros}) is taken as a class, since the labels seem to count from 0")
        return labels
    file.notices.append(
        f"{zeros} with label 0 not scored; if 0 is a class, write two columns, the node and its label"
    )
    return scored
