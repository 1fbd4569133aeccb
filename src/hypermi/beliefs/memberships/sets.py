"""The set of groups that each node belongs to, from the homes of its edges.

With the node's own vote left out, let y_es be the chance that edge e has the home s on the strength of the
other votes, and u_e the chance that is left. The likelihood of the set S is then

    Π_e (1 - p + p·u_e + p/|S| · Σ_{s in S} y_es/π_s)

The candidates are the node's cluster and the three other groups that its edges most favour. Each of their
subsets is weighed exactly, as a mask of bits; the mask 0 stands for a loose member of the node's cluster.
"""

import math
from typing import NamedTuple

import numpy as np

from hypermi.arrays import Flags, Floats, Ints
from hypermi.beliefs.memberships.homes import Edges
from hypermi.beliefs.memberships.model import (
    GENERALIST,
    LOOSE,
    LOOSENESS,
    N_KINDS,
    SEVERAL,
    SLOTS,
    Model,
    set_factors,
)
from hypermi.compiling import inner, kernel, prefetch, wide
from hypermi.compiling.vectors import load, quad, store
from hypermi.quotient.graph import AHEAD, Records

N_SETS = 1 << SLOTS
SET_SIZES = np.array([mask.bit_count() for mask in range(N_SETS)])
FACTORS_AT_ONCE = 24  # so many fit in a float's range
LEAST_EDGES = 0.25  # with a group as their home, for it to be a candidate
LEAST_SHARE = 0.01  # in a vote
NOTICED = 0.05  # a smaller change in a vote's shares is not passed on
DOUBT = 0.01  # a node whose likeliest set lacks more than this of certainty is visited again


class Nodes(NamedTuple):
    """Nodes with their edges, and what is found of them."""

    starts: Ints
    links: Records
    clusters: Ints
    active: Flags  # whether to visit it again
    candidates: Ints  # [node, slot]: its cluster first, and -1 in unused slots
    chances: Floats  # [node, slot]: that it has several groups, and this among them
    counts: Floats  # [node, slot]: its edges with that home
    likelihoods: Floats  # [node, kind], up to a factor


class Prior(NamedTuple):
    """How common each kind of node is, and tables that depend on the purity."""

    kinds: Floats
    norms: Floats  # by kind: 1 over the sum of Π π_s over all sets of its size
    gains: Floats  # [group, kind]: the log of what one edge with that home multiplies the likelihood by


class Scratch(NamedTuple):
    """For one node. The arrays by group have a last place for -1."""

    inverses: Floats  # by group: those of its vote, else 1
    shares: Floats  # by group: those of its vote, else 0
    counts: Floats  # by group: Σ y
    whole: Floats  # by group: the part of that which is taken as certain
    slot_of: Ints  # by group: its place among the candidates, else SLOTS
    listed: Ints
    groups: Ints  # [edge, slot]
    ratios: Floats  # [edge, slot]: y/π, and then u
    terms: Floats  # by candidate
    slopes: Floats  # by mask: p/|S|
    products: Floats  # by mask
    logs: Floats  # by mask


def new_scratch(model: Model, widest: int) -> Scratch:
    size = len(model.volume_shares) + 1
    return Scratch(
        np.ones(size),
        np.zeros(size),
        np.zeros(size),
        np.zeros(size),
        np.full(size, SLOTS, np.int32),
        np.zeros(size, np.int32),
        np.zeros((widest, SLOTS), np.int32),
        np.zeros((widest, SLOTS + 1)),
        np.zeros(SLOTS + 1),
        model.purity / np.maximum(SET_SIZES, 1),
        np.ones(N_SETS),
        np.zeros(N_SETS),
    )


@inner
def _hear(model: Model, edges: Edges, scratch: Scratch, edge: int, row: int) -> float:
    """Write an edge's y/π and u into a row. Returns how much of its weight is to be taken as certain.

    That is all of an edge with several homes, which counts toward each, and an edge's further copies.
    """
    homes, total = edges.homes[edge], 0.0
    several = homes["base"] == SEVERAL
    for slot in range(SLOTS):
        group = homes["groups"][slot]
        scratch.groups[row, slot] = group
        if group < 0:
            break
        if several:
            part = max(homes["weights"][slot] - scratch.shares[group], 0.0)
            scratch.ratios[row, slot] = part / model.volume_shares[group]
        else:
            scratch.ratios[row, slot] = max(
                homes["weights"][slot] * scratch.inverses[group] - homes["base"], 0.0
            )
            part = scratch.ratios[row, slot] * model.volume_shares[group]
        total += part
    rest = 0.0 if several else homes["base"] + homes["homeless"]
    scale = 1.0 / max(total + rest, 1e-300)
    for slot in range(SLOTS):
        scratch.ratios[row, slot] *= scale
    scratch.ratios[row, SLOTS] = rest * scale
    return float(homes["copies"] if several or homes["copies"] < 1.0 else homes["copies"] - 1.0)


