"""The one driver behind `cluster`, `propagate`, `scan` and the levels of a hierarchy.

    for each batch of starts, cheapest first:
        optimise the best starts under each model that is still in the race
        stop if the best solution leaves no doubt
    propagate beliefs from the best solutions and, where little was found, from noise
    if beliefs lead by far, optimise their labels and propagate again
    perturb the best solutions while that pays
    take off what a thin saving also gains on shuffled edges

Labels that were given are tried after the search, so that they cannot lead it astray. Each step is a set of
independent tasks, and every count comes from the request's `Settings`.
"""

import math
from collections.abc import Iterable, Iterator, Sequence
from functools import partial

import numpy as np

from hypermi.arrays import Ints
from hypermi.models import ASSORTATIVE, model_class
from hypermi.running import Control, Runner
from hypermi.search.optimising import SURE
from hypermi.search.starts.colouring import likely_kinds
from hypermi.solvers import tasks
from hypermi.solvers.problem import Problem
from hypermi.solvers.requests import Request
from hypermi.solvers.session import require_any
from hypermi.solvers.solution import PROPAGATION, Solution
from hypermi.solvers.tasks import Task, keyed

CLOSE = 0.9  # a model with this share of the best saving may yet take the lead
THIN = 0.15  # nats for each incidence: a smaller saving may come from the degrees alone
LUCK = math.log(20)  # nats: no code saves more on noise, but once in twenty times
SPARE_CLUSTERS = 16  # at least, for a propagation from noise that has to find their number

Stage = Iterable[tuple[str, Task]]


def solve(problem: Problem, request: Request, runner: Runner, given: Sequence[Ints] = ()) -> list[Solution]:
    """All solutions that the request allows, the best first. `runner` must share this problem."""
    return _Driver(problem.for_request(request.edges_only), request, runner).run(given)


