"""The predicted change of a move, beside the one that the plain twin recomputes.

They are equal for the paper's models. The assortative model estimates what a change of volume does to others.
"""

import math
from collections import Counter

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import hypermi as hm
from hypermi.models.objective import Objective, without_gaps
from hypermi.quotient.graph import coarsened
from hypermi.running import Control
from hypermi.search.counts import Bounds
from hypermi.search.shortlist import Reach
from hypermi.search.sweeps import GREEDY, Rules, Sweeper
from tests import cases, twin

AT_RANDOM = 1e-12  # a β at which every allowed move is as likely
ANYWHERE = Reach(everywhere=1, empty=1)
each_model = pytest.mark.parametrize("model", twin.MODELS)
each_exact_model = pytest.mark.parametrize("model", twin.PAPER_MODELS)


class Walk:
    """A sweeper whose units are groups of nodes, beside the twin's length of its partition."""

    def __init__(
        self, model, H, groups, labels, capacity, *, code="bayes", alphas=(0.7,), reach=ANYWHERE, **limits
    ):
        self.model, self.H, self.groups, self.code = model, H, groups, code
        self.alphas = np.resize(alphas, twin.octave(max(map(len, H.edges))) + 1)
        objective = Objective(cases.level_of(H), model, code)
        self.graph = coarsened(objective.graph, groups)
        self.graph.pins[limits.get("pinned", [])] = 1
        rules = Rules(reach, limits.get("bounds", Bounds(1, capacity)), objective.code.charges(capacity))
        rng = np.random.default_rng(0)
        self.sweeper = Sweeper(
            objective,
            self.graph,
            np.array(labels, np.int32),
            self.alphas[None],
            rules,
            capacity,
            rng,
            Control(),
        )
        self.labels = self.sweeper.labels

    def length(self, labels):
        labels = cases.by_node(self.H, labels[self.groups])
        stated = twin.code_length(self.code, self.model, self.H, labels) if self.code else 0.0
        return twin.entropy(self.model, self.H, labels, self.alphas) + stated

    def change_if(self, unit, target):
        moved = self.labels.copy()
        moved[unit] = target
        return self.length(moved) - self.length(self.labels)

    def sweep(self, beta, units=None):
        return self.sweeper.sweep(
            beta, np.array(range(len(self.labels)) if units is None else units, np.int32)
        )

    def assert_changes_add_up(self, visits, *, for_each_incidence=0.0):
        before = self.length(self.labels)
        for units in visits:
            predicted, after = self.sweep(AT_RANDOM, units), self.length(self.labels)
            allowed = 1e-6 + 1e-11 * abs(after) + for_each_incidence * self.graph.volumes[units].sum()
            assert predicted == pytest.approx(after - before, abs=allowed)
            before = after


def alone(H):
    return np.arange(H.n_nodes, dtype=np.int32)


@st.composite
def walks(draw, model, units):
    """Units are single nodes, groups within clusters (so moves split), or whole clusters (so moves merge)."""
    H, groups = draw(cases.labelled(model, clusters=6))
    groups = alone(H) if units == "nodes" else without_gaps(cases.by_unit(H, groups))
    n = int(groups.max()) + 1
    labels = range(n) if units == "clusters" else [draw(st.integers(0, 2)) for _ in range(n)]
    # With room for many clusters, short edges are counted afresh instead of keeping a row.
    capacity = max(labels) + 1 + draw(st.sampled_from([0, 2, 14]))
    code = draw(st.sampled_from(["bayes", "paper", None] if capacity < 8 else ["bayes", None]))
    return Walk(model, H, groups, labels, capacity, code=code)


@each_exact_model
@pytest.mark.parametrize("units", ["nodes", "groups", "clusters"])
@settings(max_examples=30)
@given(drawn=st.data())
def test_a_predicted_change_is_the_real_one(model, units, drawn):
    walk = drawn.draw(walks(model, units))
    walk.sweeper.look()
    for unit, (target, margin) in enumerate(zip(*walk.sweeper.verdicts, strict=True)):
        others = set(walk.labels.tolist()) - {walk.labels[unit]}
        if others or margin < math.inf:
            changes = {cluster: walk.change_if(unit, cluster) for cluster in {*others, target}}
            assert margin == pytest.approx(changes[target], rel=1e-8, abs=1e-6)
            assert margin <= min(changes.values()) + 1e-6 + 1e-8 * abs(margin)
    walk.assert_changes_add_up([[unit] for unit in range(len(walk.labels))] * 2)


