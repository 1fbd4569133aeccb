from collections import Counter

import numpy as np
import pytest
from hypothesis import given

import hypermi as hm
from hypermi.models.repeats import fresh_among, with_repeats
from tests import cases


def dirichlet_process(concentration, n_draws=20_000, n_nodes=30):
    """Pairs that are drawn afresh or copied from an earlier one, and how many were fresh."""
    rng, drawn, n_fresh = np.random.default_rng(0), [], 0
    for count in range(n_draws):
        fresh = rng.random() < concentration / (concentration + count)
        drawn.append(
            frozenset(rng.choice(n_nodes, 2, False).tolist()) if fresh else drawn[rng.integers(count)]
        )
        n_fresh += fresh
    weights = Counter(drawn)
    return cases.level_of(hm.Hypergraph(list(weights), weights=list(weights.values()))), n_fresh


@pytest.mark.parametrize("draws", [1, 2, 7, 5000])
@pytest.mark.parametrize("concentration", [1e-4, 0.3, 5.0, 1e6])
def test_fresh_draws_equal_their_sum(draws, concentration):
    expected = sum(concentration / (concentration + j) for j in range(draws))
    assert fresh_among(draws, concentration) == pytest.approx(expected, rel=0.015)


@pytest.mark.parametrize("concentration", [100, 600, 5000])
def test_the_weights_that_are_left_are_the_fresh_draws(concentration):
    graph, n_fresh = dirichlet_process(concentration)
    damped, taken = with_repeats(graph, "auto")
    assert taken == "damped" and damped.edges["weight"].sum() == pytest.approx(n_fresh, rel=0.2)


def test_mere_copies_count_once_and_independent_repeats_in_full():
    assert with_repeats(dirichlet_process(20, n_nodes=200)[0], "auto")[1] == "once"
    assert with_repeats(dirichlet_process(1e12)[0], "auto")[1] == "count"


@given(cases.hypergraphs())
def test_an_edge_counts_at_least_once_and_at_most_its_weight(H):
    graph = cases.level_of(H)
    given_weights = graph.edges["weight"].copy()
    auto, count, once = (with_repeats(graph, repeats)[0] for repeats in ("auto", "count", "once"))
    assert (count.edges["weight"] == given_weights).all() and (once.edges["weight"] == 1).all()
    assert (np.minimum(given_weights, 1) <= auto.edges["weight"]).all()
    assert (auto.edges["weight"] <= given_weights * (1 + 1e-9)).all()
    assert auto.volumes.sum() == pytest.approx(auto.edges["weight"] @ auto.edges["size"])
