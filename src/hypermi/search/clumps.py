"""Groups of units that diffusion has left pointing the same way: a head start for Louvain's method."""

from typing import NamedTuple

import numpy as np

from hypermi.arrays import Flags, Floats, Ints
from hypermi.models.level import Level
from hypermi.running import Control
from hypermi.search.batches import batches
from hypermi.search.diffusion import diffused
from hypermi.search.leaders import CLOSE, Leaders, leaders_of, nearest

LARGE_REGION = 5000  # units; Louvain's method needs no help in a smaller one
SAMPLE = 8192
STANDING_OUT = 2.0  # times the median firmness


class Clumps(NamedTuple):
    """For each unit, a unit that names its clump, and whether it may belong elsewhere."""

    labels: Ints
    doubtful: Flags


def alone(n_units: int) -> Clumps:
    """Each unit as a clump of its own."""
    return Clumps(np.arange(n_units, dtype=np.int32), np.ones(n_units, bool))


def clumps(
    level: Level, regions: Ints, rng: np.random.Generator, control: Control, *, or_whole: bool
) -> Clumps:
    """Clumps within the large regions. Other units, and pinned ones, stay alone.

    With `or_whole`, a large region that shows neither clumps nor small clusters stays together but for the
    units that stand out. Louvain's method would take long to cut it into groups of no worth.
    """
    found, free = alone(len(regions)), level.pins == 0
    large = np.bincount(regions, free) >= LARGE_REGION
    if not large.any():
        return found
    directions, firmness, settled = diffused(level, regions, large, rng, control)
    for region in np.flatnonzero(settled):
        units = np.flatnonzero((regions == region) & free).astype(np.int32)
        sample = directions[rng.choice(units, min(SAMPLE, len(units)), replace=False)]
        if (leaders := leaders_of(sample, control)) is not None:
            _follow(found, level, leaders, directions, units, control)
        elif or_whole:
            plain = units[firmness[units] <= STANDING_OUT * np.median(firmness[units])]
            found.labels[plain], found.doubtful[plain] = plain[0], False
    return found


def _follow(
    found: Clumps, level: Level, leaders: Leaders, directions: Floats, units: Ints, control: Control
) -> None:
    """Put the units that a leader reaches in one clump, which the first of them names."""
    names = np.full(len(leaders.directions), len(found.labels), np.int32)
    for batch in batches(level, units, control):
        chosen, cosines = nearest(leaders, directions[batch], control)
        reached = cosines >= leaders.reach
        np.minimum.at(names, chosen[reached], batch[reached])
        found.labels[batch[reached]], found.doubtful[batch] = names[chosen[reached]], cosines < CLOSE
