"""Users' labels, in each of their forms, as arrays; and clusters numbered for users."""

from collections.abc import Hashable, Mapping, Sequence, Set
from typing import Any

import numpy as np

from hypermi.arrays import Flags, Ints
from hypermi.errors import InputError, counted
from hypermi.hypergraph import Hypergraph, incidences_of
from hypermi.io.objects.edge_lists import is_missing

UNLABELLED = object()


def label_codes(
    H: Hypergraph, labels: Any, *, name: str = "labels", partial: bool = False, among: Ints | None = None
) -> Ints:
    """A code from 0 for each of ``H.nodes``, and -1 for nodes in no edge or, if `partial`, with no label.

    `labels` is a mapping from node id, a list of sets, a sequence in the order of the nodes, or a result.
    With `partial`, None and NaN also mean "no label" and an unknown node is an error, as it is a likely typo.
    `among` lists the nodes that count, in place of those in an edge.
    """
    values = label_values(H, labels, name=name, strict=partial)
    in_an_edge = nodes_in_edges(H) if among is None else np.bincount(among, minlength=H.n_nodes) > 0
    code_of: dict[Any, int] = {}
    try:
        codes = np.array(
            [
                code_of.setdefault(value, len(code_of)) if used and _is_label(value, partial) else -1
                for value, used in zip(values, in_an_edge.tolist(), strict=True)
            ],
            np.int32,
        )
    except TypeError as error:
        raise InputError(f"{name} must be hashable values ({error})") from None
    if not partial and len(missing := np.flatnonzero(in_an_edge & (codes < 0))):
        raise InputError(f"{name} miss {counted(len(missing), 'node')}, such as {H.nodes[missing[0]]!r}")
    return codes


def label_values(H: Hypergraph, labels: Any, *, name: str = "labels", strict: bool = False) -> Sequence[Any]:
    """The label of each of ``H.nodes`` as the user gave it, or `UNLABELLED`."""
    labels = getattr(labels, "labels", labels)
    if isinstance(labels, str | bytes) or not hasattr(labels, "__iter__"):
        raise InputError(f"{name} must be a mapping from node id, a list of sets or a sequence")
    if hasattr(labels, "items"):
        labels = labels if isinstance(labels, Mapping) else dict(labels.items())
    else:
        labels = labels.tolist() if isinstance(labels, np.ndarray) else list(labels)
        if not all(isinstance(group, Set | list) for group in labels):
            if len(labels) != H.n_nodes:
                raise InputError(f"{name} have {len(labels):,} values for {counted(H.n_nodes, 'node')}")
            return list(labels)
        labels = _from_groups(labels, name)
    if strict and (unknown := labels.keys() - set(H.nodes)):
        example = next(node for node in labels if node in unknown)
        raise InputError(f"{name} name {counted(len(unknown), 'node')} not in the data, such as {example!r}")
    return [labels.get(node, UNLABELLED) for node in H.nodes]


def nodes_in_edges(H: Hypergraph) -> Flags:
    """Which of ``H.nodes`` take part in models and scores."""
    used = np.zeros(H.n_nodes, bool)
    used[incidences_of(H).members] = True
    return used


def largest_first(clusters: Ints) -> Ints:
    """Clusters renumbered from 0 by falling size, then by first member."""
    sizes = np.bincount(clusters)
    first, number = np.full(len(sizes), len(clusters)), np.empty(len(sizes), np.int32)
    np.minimum.at(first, clusters, np.arange(len(clusters)))
    number[np.lexsort((first, -sizes))] = np.arange(len(sizes))
    return number[clusters]


def _is_label(value: Any, none_is_missing: bool) -> bool:
    if value is None:
        return not none_is_missing
    return value is not UNLABELLED and not is_missing(value)


def _from_groups(groups: Sequence[Any], name: str) -> dict[Hashable, int]:
    labels: dict[Hashable, int] = {}
    for number, group in enumerate(groups):
        for node in group:
            if not isinstance(node, Hashable):
                raise InputError(f"{name} hold {node!r}, which is not a node id")
            if labels.setdefault(node, number) != number:
                raise InputError(f"{name} put node {node!r} in two sets")
    return labels
