import numpy as np
import pytest

import hypermi as hm
from hypermi.running import Control
from hypermi.search.starts.colouring import colouring, likely_kinds
from tests import cases


@pytest.mark.parametrize("weight", [0.01, 1, 1000])
@pytest.mark.parametrize("sizes", [[80, 40], [100, 100, 100], [30] * 6])
def test_the_members_of_every_edge_end_apart(sizes, weight):
    edges, _ = cases.partite(np.array(sizes), 1200)
    H = hm.Hypergraph(edges, weights=[weight] * len(edges))
    graph = cases.level_of(H)
    assert likely_kinds(graph) == len(sizes)
    label = cases.by_node(H, colouring(graph, len(sizes), np.random.default_rng(0), Control()))
    assert all(len({label[node] for node in edge}) == len(edge) for edge in H.edges)


@pytest.mark.parametrize("sizes", [(2, 3, 4, 5), (30,)])
def test_edges_of_many_sizes_or_one_huge_size_count_no_kinds(sizes):
    assert likely_kinds(cases.level_of(hm.Hypergraph(cases.noise(60, 400, sizes)))) == 0
