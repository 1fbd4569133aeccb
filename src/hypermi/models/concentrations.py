"""Fitting the assortative model's concentrations α to a partition."""

import math

import numpy as np

from hypermi.arrays import Floats, Ints, offsets_of
from hypermi.compiling import inner, kernel, wide
from hypermi.models.urn import copied, gain
from hypermi.quotient.graph import Quotient, Records

# The edges of one layer and octave that hold `count` nodes of a cluster whose share π is 1/`rarity`.
BIN = np.dtype([("weight", "f8"), ("rarity", "f8"), ("count", "i4"), ("kind", "i4")], align=True)
POOLED_BELOW = 64  # larger counts seldom repeat, and get a bin each
LOG_ALPHA_RANGE = (-10.0, 14.0)
LOG_ALPHA_TOLERANCE = 0.01  # of Newton's last step; the error left is about its square


def bins_of(types: Quotient, n_octaves: int) -> tuple[Records, Ints]:
    """The bins in order of kind (layer · n_octaves + octave), and where each kind starts."""
    n_kinds, totals = types.layer_volumes.shape[1] * n_octaves, types.layer_volumes.sum(axis=0)
    bins, latest = np.empty(len(types.links), BIN), np.full((n_kinds, POOLED_BELOW), -1)
    bins = bins[: _fill_bins(types, totals, n_octaves, latest, bins)]
    kinds = bins["kind"].astype(np.uint16 if n_kinds < 2**16 else np.int32)  # 16 bits are sorted by radix
    return bins.take(np.argsort(kinds, kind="stable")), offsets_of(np.bincount(kinds, minlength=n_kinds))


@kernel
def _fill_bins(types: Quotient, totals: Floats, n_octaves: int, latest: Ints, bins: Records) -> int:
    """`latest` is [kind, count]: the last bin made for them, which may be an earlier cluster's."""
    n_bins = 0
    for cluster in range(len(types.sizes)):
        first_bin = n_bins
        for position in range(types.starts[cluster], types.starts[cluster + 1]):
            count = types.links[position]["copies"]
            if count < 2:
                continue
            edge = types.edges[types.links[position]["to"]]
            kind, column = edge["layer"] * n_octaves + edge["octave"], count * (count < POOLED_BELOW)
            if column == 0 or latest[kind, column] < first_bin:
                latest[kind, column], new = n_bins, bins[n_bins]
                new["weight"], new["count"], new["kind"] = 0.0, count, kind
                new["rarity"] = totals[edge["layer"]] / types.layer_volumes[cluster, edge["layer"]]
                n_bins += 1
            bins[latest[kind, column]]["weight"] += edge["weight"]
    return n_bins


@inner
def _sums(bins: Records, inverse_alpha: float) -> tuple[float, float]:
    """The bins' sums of `copied`."""
    means = variances = 1e-300
    for index in range(len(bins)):
        mean, variance = copied(bins[index]["rarity"] * inverse_alpha, wide(1), wide(bins[index]["count"]))
        means += bins[index]["weight"] * mean
        variances += bins[index]["weight"] * variance
    return means, variances


@inner
def _gain(bins: Records, inverse_alpha: float) -> float:
    total = 0.0
    for index in range(len(bins)):
        step = bins[index]["rarity"] * inverse_alpha
        total += bins[index]["weight"] * gain(step, wide(1), wide(bins[index]["count"]))
    return total


@kernel
def best_alpha(clusters: Records, whole: Records) -> tuple[float, float]:
    """The α at which the clusters' bins gain most over those of a single cluster, and that gain.

    There both expect equally many copies. Newton's method finds it, and bisects where that would overshoot.
    """
    low, high = LOG_ALPHA_RANGE
    log_alpha, step = 0.0, math.inf
    while abs(step) > LOG_ALPHA_TOLERANCE:
        mean, variance = _sums(clusters, math.exp(-log_alpha))
        mean_as_one, variance_as_one = _sums(whole, math.exp(-log_alpha))
        low, high = (log_alpha, high) if mean < mean_as_one else (low, log_alpha)
        slope = variance_as_one / mean_as_one - variance / mean
        step = math.log(mean_as_one / mean) / slope if slope > 0.0 else math.inf
        if not low < log_alpha + step < high:
            step = (low + high) / 2.0 - log_alpha
        log_alpha += step
    inverse_alpha = math.exp(-log_alpha)
    return 1.0 / inverse_alpha, _gain(clusters, inverse_alpha) - _gain(whole, inverse_alpha)