@each_exact_model
@pytest.mark.parametrize("reach", [ANYWHERE, Reach(near=3, far=3, empty=1)], ids=["anywhere", "shortlist"])
@pytest.mark.parametrize(("group_size", "capacity"), [(1, 5), (1, 70), (3, 30)])
def test_changes_stay_exact_while_many_types_come_and_go(model, reach, group_size, capacity):
    H = hm.Hypergraph(cases.noise(90, 150, (2, 3, 4, 7)))
    groups = alone(H) // group_size
    labels = np.arange(groups.max() + 1) % capacity
    walk = Walk(model, H, groups, labels, capacity, reach=reach)
    walk.assert_changes_add_up([list(range(len(labels))) * 2] * 4)
    assert (walk.labels != labels).mean() > 0.5


@each_exact_model
def test_changes_are_exact_beside_edges_of_thousands_of_nodes(model):
    H = hm.Hypergraph(cases.noise(4000, 8, (2, 50, 2500, 2500)))
    walk = Walk(model, H, alone(H), alone(H) % 3, 3)
    walk.assert_changes_add_up([range(first, H.n_nodes, 40) for first in range(3)])


@pytest.mark.parametrize("alpha", [0.01, 1.0, 100.0])
@pytest.mark.parametrize("group_size", [1, 4])
@pytest.mark.parametrize("sizes", [(2, 3, 4), range(2, 130)], ids=["short", "long"])
def test_assortative_prices_are_close_for_each_incidence(alpha, group_size, sizes):
    H = hm.Hypergraph(cases.noise(240, 3000 // int(np.mean(sizes)), sizes))
    groups = alone(H) // group_size
    labels = np.arange(groups.max() + 1) % 3
    walk = Walk("assortative", H, groups, labels, 3, alphas=[alpha])
    walk.assert_changes_add_up([[unit] for unit in range(60)], for_each_incidence=1e-2)
    walk.assert_changes_add_up([range(len(labels))] * 3, for_each_incidence=1e-2)


@pytest.mark.parametrize("alpha", [0.1, 1.0, 30.0])
@pytest.mark.parametrize("shares", [(1, 1, 1, 1), (20, 8, 3, 1)])
def test_assortative_prices_of_merges_are_close(alpha, shares):
    H = hm.Hypergraph(cases.groups(4, 40, edge_size=4, purity=0.6)[0])
    groups = np.repeat(range(4), np.array(shares) * 160 // sum(shares)).astype(np.int32)
    groups = cases.by_unit(H, dict(enumerate(groups)))
    walk = Walk("assortative", H, groups, range(4), 4, alphas=[alpha], code=None)
    walk.sweeper.look()
    for unit, (target, margin) in enumerate(zip(*walk.sweeper.verdicts, strict=True)):
        assert margin == pytest.approx(walk.change_if(unit, target), abs=0.05 * walk.graph.volumes[unit])


@each_model
def test_a_heat_bath_draws_each_cluster_by_its_length(model):
    H = hm.Hypergraph(cases.noise(9, 10))
    walk, beta = Walk(model, H, alone(H), alone(H) % 4, 4, reach=Reach(everywhere=1)), 0.6
    odds = np.exp([-beta * walk.change_if(0, cluster) for cluster in range(4)])
    seen = Counter()
    for _ in range(2000):
        walk.sweep(beta, [0])
        seen[walk.labels[0]] += 1 / 2000
    assert [seen[cluster] for cluster in range(4)] == pytest.approx(odds / odds.sum(), abs=0.04)


@each_exact_model
def test_a_units_chances_follow_from_the_lengths(model):
    H = hm.Hypergraph(cases.noise(9, 10))
    walk = Walk(model, H, alone(H), alone(H) % 4, 4, reach=Reach(everywhere=1))
    for unit, (clusters, chances) in enumerate(zip(*walk.sweeper.chances(alone(H)), strict=True)):
        odds = np.exp([-walk.change_if(unit, cluster) for cluster in range(4)])
        assert np.bincount(clusters, chances) == pytest.approx(odds / odds.sum())


@each_model
def test_greedy_sweeps_end_where_no_move_gains(model):
    H = hm.Hypergraph(cases.groups(3, 6, degree=8)[0])
    walk = Walk(model, H, alone(H), alone(H) % 3, 3, bounds=Bounds(3, 3), code=None)
    changes = [walk.sweep(GREEDY) for _ in range(20)]
    assert changes[0] < 0 and max(changes) == changes[-1] == 0
    movable = np.flatnonzero(np.bincount(walk.labels)[walk.labels] > 1)
    assert min(walk.change_if(unit, cluster) for unit in movable for cluster in range(3)) > -1e-5


@each_model
def test_sweeps_keep_pins_apart_and_the_count_within_bounds(model):
    H = hm.Hypergraph(cases.noise(7, 12))
    walk, counts = Walk(model, H, alone(H), alone(H) % 3, 7, bounds=Bounds(3, 4), pinned=[0, 1]), set()
    for step in range(400):
        walk.sweep(AT_RANDOM, [step % 7])
        counts.add(len(set(walk.labels)))
        assert walk.labels[0] != walk.labels[1]
    assert counts == {3, 4}
