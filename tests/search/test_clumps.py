import numpy as np
import pytest

import hypermi as hm
from hypermi.running import Control
from hypermi.search.starts.clumps import clumps
from tests import cases

N = 12_000


def clumps_of(graph, regions=None, *, threads=1):
    regions = np.zeros(len(graph.sizes), np.int32) if regions is None else regions
    control = Control(threads)
    try:
        return clumps(graph, regions, np.random.default_rng(0), control)
    finally:
        control.close()


@pytest.fixture(scope="module")
def planted():
    H, truth = hm.generate.planted(N, 8)
    return cases.level_of(H), cases.by_unit(H, truth)


def assert_are_the_groups(found, groups):
    sure = ~found.doubtful
    assert sure.mean() > 0.95 and hm.scoring.adjusted_rand(found.labels[sure], groups[sure]) > 0.99
    assert np.array_equal(found.labels[found.labels], found.labels)


def test_clumps_are_the_large_clusters_on_any_number_of_threads(planted):
    graph, groups = planted
    found = clumps_of(graph)
    assert_are_the_groups(found, groups)
    assert all(map(np.array_equal, found, clumps_of(graph, threads=3)))


def test_clumps_divide_regions_and_never_cross_them(planted):
    graph, groups = planted
    found = clumps_of(graph, groups // 4)
    assert_are_the_groups(found, groups)
    assert np.array_equal(groups[found.labels] // 4, groups // 4)


def test_pinned_units_stay_alone(planted):
    graph, _ = planted
    found = clumps_of(graph._replace(pins=(np.arange(N) < 20).astype(np.int32)))
    assert found.labels[:20].tolist() == list(range(20)) and found.labels[20:].min() == 20


def test_noise_has_no_clumps_and_stays_whole_but_for_a_tight_group():
    tight = cases.noise(25, 400)
    H = hm.Hypergraph([*hm.generate.planted(N, 1)[0].edges, *tight])
    assert len(set(clumps_of(cases.level_of(H)).labels)) == H.n_nodes
    regions = cases.by_unit(H, {node: node == N - 1 for node in H.nodes})
    found = cases.by_node(H, clumps_of(cases.level_of(H), regions).doubtful)
    assert all(found[node] for node in range(25)) and sum(found.values()) < N / 20
