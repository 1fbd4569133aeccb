"""Signal so weak that no single partition pays for itself."""

import itertools

import numpy as np
import pytest

import hypermi as hm
from hypermi.running import Control
from hypermi.running.stopping import Stop
from hypermi.search.counts import Bounds
from hypermi.solvers import tasks
from hypermi.solvers.problem import Problem
from hypermi.solvers.requests import contenders_of, request_for
from tests import cases


def test_many_faint_groups_are_found_with_no_number_given():
    H, truth = hm.generate.planted(1500, 8, mean_degree=8, noise=0.5, seed=0)
    result = hm.cluster(H)
    assert (result.method, result.n_clusters) == ("propagate", 8)
    assert cases.ari(result.labels, truth) > 0.35


def test_pure_pairs_beside_mixed_triples_are_found():
    H, truth = hm.generate.two_groups(0.69, 0.01, seed=58)
    assert cases.ari(hm.cluster(H, 2).labels, truth) > 0.5


def test_confidence_holds_where_edges_join_different_groups():
    H, truth = hm.generate.two_groups(0.2, 0.4, seed=0)
    result = hm.cluster(H, 2)
    stated = hm.posterior(H, result)[np.arange(H.n_nodes), [result.labels[node] for node in H.nodes]]
    agreeing = np.mean([result.labels[node] == truth[node] for node in H.nodes])
    assert stated.mean() == pytest.approx(max(agreeing, 1 - agreeing), abs=0.05)


@pytest.mark.parametrize("polls", [1, 16, 18])
def test_a_propagation_that_is_cut_short_claims_no_saving_on_noise(polls):
    H = hm.generate.planted(1500, 1, mean_degree=15)[0]
    problem, calls = Problem(cases.level_of(H), 0), itertools.count()
    request = request_for(problem.graph, contenders_of("auto"), Bounds(1, 1500), 1.0)
    control = Control(stop=Stop(outside=lambda: "time_limit" if next(calls) >= polls else None))
    found = tasks.propagate_from_noise(8, 0, tasks.Context(problem, request, problem.rng(), control))
    assert control.cut_short and found.saving <= 0


def test_faint_groups_are_found_in_data_so_large_that_noise_is_screened_out():
    H, truth = hm.generate.planted(10_000, 2, mean_degree=6, noise=0.42)
    result = hm.cluster(H)
    assert (result.method, result.n_clusters) == ("propagate", 2)
    assert cases.ari(result.labels, truth) > 0.3


def test_beliefs_that_settle_late_still_count():
    H, truth = hm.generate.planted(2000, 5, mean_degree=4, noise=0.4, seed=1000)
    assert cases.ari(hm.cluster(H, seed=1000).labels, truth) > 0.25


@pytest.mark.parametrize("times", [1, 5])
@pytest.mark.parametrize(
    "edges", [[[1, 2, 3], [4, 5, 6]], [[1, 2, 3], [1, 2], [2, 3], [4, 5, 6], [4, 5], [5, 6], [3, 4]]]
)
def test_a_number_that_tiny_data_cannot_pay_for_still_gives_the_plain_groups(edges, times):
    assert sorted(map(sorted, hm.cluster(edges * times, 2).communities)) == [[1, 2, 3], [4, 5, 6]]
