"""Moves for models whose entropy is a sum over edges and clusters, with no table of types.

Such a model gives `term`: what an edge's nodes in one cluster cost, given the cluster's size and volume.
A histogram for each cluster, of the edges that hold exactly λ of its nodes, then gives the exact change
in all the terms of a cluster that grows or shrinks.
"""

import math
from typing import Any, NamedTuple

import numpy as np

from hypermi.arrays import Floats, Ints, offsets_of
from hypermi.compiling import inner, kernel, per_state, wide
from hypermi.quotient.graph import LINK, Quotient, Records, tally
from hypermi.quotient.partition import Options, Partition, count_others

BIN = np.dtype([("cell", "i8"), ("octave", "i4"), ("count", "i4")], align=True)
CELL = np.dtype([("weight", "f8"), ("edges", "i4"), ("place", "i4")], align=True)
SPARE_CELLS = 1 << 18


class Histograms(NamedTuple):
    """Cells by cluster, octave of edge size and λ; and for each cluster a list of the cells in use."""

    first_cell: Ints  # [cluster, octave]: the cell of λ = 0
    cells: Records  # CELL: the weight and number of its edges, and its place in the cluster's list
    bins: Records  # BIN: cluster c lists its cells from first_bin[c]
    first_bin: Ints
    n_bins: Ints
    room: Ints  # the most nodes that each cluster has cells for
    totals: Floats  # the sum of each cluster's terms


@per_state
def term(state: Any, size: float, volume: float, octave: int, low: int, high: int) -> float:
    """The cost of `high` nodes of an edge in a cluster of this size and volume, less that of `low` nodes."""
    raise NotImplementedError


def new_histograms(graph: Quotient, labels: Ints, sizes: Ints, tops: Ints) -> Histograms:
    """Filled histograms. `tops` is the largest edge size of each octave.

    Beside huge edges, cells for every λ in every cluster would not fit. A cluster then has room to double,
    and moves past that wait until the state is next opened.
    """
    capacity = len(sizes)
    room = np.maximum(2 * sizes.astype(np.int64), max(SPARE_CELLS, len(graph.members) // 4) // capacity)
    room[sizes == 0] = np.maximum(room[sizes == 0], graph.sizes.max())
    depths = np.where(tops > 0, np.minimum(room[:, None], tops) + 1, 0)
    ends = offsets_of(depths.ravel())
    first_cell = ends[:-1].reshape(depths.shape)
    histograms = Histograms(
        first_cell,
        np.zeros(ends[-1], CELL),
        np.empty(ends[-1], BIN),
        first_cell[:, 0].copy(),
        np.zeros(capacity, np.int64),
        np.where(room < tops.max(), room, 2**40),
        np.zeros(capacity),
    )
    _fill(histograms, graph, labels, np.zeros(capacity, np.int32), np.empty(capacity + 1, LINK))
    return histograms


@inner
def _enter(histograms: Histograms, cluster: int, edge: Any, count: int, sign: int) -> None:
    """Add an edge with `count` nodes in a cluster, or with sign -1 take it out."""
    first = histograms.first_cell[cluster, edge["octave"]]
    if count == 0:
        return
    cell, listed = histograms.cells[first + count], histograms.first_bin[cluster]
    if cell["edges"] == 0:
        cell["place"], cell["weight"] = histograms.n_bins[cluster], 0.0
        entry = histograms.bins[listed + cell["place"]]
        entry["cell"], entry["octave"], entry["count"] = first + count, edge["octave"], count
        histograms.n_bins[cluster] += 1
    cell["edges"] += sign
    cell["weight"] += sign * edge["weight"]
    if cell["edges"] == 0:
        histograms.n_bins[cluster] -= 1
        entry, last = (
            histograms.bins[listed + cell["place"]],
            histograms.bins[listed + histograms.n_bins[cluster]],
        )
        entry["cell"], entry["octave"], entry["count"] = last["cell"], last["octave"], last["count"]
        histograms.cells[entry["cell"]]["place"] = cell["place"]


@kernel
def _fill(histograms: Histograms, graph: Quotient, labels: Ints, copies: Ints, found: Records) -> None:
    for index in range(len(graph.edges)):
        edge = graph.edges[index]
        for position in range(tally(edge, graph.members, labels, copies, found, 0)):
            cluster = wide(found[position]["to"])
            _enter(histograms, cluster, edge, wide(copies[cluster]), 1)
            copies[cluster] = 0


@inner
def _total_at(state: Any, cluster: int, size: float, volume: float) -> float:
    """A cluster's terms added up at this size and volume."""
    histograms, total = state.histograms, 0.0
    first = histograms.first_bin[cluster]
    for place in range(first, first + histograms.n_bins[cluster]):
        entry = histograms.bins[place]
        cost = term(state, size, volume, wide(entry["octave"]), wide(0), wide(entry["count"]))
        total += histograms.cells[entry["cell"]]["weight"] * cost
    return total


@kernel
def add_up(state: Any, sizes: Ints, volumes: Floats) -> None:
    """Set each cluster's total."""
    for cluster in range(len(sizes)):
        state.histograms.totals[cluster] = _total_at(state, cluster, float(sizes[cluster]), volumes[cluster])


@inner
def _own_terms(
    state: Any, graph: Quotient, options: Options, unit: int, slot: int, size: float, volume: float
) -> float:
    """What the unit's nodes add to the terms of their edges in this slot's cluster."""
    total, first = 0.0, graph.starts[unit]
    for i in range(graph.starts[unit + 1] - first):
        link = graph.links[first + i]
        low = wide(options.others[i, slot])
        edge = graph.edges[link["to"]]
        total += edge["weight"] * term(state, size, volume, wide(edge["octave"]), low, low + link["copies"])
    return total


def price_by_histogram(
    state: Any, graph: Quotient, partition: Partition, options: Options, unit: int, n_options: int
) -> None:
    """The body of `price`. It writes nothing in the state, so threads may share that."""
    count_others(graph, partition, options, unit, n_options)
    for slot in range(n_options):
        cluster, sign = wide(options.clusters[slot]), 1.0 if slot else -1.0
        size = partition.sizes[cluster] + sign * graph.sizes[unit]
        volume = max(partition.volumes[cluster] + sign * graph.volumes[unit], 1e-12 * graph.volumes[unit])
        total = 0.0
        if size > state.histograms.room[cluster]:
            total = math.inf
        elif size > 0:
            total = _total_at(state, cluster, size, volume)
            total += sign * _own_terms(state, graph, options, unit, slot, size, volume)
        options.costs[slot] = total - state.histograms.totals[cluster] + (options.costs[0] if slot else 0.0)


def follow_by_histogram(
    state: Any, graph: Quotient, partition: Partition, options: Options, unit: int, slot: int
) -> None:
    """The body of `follow`."""
    histograms, first = state.histograms, graph.starts[unit]
    for arriving in range(2):
        side = slot * arriving
        cluster = wide(options.clusters[side])
        for i in range(graph.starts[unit + 1] - first):
            link = graph.links[first + i]
            edge, others = graph.edges[link["to"]], wide(options.others[i, side])
            _enter(histograms, cluster, edge, others + link["copies"] * (1 - arriving), -1)
            _enter(histograms, cluster, edge, others + link["copies"] * arriving, 1)
        size, volume = float(partition.sizes[cluster]), max(partition.volumes[cluster], 1e-300)
        histograms.totals[cluster] = _total_at(state, cluster, size, volume)