@inner
def _gather(model: Model, edges: Edges, nodes: Nodes, scratch: Scratch, node: int) -> tuple[int, int, float]:
    """Hear all edges. Returns the rows to weigh, the groups listed, and the edges taken as certain."""
    n_rows, n_listed, n_whole, links = 0, 0, 0.0, nodes.links
    for position in range(nodes.starts[node], nodes.starts[node + 1]):
        prefetch(edges.homes, wide(links[min(position + AHEAD // 2, len(links) - 1)]["to"]))
        edge = wide(links[position]["to"])
        whole, copies = _hear(model, edges, scratch, edge, n_rows), edges.homes[edge]["copies"]
        for slot in range(SLOTS):
            group = scratch.groups[n_rows, slot]
            if group < 0:
                break
            chance = scratch.ratios[n_rows, slot] * model.volume_shares[group]
            scratch.listed[n_listed] = group
            n_listed += scratch.counts[group] == 0.0
            scratch.counts[group] += copies * chance + 1e-30
            scratch.whole[group] += whole * chance
        n_whole += whole * (1.0 - scratch.ratios[n_rows, SLOTS])
        n_rows += whole < copies
    return n_rows, n_listed, n_whole


@inner
def _choose(nodes: Nodes, prior: Prior, scratch: Scratch, node: int, n_listed: int) -> int:
    """Set the candidates, and return their number."""
    count, best = 0, wide(nodes.clusters[node])
    while best >= 0 and count < SLOTS:
        nodes.candidates[node, count], nodes.counts[node, count] = best, scratch.counts[best]
        scratch.slot_of[best] = count
        count, best, highest = count + 1, -1, 0.0
        for place in range(n_listed):
            group = wide(scratch.listed[place])
            gain = scratch.counts[group] * prior.gains[group, 2]
            if gain > highest and scratch.counts[group] >= LEAST_EDGES and scratch.slot_of[group] == SLOTS:
                best, highest = group, gain
    for slot in range(count, SLOTS):
        nodes.candidates[node, slot] = -1
    return count


@inner
def _multiply(model: Model, scratch: Scratch, first: int, last: int) -> None:
    """Set each set's product of the factors in these rows. A vector holds the sets of the two low bits."""
    terms, loose, p = scratch.terms, 1.0, model.purity
    for high in range(4):
        store(scratch.products, high, quad((1.0, 1.0, 1.0, 1.0)))
    for row in range(first, last):
        for slot in range(SLOTS):
            terms[slot] = 0.0
        for slot in range(SLOTS):
            if scratch.groups[row, slot] < 0:
                break
            terms[scratch.slot_of[scratch.groups[row, slot]]] = scratch.ratios[row, slot]
        base = 1.0 - p + p * scratch.ratios[row, SLOTS]
        low = quad((0.0, terms[0], terms[1], terms[0] + terms[1]))
        for high in range(4):
            sums = low + (terms[2] * (high & 1) + terms[3] * (high >> 1))
            store(
                scratch.products,
                high,
                load(scratch.products, high) * (base + load(scratch.slopes, high) * sums),
            )
        loose *= 1.0 - LOOSENESS + LOOSENESS * (base + p * terms[0])
    scratch.products[0] = loose


@inner
def _kind(mask: int) -> int:
    return wide(SET_SIZES[mask]) if mask else LOOSE


@inner
def _weigh(
    model: Model,
    nodes: Nodes,
    prior: Prior,
    scratch: Scratch,
    node: int,
    count: int,
    n_rows: int,
    whole: float,
) -> float:
    """Set the likelihood of each set in `products`, and return that of a generalist on the same scale."""
    _multiply(model, scratch, 0, min(n_rows, FACTORS_AT_ONCE))
    if n_rows <= FACTORS_AT_ONCE and whole == 0.0:
        return 1.0
    logs, log_noise = scratch.logs, math.log(1.0 - model.purity)
    for mask in range(1 << count):
        logs[mask] = whole * (log_noise if mask else math.log(1.0 - LOOSENESS * model.purity))
        for slot in range(count):
            if max(mask, 1) >> slot & 1:
                group = nodes.candidates[node, slot]
                logs[mask] += scratch.whole[group] * prior.gains[group, _kind(mask)]
    for first in range(FACTORS_AT_ONCE, max(n_rows, 1) + FACTORS_AT_ONCE, FACTORS_AT_ONCE):
        for mask in range(1 << count):
            logs[mask] += math.log(scratch.products[mask])
        _multiply(model, scratch, first, min(n_rows, first + FACTORS_AT_ONCE))
    shift = 0.0 if prior.kinds[GENERALIST] > 0.0 else -math.inf
    for mask in range(1 << count):
        if prior.kinds[_kind(mask)] > 0.0:
            shift = max(shift, logs[mask])
    for mask in range(1 << count):
        scratch.products[mask] = math.exp(min(logs[mask] - shift, 0.0)) if logs[mask] > shift - 60 else 0.0
    return math.exp(min(-shift, 0.0))


@inner
def _conclude(
    model: Model, nodes: Nodes, prior: Prior, scratch: Scratch, node: int, count: int, generalist: float
) -> float:
    """Set the node's chances, and its expected w in `terms`. Returns the chance of the likeliest set."""
    weights, terms, by_kind = scratch.logs, scratch.terms, nodes.likelihoods
    weights[0] = 1.0
    for slot in range(count):  # Π π_s of each set
        for mask in range(1 << slot):
            weights[mask | 1 << slot] = weights[mask] * model.volume_shares[nodes.candidates[node, slot]]
    weights[0] = weights[1]
    total = highest = generalist * prior.kinds[GENERALIST]
    for mask in range(1 << count):
        scratch.products[mask] *= weights[mask] * prior.norms[_kind(mask)]
        weights[mask] = scratch.products[mask] * prior.kinds[_kind(mask)]
        total, highest = total + weights[mask], max(highest, weights[mask])
    scale = 1.0 / total
    for kind in range(N_KINDS):
        by_kind[node, kind] = 0.0
    by_kind[node, GENERALIST] = min(generalist * scale, 1e30)
    for mask in range(1 << count):
        by_kind[node, _kind(mask)] += min(scratch.products[mask] * scale, 1e30)
    for slot in range(SLOTS):
        share, chance = LOOSENESS * weights[0] * (slot == 0), 0.0
        for mask in range(1 << slot, 1 << count):
            held = weights[mask] * (mask >> slot & 1)
            share, chance = (
                share + held * scratch.slopes[mask] / model.purity,
                chance + held * (mask != 1 << slot),
            )
        terms[slot], nodes.chances[node, slot] = share * scale, chance * scale
    return float(highest * scale)


@inner
def _vote(model: Model, edges: Edges, nodes: Nodes, scratch: Scratch, node: int, count: int) -> bool:
    """Replace the node's vote if it has changed enough, and say whether it has."""
    vote, change = model.votes[node], 0.0
    for slot in range(SLOTS):
        if vote["groups"][slot] >= 0 and scratch.slot_of[vote["groups"][slot]] == SLOTS:
            change += vote["shares"][slot]
    for slot in range(count):
        change += abs(scratch.terms[slot] - scratch.shares[nodes.candidates[node, slot]])
    if change < NOTICED:
        return False
    _recall(model, scratch, node, False)
    filled = 0
    for slot in range(SLOTS):
        vote["groups"][slot], vote["shares"][slot] = -1, 0.0
    for slot in range(count):
        if scratch.terms[slot] >= LEAST_SHARE:
            vote["groups"][filled], vote["shares"][filled] = nodes.candidates[node, slot], scratch.terms[slot]
            filled += 1
    set_factors(model, node)
    for position in range(nodes.starts[node], nodes.starts[node + 1]):
        edges.stale[nodes.links[position]["to"]] = True
    return True


@inner
def _recall(model: Model, scratch: Scratch, node: int, present: bool) -> None:
    """Lay a node's vote out by group, or clear it."""
    vote = model.votes[node]
    for slot in range(SLOTS):
        group = vote["groups"][slot]
        if group >= 0:
            scratch.inverses[group] = vote["inverses"][slot] if present else 1.0
            scratch.shares[group] = vote["shares"][slot] if present else 0.0


@kernel
def find_sets(
    model: Model, edges: Edges, nodes: Nodes, prior: Prior, scratch: Scratch, first: int, last: int
) -> int:
    """Visit the active nodes in a range, and return how many changed their vote."""
    n_changed = 0
    for node in range(first, last):
        if not nodes.active[node]:
            continue
        _recall(model, scratch, node, True)
        n_rows, n_listed, whole = _gather(model, edges, nodes, scratch, node)
        count = _choose(nodes, prior, scratch, node, n_listed)
        generalist = _weigh(model, nodes, prior, scratch, node, count, n_rows, whole)
        certainty = _conclude(model, nodes, prior, scratch, node, count, generalist)
        changed = _vote(model, edges, nodes, scratch, node, count)
        nodes.active[node] = changed or certainty < 1.0 - DOUBT
        n_changed += changed
        _recall(model, scratch, node, False)
        for place in range(n_listed):
            scratch.counts[scratch.listed[place]] = scratch.whole[scratch.listed[place]] = 0.0
        for slot in range(count):
            scratch.slot_of[nodes.candidates[node, slot]] = SLOTS
    return n_changed
