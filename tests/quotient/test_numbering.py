"""Nothing that differs between file formats reaches a solver."""

import numpy as np
from hypothesis import given
from hypothesis import strategies as st

import hypermi as hm
from hypermi.quotient.numbering import numbered
from tests import cases, twin


def assert_same_units(H, other):
    assert all(map(np.array_equal, cases.level_of(H), cases.level_of(other)))
    units = range(len(cases.level_of(H).sizes))
    assert cases.by_node(H, units) == cases.by_node(other, units)


@given(cases.hypergraphs(), st.randoms(use_true_random=False))
def test_the_order_of_nodes_and_of_members_changes_nothing(H, random):
    edges = [random.sample(edge, len(edge)) for edge in H.edges]
    nodes = random.sample([*H.nodes, "in no edge"], H.n_nodes + 1)
    assert_same_units(H, hm.Hypergraph(edges, nodes, weights=H.weights))


@given(cases.hypergraphs(weights=cases.WHOLE))
def test_repeats_anywhere_later_equal_weights(H):
    later = [edge[::-1] for edge, weight in twin.weighted_edges(H)[::-1] for _ in range(weight - 1)]
    assert_same_units(H, hm.Hypergraph([*H.edges, *later]))


def test_units_are_the_nodes_in_an_edge_by_their_first_edge_and_small_edges_come_first():
    H = hm.Hypergraph([["e", "f", "a"], ["c", "b"], ["lone"], ["b", "d"]])
    order = [H.nodes[position] for position in numbered(H).positions]
    assert [set(order[:2]), order[2], set(order[3:])] == [{"b", "c"}, "d", {"a", "e", "f"}]


def test_many_edges_are_renumbered_whole():
    edges = np.random.default_rng(0).integers(1000, size=(40_000, 3)) + np.array([0, 1000, 2000])
    H = hm.Hypergraph(edges.tolist())
    ids = np.array(H.nodes)[numbered(H).positions]
    found = np.sort(ids[cases.level_of(H).members["to"]].reshape(-1, 3))
    assert np.array_equal(np.unique(found, axis=0), np.unique(edges, axis=0))


def test_long_edges_of_any_sizes_are_renumbered_whole():
    rng = np.random.default_rng(0)
    edges = [rng.permutation(400)[:size].tolist() for size in (300, 255, 3, 254, 256, 300, 2, 254)]
    H = hm.Hypergraph([*edges, edges[0][::-1]])
    graph, ids = cases.level_of(H), np.array(H.nodes)[numbered(H).positions]
    rows = [graph.members["to"][edge["start"] : edge["stop"]] for edge in graph.edges]
    assert all((np.diff(row) > 0).all() for row in rows) and graph.edges["weight"].sum() == 9
    assert sorted(sorted(ids[row].tolist()) for row in rows) == sorted(map(sorted, edges))
