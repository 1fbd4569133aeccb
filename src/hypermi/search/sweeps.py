"""Heat-bath sweeps: each unit in turn draws a cluster with chance ∝ exp(-β · length)."""

import math
from typing import Any, NamedTuple

import numpy as np

from hypermi.arrays import Floats, Ints
from hypermi.compiling import inner, kernel, wide
from hypermi.models.codes import Charges, charge_change
from hypermi.models.model import follow, price
from hypermi.models.objective import Objective
from hypermi.quotient.graph import Quotient
from hypermi.quotient.partition import Options, Partition, new_options, new_partition, relabel
from hypermi.quotient.pulls import Pulls, look_ahead, new_pulls
from hypermi.quotient.words import new_stream, uniform
from hypermi.running import Control
from hypermi.search.batches import LARGE, batches, mean_degree, shuffled
from hypermi.search.counts import Bounds
from hypermi.search.shortlist import Reach, shortlist

GREEDY = math.inf
LOOK_ONLY = -1.0  # in place of β: note each unit's best move, and make none
SMALLEST_GAIN = 1e-6  # below this a gain may be rounding, and units would move back and forth


class Rules(NamedTuple):
    reach: Reach
    bounds: Bounds
    charges: Charges


class Verdicts(NamedTuple):
    """For each unit when last visited: the best cluster that it is not in, and the cost of going there."""

    targets: Ints
    margins: Floats


class Sweeper:
    """A partition of one graph that sweeps change in place."""

    def __init__(
        self,
        objective: Objective,
        graph: Quotient,
        labels: Ints,
        parameters: Any,
        rules: Rules,
        capacity: int,
        rng: np.random.Generator,
        control: Control,
    ) -> None:
        self.graph, self._rules, self._rng, self._control = graph, rules, rng, control
        with_rows = objective.model.counts_members(capacity) or rules.reach.near > 0
        self._partition = new_partition(graph, labels, capacity, with_rows)
        self._state = objective.model.open(graph, self._partition, parameters)
        self.labels = self._partition.labels
        self.verdicts = Verdicts(self.labels.copy(), np.full(len(labels), -np.inf))
        self._stream = new_stream(rng)
        self._threaded = objective.model.shares_state and len(graph.members) >= LARGE and not rules.reach.far
        n_slots = rules.reach.n_slots(capacity)
        self._scratch = [
            (new_options(graph, capacity, n_slots), new_pulls(capacity))
            for _ in range(control.threads if self._threaded else 1)
        ]

    def sweep(self, beta: float, order: Ints) -> float:
        """Visit these units, and return the change in length."""
        return sum(
            self._visit(beta, batch, 0) for batch in batches(order, mean_degree(self.graph), self._control)
        )

    def look(self) -> None:
        """Renew every unit's verdict. Nothing moves, so threads can share the work."""
        units = np.arange(len(self.labels), dtype=np.int32)
        if not self._threaded:
            self.sweep(LOOK_ONLY, units)
            return
        for batch in batches(units, mean_degree(self.graph), self._control):
            self._look_on_threads(batch)

    def chances(self, units: Ints) -> tuple[Ints, Floats]:
        """As [unit, slot]: the clusters in reach, and the chance of each at β = 1 while all others stay."""
        options, pulls = self._scratch[0]
        shape = len(units), len(options.clusters)
        found = np.zeros(shape, np.int32), np.zeros(shape)
        state = self._state, self.graph, self._partition, options, pulls, self._rules
        _weigh_options(*state, self._stream, units, *found)
        return found

    def unsure(self, margin: float) -> Ints:
        """In random order, the units whose best move last cost less than this."""
        return shuffled(np.flatnonzero(self.verdicts.margins < margin).astype(np.int32), self._rng)

    def _look_on_threads(self, batch: Ints) -> None:
        self._control.split(
            lambda first, stop, lane: self._visit(LOOK_ONLY, batch[first:stop], lane), len(batch)
        )

    def _visit(self, beta: float, order: Ints, lane: int) -> float:
        options, pulls = self._scratch[lane]
        return _sweep(
            self._state,
            self.graph,
            self._partition,
            options,
            pulls,
            self._rules,
            self.verdicts,
            self._stream,
            beta,
            order,
        )


