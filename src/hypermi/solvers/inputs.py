"""A hypergraph with the user's reading of its repeats and attributes, checked."""

from collections.abc import Callable
from typing import Any

from hypermi.attributes import Attributes, attributes_of
from hypermi.checks import one_of
from hypermi.errors import InputError, notify
from hypermi.hypergraph import Hypergraph
from hypermi.models.repeats import REPEATS
from hypermi.solvers.problem import Data, data_of, problem_of
from hypermi.solvers.requests import is_the_papers


def inputs_of(
    H: Hypergraph, contenders: tuple[str, ...], repeats: str, attributes: Any, as_in_paper: bool
) -> tuple[Data, Attributes | None]:
    """`as_in_paper`, every repeat counts unless the user says otherwise."""
    if one_of("repeats", repeats, REPEATS) == "auto" and as_in_paper:
        repeats = "count"
    if attributes is None:
        return data_of(H, "count" if contenders == ("uncorrected",) else repeats), None
    if is_the_papers(contenders):
        raise InputError(
            f"the paper's model {contenders[0]!r} has no attributes; use 'auto' or 'assortative'"
        )
    table = attributes_of(H, attributes)
    data = data_of(H, repeats, table)
    if not len(data.columns):
        notify("no two nodes share a value, so the attributes say nothing about clusters")
    return data, table


def checkpoint_digest(
    H: Hypergraph, attributes: Attributes | None, initial: Any = None, fixed: Any = None
) -> Callable[[], str]:
    """Gives what a checkpoint knows the data by. It covers the weights as they were given."""
    return lambda: problem_of(H, data_of(H, "count", attributes), 0, initial, fixed).digest()
