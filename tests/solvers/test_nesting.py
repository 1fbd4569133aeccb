from concurrent.futures import ThreadPoolExecutor
from itertools import pairwise

import numpy as np
import pytest
from sklearn.metrics import adjusted_rand_score

import hypermi as hm
from hypermi.solvers.nesting import hierarchy, levels_above


def ari(level, truth):
    return adjusted_rand_score(list(truth.values()), [level.labels[node] for node in truth])


def nests(finer, coarser):
    return len(set(zip(finer._clusters, coarser._clusters, strict=True))) == len(set(finer._clusters))


def counts(tree):
    return [level.n_clusters for level in tree.levels]


def result_with(H, labels):
    """A flat result that holds these labels, as if a search had chosen them."""
    clusters = np.unique([labels[node] for node in H.nodes], return_inverse=True)[1]
    entropy = hm.entropy(H, clusters, model="assortative")
    figures = {"entropy": entropy, "description_length": 0.0, "bits_saved": 1.0, "seed": 0}
    return hm.Result(_nodes=H.nodes, _clusters=clusters, method="search", model="assortative", **figures)


@pytest.fixture(scope="module")
def two_levels():
    H, truth = hm.generate.nested(600, (3, 4))
    return H, truth, hierarchy(H)


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize(("n_nodes", "branching"), [(1000, (4, 5)), (400, (2, 2)), (1080, (3, 3, 3))])
def test_a_planted_tree_comes_back_from_each_of_its_levels(n_nodes, branching, seed):
    H, truth = hm.generate.nested(n_nodes, branching, mean_degree=25, seed=seed)
    for start, labels in [*enumerate(truth), (None, None)]:
        tree = hierarchy(H, labels and result_with(H, labels), seed=seed)
        assert counts(tree) == np.cumprod(branching).tolist()
        assert min(map(ari, tree.levels, truth)) >= 0.9
        assert start in (None, tree._flat)
        assert tree.stopped is None


def test_a_flat_result_that_mixes_scales_gives_way():
    H, truth = hm.generate.nested(1080, (3, 3, 3), mean_degree=25, seed=2)
    mixed = {node: (top, truth[top][node]) for node, top in truth[0].items()}
    tree = hierarchy(H, result_with(H, {node: 100 * top + own for node, (top, own) in mixed.items()}))
    assert counts(tree) == [3, 9, 27]
    assert min(map(ari, tree.levels, truth)) >= 0.9


@pytest.mark.parametrize(
    "options",
    [{}, {"noise": 0.0}, {"edge_sizes": range(10, 40)}, {"size_exponent": 1.5}, {"mean_degree": 150}],
    ids=str,
)
@pytest.mark.parametrize("seed", range(2))
def test_flat_groups_give_one_level(options, seed):
    H, truth = hm.generate.planted(800, 10, seed=seed, **options)
    result = result_with(H, truth)
    (level,) = hierarchy(H, result).levels
    assert ari(level, result.labels) == 1


@pytest.mark.parametrize("seed", range(3))
def test_a_shuffle_gives_a_single_cluster(seed):
    H, _ = hm.generate.planted(300, 4, mean_degree=15, degree_exponent=2.5, seed=seed)
    tree = hierarchy(H.shuffle(seed), seed=seed)
    assert counts(tree) == [1]
    assert tree.cut(1) is tree.levels[0]


def test_misplaced_nodes_and_subgroups_move_along_their_paths():
    H, (top, fine) = hm.generate.nested(1000, (4, 5), noise=(0.05, 0.1))
    wrong = {node: (label + 7) % 20 if node % 10 == 0 else label for node, label in fine.items()}
    tree = hierarchy(H, result_with(H, wrong))
    assert counts(tree) == [4, 20]
    assert min(ari(tree.levels[0], top), ari(tree.levels[1], fine)) > 0.98


