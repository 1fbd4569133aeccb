import itertools

import numpy as np
import pytest

import hypermi as hm
from hypermi.models.distinct import false_saving, self_meetings
from hypermi.quotient.graph import coarsened
from tests import cases, twin

H = hm.Hypergraph([[*edge, "hub"] if at % 2 else edge for at, edge in enumerate(cases.noise(12, 40))] * 2)


def arguments(labels):
    graph, labels = cases.level_of(H), cases.by_unit(H, labels)
    return graph.volumes, labels, coarsened(graph, labels)


def dealt_meetings(labels, rng):
    """Deal each cluster's seats among its nodes at random, and count the pairs of one node in one edge."""
    seats = {cluster: [] for cluster in labels.values()}
    for node, degree in twin.degrees(H).items():
        seats[labels[node]] += [node] * degree
    for nodes in seats.values():
        rng.shuffle(nodes)
    dealt = ([seats[labels[node]].pop() for node in edge] for edge in H.edges)
    return sum(one == other for edge in dealt for one, other in itertools.combinations(edge, 2))


def test_self_meetings_are_those_of_the_configuration_model():
    labels, rng = {node: at % 3 for at, node in enumerate(H.nodes)}, np.random.default_rng(0)
    for found, each in zip(
        self_meetings(*arguments(labels)), (dict.fromkeys(labels, 0), labels), strict=True
    ):
        assert found.sum() == pytest.approx(
            np.mean([dealt_meetings(each, rng) for _ in range(400)]), rel=0.04
        )


def test_a_hub_set_apart_saves_falsely_and_a_single_cluster_does_not():
    apart = {node: int(node == "hub") for node in H.nodes}
    as_one, found = self_meetings(*arguments(apart))
    assert found[1] == 0 and false_saving(*arguments(apart)) >= as_one[1] > 1
    assert false_saving(*arguments(dict.fromkeys(H.nodes, 0))) == pytest.approx(0, abs=1e-9)
