"""The homes of edges, from the votes of their members.

An edge has one home, which may be in doubt. But if further groups hold too many of its members for chance,
it has several, and counts toward each in proportion to the members that it draws from there.
"""

import math
from typing import Any, NamedTuple

import numpy as np

from hypermi.arrays import Flags, Floats, Ints
from hypermi.beliefs.memberships.model import HOMELESS, HOMES, SEVERAL, SLOTS, Model, least_share
from hypermi.compiling import inner, kernel, prefetch, wide
from hypermi.quotient.graph import AHEAD, Records

FEWEST_MEMBERS = 2.5  # in a further home; a member of two groups counts half in each
SMALLEST_SHARED = 7  # an edge with fewer members has one home
LOG_HOMELESS = math.log(HOMELESS)
SCORE, SHARES, VOTERS = range(3)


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
    sums: Floats  # [group, SCORE or SHARES or VOTERS]


def new_edges(offsets: Ints, members: Ints, *, labels_only: bool = False) -> Edges:
    """Edges that are all stale."""
    count = len(offsets) - 1
    homes = np.zeros(0 if labels_only else count, HOMES)
    arrays = np.array(offsets, np.int64), np.require(members, np.int32, ["C", "W"])
    return Edges(*arrays, np.ones(count, bool), homes, np.empty(count, np.int32))


def new_tally(model: Model) -> Tally:
    n_groups = len(model.volume_shares)
    return Tally(np.zeros(n_groups + 1, np.int32), np.zeros((n_groups, 3)))


@inner
def _count_votes(model: Model, edges: Edges, tally: Tally, edge: int) -> tuple[int, float]:
    """Returns the number of groups with a vote, and the log of the product of the members' 1 - p."""
    count, log_noise, members = 0, 0.0, edges.members
    for position in range(edges.offsets[edge], edges.offsets[edge + 1]):
        prefetch(model.votes, wide(members[min(position + AHEAD, len(members) - 1)]))
        vote = model.votes[members[position]]
        log_noise += vote["log_noise"]
        for slot in range(SLOTS):
            group = vote["groups"][slot]
            if group < 0:
                break
            tally.listed[count] = group
            count += tally.sums[group, VOTERS] == 0.0
            tally.sums[group, SCORE] += vote["log_factors"][slot]
            tally.sums[group, SHARES] += vote["shares"][slot]
            tally.sums[group, VOTERS] += 1.0
    return count, log_noise


@inner
def _sort_likeliest(model: Model, tally: Tally, count: int) -> None:
    """Bring the likeliest homes to the front of the list, in order."""
    listed = tally.listed
    for slot in range(min(count - 1, SLOTS)):
        best, highest = slot, -math.inf
        for place in range(slot, count):
            score = tally.sums[listed[place], SCORE] + model.log_shares[listed[place]]
            best, highest = (place, score) if score > highest else (best, highest)
        listed[slot], listed[best] = listed[best], listed[slot]


@inner
def _count_homes(model: Model, tally: Tally, n_listed: int, size: int) -> int:
    """How many of the likeliest groups share the edge.

    Each further one must say more of the members that are left than it costs to name it. Together they must
    also fit the members' purity, or an edge that holds half of all nodes would find homes in slight excesses.
    """
    listed, sums, shares, all_shares = tally.listed, tally.sums, model.volume_shares, 0.0
    for place in range(n_listed):
        all_shares += sums[listed[place], SHARES]
    count, members_left, share_left, purity = 1, float(size), 1.0, all_shares / size
    while count < min(n_listed, SLOTS):
        members_left -= sums[listed[count - 1], SHARES] / purity
        share_left -= shares[listed[count - 1]]
        held, chance = sums[listed[count], SHARES] / purity, shares[listed[count]] / max(share_left, 1e-12)
        if held < FEWEST_MEMBERS or held <= members_left * chance or chance > 0.999:
            break
        others = max(members_left - held, 1e-9)
        evidence = held * math.log(held / (members_left * chance))
        if evidence + others * math.log(others / (members_left * (1.0 - chance))) < -math.log(chance):
            break
        count += 1
    if count == 1:
        return count
    evidence = size * math.log(1.0 - purity)
    for slot in range(count):
        odds = purity / ((1.0 - purity) * count * shares[listed[slot]])
        evidence += sums[listed[slot], SHARES] / purity * math.log(1.0 + odds)
    return count if evidence > LOG_HOMELESS else 1