def test_cuts_nest_with_the_levels(two_levels):
    tree = two_levels[2]
    cuts = [tree.cut(k) for k in range(1, 13)]
    assert [cut.n_clusters for cut in cuts] == list(range(1, 13))
    assert all(nests(finer, coarser) for coarser, finer in pairwise(cuts))
    assert (cuts[2], cuts[11]) == tree.levels


def test_a_level_goes_wherever_labels_go(two_levels):
    H, _, tree = two_levels
    assert hm.entropy(H, tree.levels[0]) == hm.entropy(H, tree.levels[0].communities)


def test_threads_and_executors_change_nothing(two_levels):
    H, truth, _ = two_levels
    result = result_with(H, truth[0])
    with ThreadPoolExecutor(2) as pool:
        trees = [
            hierarchy(H, result, **options) for options in ({"n_jobs": 1}, {"n_jobs": 3}, {"executor": pool})
        ]
    first, *others = ([tree.cut(k).labels for k in range(1, 13)] for tree in trees)
    assert others == [first, first]


@pytest.mark.parametrize("start", [0, 1])
@pytest.mark.parametrize("dealt_out", [False, True])
def test_small_separate_pieces_form_one_last_group(two_levels, tmp_path, start, dealt_out):
    H, truth, _ = two_levels
    pieces = [[1000 + 3 * piece + member for member in range(3)] for piece in range(20)]
    H = hm.Hypergraph([*H.edges, *pieces], nodes=[-1])
    labels = {
        node: number % 3 if dealt_out else 50 + number
        for number, piece in enumerate(pieces)
        for node in piece
    }
    result = result_with(H, truth[start] | labels | {-1: 0})
    result._clusters[0] = -1
    tree = hierarchy(H, result)
    top, fine = tree.levels
    assert (counts(tree), top.unlinked, fine.unlinked, top.labels[-1]) == ([4, 32], 3, None, -1)
    assert top.communities[3] == set(labels)
    assert all(set(piece) in fine.communities for piece in pieces)
    assert all(tree.cut(k).communities[tree.cut(k).unlinked] == set(labels) for k in (2, 3, 8, 13))
    tree.save(tmp_path / "tree.json")
    stored = hm.load_result(tmp_path / "tree.json")
    assert all(stored.cut(k).labels == tree.cut(k).labels for k in range(1, 33))


def test_pieces_beside_flat_groups_are_gathered_in_a_level_of_their_own():
    H, truth = hm.generate.planted(300, 4)
    H = hm.Hypergraph([*H.edges, ["a", "b"], ["c", "d"], ["e", "f"]])
    tree = hierarchy(H, result_with(H, truth | dict.fromkeys("abcdef", 0)))
    assert (counts(tree), tree._flat) == ([5, 7], 1)
    assert tree.levels[0].communities[tree.levels[0].unlinked] == set("abcdef")


def test_pins_hold_in_the_flat_level(two_levels):
    H, (top, _), _ = two_levels
    first, second = ([node for node in top if top[node] == label] for label in (0, 1))
    fixed = {first[0]: "a", first[1]: "b", second[0]: "a", second[1]: "b"}
    tree = hierarchy(H, hm.cluster(H, fixed=fixed))
    labels = tree.levels[tree._flat].labels
    assert len(tree.levels) > 1
    assert labels[first[0]] == labels[second[0]] != labels[first[1]] == labels[second[1]]


def test_bursts_of_repeats_make_no_levels(two_levels):
    H, truth, _ = two_levels
    weights = np.minimum(np.random.default_rng(0).zipf(1.6, H.n_edges), 300)
    tree = hierarchy([edge for edge, weight in zip(H.edges, weights, strict=True) for _ in range(weight)])
    assert counts(tree) == [3, 12]
    assert min(map(ari, tree.levels, truth)) >= 0.9


