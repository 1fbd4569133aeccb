from functools import partial
from statistics import mode

import numpy as np
import pytest

import hypermi as hm
from tests import cases, twin
from tests.solvers.promises import assert_chances

EDGES, TRUTH = cases.groups(3, 40, degree=20)
OLD = hm.Hypergraph([edge for edge in EDGES if all(node % 5 for node in edge)], nodes=[0])
GROWN = hm.Hypergraph(EDGES)
cluster = partial(hm.cluster, effort=0.3)
CALLS = {
    **{model: partial(cluster, model=model) for model in ("auto", *twin.MODELS)},
    "propagate": hm.propagate,
    "anneal": partial(hm.anneal, restarts=4),
    "scan": lambda H, count: hm.scan(H, [count], code="paper", effort=0.3)[count],
}


def own_chances(H, result):
    chances = assert_chances(H, result)
    return {node: row[result.labels[node]] for node, row in zip(H.nodes, chances, strict=True)}


@pytest.mark.parametrize("call", CALLS)
def test_new_nodes_join_their_groups_and_old_ones_keep_their_numbers(call):
    before = CALLS[call](OLD, 3)
    after = hm.assign(GROWN, before)
    assert tuple(after.labels) == GROWN.nodes and cases.ari(after.labels, TRUTH) == 1
    assert all(after.labels[node] == before.labels[node] for node in TRUTH if node % 5)
    assert min(own_chances(GROWN, after).values()) > 0.9 and after.bits_saved > before.bits_saved
    assert after.entropy == pytest.approx(hm.entropy(GROWN, after, model=after.model))
    length = hm.description_length(GROWN, after, model=after.model, code=after.code)
    assert after.description_length == pytest.approx(length)


def test_numbers_stay_though_the_smallest_cluster_has_become_the_largest(tmp_path):
    before = cluster(GROWN)
    home = sorted(before.communities[2])
    H = hm.Hypergraph([*([f"new {at}", *home[at : at + 2]] for at in range(30)), *EDGES])
    after = hm.assign(H, before)
    assert list(map(len, after.communities)) == [40, 40, 70]
    after.save(tmp_path / "after.json")
    assert hm.assign(H, hm.load_result(tmp_path / "after.json")).labels == after.labels


def test_an_old_node_stays_even_if_its_new_edges_lie_elsewhere():
    before = cluster(GROWN)
    H = hm.Hypergraph([*EDGES, *([0, node] for node in range(40, 80))])
    assert hm.assign(H, before).labels == before.labels


@pytest.mark.parametrize("call", ["auto", "propagate"])
def test_confidence_follows_what_the_edges_say_of_a_new_node(call):
    before = CALLS[call](GROWN, 3)
    new = [["sure", 0, 1], ["sure", 2, 3], ["torn", 0, 1], ["torn", 40, 41], ["far", "sure"], ["lost", "too"]]
    H = hm.Hypergraph([*EDGES, *new], nodes=["alone"])
    with pytest.warns(hm.Notice, match="2 new nodes with no path to a known one"):
        after = hm.assign(H, before)
    assert after.labels["sure"] == after.labels["far"] == before.labels[0] and after.labels["alone"] == -1
    chances = own_chances(H, after)
    assert chances["sure"] > 0.95 and 0.3 < chances["torn"] < 0.7 and 0.3 < chances["lost"] < 0.4


def test_stated_confidence_is_the_share_of_new_nodes_that_are_placed_right():
    H, truth = hm.generate.planted(2000, 3, mean_degree=20, noise=0.4)
    rng, edges = np.random.default_rng(0), list(H.edges)
    for at, edge in enumerate(H.edges[:600]):
        place = rng.integers(len(edge))
        truth[f"new {at}"] = truth[edge[place]]
        edges[at] = [*edge[:place], f"new {at}", *edge[place + 1 :]]
    before, grown = cluster(edges[600:], 3), hm.Hypergraph(edges)
    after = hm.assign(grown, before)
    number = {mode(map(truth.get, members)): at for at, members in enumerate(before.communities)}
    new, chances = [f"new {at}" for at in range(600)], own_chances(grown, after)
    correct = np.mean([after.labels[node] == number[truth[node]] for node in new])
    assert 0.5 < correct < 0.9
    assert np.mean([chances[node] for node in new]) == pytest.approx(correct, abs=0.06)


def test_repeats_are_taken_as_the_result_took_them():
    H = hm.Hypergraph([*EDGES, ["new", 0], ["new", 1], ["new", 2], *[["new", 40]] * 20])
    once, counted = (hm.assign(H, cluster(GROWN, repeats=repeats)) for repeats in ("once", "count"))
    assert (once.repeats, counted.repeats) == ("once", "count")
    assert once.labels["new"] == once.labels[0] and counted.labels["new"] == counted.labels[40]


def test_pins_and_nodes_that_only_attributes_placed_are_kept():
    known = {node: {"group": f"g{group}"} for node, group in TRUTH.items()} | {"unsure": {"group": None}}
    known |= {"quiet": {"group": "g1"}}
    nodes = ["quiet", "unsure"]
    before = cluster(hm.Hypergraph(EDGES, nodes), attributes=known, fixed={0: "a", 40: "a"})
    H = hm.Hypergraph([["new", 81, 82], *EDGES], nodes)
    after = hm.assign(H, before)
    assert after.labels == before.labels | {"new": before.labels[81]} and after.labels["quiet"] >= 0
    chances = own_chances(H, after)
    assert chances[0] == chances[40] == 1


def test_a_single_cluster_takes_everyone():
    assert set(hm.assign(GROWN, cluster(OLD, 1)).labels.values()) == {0}


def test_nodes_that_have_gone_are_counted():
    with pytest.warns(hm.Notice, match="23 nodes of the result not in this hypergraph"):
        assert hm.assign(OLD, cluster(GROWN)).n_clusters == 3


def test_what_cannot_be_assigned():
    before = cluster(GROWN)
    with pytest.raises(hm.InputError, match="takes the Result of a solver, not dict"):
        hm.assign(GROWN, before.labels)
    with pytest.raises(hm.InputError, match="no node that it has clustered is in an edge here"):
        hm.assign([["a", "b"]], before)
    with pytest.raises(hm.InputError, match="no node of 2 clusters"):
        hm.assign([[0, 1]], before)
    with pytest.raises(hm.InputError, match="no usable edge"):
        hm.assign([], before)
