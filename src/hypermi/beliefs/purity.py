"""The model behind belief propagation, and the messages of one edge.

An edge draws a home cluster s with chance π_s and a purity p. Each member comes from home with chance p,
else from anywhere, by degree. One more kind of edge is mixed: it comes from anywhere, but is almost never
all in one cluster. With q_j member j's cavity belief, an edge's likelihood over that of one cluster is

    Σ_p w_p Σ_s π_s Π_j (1 - p + p·q_j(s)/π_s)  +  w_mixed · (1 - c·Σ_s Π_j q_j(s)) / (1 - c·Σ_s π_s^k)

A node has beliefs only for the few clusters in its slots. One last slot holds the rest of its belief, which
is spread over all other clusters in proportion to π. With a slot for every cluster, nothing is approximated.
"""

import math
from typing import NamedTuple

import numpy as np

from hypermi.arrays import Floats, Ints
from hypermi.compiling import inner, wide
from hypermi.compiling.vectors import Vector, load, quad, store, total
from hypermi.models.codes import Code

PURITIES = (0.35, 0.6, 0.8, 0.999)
ANYWHERE, MIXED, N_KINDS = 4, 5, 6  # kinds of edge; the first four are the purities, and "anywhere" is p = 0
AVOIDANCE = 0.999  # c: short of 1, so that no state is impossible
FACTORS_AT_ONCE = 12  # so many fit in a float's range; longer products go on as logarithms
TINY = 1e-12
ZEROS, ONES = (0.0,) * 4, (1.0,) * 4


class Cavities(NamedTuple):
    """What an edge hears from its members, and what it answers. Each is [member, slot], the rest last."""

    n_slots: Ints
    homes: Ints  # the slot's cluster, as a place in `Homes`
    beliefs: Floats  # q
    ratios: Floats  # q / π
    rest_shares: Floats  # by member: the π of the clusters outside its slots
    messages: Floats


class Homes(NamedTuple):
    """The clusters in the slots of one edge's members. One more row stands for all other clusters."""

    shares: Floats  # π
    hits: Ints  # how many members have it in a slot
    products: Floats  # [home, purity]: Π_j (1 - p + p·q_j/π), scaled so that the largest is within range
    logs: Floats  # [home, purity]: the part of a product that is already a logarithm
    together: Floats  # Π_j q_j
    sums: Floats  # by kind: its likelihood, on the same scale


def new_workspace(longest: int, n_slots: int, n_clusters: int) -> tuple[Cavities, Homes]:
    shape, rows = (longest, n_slots + 1), n_clusters + 1
    return (
        Cavities(
            np.zeros(longest, np.int32),
            np.zeros(shape, np.int32),
            np.zeros(shape),
            np.zeros(shape),
            np.zeros(longest),
            np.ones(shape),
        ),
        Homes(
            np.zeros(rows),
            np.zeros(rows, np.int32),
            np.zeros((rows, 4)),
            np.zeros((rows, 4)),
            np.zeros(rows),
            np.zeros(N_KINDS),
        ),
    )


def mixed_norms(shares: Floats, edge_sizes: Ints) -> Floats:
    """1 - c·Σ_s π_s^k, indexed by k."""
    norms = np.ones(edge_sizes[-1] + 1)
    norms[edge_sizes] -= AVOIDANCE * (shares ** edge_sizes[:, None]).sum(axis=1)
    return norms


def parameter_length(
    code: Code, sizes: Floats, n_distinct: int, group_sizes: Ints, group_counts: Floats
) -> float:
    """What it costs to state the parameters, given the clusters' expected sizes.

    The evidence already pays for labels drawn one by one from the sizes, so the code's partition is charged
    only for what it costs beyond that; with sure labels, the two together are the code's own length. The
    code's rebate of log m!, for the order of the clusters, is kept only for the `n_distinct` that the
    beliefs tell apart. Edges of size k can show at most k - 1 of the weights, each costing ½·log(edges).
    """
    n_nodes, alive = sizes.sum(), sizes[sizes >= min(0.5, sizes.max())]
    alive = alive * (n_nodes / alive.sum())
    for_sizes = code.length(alive) + float(alive @ np.log(alive / n_nodes))
    rebate_lost = math.lgamma(len(alive) + 1) - math.lgamma(min(n_distinct, len(alive)) + 1)
    for_weights = 0.5 * float(np.minimum(group_sizes - 1, N_KINDS - 1) @ np.log1p(group_counts))
    return for_sizes + rebate_lost + for_weights


@inner
def _factors(ratio: float) -> Vector:
    """1 - p + p·q/π, for each purity."""
    return (1.0 - quad(PURITIES)) + quad(PURITIES) * ratio


