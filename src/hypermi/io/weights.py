"""Weights and directions as inputs give them: which are used, and what is said of the rest."""

from collections.abc import Callable, Hashable, Iterable, Sequence
from numbers import Real
from typing import Any

import numpy as np

from hypermi.arrays import Floats
from hypermi.errors import InputError, counted
from hypermi.io.origin import Origin, shown


def check_weights(weights: Floats, error: Callable[[int, str], InputError]) -> None:
    """Refuse the first negative or infinite weight through `error`, which knows its place. NaN is a blank."""
    if len(bad := np.flatnonzero((weights < 0) | np.isinf(weights))):
        fault = "negative" if weights[bad[0]] < 0 else "not finite"
        raise error(int(bad[0]), f"the weight {weights[bad[0]]:g} is {fault}; it must count observations")


def attribute_weights(origin: Origin, edges: Sequence[Hashable], given: Iterable[Any]) -> Floats | None:
    """The weights of edges from their attributes, where None means that an edge has none."""
    given = list(given)
    if all(weight is None for weight in given):
        return None
    weights = np.ones(len(given))
    for position, (edge, weight) in enumerate(zip(edges, given, strict=True)):
        try:
            if weight is not None:
                weights[position] = float(weight if isinstance(weight, Real) else str(weight))
        except (ValueError, OverflowError):
            raise origin.error(
                f"edge {shown(edge)} has weight {shown(weight)}, not a finite number"
            ) from None
    return weights


def tell_of_unused_weights(origin: Origin, weights: Iterable[Any], owner: str) -> None:
    """Say that the weights of nodes or incidences are set aside, unless all are 1."""
    if count := sum(weight is not None and weight != 1 for weight in weights):
        origin.notices.append(f"the weights of {counted(count, owner)} set aside; only edges have weights")


def tell_of_directions(origin: Origin, count: int, owner: str = "edge") -> None:
    """Say that directions are set aside."""
    if count:
        origin.notices.append(f"the directions of {counted(count, owner)} set aside")


def blanks_counted_once(origin: Origin, weights: Floats) -> Floats:
    """Edges' weights with 1 in place of NaN, and a notice of that."""
    if blank := int(np.isnan(weights).sum()):
        origin.notices.append(f"{counted(blank, 'edge')} with no weight counted once")
    return np.nan_to_num(weights, nan=1)