class _Driver:
    def __init__(self, problem: Problem, request: Request, runner: Runner) -> None:
        self.problem, self.request, self.runner = problem, request, runner
        self.settings, self.bounds = request.settings, request.bounds
        self.found: list[Solution] = []  # the best first; within the bounds or not, and of any model
        self.done: set[str] = set()  # the keys of tasks

    def run(self, given: Sequence[Ints]) -> list[Solution]:
        if self.bounds.most > 1 and self.bounds.least < self.problem.n_units:
            for batch in self._batches_of_starts():
                self._optimise(self._run("Finding starts", batch)[: self.settings.n_best])
                if self._leaves_no_doubt():
                    break
            if PROPAGATION in self.request.contenders:
                self._propagate_from(self.found)
                if self._found_little():
                    self._propagate_from_noise()
                self._refine_beliefs()
            self._perturb()
            self._try(given)
            if self.request.guarded:
                self._discount_chance()
        return self._answer()

    def _batches_of_starts(self) -> Iterator[Stage]:
        """Communities by modularity; then, for each other model, starts in which neighbours may differ."""
        settings, nearest = self.settings, self.problem.widest_bounds.nearest
        yield [keyed(tasks.start_by_modularity, value, i) for i, value in enumerate(settings.resolutions)]
        counts = settings.random_counts[: None if self._found_little() else settings.n_blind]
        if self.bounds.least == self.bounds.most:
            counts = tuple(self.bounds.least + i % 2 for i in range(len(counts)))
        for model in self.request.searched:
            if counts and not model_class(model).assortative:
                batch = [keyed(tasks.start_at_random, model, nearest(n), i) for i, n in enumerate(counts)]
                if kinds := likely_kinds(self.problem.graph):
                    batch.append(keyed(tasks.start_by_colouring, model, kinds))
                yield batch

    def _optimise(self, starts: Sequence[Solution]) -> None:
        for model in self.request.searched:
            to_beat = self._best_saving() if len(self.request.contenders) > 1 else -math.inf
            undone = [
                each for each in starts if not (each.converged and each.model == model and self._fits(each))
            ]
            found = self._run(
                "Searching", (keyed(tasks.optimise, model, each.labels, to_beat) for each in undone)
            )
            if not self.settings.search.patience and not any(map(self._fits, starts)):
                starts = found  # large data is brought within the bounds only once

    def _propagate_from(self, solutions: Sequence[Solution]) -> None:
        """Averaging gains about a solution's doubt, so where that is slight it cannot catch up."""
        optima = [each for each in solutions if each.converged and each.contender != PROPAGATION]
        optima = [each for each in optima if each.n_clusters > 1]
        leaders = {each.model: id(each) for each in reversed(optima)}.values()
        starts = sorted(optima, key=lambda each: (not self._fits(each), id(each) not in leaders))
        to_beat = self._best_saving()
        enough = self.settings.least_doubt * to_beat
        if self.bounds.least == 1 and not self.settings.search.patience:
            to_beat = max(to_beat, 1.0)  # a single cluster
        stage = (
            keyed(tasks.propagate_from, each.labels, to_beat)
            for each in starts[: self.settings.warm_starts]
            if each.doubt > enough
        )
        self._run("Propagating beliefs", stage)

    def _propagate_from_noise(self) -> None:
        """Into the fewest clusters, for each way that the edge sizes may lean; then with some to spare."""
        fewest, most = self.bounds.nearest(2), min(self.settings.beliefs.most_dense, self.problem.n_units)
        if fewest > most:
            return
        self._from_noise([fewest], max(2, self.settings.cold_starts // (1 if self.bounds.most == 2 else 3)))
        so_far = max([fewest, *(each.n_clusters for each in self._allowed()[:1] if each.saving > 0)])
        if so_far > most:
            return
        spare = min(max(SPARE_CLUSTERS, 2 * so_far), 2 * self.bounds.most, most)
        outlines = self._from_noise([spare])
        if outlines and not self.settings.screened and any(each.evidence > 1 for each in self.found):
            # That tells the number only roughly: two groups may share a cluster, or all may be too few.
            count = outlines[0].n_clusters
            near = {count // 2, 2 * spare if count > 0.8 * spare else count + 1, fewest + 1}
            self._from_noise(sorted(each for each in near if fewest < each <= min(most, self.bounds.most)))

    def _from_noise(self, counts: Sequence[int], n_patterns: int = 1) -> list[Solution]:
        stage = (keyed(tasks.propagate_from_noise, count, i) for count in counts for i in range(n_patterns))
        return self._run("Propagating beliefs", stage)

    def _refine_beliefs(self) -> None:
        """Beliefs that lead by far have found what the search missed, but perhaps only its outline."""
        searched = max([0.0, *(each.saving for each in self._allowed() if each.contender != PROPAGATION)])
        if self.request.searched and searched < self.settings.outline * self._best_saving():
            task = keyed(tasks.optimise, self.request.searched[0], self._allowed()[0].labels, -math.inf)
            self._propagate_from(self._run("Refining", [task]))

    def _perturb(self) -> None:
        idle = 0
        for number in range(0, 2 * self.settings.perturbations, 2):
            top = self._best_saving()
            leaders = {each.contender: each for each in reversed(self._allowed())}
            close = [leaders[name] for name in self.request.searched if name in leaders]
            close = [each for each in close if each.saving >= min(CLOSE * top, top)]
            stage = (
                keyed(tasks.perturb, each.model, each.labels, number + i) for each in close for i in (0, 1)
            )
            self._run("Improving", stage)
            idle = 0 if self._best_saving() > top + 1e-6 else idle + 1
            if idle == self.settings.patience:
                return

    def _try(self, given: Sequence[Ints]) -> None:
        to_beat, contenders = self._best_saving(), self.request.contenders
        self._run(
            "Refining", (keyed(tasks.refine, name, each, to_beat) for each in given for name in contenders)
        )

    def _discount_chance(self) -> None:
        """Structure that lies in the degrees alone is found again on a shuffle, from the same labels.

        Twice that gain is taken off, as it varies from one shuffle to the next.
        """
        thin, checked = THIN * self.problem.nodes.layer_volumes[:, 0].sum(), set[str]()
        while 0 < self._best_saving() < thin and (best := self._allowed()[0]).contender not in checked:
            checked.add(best.contender)
            null = self._solutions(
                "Checking on a shuffle", [keyed(tasks.on_shuffle, best.contender, best.labels)]
            )
            excess = LUCK + 2 * max([0.0, *(each.saving for each in null)])
            self.found = _best_first(
                each._replace(saving=each.saving - excess * (each.contender == best.contender))
                for each in self.found
            )

    def _answer(self) -> list[Solution]:
        """The allowed solutions. A single cluster leads if it is allowed and nothing saves more."""
        allowed = self._allowed()
        if allowed and allowed[0].saving > 1e-9:
            return allowed
        if allowed and self.bounds.least > 1:
            return sorted(allowed, key=self._rank_if_forced) if self.request.guarded else allowed
        if self.runner.stopped == "interrupt":
            require_any(self.found)
        usable = self.found and (self.bounds.least > 1 or self.found[0].saving > 0)
        labels = self.found[0].labels if usable else np.zeros(self.problem.n_units, np.int32)
        plain = tasks.as_given(
            labels, tasks.Context(self.problem, self.request, self.problem.rng(), Control())
        )
        return [plain if self.request.searched else plain._replace(contender=PROPAGATION), *allowed]

    def _rank_if_forced(self, solution: Solution) -> tuple[float, int, float]:
        """Where no clusters pay, the shortest description only cuts off a few stray nodes.

        Beliefs, however faint, are the better guess, and after them the labels that fit best at any cost.
        """
        for_labels = self.problem.objective(ASSORTATIVE).code.length(np.bincount(solution.labels))
        return -max(solution.evidence, 0.0), solution.n_clusters, solution.length - for_labels

    def _run(self, title: str, stage: Stage) -> list[Solution]:
        solutions = self._solutions(title, stage)
        self.found = _best_first(self.found + solutions)
        return solutions

    def _solutions(self, title: str, stage: Stage) -> list[Solution]:
        if self.found and self.runner.stopped:
            return []
        arguments = {f"{key} {self.request.fingerprint}": (key, task) for key, task in stage}
        arguments = {name: task for name, task in arguments.items() if name not in self.done}
        self.done.update(arguments)
        outcomes = self.runner.map(partial(tasks.perform, self.request), arguments, title)
        return _best_first(Solution(**each) for each in outcomes.values())

    def _fits(self, solution: Solution) -> bool:
        return self.bounds.allows(solution.n_clusters)

    def _allowed(self) -> list[Solution]:
        return [each for each in self.found if each.contender in self.request.contenders and self._fits(each)]

    def _best_saving(self) -> float:
        return max((each.saving for each in self._allowed()), default=-math.inf)

    def _leaves_no_doubt(self) -> bool:
        """Small data tries every kind of start all the same."""
        sure = any(each.doubt < SURE * self.problem.n_units for each in self._allowed()[:1])
        return sure and not self.settings.n_blind and not self._found_little()

    def _found_little(self) -> bool:
        entropies = (self.problem.n_units * math.log(max(each.n_clusters, 3)) for each in self.found)
        return all(
            each.saving < self.settings.little * entropy
            for each, entropy in zip(self.found, entropies, strict=True)
        )


def _best_first(solutions: Iterable[Solution]) -> list[Solution]:
    return sorted(solutions, key=lambda solution: -solution.saving)
