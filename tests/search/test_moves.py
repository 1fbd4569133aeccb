"""Merges, splits and the rest: each gives a partition with its exact length, and does what it is for."""

import functools

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import hypermi as hm
from hypermi.models.objective import Objective
from hypermi.running import Control
from hypermi.search.counts import Bounds, forced_into
from hypermi.search.moves import Moves
from hypermi.search.optimising import into_bounds, optimise, perturb
from hypermi.solvers.settings import settings_for
from tests import cases, twin

each_model = pytest.mark.parametrize("model", twin.MODELS)


@functools.cache
def planted():
    edges, truth = cases.groups(4, 20, degree=24, purity=0.95)
    H = hm.Hypergraph(edges)
    return H, cases.by_unit(H, truth)


def moves_under(model, least=1, most=80):
    graph = cases.level_of(planted()[0])
    budget, rng = settings_for(graph, 1.0).search, np.random.default_rng(0)
    return Moves(Objective(graph, model), Bounds(least, most), budget, rng, Control())


def assert_finds(expected, moves, scored):
    assert scored.length == pytest.approx(moves.objective.score(scored.labels).length)
    assert len(set(zip(expected, scored.labels, strict=True))) == scored.n_clusters == len(set(expected))


def cut_in_two(truth):
    return truth * 2 + np.arange(len(truth), dtype=np.int32) % 2


@each_model
def test_moving_nodes_takes_strays_home(model):
    moves, truth = moves_under(model), planted()[1]
    strayed = np.where(np.arange(80) % 8 == 0, (truth + 1) % 4, truth)
    assert_finds(truth, moves, moves.move_nodes(moves.objective.score(strayed)))
    assert_finds(truth, moves, moves.move_nodes(moves.objective.score(strayed), [1.0, 2.0]))


@each_model
def test_merging_joins_the_halves_of_a_group_as_far_as_the_bounds_allow(model):
    moves, truth = moves_under(model), planted()[1]
    halves = moves.objective.score(cut_in_two(truth))
    assert_finds(truth, moves, moves.force_merges(halves, 4))
    if model in twin.CHOOSING_MODELS:
        assert_finds(truth, moves, moves.merge_clusters(halves))
        assert moves_under(model, least=6).merge_clusters(halves).n_clusters == 6


@each_model
def test_splitting_parts_two_groups_as_far_as_the_bounds_allow(model):
    moves, truth = moves_under(model), planted()[1]
    joined = moves.objective.score(truth // 2)
    assert_finds(truth, moves, moves.move_groups(joined, moves.tight_groups(joined)[0]))
    assert_finds(truth, moves, moves.force_splits(joined, truth, 2))
    assert moves_under(model, most=3).move_groups(joined, truth).n_clusters == 3


@each_model
def test_doubt_is_low_only_for_a_good_partition(model):
    moves, truth = moves_under(model), planted()[1]
    good, halved = (moves.objective.score(labels) for labels in (truth, cut_in_two(truth)))
    assert moves.move_nodes(good).doubt < 0.01 < moves.move_nodes(halved, charged=False).doubt


@pytest.mark.parametrize("model", twin.CHOOSING_MODELS)
def test_optimising_mends_a_start_that_is_too_fine_or_too_coarse(model):
    moves, truth = moves_under(model), planted()[1]
    for start in truth * 4 + np.arange(80) % 4, truth // 2:
        assert_finds(truth, moves, optimise(moves, moves.objective.score(start)))


@each_model
@pytest.mark.parametrize("count", [1, 3, 9])
def test_the_number_of_clusters_is_brought_within_bounds_and_stays_there(model, count):
    moves = moves_under(model, count, count)
    scored = into_bounds(moves, moves.objective.score(planted()[1]))
    assert scored.n_clusters == perturb(moves, scored).n_clusters == count


@given(cases.labelled(clusters=9), st.data())
def test_any_labels_can_be_forced_into_bounds_with_pins_apart(case, drawn):
    H, labels = case
    pins = np.array([drawn.draw(st.integers(0, 1)) for _ in H.nodes], np.int32)
    least = drawn.draw(st.integers(max(1, pins.sum()), H.n_nodes))
    bounds = Bounds(least, drawn.draw(st.integers(least, H.n_nodes)))
    forced = forced_into(bounds, cases.level_of(H)._replace(pins=pins), cases.by_unit(H, labels))
    assert bounds.allows(forced.max() + 1) and np.bincount(forced).all()
    assert np.bincount(forced, pins).max() <= 1
