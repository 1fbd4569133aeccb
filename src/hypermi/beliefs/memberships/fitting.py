"""The rounds that fit memberships to a hypergraph, starting from a partition.

repeat:
    find the homes of the edges in which a vote has changed
    find the sets of the nodes that are in doubt, and let them vote again
    learn the prior from a sample of the nodes
until hardly a vote changes
"""

from collections.abc import Callable
from functools import partial
from itertools import pairwise
from typing import TypeVar

import numpy as np

from hypermi.arrays import Floats, Ints, sums_by
from hypermi.beliefs.memberships.homes import Edges, find_homes, home_shares, new_edges, new_tally
from hypermi.beliefs.memberships.messages import new_heard
from hypermi.beliefs.memberships.model import Model, new_model, votes_for
from hypermi.beliefs.memberships.nodes import Nodes, Sample, new_nodes, new_sample, visit_nodes
from hypermi.beliefs.memberships.prior import (
    PURITY_RANGE,
    Prior,
    first_kinds,
    learnt_kinds,
    learnt_purities,
    new_prior,
)
from hypermi.beliefs.memberships.sets import new_sets
from hypermi.quotient.graph import Quotient
from hypermi.running import Control

T = TypeVar("T")

FEWEST_ROUNDS, MOST_ROUNDS = 2, 8
SETTLED = 0.02  # the share of the nodes that may still change their vote
PURITY_TOLERANCE = 0.25  # in log odds; after a greater change, every node is visited again
VOLUME_TOLERANCE = 0.05  # the same for π, as the share of the seats that has moved
SAMPLED_PAIRS, SAMPLED_NODES = 5000, 5000
AT_ONCE = 1 << 15  # incidences in one call of a kernel, so that Ctrl-C is heard


def fitted(graph: Quotient, clusters: Ints, n_clusters: int, control: Control) -> tuple[Model, Nodes]:
    """The model and the nodes' sets, for a graph of single nodes."""
    edges = new_edges(np.append(graph.edges["start"], len(graph.members)), graph.members["to"])
    edges.homes["copies"] = graph.edges["weight"]
    nodes, sample = new_nodes(graph, clusters), new_sample(len(clusters), SAMPLED_NODES)
    shares = _volume_shares(graph, nodes, n_clusters)
    purities = heeded = (_purity_of_pairs(edges, clusters, shares),) * 2
    model = new_model(shares, votes_for(clusters, purities[0]))
    kinds, bands = first_kinds(n_clusters, int(nodes.bands.max()) + 1), nodes.bands[:: sample.step].copy()
    for n_rounds in range(1, MOST_ROUNDS + 1):
        settle_edges(model, edges, control)
        prior = new_prior(model, home_shares(model, edges), kinds, *purities)
        n_changed = settle_nodes(model, edges, nodes, prior, sample, control)
        kinds = learnt_kinds(kinds, sample.likelihoods, bands)
        purities = learnt_purities(prior, sample.kinds, sample.at_home, sample.seats)
        shares = _volume_shares(graph, nodes, n_clusters)
        if moved := np.abs(shares - model.volume_shares).sum() > 2 * VOLUME_TOLERANCE:
            model, edges.stale[:] = new_model(shares, model.votes), True
        if moved or abs(_log_odds(purities[0]) - _log_odds(heeded[0])) > PURITY_TOLERANCE:
            heeded, nodes.active[:] = purities, True
        elif n_changed <= SETTLED * len(clusters) and n_rounds >= FEWEST_ROUNDS:
            break
    return model, nodes


def settle_edges(model: Model, edges: Edges, control: Control) -> None:
    """Find the homes of all stale edges."""
    _in_lanes(lambda: partial(find_homes, model, edges, new_tally(model)), edges.offsets, control)


def settle_nodes(
    model: Model, edges: Edges, nodes: Nodes, prior: Prior, sample: Sample, control: Control
) -> int:
    """Visit all active nodes, and return how many changed their vote."""
    state, widest = (model, edges, nodes, prior, sample), int(np.diff(nodes.starts).max())
    counts = _in_lanes(
        lambda: partial(visit_nodes, *state, new_heard(model, widest), new_sets(prior)), nodes.starts, control
    )
    return sum(counts)


def _in_lanes(new_worker: Callable[[], Callable[[int, int], T]], offsets: Ints, control: Control) -> list[T]:
    """Work through all rows, in ranges that the threads take in turn. No row reads what another writes."""
    bounds = np.searchsorted(offsets, np.arange(0, offsets[-1], AT_ONCE))
    ranges, outcomes = list(pairwise([*bounds.tolist(), len(offsets) - 1])), list[T]()
    n_lanes = min(control.threads, len(ranges))

    def work(_start: int, _stop: int, lane: int) -> None:
        worker = new_worker()
        outcomes.extend([worker(first, last) for first, last in ranges[lane::n_lanes]])

    control.split(work, n_lanes)
    return outcomes


def _log_odds(chance: float) -> float:
    return float(np.log(chance / (1 - chance)))


def _purity_of_pairs(edges: Edges, clusters: Ints, shares: Floats) -> float:
    """A first purity: two members of an edge both come from its home with chance p²."""
    seats = np.linspace(0, len(edges.members) - 1, SAMPLED_PAIRS).astype(np.int64)
    chosen = np.searchsorted(edges.offsets, seats, "right") - 1
    starts, sizes = edges.offsets[chosen], edges.offsets[chosen + 1] - edges.offsets[chosen]
    others = starts + (seats - starts + np.random.default_rng(0).integers(1, sizes)) % sizes
    together = clusters[edges.members[seats]] == clusters[edges.members[others]]
    by_chance = shares @ shares
    excess = (np.average(together, weights=edges.homes["copies"][chosen]) - by_chance) / (1 - by_chance)
    return float(np.clip(np.sqrt(max(excess, 0.0)), *PURITY_RANGE))


def _volume_shares(graph: Quotient, nodes: Nodes, n_clusters: int) -> Floats:
    """π, with each node's edges divided among its groups."""
    volumes = sums_by(nodes.candidates[:, 0], graph.volumes, n_clusters)
    units, slots = np.nonzero(nodes.chances[:, 1:] > 0.5)
    moved = graph.volumes[units] / (1 + np.bincount(units)[units])
    volumes += sums_by(nodes.candidates[units, slots + 1], moved, n_clusters)
    volumes -= sums_by(nodes.candidates[units, 0], moved, n_clusters)
    volumes = np.maximum(volumes, graph.volumes.sum() / len(graph.members))  # a cluster may have no edge
    return np.asarray(volumes / volumes.sum())
