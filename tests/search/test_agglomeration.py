from itertools import permutations

import numpy as np
import pytest

import hypermi as hm
from hypermi.quotient.graph import coarsened
from hypermi.quotient.numbering import numbered
from hypermi.scoring import adjusted_rand
from hypermi.search.agglomeration import agglomerate, merged_into, pair_pulls


@pytest.fixture(scope="module")
def planted():
    H, truth = hm.generate.nested(600, (3, 4))
    graph, positions = numbered(H)
    return graph, *(np.array([level[H.nodes[i]] for i in positions], np.int32) for level in truth)


@pytest.mark.parametrize("count", [7, 500])
def test_pulls_add_up_over_the_pairs_in_each_edge(planted, count):
    graph = planted[0]
    labels = np.arange(len(graph.sizes), dtype=np.int32) % count
    plain, found = np.zeros((2, count, count))
    for edge in graph.edges:
        for first, second in permutations(labels[graph.members["to"][edge["start"] : edge["stop"]]], 2):
            plain[first, second] += (first != second) * edge["weight"] / (edge["size"] - 1)
    rows, columns, pulls = pair_pulls(graph).merged(labels)
    found[rows, columns] = pulls
    assert found == pytest.approx(plain)


def test_subgroups_merge_into_their_groups(planted):
    graph, top, fine = planted
    assert adjusted_rand(merged_into(graph, fine, 3), top) == 1
    assert [len(set(merged_into(graph, fine, k))) for k in range(1, 13)] == list(range(1, 13))


def test_merges_pass_through_a_partition_even_against_the_pulls(planted):
    graph, _, fine = planted
    through = np.arange(12, dtype=np.int32) % 5
    assert adjusted_rand(agglomerate(coarsened(graph, fine), [through]).cut(5), through) == 1
