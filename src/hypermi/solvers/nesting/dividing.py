"""Levels below the flat one: the driver runs inside each group, as if that were the whole hypergraph."""

from functools import partial

import numpy as np

from hypermi.arrays import Flags, Ints, offsets_of, sums_by
from hypermi.models import ASSORTATIVE
from hypermi.models.objective import without_gaps
from hypermi.quotient.graph import Quotient
from hypermi.quotient.restricting import restricted
from hypermi.running import Control, Outcome, Runner
from hypermi.solvers.driver import solve
from hypermi.solvers.problem import Problem
from hypermi.solvers.requests import request_for

PROBED, BATCH = 2, 8  # groups in the first batch, at an effort of 1, and in the largest
EFFORT_INSIDE = 0.1  # is enough, as nodes move again once the levels stand
FEWEST_NODES = 4


def divide(graph: Quotient, labels: Ints, undivided: Flags, effort: float, runner: Runner) -> Ints:
    """Finer labels. Groups are tried in growing batches, from the largest down, until most of one stay whole.

    Those marked `undivided` have been tried before.
    """
    order, ends = np.argsort(labels, kind="stable").astype(np.int32), offsets_of(np.bincount(labels))
    ranked = np.argsort(-sums_by(labels, graph.volumes), kind="stable")
    waiting = ranked[(~undivided & (np.diff(ends) >= FEWEST_NODES))[ranked]]
    finer, count, size = labels.copy(), len(undivided), max(PROBED, round(PROBED * effort))
    while len(waiting):
        nodes = [order[ends[group] : ends[group + 1]] for group in waiting[:size]]
        groups = {f"inside {len(each)} nodes from {each[0]}": each for each in nodes}
        n_divided = 0
        for key, outcome in runner.map(partial(_subgroups, effort), groups, "Looking inside groups").items():
            finer[groups[key]] = count + outcome["labels"]
            count, n_divided = count + outcome["labels"].max() + 1, n_divided + outcome["labels"].any()
        if 2 * n_divided < len(groups):
            break
        waiting, size = waiting[size:], max(size, min(2 * size, BATCH))
    return without_gaps(finer)


def _subgroups(effort: float, whole: Problem, control: Control, nodes: Ints) -> Outcome:
    """A node that shares no edge with the others joins the largest subgroup."""
    labels = np.zeros(len(nodes), np.int32)
    if (inside := restricted(whole.graph, nodes)) is not None:
        graph, linked = inside
        problem = Problem(graph, whole.seed)
        request = request_for(graph, (ASSORTATIVE,), problem.widest_bounds, EFFORT_INSIDE * effort)
        with Runner(problem, n_jobs=control.threads) as runner:
            found = solve(problem, request, runner)[0].labels
        labels[:] = np.bincount(found).argmax()
        labels[np.searchsorted(nodes, linked)] = found
    return {"labels": labels}
