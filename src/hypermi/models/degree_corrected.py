"""The paper's degree-corrected count: Z = Π_i e_i! / (Π_λ e_λ! · Π_λ Π_i (λ_i!)^e_λ)."""

from typing import Any, NamedTuple

import numpy as np

from hypermi.arrays import Floats, Ints
from hypermi.compiling import implements, inner, kernel, wide
from hypermi.models.model import Fit, Model, follow, price
from hypermi.models.type_table import (
    TypeTable,
    claim,
    count_in,
    field_bits,
    find,
    is_crowded,
    moved_key,
    new_table,
    refill,
)
from hypermi.quotient.factorials import LOG_FACTORIALS, log_factorial, log_growth
from hypermi.quotient.graph import Quotient, Records, widest
from hypermi.quotient.partition import Options, Partition, count_others_in, mark_options

# Edges of the moving unit that have one type and hold equally many of its nodes change together.
BUNDLE = np.dtype(
    [("weight", "f8"), ("old", "i4"), ("new", "i4"), ("copies", "i4"), ("example", "i4"), ("fresh", "?")],
    align=True,
)


class Stubs(NamedTuple):
    table: TypeTable  # a slot's note is its latest bundle, from 1, while a unit is being bundled
    bundles: Records
    bundle_of_link: Ints
    n_bundles: Ints  # one number
    for_weights: Floats  # the table of log factorials, or an empty one unless sums of weights are whole


class DegreeCorrected(Model):
    name = "degree-corrected"

    def __init__(self, graph: Quotient) -> None:
        super().__init__(graph)
        weights = graph.edges["weight"]
        whole = graph.volumes.sum() < 2**53 and np.array_equal(weights, np.rint(weights))
        self._for_weights = LOG_FACTORIALS[: None if whole else 0]

    def fit(self, types: Quotient) -> Fit:
        return Fit(_log_count(types, LOG_FACTORIALS))

    def counts_members(self, capacity: int) -> bool:
        return not field_bits(capacity, self.edge_sizes)

    def open(self, graph: Quotient, partition: Partition, parameters: Any) -> Stubs:
        most = widest(graph) + 1
        table = new_table(graph, partition, self.edge_sizes)
        bundles, of_links = np.zeros(most, BUNDLE), np.empty(most, np.int32)
        return Stubs(table, bundles, of_links, np.zeros(1, np.int64), self._for_weights)


@kernel
def _log_count(types: Quotient, factorials: Floats) -> float:
    total = 0.0
    for cluster in range(len(types.volumes)):
        total += log_factorial(factorials, types.volumes[cluster])
    for index in range(len(types.edges)):
        edge = types.edges[index]
        total -= log_factorial(factorials, edge["weight"])
        for position in range(edge["start"], edge["stop"]):
            total -= edge["weight"] * log_factorial(factorials, float(types.members[position]["copies"]))
    return total


@inner
def _bundle(state: Stubs, graph: Quotient, unit: int) -> int:
    """Sort a unit's edges into bundles, and return how many there are."""
    first, count, single = graph.starts[unit], 0, graph.sizes[unit] == 1
    for i in range(graph.starts[unit + 1] - first):
        link = graph.links[first + i]
        old = state.table.slot_of_edge[link["to"]]
        number = state.table.slots[old]["note"] - 1
        if not single and number >= 0 and state.bundles[number]["copies"] != link["copies"]:
            number = -1
        # The next bundle is made ready whether or not it is needed: a branch here could not be predicted.
        spare = state.bundles[count]
        spare["weight"], spare["old"], spare["copies"], spare["example"] = 0.0, old, link["copies"], i
        is_new = number < 0
        number, count = number + is_new * (count + 1), count + is_new
        state.table.slots[old]["note"] = number + 1
        state.bundles[number]["weight"] += graph.edges[link["to"]]["weight"]
        state.bundle_of_link[i] = number
    state.n_bundles[0] = count
    return count


