import itertools
from collections import Counter

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import hypermi as hm
from hypermi.models.objective import Objective
from hypermi.search.chain import Chain
from tests import cases, twin

each_model = pytest.mark.parametrize("model", twin.MODELS)


def chain_on(H, model, n_clusters, seed=0):
    return Chain(Objective(cases.level_of(H), model, None), n_clusters, np.random.default_rng(seed))


def entropy(model, H, labels):
    return twin.entropy(model, H, cases.by_node(H, labels), alphas=[1.0] * 4)


@each_model
@pytest.mark.parametrize("beta", [0.0, 1.2])
def test_states_are_visited_in_proportion_to_z_to_the_minus_beta(model, beta):
    H, n_samples = hm.Hypergraph([[0, 1], [0, 1, 2], [2, 3], [0, 1, 3]]), 3000
    states = list(itertools.product(range(2), repeat=4))
    odds = np.exp([-beta * entropy(model, H, state) for state in states])
    expected = n_samples * odds / odds.sum()
    chain, seen, betas = chain_on(H, model, 2), Counter(), np.full(300, beta)
    for _ in range(n_samples):
        chain.run(betas)
        seen[tuple(chain.partition.labels.tolist())] += 1
    chi_squared = (([seen[state] for state in states] - expected) ** 2 / expected).sum()
    assert chi_squared < 45  # with 15 degrees of freedom, chance passes this once in 14,000 times


@pytest.mark.parametrize("model", twin.PAPER_MODELS)
@settings(max_examples=30)
@given(drawn=st.data(), n_clusters=st.sampled_from([1, 2, 4, 15]), seed=st.integers(0, 99))
def test_the_path_is_exact_and_the_best_state_is_kept(model, drawn, n_clusters, seed):
    H = drawn.draw(cases.hypergraphs(model))
    chain = chain_on(H, model, n_clusters, seed)
    start, lowest = entropy(model, H, chain.partition.labels), 0.0
    for beta in (0.0, 0.3, 5.0, 0.0):
        path = chain.run(np.full(150, beta))
        lowest = min(lowest, path.min())
        assert path[-1] == pytest.approx(entropy(model, H, chain.partition.labels) - start, abs=1e-5)
        assert chain.lowest == lowest == pytest.approx(entropy(model, H, chain.best.labels) - start, abs=1e-5)


def test_the_assortative_path_stays_close_to_the_entropy():
    H = hm.Hypergraph(cases.groups()[0])
    chain = chain_on(H, "assortative", 3)
    start, path = entropy("assortative", H, chain.partition.labels), chain.run(np.geomspace(0.1, 3, 5000))
    assert path[-1] == pytest.approx(entropy("assortative", H, chain.partition.labels) - start, rel=0.01)


def test_a_proposal_may_be_the_current_label():
    H = hm.Hypergraph(cases.noise(20, 30))
    chain, moves = chain_on(H, "degree-corrected", 3), 0
    for _ in range(2000):
        before = chain.partition.labels.copy()
        chain.run(np.zeros(1))
        moves += np.count_nonzero(before != chain.partition.labels)
    assert moves / 2000 == pytest.approx(2 / 3, abs=0.04)