@pytest.mark.parametrize(("told", "noise"), [(0, (0.35, 0.0)), (1, (0.1, 0.8))])
def test_attributes_give_a_level_that_the_edges_do_not_show(told, noise):
    H, truth = hm.generate.nested(1000, (4, 5), noise=noise)
    rng, count = np.random.default_rng(0), (4, 20)[told]
    attributes = {
        node: {f"column {i}": f"v{label if rng.random() < 0.8 else rng.integers(count)}" for i in range(4)}
        for node, label in truth[told].items()
    }
    assert len(hierarchy(H).levels) == 1
    tree = hierarchy(H, hm.cluster(H, attributes=attributes))
    assert counts(tree) == [4, 20]
    assert min(map(ari, tree.levels, truth)) >= 0.9


def test_useless_attributes_tie_no_pieces_to_the_rest(two_levels):
    H, truth, _ = two_levels
    H, rng = hm.Hypergraph([*H.edges, ["a", "b"]], nodes=["x", "y"]), np.random.default_rng(0)
    result = hm.cluster(H, attributes={node: {"lot": f"v{rng.integers(5)}"} for node in H.nodes})
    tree = hierarchy(H, result)
    assert tree.levels[0].communities[tree.levels[0].unlinked] == set("abxy")
    assert min(map(ari, tree.levels, truth)) >= 0.9


def test_a_checkpoint_resumes_the_same_call_and_no_other(two_levels, tmp_path, monkeypatch):
    H, truth, _ = two_levels
    result, path = result_with(H, truth[0]), tmp_path / "levels.checkpoint"
    first = hierarchy(H, result, checkpoint=path)
    monkeypatch.delattr("hypermi.solvers.nesting.dividing.solve")
    again = hierarchy(H, result, checkpoint=path, seed=None)
    assert [level.labels for level in again.levels] == [level.labels for level in first.levels]
    assert counts(again) == [3, 12]
    with pytest.raises(hm.InputError, match="checkpoint"):
        hierarchy(H, result_with(H, truth[1]), checkpoint=path)


def test_a_number_that_was_asked_for_stays_a_level(two_levels):
    H = two_levels[0]
    result = hm.cluster(H, 5)
    tree = hierarchy(H, result)
    assert tree.levels[tree._flat].labels == result.labels


def test_the_levels_above_end_in_the_result_as_it_is(two_levels):
    H, truth, _ = two_levels
    tree = levels_above(H, result_with(H, truth[1]))
    assert counts(tree) == [3, 12]
    assert list(map(ari, tree.levels, truth)) == [1, 1]


def test_a_time_limit_leaves_the_flat_level_and_its_cuts(two_levels):
    H, truth, _ = two_levels
    tree = hierarchy(H, result_with(H, truth[1]), time_limit=1e-6)
    assert (counts(tree), tree.stopped) == ([12], "time_limit")
    assert ari(tree.cut(3), truth[0]) == 1


@pytest.mark.parametrize("edges", [[[0, 1]], [[0, 1], [2, 3]] * 30, [[0, 1, 2], [2, 3], [3, 4, 5]]])
def test_the_smallest_hypergraphs_have_every_cut(edges):
    n_nodes = hm.Hypergraph(edges).n_nodes
    for count in (None, 1, 2, n_nodes):
        tree = hierarchy(edges, hm.cluster(edges, count))
        wanted = list(range(1, tree.levels[-1].n_clusters + 1))
        assert [tree.cut(k).n_clusters for k in wanted] == wanted


def test_a_result_fits_the_same_hypergraph_in_another_order(two_levels):
    H, truth, _ = two_levels
    result = result_with(H, truth[1])
    tree = hierarchy(hm.Hypergraph(H, nodes=H.nodes[::-1]), result)
    assert ari(tree.levels[0], truth[0]) > 0.98


def test_a_result_of_another_hypergraph_is_refused(two_levels):
    H, truth, _ = two_levels
    result = result_with(H, truth[0])
    for other in ([*H.edges, ["new", 0]], H.edges[:20], H.shuffle()):
        with pytest.raises(hm.InputError, match="the result is not one of this hypergraph"):
            hierarchy(other, result)
    with pytest.raises(hm.InputError, match="takes the Result of a solver, not dict"):
        hierarchy(H, truth[0])
