import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import hypermi as hm
from hypermi.compiling import kernel
from hypermi.models.objective import without_gaps
from hypermi.quotient.graph import coarsened
from hypermi.quotient.partition import new_partition
from hypermi.quotient.pulls import gather_pulls, new_pulls
from tests import cases, twin


def pulls_on(graph, labels, unit, with_rows):
    count = int(labels.max()) + 1
    pulls, partition = new_pulls(count), new_partition(graph, labels, count, with_rows)
    touched = pulls.touched[: _gather(graph, partition, unit, pulls)]
    assert sorted(touched) == sorted(set(touched)) and not np.delete(pulls.by_cluster, touched).any()
    return pulls.by_cluster[:count]


@kernel
def _gather(graph, partition, unit, pulls):
    return gather_pulls(graph, partition, unit, pulls)


@given(cases.labelled(clusters=12, nodes=12, weights=cases.WHOLE), st.booleans())
def test_pulls_on_groups_are_those_of_the_clique_expansion(case, with_rows):
    H, groups = case
    groups = without_gaps(cases.by_unit(H, groups))
    graph = coarsened(cases.level_of(H), groups)
    labels = np.arange(len(graph.sizes), dtype=np.int32) // 2
    for unit in range(len(labels)):
        members = {node for node, group in cases.by_node(H, groups).items() if group == unit}
        expected = twin.pulls(H, cases.by_node(H, labels[groups]), members)
        found = pulls_on(graph, labels, unit, with_rows)
        assert found == pytest.approx([expected[cluster] for cluster in range(len(found))], abs=1e-4)


@pytest.mark.parametrize(("with_rows", "error"), [(True, 1e-4), (False, 0.2)])
def test_a_long_edge_pulls_exactly_by_its_row_and_roughly_by_a_sample(with_rows, error):
    H = hm.Hypergraph(cases.noise(600, 40, (400,)))
    labels = {node: int(node < 150) for node in H.nodes}
    for node, unit in list(cases.by_node(H, range(600)).items())[::60]:
        expected = np.zeros(2)
        for edge in (edge for edge in H.edges if node in edge):
            expected += np.bincount([labels[other] for other in edge if other != node]) / 399
        found = pulls_on(cases.level_of(H), cases.by_unit(H, labels), unit, with_rows)
        assert found == pytest.approx(expected, rel=error)
