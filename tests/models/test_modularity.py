import numpy as np
import pytest
from hypothesis import given

import hypermi as hm
from hypermi.compiling import kernel
from hypermi.models.modularity import densities, gather_pulls, new_pulls
from hypermi.models.objective import without_gaps
from hypermi.quotient.graph import coarsened
from tests import cases, twin


def pulls_on(graph, labels, unit):
    pulls = new_pulls(int(labels.max()) + 1)
    touched = pulls.touched[: _gather(graph, labels, unit, pulls)]
    assert sorted(touched) == sorted(set(touched)) and not np.delete(pulls.by_cluster, touched).any()
    return pulls.by_cluster


@kernel
def _gather(graph, labels, unit, pulls):
    return gather_pulls(graph, labels, unit, pulls)


@given(cases.labelled(clusters=7))
def test_pulls_on_groups_are_those_of_the_clique_expansion(case):
    H, groups = case
    groups = without_gaps(cases.by_unit(H, groups))
    graph = coarsened(cases.level_of(H), groups)
    labels = np.arange(len(graph.sizes), dtype=np.int32) // 2
    for unit in range(len(labels)):
        members = {node for node, group in cases.by_node(H, groups).items() if group == unit}
        expected = twin.pulls(H, cases.by_node(H, labels[groups]), members)
        found = pulls_on(graph, labels, unit)
        assert found == pytest.approx([expected[cluster] for cluster in range(len(found))], abs=1e-8)


def test_a_sample_of_a_long_edge_pulls_about_as_all_of_it():
    H = hm.Hypergraph(cases.noise(600, 40, (400,)))
    labels = {node: int(node < 150) for node in H.nodes}
    for node, unit in list(cases.by_node(H, range(600)).items())[::60]:
        expected = np.zeros(2)
        for edge in (edge for edge in H.edges if node in edge):
            expected += np.bincount([labels[other] for other in edge if other != node]) / 399
        assert pulls_on(cases.level_of(H), cases.by_unit(H, labels), unit) == pytest.approx(expected, rel=0.2)


@given(cases.labelled())
def test_density_is_the_inner_pull_over_the_squared_volume(case):
    H, labels = case
    labels = without_gaps(cases.by_unit(H, labels))
    found, labels = densities(coarsened(cases.level_of(H), labels)), cases.by_node(H, labels)
    for cluster, volume in twin.volumes(H, labels).items():
        inside = sum(twin.pulls(H, labels, {node})[cluster] for node in labels if labels[node] == cluster)
        assert found[cluster] == pytest.approx(inside / volume**2)
