"""Attributes as one more term of the description."""

import numpy as np
import pytest
from scipy import sparse

import hypermi as hm
from tests import cases
from tests.solvers.promises import assert_chances, facts


def words(truth, purity, *, each=3, per_group=8, seed=0):
    """Tags, each of which is one of the node's own group's with chance `purity`, and else any group's."""
    rng, n_groups = np.random.default_rng(seed), max(truth.values()) + 1

    def word(group):
        return f"w{group if rng.random() < purity else rng.integers(n_groups)}-{rng.integers(per_group)}"

    return {node: {"words": [word(group) for _ in range(each)]} for node, group in truth.items()}


def useless(nodes, seed=0):
    rng, known = np.random.default_rng(seed), words(dict.fromkeys(nodes, 3), 0.0, seed=seed)
    return {
        node: {**known[node], "colour": f"c{rng.integers(4)}", "age": rng.normal(), "name": f"n{node}"}
        for node in nodes
    }


@pytest.mark.parametrize("seed", range(2))
def test_groups_too_faint_for_edges_or_attributes_alone_are_found_from_both(seed):
    H, truth = hm.generate.planted(1500, 3, mean_degree=4, noise=0.6, seed=seed)
    known = words(truth, 0.4, seed=seed)
    of_edges, of_words = hm.cluster(H), hm.cluster(H.shuffle(), attributes=known)
    both = hm.cluster(H, attributes=known)
    assert max(cases.ari(alone.labels, truth) for alone in (of_edges, of_words)) < 0.1
    assert cases.ari(both.labels, truth) > 0.2


@pytest.mark.parametrize("noise", [0.2, 0.4])
@pytest.mark.parametrize("n_clusters", [None, 4])
def test_random_attributes_do_no_harm(noise, n_clusters):
    H, truth = hm.generate.planted(600, 4, mean_degree=8, noise=noise)
    plain, result = hm.cluster(H, n_clusters), hm.cluster(H, n_clusters, attributes=useless(H.nodes))
    assert cases.ari(result.labels, truth) > cases.ari(plain.labels, truth) - 0.02 > 0.4


@pytest.mark.parametrize("seed", range(3))
def test_random_attributes_on_shuffled_edges_give_one_cluster(seed):
    H = hm.generate.planted(400, 4, mean_degree=8, seed=seed)[0].shuffle(seed)
    assert hm.cluster(H, attributes=useless(H.nodes, seed)).n_clusters == 1


@pytest.fixture(scope="module")
def partly_linked():
    """Every fourth node is in no edge, and one node has no attributes either."""
    edges, truth = cases.groups(3, 60, degree=24)
    H = hm.Hypergraph([edge for edge in edges if all(node % 4 for node in edge)], [*truth, "blank"])
    return H, truth, words(truth, 0.95, each=4)


@pytest.mark.parametrize(
    "solve",
    [hm.cluster, hm.propagate, lambda H, **options: hm.scan(H, [2, 3, 4], **options).best],
    ids=["cluster", "propagate", "scan"],
)
def test_nodes_with_attributes_only_get_a_cluster_and_a_confidence(partly_linked, solve, tmp_path):
    H, truth, known = partly_linked
    result = solve(H, attributes=known, effort=0.4)
    assert cases.ari(result.labels, truth) > 0.95 and result.labels["blank"] == -1
    assert result.entropy == pytest.approx(hm.entropy(H, result, model=result.model))
    chances = assert_chances(H, result)
    assert 0.9 < chances[:-1:4].max(axis=1).mean() < 1
    result.save(tmp_path / "result.json")
    assert assert_chances(H, hm.load_result(tmp_path / "result.json")) == pytest.approx(chances, abs=1e-3)


def test_memberships_and_levels_go_on_from_a_result_with_attributes(partly_linked):
    H, _, known = partly_linked
    result = hm.cluster(H, attributes=known, effort=0.4)
    assert hm.memberships(H, result).communities == result.communities[:3]
    assert cases.ari(hm.hierarchy(H, result, effort=0.4).levels[0].labels, result.labels) == 1


def test_the_saving_is_credited_to_the_columns_that_helped(partly_linked):
    H, truth, known = partly_linked
    result = hm.cluster(H, attributes={node: useless(truth)[node] | known[node] for node in truth})
    bits = dict(result._attribute_bits)
    assert 0 < bits.pop("words") < result.bits_saved and set(bits.values()) == {0}


def test_threads_and_the_form_of_the_attributes_change_nothing(partly_linked):
    H, truth, _ = partly_linked
    matrix = sparse.csr_array((np.ones(180), (list(truth), list(truth.values()))), (181, 3))
    one, two = (hm.cluster(H, attributes=matrix, effort=0.4, n_jobs=n_jobs) for n_jobs in (1, 2))
    assert facts(one) == facts(two)
    assert hm.cluster(H, attributes={node: f"g{truth[node]}" for node in truth}).labels == one.labels


def test_pins_hold_on_nodes_with_and_without_edges(partly_linked):
    H, _, known = partly_linked
    labels = hm.cluster(H, attributes=known, fixed={0: "a", 61: "a", 4: "b", 1: "c"}, effort=0.4).labels
    assert labels[0] == labels[61] and len({labels[0], labels[4], labels[1]}) == 3


def test_attributes_that_cannot_be_used(partly_linked):
    H, truth, known = partly_linked
    with pytest.raises(hm.InputError, match="'degree-corrected' has no attributes"):
        hm.cluster(H, 3, model="degree-corrected", attributes=known)
    with pytest.warns(hm.Notice, match="no two nodes share a value"):
        result = hm.cluster(H, attributes={node: f"n{node}" for node in truth})
    assert result.labels == hm.cluster(H).labels
    assert_chances(H, result)
