"""What a node hears from its edges, with its own vote left out.

Edge e has the home s with chance y_es on the strength of the other members' votes; u_e is the chance that is
left. An edge with several homes is not in doubt between them: it counts as y_es certain edges for each. So do
the further copies of a weighted edge.
"""

import math
from typing import NamedTuple

import numpy as np

from hypermi.arrays import Floats, Ints
from hypermi.beliefs.memberships.homes import Edges
from hypermi.beliefs.memberships.model import SEVERAL, SLOTS, Model
from hypermi.compiling import inner, prefetch, wide
from hypermi.quotient.graph import AHEAD, Records

INVERSE, SHARE, COUNT, CERTAIN = range(4)


class Heard(NamedTuple):
    """Scratch for one node."""

    # [group, column]: the INVERSE of its vote's factor, or 1; its vote's SHARE; the COUNT Σ y; and the part
    # of that which is CERTAIN
    by_group: Floats
    listed: Ints  # the groups with a count
    groups: Ints  # [row, slot]: the homes of an edge that is in doubt
    chances: Floats  # [row, slot]: their y, and then u


def new_heard(model: Model, widest: int) -> Heard:
    by_group = np.zeros((len(model.volume_shares), 4))
    by_group[:, INVERSE] = 1.0
    listed, groups = np.zeros(len(by_group) + 1, np.int32), np.zeros((widest, SLOTS), np.int32)
    return Heard(by_group, listed, groups, np.zeros((widest, SLOTS + 1)))


@inner
def _hear_edge(model: Model, edges: Edges, heard: Heard, edge: int, row: int) -> float:
    """Write an edge's y and u into a row, each times the sum that is returned."""
    homes = edges.homes[edge]
    several = homes["base"] == SEVERAL
    total = heard.chances[row, SLOTS] = 0.0 if several else homes["base"] + homes["homeless"]
    for slot in range(SLOTS):
        group = heard.groups[row, slot] = homes["groups"][slot]
        if group < 0:
            break
        if several:
            support = homes["weights"][slot] - heard.by_group[group, SHARE]
        else:
            support = homes["weights"][slot] * heard.by_group[group, INVERSE] - homes["base"]
            support *= model.volume_shares[group]
        heard.chances[row, slot] = max(support, 0.0)
        total += max(support, 0.0)
    return float(total)


@inner
def hear(
    model: Model, edges: Edges, heard: Heard, node: int, links: Records, first: int, last: int
) -> tuple[int, int, float]:
    """Hear a node's edges. Returns the number of rows, of groups listed, and of edges taken as certain."""
    vote, by_group = model.votes[node], heard.by_group
    for slot in range(SLOTS):
        group = wide(vote["groups"][slot])
        if group >= 0:
            by_group[group, INVERSE] = math.exp(-vote["log_factors"][slot])
            by_group[group, SHARE] = vote["shares"][slot]
    n_rows, n_listed, n_certain = 0, 0, 0.0
    for position in range(first, last):
        prefetch(edges.homes, wide(links[min(position + AHEAD // 2, len(links) - 1)]["to"]))
        edge = wide(links[position]["to"])
        scale, copies = (
            1.0 / max(_hear_edge(model, edges, heard, edge, n_rows), 1e-300),
            edges.homes[edge]["copies"],
        )
        in_doubt = edges.homes[edge]["base"] != SEVERAL and copies >= 1.0
        certain = copies - in_doubt
        for slot in range(SLOTS):
            group = wide(heard.groups[n_rows, slot])
            if group < 0:
                break
            heard.chances[n_rows, slot] *= scale
            chance = heard.chances[n_rows, slot]
            heard.listed[n_listed] = group
            n_listed += by_group[group, COUNT] == 0.0
            by_group[group, COUNT] += copies * chance + 1e-30
            by_group[group, CERTAIN] += certain * chance
            n_certain += certain * chance
        heard.chances[n_rows, SLOTS] *= scale
        n_rows += in_doubt
    for slot in range(SLOTS):
        group = wide(vote["groups"][slot])
        if group >= 0:
            by_group[group, INVERSE], by_group[group, SHARE] = 1.0, 0.0
    return n_rows, n_listed, n_certain


@inner
def forget(heard: Heard, n_listed: int) -> None:
    """Clear the counts for the next node."""
    for place in range(n_listed):
        heard.by_group[heard.listed[place], COUNT] = heard.by_group[heard.listed[place], CERTAIN] = 0.0
