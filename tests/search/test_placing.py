import numpy as np
import pytest
from hypothesis import given
from scipy.sparse.csgraph import connected_components

import hypermi as hm
from hypermi.models.objective import Objective, without_gaps
from hypermi.running import Control
from hypermi.search.counts import Bounds
from hypermi.search.moves import Moves
from hypermi.search.placing import placed
from hypermi.solvers.settings import settings_for
from tests import cases, twin


def place(H, labels, model="assortative"):
    graph, rng = cases.level_of(H), np.random.default_rng(0)
    budget = settings_for(graph, 1.0).search
    return placed(Moves(Objective(graph, model), Bounds(1, H.n_nodes), budget, rng, Control()), labels)


@given(cases.labelled(clusters=9, nodes=14, edges=4))
def test_known_units_stay_and_just_those_with_no_path_to_one_are_unreached(case):
    H, labels = case
    labels = cases.by_unit(H, labels)
    known = (labels > 5) | (np.arange(H.n_nodes) == 0)
    labels[known], labels[~known] = without_gaps(labels[known]), -1
    scored, unreached = place(H, labels)
    holds = np.array([[node in edge for node in cases.by_node(H, labels)] for edge in H.edges])
    pieces = connected_components(holds.T @ holds)[1]
    assert (scored.labels[known] == labels[known]).all() and scored.n_clusters == labels.max() + 1
    assert (unreached == ~np.isin(pieces, pieces[known])).all()


@pytest.mark.parametrize("model", twin.MODELS)
def test_no_new_unit_would_be_better_off_elsewhere(model):
    edges, truth = cases.groups(purity=0.7)
    H = hm.Hypergraph(edges)
    labels = cases.by_unit(H, {node: group if node % 4 else -1 for node, group in truth.items()})
    found = cases.by_node(H, place(H, labels, model)[0].labels)
    moved = (found | {node: cluster} for node in range(0, 60, 4) for cluster in range(3))
    least = min(hm.description_length(H, each, model=model) for each in moved)
    assert hm.description_length(H, found, model=model) == pytest.approx(least)
