"""The set of groups that each node belongs to, from the homes of its edges.

With y and u as in `messages`, the likelihood of the set S, whose purity is p, is

    Π_e (1 - p + p·u_e + p/|S| · Σ_{s in S} y_es/ρ_s)

The candidates are the node's cluster and the three other groups that its edges most favour. Each of their
subsets is weighed, as a mask of bits; the mask 0 stands for a loose member of the node's cluster.
"""

import math
from typing import NamedTuple

import numpy as np

from hypermi.arrays import Flags, Floats, Ints
from hypermi.beliefs.memberships.homes import Edges
from hypermi.beliefs.memberships.messages import CERTAIN, COUNT, Heard, forget, hear
from hypermi.beliefs.memberships.model import GENERALIST, LOOSE, N_KINDS, SLOTS, Model, set_factors
from hypermi.beliefs.memberships.prior import SIZES, Prior, bands_of
from hypermi.compiling import inner, kernel, wide
from hypermi.compiling.vectors import load, quad, store
from hypermi.quotient.graph import Quotient, Records

N_SETS = 1 << SLOTS
KINDS = np.array([mask.bit_count() or LOOSE for mask in range(N_SETS)])
HOLDS = np.array([[max(mask, 1) >> slot & 1 for mask in range(N_SETS)] for slot in range(SLOTS)], float)
SHARED = HOLDS * (SIZES[KINDS] > 1)
FACTORS_AT_ONCE = 24  # so many fit in a float's range
LEAST_EDGES = 0.25  # with a group as their home, for it to be a candidate
# In a hub's many edges, any slight excess is significant. So a candidate must be the home of its edges
# this much more often than of edges at large, or be the home of this share of them, give or take so many
# standard errors.
LEAST_LIFT, AMPLE_SHARE, LEEWAY = 1.5, 0.35, 1.5
LEAST_SHARE = 0.01  # in a vote
NOTICED = 0.1  # a smaller change in a vote's shares, relative to the purity, is not passed on
DOUBT = 0.02  # a node whose likeliest set lacks more than this of certainty is visited again
GOLDEN = 0.6180339887  # its multiples spread evenly from 0 to 1


class Nodes(NamedTuple):
    """Nodes with their edges, and what is found of them."""

    starts: Ints
    links: Records
    bands: Ints
    active: Flags  # whether to visit it again
    candidates: Ints  # [node, slot]: its cluster first, and -1 in unused slots
    chances: Floats  # [node, slot]: that it has several groups, and this among them
    counts: Floats  # [node, slot]: its edges with that home


class Sample(NamedTuple):
    """What every `step`-th node says of the prior."""

    step: int
    likelihoods: Floats  # [place, kind], up to a factor
    kinds: Ints  # of one set, drawn from its posterior
    seats: Floats  # [place, 2]: its seats at home under that set, and all


class Sets(NamedTuple):
    """Scratch for one node."""

    slot_of: Ints  # by group: its place among the candidates, else SLOTS
    terms: Floats  # by candidate
    purities: Floats  # by mask
    slopes: Floats  # by mask: p/|S|
    log_noises: Floats  # by mask: log(1 - p)
    products: Floats  # by mask
    spare: Floats  # by mask


def new_nodes(graph: Quotient, clusters: Ints) -> Nodes:
    """Nodes that are all active."""
    candidates = np.full((len(clusters), SLOTS), -1, np.int32)
    candidates[:, 0] = clusters
    chances, counts = np.zeros((2, *candidates.shape), np.float32)
    active = np.ones(len(clusters), bool)
    return Nodes(graph.starts, graph.links, bands_of(graph.volumes), active, candidates, chances, counts)


def new_sample(n_nodes: int, most: int) -> Sample:
    step = 1 + n_nodes // most
    count = len(range(0, n_nodes, step))
    return Sample(step, np.ones((count, N_KINDS)), np.zeros(count, np.int64), np.zeros((count, 2)))


def new_sets(prior: Prior) -> Sets:
    slot_of, purities = np.full(len(prior.gains), SLOTS, np.int32), prior.purities[KINDS]
    tables = purities, purities / SIZES[KINDS], np.log1p(-purities)
    return Sets(slot_of, np.zeros(SLOTS + 1), *tables, np.ones(N_SETS), np.zeros(N_SETS))


