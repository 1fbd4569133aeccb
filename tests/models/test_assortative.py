import math

import numpy as np
import pytest
from hypothesis import given, settings

import hypermi as hm
from hypermi.models.objective import Objective
from tests import cases, twin


def scored(H, labels):
    return Objective(cases.level_of(H), "assortative").score(cases.by_unit(H, labels))


def fitted_alphas(fit):
    """When no α pays for itself, the parameters are only a hint for the search."""
    return fit.parameters[0] if fit.parameter_length else np.full_like(fit.parameters[0], math.inf)


def assert_equals_twin(H, labels):
    found = scored(H, labels)
    entropy = twin.entropy("assortative", H, labels, fitted_alphas(found.fit))
    assert hm.entropy(H, labels, model="assortative") * twin.BIT == pytest.approx(entropy, rel=1e-9, abs=1e-6)
    stated = found.fit.parameter_length + twin.code_length("bayes", "assortative", H, labels)
    length = hm.description_length(H, labels, model="assortative") * twin.BIT
    assert length == pytest.approx(entropy + stated, rel=1e-9, abs=1e-6)
    return found


@settings(max_examples=150)
@given(cases.labelled())
def test_the_gain_equals_its_twin(case):
    assert_equals_twin(*case)


def test_the_gain_is_accurate_for_edges_of_thousands_of_nodes():
    edges, truth = cases.groups(3, 3000, degree=4, purity=0.7, edge_size=2500)
    assert assert_equals_twin(hm.Hypergraph(edges), truth).fit.parameter_length > 0


@pytest.mark.parametrize("purity", [0.3, 0.6, 0.95])
def test_no_other_alpha_gains_more(purity):
    edges, truth = cases.groups(purity=purity)
    H = hm.Hypergraph(edges)
    fitted = twin.gain(H, truth, assert_equals_twin(H, truth).fit.parameters[0])
    assert fitted >= max(twin.gain(H, truth, [alpha] * 2) for alpha in np.geomspace(1e-3, 1e3, 40)) - 1e-3


def test_large_random_edges_do_not_drown_pure_pairs():
    pairs, truth = cases.groups(edge_size=2)
    alone, beside = hm.Hypergraph(pairs), hm.Hypergraph(pairs + cases.noise(60, 100, (40,)))
    alphas = assert_equals_twin(beside, truth).fit.parameters[0]
    assert alphas[0] < 1 and alphas[twin.octave(40)] == math.inf
    gains = [twin.gain(H, truth, scored(H, truth).fit.parameters[0]) for H in (alone, beside)]
    assert gains[1] == pytest.approx(gains[0], rel=0.02)


@given(cases.labelled(clusters=1))
@settings(max_examples=20)
def test_one_cluster_gains_nothing(case):
    assert hm.description_length(*case, model="assortative") == pytest.approx(hm.entropy(*case), abs=1e-6)
