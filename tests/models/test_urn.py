import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from hypermi.compiling import kernel
from hypermi.models.urn import copied, gain, rescaled_gain, rescaled_sums

steps = st.floats(-12, 12).map(math.exp)
counts = st.one_of(st.integers(0, 20), st.integers(0, 3000))


@kernel
def terms(step, low, high):
    return gain(step, low, high), copied(step, low, high)


@kernel
def rescaled(mean, variance, factor):
    return rescaled_gain(mean, variance, factor), rescaled_sums(mean, variance, factor)


def plain_terms(odds):
    shares = odds / (1 + odds)
    return np.log1p(odds).sum(), (shares.sum(), (shares * (1 - shares)).sum())


@given(st.one_of(steps, st.just(0.0)), counts, counts)
def test_the_terms_equal_their_sums(step, low, count):
    found, expected = terms(step, low, low + count), plain_terms(step * np.arange(low, low + count))
    assert found[0] == pytest.approx(expected[0], rel=1e-7, abs=1e-7)
    assert found[1] == pytest.approx(expected[1], rel=0.01, abs=1e-6)


@given(st.floats(-5, 5).map(math.exp), st.floats(0.05, 20))
def test_rescaling_equal_terms_is_exact_or_overstates_a_large_loss(step, factor):
    before, after = plain_terms(np.full(50, step)), plain_terms(np.full(50, step * factor))
    change, sums = rescaled(*before[1], factor)
    assert sums == pytest.approx(after[1])
    assert change <= after[0] - before[0] + 1e-6
    assert change == pytest.approx(after[0] - before[0], abs=1e-6) or factor < 0.5


@pytest.mark.parametrize("factor", [0.8, 0.97, 1.03, 1.25])
def test_rescaling_unequal_terms_is_right_to_second_order(factor):
    odds = np.geomspace(0.01, 100, 50)
    before, after = plain_terms(odds), plain_terms(odds * factor)
    error = abs(rescaled(*before[1], factor)[0] - (after[0] - before[0]))
    assert error < 0.02 * len(odds) * abs(math.log(factor)) ** 3
