"""Edges that each draw a home group, and then members from it or from a wider scope, by propensity."""

from collections.abc import Iterable, Sequence
from numbers import Integral
from typing import Any, NamedTuple

import numpy as np
from numpy.random import Generator

from hypermi.arrays import Floats, Ints, offsets_of, row_of_each
from hypermi.checks import positive_number
from hypermi.errors import InputError
from hypermi.generate.arguments import whole_numbers
from hypermi.generate.assembly import check_size, place_rows
from hypermi.generate.drawing import Rows, batches, redraw_repeated_members, repeated_places, repeats_a_member

LARGEST_OVER_SMALLEST = 100  # the span of power-law group sizes
LEAST_PROPENSITY = 4  # propensities are whole numbers, so this sets how finely they are graded
REDRAWS = 20  # within the scope, before a member that still repeats comes from anywhere


class EdgeSizes(NamedTuple):
    """The sizes that edges choose among, and the incidences that they should add up to."""

    choices: list[int]
    n_incidences: float

    @property
    def mean(self) -> float:
        """The expected size of an edge."""
        return sum(self.choices) / len(self.choices)

    def offsets(self, rng: Generator) -> Ints:
        """Where each of a fresh draw of edges starts."""
        return offsets_of(rng.choice(np.array(self.choices, np.int32), round(self.n_incidences / self.mean)))


class Scope(NamedTuple):
    """Where a member may come from: for each home, a stretch of `urn`, which lists nodes by propensity."""

    chance: float
    starts: Ints
    stops: Ints


def checked_sizes(n_nodes: int, n_groups: int, mean_degree: Any, sizes: int | Iterable[int]) -> EdgeSizes:
    """The request for edges, if each fits in one of that many equal groups."""
    choices = whole_numbers("edge_sizes", [sizes] if isinstance(sizes, Integral) else sizes, least=2)
    check_size(n_nodes, "nodes")
    n_incidences = n_nodes * positive_number("mean_degree", mean_degree)
    check_size(n_incidences, "incidences")
    if max(choices) > n_nodes // n_groups:
        raise InputError(
            f"an edge of {max(choices):,} nodes does not fit in a group of {n_nodes // n_groups:,}; "
            "ask for more nodes, fewer clusters or smaller edges"
        )
    return EdgeSizes(choices, n_incidences)


def groups_of(n_nodes: int, n_groups: int, smallest: int, size_exponent: Any = None) -> Ints:
    """The group of each node, in runs: equal, or `smallest` nodes each and the rest by a power law."""
    shares: Floats = np.ones(n_groups)
    if size_exponent is not None:
        exponent = positive_number("size_exponent", size_exponent)
        shares = _power_law((np.arange(n_groups, 0, -1) - 0.5) / n_groups, exponent, LARGEST_OVER_SMALLEST)
    spare = np.round(np.cumsum(shares) / shares.sum() * (n_nodes - n_groups * smallest)).astype(np.int64)
    return row_of_each(offsets_of(smallest + np.diff(spare, prepend=0)))


def propensities_of(rng: Generator, n_nodes: int, degree_exponent: Any = None) -> Ints:
    """Whole numbers to which the expected degrees are proportional."""
    if degree_exponent is None:
        return np.ones(n_nodes, np.int64)
    exponent = positive_number("degree_exponent", degree_exponent)
    if exponent < 2:
        raise InputError(f"degree_exponent must be at least 2, not {degree_exponent!r}")
    return np.round(LEAST_PROPENSITY * _power_law(rng.random(n_nodes), exponent, n_nodes**0.5)).astype(int)


def drawn_edges(
    rng: Generator, sizes: EdgeSizes, nodes: Ints, groups: Ints, propensities: Ints, noise: float
) -> tuple[Ints, Rows]:
    """Offsets and members, where ``nodes[i]`` is in ``groups[i]`` and noise comes from anywhere."""
    order = np.argsort(groups, kind="stable")
    listed = np.concatenate([nodes[order], np.arange(len(propensities))]).astype(np.int32)
    urn = np.repeat(listed, propensities[listed])
    bounds = offsets_of(np.bincount(groups, propensities[nodes]).astype(np.int64))
    anywhere = Scope(noise, np.full(len(bounds) - 1, bounds[-1]), np.full(len(bounds) - 1, len(urn)))
    return edges_by_scope(rng, sizes, urn, [Scope(1 - noise, bounds[:-1], bounds[1:]), anywhere])


def edges_by_scope(rng: Generator, sizes: EdgeSizes, urn: Rows, scopes: Sequence[Scope]) -> tuple[Ints, Rows]:
    """Offsets and members. The first scope is the home, which is drawn by its share of the urn."""
    starts, stops = np.array([scope.starts for scope in scopes]), np.array([scope.stops for scope in scopes])
    limits = np.cumsum([scope.chance for scope in scopes])[:-1]
    masses, n_nodes = stops[0] - starts[0], int(urn.max()) + 1
    offsets = sizes.offsets(rng)
    members = np.empty(offsets[-1], np.int32)
    for batch in batches(len(offsets) - 1, round(sizes.mean)):
        bounds = offsets[batch.start : batch.stop + 1]
        homes = rng.choice(len(masses), len(bounds) - 1, p=masses / masses.sum())
        for size in np.unique(sizes.choices).tolist():
            edges = np.flatnonzero(np.diff(bounds) == size)
            where = np.searchsorted(limits, rng.random((len(edges), size)), "right"), homes[edges, None]
            place_rows(members, bounds[edges], _distinct(rng, urn, starts[where], stops[where], n_nodes))
    return offsets, members


def _distinct(rng: Generator, urn: Rows, starts: Ints, stops: Ints, n_nodes: int) -> Rows:
    """A draw from each stretch, with no node twice in a row."""
    rows: Rows = urn[rng.integers(starts, stops)]
    faulty = np.flatnonzero(repeats_a_member(rows))
    for _ in range(REDRAWS):
        again = repeated_places(rows, faulty)
        rows[again] = urn[rng.integers(starts[again], stops[again])]
        if not len(faulty := np.unique(again[0])):
            return rows
    redraw_repeated_members(rng, rows, n_nodes)
    return rows


def _power_law(quantiles: Floats, exponent: float, largest: float) -> Floats:
    """These quantiles of a density that falls as x to the minus `exponent`, from 1 to `largest`."""
    if exponent == 1:
        return np.power(largest, quantiles)
    return np.asarray((1 + quantiles * (largest ** (1 - exponent) - 1)) ** (1 / (1 - exponent)))
