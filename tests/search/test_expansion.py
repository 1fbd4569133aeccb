import itertools
from collections import Counter

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import hypermi as hm
from hypermi.models.objective import without_gaps
from hypermi.search.starts.expansion import LARGEST_CLIQUE, collapsed, expanded
from tests import cases, twin


def matrix_of(network):
    found = np.zeros((len(network.volumes),) * 2)
    sources = np.repeat(range(len(found)), np.diff(network.starts))
    np.add.at(found, (sources, network.arcs["to"]), network.arcs["weight"])
    return found


def clique_expansion(H, regions):
    """[unit, unit], without the pairs that span two regions or lie in a negative one."""
    unit, found = cases.by_node(H, range(H.n_nodes)), np.zeros((H.n_nodes,) * 2)
    for edge, weight in twin.weighted_edges(H):
        for one, other in itertools.permutations(map(unit.get, edge), 2):
            found[one, other] += weight / (len(edge) - 1) * (regions[one] == regions[other] >= 0)
    return found


@given(cases.labelled(clusters=3, nodes=14))
def test_each_unit_weighs_as_in_the_clique_expansion_of_its_region(case):
    H, labels = case
    regions = cases.by_unit(H, labels) - 1
    network = expanded(cases.level_of(H), regions)
    arcs = matrix_of(network)
    assert arcs == pytest.approx(arcs.T) and network.volumes == pytest.approx(arcs.sum(axis=1))
    assert network.volumes[: H.n_nodes] == pytest.approx(clique_expansion(H, regions).sum(axis=1))
    assert all(network.regions[one] == network.regions[other] for one, other in np.argwhere(arcs))


def test_small_edges_become_cliques_and_a_large_one_a_star():
    small = cases.noise(30, 50, range(2, LARGEST_CLIQUE + 1))
    H, regions = hm.Hypergraph(small), np.zeros(30, np.int32)
    assert matrix_of(expanded(cases.level_of(H), regions)) == pytest.approx(clique_expansion(H, regions))
    star = matrix_of(expanded(cases.level_of(hm.Hypergraph([range(30)])), regions))
    assert Counter(np.count_nonzero(star, axis=1).tolist()) == {1: 30, 30: 1}


@given(cases.hypergraphs(), st.integers(1, 5))
def test_a_collapsed_network_adds_up_the_arcs_between_groups(H, count):
    network = expanded(cases.level_of(H), np.zeros(H.n_nodes, np.int32))
    labels = without_gaps(np.arange(len(network.volumes)) % count)
    groups, holds = collapsed(network, labels), np.eye(labels.max() + 1)[labels]
    expected = holds.T @ matrix_of(network) @ holds
    assert groups.volumes == pytest.approx(expected.sum(axis=1), rel=1e-5)
    np.fill_diagonal(expected, 0.0)
    assert matrix_of(groups) == pytest.approx(expected, rel=1e-5)
