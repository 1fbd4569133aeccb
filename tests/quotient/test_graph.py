from collections import Counter

import numpy as np
import pytest
from hypothesis import given

import hypermi as hm
from hypermi.models.objective import without_gaps
from hypermi.quotient.graph import CACHED, as_one, coarsened, size_counts
from hypermi.quotient.numbering import numbered
from tests import cases, twin


def edge_types(graph):
    return [tuple(sorted(graph.members[edge["start"] : edge["stop"]].tolist())) for edge in graph.edges]


def assert_is_compression(graph, H, labels):
    types, units = edge_types(graph), range(len(graph.sizes))
    assert len(set(types)) == len(types)
    assert dict(zip(types, graph.edges["weight"], strict=True)) == pytest.approx(twin.type_counts(H, labels))
    assert dict(enumerate(graph.sizes)) == twin.sizes(H, labels)
    assert dict(enumerate(graph.volumes)) == pytest.approx(twin.volumes(H, labels))
    assert graph.edges["size"].tolist() == [sum(copies for _, copies in kind) for kind in types]
    assert graph.edges["octave"].tolist() == [twin.octave(size) for size in graph.edges["size"].tolist()]
    assert [graph.links[graph.starts[unit] : graph.starts[unit + 1]].tolist() for unit in units] == [
        [(edge, copies) for edge, kind in enumerate(types) for to, copies in kind if to == unit]
        for unit in units
    ]


@given(cases.hypergraphs())
def test_the_finest_level_is_the_hypergraph(H):
    graph = cases.level_of(H)
    assert_is_compression(graph, H, cases.by_node(H, range(H.n_nodes)))
    expected = Counter()
    for edge, weight in twin.weighted_edges(H):
        expected[len(edge)] += weight
    assert dict(zip(*size_counts(graph), strict=True)) == pytest.approx(expected)


@given(cases.labelled(clusters=6))
def test_coarsening_once_or_twice_gives_the_compression(case):
    H, labels = case
    first = without_gaps(cases.by_unit(H, labels))
    graph = coarsened(cases.level_of(H), first)
    assert_is_compression(graph, H, cases.by_node(H, first))
    second = np.arange(len(graph.sizes), dtype=np.int32) // 2
    assert_is_compression(coarsened(graph, second), H, cases.by_node(H, second[first]))


@given(cases.hypergraphs())
def test_a_single_cluster_follows_from_the_edge_sizes(H):
    graph = cases.level_of(H)
    assert_is_compression(as_one(graph, *size_counts(graph)), H, cases.by_node(H, np.zeros(H.n_nodes, int)))


def test_quotients_that_outgrow_the_cache_are_merged_and_linked_alike():
    pairs = np.random.default_rng(0).integers(100_000, size=(90_000, 2)) * 2 + [0, 1]
    H = hm.Hypergraph(np.concatenate([pairs, pairs[::3, ::-1]]).tolist())
    graph = cases.level_of(H)
    assert min(len(graph.sizes), len(graph.edges)) > CACHED
    ends = np.sort(np.array(H.nodes)[numbered(H).positions][graph.members["to"]].reshape(-1, 2))
    found = dict(zip(map(tuple, ends.tolist()), graph.edges["weight"].tolist(), strict=True))
    assert found == Counter(tuple(sorted(edge)) for edge in H.edges)
    assert graph.links["to"].tolist() == (np.argsort(graph.members["to"], kind="stable") // 2).tolist()
