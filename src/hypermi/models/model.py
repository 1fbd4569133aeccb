"""What a model gives to every search.

A model is a subclass of `Model`, a named tuple of arrays for its state, and bodies for `price` and `follow`.
"""

from abc import ABC, abstractmethod
from typing import Any, ClassVar, NamedTuple

import numpy as np

from hypermi.arrays import Ints
from hypermi.compiling import per_state
from hypermi.quotient.graph import Quotient, octaves_of, size_counts
from hypermi.quotient.partition import Options, Partition


class Fit(NamedTuple):
    """A partition under a model."""

    entropy: float
    parameter_length: float = 0.0  # what the fitted parameters cost
    parameters: Any = None  # handed to `Model.open`


class Model(ABC):
    """A way to price the partitions of one hypergraph."""

    name: ClassVar[str]
    lists_types: ClassVar[bool] = True  # whether its description holds the count of each edge type
    assortative: ClassVar[bool] = False  # whether a node only ever gains beside its neighbours
    shares_state: ClassVar[bool] = False  # whether `price` only reads the state, so threads can call it

    def __init__(self, graph: Quotient) -> None:
        self.edge_sizes, self.edge_counts = size_counts(graph)

    @abstractmethod
    def fit(self, types: Quotient) -> Fit:
        """The exact entropy of the partition whose clusters are the units of `types`."""

    @abstractmethod
    def open(self, graph: Quotient, partition: Partition, parameters: Any) -> Any:
        """The state that prices moves in this partition."""

    def counts_members(self, capacity: int) -> bool:
        """Whether `price` asks the partition how many of an edge's nodes a cluster holds."""
        return True

    def first_guess(self) -> Any:
        """Parameters for a search that has no partition to fit them to."""
        return None


def own_clusters(types: Quotient) -> Ints:
    """Labels that leave each unit alone."""
    return np.arange(len(types.sizes), dtype=np.int32)


def octave_tops(edge_sizes: Ints) -> Ints:
    """The largest edge size in each octave, and 0 for an octave with no edge."""
    octaves = octaves_of(edge_sizes)
    tops = np.zeros(octaves[-1] + 1, np.int64)
    tops[octaves] = edge_sizes
    return tops


@per_state
def price(
    state: Any, graph: Quotient, partition: Partition, options: Options, unit: int, n_options: int
) -> None:
    """Set `options.costs[slot]`, from slot 1, to the exact change in entropy if the unit moved there."""
    raise NotImplementedError


@per_state
def follow(state: Any, graph: Quotient, partition: Partition, options: Options, unit: int, slot: int) -> None:
    """Update the state: the unit just priced has moved to this slot, and `partition` shows it."""
    raise NotImplementedError
