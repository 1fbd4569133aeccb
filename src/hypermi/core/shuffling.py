"""The configuration model: edges with the same sizes and degrees, no repeated member and no structure."""

from dataclasses import replace

import numpy as np

from hypermi.arrays import Ints, offsets_of, row_of_each
from hypermi.compiling import inner, kernel, wide
from hypermi.core.incidences import Incidences

SWAPS = 8  # tried for each incidence; each has two ends, and in dense data many are refused
MOST_SPELLED_OUT = 20_000_000  # incidences up to which whole weights become repeats


def shuffled(found: Incidences, rng: np.random.Generator) -> Incidences:
    """Whole weights become repeats, each shuffled on its own. Other weights stay with their edges."""
    sizes, weights = np.diff(found.offsets), found.weights
    if (
        weights is not None
        and (weights != 1).any()
        and not (weights % 1).any()
        and weights @ sizes <= MOST_SPELLED_OUT
    ):
        offsets, places = spelled_out(found.offsets, weights.astype(np.int64))
        found = replace(found, offsets=offsets, members=found.members[places], weights=None, edge_ids=None)
    return replace(found, members=swapped(found.offsets, found.members, rng))


def spelled_out(offsets: Ints, copies: Ints) -> tuple[Ints, Ints]:
    """With each edge repeated so many times: the offsets, and the old place of each member."""
    originals = np.repeat(np.arange(len(copies)), copies)
    new = offsets_of(np.diff(offsets)[originals])
    return new, np.arange(new[-1]) + (offsets[originals] - new[:-1])[row_of_each(new)]


def swapped(offsets: Ints, members: Ints, rng: np.random.Generator) -> Ints:
    """The members after many swaps between two edges, none of which puts a node in an edge twice."""
    members, edge_of = members.astype(np.int32), row_of_each(offsets)
    by_node = np.argsort(members, kind="stable")
    link_of = np.empty(len(members), np.int32)
    link_of[by_node] = np.arange(len(members))
    by_edge, links = (offsets.astype(np.int64), members), (offsets_of(np.bincount(members)), edge_of[by_node])
    for _ in range(SWAPS):
        _swap(
            by_edge,
            links,
            edge_of,
            link_of,
            rng.integers(max(1, len(members)), size=len(members), dtype=np.int32),
        )
    return members


@inner
def _lists(rows: tuple[Ints, Ints], row: int, wanted: int) -> bool:
    found = False
    for position in range(rows[0][row], rows[0][row + 1]):
        found |= rows[1][position] == wanted
    return found


@inner
def _holds(by_edge: tuple[Ints, Ints], by_node: tuple[Ints, Ints], edge: int, node: int) -> bool:
    """Whether an edge holds a node, by the shorter of their two lists."""
    if by_edge[0][edge + 1] - by_edge[0][edge] < by_node[0][node + 1] - by_node[0][node]:
        return _lists(by_edge, edge, node)
    return _lists(by_node, node, edge)


@kernel
def _swap(
    by_edge: tuple[Ints, Ints], by_node: tuple[Ints, Ints], edge_of: Ints, link_of: Ints, partners: Ints
) -> None:
    """Try to swap the member in each place with its partner. `link_of` is a place's position in `by_node`."""
    members = by_edge[1]
    for here in range(len(partners)):
        there = partners[here]
        node, other, edge, far = (
            wide(members[here]),
            wide(members[there]),
            wide(edge_of[here]),
            wide(edge_of[there]),
        )
        if not (_holds(by_edge, by_node, edge, other) or _holds(by_edge, by_node, far, node)):
            members[here], members[there] = other, node
            link_of[here], link_of[there] = link_of[there], link_of[here]
            by_node[1][link_of[here]], by_node[1][link_of[there]] = edge, far
