"""Cutting a pass over units into pieces, so that it can stop in time and use threads."""

from collections.abc import Iterator

import numpy as np

from hypermi.arrays import Ints
from hypermi.quotient.graph import Quotient
from hypermi.running import Control

LARGE = 150_000  # incidences from which threads pay within one pass
LONGEST_RUN = 32
BETWEEN_CHECKS = 200_000  # incidences between two looks at the clock


def batches(
    order: Ints, per_unit: float, control: Control, incidences: int = BETWEEN_CHECKS
) -> Iterator[Ints]:
    """Pieces of `order` with about so many incidences each, until the control expires."""
    length = max(1, int(incidences / max(per_unit, 1.0)))
    for first in range(0, len(order), length):
        if control.expired:
            return
        yield order[first : first + length]


def mean_degree(graph: Quotient) -> float:
    return len(graph.members) / len(graph.sizes)


def shuffled(items: Ints, rng: np.random.Generator) -> Ints:
    """The items in random order, but for short runs, which keep reads of memory close together."""
    run = min(1 + len(items) // 2048, LONGEST_RUN)
    whole = len(items) // run * run
    runs = items[:whole].reshape(-1, run)
    return np.concatenate([runs.take(rng.permutation(len(runs)), axis=0).ravel(), items[whole:]])