@inner
def _choose(nodes: Nodes, prior: Prior, heard: Heard, sets: Sets, node: int, n_listed: int) -> int:
    """Set the candidates, and return their number."""
    count, best, housed = 0, wide(nodes.candidates[node, 0]), 0.0
    for place in range(n_listed):
        housed += heard.by_group[heard.listed[place], COUNT]
    while best >= 0:
        nodes.candidates[node, count], nodes.counts[node, count] = best, heard.by_group[best, COUNT]
        sets.slot_of[best] = count
        count, best, highest = count + 1, -1, 0.0
        for place in range(n_listed if count < SLOTS else 0):
            group = wide(heard.listed[place])
            held = heard.by_group[group, COUNT]
            at_most = held + LEEWAY * math.sqrt(held)
            favoured = (at_most * prior.rarities[group] >= LEAST_LIFT * housed) | (
                at_most >= AMPLE_SHARE * housed
            )
            gain = (
                held
                * prior.gains[group, 2]
                * (favoured & (held >= LEAST_EDGES) & (sets.slot_of[group] == SLOTS))
            )
            best, highest = (group, gain) if gain > highest else (best, highest)
    for slot in range(count, SLOTS):
        nodes.candidates[node, slot] = -1
    return count


@inner
def _lay_out(prior: Prior, heard: Heard, sets: Sets, row: int) -> None:
    """Set `terms` to a row's y/ρ for each candidate."""
    for slot in range(SLOTS):
        sets.terms[slot] = 0.0
    for slot in range(SLOTS):
        if heard.groups[row, slot] < 0:
            break
        sets.terms[sets.slot_of[heard.groups[row, slot]]] = (
            heard.chances[row, slot] * prior.rarities[heard.groups[row, slot]]
        )


@inner
def _multiply(prior: Prior, heard: Heard, sets: Sets, first: int, last: int) -> None:
    """Set each set's product of the factors in these rows. A vector holds the sets of the two low bits."""
    terms = sets.terms
    for high in range(4):
        store(sets.products, high, quad((1.0, 1.0, 1.0, 1.0)))
    for row in range(first, last):
        _lay_out(prior, heard, sets, row)
        own, second, third, fourth, known = (
            terms[0],
            terms[1],
            terms[2],
            terms[3],
            1.0 - heard.chances[row, SLOTS],
        )
        for high in range(4):
            sums = quad((0.0 if high else own, own, second, own + second))
            sums = sums + ((third if high & 1 else 0.0) + (fourth if high & 2 else 0.0))
            factors = 1.0 - load(sets.purities, high) * known + load(sets.slopes, high) * sums
            store(sets.products, high, load(sets.products, high) * factors)


@inner
def _weigh(
    nodes: Nodes, prior: Prior, heard: Heard, sets: Sets, node: int, count: int, n_rows: int, n_certain: float
) -> float:
    """Set the likelihood of each set in `products`, and return that of a generalist on the same scale."""
    if n_rows <= FACTORS_AT_ONCE and n_certain == 0.0:
        _multiply(prior, heard, sets, 0, n_rows)
        return 1.0
    logs = sets.spare
    for mask in range(1 << count):
        logs[mask] = n_certain * sets.log_noises[mask]
        for slot in range(count):
            group = nodes.candidates[node, slot]
            logs[mask] += HOLDS[slot, mask] * heard.by_group[group, CERTAIN] * prior.gains[group, KINDS[mask]]
    for first in range(0, n_rows, FACTORS_AT_ONCE):
        _multiply(prior, heard, sets, first, min(n_rows, first + FACTORS_AT_ONCE))
        for mask in range(1 << count):
            logs[mask] += math.log(sets.products[mask])
    shift = 0.0 if prior.kinds[0, GENERALIST] > 0.0 else -math.inf
    for mask in range(1 << count):
        if prior.kinds[0, KINDS[mask]] > 0.0:
            shift = max(shift, logs[mask])
    for mask in range(1 << count):
        sets.products[mask] = math.exp(min(logs[mask] - shift, 0.0)) if logs[mask] > shift - 80.0 else 0.0
    return math.exp(min(-shift, 0.0))


