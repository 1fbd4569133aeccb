"""What `cluster` and `propagate` find."""

import functools

import numpy as np
import pytest

import hypermi as hm
from hypermi.models.distinct import false_saving
from hypermi.quotient.graph import coarsened
from hypermi.scoring import bits_saved
from tests import cases, twin
from tests.solvers.promises import assert_sound, facts

cluster = functools.partial(hm.cluster, n_jobs=1)
propagate = functools.partial(hm.propagate, n_jobs=1)

EDGES, TRUTH = cases.groups(4, 15)
H = hm.Hypergraph(EDGES)
each_model = pytest.mark.parametrize("model", twin.MODELS)
each_contender = pytest.mark.parametrize("model", ["auto", *twin.MODELS, "propagation"])
each_chooser = pytest.mark.parametrize("model", ["auto", *twin.CHOOSING_MODELS, "propagation"])


def solve(model, *arguments, **options):
    if model == "propagation":
        return propagate(*arguments, **options)
    return cluster(*arguments, model=model, **options)


def tiny(model, seed):
    """Six nodes; where the model takes weights, they are large enough for some clusters to pay."""
    edges = cases.noise(6, 9, (2, 2, 3), seed=seed)
    weights = None if model == "uncorrected" else np.random.default_rng(seed).choice([1, 3, 12], len(edges))
    return hm.Hypergraph(edges, weights=weights)


@each_model
@pytest.mark.parametrize("seed", range(3))
def test_tiny_hypergraphs_reach_the_exhaustive_optimum(model, seed):
    H = tiny(model, seed)
    lengths = [(hm.description_length(H, p, model=model), p) for p in twin.partitions(H.nodes)]
    free, pinned = (
        cluster(H, model=model, repeats="count", fixed=fixed) for fixed in (None, {0: "a", 1: "a", 2: "b"})
    )
    assert free.description_length == pytest.approx(min(bits for bits, _ in lengths))
    allowed = (bits for bits, p in lengths if p[0] == p[1] != p[2])
    assert pinned.description_length == pytest.approx(min(allowed))


@pytest.mark.parametrize("model", twin.PAPER_MODELS)
@pytest.mark.parametrize("count", [2, 3, 4])
def test_with_an_exact_number_only_the_papers_count_is_minimised(model, count):
    H = tiny(model, count)
    least = min(twin.entropy(model, H, p) for p in twin.partitions(H.nodes) if max(p.values()) == count - 1)
    assert cluster(H, count, model=model).entropy * twin.BIT == pytest.approx(least, abs=1e-8)


@pytest.mark.parametrize("seed", range(3))
def test_auto_saves_at_least_the_exhaustive_optimum_of_both_its_models_less_its_discount(seed):
    H, models = tiny("auto", seed), ("assortative", "degree-corrected")
    graph, result = cases.level_of(H), cluster(H, repeats="count")
    for model in models:
        best = max(twin.partitions(H.nodes), key=lambda labels: bits_saved(H, labels, model=model))
        units = cases.by_unit(H, best)
        discount = false_saving(graph.volumes, units, coarsened(graph, units)) / twin.BIT
        assert result.bits_saved >= bits_saved(H, best, model=model) - discount - 1e-6


@each_chooser
def test_planted_groups_and_their_number_are_found(model):
    result = solve(model, H)
    assert_sound(H, result, 4)
    assert cases.ari(result.labels, TRUTH) == 1
    assert result.bits_saved == max(result.savings.values()) > 0 and result.stopped is None
    if model != "auto":
        assert result.savings.keys() == {model}
        assert result.method == ("propagate" if model == "propagation" else "search")


@pytest.mark.filterwarnings("error::hypermi.Notice")
def test_the_multi_count_finds_the_groups_if_told_their_number_and_else_gives_a_notice():
    assert cases.ari(cluster(H, 4, model="uncorrected-multi").labels, TRUTH) == 1
    with pytest.warns(hm.Notice, match="uncorrected-multi"):
        cluster(H, model="uncorrected-multi", effort=0.1)


def test_auto_keeps_whatever_saves_most():
    H = hm.generate.planted(400, 3, mean_degree=6, noise=0.3)[0]
    result = cluster(H)
    assert result.savings.keys() == {"assortative", "degree-corrected", "propagation"}
    assert result.bits_saved == result.savings["propagation"] == max(result.savings.values())
    assert result.method == "propagate"
    assert_sound(H, result)