@inner
def _take_in(homes: Homes, home: int, factors: Vector) -> None:
    """Multiply a home's products, and turn them into logarithms before they overflow."""
    store(homes.products, home, load(homes.products, home) * factors)
    homes.hits[home] += 1
    if homes.hits[home] >= FACTORS_AT_ONCE and homes.hits[home] % FACTORS_AT_ONCE == 0:
        for purity in range(4):
            homes.logs[home, purity] += math.log(homes.products[home, purity])
            homes.products[home, purity] = 1.0


@inner
def _multiply(cavities: Cavities, homes: Homes, size: int, other: int) -> None:
    """Multiply the members' factors: those of their rest into row `other`, the others relative to that."""
    rest = cavities.ratios.shape[1] - 1
    for home in range(other + 1):
        homes.hits[home], homes.together[home] = 0, 1.0
        store(homes.products, home, quad(ONES))
        store(homes.logs, home, quad(ZEROS))
    for member in range(size):
        base = _factors(cavities.ratios[member, rest])
        _take_in(homes, other, base)
        inverse = 1.0 / base
        for slot in range(cavities.n_slots[member]):
            home = wide(cavities.homes[member, slot])
            homes.together[home] *= cavities.beliefs[member, slot]
            _take_in(homes, home, _factors(cavities.ratios[member, slot]) * inverse)


@inner
def _scale(homes: Homes, size: int, other: int) -> float:
    """Make each row the whole product for its home, divided by exp(shift). Returns the shift."""
    if size < FACTORS_AT_ONCE:
        for home in range(other):
            store(homes.products, home, load(homes.products, home) * load(homes.products, other))
        return 0.0
    shift = 0.0
    for home in range(other, -1, -1):
        for purity in range(4):
            log = homes.logs[home, purity] + math.log(homes.products[home, purity])
            homes.logs[home, purity] = log + (homes.logs[other, purity] if home < other else 0.0)
            if homes.shares[home] > 0.0:
                shift = max(shift, homes.logs[home, purity])
    for home in range(other + 1):
        for purity in range(4):
            homes.products[home, purity] = math.exp(min(homes.logs[home, purity] - shift, 0.0))
    return shift


@inner
def weigh(cavities: Cavities, homes: Homes, size: int, n_homes: int, mixed_norm: float) -> float:
    """Set each kind's likelihood in `homes.sums`, divided by exp(shift). Returns the shift."""
    _multiply(cavities, homes, size, n_homes)
    shift = _scale(homes, size, n_homes)
    by_purity, all_in_one = homes.shares[n_homes] * load(homes.products, n_homes), 0.0
    for home in range(n_homes):
        by_purity = by_purity + homes.shares[home] * load(homes.products, home)
        homes.together[home] *= homes.hits[home] == size
        all_in_one += homes.together[home]
    store(homes.sums, 0, by_purity)
    homes.sums[ANYWHERE] = math.exp(-shift) if shift else 1.0
    homes.sums[MIXED] = homes.sums[ANYWHERE] * (1.0 - AVOIDANCE * all_in_one) / mixed_norm
    return shift


@inner
def answer(
    cavities: Cavities, homes: Homes, member: int, weights: Floats, group: int, mixed_norm: float
) -> None:
    """Set the edge's message to a member: its likelihood for each cluster that the member might be in."""
    rest, n_slots = cavities.ratios.shape[1] - 1, cavities.n_slots[member]
    of_purities = quad((weights[group, 0], weights[group, 1], weights[group, 2], weights[group, 3]))
    from_home = of_purities * quad(PURITIES)
    mixed = weights[group, MIXED] * homes.sums[ANYWHERE] / mixed_norm
    outside, without_member = load(homes.sums, 0), quad(ZEROS)
    for slot in range(n_slots):
        home = wide(cavities.homes[member, slot])
        others = load(homes.products, home) / _factors(cavities.ratios[member, slot])
        outside = outside - homes.shares[home] * load(homes.products, home)
        without_member = without_member + homes.shares[home] * others
        cavities.messages[member, slot] = total(others * from_home)
        if mixed > 0.0:
            others_together = homes.together[home] / cavities.beliefs[member, slot]
            cavities.messages[member, slot] -= mixed * AVOIDANCE * others_together
    elsewhere = outside / _factors(cavities.ratios[member, rest])
    common = weights[group, ANYWHERE] * homes.sums[ANYWHERE] + mixed
    common += max(total((of_purities - from_home) * (without_member + elsewhere)), 0.0)
    for slot in range(n_slots):
        cavities.messages[member, slot] += common
    at_rest = max(total(from_home * elsewhere), 0.0)
    cavities.messages[member, rest] = common + at_rest / max(cavities.rest_shares[member], TINY)
