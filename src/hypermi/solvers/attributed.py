"""The driver, with attributes as one more term of the description."""

from collections.abc import Sequence

import numpy as np

from hypermi.arrays import Ints
from hypermi.models import ASSORTATIVE
from hypermi.running import Control, Runner
from hypermi.search.counts import Bounds
from hypermi.search.placing import placed
from hypermi.solvers.driver import solve
from hypermi.solvers.problem import Problem
from hypermi.solvers.requests import Request
from hypermi.solvers.solution import PROPAGATION, Solution
from hypermi.solvers.tasks import Context


def solve_with_attributes(
    problem: Problem, request: Request, runner: Runner, given: Sequence[Ints]
) -> list[Solution]:
    """Like `solve`. The best solution of the edges alone competes too, so useless attributes do no harm."""
    if (plain := problem.edges_only) is None:
        return solve(problem, request, runner, given)
    bounds = Bounds(*map(plain.widest_bounds.nearest, request.bounds))
    of_edges = solve(problem, request._replace(bounds=bounds, edges_only=True), runner)[0]
    known = np.full(problem.n_units, -1, np.int32)
    known[problem.units[: len(plain.units)]] = of_edges.labels[plain.units]
    # A value may be fixed only on nodes in no edge. Those keep a cluster of their own.
    pinned_apart = np.flatnonzero((known < 0) & (problem.graph.pins > 0))
    known[pinned_apart] = of_edges.n_clusters + np.arange(len(pinned_apart))
    labels = placed(Context(problem, request, problem.rng(), Control()).free_moves(), known)[0].labels
    contenders = tuple(name for name in request.contenders if name in (ASSORTATIVE, PROPAGATION))
    starts = [labels, *given] if request.settings.search.patience else given  # on large data it seldom wins
    joint = solve(problem, request._replace(contenders=contenders), runner, starts)
    joint = [each._replace(with_attributes=True) for each in joint]
    if joint[0].saving > of_edges.saving or not request.bounds.allows(int(labels.max()) + 1):
        return joint
    return [of_edges._replace(labels=labels), *joint]
