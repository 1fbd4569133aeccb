"""The files of labels that commands take: LABELS, --truth, --fixed and --initial."""

import codecs
import os
from collections.abc import Hashable
from typing import Any

from hypermi.errors import InputError, counted, notify
from hypermi.hypergraph import Hypergraph
from hypermi.io.files import opened
from hypermi.io.options import Options
from hypermi.labels import label_codes
from hypermi.reading import matcher_of, read_labels

Labels = dict[Hashable, Any]


def labels_from(
    path: str, H: Hypergraph, encoding: str | None, *, strict: bool = False, zero_is_unscored: bool = False
) -> Labels:
    """The labels in a label file or a stored result. The data's `encoding` serves if they are not UTF-8."""
    if os.path.isfile(path):  # noqa: PTH113 (it never raises); a pipe could not be read a second time
        with opened(path, Options()) as file:
            head = file.head
        if _is_stored_result(head):
            return _stored_labels(path, H, strict)
        if _is_utf8(head):
            encoding = None
    return read_labels(path, H, encoding=encoding, strict=strict, zero_is_unscored=zero_is_unscored)


def truth_from(path: str | None, H: Hypergraph, encoding: str | None) -> Labels | None:
    """Known labels, if a path was given. They must leave something to score."""
    if path is None:
        return None
    truth = labels_from(path, H, encoding, zero_is_unscored=True)
    if H.n_edges and (label_codes(H, truth, partial=True) >= 0).sum() < 2:
        raise InputError(f"{path}: it labels fewer than two of the nodes that are in an edge")
    return truth


def _is_stored_result(head: bytes) -> bool:
    if not head.removeprefix(codecs.BOM_UTF8).lstrip().startswith(b"{"):
        return False
    from hypermi.writers.envelope import has_mark

    return has_mark(head)


def _stored_labels(path: str, H: Hypergraph, strict: bool) -> Labels:
    from hypermi.loading import load_flat_result

    labels = {node: cluster for node, cluster in load_flat_result(path).labels.items() if cluster >= 0}
    matcher = matcher_of(H)
    matches = {node: matcher.find(node) for node in labels}
    if unknown := [node for node, match in matches.items() if match is None]:
        cause = f"{path}: {counted(len(unknown), 'node')} not in the data, such as {unknown[0]!r:.80}"
        if strict or len(unknown) == len(labels):
            raise InputError(cause)
        notify(f"{cause}, set aside")
    return {match: labels[node] for node, match in matches.items() if match is not None}


def _is_utf8(head: bytes) -> bool:
    try:
        return "\0" not in codecs.getincrementaldecoder("utf-8")().decode(head)
    except UnicodeDecodeError:
        return False
