"""The homes of edges, from the votes of their members.

An edge has one home, which may be in doubt. But if further groups hold too many of its members for chance,
it has several, and counts toward each in proportion to its seats there.
"""

import math
from typing import NamedTuple

import numpy as np

from hypermi.arrays import Flags, Floats, Ints
from hypermi.beliefs.memberships.model import HOMELESS, SEVERAL, SLOTS, Model
from hypermi.compiling import inner, kernel, prefetch, wide
from hypermi.quotient.graph import AHEAD, Records

FEWEST_SEATS = 3.0  # in a further home
SMALLEST_SHARED = 7  # an edge with fewer members has one home
FEWEST_MEMBERS = 1.2  # expected to come from a group, for it to be named as the edge's home
SCORE, SEATS, FROM_HOME = range(3)


class Edges(NamedTuple):
    """Edges, and what is found of them."""

    offsets: Ints
    members: Ints
    stale: Flags  # whether a member's vote has changed
    homes: Records  # HOMES
    labels: Ints  # the main home, or -1


class Tally(NamedTuple):
    """Scratch for one edge: the groups with a vote, and their sums."""

    listed: Ints
    sums: Floats  # [group, SCORE or SEATS or FROM_HOME]


def new_tally(n_groups: int) -> Tally:
    return Tally(np.zeros(n_groups + 1, np.int32), np.zeros((n_groups, 3)))


@inner
def _count_votes(model: Model, edges: Edges, tally: Tally, edge: int) -> tuple[int, float]:
    """Returns the number of groups with a vote, and all seats."""
    count, seats, members = 0, 0.0, edges.members
    for position in range(edges.offsets[edge], edges.offsets[edge + 1]):
        prefetch(model.votes, wide(members[min(position + AHEAD, len(members) - 1)]))
        vote = model.votes[members[position]]
        for slot in range(SLOTS):
            group = vote["groups"][slot]
            if group < 0:
                break
            tally.listed[count] = group
            count += tally.sums[group, SEATS] == 0.0
            tally.sums[group, SCORE] += vote["log_factors"][slot]
            tally.sums[group, SEATS] += vote["shares"][slot]
            tally.sums[group, FROM_HOME] += 1.0 - vote["inverses"][slot]
            seats += vote["shares"][slot]
    return count, seats


@inner
def _sort_likeliest(model: Model, tally: Tally, count: int) -> None:
    """Bring the `SLOTS` likeliest homes to the front of the list, in order."""
    listed = tally.listed
    for slot in range(min(count - 1, SLOTS)):
        best, highest = slot, -math.inf
        for place in range(slot, count):
            score = tally.sums[listed[place], SCORE] + model.log_shares[listed[place]]
            best, highest = (place, score) if score > highest else (best, highest)
        listed[slot], listed[best] = listed[best], listed[slot]


@inner
def _count_homes(model: Model, tally: Tally, count: int, seats: float) -> int:
    """A further home must say more of the seats that are left than it costs to name it."""
    share_left = 1.0
    for slot in range(1, count):
        seats -= tally.sums[tally.listed[slot - 1], SEATS]
        share_left -= model.volume_shares[tally.listed[slot - 1]]
        held, share = tally.sums[tally.listed[slot], SEATS], model.volume_shares[tally.listed[slot]]
        if held < FEWEST_SEATS or held * share_left <= seats * share or share >= share_left:
            return slot
        chance, others = share / share_left, max(seats - held, 1e-9)
        evidence = held * math.log(held / (seats * chance)) + others * math.log(
            others / (seats * (1 - chance))
        )
        if evidence < -math.log(chance):
            return slot
    return count


@inner
def _settle(model: Model, edges: Edges, tally: Tally, edge: int, log_noise: float) -> tuple[float, float]:
    """Set an edge's homes and label. Returns how many members come from home, and how many might."""
    n_listed, seats = _count_votes(model, edges, tally, edge)
    _sort_likeliest(model, tally, n_listed)
    homes, count, sums = edges.homes[edge], min(n_listed, SLOTS), tally.sums
    first = tally.listed[0]
    log_homeless = math.log(HOMELESS) - (seats - 1.0) * log_noise
    shift = max(sums[first, SCORE] if count else 0.0, log_homeless)
    homeless, unvoted = math.exp(log_homeless - shift), math.exp(-shift)
    housed = count > 0 and sums[first, SCORE] + model.log_shares[first] > log_homeless
    large = edges.offsets[edge + 1] - edges.offsets[edge] >= SMALLEST_SHARED
    n_homes = _count_homes(model, tally, count, seats) if large else 1
    several = n_homes > 1
    total, from_home = 0.0 if several else homeless + unvoted, 0.0
    for slot in range(SLOTS):
        group = tally.listed[slot] if slot < (n_homes if several else count) else -1
        homes["groups"][slot] = group
        if group >= 0:
            if several:
                chance = weight = sums[group, SEATS]
            else:
                own = math.exp(sums[group, SCORE] - shift)
                weight, chance = own - unvoted, (own - unvoted) * model.volume_shares[group]
            homes["weights"][slot] = weight + (0.0 if several else unvoted)
            total += chance
            from_home += chance * sums[group, FROM_HOME]
    homes["base"] = SEVERAL if several else unvoted
    homes["homeless"] = homeless
    named = (housed or several) and sums[first, FROM_HOME] >= FEWEST_MEMBERS
    edges.labels[edge] = first if named else -1
    for place in range(n_listed):
        for column in range(3):
            sums[tally.listed[place], column] = 0.0
    return from_home / total, seats * (1.0 if several else 1.0 - homeless / total)


@kernel
def find_homes(model: Model, edges: Edges, tally: Tally, first: int, last: int, step: int) -> float:
    """Settle the stale edges in a range. Returns their purity."""
    from_home, seats, log_noise = 0.5, 1.0, math.log(1.0 - model.purity)
    for edge in range(first, last, step):
        if edges.stale[edge]:
            inside, voting = _settle(model, edges, tally, edge, log_noise)
            from_home += edges.homes[edge]["copies"] * inside
            seats += edges.homes[edge]["copies"] * voting
    return from_home / seats
