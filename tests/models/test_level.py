from collections import Counter

import numpy as np
import pytest
from hypothesis import given

import hypermi as hm
from hypermi.models.level import CACHED, as_one, coarsened, size_counts
from hypermi.models.numbering import numbered
from hypermi.models.objective import without_gaps
from tests import cases, twin


def edge_types(level):
    return [tuple(sorted(level.members[edge["start"] : edge["stop"]].tolist())) for edge in level.edges]


def assert_is_compression(level, H, labels):
    types, units = edge_types(level), range(len(level.sizes))
    assert len(set(types)) == len(types)
    assert dict(zip(types, level.edges["weight"], strict=True)) == pytest.approx(twin.type_counts(H, labels))
    assert dict(enumerate(level.sizes)) == twin.sizes(H, labels)
    assert dict(enumerate(level.volumes)) == pytest.approx(twin.volumes(H, labels))
    assert level.edges["size"].tolist() == [sum(copies for _, copies in kind) for kind in types]
    assert level.edges["octave"].tolist() == [twin.octave(size) for size in level.edges["size"].tolist()]
    assert [level.links[level.starts[unit] : level.starts[unit + 1]].tolist() for unit in units] == [
        [(edge, copies) for edge, kind in enumerate(types) for to, copies in kind if to == unit]
        for unit in units
    ]


@given(cases.hypergraphs())
def test_the_finest_level_is_the_hypergraph(H):
    level = cases.level_of(H)
    assert_is_compression(level, H, cases.by_node(H, range(H.n_nodes)))
    expected = Counter()
    for edge, weight in twin.weighted_edges(H):
        expected[len(edge)] += weight
    assert dict(zip(*size_counts(level), strict=True)) == pytest.approx(expected)


@given(cases.labelled(clusters=6))
def test_coarsening_once_or_twice_gives_the_compression(case):
    H, labels = case
    first = without_gaps(cases.by_unit(H, labels))
    level = coarsened(cases.level_of(H), first)
    assert_is_compression(level, H, cases.by_node(H, first))
    second = np.arange(len(level.sizes), dtype=np.int32) // 2
    assert_is_compression(coarsened(level, second), H, cases.by_node(H, second[first]))


@given(cases.hypergraphs())
def test_a_single_cluster_follows_from_the_edge_sizes(H):
    level = cases.level_of(H)
    assert_is_compression(as_one(level, *size_counts(level)), H, cases.by_node(H, np.zeros(H.n_nodes, int)))


def test_levels_that_outgrow_the_cache_are_merged_and_linked_alike():
    pairs = np.random.default_rng(0).integers(100_000, size=(90_000, 2)) * 2 + [0, 1]
    H = hm.Hypergraph(np.concatenate([pairs, pairs[::3, ::-1]]).tolist())
    level = cases.level_of(H)
    assert min(len(level.sizes), len(level.edges)) > CACHED
    ends = np.sort(np.array(H.nodes)[numbered(H).positions][level.members["to"]].reshape(-1, 2))
    found = dict(zip(map(tuple, ends.tolist()), level.edges["weight"].tolist(), strict=True))
    assert found == Counter(tuple(sorted(edge)) for edge in H.edges)
    assert level.links["to"].tolist() == (np.argsort(level.members["to"], kind="stable") // 2).tolist()
