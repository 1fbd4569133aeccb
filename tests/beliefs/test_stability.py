"""The non-backtracking walk that screens propagations from noise."""

import numpy as np

import hypermi as hm
from hypermi.beliefs.stability import _walk, lean_persists
from hypermi.quotient.numbering import numbered
from hypermi.running import Control


def persists(H, alike):
    return lean_persists(numbered(H).graph, alike, np.random.default_rng(0), Control())


def test_a_step_equals_its_plain_twin():
    graph, rng = numbered(hm.generate.planted(30, 2, mean_degree=6)[0]).graph, np.random.default_rng(0)
    nodes, messages = graph.members["to"], rng.standard_normal(len(graph.members), np.float32)
    expected = np.zeros(len(nodes))
    for edge in graph.edges:
        seats = range(edge["start"], edge["stop"])
        from_elsewhere = {seat: messages[nodes == nodes[seat]].sum() - messages[seat] for seat in seats}
        for seat in seats:
            others = sum(lean for other, lean in from_elsewhere.items() if other != seat)
            expected[seat] = 0.5 * edge["weight"] * others / np.sqrt(edge["size"] - 1)
    before, leans = np.bincount(nodes, messages).astype(np.float32), np.zeros(len(graph.sizes), np.float32)
    _walk(graph, messages, before, leans, 0.5)
    np.testing.assert_allclose(messages, expected, atol=1e-4)
    np.testing.assert_allclose(leans, np.bincount(nodes, expected), atol=1e-4)


def test_no_lean_persists_on_noise():
    H, _ = hm.generate.planted(8000, 2, mean_degree=6, noise=1.0)
    assert not persists(H, True)
    assert not persists(H, False)


def test_hubs_do_not_pass_for_groups():
    assert not persists(hm.generate.planted(8000, 2, mean_degree=6, noise=1.0, degree_exponent=2.8)[0], True)


def test_groups_too_faint_for_any_one_partition_keep_a_lean():
    H, _ = hm.generate.planted(8000, 2, mean_degree=6, noise=0.42)
    assert (persists(H, True), persists(H, False)) == (True, False)


def test_edges_between_two_kinds_keep_an_opposite_lean():
    pairs = np.random.default_rng(0).integers(2000, size=(10_000, 2)) + np.array([0, 2000])
    H = hm.Hypergraph(pairs.tolist())
    assert persists(H, False)
