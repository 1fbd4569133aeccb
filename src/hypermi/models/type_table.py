"""The count of each edge type, in an open-addressing table.

A type's key is the sum of its nodes' cluster words, so a move changes it by one addition. Types that die
out keep their slot until the table is half full, and then it is filled afresh from the edges.

With few clusters and short edges, each cluster's word is a field of bits, and a key holds the counts λ
themselves. Otherwise the words are random, and two types share a key with chance 2^-64 or so.
"""

import math
from typing import NamedTuple

import numpy as np

from hypermi.arrays import Ints
from hypermi.compiling import inner, kernel, wide
from hypermi.quotient.graph import Quotient, Records
from hypermi.quotient.partition import Partition
from hypermi.quotient.words import Words, word

SLOT = np.dtype([("key", "u8"), ("count", "f8"), ("note", "i8")], align=True)


class TypeTable(NamedTuple):
    slots: Records  # SLOT: key 0 is a free slot; the note is the model's to use, and starts at 0
    slot_of_edge: Ints
    n_used: Ints  # one number
    words: Words  # by cluster
    shift: int  # what leaves the number of a slot in the top bits of a 64-bit hash
    field_bits: int  # 0 for random words


def field_bits(capacity: int, edge_sizes: Ints) -> int:
    """The bits for each cluster's count in a key, or 0 if they do not all fit."""
    bits = int(edge_sizes[-1]).bit_length()
    return bits if bits * capacity <= 64 else 0


def new_table(graph: Quotient, partition: Partition, edge_sizes: Ints) -> TypeTable:
    """A filled table, sized by the edges or by the possible types, whichever are fewer."""
    capacity = len(partition.sizes)
    room = 2 * len(graph.edges)
    if capacity * edge_sizes[-1] < 4096:
        room = min(room, sum(math.comb(capacity + size - 1, size) for size in edge_sizes.tolist()))
    slots = np.zeros(1 << (2 * room).bit_length(), SLOT)
    edges = np.empty(len(graph.edges), np.int32)
    words = np.empty(capacity, np.uint64)
    table = TypeTable(
        slots,
        edges,
        np.zeros(1, np.int64),
        words,
        65 - len(slots).bit_length(),
        field_bits(capacity, edge_sizes),
    )
    _fill(table, graph, partition.labels)
    return table


@inner
def find(table: TypeTable, key: np.uint64) -> int:
    """The slot that holds a key, or the free one where it belongs."""
    mask = len(table.slots) - 1
    slot = wide(key * np.uint64(0x9E3779B97F4A7C15) >> np.uint64(table.shift))
    while table.slots[slot]["key"] != key and table.slots[slot]["key"] != 0:
        slot = (slot + 1) & mask
    return int(slot)


@inner
def claim(table: TypeTable, key: np.uint64) -> int:
    """The slot of a key, which gets one if it had none."""
    slot = find(table, key)
    table.n_used[0] += table.slots[slot]["key"] == 0
    table.slots[slot]["key"] = key
    return slot


@inner
def moved_key(table: TypeTable, slot: int, copies: int, source: int, target: int) -> np.uint64:
    """The key of a type after `copies` of its nodes change cluster."""
    return np.uint64(
        table.slots[slot]["key"] + np.uint64(copies) * (table.words[target] - table.words[source])
    )


@inner
def count_in(table: TypeTable, slot: int, cluster: int) -> int:
    """A type's nodes in a cluster. Only for keys with fields of bits."""
    field = wide(table.slots[slot]["key"] >> np.uint64(cluster * table.field_bits))
    return field & ((1 << table.field_bits) - 1)


@inner
def is_crowded(table: TypeTable) -> bool:
    """Whether it is time to refill. Until then, there is room for a new type for every edge."""
    return bool(2 * table.n_used[0] > len(table.slots))


@inner
def refill(table: TypeTable, graph: Quotient, labels: Ints) -> None:
    """Clear the table and count every edge."""
    for slot in range(len(table.slots)):
        entry = table.slots[slot]
        entry["key"], entry["count"], entry["note"] = 0, 0.0, 0
    table.n_used[0] = 0
    for index in range(len(graph.edges)):
        edge = graph.edges[index]
        key = np.uint64(0)
        for position in range(edge["start"], edge["stop"]):
            member = graph.members[position]
            key += table.words[labels[member["to"]]] * np.uint64(member["copies"])
        slot = claim(table, key)
        table.slots[slot]["count"] += edge["weight"]
        table.slot_of_edge[index] = slot


@kernel
def _fill(table: TypeTable, graph: Quotient, labels: Ints) -> None:
    for cluster in range(len(table.words)):
        table.words[cluster] = (
            np.uint64(1) << np.uint64(cluster * table.field_bits) if table.field_bits else word(cluster)
        )
    refill(table, graph, labels)
