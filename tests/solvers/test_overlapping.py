import os
import pickle
from collections import Counter
from pathlib import Path

import numpy as np
import pytest

import hypermi as hm
from benchmarks.overlap import f1
from hypermi.levels import Level


def partition(H, communities, seed=0):
    """Each node in one of its groups, and a node in none in the first."""
    rng, groups = np.random.default_rng(seed), {}
    for number, community in enumerate(communities):
        for node in community:
            groups.setdefault(node, []).append(number)
    return Level(_nodes=H.nodes, _clusters=np.array([rng.choice(groups.get(node, [0])) for node in H.nodes]))


def n_groups(H, M):
    return dict(zip(H.nodes, np.diff(M.shares.indptr).tolist(), strict=True))


@pytest.mark.parametrize(
    ("n_clusters", "options"),
    [
        (20, {"overlap": 0.2, "mean_degree": 10}),
        (20, {"overlap": 0.5, "mean_degree": 20}),
        (2, {"overlap": 0.2, "mean_degree": 30}),
        (4, {"overlap": 0.3, "mean_degree": 20}),
        (10, {"overlap": 0.3, "mean_degree": 15, "edge_sizes": range(8, 30)}),
    ],
)
def test_planted_overlap_is_found(n_clusters, options):
    H, planted = hm.generate.overlapping(1500, n_clusters, **options)
    level = partition(H, planted)
    M = hm.memberships(H, level)
    assert f1(planted, M.communities) >= 0.97 > f1(planted, level.communities)
    assert all(cluster <= group for cluster, group in zip(level.communities, M.communities, strict=True))
    assert M.shares.sum(axis=1) == pytest.approx(1)
    both = np.diff(M.shares.indptr) == 2
    assert M.shares[both].data.std() < 0.2


@pytest.mark.parametrize("exponent", [None, 2.1, 2.5])
@pytest.mark.parametrize(("n_clusters", "degree"), [(3, 20), (10, 10)])
def test_with_no_overlap_hardly_a_node_gets_a_second_group(exponent, n_clusters, degree):
    H, _ = hm.generate.planted(800, n_clusters, mean_degree=degree, degree_exponent=exponent)
    M = hm.memberships(H, hm.cluster(H, n_clusters))
    assert np.mean(np.diff(M.shares.indptr) > 1) < 0.01


@pytest.mark.parametrize("n_clusters", [3, 4, 12])
def test_a_hub_joins_nothing_and_an_edge_of_everyone_has_no_home(n_clusters):
    H, planted = hm.generate.overlapping(600, n_clusters, overlap=0.1)
    edges = [(*edge, "salt") if at % 2 else edge for at, edge in enumerate(H.edges)]
    H = hm.Hypergraph([*edges, H.nodes[::2]])
    M = hm.memberships(H, partition(H, planted))
    assert n_groups(H, M)["salt"] == 1
    assert M.edge_labels[len(edges)] == -1


def test_edges_get_the_home_that_they_were_drawn_from():
    H, planted = hm.generate.overlapping(600, 6, noise=0, edge_sizes=[4, 5, 6])
    H = hm.Hypergraph({f"e{at}": edge for at, edge in enumerate(H.edges)})
    homes = hm.memberships(H, partition(H, planted)).edge_labels
    assert tuple(homes) == H.edge_ids
    right = [
        home >= 0 and planted[home].issuperset(e) for e, home in zip(H.edges, homes.values(), strict=True)
    ]
    assert np.mean(right) > 0.995


def test_large_edges_draw_on_two_groups():
    """As in a draft: a pool has two colours, and can hold a two-colour card only if it has both."""
    rng = np.random.default_rng(0)
    cards = [(colour, number) for colour in range(5) for number in range(40)]
    pools = []
    for _ in range(800):
        pair = tuple(sorted(rng.choice(5, 2, replace=False).tolist()))
        chances = np.array([10.0 if colour in pair else 1.0 for colour, _ in cards])
        drawn = rng.choice(len(cards), 30, replace=False, p=chances / chances.sum())
        pools.append([*(cards[at] for at in drawn), (pair, int(rng.integers(2)))])
    H = hm.Hypergraph(pools)
    colours = [{card for card in H.nodes if colour in np.ravel(card[0])} for colour in range(5)]
    assert hm.memberships(H, partition(H, colours)).communities == colours