@inner
def _conclude(
    model: Model, nodes: Nodes, prior: Prior, sets: Sets, node: int, count: int, generalist: float
) -> float:
    """Set the posterior of each set in `spare`, and the node's chances. Returns the greatest posterior.

    `terms` become the expected p·w, and `products` take in the prior of each set among those of its kind.
    A node that may be in another group alone does not vote for it, so the groups stay those of the partition.
    """
    weights, band = sets.spare, nodes.bands[node]
    weights[0] = 1.0
    for slot in range(count):  # Π π_s of each set
        for mask in range(1 << slot):
            weights[mask | 1 << slot] = weights[mask] * model.volume_shares[nodes.candidates[node, slot]]
    weights[0] = weights[1]
    total = highest = generalist * prior.kinds[band, GENERALIST]
    for mask in range(1 << count):
        sets.products[mask] *= weights[mask] * prior.norms[KINDS[mask]]
        weights[mask] = sets.products[mask] * prior.kinds[band, KINDS[mask]]
        total, highest = total + weights[mask], max(highest, weights[mask])
    for mask in range(1 << count):
        weights[mask] *= 1.0 / total
    for slot in range(SLOTS):
        share = chance = 0.0
        for mask in range(3, 1 << count if slot < count else 0):
            held = weights[mask] * SHARED[slot, mask]
            share, chance = share + held * sets.slopes[mask], chance + held
        sets.terms[slot], nodes.chances[node, slot] = share, chance
    sets.terms[0] += weights[0] * sets.slopes[0] + weights[1] * sets.slopes[1]
    return float(highest / total)


@inner
def _vote(model: Model, edges: Edges, nodes: Nodes, sets: Sets, node: int, count: int) -> bool:
    """Replace the node's vote by `terms` if they differ enough, and say whether they do."""
    vote, change = model.votes[node], 0.0
    for slot in range(count):
        change += sets.terms[slot]
    for slot in range(SLOTS):
        if vote["groups"][slot] >= 0:
            place = sets.slot_of[vote["groups"][slot]]
            change += vote["shares"][slot] - 2 * min(
                vote["shares"][slot], sets.terms[place] * (place < SLOTS)
            )
    if change < NOTICED * sets.purities[1]:
        return False
    filled = 0
    for slot in range(SLOTS):
        vote["groups"][slot], vote["shares"][slot] = -1, 0.0
    for slot in range(count):
        if sets.terms[slot] >= LEAST_SHARE:
            vote["groups"][filled], vote["shares"][filled] = nodes.candidates[node, slot], sets.terms[slot]
            filled += 1
    set_factors(model, node)
    for position in range(nodes.starts[node], nodes.starts[node + 1]):
        edges.stale[nodes.links[position]["to"]] = True
    return True


@inner
def _draw(sample: Sample, sets: Sets, place: int, count: int, generalist: float) -> int:
    """Keep the likelihood of each kind. Returns a set drawn from the posterior, or -1 for a generalist."""
    likelihoods, left, drawn = sample.likelihoods, (place + 1) * GOLDEN % 1.0, -1
    for kind in range(N_KINDS):
        likelihoods[place, kind] = generalist * (kind == GENERALIST)
    for mask in range(1 << count):
        likelihoods[place, KINDS[mask]] += sets.products[mask]
        drawn = mask if 0.0 <= left < sets.spare[mask] else drawn
        left -= sets.spare[mask]
    sample.kinds[place] = KINDS[drawn] if drawn >= 0 else GENERALIST
    return drawn


@inner
def _seats_at_home(
    nodes: Nodes, prior: Prior, heard: Heard, sets: Sets, node: int, mask: int, n_rows: int
) -> float:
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
            group = nodes.candidates[node, slot]
            seats += heard.by_group[group, CERTAIN] * (1.0 - math.exp(-prior.gains[group, KINDS[mask]]))
    return seats


@kernel
def find_sets(
    model: Model,
    edges: Edges,
    nodes: Nodes,
    prior: Prior,
    sample: Sample,
    heard: Heard,
    sets: Sets,
    first: int,
    last: int,
) -> int:
    """Visit the active nodes in a range, and return how many changed their vote."""
    n_changed = 0
    for node in range(first, last):
        if not nodes.active[node]:
            continue
        start, stop = wide(nodes.starts[node]), wide(nodes.starts[node + 1])
        n_rows, n_listed, n_certain = hear(model, edges, heard, node, nodes.links, start, stop)
        count = _choose(nodes, prior, heard, sets, node, n_listed)
        generalist = _weigh(nodes, prior, heard, sets, node, count, n_rows, n_certain)
        certainty = _conclude(model, nodes, prior, sets, node, count, generalist)
        changed = _vote(model, edges, nodes, sets, node, count)
        nodes.active[node] = changed or certainty < 1.0 - DOUBT
        n_changed += changed
        if node % sample.step == 0:
            place = node // sample.step
            mask = max(_draw(sample, sets, place, count, generalist), 0)
            sample.seats[place, 0] = _seats_at_home(nodes, prior, heard, sets, node, mask, n_rows)
            sample.seats[place, 1] = n_rows + n_certain
        forget(heard, n_listed)
        for slot in range(count):
            sets.slot_of[nodes.candidates[node, slot]] = SLOTS
    return n_changed
