import itertools

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import hypermi as hm
from hypermi.running import Control
from hypermi.search.starts.clumps import Clumps
from hypermi.search.starts.louvain import louvain
from tests import cases, twin


def tiers_of(graph, resolution=1.0, regions=None):
    regions = np.zeros(len(graph.sizes), np.int32) if regions is None else regions
    return list(louvain(graph, regions, resolution, 12, np.random.default_rng(0), Control()))


def refines(fine, coarse):
    return len(set(zip(fine, coarse, strict=True))) == len(set(fine))


@given(st.integers(0, 99), st.sampled_from([0.5, 1.0, 3.0]))
def test_each_tier_is_coarser_and_has_more_modularity(seed, resolution):
    """Edges this small become cliques, so the modularity is that of the clique expansion."""
    H = hm.Hypergraph(cases.noise(20, 30, seed=seed))
    tiers = [range(H.n_nodes), *tiers_of(cases.level_of(H), resolution)]
    for fine, coarse in itertools.pairwise(tiers):
        assert refines(fine, coarse) and set(coarse) == set(range(max(coarse) + 1))
        before, after = (twin.modularity(H, cases.by_node(H, tier), resolution) for tier in (fine, coarse))
        assert after >= before - 1e-12


@pytest.mark.parametrize("edge_size", [2, 5, 60])
def test_planted_groups_are_found(edge_size):
    edges, truth = cases.groups(4, 80, degree=30, edge_size=edge_size, purity=0.95)
    H = hm.Hypergraph(edges)
    assert cases.ari(cases.by_node(H, tiers_of(cases.level_of(H))[-1]), truth) > 0.95


def test_a_higher_resolution_ends_with_more_clusters():
    graph = cases.level_of(hm.Hypergraph(cases.noise(200, 600)))
    low, middle, high = (tiers_of(graph, resolution)[-1].max() for resolution in (0.3, 1.0, 5.0))
    assert low < middle < high


def test_pinned_units_stay_apart():
    graph = cases.level_of(hm.Hypergraph(cases.groups()[0]))
    pins = (np.arange(60) < 10).astype(np.int32)
    assert len(set(tiers_of(graph._replace(pins=pins))[-1][:10])) == 10


def test_groups_within_clusters_never_cross_them():
    edges, truth = cases.groups(6, degree=20)
    H = hm.Hypergraph(edges)
    regions = cases.by_unit(H, truth) // 2
    tiers = tiers_of(cases.level_of(H), regions=regions)
    assert all(refines(tier, regions) for tier in tiers)
    assert cases.ari(cases.by_node(H, tiers[-1]), truth) > 0.9
    assert len(set(tiers_of(cases.level_of(H), regions=regions - 1)[-1][regions == 0])) == 40


def test_a_stray_unit_does_not_join_two_clumps(monkeypatch):
    H, truth = hm.generate.planted(2000, 40)
    graph, groups = cases.level_of(H), cases.by_unit(H, truth)
    firsts = np.unique(groups, return_index=True)[1].astype(np.int32)
    labels, strays = firsts[groups], np.arange(1800, 2000)
    labels[strays] = strays
    start = Clumps(labels, np.zeros(2000, bool))
    monkeypatch.setattr("hypermi.search.starts.louvain.clumps", lambda *_, **__: start)
    assert cases.ari(tiers_of(graph, 1.5)[-1], groups) == 1
