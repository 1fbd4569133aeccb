"""What the tasks of one run share: the graph to search, the seed and the user's labels."""

import hashlib
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np

from hypermi.arrays import Ints
from hypermi.hypergraph import Hypergraph
from hypermi.labels import label_codes
from hypermi.models.objective import Objective
from hypermi.quotient.graph import Quotient, coarsened
from hypermi.quotient.numbering import numbered
from hypermi.scoring import by_first_appearance, unit_labels
from hypermi.search.counts import Bounds, forced_into


@dataclass(frozen=True)
class Problem:
    """What every task of a run reads."""

    graph: Quotient
    seed: int
    arrays: Mapping[str, Any] = field(default_factory=dict)  # large inputs, which travel only once
    finest: Quotient | None = None  # if fixed nodes make the units of `graph` larger than single nodes
    _objectives: dict[tuple[str, str | None], Objective] = field(default_factory=dict)

    @property
    def nodes(self) -> Quotient:
        """The graph of single nodes."""
        return self.graph if self.finest is None else self.finest

    @cached_property
    def units(self) -> Ints:
        """The unit of each node."""
        return self.arrays["units"] if "units" in self.arrays else np.arange(len(self.graph.sizes))

    @cached_property
    def pins(self) -> Ints:
        """For each node, the number of the value that it is fixed to, or -1."""
        return self.arrays["pins"] if "pins" in self.arrays else np.full(len(self.graph.sizes), -1)

    def of_units(self, node_labels: Ints) -> Ints:
        """Each unit's label, given labels on which the nodes of a unit agree."""
        labels = np.empty(len(self.graph.sizes), np.int32)
        labels[self.units] = node_labels
        return labels

    def objective(self, model: str, code: str | None = "bayes") -> Objective:
        if (model, code) not in self._objectives:
            self._objectives[model, code] = Objective(self.graph, model, code, self.nodes)
        return self._objectives[model, code]

    def rng(self, *task: int) -> np.random.Generator:
        """Random numbers that depend on the seed and the task, never on where or when it runs."""
        return np.random.default_rng(np.random.SeedSequence(self.seed, spawn_key=task))

    def digest(self) -> str:
        digest = hashlib.sha256()
        for values in (self.graph.edges, self.graph.members, self.graph.pins, *self.arrays.values()):
            digest.update(np.ascontiguousarray(values).view(np.uint8).data)
        return digest.hexdigest()


def problem_of(H: Hypergraph, seed: int, initial: Any, fixed: Any) -> Problem:
    """The graph to search, in which the nodes fixed to one value are one unit."""
    nodes, positions = numbered(H)
    graph, arrays = nodes, {}
    units: Ints = np.arange(len(positions), dtype=np.int32)
    if fixed is not None:
        pins = label_codes(H, fixed, name="the fixed labels", partial=True)[positions]
        if (pinned := pins >= 0).any():
            pins[pinned] = by_first_appearance(pins[pinned])
            units = by_first_appearance(np.where(pinned, -1 - pins, units))
            graph = coarsened(nodes._replace(pins=pinned.astype(np.int32)), units)
            graph = graph._replace(pins=np.minimum(graph.pins, 1))
            arrays = {"pins": pins, "units": units}
    if initial is not None:
        labels = np.empty(len(graph.sizes), np.int32)
        labels[units] = unit_labels(H, initial, "the initial labels")
        arrays["initial"] = forced_into(Bounds(1, len(labels)), graph, labels)
    return Problem(graph, seed, arrays, nodes)
