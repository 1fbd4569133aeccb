"""Louvain's method on the incidences: starts for a search, and groups within its clusters."""

from collections.abc import Callable, Iterator
from functools import cache, partial
from typing import NamedTuple

import numpy as np

from hypermi.arrays import Flags, Floats, Ints, sums_by
from hypermi.compiling import inner, kernel, wide
from hypermi.models.modularity import Pulls, densities, excess, gather_pulls, look_ahead, new_pulls
from hypermi.models.objective import Scored, without_gaps
from hypermi.quotient.graph import Quotient, coarsened
from hypermi.running import Control
from hypermi.search.batches import BETWEEN_CHECKS, LARGE, batches
from hypermi.search.starts.clumps import Clumps, alone, clumps

CALM_SHARE = 0.02  # a graph is done when a sweep moves fewer of its units
CLEAR_LEAD = 2.0  # a unit that stays, with this many times the runner-up's pull, is not visited again
MANY_UNITS = 2048  # from here, moves chosen at the same time seldom disturb each other


class Groups(NamedTuple):
    """Units gathering into groups. Each group starts as one unit and keeps its number."""

    labels: Ints
    volumes: Floats
    pins: Ints
    regions: Ints  # groups never cross regions
    densities: Floats  # by region: the pull that chance gives between two incidences
    targets: Ints  # by unit: where it wants to be
    leads: Floats  # by unit: how much more its target pulls than its own group
    restless: Flags


class Tier(NamedTuple):
    labels: Ints
    graph: Callable[[], Quotient]  # whose units are its groups; built when first asked for


def louvain(
    graph: Quotient, resolution: float, sweeps: int, rng: np.random.Generator, control: Control
) -> Iterator[Tier]:
    """Ever coarser groups. A higher resolution ends with more of them."""
    regions = np.zeros(len(graph.sizes), np.int32)
    start = clumps(graph, regions, rng, control, or_whole=False)
    return _climb(graph, regions, np.array([resolution / graph.volumes.sum()]), start, sweeps, rng, control)


def louvain_within(
    graph: Quotient, scored: Scored, sweeps: int, rng: np.random.Generator, control: Control
) -> list[Ints]:
    """Ever coarser labels that divide each cluster as if it were the whole hypergraph."""
    start = clumps(graph, scored.labels, rng, control, or_whole=True)
    tiers = _climb(graph, scored.labels, densities(scored.types), start, sweeps, rng, control)
    return [tier.labels for tier in tiers]


def _climb(
    graph: Quotient,
    regions: Ints,
    density: Floats,
    start: Clumps,
    sweeps: int,
    rng: np.random.Generator,
    control: Control,
) -> Iterator[Tier]:
    tier: Tier | None = None
    uneven = not start.doubtful.all()
    while True:
        order = rng.permutation(np.arange(len(regions), dtype=np.int32))
        if uneven and tier:  # a clump that joined a stray unit would draw the stray's own clump after it
            order = order[np.argsort(graph.volumes[order], kind="stable")]
        labels = _gather(graph, _groups(graph, regions, density, start), order, sweeps, control)
        count = int(labels.max()) + 1
        if count == len(labels) and tier:
            return
        tier = Tier(labels[tier.labels] if tier else labels, cache(partial(coarsened, graph, labels)))
        yield tier
        if count > (1 - CALM_SHARE) * len(labels) or count == len(density) or control.expired:
            return
        coarse_regions = np.empty(count, np.int32)
        coarse_regions[labels] = regions
        graph, regions, start = tier.graph(), coarse_regions, alone(count)


def _groups(graph: Quotient, regions: Ints, density: Floats, start: Clumps) -> Groups:
    n = len(regions)
    volumes = sums_by(start.labels, graph.volumes, n)
    return Groups(
        start.labels,
        volumes,
        graph.pins.copy(),
        regions,
        density,
        start.labels.copy(),
        np.zeros(n),
        start.doubtful,
    )


def _gather(graph: Quotient, groups: Groups, order: Ints, sweeps: int, control: Control) -> Ints:
    """Sweep the restless units of one graph until it is calm."""
    n, calm = len(graph.sizes), CALM_SHARE * np.count_nonzero(groups.restless)
    together = len(graph.members) >= LARGE and n >= MANY_UNITS
    scratch = [new_pulls(n) for _ in range(control.threads if together else 1)]
    for _ in range(sweeps):
        order = order[groups.restless[order]]
        if together:
            size = min(len(graph.members) // 24, BETWEEN_CHECKS)
            moves = sum(
                _move_together(groups, graph, batch, scratch, control)
                for batch in batches(graph, order, control, size)
            )
        else:
            moves = sum(
                _choose(groups, graph, batch, scratch[0], True) for batch in batches(graph, order, control)
            )
        if moves <= calm:
            break
    return without_gaps(groups.labels)


def _move_together(
    groups: Groups, graph: Quotient, batch: Ints, scratch: list[Pulls], control: Control
) -> int:
    """All units of a batch choose from the same state, so the number of threads changes nothing."""
    control.split(
        lambda first, stop, lane: _choose(groups, graph, batch[first:stop], scratch[lane], False), len(batch)
    )
    return _move_all(groups, graph, batch)


@inner
def _move(groups: Groups, graph: Quotient, unit: int) -> int:
    """Move a unit to its target if, at the present volumes, that still gains. Returns 1 if it moved."""
    source, target, volume = groups.labels[unit], groups.targets[unit], graph.volumes[unit]
    if target == source or groups.volumes[target] <= 0.0 or (graph.pins[unit] and groups.pins[target]):
        return 0
    more_volume = groups.volumes[target] - groups.volumes[source] + volume
    if excess(groups.leads[unit], groups.densities[groups.regions[unit]], volume, more_volume) <= 0.0:
        return 0
    groups.labels[unit] = target
    groups.volumes[source] -= volume
    groups.volumes[target] += volume
    groups.pins[source] -= graph.pins[unit]
    groups.pins[target] += graph.pins[unit]
    return 1


@kernel
def _move_all(groups: Groups, graph: Quotient, order: Ints) -> int:
    moves = 0
    for place in range(len(order)):
        moves += _move(groups, graph, wide(order[place]))
    return moves


@kernel
def _choose(groups: Groups, graph: Quotient, order: Ints, pulls: Pulls, move_at_once: bool) -> int:
    """Give each unit the target that gains most modularity."""
    moves = 0
    for place in range(len(order)):
        look_ahead(graph, order, place)
        unit = wide(order[place])
        n_touched = gather_pulls(graph, groups.labels, unit, pulls)
        own, region, volume = groups.labels[unit], groups.regions[unit], graph.volumes[unit]
        density, own_pull = groups.densities[region], pulls.by_cluster[own]
        best, best_pull, rival_pull = own, own_pull, 0.0
        best_gain = excess(own_pull, density, volume, groups.volumes[own] - volume)
        pulls.by_cluster[own] = 0.0
        for i in range(n_touched):
            group = pulls.touched[i]
            pull, pulls.by_cluster[group] = pulls.by_cluster[group], 0.0
            if pull * CLEAR_LEAD > best_gain and groups.regions[group] == region:
                rival_pull = max(rival_pull, pull)
                gain = excess(pull, density, volume, groups.volumes[group])
                if gain > best_gain and group != own and not (graph.pins[unit] and groups.pins[group]):
                    best, best_pull, best_gain = group, pull, gain
        groups.targets[unit], groups.leads[unit] = best, best_pull - own_pull
        groups.restless[unit] = best != own or best_gain < CLEAR_LEAD * rival_pull
        if move_at_once:
            moves += _move(groups, graph, unit)
    return moves
