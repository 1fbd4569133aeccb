"""From a flat partition of a graph to its levels.

divide the groups, again and again, while the new level shortens the description
merge the finest groups one by one, through all levels found
keep the cuts that give the shortest description
move groups and nodes to other parents
merge the finest groups once more, through the levels as they now stand, for `cut`
"""

from typing import NamedTuple

import numpy as np

from hypermi.arrays import Flags, Ints
from hypermi.models import ASSORTATIVE
from hypermi.models.nested import Grouping, NestedCode
from hypermi.quotient.graph import Quotient, coarsened
from hypermi.running import Control, Runner
from hypermi.solvers.nesting.choosing import choose_levels, dendrogram_of
from hypermi.solvers.nesting.dividing import divide
from hypermi.solvers.nesting.refining import Refiner
from hypermi.solvers.problem import Problem

LEAST_GAIN = 0.005  # of the saving: a finer level that adds less divides too little to be worth reading
ROUNDS = 3  # of moves at each level, at an effort of 1
EXPLAINED = 0.5  # of the flat result's saving: if the urn saves less on its labels, it may not change them


class Flat(NamedTuple):
    """The partition to build on."""

    labels: Ints
    pinned: Flags
    saving: float  # in nats, as its own model or propagation found; infinite if it must stay as it is


class Levels(NamedTuple):
    """Nested labels of the nodes, coarsest first, and the merges of the finest groups."""

    partitions: list[Ints]
    flat: int
    merges: Ints


def build(
    problem: Problem, flat: Flat, effort: float, runner: Runner, control: Control, *, below: bool
) -> Levels:
    """Without `below`, the flat partition is the finest level and stays as it is."""
    objective = problem.objective(ASSORTATIVE)
    scored = objective.score(flat.labels)
    code, types = NestedCode(scored.types, scored.labels, scored.fit.parameters), scored.types
    found = [code.grouping(types, scored.labels, np.arange(scored.n_clusters, dtype=np.int32))]
    if below:
        found, types = _with_finer(problem.graph, effort, code, found[0], types, runner)
    levels, place = found, 0
    if not control.expired and found[-1].n_groups > 1:
        held = not below or objective.saving(scored) < EXPLAINED * flat.saving
        nesting = choose_levels(code, types, found, hold_flat=held or bool(flat.pinned.any()))
        place = sum(level.n_groups < scored.n_clusters for level in nesting.levels)
        types = _coarser(types, found[-1], nesting.levels[-1])
        if len(nesting.levels) > 1:
            rng, finest = problem.rng(), nesting.levels[-1]
            refiner = Refiner(objective, code, flat.pinned | held, place, rng, control)
            nesting = refiner.refine(nesting, types, max(1, round(ROUNDS * effort)))
            if nesting.levels[-1] is not finest:
                types = coarsened(problem.graph, nesting.levels[-1].labels)
        levels = nesting.levels
    return Levels([level.labels for level in levels], place, dendrogram_of(types, levels).merges)


def _with_finer(
    graph: Quotient, effort: float, code: NestedCode, flat: Grouping, types: Quotient, runner: Runner
) -> tuple[list[Grouping], Quotient]:
    """The flat level and those below it, with the graph of the finest.

    A division that adds too little for a level of its own replaces the last one, unless that is flat.
    """
    nesting, undivided = code.fit([flat]), np.zeros(flat.n_groups, bool)
    while True:
        last = nesting.levels[-1]
        labels = divide(graph, last.labels, undivided, effort, runner)
        if labels.max() < last.n_groups:
            return nesting.levels, types
        finer_types = coarsened(graph, labels)
        finer = code.grouping(finer_types, labels, np.arange(len(finer_types.sizes), dtype=np.int32))
        deeper = code.fit([*nesting.levels, finer])
        if deeper.saving - nesting.saving <= LEAST_GAIN * abs(nesting.saving):
            replaces = last is not flat and deeper.saving > nesting.saving
            return ([*nesting.levels[:-1], finer], finer_types) if replaces else (nesting.levels, types)
        parents = finer.parents(last)
        nesting, types, undivided = deeper, finer_types, (np.bincount(parents) == 1)[parents]


def _coarser(types: Quotient, finer: Grouping, coarser: Grouping) -> Quotient:
    return types if coarser is finer else coarsened(types, finer.parents(coarser))
