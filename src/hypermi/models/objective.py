"""A model and a code together: the length that a search shortens."""

import math
from typing import NamedTuple

import numpy as np

from hypermi.arrays import Ints
from hypermi.models import model_class
from hypermi.models.codes import Code
from hypermi.models.model import Fit
from hypermi.quotient.graph import Quotient, coarsened

BIT = math.log(2)  # in nats


class Scored(NamedTuple):
    """A partition of a graph's units with its exact length."""

    labels: Ints  # from 0 with no gap
    types: Quotient  # the graph whose units are its clusters
    fit: Fit
    length: float
    doubt: float = math.inf  # Σ_units log(1 + the odds of its runner-up), if its nodes have just been moved

    @property
    def n_clusters(self) -> int:
        return len(self.types.sizes)


class Objective:
    """Description lengths of one hypergraph's partitions. With the code None, only their entropy."""

    def __init__(
        self, graph: Quotient, model: str, code: str | None = "bayes", nodes: Quotient | None = None
    ) -> None:
        """If the units of `graph` are groups, the model must still see the graph of single `nodes`."""
        self.graph = graph
        self.model = model_class(model)(graph if nodes is None else nodes)
        self.code = Code(code, self.model, int(graph.sizes.sum()))
        self._length_as_one: float | None = None

    def score(self, labels: Ints, finer: Scored | None = None) -> Scored:
        """The length of a partition of the units, or, which is quicker, of the clusters of a `finer` one."""
        labels = without_gaps(labels)
        if finer is None:
            return self.score_types(labels, coarsened(self.graph, labels))
        return self.score_types(labels[finer.labels], coarsened(finer.types, labels))

    def score_coarser(self, labels: Ints, finer: Scored | None) -> Scored:
        """The length of a partition of the units that splits no cluster of `finer`, if there is one."""
        if finer is None:
            return self.score(labels)
        of_clusters = np.empty(finer.n_clusters, np.int32)
        of_clusters[finer.labels] = labels
        return self.score(of_clusters, finer)

    def score_types(self, labels: Ints, types: Quotient) -> Scored:
        """The length of a partition whose edge types are already counted."""
        fit = self.model.fit(types)
        return Scored(labels, types, fit, fit.entropy + fit.parameter_length + self.code.length(types.sizes))

    def saving(self, scored: Scored) -> float:
        """How much shorter a partition is than a single cluster."""
        if self._length_as_one is None:
            self._length_as_one = self.score(np.zeros(scored.n_clusters, np.int32), scored).length
        return self._length_as_one - scored.length


def without_gaps(labels: Ints) -> Ints:
    """Labels renumbered from 0, in the same order."""
    used = np.bincount(labels) > 0
    if used.all():
        return labels.astype(np.int32)
    return (np.cumsum(used, dtype=np.int32) - np.int32(1))[labels]
