import itertools
from collections import Counter

import numpy as np
import pytest
from hypothesis import given

import hypermi as hm
from hypermi.core.shuffling import swapped
from tests import cases, twin


def weight_by_size(H):
    found = Counter()
    for edge, weight in twin.weighted_edges(H):
        found[len(edge)] += weight
    return found


@given(cases.hypergraphs(weights=cases.WHOLE))
def test_degrees_and_sizes_stay_and_no_edge_holds_a_node_twice(H):
    shuffle = H.shuffle()
    assert shuffle.nodes == H.nodes and all(len(set(edge)) == len(edge) for edge in shuffle.edges)
    assert twin.degrees(shuffle) == twin.degrees(H) and weight_by_size(shuffle) == weight_by_size(H)


def test_fractional_weights_stay_with_their_edges():
    edges = cases.noise(30, 40)
    H = hm.Hypergraph(edges, weights=np.arange(len(edges)) + 0.5)
    shuffle = H.shuffle()
    assert shuffle.weights.tolist() == H.weights.tolist()
    assert list(map(len, shuffle.edges)) == list(map(len, edges))
    assert Counter(itertools.chain(*shuffle.edges)) == Counter(itertools.chain(*edges))


def test_the_seed_settles_it_and_no_structure_is_left():
    H = hm.Hypergraph(cases.groups(2, 100, purity=1.0, edge_size=2)[0])
    before = H.edges
    assert H.shuffle(1).edges == H.shuffle(1).edges != H.shuffle(2).edges and H.edges == before
    assert np.mean([a // 100 == b // 100 for a, b in H.shuffle().edges]) == pytest.approx(0.5, abs=0.04)


def test_every_arrangement_is_as_likely():
    sizes, members = (2, 2, 3), np.array([4, 1, 0, 2, 0, 1, 3])
    subsets = itertools.product(*(itertools.combinations(range(5), size) for size in sizes))
    possible = {edges for edges in subsets if sorted(itertools.chain(*edges)) == sorted(members)}
    offsets, rng = np.cumsum([0, *sizes]), np.random.default_rng(0)
    drawn = (np.split(swapped(offsets, members, rng), offsets[1:-1]) for _ in range(100 * len(possible)))
    seen = Counter(tuple(tuple(sorted(edge.tolist())) for edge in edges) for edges in drawn)
    assert seen.keys() == possible and 65 < min(seen.values()) <= max(seen.values()) < 140
