"""Logarithms of factorials and their ratios, accurate for any size. All lengths are in nats."""

import math

import numpy as np

from hypermi.arrays import Floats
from hypermi.compiling import inner

LOG_FACTORIALS = np.array([math.lgamma(n + 1) for n in range(8192)])
STIRLING_FROM = 16.0  # two terms of the series are good to 1e-9 from here


@inner
def log_factorial(table: Floats, x: float) -> float:
    """log x!, looked up in `LOG_FACTORIALS` when x is a small whole number."""
    whole = int(x)
    if whole == x and np.uint64(whole) < np.uint64(len(table)):
        return float(table[whole])
    return math.lgamma(max(x, 0.0) + 1.0)  # sums of fractional weights can round below zero


@inner
def _stirling_tail(x: float) -> float:
    inverse = 1.0 / x
    return inverse * (1.0 / 12.0 - inverse * inverse / 360.0)


@inner
def log_rising(base: float, count: float) -> float:
    """log of base·(base + 1)···(base + count - 1), without the cancellation of two large lgamma values."""
    if base < STIRLING_FROM:
        return math.lgamma(base + count) - math.lgamma(base)
    top = base + count
    leading = (base - 0.5) * math.log1p(count / base) + count * (math.log(top) - 1.0)
    return leading + _stirling_tail(top) - _stirling_tail(base)


@inner
def log_growth(table: Floats, x: float, step: float) -> float:
    """log (x + step)! - log x!. Unless both are whole numbers, the table must be empty."""
    if x + step < len(table):
        return float(table[int(x + step)] - table[int(x)])
    return log_rising(max(x, 0.0) + 1.0, float(step))


@inner
def log_choose(table: Floats, n: float, k: float) -> float:
    """log C(n, k), and 0 for k > n."""
    if k > n:
        return 0.0
    if n < len(table):
        return float(table[int(n)] - table[int(k)] - table[int(n - k)])
    return log_rising(n - k + 1.0, k) - log_factorial(table, k)


@inner
def log_choose_among(table: Floats, log_kinds: float, count: float, repeats: bool) -> float:
    """log of the ways to choose `count` of exp(log_kinds) kinds, which may be beyond a float's range."""
    if log_kinds > 600.0:
        return count * log_kinds - log_factorial(table, count)
    kinds = np.rint(math.exp(log_kinds))
    base = kinds if repeats else max(kinds - count + 1.0, 1.0)
    return log_rising(base, count) - log_factorial(table, count)
