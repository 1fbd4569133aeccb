"""The rounds that fit memberships to a hypergraph, starting from a partition.

repeat:
    find the homes of the edges in which a vote has changed
    find the sets of the nodes that are in doubt, and let them vote again
    learn, from a sample, the purity and how common each kind of node is (expectation-maximisation)
until hardly a vote changes
"""

from collections.abc import Iterator

import numpy as np

from hypermi.arrays import Floats, Ints
from hypermi.beliefs.memberships.homes import Edges, find_homes, new_tally
from hypermi.beliefs.memberships.model import (
    GENERALIST,
    HOMES,
    LOOSE,
    LOOSENESS,
    N_KINDS,
    SLOTS,
    VOTE,
    Model,
    new_model,
)
from hypermi.beliefs.memberships.sets import Nodes, Prior, find_sets, new_scratch
from hypermi.quotient.graph import Quotient, widest

MOST_ROUNDS = 12
SETTLED = 0.01  # the share of the nodes that may still change their vote
FIRST_PURITY, PURITY_RANGE = 0.7, (0.02, 0.98)
PURITY_STEPS = 3
PURITY_TOLERANCE = 0.15  # in log odds; a new purity makes every edge stale
FIRST_KINDS = (0.01, 0.85, 0.1, 0.02, 0.005, 0.015)
KIND_STEPS = 12
SAMPLED_INCIDENCES, SAMPLED_NODES = 30_000, 4000
AT_ONCE = 1 << 19  # incidences in one call of a kernel, so that Ctrl-C is heard


def fitted(graph: Quotient, clusters: Ints, n_clusters: int) -> tuple[Model, Nodes]:
    """The model and the nodes' sets, for a graph of single nodes."""
    offsets = np.append(graph.edges["start"], len(graph.members))
    edges = new_edges(offsets, graph.members["to"])
    edges.homes["copies"] = graph.edges["weight"]
    nodes, votes = _new_nodes(graph, clusters), np.zeros(len(clusters), VOTE)
    votes["groups"], votes["shares"][:, 0] = nodes.candidates, 1.0
    model = new_model(_volume_shares(graph, votes, n_clusters), FIRST_PURITY, votes)
    for _ in range(PURITY_STEPS):
        model = new_model(model.volume_shares, _purity(model, edges), votes)
    kinds, edges.stale[:] = _first_kinds(n_clusters), True
    for _ in range(MOST_ROUNDS):
        settle_edges(model, edges)
        prior, scratch = _prior(model, kinds), new_scratch(model, widest(graph))
        n_changed = sum(
            find_sets(model, edges, nodes, prior, scratch, *span) for span in _spans(graph.starts)
        )
        kinds, purity = _learnt_kinds(kinds, nodes.likelihoods), _purity(model, edges)
        if abs(np.log(purity / (1 - purity) * (1 - model.purity) / model.purity)) > PURITY_TOLERANCE:
            model = new_model(_volume_shares(graph, votes, n_clusters), purity, votes)
            edges.stale[:] = nodes.active[:] = True
        elif n_changed <= SETTLED * len(clusters) and _:
            break
    return model, nodes


def new_edges(offsets: Ints, members: Ints) -> Edges:
    """Edges that are all stale."""
    count = len(offsets) - 1
    return Edges(
        np.array(offsets, np.int64),
        np.array(members, np.int32),
        np.ones(count, bool),
        np.zeros(count, HOMES),
        np.empty(count, np.int32),
    )


def settle_edges(model: Model, edges: Edges) -> None:
    """Find the homes of all stale edges."""
    tally = new_tally(len(model.volume_shares))
    for first, last in _spans(edges.offsets):
        find_homes(model, edges, tally, first, last, 1)
    edges.stale[:] = False


def _new_nodes(graph: Quotient, clusters: Ints) -> Nodes:
    count = len(clusters)
    candidates = np.full((count, SLOTS), -1, np.int32)
    candidates[:, 0] = clusters
    chances, counts, likelihoods = (np.zeros((count, width), np.float32) for width in (SLOTS, SLOTS, N_KINDS))
    active = np.ones(count, bool)
    return Nodes(
        graph.starts, graph.links, clusters.astype(np.int32), active, candidates, chances, counts, likelihoods
    )


def _spans(offsets: Ints) -> Iterator[tuple[int, int]]:
    bounds = [*np.searchsorted(offsets, np.arange(0, offsets[-1], AT_ONCE)).tolist(), len(offsets) - 1]
    return zip(bounds, bounds[1:], strict=False)


def _volume_shares(graph: Quotient, votes: np.ndarray, n_clusters: int) -> Floats:
    """Each group's share of the seats that are taken at home; never none."""
    seats = votes["shares"] * graph.volumes[:, None]
    volumes = np.bincount(votes["groups"].ravel() + 1, seats.ravel(), n_clusters + 1)[1:]
    volumes = np.maximum(volumes, graph.volumes.sum() / len(graph.members))
    return np.asarray(volumes / volumes.sum())


def _purity(model: Model, edges: Edges) -> float:
    """One step of EM, on a sample of the edges."""
    step, count = 1 + len(edges.members) // SAMPLED_INCIDENCES, len(edges.stale)
    edges.stale[step // 2 :: step] = True
    purity = find_homes(model, edges, new_tally(len(model.volume_shares)), step // 2, count, step)
    edges.stale[step // 2 :: step] = False
    return float(np.clip(purity, *PURITY_RANGE))


def _first_kinds(n_clusters: int) -> Floats:
    """A node in all groups is a generalist, except that with two groups it is taken to be in both."""
    kinds = np.array(FIRST_KINDS)
    kinds[max(n_clusters, 3) : LOOSE] = 0.0
    kinds[GENERALIST] *= n_clusters > 2
    return np.asarray(kinds / kinds.sum())


def _learnt_kinds(kinds: Floats, likelihoods: Floats) -> Floats:
    """Steps of EM. One more node, of the first kinds, keeps any from dying out."""
    sample = likelihoods[:: 1 + len(likelihoods) // SAMPLED_NODES].astype(np.float64)
    extra = np.array(FIRST_KINDS) * (kinds > 0)
    for _ in range(KIND_STEPS):
        kinds = kinds * ((1 / (sample @ kinds)) @ sample) + extra
        kinds /= kinds.sum()
    return kinds


def _prior(model: Model, kinds: Floats) -> Prior:
    shares, norms = model.volume_shares, np.ones(N_KINDS)
    products = shares  # by the last group of the set
    for size in range(2, SLOTS + 1):
        products = shares * (np.cumsum(products) - products)
        norms[size] = 1 / products.sum() if kinds[size] else 0.0
    purities = model.purity * np.array([0.0, *np.ones(SLOTS), LOOSENESS])
    sizes = np.array([1, *range(1, SLOTS + 1), 1])
    return Prior(kinds, norms, np.log1p(purities / (1 - purities) / sizes / shares[:, None]))
