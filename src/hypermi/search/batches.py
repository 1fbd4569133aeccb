"""Cutting a pass over units into pieces, so that it can stop in time and use threads."""

from collections.abc import Iterator

from hypermi.arrays import Ints
from hypermi.quotient.graph import Quotient
from hypermi.running import Control

LARGE = 150_000  # incidences from which threads pay within one pass
BETWEEN_CHECKS = 200_000  # incidences between two looks at the clock


def batches(
    graph: Quotient, order: Ints, control: Control, incidences: int = BETWEEN_CHECKS
) -> Iterator[Ints]:
    """Pieces of `order` with about so many incidences each, until the control expires."""
    length = max(1, incidences * len(graph.sizes) // len(graph.members))
    for first in range(0, len(order), length):
        if control.expired:
            return
        yield order[first : first + length]
