"""A pass over the nodes: the posterior of each one's sets, its new vote, and what it says of the prior."""

from typing import NamedTuple

import numpy as np

from hypermi.arrays import Flags, Floats, Ints
from hypermi.beliefs.memberships.homes import Edges
from hypermi.beliefs.memberships.messages import COUNT, Heard, forget, hear
from hypermi.beliefs.memberships.model import GENERALIST, N_KINDS, SINGLE, SLOTS, Model, set_factors
from hypermi.beliefs.memberships.prior import SIZES, Prior, bands_of
from hypermi.beliefs.memberships.sets import HOLDS, KINDS, Sets, choose, seats_at_home, weigh
from hypermi.compiling import inner, kernel, wide
from hypermi.quotient.graph import Quotient, Records

SHARED = HOLDS * (SIZES[KINDS] > 1)  # [slot, mask]: whether the set holds that candidate and another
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
    at_home: Floats  # its seats at home, under that set
    seats: Floats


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
    return Sample(step, np.ones((count, N_KINDS)), np.zeros(count, np.int64), *np.zeros((2, count)))


@inner
def _posterior(model: Model, prior: Prior, sets: Sets, band: int, count: int, generalist: float) -> float:
    """Set the posterior of each set in `spare`, and return the greatest, or a generalist's if that is more.

    `products` take in the prior of each set among those of its kind, which is in proportion to Π π_s.
    """
    weights = sets.spare
    weights[0] = 1.0
    for slot in range(count):
        for mask in range(1 << slot):
            weights[mask | 1 << slot] = weights[mask] * model.volume_shares[sets.candidates[slot]]
    weights[0] = weights[1]
    total = highest = generalist * prior.kinds[band, GENERALIST]
    for mask in range(1 << count):
        sets.products[mask] *= weights[mask] * prior.norms[KINDS[mask]]
        weights[mask] = sets.products[mask] * prior.kinds[band, KINDS[mask]]
        total, highest = total + weights[mask], max(highest, weights[mask])
    for mask in range(1 << count):
        weights[mask] *= 1.0 / total
    return float(highest / total)


@inner
def _conclude(nodes: Nodes, heard: Heard, sets: Sets, node: int, count: int) -> None:
    """Keep what is found of a node, and set `terms` to its expected p·w.

    The chance that it is in another group alone earns that no vote, so the groups stay the partition's.
    """
    for slot in range(SLOTS):
        group, share, chance = sets.candidates[slot] if slot < count else -1, 0.0, 0.0
        for mask in range(3, 1 << count):
            held = sets.spare[mask] * SHARED[slot, mask]
            share, chance = share + held * sets.slopes[mask], chance + held
        nodes.candidates[node, slot], nodes.chances[node, slot], sets.terms[slot] = group, chance, share
        nodes.counts[node, slot] = heard.by_group[group, COUNT] if slot < count else 0.0
    sets.terms[0] += sets.spare[0] * sets.slopes[0] + sets.spare[1] * sets.slopes[1]


@inner
def _vote(model: Model, prior: Prior, sets: Sets, node: int, count: int) -> bool:
    """Replace the node's vote by `terms` if they differ enough, and say whether they do."""
    vote, change = model.votes[node], 0.0
    sets.terms[SLOTS] = 0.0
    for slot in range(SLOTS):
        change += sets.terms[slot]
        if vote["groups"][slot] >= 0:
            old = vote["shares"][slot]
            change += old - 2 * min(old, sets.terms[sets.slot_of[vote["groups"][slot]]])
    if change < NOTICED * prior.purities[SINGLE]:
        return False
    filled = 0
    for slot in range(SLOTS):
        vote["groups"][slot], vote["shares"][slot] = -1, 0.0
    for slot in range(count):
        if sets.terms[slot] >= LEAST_SHARE:
            vote["groups"][filled], vote["shares"][filled] = sets.candidates[slot], sets.terms[slot]
            filled += 1
    set_factors(model, node)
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


@kernel
def visit_nodes(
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
        count = choose(prior, heard, sets, wide(nodes.candidates[node, 0]), n_listed)
        generalist = weigh(prior, heard, sets, count, n_rows, n_certain)
        certainty = _posterior(model, prior, sets, wide(nodes.bands[node]), count, generalist)
        _conclude(nodes, heard, sets, node, count)
        changed = _vote(model, prior, sets, node, count)
        nodes.active[node] = changed or certainty < 1.0 - DOUBT
        n_changed += changed
        for position in range(start, stop if changed else start):
            edges.stale[nodes.links[position]["to"]] = True
        if node % sample.step == 0:
            place = node // sample.step
            mask = max(_draw(sample, sets, place, count, generalist), 0)
            sample.at_home[place] = seats_at_home(prior, heard, sets, mask, n_rows)
            sample.seats[place] = n_rows + n_certain
        forget(heard, n_listed)
        for slot in range(count):
            sets.slot_of[sets.candidates[slot]] = SLOTS
    return n_changed