@inner
def _packet_gain(table: TypeTable, factorials: Floats, options: Options, bundle: Any, slot: int) -> float:
    """What the terms log λ_i! gain when a bundle's nodes join this slot's cluster."""
    copies = wide(bundle["copies"])
    if table.field_bits:
        others = count_in(table, wide(bundle["old"]), wide(options.clusters[slot])) - copies * (slot == 0)
    else:
        others = wide(options.others[bundle["example"], slot])
    return float(bundle["weight"] * log_growth(factorials, others, copies))


@inner
def _arrival_gain(state: Stubs, factorials: Floats, options: Options, slot: int, single: bool) -> float:
    """What the terms log e_λ! and log λ_i! gain when the bundles, already taken out, arrive in this slot.

    Bundles of a single node all arrive at different types. Those of a group may meet, so they are entered
    one by one and then taken out in reverse, which leaves the table as it was.
    """
    table, gain = state.table, 0.0
    for number in range(state.n_bundles[0]):
        bundle = state.bundles[number]
        key = moved_key(table, bundle["old"], bundle["copies"], options.clusters[0], options.clusters[slot])
        new = find(table, key)
        entry = table.slots[new]
        gain += log_growth(state.for_weights, entry["count"], bundle["weight"])
        gain += _packet_gain(table, factorials, options, bundle, slot)
        if not single:
            bundle["new"], bundle["fresh"] = new, entry["key"] == 0
            entry["key"], entry["count"] = key, entry["count"] + bundle["weight"]
    if not single:
        for number in range(state.n_bundles[0] - 1, -1, -1):
            bundle = state.bundles[number]
            entry = table.slots[bundle["new"]]
            entry["count"] -= bundle["weight"]
            if bundle["fresh"]:
                entry["key"], entry["count"] = 0, 0.0
    return gain


@implements(price, Stubs)
def _price(
    state: Stubs, graph: Quotient, partition: Partition, options: Options, unit: int, n_options: int
) -> None:
    factorials, volume = partition.log_factorials, graph.volumes[unit]
    n_bundles = _bundle(state, graph, unit)
    staying = log_growth(state.for_weights, partition.volumes[options.clusters[0]] - volume, volume)
    if not state.table.field_bits:
        mark_options(options, n_options, True)
        for number in range(n_bundles):
            count_others_in(
                graph, partition, options, unit, wide(state.bundles[number]["example"]), n_options
            )
        mark_options(options, n_options, False)
    for number in range(n_bundles):
        bundle = state.bundles[number]
        entry = state.table.slots[bundle["old"]]
        entry["count"], entry["note"] = entry["count"] - bundle["weight"], 0
        staying -= log_growth(state.for_weights, entry["count"], bundle["weight"])
        staying -= _packet_gain(state.table, factorials, options, bundle, 0)
    for slot in range(1, n_options):
        joining = log_growth(state.for_weights, partition.volumes[options.clusters[slot]], volume)
        joining -= _arrival_gain(state, factorials, options, slot, graph.sizes[unit] == 1)
        options.costs[slot] = joining - staying
    for number in range(n_bundles):
        state.table.slots[state.bundles[number]["old"]]["count"] += state.bundles[number]["weight"]


@implements(follow, Stubs)
def _follow(
    state: Stubs, graph: Quotient, partition: Partition, options: Options, unit: int, slot: int
) -> None:
    table, first = state.table, graph.starts[unit]
    for number in range(state.n_bundles[0]):
        bundle = state.bundles[number]
        key = moved_key(table, bundle["old"], bundle["copies"], options.clusters[0], options.clusters[slot])
        bundle["new"] = claim(table, key)
        table.slots[bundle["old"]]["count"] -= bundle["weight"]
        table.slots[bundle["new"]]["count"] += bundle["weight"]
    for i in range(graph.starts[unit + 1] - first):
        table.slot_of_edge[graph.links[first + i]["to"]] = state.bundles[state.bundle_of_link[i]]["new"]
    if is_crowded(table):
        refill(table, graph, partition.labels)
