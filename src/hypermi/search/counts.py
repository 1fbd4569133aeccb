"""The numbers of clusters that a search may end with."""

from typing import NamedTuple

import numpy as np

from hypermi.arrays import Ints
from hypermi.models.objective import without_gaps
from hypermi.quotient.graph import Quotient


class Bounds(NamedTuple):
    """Both ends are included."""

    least: int
    most: int

    def allows(self, count: int) -> bool:
        return self.least <= count <= self.most

    def nearest(self, count: int) -> int:
        return min(max(count, self.least), self.most)


def forced_into(bounds: Bounds, graph: Quotient, labels: Ints) -> Ints:
    """Labels with an allowed number of clusters and no two pins together, by blunt means.

    For when there is no time or no signal to do better.
    """
    labels = labels.astype(np.int32)
    pinned = np.flatnonzero(graph.pins)
    crowding = np.delete(pinned, np.unique(labels[pinned], return_index=True)[1])
    labels[crowding] = labels.max() + 1 + np.arange(len(crowding))
    labels = without_gaps(labels)
    count = int(labels.max()) + 1
    if count > bounds.most:
        ranked = np.lexsort((-np.bincount(labels, graph.volumes), -np.bincount(labels, graph.pins)))
        renamed = np.empty(count, np.int32)
        renamed[ranked] = np.minimum(np.arange(count), bounds.most - 1)
        return renamed[labels]
    if count < bounds.least:
        lightest = np.argsort(graph.volumes, kind="stable")
        heaviest_of_each = len(labels) - 1 - np.unique(labels[lightest[::-1]], return_index=True)[1]
        labels[np.delete(lightest, heaviest_of_each)[: bounds.least - count]] = np.arange(count, bounds.least)
    return labels
