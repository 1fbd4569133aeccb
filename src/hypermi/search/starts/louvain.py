"""Louvain's method: starts for a search, and groups within its clusters.

Each vertex in turn joins the neighbouring group that gains most modularity. When few move any more, the
groups become the vertices of the next tier. Each region is treated as if it were the whole hypergraph.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from hypermi.arrays import Flags, Floats, Ints, sums_by
from hypermi.compiling import inner, kernel, prefetch, wide
from hypermi.models.objective import without_gaps
from hypermi.quotient.graph import Quotient
from hypermi.quotient.pulls import Pulls, new_pulls
from hypermi.running import Control
from hypermi.search.batches import BETWEEN_CHECKS, LARGE, batches, shuffled
from hypermi.search.starts.clumps import Clumps, alone, clumps
from hypermi.search.starts.expansion import Network, collapsed, expanded, gather_arcs

CALM_SHARE = 0.02  # a tier is done when a sweep moves fewer of its vertices
CLEAR_LEAD = 2.0  # a vertex that stays, with this many times the runner-up's pull, is not visited again
MANY_VERTICES = 2048  # from here, moves chosen at the same time seldom disturb each other


class Groups(NamedTuple):
    """Vertices gathering into groups. Each group starts as one vertex and keeps its number."""

    labels: Ints
    volumes: Floats
    pins: Ints
    densities: Floats  # by region: the pull that chance gives between two units of volume
    targets: Ints  # by vertex: where it wants to be
    leads: Floats  # by vertex: how much more its target pulls than its own group
    active: Flags  # by vertex: whether to visit it again


def louvain(
    graph: Quotient, regions: Ints, resolution: float, sweeps: int, rng: np.random.Generator, control: Control
) -> Iterator[Ints]:
    """Ever coarser labels that divide the regions. A higher resolution ends with more groups.

    Units of a negative region stay alone.
    """
    start = clumps(graph, regions, rng, control)
    if start.doubtful.mean() < CALM_SHARE and not regions.any():  # diffusion has left nothing to gather
        yield without_gaps(start.labels)
        return
    network, n_units = expanded(graph, regions), len(regions)
    densities = resolution / np.maximum(sums_by(network.regions, network.volumes), 1e-300)
    padded = alone(len(network.volumes))
    padded.labels[:n_units], padded.doubtful[:n_units] = start
    start, groups = padded, alone(n_units).labels
    while True:
        labels = _gather(network, densities, start, sweeps, rng, control)
        groups, count = labels[groups], int(labels.max()) + 1
        yield without_gaps(groups)
        if len(labels) - count <= CALM_SHARE * np.count_nonzero(np.diff(network.starts)) or control.expired:
            return
        network, start = collapsed(network, labels), alone(count)


def _gather(
    network: Network,
    densities: Floats,
    start: Clumps,
    sweeps: int,
    rng: np.random.Generator,
    control: Control,
) -> Ints:
    """Sweep the active vertices of one tier until it is calm."""
    n, degrees = len(network.volumes), np.diff(network.starts)
    volumes, active = sums_by(start.labels, network.volumes, n), start.doubtful & (degrees > 0)
    groups = Groups(
        start.labels, volumes, network.pins.copy(), densities, start.labels.copy(), np.zeros(n), active
    )
    order = shuffled(np.flatnonzero(active).astype(np.int32), rng)
    # Small ones first: a large group that joined a stray vertex would draw the stray's own group after it.
    order = order[np.argsort(np.frexp(network.volumes[order])[1].astype(np.int16) // 3, kind="stable")]
    calm, per_vertex = CALM_SHARE * len(order), len(network.arcs) / n
    together = len(network.arcs) >= 8 * LARGE and n >= MANY_VERTICES
    scratch = [new_pulls(n) for _ in range(control.threads if together else 1)]

    def move(batch: Ints) -> int:
        if not together:
            return _choose(groups, network, batch, scratch[0], True)
        # All vertices of a batch choose from the same state, so the number of threads changes nothing.
        control.split(
            lambda first, stop, lane: _choose(groups, network, batch[first:stop], scratch[lane], False),
            len(batch),
        )
        return _move_all(groups, network, batch)

    size = min(len(network.arcs) // 24, BETWEEN_CHECKS) if together else 4 * BETWEEN_CHECKS
    for _ in range(sweeps):
        if sum(map(move, batches(order, per_vertex, control, size))) <= calm:
            break
        order = order[groups.active[order]]
    return without_gaps(groups.labels)


@inner
def _move(groups: Groups, network: Network, vertex: int) -> int:
    """Move a vertex to its target if, at the present volumes, that still gains. Returns 1 if it moved."""
    source, target, volume = groups.labels[vertex], groups.targets[vertex], network.volumes[vertex]
    if target == source or groups.volumes[target] <= 0.0 or (network.pins[vertex] and groups.pins[target]):
        return 0
    more_volume = groups.volumes[target] - groups.volumes[source] + volume
    if groups.leads[vertex] <= groups.densities[network.regions[vertex]] * volume * more_volume:
        return 0
    groups.labels[vertex] = target
    groups.volumes[source] -= volume
    groups.volumes[target] += volume
    groups.pins[source] -= network.pins[vertex]
    groups.pins[target] += network.pins[vertex]
    return 1


@kernel
def _move_all(groups: Groups, network: Network, order: Ints) -> int:
    moves = 0
    for place in range(len(order)):
        moves += _move(groups, network, wide(order[place]))
    return moves


@kernel
def _choose(groups: Groups, network: Network, order: Ints, pulls: Pulls, move_at_once: bool) -> int:
    """Give each vertex the target that gains most modularity."""
    moves = 0
    for place in range(len(order)):
        prefetch(network.arcs, network.starts[order[min(place + 2, len(order) - 1)]])
        vertex = wide(order[place])
        n_touched = gather_arcs(network, groups.labels, vertex, pulls, 0)
        own, volume = groups.labels[vertex], network.volumes[vertex]
        by_chance, own_pull = groups.densities[network.regions[vertex]] * volume, float(pulls.by_cluster[own])
        best, best_pull, rival_pull = own, own_pull, 0.0
        best_gain = own_pull - by_chance * (groups.volumes[own] - volume)
        pulls.by_cluster[own] = 0.0
        for i in range(n_touched):
            group = pulls.touched[i]
            pull, pulls.by_cluster[group] = float(pulls.by_cluster[group]), 0.0
            rival_pull = max(rival_pull, pull)
            if pull > best_gain and group != own:
                gain = pull - by_chance * groups.volumes[group]
                if gain > best_gain and not (network.pins[vertex] and groups.pins[group]):
                    best, best_pull, best_gain = group, pull, gain
        groups.targets[vertex], groups.leads[vertex] = best, best_pull - own_pull
        groups.active[vertex] = best != own or best_gain < CLEAR_LEAD * rival_pull
        if move_at_once:
            moves += _move(groups, network, vertex)
    return moves
