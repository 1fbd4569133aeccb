"""The terms of a Pólya urn, and how their sum changes with a cluster's volume.

The j-th earlier member in a cluster adds log(1 + j·step) to an edge's gain, where step = 1/(α·π). The share
p = j·step/(1 + j·step) is the chance that the new member copied its cluster from an earlier one.
"""

import math

from hypermi.compiling import inner
from hypermi.quotient.factorials import STIRLING_FROM, log_rising

FIRST_FACTORS = int(STIRLING_FROM)  # are multiplied out; any further ones go through Stirling's series
FIRST_SHARES = 4  # are added up; any further ones are integrated
FURTHEST_FALL = 0.4  # of the steps, down to which `rescaled_gain` trusts its curve


@inner
def gain(step: float, low: int, high: int) -> float:
    """Σ_{low ≤ j < high} log(1 + j·step)"""
    if step == 0.0:
        return 0.0
    step = min(step, 1e15)  # so that the product stays within a float's range
    middle = high if high - low <= 6 else min(high, max(low, int(FIRST_FACTORS - min(1.0 / step, 99.0)) + 1))
    product = 1.0
    for j in range(low, middle):
        product *= 1.0 + j * step
    total = math.log(product)
    if middle < high:
        total += log_rising(1.0 / step + middle, float(high - middle)) + (high - middle) * math.log(step)
    return total


@inner
def copied(step: float, low: int, high: int) -> tuple[float, float]:
    """Σ p and Σ p(1 - p) over low ≤ j < high: the first two derivatives of `gain` in log step."""
    mean = variance = 0.0
    middle = min(high, low + FIRST_SHARES)
    for j in range(low, middle):
        fresh = 1.0 / (1.0 + j * step)
        mean += j * step * fresh
        variance += j * step * fresh * fresh
    if middle < high and step > 0.0:
        count, first, last = high - middle, 1.0 + (middle - 0.5) * step, 1.0 + (high - 0.5) * step
        n_fresh = math.log1p(count * step / first) / step
        mean += count - n_fresh
        variance += n_fresh - count / (first * last)
    return mean, variance


@inner
def _typical_share(mean: float, variance: float) -> float:
    """The p at which equal terms would have these sums."""
    return min(max(1.0 - variance / mean, 1e-6), 1.0)


@inner
def rescaled_gain(mean: float, variance: float, factor: float) -> float:
    """What terms with these sums gain if all their steps are multiplied by `factor`.

    It takes the terms as equal, which is exact if they are and right to second order otherwise. Far
    below 1 it goes on along the tangent, which can only overstate the loss.
    """
    if mean <= 1e-9:
        return 0.0
    share, near = _typical_share(mean, variance), max(factor, FURTHEST_FALL)
    growth = 1.0 + share * (near - 1.0)
    change = mean / share * math.log(growth)
    return change if near == factor else change + mean * near / growth * math.log(factor / near)


@inner
def rescaled_sums(mean: float, variance: float, factor: float) -> tuple[float, float]:
    """The sums of `copied` after that change."""
    if mean <= 1e-9:
        return 0.0, 0.0
    share = _typical_share(mean, variance)
    growth = 1.0 + share * (factor - 1.0)
    return mean * factor / growth, mean * factor * (1.0 - share) / (growth * growth)
