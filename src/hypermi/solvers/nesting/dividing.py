"""Levels below the flat one: the driver runs inside each group, as if that were the whole hypergraph."""

from functools import partial

import numpy as np

from hypermi.arrays import Flags, Ints, offsets_of, sums_by
from hypermi.models.objective import without_gaps
from hypermi.quotient.graph import Quotient
from hypermi.quotient.restricting import restricted
from hypermi.running import Control, Outcome, Runner
from hypermi.search.counts import Bounds
from hypermi.solvers.driver import solve
from hypermi.solvers.problem import Problem
from hypermi.solvers.requests import request_for

BATCH = 8  # groups, at an effort of 1
FEWEST_NODES = 4


def divide(graph: Quotient, effort: float, runner: Runner, labels: Ints, undivided: Flags) -> Ints:
    """Finer labels. Groups are tried in batches from the largest down, until most of a batch stay whole.

    Those marked `undivided` have been tried before.
    """
    order, ends = np.argsort(labels, kind="stable").astype(np.int32), offsets_of(np.bincount(labels))
    ranked = np.argsort(-sums_by(labels, graph.volumes), kind="stable")
    waiting = ranked[(~undivided & (np.diff(ends) >= FEWEST_NODES))[ranked]].tolist()
    finer, count, size = labels.copy(), len(undivided), max(2, round(BATCH * effort))
    for first in range(0, len(waiting), size):
        nodes = [order[ends[group] : ends[group + 1]] for group in waiting[first : first + size]]
        groups = {f"inside {len(each)} nodes from {each[0]}": each for each in nodes}
        n_divided = 0
        for key, outcome in runner.map(partial(_subgroups, effort), groups, "Looking inside groups").items():
            finer[groups[key]] = count + outcome["labels"]
            count, n_divided = count + outcome["labels"].max() + 1, n_divided + outcome["labels"].any()
        if 2 * n_divided < len(groups):
            break
    return without_gaps(finer)


def _subgroups(effort: float, shared: Problem, control: Control, nodes: Ints) -> Outcome:
    """A node that shares no edge with the others joins the largest subgroup."""
    labels = np.zeros(len(nodes), np.int32)
    if (inside := restricted(shared.graph, nodes)) is not None:
        found = _clusters(inside[0], shared.seed, effort, control)
        labels[:] = np.bincount(found).argmax()
        labels[np.searchsorted(nodes, inside[1])] = found
    return {"labels": labels}


def _clusters(graph: Quotient, seed: int, effort: float, control: Control) -> Ints:
    problem = Problem(graph, seed)
    request = request_for(graph, ("assortative",), Bounds(1, len(graph.sizes)), 0.2 * effort)
    with Runner(problem, n_jobs=control.threads) as runner:
        return solve(problem, request, runner)[0].labels
