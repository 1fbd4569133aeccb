"""Clusters so large that neighbours share no neighbours."""

import pytest

import hypermi as hm
from tests import cases


@pytest.mark.parametrize("n_groups", [2, 12])
def test_they_are_found_and_threads_change_nothing(n_groups):
    H, truth = hm.generate.planted(12_000, n_groups, mean_degree=30)
    one, two = (hm.cluster(H, n_jobs=n_jobs) for n_jobs in (1, 2))
    assert one.n_clusters == n_groups and cases.ari(one.labels, truth) > 0.99
    assert one.labels == two.labels


def test_fixed_nodes_keep_their_promise():
    H, truth = hm.generate.planted(12_000, 4, mean_degree=30)
    first, second, third = [node for node, group in truth.items() if group == 0][:3]
    labels = hm.cluster(H, fixed={first: "a", second: "b", third: "a"}).labels
    assert labels[first] == labels[third] != labels[second] and cases.ari(labels, truth) > 0.99


def test_a_small_tight_group_beside_them_is_found():
    H, truth = hm.generate.planted(12_000, 2, mean_degree=30)
    home = [node for node, group in truth.items() if group == 0]
    inside = [[-1 - node for node in edge] for edge in cases.noise(40, 600)]
    ties = [[-1 - i % 40, home[i]] for i in range(300)]
    found = hm.cluster([*H.edges, *inside, *ties])
    assert found.n_clusters == 3 and found.communities[2] == set(range(-40, 0))


def test_small_groups_beside_a_giant_stay_apart():
    edges, truth = cases.nested([8000] + [200] * 6, homes={1: 0.75})
    found = hm.cluster(edges)
    assert found.n_clusters == 7 and cases.ari(found.labels, truth) > 0.99


def test_related_groups_stay_apart():
    edges, truth = cases.nested([400] * 24, homes={1: 0.7, 4: 0.2})
    assert cases.ari(hm.cluster(edges).labels, truth) > 0.99
