import numpy as np
import pytest

from hypermi.beliefs.mixture import SHRINKAGE, learn, new_mixture
from hypermi.beliefs.purity import MIXED, N_KINDS


def chances(weights, likelihoods):
    return weights * likelihoods / (likelihoods @ weights)[:, None]


def plain_em(weights, likelihoods, steps):
    for _ in range(steps):
        seen = chances(weights, likelihoods).sum(axis=0)
        weights = (seen + SHRINKAGE * seen / seen.sum()) / (seen.sum() + SHRINKAGE)
    return weights


def learnt(likelihoods, steps, with_mixed=True):
    mixture = new_mixture(np.array([3]), with_mixed)
    for _ in range(steps):
        each = chances(mixture.weights[0], likelihoods)
        mixture.seen[0], mixture.confused[0] = each.sum(axis=0), np.tril(each.T @ each)
        learn(mixture)
    return mixture.weights[0]


LIKELIHOODS = np.random.default_rng(0).gamma(np.linspace(1.0, 1.2, N_KINDS), size=(2000, N_KINDS))


def test_learning_ends_where_plain_em_does():
    start = new_mixture(np.array([3]), True).weights[0]
    assert learnt(LIKELIHOODS, 100) == pytest.approx(plain_em(start, LIKELIHOODS, 2000), abs=1e-4)


def test_learning_gets_there_in_fewer_steps():
    start, end = new_mixture(np.array([3]), True).weights[0], learnt(LIKELIHOODS, 100)
    ours, plain = learnt(LIKELIHOODS, 10), plain_em(start, LIKELIHOODS, 10)
    assert np.abs(ours - end).sum() < 0.5 * np.abs(plain - end).sum()


def test_a_kind_that_is_left_out_stays_out():
    weights = learnt(LIKELIHOODS, 20, with_mixed=False)
    assert weights[MIXED] == 0 and weights.sum() == pytest.approx(1)
