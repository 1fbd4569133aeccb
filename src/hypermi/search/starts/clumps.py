"""Groups of units that diffusion leaves pointing the same way: a head start for Louvain's method."""

from typing import NamedTuple

import numpy as np

from hypermi.arrays import Flags, Floats, Ints, offsets_of
from hypermi.models.objective import without_gaps
from hypermi.quotient.graph import Quotient
from hypermi.running import Control
from hypermi.search.batches import batches, mean_degree
from hypermi.search.starts.diffusion import Diffused, diffused
from hypermi.search.starts.leaders import CLOSE, Leaders, leaders_of, nearest

LARGE_REGION = 5000  # units; Louvain's method needs no help in a smaller one
SMALL_CLUMP = 100  # and a smaller clump is not worth checking
MOST_CHECKS = 4
SAMPLE = 8192  # units from which the leaders are chosen, shared among the regions
LEAST_SAMPLE = 512
CALM = 0.8  # directions that keep less from step to step have formed no clumps
STANDING_OUT = 2.0  # times the median firmness


class Clumps(NamedTuple):
    """For each unit, a unit that names its clump, and whether it may belong elsewhere."""

    labels: Ints
    doubtful: Flags


def alone(n_units: int) -> Clumps:
    """Each unit as a clump of its own."""
    return Clumps(np.arange(n_units, dtype=np.int32), np.ones(n_units, bool))


def clumps(graph: Quotient, regions: Ints, rng: np.random.Generator, control: Control) -> Clumps:
    """Clumps within the large regions. Other units, pinned ones and those of a negative region stay alone.

    Where there are several regions, a large one that shows neither clumps nor small clusters stays together
    but for the units that stand out. Louvain's method would take long to cut it into groups of no worth.
    """
    found, or_whole = alone(len(regions)), bool(regions.any())
    counted, regions = (graph.pins == 0) & (regions >= 0), without_gaps(regions + 1)
    wanted = np.bincount(regions, counted) >= LARGE_REGION
    first: Diffused | None = None
    # Related clusters drift together, and so do small ones beside a giant. Diffusing again within each new
    # clump parts them.
    for _ in range(1 + MOST_CHECKS):
        if not wanted.any():
            break
        diffusion = diffused(graph, regions, wanted, first, rng, control)
        divided = _divide(
            found, graph, regions, wanted, diffusion, or_whole or first is not None, rng, control
        )
        regions, first = without_gaps(found.labels), first or diffusion
        wanted = np.bincount(regions, divided) >= SMALL_CLUMP
    return found


def _divide(
    found: Clumps,
    graph: Quotient,
    regions: Ints,
    wanted: Flags,
    diffusion: Diffused,
    or_whole: bool,
    rng: np.random.Generator,
    control: Control,
) -> Flags:
    """Replace the wanted regions by their clumps. Returns the units of the regions that had any."""
    divided, chosen = np.zeros(len(regions), bool), np.flatnonzero(wanted[regions] & (graph.pins == 0))
    chosen = chosen[np.argsort(regions[chosen], kind="stable")].astype(np.int32)
    ends = offsets_of(np.bincount(regions[chosen], minlength=len(wanted)))
    size = max(SAMPLE // int(wanted.sum()), LEAST_SAMPLE)
    for region in np.flatnonzero(wanted):
        units, leaders = chosen[ends[region] : ends[region + 1]], None
        was_in_doubt = found.doubtful[units] & (found.labels[units] != units)
        found.labels[units], found.doubtful[units] = units, True
        if diffusion.local[region]:
            continue
        if diffusion.kept[region] > CALM:
            sample = rng.choice(units, min(size, len(units)), replace=False)
            leaders = leaders_of(diffusion.directions[sample], control)
        if leaders is not None:
            _follow(found, graph, leaders, diffusion.directions, units, control)
            divided[units] = True
        elif or_whole:
            firmness = diffusion.firmness[units]
            plain = units[firmness <= STANDING_OUT * np.median(firmness)]
            found.labels[plain], found.doubtful[plain] = plain[0], False
        found.doubtful[units] |= was_in_doubt
    return divided


def _follow(
    found: Clumps, graph: Quotient, leaders: Leaders, directions: Floats, units: Ints, control: Control
) -> None:
    """Put the units that a leader reaches in one clump, which the first of them names."""
    names = np.full(len(leaders.directions), len(found.labels), np.int32)
    for batch in batches(units, mean_degree(graph), control):
        chosen, cosines = nearest(leaders, directions[batch], control)
        reached = cosines >= leaders.reach
        np.minimum.at(names, chosen[reached], batch[reached])
        found.labels[batch[reached]], found.doubtful[batch] = names[chosen[reached]], cosines < CLOSE
