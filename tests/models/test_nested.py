import math
from collections import Counter

import numpy as np
import pytest

import hypermi as hm
from hypermi.models.affinity import FACTORS, affinity
from hypermi.models.nested import SCALES, NestedCode
from hypermi.models.objective import Objective
from hypermi.quotient.numbering import numbered


@pytest.fixture(scope="module")
def planted():
    """A graph, its edges as lists of units, and the labels of two levels."""
    H, truth = hm.generate.nested(120, (2, 3), mean_degree=15)
    graph, positions = numbered(H)
    edges = [
        (graph.members["to"][edge["start"] : edge["stop"]], edge["weight"], edge["octave"])
        for edge in graph.edges
    ]
    return graph, edges, [np.array([level[H.nodes[i]] for i in positions], np.int32) for level in truth]


def coded(graph, labels):
    objective = Objective(graph, "assortative")
    scored = objective.score(labels)
    return NestedCode(scored.types, labels, scored.fit.parameters), objective, scored


def test_a_curve_is_the_sum_of_the_urns_terms(planted):
    graph, edges, (top, fine) = planted
    code = coded(graph, top)[0]
    shares = np.bincount(fine, graph.volumes) / graph.volumes.sum()
    plain = sum(
        weight * np.log1p(j / (SCALES * code.alphas[0, octave] * shares[group]))
        for members, weight, octave in edges
        for group, count in Counter(fine[members]).items()
        for j in range(count)
    )
    curve = code.grouping(graph, np.arange(len(fine)), fine).curve[0]
    assert curve == pytest.approx(plain, rel=1e-5)


def test_one_level_saves_what_the_flat_model_does_before_it_states_its_parameters(planted):
    graph, _, (top, _) = planted
    code, objective, scored = coded(graph, top)
    nesting = code.fit([code.grouping(graph, np.arange(len(top)), top)])
    assert nesting.scales[0].tolist() == [1.0]
    assert nesting.saving == pytest.approx(objective.saving(scored) + scored.fit.parameter_length, abs=0.01)


def test_affinity_is_that_of_its_definition(planted):
    graph, edges, (top, fine) = planted
    parents = np.empty(6, np.int32)
    parents[fine] = top
    volumes = np.bincount(fine, graph.volumes)
    siblings = (np.bincount(parents, volumes)[parents] - volumes) / (volumes.sum() - volumes)
    gains, total, draws = np.zeros(len(FACTORS)), 0.0, 0.0
    for members, weight, _ in edges:
        groups = fine[members]
        draws += weight * (len(set(groups)) - 1)
        for first in groups:
            for second in (others := groups[groups != first]):
                chance = weight / len(groups) / len(others)
                odds = FACTORS ** (parents[first] == parents[second]) / (1 + siblings[first] * (FACTORS - 1))
                gains, total = gains + chance * np.log(odds), total + chance
    gain = affinity(graph, fine, parents, np.zeros(6, np.int32))
    assert gain > 0
    assert math.isclose(gain, gains.max() * draws / total)
