"""A partition of a graph's units, and the places that one unit might move to."""

from typing import NamedTuple

import numpy as np

from hypermi.arrays import Floats, Ints
from hypermi.compiling import inner, kernel, wide
from hypermi.quotient.factorials import LOG_FACTORIALS
from hypermi.quotient.graph import Quotient, widest

LANES = 8  # cells of a row that a kernel adds at once


class Partition(NamedTuple):
    """What every model needs to know of the clusters. Some of them may be empty.

    A long edge keeps a row with its count in each cluster, so a move costs the same whatever its size. A row
    has at most `LANES` cells a member, so memory follows the incidences. Short edges are counted afresh.
    """

    labels: Ints
    sizes: Ints
    volumes: Floats
    pins: Ints
    n_filled: Ints  # one number: the clusters that are not empty
    rows: Floats  # [row, cluster], padded to whole lanes
    row_of: Ints  # by long edge
    long: int  # edges with so many members have a row
    log_factorials: Floats


class Options(NamedTuple):
    """Clusters that one unit might move to, each in a slot. Slot 0 is where it is."""

    clusters: Ints
    costs: Floats  # the change in length that each move would bring
    others: Ints  # [the unit's i-th edge, slot]: the edge's nodes there, the unit's own left out
    slot_of: Ints  # scratch, by cluster; the last slot takes the clusters that are no option


def new_partition(graph: Quotient, labels: Ints, capacity: int, with_rows: bool = True) -> Partition:
    """A partition with a copy of `labels`, and room for `capacity` clusters."""
    width = -(-capacity // LANES)
    long = max(width, LANES) if with_rows else len(labels) + 1
    has_row = graph.edges["stop"] - graph.edges["start"] >= long
    n_rows = np.count_nonzero(has_row)
    partition = Partition(
        labels.astype(np.int32),
        np.zeros(capacity, np.int32),
        np.zeros(capacity),
        np.zeros(capacity, np.int32),
        np.zeros(1, np.int64),
        np.zeros((n_rows, width * LANES), np.float32),
        np.cumsum(has_row[: None if n_rows else 0], dtype=np.int32) - np.int32(1),
        long,
        LOG_FACTORIALS,
    )
    _fill(partition, graph)
    return partition


def new_options(graph: Quotient, capacity: int, n_slots: int) -> Options:
    """Room for `n_slots` options, the unit's own cluster among them."""
    others = np.empty((widest(graph), n_slots + 1), np.int32)
    return Options(
        np.zeros(n_slots, np.int32), np.zeros(n_slots), others, np.full(capacity, n_slots, np.int32)
    )


@inner
def row_of(graph: Quotient, partition: Partition, index: int) -> int:
    """An edge's row, or -1 if it has none."""
    edge = graph.edges[index]
    return wide(partition.row_of[index]) if edge["stop"] - edge["start"] >= partition.long else -1


@inner
def _add(partition: Partition, graph: Quotient, unit: int, cluster: int, sign: int) -> None:
    """Add a unit to a cluster's totals, or with sign -1 take it out."""
    partition.n_filled[0] += partition.sizes[cluster] == 0
    partition.sizes[cluster] += sign * graph.sizes[unit]
    partition.volumes[cluster] += sign * graph.volumes[unit]
    partition.pins[cluster] += sign * graph.pins[unit]
    if partition.sizes[cluster] == 0:
        partition.n_filled[0] -= 1
        partition.volumes[cluster] = 0.0


@kernel
def _fill(partition: Partition, graph: Quotient) -> None:
    for unit in range(len(graph.sizes)):
        _add(partition, graph, unit, wide(partition.labels[unit]), 1)
    for index in range(len(partition.row_of)):
        edge, row = graph.edges[index], row_of(graph, partition, index)
        if row >= 0:
            for position in range(edge["start"], edge["stop"]):
                member = graph.members[position]
                partition.rows[row, partition.labels[member["to"]]] += member["copies"]


@inner
def mark_options(options: Options, n_options: int, in_use: bool) -> None:
    """Give the first `n_options` clusters their slots for `count_others_in`, or take them away again."""
    for slot in range(n_options):
        options.slot_of[options.clusters[slot]] = slot if in_use else len(options.clusters)


@inner
def count_others_in(
    graph: Quotient, partition: Partition, options: Options, unit: int, i: int, n_options: int
) -> None:
    """Fill `options.others` for the unit's i-th edge."""
    link = graph.links[graph.starts[unit] + i]
    edge, others = graph.edges[link["to"]], options.others
    row = row_of(graph, partition, wide(link["to"]))
    for slot in range(n_options):
        others[i, slot] = int(partition.rows[row, options.clusters[slot]]) if row >= 0 else 0
    if row < 0:
        for position in range(edge["start"], edge["stop"]):
            member = graph.members[position]
            others[i, options.slot_of[partition.labels[member["to"]]]] += member["copies"]
    others[i, 0] -= link["copies"]


@inner
def count_others(graph: Quotient, partition: Partition, options: Options, unit: int, n_options: int) -> None:
    """Fill `options.others` for all of the unit's edges."""
    mark_options(options, n_options, True)
    for i in range(graph.starts[unit + 1] - graph.starts[unit]):
        count_others_in(graph, partition, options, unit, i, n_options)
    mark_options(options, n_options, False)


@inner
def relabel(graph: Quotient, partition: Partition, unit: int, target: int) -> None:
    """Move a unit. The model's own state follows after this."""
    source = wide(partition.labels[unit])
    partition.labels[unit] = target
    _add(partition, graph, unit, source, -1)
    _add(partition, graph, unit, target, 1)
    if len(partition.rows) == 0:
        return
    for position in range(graph.starts[unit], graph.starts[unit + 1]):
        link = graph.links[position]
        row = row_of(graph, partition, wide(link["to"]))
        if row >= 0:
            partition.rows[row, source] -= link["copies"]
            partition.rows[row, target] += link["copies"]