@inner
def _add_charges(
    graph: Quotient, partition: Partition, options: Options, rules: Rules, unit: int, count: int
) -> None:
    """Add the code's change to each cost, and forbid moves that join two pins or pass the bounds."""
    leaves_none = partition.sizes[options.clusters[0]] == graph.sizes[unit]
    options.costs[0] = 0.0
    for slot in range(1, count):
        target = wide(options.clusters[slot])
        opens = partition.sizes[target] == 0
        if (
            (graph.pins[unit] and partition.pins[target])
            or (leaves_none and partition.n_filled[0] <= rules.bounds.least)
            or (opens and partition.n_filled[0] >= rules.bounds.most)
        ):
            options.costs[slot] = math.inf
        else:
            options.costs[slot] += charge_change(rules.charges, graph, partition, unit, target)


@inner
def _cheapest(costs: Floats, count: int, excluded: int) -> int:
    best = 1 if excluded == 0 else 0
    for slot in range(count):
        if costs[slot] < costs[best] and slot != excluded:
            best = slot
    return best


@inner
def _draw(costs: Floats, count: int, beta: float, stream: Ints) -> int:
    """A slot with chance ∝ exp(-β · cost): each in turn takes over with its share of the weight so far."""
    chosen = _cheapest(costs, count, -1)
    lowest, cheapest, total = costs[chosen], chosen, 1.0
    if beta == math.inf:
        return chosen if lowest < -SMALLEST_GAIN else 0
    for slot in range(count):
        exponent = beta * (lowest - costs[slot])
        if slot != cheapest and exponent > -16.0:
            weight = math.exp(exponent)
            total += weight
            if uniform(stream) * total < weight:
                chosen = slot
    return chosen


@kernel
def _sweep(
    state: Any,
    graph: Quotient,
    partition: Partition,
    options: Options,
    pulls: Pulls,
    rules: Rules,
    verdicts: Verdicts,
    stream: Ints,
    beta: float,
    order: Ints,
) -> float:
    change = 0.0
    for place in range(len(order)):
        look_ahead(graph, order, place)
        unit = wide(order[place])
        count = shortlist(
            graph, partition, options, pulls, rules.reach, unit, wide(verdicts.targets[unit]), stream
        )
        if count == 1:
            verdicts.margins[unit] = math.inf
            continue
        price(state, graph, partition, options, unit, count)
        _add_charges(graph, partition, options, rules, unit, count)
        chosen = 0 if beta < 0.0 else _draw(options.costs, count, beta, stream)
        rival = _cheapest(options.costs, count, chosen)
        verdicts.targets[unit] = options.clusters[rival]
        verdicts.margins[unit] = options.costs[rival] - options.costs[chosen]
        if chosen:
            change += options.costs[chosen]
            relabel(graph, partition, unit, wide(options.clusters[chosen]))
            follow(state, graph, partition, options, unit, chosen)
    return change


@kernel
def _weigh_options(
    state: Any,
    graph: Quotient,
    partition: Partition,
    options: Options,
    pulls: Pulls,
    rules: Rules,
    stream: Ints,
    units: Ints,
    clusters: Ints,
    chances: Floats,
) -> None:
    """Fill the zeroed rows of `Sweeper.chances`."""
    for place in range(len(units)):
        unit = wide(units[place])
        count = shortlist(graph, partition, options, pulls, rules.reach, unit, wide(0), stream)
        price(state, graph, partition, options, unit, count)
        _add_charges(graph, partition, options, rules, unit, count)
        lowest, total = options.costs[_cheapest(options.costs, count, -1)], 0.0
        for slot in range(count):
            clusters[place, slot] = options.clusters[slot]
            chances[place, slot] = math.exp(lowest - options.costs[slot])
            total += chances[place, slot]
        for slot in range(count):
            chances[place, slot] /= total
