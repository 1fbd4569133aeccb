import functools

import numpy as np
import pytest
from scipy import sparse
from scipy.optimize import linear_sum_assignment

import hypermi as hm
from tests import cases, twin
from tests.solvers.promises import assert_chances

EDGES = cases.groups(3, 20, degree=20, purity=0.95)[0]
# "torn" has as many edges into the first group as into the second.
H = hm.Hypergraph([*EDGES, ["torn", 0, 1], ["torn", 20, 21]], nodes=["alone"])
METHODS = {
    **{model: functools.partial(hm.cluster, model=model, effort=0.3) for model in ("auto", *twin.MODELS)},
    "propagate": hm.propagate,
    "anneal": functools.partial(hm.anneal, restarts=6),
    "scan": lambda H, count, n_jobs: hm.scan(H, [count], code="paper", effort=0.3, n_jobs=n_jobs)[count],
}


@pytest.mark.parametrize("method", METHODS)
def test_sure_nodes_are_sure_and_a_torn_one_is_torn(method):
    result = METHODS[method](H, 3, n_jobs=1)
    chances = dict(zip(H.nodes, assert_chances(H, result), strict=True))
    assert min(chances[node][result.labels[node]] for node in range(60)) > 0.95
    either = chances["torn"][[result.labels[0], result.labels[20]]]
    # Without degree correction, a node of low degree leans to the sparser group.
    assert either.sum() > 0.95 and either.min() > (0.005 if method.startswith("uncorrected") else 0.1)
    assert not chances["alone"].any()


@pytest.mark.parametrize(("model", "noise"), [("auto", 0.3), ("assortative", 0.2)])
def test_stated_confidence_is_the_share_of_correct_labels(model, noise):
    H, truth = hm.generate.planted(1000, 3, mean_degree=5, noise=noise)
    result = hm.cluster(H, 3, model=model, n_jobs=1)
    labels, table = list(result.labels.values()), np.zeros((3, 3))
    np.add.at(table, (labels, [truth[node] for node in H.nodes]), 1 / H.n_nodes)
    correct = table[linear_sum_assignment(table, maximize=True)].sum()
    assert 0.6 < correct < 0.97
    assert assert_chances(H, result)[range(H.n_nodes), labels].mean() == pytest.approx(correct, abs=0.04)


@pytest.mark.parametrize("n_clusters", [3, 40])
def test_propagated_labels_are_the_likeliest(n_clusters):
    H, _ = hm.generate.planted(1200, n_clusters, mean_degree=7, noise=0.3)
    result = hm.propagate(H, n_clusters, effort=0.3, n_jobs=1)
    assert np.mean(assert_chances(H, result).argmax(axis=1) == list(result.labels.values())) > 0.95


@pytest.mark.parametrize("model", ["auto", "assortative", "degree-corrected"])
@pytest.mark.parametrize("n_groups", [3, 30])
def test_the_posterior_of_a_loaded_result_agrees_with_its_labels(model, n_groups, tmp_path):
    H, _ = hm.generate.planted(1200, n_groups, mean_degree=8, noise=0.3, degree_exponent=2.3)
    result = hm.cluster(H, model=model, effort=0.3)
    result.save(tmp_path / "result.json")
    chances = assert_chances(H, hm.load_result(tmp_path / "result.json"))
    own = chances[range(H.n_nodes), list(result.labels.values())]
    assert np.mean(chances.max(axis=1) > own + 0.2) <= 0.005 and own.mean() < 0.99
    assert chances == pytest.approx(assert_chances(H, result), abs=1e-3)


def test_a_label_that_is_wrong_gets_no_confidence():
    result = hm.cluster(H, 3, model="assortative", effort=0.3)
    misled = hm.Hypergraph([*H.edges, *(["torn", 40, node] for node in range(41, 60))], H.nodes)
    assert assert_chances(misled, result)[H.nodes.index("torn"), result.labels[40]] > 0.99


def test_structure_that_is_not_assortative_is_sure_too():
    edges, _ = cases.partite(np.array([20, 20, 20]), 400)
    H, result = hm.Hypergraph(edges), hm.cluster(edges, 3, effort=0.5, n_jobs=1)
    assert assert_chances(H, result)[range(60), list(result.labels.values())].min() > 0.95


@pytest.mark.parametrize("method", ["auto", "degree-corrected", "uncorrected", "propagate"])
def test_a_fixed_node_is_certain(method):
    fixed = {"torn": "a", 0: "a", 1: "b", 20: "b"}
    result = METHODS[method](H, 3, fixed=fixed, n_jobs=1)
    chances = assert_chances(H, result)
    assert [chances[H.nodes.index(node), result.labels[node]] for node in fixed] == [1] * 4


def test_many_clusters_stay_sparse():
    H, _ = hm.generate.planted(1500, 50, mean_degree=20)
    chances = hm.posterior(H, hm.cluster(H, effort=0.1, n_jobs=1))
    assert isinstance(chances, sparse.csr_array) and chances.shape == (1500, 50) and chances.nnz < 3 * 1500


def test_one_cluster_is_certain():
    assert assert_chances(H, hm.cluster(H, 1))[:, 0].tolist() == [0] + [1] * 61


def test_rows_follow_the_nodes_and_a_stored_result_gives_the_same(tmp_path):
    result = hm.cluster(H, 3, fixed={0: "a", 1: "b"}, effort=0.3, n_jobs=1)
    result.save(tmp_path / "result.json")
    expected = assert_chances(H, result)
    assert (hm.posterior(H, hm.load_result(tmp_path / "result.json")).toarray() == expected).all()
    assert (hm.posterior(hm.Hypergraph(H, H.nodes[::-1]), result).toarray() == expected[::-1]).all()


def test_the_result_must_be_one_of_this_hypergraph():
    result = hm.cluster(H, 3, effort=0.1, n_jobs=1)
    with pytest.raises(hm.InputError, match="Result of a solver, not dict"):
        hm.posterior(H, result.labels)
    with pytest.raises(hm.InputError, match="miss 1 node, such as 'new'"):
        hm.posterior([*EDGES, [0, "new"]], result)
    for other in ([[0, 1]], [*EDGES, [0, "alone"]]):
        with pytest.raises(hm.InputError, match="not one of this hypergraph"):
            hm.posterior(other, result)


def test_a_hub_is_sure_of_a_cluster_of_its_own():
    rng, edges = np.random.default_rng(1), []
    for _ in range(600):
        basket = (10 * rng.integers(4) + rng.choice(10, rng.integers(1, 6), replace=False)).tolist()
        edges.append(basket + [int(rng.integers(40))] * (rng.random() < 0.3) + ["bag"] * (rng.random() < 0.4))
    H = hm.Hypergraph(edges)
    result = hm.cluster(H, 5, model="degree-corrected")
    assert result.communities[4] == {"bag"}
    assert hm.posterior(H, result)[H.nodes.index("bag"), 4] > 0.9
