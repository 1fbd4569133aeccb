import itertools
import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import hypermi as hm
from hypermi.beliefs.messages import SIZE, VOLUME
from hypermi.beliefs.propagation import Propagation, warm
from hypermi.beliefs.purity import ANYWHERE, AVOIDANCE, MIXED, PURITIES
from hypermi.running import Control
from tests import cases


def likelihood(clusters, shares, weights):
    """That of an edge whose members are in these clusters, over that of a single cluster."""
    from_home = sum(
        weight * share * math.prod(1 - p + p * (cluster == home) / share for cluster in clusters)
        for p, weight in zip(PURITIES, weights, strict=False)
        for home, share in enumerate(shares)
    )
    mixed = (1 - AVOIDANCE * (len(set(clusters)) == 1)) / (1 - AVOIDANCE * sum(shares ** len(clusters)))
    return from_home + weights[ANYWHERE] + weights[MIXED] * mixed


def enumerated(edges, allowed, priors, shares, weights_of_size):
    """The beliefs and the log evidence, summed over all labels."""
    beliefs = np.zeros((len(allowed), len(priors)))
    for labels in itertools.product(*allowed):
        beliefs[range(len(labels)), labels] += math.prod(priors[label] for label in labels) * math.prod(
            likelihood([labels[node] for node in edge], shares, weights_of_size[len(edge)]) for edge in edges
        )
    return beliefs / beliefs[0].sum(), math.log(beliefs[0].sum())


@st.composite
def trees(draw):
    edges, n = [], 1
    while n < 5:
        new = draw(st.integers(1, 6 - n))
        edges.append([draw(st.integers(0, n - 1)), *range(n, n + new)])
        n += new
    return hm.Hypergraph(edges)


def assert_exact(H, n_clusters, n_slots, pinned, seed):
    rng, n = np.random.default_rng(seed), H.n_nodes
    clusters = np.array([rng.permutation(n_clusters)[:n_slots] for _ in range(n)])
    pinned, leanings = np.isin(range(n), pinned), rng.uniform(0.1, 1, (n, n_slots + 1))
    propagation = Propagation(cases.level_of(H), clusters, leanings, pinned, n_clusters, rng)
    priors, shares = rng.dirichlet([4] * n_clusters, 2)
    # Masses so large that no belief moves them hold the shares fixed.
    propagation.field.masses[:, SIZE] = np.append(priors, 1) * 1e15
    propagation.field.masses[:, VOLUME] = np.append(shares, 1) * 1e15
    propagation._count_masses = lambda: None
    mixture = propagation.mixture
    mixture.weights[:] *= rng.uniform(0.05, 1, mixture.weights.shape)
    propagation.run(25, Control(), tolerance=0.0, learning=False)

    unit = cases.by_node(H, range(n))
    edges = [[unit[node] for node in edge] for edge in H.edges]
    allowed = [clusters[node, :1] if pinned[node] else range(n_clusters) for node in range(n)]
    beliefs, evidence = enumerated(edges, allowed, priors, shares, mixture.weights[mixture.group_of_size])
    found = propagation.matrix().toarray()
    rests = (found == 0) * (1 - found.sum(axis=1, keepdims=True))
    assert found + rests == pytest.approx(beliefs, abs=1e-5)
    assert propagation.evidence() == pytest.approx(evidence, abs=1e-5)


@pytest.mark.parametrize(("n_clusters", "n_slots"), [(2, 2), (3, 3), (3, 2)])
@settings(max_examples=12)
@given(trees(), st.lists(st.integers(0, 4), max_size=2), st.integers(0, 99))
def test_on_a_tree_beliefs_and_evidence_are_exact(n_clusters, n_slots, H, pinned, seed):
    """With one cluster outside the slots, the rest is that cluster, so nothing is approximated either."""
    assert_exact(H, n_clusters, n_slots, pinned, seed)


def test_an_edge_long_enough_for_logarithms_is_exact():
    assert_exact(hm.Hypergraph([range(14), [13, 14]]), 2, 2, range(6), seed=0)


@pytest.mark.parametrize("n_slots", [2, 4])
@pytest.mark.parametrize("weight", [1, 1e6])
def test_edges_of_thousands_of_nodes_are_stable(n_slots, weight):
    edges, truth = cases.groups(3, 2500, degree=8, purity=0.8, edge_size=2000)
    H, rng = hm.Hypergraph(edges, weights=[weight] * len(edges)), np.random.default_rng(0)
    labels = cases.by_unit(H, truth)
    blurred = np.where(rng.random(len(labels)) < 0.1, rng.permutation(labels), labels)
    propagation = warm(cases.level_of(H), blurred, np.zeros(len(labels), bool), n_slots, rng)
    propagation.run(8, Control(), tolerance=1e-4)
    assert 0 < propagation.evidence() < math.inf
    assert propagation.field.beliefs.sum(axis=1) == pytest.approx(1)
    assert (propagation.labels() == labels).mean() > 0.98


def test_learning_finds_how_pure_the_edges_are():
    edges, truth = cases.groups(3, 100, purity=0.7, edge_size=4)
    H = hm.Hypergraph(edges)
    rng = np.random.default_rng(0)
    propagation = warm(cases.level_of(H), cases.by_unit(H, truth), np.zeros(300, bool), 3, rng)
    propagation.run(40, Control(), tolerance=0.0)
    assert propagation.mixture.weights[0, len(PURITIES) - 1] == pytest.approx(0.7, abs=0.06)
