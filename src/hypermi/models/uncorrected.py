"""The paper's count with no repeated edges: Z = Π_λ C(Π_i C(n_i, λ_i), e_λ).

A move changes two cluster sizes, and with them the term of every type that meets either cluster. So each
type keeps its counts λ, and a move is priced by making it in the table and adding up those terms.
"""

from typing import Any, NamedTuple

import numpy as np

from hypermi.arrays import Floats, Ints
from hypermi.compiling import implements, inner, kernel, wide
from hypermi.errors import InputError, counted
from hypermi.models.model import Fit, Model, follow, price
from hypermi.models.type_table import TypeTable, claim, is_crowded, moved_key, new_table, refill
from hypermi.quotient.factorials import LOG_FACTORIALS, log_choose, log_choose_among
from hypermi.quotient.graph import LINK, Quotient, Records, tally, widest
from hypermi.quotient.partition import Options, Partition

# `meets` has bit (cluster mod 64) set for each cluster of the type.
# `trial` is its term after the last move tried.
KIND = np.dtype(
    [("start", "i8"), ("stop", "i8"), ("slot", "i8"), ("meets", "i8"), ("term", "f8"), ("trial", "f8")],
    align=True,
)
N_KINDS, N_PARTS, MOST_KINDS, TRIED_SLOT = range(4)


class Catalogue(NamedTuple):
    table: TypeTable  # a slot's note is the number of its kind, from 1
    kinds: Records  # KIND: the types in the table, living or not
    parts: Records  # LINK: the counts λ of each kind, as (cluster, count)
    counters: Ints
    new_slots: Ints  # of the moving unit's edges
    sizes: Ints  # scratch: the cluster sizes after a move
    copies: Ints  # scratch, by cluster


class Uncorrected(Model):
    name = "uncorrected"

    def __init__(self, graph: Quotient) -> None:
        super().__init__(graph)
        if repeated := int(np.count_nonzero(graph.edges["weight"] != 1)):
            raise InputError(
                f"the model 'uncorrected' allows no repeated or weighted edges, but the data has "
                f"{counted(repeated, 'such edge')}; use 'uncorrected-multi'"
            )

    def fit(self, types: Quotient) -> Fit:
        return Fit(_log_count(types, LOG_FACTORIALS))

    def open(self, graph: Quotient, partition: Partition, parameters: Any) -> Catalogue:
        table = new_table(graph, partition, self.edge_sizes)
        state = Catalogue(
            table,
            np.empty(len(table.slots), KIND),
            np.empty(4 * len(graph.members) + 1, LINK),
            np.zeros(4, np.int64),
            np.empty(widest(graph), np.int64),
            partition.sizes.copy(),
            np.zeros(len(partition.sizes), np.int32),
        )
        _start(state, graph, partition)
        return state


@inner
def _term(factorials: Floats, parts: Records, start: int, stop: int, sizes: Ints, count: float) -> float:
    """log C(Π_i C(n_i, λ_i), e_λ) for the type whose counts are parts[start:stop]."""
    if count == 0.0:
        return 0.0
    log_edges = 0.0
    for position in range(start, stop):
        part = parts[position]
        log_edges += log_choose(factorials, float(sizes[part["to"]]), float(part["copies"]))
    return log_edges if count == 1.0 else log_choose_among(factorials, log_edges, count, False)


@kernel
def _log_count(types: Quotient, factorials: Floats) -> float:
    total = 0.0
    for index in range(len(types.edges)):
        edge = types.edges[index]
        start, stop = wide(edge["start"]), wide(edge["stop"])
        total += _term(factorials, types.members, start, stop, types.sizes, edge["weight"])
    return total


@inner
def _list_kind(state: Catalogue, graph: Quotient, labels: Ints, edge: int, slot: int) -> None:
    """Note the counts λ of a type that is new to the table, from one of its edges."""
    kind = state.kinds[state.counters[N_KINDS]]
    kind["start"], kind["slot"], kind["meets"], kind["term"] = state.counters[N_PARTS], slot, 0, 0.0
    kind["stop"] = tally(graph.edges[edge], graph.members, labels, state.copies, state.parts, kind["start"])
    for position in range(kind["start"], kind["stop"]):
        part = state.parts[position]
        part["copies"], state.copies[part["to"]] = state.copies[part["to"]], 0
        kind["meets"] |= wide(1) << (part["to"] & 63)
    state.counters[N_KINDS] += 1
    state.counters[N_PARTS] = kind["stop"]
    state.table.slots[slot]["note"] = state.counters[N_KINDS]


