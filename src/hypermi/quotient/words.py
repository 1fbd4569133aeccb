"""Pseudo-random 64-bit words (the SplitMix64 mixing function), for hashing and for random draws."""

import numpy as np
from numpy.typing import NDArray

from hypermi.arrays import Ints
from hypermi.compiling import inner, wide

Words = NDArray[np.uint64]


@inner
def word(number: int) -> np.uint64:
    """The word that stands for a number. A multiset is hashed as the sum of its members' words."""
    z = np.uint64(number + 1) * np.uint64(0x9E3779B97F4A7C15)
    z = (z ^ (z >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    z = (z ^ (z >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return z ^ (z >> np.uint64(31))


@inner
def uniform(stream: Ints) -> float:
    """The next draw in [0, 1) from a stream."""
    stream[0] += 1
    return wide(word(stream[0]) >> np.uint64(11)) * 2.0**-53


def new_stream(rng: np.random.Generator) -> Ints:
    """A stream of draws for kernels: a counter that starts at a random place."""
    stream = np.zeros(16, np.int64)  # padded, so that two threads' counters never share a cache line
    stream[0] = rng.integers(2**62)
    return stream
