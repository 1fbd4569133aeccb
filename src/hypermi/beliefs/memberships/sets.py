"""The likelihood of each set of groups that one node might belong to.

With y and u as in `messages`, and ρ as in `home_shares`, the likelihood of the set S, whose purity is p, is

    Π_e (1 - p + p·u_e + p/|S| · Σ_{s in S} y_es/ρ_s)

The candidates are the node's cluster and the three other groups that its edges most favour. Each of their
subsets is weighed, as a mask of bits; the mask 0 stands for a loose member of the node's cluster.
"""

import math
from typing import NamedTuple

import numpy as np

from hypermi.arrays import Floats, Ints
from hypermi.beliefs.memberships.messages import CERTAIN, COUNT, Heard
from hypermi.beliefs.memberships.model import GENERALIST, LOOSE, SLOTS, least_share
from hypermi.beliefs.memberships.prior import SIZES, Prior
from hypermi.compiling import inner, wide
from hypermi.compiling.vectors import load, quad, store

N_SETS = 1 << SLOTS
KINDS = np.array([mask.bit_count() or LOOSE for mask in range(N_SETS)])
HOLDS = np.array([[max(mask, 1) >> slot & 1 for mask in range(N_SETS)] for slot in range(SLOTS)], float)
FACTORS_AT_ONCE = 24  # so many fit in a float's range
NEGLIGIBLE = -80.0  # a log likelihood, below the greatest

LEAST_EDGES = 0.25  # with a group as their home, for it to be a candidate
# A second group halves the factor of each edge in the first. One that falls far short of that is hopeless.
COST_OF_SHARING, HOPELESS = 0.5, 4.0
LEEWAY = 1.5  # standard errors by which a candidate may fall short of its `least_share`


class Sets(NamedTuple):
    """Scratch for one node."""

    candidates: Ints
    slot_of: Ints  # by group: its place among the candidates, else SLOTS
    terms: Floats  # by candidate, with a spare place for other groups
    purities: Floats  # by mask
    slopes: Floats  # by mask: p/|S|
    log_noises: Floats  # by mask: log(1 - p)
    products: Floats  # by mask
    spare: Floats  # by mask


def new_sets(prior: Prior) -> Sets:
    slot_of, purities = np.full(len(prior.gains), SLOTS, np.int32), prior.purities[KINDS]
    tables = purities, purities / SIZES[KINDS], np.log1p(-purities)
    return Sets(np.zeros(SLOTS, np.int32), slot_of, np.zeros(SLOTS + 1), *tables, *np.ones((2, N_SETS)))


@inner
def _keep_favoured(prior: Prior, heard: Heard, cluster: int, n_listed: int) -> int:
    """Bring the groups that may be candidates to the front of the list, and return their number."""
    listed, housed, count = heard.listed, 0.0, 0
    for place in range(n_listed):
        housed += heard.by_group[listed[place], COUNT]
    least_gain = COST_OF_SHARING * heard.by_group[cluster, COUNT] - HOPELESS
    for place in range(n_listed):
        group = listed[place]
        held = heard.by_group[group, COUNT]
        if held * prior.gains[group, 2] >= least_gain and held >= LEAST_EDGES and group != cluster:
            needed = housed * least_share(1.0 / prior.rarities[group])
            if held + LEEWAY * math.sqrt(held) >= needed:
                listed[count], listed[place] = group, listed[count]
                count += 1
    return count


@inner
def choose(prior: Prior, heard: Heard, sets: Sets, cluster: int, n_listed: int) -> int:
    """Set the candidates, and return their number."""
    n_favoured, count, best = _keep_favoured(prior, heard, cluster, n_listed), 0, cluster
    while best >= 0:
        sets.candidates[count], sets.slot_of[best] = best, count
        count, best, highest = count + 1, -1, 0.0
        for place in range(n_favoured if count < SLOTS else 0):
            group = wide(heard.listed[place])
            gain = heard.by_group[group, COUNT] * prior.gains[group, 2] * (sets.slot_of[group] == SLOTS)
            best, highest = (group, gain) if gain > highest else (best, highest)
    return count


@inner
def _lay_out(prior: Prior, heard: Heard, sets: Sets, row: int) -> None:
    """Set `terms` to a row's y/ρ for each candidate."""
    for slot in range(SLOTS):
        sets.terms[slot] = 0.0
    for slot in range(SLOTS):
        group = heard.groups[row, slot]
        if group < 0:
            break
        sets.terms[sets.slot_of[group]] = heard.chances[row, slot] * prior.rarities[group]


@inner
def _multiply(prior: Prior, heard: Heard, sets: Sets, count: int, first: int, last: int) -> None:
    """Set each set's product of the factors in these rows. A vector holds the sets of the two low bits."""
    terms = sets.terms
    for high in range(4):
        store(sets.products, high, quad((1.0, 1.0, 1.0, 1.0)))
    for row in range(first, last):
        _lay_out(prior, heard, sets, row)
        known = 1.0 - heard.chances[row, SLOTS]
        for high in range(4 if count > 2 else 1):
            sums = quad((0.0 if high else terms[0], terms[0], terms[1], terms[0] + terms[1]))
            sums = sums + (terms[2] * (high & 1) + terms[3] * (high >> 1))
            factors = 1.0 - load(sets.purities, high) * known + load(sets.slopes, high) * sums
            store(sets.products, high, load(sets.products, high) * factors)


@inner
def weigh(prior: Prior, heard: Heard, sets: Sets, count: int, n_rows: int, n_certain: float) -> float:
    """Set the likelihood of each set in `products`, and return that of a generalist on the same scale."""
    logs, in_logs = sets.spare, n_rows > FACTORS_AT_ONCE or n_certain > 0.0
    for mask in range(1 << count if in_logs else 0):
        logs[mask] = n_certain * sets.log_noises[mask]
        for slot in range(count):
            group = sets.candidates[slot]
            logs[mask] += HOLDS[slot, mask] * heard.by_group[group, CERTAIN] * prior.gains[group, KINDS[mask]]
    for first in range(0, max(n_rows, 1), FACTORS_AT_ONCE):
        _multiply(prior, heard, sets, count, first, min(n_rows, first + FACTORS_AT_ONCE))
        if not in_logs:
            return 1.0
        for mask in range(1 << count):
            logs[mask] += math.log(sets.products[mask])
    shift = 0.0 if prior.kinds[0, GENERALIST] > 0.0 else -math.inf
    for mask in range(1 << count):
        if prior.kinds[0, KINDS[mask]] > 0.0:
            shift = max(shift, logs[mask])
    for mask in range(1 << count):
        log = min(logs[mask] - shift, 0.0)
        sets.products[mask] = math.exp(log) if log > NEGLIGIBLE else 0.0
    return math.exp(min(-shift, 0.0))


@inner
def seats_at_home(prior: Prior, heard: Heard, sets: Sets, mask: int, n_rows: int) -> float:
    """How many of its seats a node with this set is expected to have taken at home."""
    seats, purity = 0.0, sets.purities[mask]
    for row in range(n_rows):
        _lay_out(prior, heard, sets, row)
        at_home = purity * heard.chances[row, SLOTS]
        for slot in range(SLOTS):
            at_home += HOLDS[slot, mask] * sets.slopes[mask] * sets.terms[slot]
        seats += at_home / (at_home + 1.0 - purity)
    for slot in range(SLOTS):
        if HOLDS[slot, mask]:
            group = sets.candidates[slot]
            seats += heard.by_group[group, CERTAIN] * (1.0 - math.exp(-prior.gains[group, KINDS[mask]]))
    return seats