@inner
def _add_up(state: Catalogue, factorials: Floats, clusters: int) -> float:
    """Set the trial term of each kind that meets these clusters (a bit mask), and return the total change."""
    change = 0.0
    for number in range(state.counters[N_KINDS]):
        kind = state.kinds[number]
        kind["trial"] = kind["term"]
        if kind["meets"] & clusters:
            count = state.table.slots[kind["slot"]]["count"]
            kind["trial"] = _term(factorials, state.parts, kind["start"], kind["stop"], state.sizes, count)
            change += kind["trial"] - kind["term"]
    return change


@inner
def _keep_trial(state: Catalogue) -> None:
    for number in range(state.counters[N_KINDS]):
        state.kinds[number]["term"] = state.kinds[number]["trial"]


@inner
def _relist(state: Catalogue, graph: Quotient, partition: Partition) -> None:
    """Start the table and the list of kinds afresh, which drops the types that died out."""
    refill(state.table, graph, partition.labels)
    state.counters[N_KINDS] = state.counters[N_PARTS] = 0
    for edge in range(len(graph.edges)):
        slot = wide(state.table.slot_of_edge[edge])
        if state.table.slots[slot]["note"] == 0:
            _list_kind(state, graph, partition.labels, edge, slot)
    state.counters[MOST_KINDS] = 2 * state.counters[N_KINDS] + 256
    _add_up(state, partition.log_factorials, -1)
    _keep_trial(state)


@kernel
def _start(state: Catalogue, graph: Quotient, partition: Partition) -> None:
    _relist(state, graph, partition)


@inner
def _shift(state: Catalogue, graph: Quotient, unit: int, source: int, target: int, sign: int) -> None:
    """Move the unit's edges to their new slots and its nodes to the target; with sign -1, back."""
    first, table = graph.starts[unit], state.table
    for i in range(graph.starts[unit + 1] - first):
        edge = graph.links[first + i]["to"]
        table.slots[table.slot_of_edge[edge]]["count"] -= sign * graph.edges[edge]["weight"]
        table.slots[state.new_slots[i]]["count"] += sign * graph.edges[edge]["weight"]
    state.sizes[source] -= sign * graph.sizes[unit]
    state.sizes[target] += sign * graph.sizes[unit]


@inner
def _try(
    state: Catalogue, graph: Quotient, partition: Partition, options: Options, unit: int, slot: int
) -> float:
    """The change that one move would bring. It leaves the trial terms and the edges' new slots set."""
    source, target = wide(options.clusters[0]), wide(options.clusters[slot])
    first, table, counters = graph.starts[unit], state.table, state.counters
    partition.labels[unit] = source
    if (
        is_crowded(table)
        or counters[N_KINDS] > counters[MOST_KINDS]
        or counters[N_PARTS] > 3 * len(graph.members)
    ):
        _relist(state, graph, partition)
    partition.labels[unit] = target
    for i in range(graph.starts[unit + 1] - first):
        link = graph.links[first + i]
        new = claim(table, moved_key(table, table.slot_of_edge[link["to"]], link["copies"], source, target))
        if table.slots[new]["note"] == 0:
            _list_kind(state, graph, partition.labels, wide(link["to"]), new)
        state.new_slots[i] = new
    _shift(state, graph, unit, source, target, 1)
    change = _add_up(state, partition.log_factorials, wide(1) << (source & 63) | wide(1) << (target & 63))
    _shift(state, graph, unit, source, target, -1)
    counters[TRIED_SLOT] = slot
    return change


@implements(price, Catalogue)
def _price(
    state: Catalogue, graph: Quotient, partition: Partition, options: Options, unit: int, n_options: int
) -> None:
    for slot in range(1, n_options):
        options.costs[slot] = _try(state, graph, partition, options, unit, slot)
    partition.labels[unit] = options.clusters[0]


@implements(follow, Catalogue)
def _follow(
    state: Catalogue, graph: Quotient, partition: Partition, options: Options, unit: int, slot: int
) -> None:
    if state.counters[TRIED_SLOT] != slot:
        _try(state, graph, partition, options, unit, slot)
    _shift(state, graph, unit, wide(options.clusters[0]), wide(options.clusters[slot]), 1)
    _keep_trial(state)
    first = graph.starts[unit]
    for i in range(graph.starts[unit + 1] - first):
        state.table.slot_of_edge[graph.links[first + i]["to"]] = state.new_slots[i]
