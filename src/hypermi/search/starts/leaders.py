"""A few leading directions, such that most units point nearly like one of them."""

from typing import NamedTuple

import numpy as np

from hypermi.arrays import Floats, Ints
from hypermi.compiling import inner, kernel, wide
from hypermi.compiling.vectors import load, store, total
from hypermi.running import Control

CLOSE = 0.9  # a cosine that two clusters have about once in a million pairs
# The least cosine to a leader, and the share of units that must have it. Noise comes nowhere near.
REACHES = ((CLOSE, 0.4), (0.8, 0.5))
MOST_LEADERS = 1024
FEWEST_FOLLOWERS = 3
CENTRINGS = 2


class Leaders(NamedTuple):
    directions: Floats  # [leader, field, width], for two fields
    reach: float  # the least cosine at which a unit follows one of them


def leaders_of(sample: Floats, control: Control) -> Leaders | None:
    """Leaders at the heart of the clumps in a sample of directions, or None if it has no clumps."""
    for reach, share in REACHES:
        leaders = Leaders(_spaced(sample, reach), reach)
        for _ in range(CENTRINGS):
            leaders = Leaders(_spaced(_centres(leaders, sample, control), CLOSE), reach)
        if np.mean(nearest(leaders, sample, control)[1] >= reach) >= share:
            return leaders
    return None


def nearest(leaders: Leaders, directions: Floats, control: Control) -> tuple[Ints, Floats]:
    """For each direction, the leader that is most like it, and their cosine."""
    chosen, cosines = np.empty(len(directions), np.int32), np.empty(len(directions))
    control.split(
        lambda first, stop, _: _match(
            leaders.directions, directions[first:stop], chosen[first:stop], cosines[first:stop]
        ),
        len(directions),
    )
    return chosen, cosines


def _spaced(directions: Floats, reach: float) -> Floats:
    """Each direction that no earlier leader reaches, as a new leader while there is room."""
    theirs = np.empty((MOST_LEADERS, *directions.shape[1:]), np.float32)
    return theirs[: _choose(theirs, directions, reach)]


def _centres(leaders: Leaders, sample: Floats, control: Control) -> Floats:
    """The mean direction of each leader's followers, for the leaders with most followers first."""
    chosen, cosines = nearest(leaders, sample, control)
    following = cosines >= leaders.reach
    sums = np.zeros_like(leaders.directions)
    np.add.at(sums, chosen[following], sample[following])
    counts = np.bincount(chosen[following], minlength=len(sums))
    sums = sums[np.argsort(-counts, kind="stable")[: np.count_nonzero(counts >= FEWEST_FOLLOWERS)]]
    centres: Floats = sums / np.linalg.norm(sums, axis=2, keepdims=True)
    return centres


@inner
def _most_alike(theirs: Floats, count: int, directions: Floats, index: int) -> tuple[int, float]:
    """Which of the first `count` leaders is most like a direction, and their cosine over both fields."""
    first, second = load(directions, 2 * index), load(directions, 2 * index + 1)
    best, highest = 0, -2.0
    for leader in range(count):
        both = total(first * load(theirs, 2 * leader) + second * load(theirs, 2 * leader + 1))
        if both > highest:
            best, highest = leader, both
    return best, highest / 2.0


@kernel
def _match(theirs: Floats, directions: Floats, chosen: Ints, cosines: Floats) -> None:
    for index in range(len(directions)):
        chosen[index], cosines[index] = _most_alike(theirs, len(theirs), directions, index)


@kernel
def _choose(theirs: Floats, directions: Floats, reach: float) -> int:
    count = 0
    for index in range(len(directions)):
        if count < len(theirs) and _most_alike(theirs, wide(count), directions, index)[1] < reach:
            store(theirs, 2 * count, load(directions, 2 * index))
            store(theirs, 2 * count + 1, load(directions, 2 * index + 1))
            count += 1
    return count
