"""The kernels of memberships against their formulas, written out plainly."""

from itertools import combinations
from math import prod

import numpy as np
import pytest

import hypermi as hm
from hypermi.beliefs.memberships import fitting, homes, nodes, prior
from hypermi.beliefs.memberships.model import HOMELESS, LOOSE, VOTE, new_model
from hypermi.quotient.numbering import numbered
from hypermi.running import Control

SHARES = np.array([0.4, 0.3, 0.2, 0.1])


def plain_homes(votes, members, without=None):
    """y for each group, and u. `votes` are nodes × groups, each p·w."""
    noises = 1 - votes.sum(axis=1)
    others = [node for node in members if node != without]
    excess = SHARES * (np.prod(1 + votes[others] / SHARES / noises[others, None], axis=0) - 1)
    rest = 1 + HOMELESS / noises[members].prod() ** (1 - 1 / len(members))
    return excess / (excess.sum() + rest), rest / (excess.sum() + rest)


def plain_likelihood(heard, groups, purity, home_shares):
    """`heard` has the y, u and weight of each edge. Its further copies are certain of their homes."""
    lifts = np.isin(range(len(SHARES)), groups) / len(groups) / home_shares
    return prod(
        (1 - purity + purity * (u + y @ lifts)) * np.prod((1 - purity + purity * lifts) ** ((weight - 1) * y))
        for y, u, weight in heard
    )


def plain_posterior(heard, candidates, kinds, purities, home_shares):
    """The chance of each set of the candidates."""
    weights = {
        "generalist": kinds[0],
        "loose": kinds[LOOSE]
        * SHARES[candidates[0]]
        * plain_likelihood(heard, candidates[:1], purities[LOOSE], home_shares),
    }
    for size in range(1, len(candidates) + 1):
        norm = sum(map(prod, combinations(SHARES, size)))
        for groups in combinations(candidates, size):
            likelihood = plain_likelihood(heard, groups, purities[size], home_shares)
            weights[groups] = kinds[size] * prod(SHARES[list(groups)]) / norm * likelihood
    return {groups: weight / sum(weights.values()) for groups, weight in weights.items()}


@pytest.mark.parametrize(("degree", "most_weight"), [(6, 1), (6, 3), (40, 1)])
def test_a_round_follows_the_formulas(degree, most_weight):
    rng = np.random.default_rng(degree)
    H, _ = hm.generate.overlapping(60, 4, overlap=0.5, mean_degree=degree)
    graph = numbered(hm.Hypergraph(H, weights=rng.integers(1, most_weight + 1, H.n_edges))).graph
    members = [graph.members["to"][edge["start"] : edge["stop"]].tolist() for edge in graph.edges]
    plain_votes = rng.dirichlet([0.5] * 5, len(graph.sizes))[:, :4] * 0.9
    votes = np.zeros(len(plain_votes), VOTE)
    votes["groups"], votes["shares"] = range(4), plain_votes
    model = new_model(SHARES, votes)
    edges = homes.new_edges(np.append(graph.edges["start"], len(graph.members)), graph.members["to"])
    edges.homes["copies"] = graph.edges["weight"]
    fitting.settle_edges(model, edges, Control())

    chances = np.array([plain_homes(plain_votes, edge)[0] for edge in members])
    seats = (graph.edges["weight"] * graph.edges["size"]) @ chances
    home_shares = homes.home_shares(model, edges)
    assert home_shares == pytest.approx(0.9 * seats / seats.sum() + 0.1 * SHARES, rel=1e-4)
    housed = edges.labels >= 0
    assert housed.any()
    assert (edges.labels == chances.argmax(axis=1))[housed].mean() > 0.9

    found, sample = nodes.new_nodes(graph, rng.integers(4, size=len(votes))), nodes.new_sample(len(votes), 99)
    kinds = np.tile(prior.FIRST_KINDS, (found.bands.max() + 1, 1))
    given = prior.new_prior(model, home_shares, kinds, 0.7, 0.8)
    fitting.settle_nodes(model, edges, found, given, sample, Control())
    assert (found.candidates >= 0).all(axis=1).any()
    for node, row in enumerate(found.candidates.tolist()):
        heard = [
            (*plain_homes(plain_votes, edge, node), weight)
            for edge, weight in zip(members, graph.edges["weight"], strict=True)
            if node in edge
        ]
        candidates = [group for group in row if group >= 0]
        posterior = plain_posterior(heard, candidates, kinds[0], given.purities, home_shares)
        shared = {groups: p for groups, p in posterior.items() if isinstance(groups, tuple) and groups[1:]}
        expected = [sum(p for groups, p in shared.items() if group in groups) for group in row]
        assert found.chances[node] == pytest.approx(expected, abs=1e-4)
        counts = sum(weight * y for y, _, weight in heard)
        assert found.counts[node, : len(candidates)] == pytest.approx(counts[candidates], abs=1e-3)
        by_kind = sample.likelihoods[node] * kinds[0]
        assert by_kind[0] / by_kind.sum() == pytest.approx(posterior["generalist"], abs=1e-4)


def test_the_kinds_are_learnt_for_each_band():
    bands = np.repeat([0, 1], 500).astype(np.int32)
    likelihoods = np.full((1000, 6), 1e-6)
    likelihoods[np.arange(1000), np.where(np.arange(1000) < 700, 1, 2)] = 1
    kinds = prior.learnt_kinds(prior.first_kinds(9, 2), likelihoods, bands)
    assert kinds[:, 1:3] == pytest.approx(np.array([[1, 0], [0.4, 0.6]]), abs=0.01)