@each_chooser
def test_pure_noise_gives_one_cluster(model):
    result = solve(model, cases.noise(150, 600))
    assert result.n_clusters == 1 and result.bits_saved == pytest.approx(0, abs=1e-6)


@pytest.mark.parametrize(
    ("n_nodes", "n_edges", "sizes"),
    [(25, 60, [2, 3]), (400, 300, [2]), (90, 80, [20, 40]), (60, 300, [2, 3, 30])],
)
def test_noise_that_is_tiny_sparse_or_in_large_edges_gives_one_cluster(n_nodes, n_edges, sizes):
    assert cluster(cases.noise(n_nodes, n_edges, sizes)).n_clusters == 1


@pytest.mark.parametrize("model", ["auto", "degree-corrected", "propagation"])
@pytest.mark.parametrize(("p2", "p3"), [(1, 0), (0, 1)])
def test_two_groups_that_no_projection_shows(model, p2, p3):
    H, truth = hm.generate.two_groups(p2, p3)
    result = solve(model, H)
    assert result.n_clusters == 2 and cases.ari(result.labels, truth) > 0.95


@pytest.mark.parametrize(
    ("sizes", "n_edges"), [([30, 30, 30], 600), ([12, 40, 100], 600), ([40, 40], 600), ([300] * 3, 3000)]
)
def test_one_node_of_each_kind_in_every_edge(sizes, n_edges):
    edges, kinds = cases.partite(np.array(sizes), n_edges)
    result = cluster(edges)
    assert cases.ari(result.labels, kinds) == 1 and result.model == "degree-corrected"


def test_near_the_threshold_averaging_finds_what_minimising_does_not():
    drawn = [hm.generate.two_groups(0.7, 0.48, seed=seed) for seed in range(2)]
    assert np.mean([cases.ari(cluster(H, 2).labels, truth) for H, truth in drawn]) > 0.3


