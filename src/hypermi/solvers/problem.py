"""What the tasks of one run share: the graph to search, the seed and the user's labels."""

import hashlib
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import pairwise
from typing import Any, NamedTuple
from weakref import WeakKeyDictionary

import numpy as np

from hypermi.arrays import Ints, offsets_of
from hypermi.attributes import Attributes
from hypermi.core.shuffling import spelled_out, swapped
from hypermi.hypergraph import Hypergraph
from hypermi.labels import label_codes
from hypermi.models.objective import Objective
from hypermi.models.repeats import with_repeats
from hypermi.quotient.graph import Quotient, coarsened
from hypermi.quotient.layers import with_layers
from hypermi.quotient.numbering import Numbered, numbered
from hypermi.scoring import by_first_appearance
from hypermi.search.counts import Bounds, forced_into

MOST_COPIED = 1_000_000  # incidences of a shuffle, from which one copy of an edge stands for several


@dataclass(frozen=True)
class Problem:
    """What every task of a run reads."""

    graph: Quotient
    seed: int
    arrays: Mapping[str, Any] = field(default_factory=dict)  # large inputs, which travel only once
    finest: Quotient | None = None  # if fixed nodes make the units of `graph` larger than single nodes
    edges_only: "Problem | None" = None  # if the graph has layers of attributes: the problem without them
    _objectives: dict[tuple[str, str | None], Objective] = field(default_factory=dict)

    @property
    def nodes(self) -> Quotient:
        """The graph of single nodes."""
        return self.graph if self.finest is None else self.finest

    @property
    def n_units(self) -> int:
        return len(self.graph.sizes)

    @cached_property
    def units(self) -> Ints:
        """The unit of each node."""
        return self.arrays["units"] if "units" in self.arrays else np.arange(self.n_units)

    @cached_property
    def pins(self) -> Ints:
        """For each node, the number of the value that it is fixed to, or -1."""
        return self.arrays["pins"] if "pins" in self.arrays else np.full(self.n_units, -1)

    @cached_property
    def widest_bounds(self) -> Bounds:
        """All numbers of clusters that the pins allow."""
        return Bounds(max(1, int(self.graph.pins.sum())), self.n_units)

    def of_units(self, node_labels: Ints) -> Ints:
        """Each unit's label, given labels on which the nodes of a unit agree."""
        labels = np.empty(self.n_units, np.int32)
        labels[self.units] = node_labels
        return labels

    def objective(self, model: str, code: str | None = "bayes") -> Objective:
        if (model, code) not in self._objectives:
            self._objectives[model, code] = Objective(self.graph, model, code, self.nodes)
        return self._objectives[model, code]

    def rng(self, *task: int) -> np.random.Generator:
        """Random numbers that depend on the seed and the task, never on where or when it runs."""
        return np.random.default_rng(np.random.SeedSequence(self.seed, spawn_key=task))

    def stream(self, key: str) -> np.random.Generator:
        """The same, for a task that is named in words."""
        return self.rng(int.from_bytes(hashlib.blake2b(key.encode(), digest_size=8).digest()))

    def for_request(self, edges_only: bool) -> "Problem":
        return self.edges_only if edges_only and self.edges_only else self

    def digest(self) -> str:
        digest = hashlib.sha256()
        for values in (self.graph.edges, self.graph.members, self.graph.pins, *self.arrays.values()):
            digest.update(np.ascontiguousarray(values).view(np.uint8).data)
        return digest.hexdigest()

    def shuffled(self, rng: np.random.Generator) -> "Problem":
        """The same nodes and pins, with the edges of each layer shuffled, each repeat on its own."""
        nodes = self.nodes
        heaviest = max(1.0, nodes.volumes.sum() / max(MOST_COPIED, 2 * len(nodes.members)))
        copies = np.maximum(np.rint(nodes.edges["weight"] / heaviest), 1).astype(np.int64)
        offsets, places = spelled_out(np.append(nodes.edges["start"], len(nodes.members)), copies)
        edges, members = np.repeat(nodes.edges, copies), nodes.members[places]
        edges["start"], edges["stop"] = offsets[:-1], offsets[1:]
        edges["weight"] /= np.repeat(copies, copies)
        for first, stop in pairwise(offsets_of(np.bincount(edges["layer"]))):
            span = members["to"][offsets[first] : offsets[stop]]
            span[:] = swapped(offsets[first : stop + 1] - offsets[first], span, rng)
        single = np.arange(len(nodes.sizes), dtype=np.int32)
        return pinned(coarsened(nodes._replace(edges=edges, members=members), single), self.pins, self.seed)


class Data(NamedTuple):
    """A hypergraph as a solver takes it."""

    graph: Quotient
    positions: Ints  # of its units in ``H.nodes``
    repeats: str  # "count", "once" or "damped"
    columns: Ints = np.empty(0, np.int64)  # the column of attributes in each layer from 1


_taken: WeakKeyDictionary[Hypergraph, dict[str, Data]] = WeakKeyDictionary()


def data_of(H: Hypergraph, repeats: str, attributes: Attributes | None = None) -> Data:
    """`repeats` is as a user asks for them, or as a result's were taken."""
    known, repeats = _taken.setdefault(H, {}), "auto" if repeats == "damped" else repeats
    if repeats not in known:
        graph, taken = with_repeats(numbered(H).graph, repeats)
        known[repeats] = Data(graph, numbered(H).positions, taken)
    data = known[repeats]
    if attributes is None:
        return data
    layered, columns = with_layers(
        Numbered(data.graph, data.positions), attributes.matrix, attributes.column_of
    )
    return Data(*layered, data.repeats, columns)


def pinned(nodes: Quotient, pins: Ints, seed: int) -> Problem:
    """The problem in which the nodes that are fixed to one value, from 0, are one unit."""
    if not (is_pinned := pins >= 0).any():
        return Problem(nodes, seed)
    pins = pins.copy()
    pins[is_pinned] = by_first_appearance(pins[is_pinned])
    units = by_first_appearance(np.where(is_pinned, -1 - pins, np.arange(len(pins))))
    graph = coarsened(nodes._replace(pins=is_pinned.astype(np.int32)), units)
    return Problem(
        graph._replace(pins=np.minimum(graph.pins, 1)), seed, {"pins": pins, "units": units}, nodes
    )


def problem_of(H: Hypergraph, data: Data, seed: int, initial: Any = None, fixed: Any = None) -> Problem:
    """The problem of this data, with a user's pins and start."""
    pins: Ints = np.full(len(data.positions), -1, np.int32)
    if fixed is not None:
        pins = label_codes(H, fixed, name="the fixed labels", partial=True, among=data.positions)[
            data.positions
        ]
    problem = pinned(data.graph, pins, seed)
    if len(data.columns):
        plain = data_of(H, data.repeats)
        problem = replace(problem, edges_only=pinned(plain.graph, pins[: len(plain.positions)], seed))
    if initial is not None:
        codes = np.maximum(label_codes(H, initial, name="the initial labels")[data.positions], 0)
        labels = forced_into(
            Bounds(1, problem.n_units), problem.graph, problem.of_units(by_first_appearance(codes))
        )
        problem = replace(problem, arrays={**problem.arrays, "initial": labels})
    return problem