def test_two_colour_cards_get_two_groups_and_others_one():
    folder = Path(os.environ.get("HYPERMI_DATA", "-"), "labelled", "mtg-DSK-pools")
    if not folder.is_dir():
        pytest.skip("set HYPERMI_DATA to the folder of real data")
    H, colours = hm.read(folder / "hyperedges.txt"), (folder / "node-labels.txt").read_text().split()
    counts = n_groups(H, hm.memberships(H, hm.cluster(H, 5)))
    several = Counter(colours[card - 1] == "0" for card, count in counts.items() if count > 1)
    assert several[True] >= 25
    assert several[False] <= 15


def test_threads_orders_and_weights_change_nothing():
    H, planted = hm.generate.overlapping(4000, 10)
    level = partition(H, planted)
    one, many = (hm.memberships(H, level, n_jobs=n_jobs) for n_jobs in (1, 3))
    assert (one.shares != many.shares).nnz == 0
    assert one.edge_labels == many.edge_labels
    assert hm.memberships(hm.Hypergraph(H, nodes=sorted(H.nodes)), level).communities == one.communities
    twice = hm.Hypergraph(H, weights=[2] * H.n_edges), hm.Hypergraph(H.edges * 2)
    assert hm.memberships(twice[0], level).communities == hm.memberships(twice[1], level).communities


@pytest.mark.parametrize(
    ("clusters", "homes"), [([0, 0, 0, 1, 1, 1, 2, -1], [0, 1]), ([1] * 6 + [0, -1], [1, 1])]
)
def test_a_node_in_no_edge_keeps_just_its_cluster(clusters, homes):
    H = hm.Hypergraph([[1, 2, 3], [4, 5, 6]], nodes=range(1, 9))
    M = hm.memberships(H, Level(_nodes=H.nodes, _clusters=np.array(clusters)))
    assert M.shares.toarray().tolist() == [[c == s for s in range(max(clusters) + 1)] for c in clusters]
    assert list(M.edge_labels.values()) == homes
    assert pickle.loads(pickle.dumps(M)).communities == M.communities
    assert "0 of 7 nodes in several" in repr(M)
    assert M.to_frame().cluster.tolist() == clusters


@pytest.mark.parametrize("weight", [1e-9, 1e9])
@pytest.mark.parametrize("n_clusters", [2, 5, 100])
def test_any_partition_and_any_weights_give_finite_shares(n_clusters, weight):
    H, _ = hm.generate.planted(100, 2, edge_sizes=[2, 3, 40])
    H = hm.Hypergraph(H, weights=np.where(np.arange(H.n_edges) % 3, 1, weight))
    with np.errstate(all="raise", under="ignore"):
        M = hm.memberships(H, Level(_nodes=H.nodes, _clusters=np.arange(H.n_nodes) % n_clusters))
    assert M.shares.sum(axis=1) == pytest.approx(1)


def test_describe_takes_memberships():
    H, planted = hm.generate.overlapping(300, 5, mean_degree=40)
    tags = {node: [f"t{at}" for at, group in enumerate(planted) if node in group] for node in H.nodes}
    found = hm.describe(hm.memberships(H, partition(H, planted)), tags)
    assert found.value.tolist() == [f"t{at}" for at in range(5)]
    assert (found["count"] > 65).all()


def test_bad_arguments():
    H, labels = hm.generate.planted(40, 2)
    with pytest.raises(hm.InputError, match="takes the Result"):
        hm.memberships(H, labels)
    with pytest.raises(hm.InputError, match=r"not one of this hypergraph.*such as 'new'"):
        hm.memberships([*H.edges, (1, "new")], Level(_nodes=H.nodes, _clusters=np.arange(40) % 2))
    with pytest.raises(hm.InputError, match="n_jobs"):
        hm.memberships(H, None, n_jobs=0)
