"""Hubs and bursts of repeats are not structure, and do not hide it."""

import itertools

import numpy as np
import pytest

import hypermi as hm
from tests import cases
from tests.solvers.promises import assert_sound, facts


def baskets(n_baskets, n_items, seed):
    """Independent items, of which the r-th commonest is in a share 1/(2r) of the baskets."""
    rng, chances = np.random.default_rng(seed), 0.5 / np.arange(1, n_items + 1)
    drawn = (np.flatnonzero(rng.random(n_items) < chances).tolist() for _ in range(n_baskets))
    return [basket for basket in drawn if len(basket) > 1]


def in_bursts(edges, exponent, seed=0):
    return hm.Hypergraph(edges, weights=np.random.default_rng(seed).zipf(exponent, len(edges)))


@pytest.mark.parametrize(("n_baskets", "n_items"), [(500, 40), (3000, 30), (3000, 300)])
@pytest.mark.parametrize("seed", range(2))
def test_baskets_with_an_item_in_half_of_them_are_one_cluster(n_baskets, n_items, seed):
    assert hm.cluster(baskets(n_baskets, n_items, seed)).n_clusters == 1


@pytest.mark.parametrize("edge_sizes", [[2], [2, 3, 4], range(5, 25)])
def test_a_shuffle_with_hubs_is_one_cluster(edge_sizes):
    H, _ = hm.generate.planted(500, 4, mean_degree=15, degree_exponent=2.1, edge_sizes=edge_sizes)
    assert hm.cluster(H).n_clusters > 1
    assert hm.cluster(H.shuffle()).n_clusters == 1


@pytest.mark.parametrize("exponent", [1.5, 2.0, 3.0])
def test_noise_with_zipf_weights_is_one_cluster(exponent):
    assert hm.cluster(in_bursts(cases.noise(150, 900), exponent)).n_clusters == 1


@pytest.mark.parametrize("exponent", [1.5, 2.0])
@pytest.mark.parametrize("seed", range(2))
def test_planted_groups_under_zipf_weights_are_found(exponent, seed):
    edges, truth = cases.groups(5, 40, purity=0.8, seed=seed)
    H = in_bursts(edges, exponent, seed)
    result = hm.cluster(H)
    assert cases.ari(result.labels, truth) >= 0.95 and result.repeats in ("once", "damped")
    assert_sound(H, result)


@pytest.mark.parametrize(("inside", "between"), [(12, 6), (60, 45), (4, 1)])
def test_groups_that_only_the_weights_of_a_complete_graph_tell_apart(inside, between):
    pairs, truth = list(itertools.combinations(range(60), 2)), {node: node // 20 for node in range(60)}
    means = [inside if truth[one] == truth[other] else between for one, other in pairs]
    H = hm.Hypergraph(pairs, weights=1 + np.random.default_rng(0).poisson(means))
    assert cases.ari(hm.cluster(H).labels, truth) == 1
    assert hm.cluster(H, repeats="once").n_clusters == 1


@pytest.mark.parametrize(
    "solve",
    [hm.cluster, hm.propagate, lambda H, count, **options: hm.scan(H, [count], **options)[count]],
    ids=["cluster", "propagate", "scan"],
)
def test_repeats_are_taken_as_asked(solve):
    edges = cases.groups()[0]
    H, plain = in_bursts(edges, 2.0), solve(edges, 3, effort=0.3)
    once, counted = (solve(H, 3, repeats=repeats, effort=0.3) for repeats in ("once", "count"))
    assert (plain.repeats, once.repeats, counted.repeats) == ("count", "once", "count")
    assert once.labels == plain.labels and once.bits_saved == pytest.approx(plain.bits_saved)
    assert counted.bits_saved > 2 * once.bits_saved
    assert_sound(H, once)
    assert_sound(H, counted)
    with pytest.raises(hm.InputError, match=r"unknown repeats 'damped'.*auto"):
        solve(H, 3, repeats="damped")


def test_the_papers_model_with_an_exact_number_counts_every_repeat():
    H, options = in_bursts(cases.groups()[0], 2.0), {"model": "degree-corrected", "effort": 0.2}
    assert facts(hm.cluster(H, 3, **options)) == facts(hm.cluster(H, 3, repeats="count", **options))
    assert hm.cluster(H, **options).repeats != "count" == hm.anneal(H, 3, steps=100).repeats


@pytest.mark.parametrize("times", [8, 1000])
def test_a_few_edges_that_repeat_often_are_their_groups(times):
    result = hm.cluster([[1, 2, 3], [4, 5, 6]] * times)
    assert sorted(map(sorted, result.communities)) == [[1, 2, 3], [4, 5, 6]]