def beside(kind, edges, n):
    """The edges, with something that might distract a search."""
    rng = np.random.default_rng(1)
    if kind == "disconnected parts":
        return edges + [[n + 3 * i + j for j in range(2 + i % 2)] for i in range(30)]
    if kind == "hubs":
        return [[*edge, *(hub for hub in range(n, n + 3) if rng.random() < 0.7)] for edge in edges]
    return edges + [rng.choice(n, n * 9 // 10, replace=False).tolist() for _ in range(8)]


@pytest.mark.parametrize("kind", ["disconnected parts", "hubs", "huge edges"])
@pytest.mark.parametrize("effort", [1.0, 0.05], ids=["thorough", "as on large data"])
def test_distractions_do_not_hide_the_structure(kind, effort):
    edges, truth = cases.groups(5, 40)
    assert cases.ari(cluster(beside(kind, edges, 200), effort=effort).labels, truth) > 0.95


def test_groups_that_share_no_edge_are_found():
    edges, truth = cases.groups(12, 12, purity=1.0)
    assert cases.ari(cluster(edges).labels, truth) == 1


def test_few_large_groups_in_sparse_data_need_no_thorough_search():
    H, truth = hm.generate.planted(1200, 3, mean_degree=7, noise=0.3)
    assert cases.ari(cluster(H, effort=0.3).labels, truth) > 0.7


def test_clusters_that_the_beliefs_leave_empty_are_not_free():
    assert cluster(H, 59).bits_saved < 0.1 * cluster(H, 4).bits_saved


def test_many_groups_are_found_in_large_data():
    H, truth = hm.generate.planted(6000, 60)
    result = cluster(H)
    assert_sound(H, result, 60)
    assert cases.ari(result.labels, truth) > 0.99
    assert facts(hm.cluster(H, n_jobs=2)) == facts(result)


@each_chooser
@pytest.mark.parametrize(("asked", "expected"), [(2, 2), (7, 7), (range(2, 9), 4), (range(3, 0, -1), 3)])
def test_the_number_of_clusters_is_exact_or_chosen_within_a_range(model, asked, expected):
    assert_sound(H, solve(model, H, asked, effort=0.3), expected)


@each_contender
@pytest.mark.parametrize("asked", [1, 59, 60, range(58, 1000), range(6, 9)])
def test_numbers_of_clusters_that_do_not_suit_the_data(model, asked):
    assert_sound(H, solve(model, H, asked, effort=0.1), asked)


@each_contender
@pytest.mark.parametrize("n_clusters", [None, 4])
def test_pins_hold_against_the_data(model, n_clusters):
    fixed = {0: "a", 1: "b", 15: "a", 30: ("c", 1)}
    result = solve(model, H, n_clusters, fixed=fixed, effort=0.5)
    assert_sound(H, result, n_clusters, fixed)
    assert cases.ari(result.labels, TRUTH) > 0.75 or (model, n_clusters) == ("uncorrected-multi", None)


@each_contender
def test_with_every_node_fixed_there_is_nothing_to_choose(model):
    fixed = {node: node % 5 for node in H.nodes}
    assert_sound(H, solve(model, H, fixed=fixed), 5, fixed)


def test_fixed_and_initial_take_every_form_of_labels():
    by_node, sets = {0: "x", 1: "x", 20: "y"}, [{0, 1}, {20}]
    forms = by_node, sets, [by_node.get(node) for node in H.nodes]
    first, *others = (facts(cluster(H, fixed=form, effort=0.1)) for form in forms)
    assert others == [first, first]
    forms = TRUTH, [set(range(i, i + 15)) for i in (45, 0, 15, 30)], [str(TRUTH[node]) for node in H.nodes]
    first, *others = (facts(cluster(H, initial=form, effort=0.1)) for form in forms)
    assert others == [first, first]


@each_chooser
@pytest.mark.parametrize("bad", [[0] * 60, range(60), [0, 1, 2] * 20], ids=["as one", "alone", "arbitrary"])
def test_a_bad_initial_does_no_harm(model, bad):
    assert cases.ari(solve(model, H, initial=bad, effort=0.3).labels, TRUTH) == 1


@pytest.mark.parametrize("model", ["auto", "degree-corrected"])
@pytest.mark.parametrize("seed", range(4))
def test_on_noisy_data_a_bad_initial_never_loses_a_bit(model, seed):
    edges = cases.groups(4, 15, degree=7, purity=0.5, seed=seed)[0]
    plain = cluster(edges, 4, model=model, effort=0.4)
    started = cluster(edges, 4, model=model, effort=0.4, initial=[0] * len(plain.labels))
    assert started.bits_saved >= plain.bits_saved if model == "auto" else started.entropy <= plain.entropy


@pytest.mark.parametrize("n_clusters", [1, None])
def test_propagate_names_its_method_even_for_a_single_cluster(n_clusters):
    result = propagate(cases.noise(40, 100), n_clusters)
    assert (result.n_clusters, result.method) == (1, "propagate")


@pytest.mark.parametrize("model", ["auto", "degree-corrected"])
def test_a_good_initial_is_used(model):
    """Each edge has an even number of nodes from one half, which no pair or triple of nodes gives away."""
    edges = [edge for edge in cases.noise(200, 2400, [6]) if sum(node % 2 for node in edge) % 2 == 0]
    halves = {node: node % 2 for node in range(200)}
    assert cases.ari(cluster(edges, model=model, effort=0.1).labels, halves) < 0.1
    assert cases.ari(cluster(edges, model=model, effort=0.1, initial=halves).labels, halves) == 1


def test_more_effort_tries_more_starts():
    low, high = (cluster(H, model="degree-corrected", effort=effort) for effort in (0.1, 2))
    assert len(high.restarts) > 2 * len(low.restarts) and high.bits_saved >= low.bits_saved - 1e-6


def test_each_restart_has_the_entropy_of_its_labels():
    result = cluster(H)
    assert result.labels in [restart.labels for restart in result.restarts]
    for restart in result.restarts:
        assert restart.entropy == pytest.approx(hm.entropy(H, restart.labels, model=restart.model))


@each_contender
def test_out_of_time_the_request_is_still_met(model):
    fixed = {0: "a", 1: "b", 15: "a"}
    result = solve(model, H, 9, fixed=fixed, time_limit=1e-9)
    assert result.stopped == "time_limit"
    assert_sound(H, result, 9, fixed)