@inner
def _write(edges: Edges, tally: Tally, edge: int, count: int, several: bool, log_homeless: float) -> None:
    """Keep what the members need to know of an edge's `count` likeliest homes."""
    homes, shift = edges.homes[edge], max(tally.sums[tally.listed[0], SCORE], log_homeless)
    homes["base"] = SEVERAL if several else math.exp(-shift)
    homes["homeless"] = math.exp(log_homeless - shift)
    for slot in range(SLOTS):
        homes["groups"][slot] = -1
    for slot in range(count):
        group = homes["groups"][slot] = tally.listed[slot]
        score = tally.sums[group, SCORE] - shift
        homes["weights"][slot] = tally.sums[group, SHARES] if several else math.exp(score) if score else 1.0


@kernel
def find_homes(model: Model, edges: Edges, tally: Tally, first: int, last: int) -> None:
    """Set the homes and the labels of the stale edges in a range."""
    for edge in range(first, last):
        if not edges.stale[edge]:
            continue
        size = edges.offsets[edge + 1] - edges.offsets[edge]
        n_listed, log_noise = _count_votes(model, edges, tally, edge)
        _sort_likeliest(model, tally, n_listed)
        n_homes = _count_homes(model, tally, n_listed, size) if size >= SMALLEST_SHARED else 1
        log_homeless = LOG_HOMELESS - log_noise * (size - 1) / size  # as one member sees it
        if len(edges.homes):
            _write(
                edges,
                tally,
                edge,
                n_homes if n_homes > 1 else min(n_listed, SLOTS),
                n_homes > 1,
                log_homeless,
            )
        main = tally.listed[0]
        housed = n_homes > 1 or tally.sums[main, SCORE] + model.log_shares[main] > log_homeless
        needed = max(2.0, size * least_share(model.volume_shares[main]))
        edges.labels[edge] = main if housed and tally.sums[main, VOTERS] >= needed else -1
        edges.stale[edge] = False
        for place in range(n_listed):
            for column in range(3):
                tally.sums[tally.listed[place], column] = 0.0


def home_shares(model: Model, edges: Edges) -> Floats:
    """ρ: the share of the seats that lie in edges with each home.

    It is π where the model holds. In real data a small group seldom wins an edge, and a large one often.
    """
    seats = np.zeros(len(model.volume_shares))
    _count_seats(model, edges, seats)
    return np.asarray(0.9 * seats / max(seats.sum(), 1e-300) + 0.1 * model.volume_shares)


@kernel
def _count_seats(model: Model, edges: Edges, seats: Floats) -> None:
    for edge in range(len(edges.homes)):
        homes = edges.homes[edge]
        total = 0.0 if homes["base"] == SEVERAL else homes["base"] + homes["homeless"]
        for slot in range(SLOTS):
            total += _support(model, homes, slot)
        scale = homes["copies"] * (edges.offsets[edge + 1] - edges.offsets[edge]) / total
        for slot in range(SLOTS):
            seats[max(homes["groups"][slot], 0)] += scale * _support(model, homes, slot)


@inner
def _support(model: Model, homes: Any, slot: int) -> float:
    """What the votes add to the chance of a home, up to a factor."""
    if homes["groups"][slot] < 0:
        return 0.0
    if homes["base"] == SEVERAL:
        return float(homes["weights"][slot])
    return float((homes["weights"][slot] - homes["base"]) * model.volume_shares[homes["groups"][slot]])
