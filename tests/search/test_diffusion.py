import numpy as np
import pytest
from hypothesis import given

import hypermi as hm
from hypermi.models.objective import without_gaps
from hypermi.quotient.graph import coarsened
from hypermi.running import Control
from hypermi.search.starts import diffusion
from tests import cases


def plain_pulls(graph, regions, directions):
    """Each unit's pull less its share of its region's, through the clique expansion."""
    between = np.zeros((len(regions), len(regions)))
    for edge in graph.edges:
        members = graph.members[edge["start"] : edge["stop"]].tolist()
        for unit, copies in members:
            for other, other_copies in members:
                between[unit, other] += (
                    (unit != other) * copies * other_copies * edge["weight"] / (edge["size"] - 1)
                )
    pulls = between @ directions
    for region in set(regions):
        inside = regions == region
        pulls[inside] -= np.outer(
            graph.volumes[inside] / graph.volumes[inside].sum(), pulls[inside].sum(axis=0)
        )
    return pulls


@given(cases.labelled(clusters=6))
def test_a_step_matches_its_plain_twin(case):
    H, labels = case
    graph = coarsened(cases.level_of(H), without_gaps(cases.by_unit(H, labels)))
    regions = (np.arange(len(graph.sizes)) // 4).astype(np.int32)
    field = diffusion._new_field(len(regions), regions[-1] + 1, np.random.default_rng(0))
    before, scale = field.lines[:, 0].copy(), 1 / graph.volumes.sum()
    diffusion._pull(field, graph, scale)
    diffusion._turn(field, graph, regions, scale * np.bincount(regions, graph.volumes), scale)
    after = field.lines[:, 0]
    assert after * field.lengths[:, None] == pytest.approx(
        scale * plain_pulls(graph, regions, before), abs=1e-5
    )
    assert field.kept == pytest.approx(np.bincount(regions, (before * after).sum(axis=1)), abs=1e-4)
    assert not field.lines[:, 1].any()


def diffused(H):
    graph = cases.level_of(H)
    regions = np.zeros(len(graph.sizes), np.int32)
    return diffusion.diffused(graph, regions, np.ones(1, bool), None, np.random.default_rng(0), Control())


@pytest.mark.parametrize("weight", [1e-60, 1.0, 1e9])
@pytest.mark.filterwarnings("ignore::hypermi.Notice")
def test_each_large_cluster_comes_to_point_one_way(weight):
    H, truth = hm.generate.planted(6000, 6)
    H = hm.Hypergraph(H.edges, weights=np.full(H.n_edges, weight))
    found, groups = diffused(H), cases.by_unit(H, truth)
    centres = np.array([found.directions[groups == group].mean(axis=0) for group in range(6)])
    assert found.kept[0] > 0.99 and not found.local[0] and np.linalg.norm(centres, axis=2).min() > 0.95


def test_small_clusters_are_left_to_louvains_method():
    assert diffused(hm.generate.planted(6000, 200)[0]).local.all()
