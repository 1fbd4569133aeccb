"""Which steps `cluster` takes, stage by stage. Each stage depends only on what the earlier ones found."""

import math
from collections.abc import Iterable
from functools import partial
from itertools import cycle, islice

import numpy as np

from hypermi.arrays import Ints
from hypermi.running import Control, Runner
from hypermi.search.starts.colouring import likely_kinds
from hypermi.search.starts.pool import from_colouring, from_random
from hypermi.solvers import steps
from hypermi.solvers.problem import Problem
from hypermi.solvers.requests import PROPAGATION, URN, Request
from hypermi.solvers.session import require_any
from hypermi.solvers.steps import CLOSE, NEARLY_SURE, SURE, Candidate, Context, Start, Step

RESOLUTIONS = (1.5, 4.0, 1.0, 2.5, 12.0, 0.6)
RANDOM_COUNTS = (4, 2, 3, 6, 8, 5)
MOST_KICK_ROUNDS = 12
WORTH_A_LOOK = 0.4  # a scout is followed up if it alone saves this share of what the leader does
THIN = 3  # with fewer edges a node, no search can make labels pay for themselves, but beliefs may
LOST = 0.1  # nats saved for each node, below which the search may have missed the structure altogether
FAINT = 0.25  # a saving below this share of the labels' entropy, on noisy data, may be only part of it
FIRST_WIDTH = 16  # clusters in a cold start that has to find their number
UNSPLIT = 0.85  # like CLOSE, for a partition that has not been split yet


class Plan:
    """One run of the search. `candidates` holds all that it has found."""

    def __init__(self, problem: Problem, request: Request, runner: Runner) -> None:
        self.problem, self.request, self._runner = problem, request, runner
        self.candidates: list[Candidate] = []
        self._n_stages = 0
        self._noisy = False  # whether no start compresses as it is
        self._searched = [name for name in request.contenders if name != PROPAGATION] or [URN]

    def run(self) -> None:
        bounds, effort = self.request.bounds, self.request.effort
        single = partial(steps.as_given, np.zeros(len(self.problem.graph.sizes), np.int32))
        if bounds.most == 1 or bounds.least == len(self.problem.graph.sizes):
            require_any(self._stage("Scoring", [single]))
            return
        # On large data the first opening runs alone, on all threads, as it may be all that is needed.
        first = [] if effort.thorough else self._stage("Finding starts", self._openings()[:1])
        if first and not first[0].draft:
            self._stage("Refining", self._from_initial())
        else:
            starts, scouts = self._starts(first)
            self._search(starts, scouts)
            self._propagate(starts)
            self._improve()
        if bounds.least == 1 and self.best().saving <= 0:
            whole = single(Context(self.problem, self.request, self.problem.rng(), Control()))
            if whole.contender not in self.request.contenders:
                whole = whole._replace(contender=self.request.contenders[0])
            self.candidates.insert(0, whole)

    def best(self, contender: str | None = None) -> Candidate:
        """The candidate that saves most, of one contender or of all that were asked for."""
        wanted = self.request.contenders if contender is None else (contender,)
        pool = [found for found in self.candidates if found.contender in wanted] or self.candidates
        best = max(pool, key=lambda found: found.saving)
        believed = [found for found in pool if found.contender == PROPAGATION and found.evidence > 1]
        # Made to find clusters that do not pay, a search cuts off a few stray nodes. Beliefs, however
        # faint, are then the better guess.
        if best.saving <= 0 and believed and self.request.bounds.least > 1:
            return max(believed, key=lambda found: found.saving)
        return best

    def _stage(self, title: str, stage: Iterable[Step]) -> list[Candidate]:
        keyed = {f"step {self._n_stages}.{i}": ((self._n_stages, i), step) for i, step in enumerate(stage)}
        self._n_stages += 1
        if self.candidates and self._runner.stopped:
            return []
        outcomes = self._runner.map(partial(steps.perform, self.request), keyed, title)
        found = [steps.from_outcome(outcome) for outcome in outcomes.values()]
        self.candidates += found
        return found

    def _from_initial(self) -> list[Step]:
        if "initial" not in self.problem.arrays:
            return []
        return [partial(steps.refined, model, self.problem.arrays["initial"]) for model in self._searched]

    def _openings(self) -> list[Step]:
        resolutions = islice(cycle(RESOLUTIONS), self.request.effort.scaled(4, least=2))
        return [partial(steps.opening, value) for value in resolutions]

    def _starts(self, first: list[Candidate]) -> tuple[list[Ints], list[Candidate]]:
        """The labels of the openings, and the scouts. Large data has had its only opening, `first`."""
        effort, graph = self.request.effort, self.problem.graph
        enough = bool(first) and (first[0].saving > 0 or len(graph.links) < THIN * len(graph.sizes))
        openings = self._openings() if effort.thorough else []
        scouts: list[Step] = []
        if len(self._searched) > 1 and not effort.exhaustive:
            counts = [] if enough else self._random_counts(effort.scaled(3))
            scouts = [partial(steps.scout, start) for start in self._blind_starts(counts)]
        found = first + self._stage("Finding starts", openings + scouts)
        require_any(found)
        self._noisy = not enough and all(each.saving <= 0 for each in found)
        n_starts = len(first) + len(openings)
        opened = found[:n_starts]
        # With more contenders, each gets fewer starts.
        if len(self.request.contenders) > 1 and not effort.exhaustive:
            opened = sorted(opened, key=lambda each: -each.promise)[: effort.scaled(2, least=2)]
        return [each.start if each.draft else each.labels for each in opened], found[n_starts:]

    def _random_starts(self) -> list[Step]:
        bounds, effort = self.request.bounds, self.request.effort
        if not effort.exhaustive and self._searched[0] == URN:
            return []
        counts = self._random_counts(effort.scaled(16 if effort.exhaustive else 8))
        if bounds.least == bounds.most:
            counts = [min(bounds.least + i % 2, len(self.problem.graph.sizes)) for i in range(len(counts))]
        blind = self._blind_starts(counts)
        return [partial(steps.from_start, model, start) for model in self._searched for start in blind]

    def _blind_starts(self, counts: list[int]) -> list[Start]:
        starts: list[Start] = [partial(from_random, count=count) for count in counts]
        kinds = likely_kinds(self.problem.graph)
        return [*starts, partial(from_colouring, count=kinds)] if kinds else starts

    def _random_counts(self, how_many: int) -> list[int]:
        fewest, most = int(self.problem.graph.pins.sum()), len(self.problem.graph.sizes)
        return [min(max(count, fewest), most) for count in islice(cycle(RANDOM_COUNTS), how_many)]

    def _search(self, starts: list[Ints], scouts: list[Candidate]) -> None:
        """Refine the starts under the first model. The second gets the best, and the scouts' finds."""
        first, last = self._searched[0], self._searched[-1]
        stage: list[Step] = [partial(steps.guided, first, labels, self._noisy) for labels in starts]
        self._stage("Searching", stage + self._from_initial() + self._random_starts())
        if first != last:
            leader = self.best(first)
            finds = sorted(scouts, key=lambda found: -found.promise)[: self.request.effort.scaled(2)]
            finds = [found for found in finds if found.promise > max(0.0, WORTH_A_LOOK * leader.saving)]
            stage = [partial(steps.refined, last, found.start) for found in finds]
            self._stage("Comparing models", [partial(steps.challenger, last, leader), *stage])

    def _propagate(self, starts: list[Ints]) -> None:
        """Belief propagation, unless the search has left it nothing to decide."""
        effort, alone = self.request.effort, len(self.request.contenders) == 1
        leader = max(self.candidates, key=lambda found: (not found.draft, found.saving))
        is_sure = leader.doubt < SURE and leader.saving > 0
        if PROPAGATION not in self.request.contenders or (is_sure and not alone):
            return
        warm = starts[: effort.scaled(2, least=2)]
        if leader.n_clusters > 1 and (effort.thorough or self._noisy or leader.doubt < NEARLY_SURE):
            warm = [leader.labels, *warm[: max(1, len(warm) - 1)]]
        if "initial" in self.problem.arrays:
            warm.append(self.problem.arrays["initial"])
        to_beat = 0.0 if alone else leader.saving
        stage = [partial(steps.warm_propagation, labels, to_beat) for labels in warm if labels.max() > 0]
        self._stage("Propagating beliefs", stage)
        cold = self._stage("Propagating beliefs", self._cold_starts())
        if (best := self.best()).saving > 0 and any(found is best for found in cold):
            self._follow_up(best)

    def _follow_up(self, winner: Candidate) -> None:
        """A cold start has found what the search missed, but perhaps only its outline."""
        found = self._stage(
            "Refining", (partial(steps.refined, name, winner.labels) for name in self._searched)
        )
        finer = [each for each in found if each.n_clusters > winner.n_clusters and each.saving > 0]
        stage = (partial(steps.warm_propagation, each.labels, winner.saving) for each in finer)
        self._stage("Propagating beliefs", stage)

    def _cold_starts(self) -> list[Step]:
        """Propagations from noise, which find signal too faint for any search."""
        bounds, effort, alone = self.request.bounds, self.request.effort, len(self.request.contenders) == 1
        n_units, count, exact = len(self.problem.graph.sizes), bounds.nearest(2), bounds.least == bounds.most
        best = self.best()
        lost = best.saving < LOST * n_units
        faint = lost or (self._noisy and best.saving < FAINT * n_units * math.log(best.n_clusters))
        if count > effort.most_dense:
            return []
        stage: list[Step] = []
        roomy = max(FIRST_WIDTH, 2 * count, 2 * best.n_clusters * (best.saving > 0))
        roomy = min(roomy, 2 * bounds.most, effort.most_dense, n_units)
        if faint and roomy > count and (lost or roomy > best.n_clusters):
            stage.append(partial(steps.roomy_propagation, roomy))
        if lost or (exact and (faint or effort.thorough or alone)):
            n_patterns = effort.scaled((12 if count == 2 and exact else 4) if faint else 2, least=2)
            stage += [partial(steps.cold_propagation, count, each) for each in range(n_patterns)]
        return stage

    def _improve(self) -> None:
        """Work on the models that are still in the race: kicks while they pay or, on large data, splits."""
        effort, alone = self.request.effort, len(self.request.contenders) == 1
        if not effort.thorough:
            unsplit = [found for found in self._leaders(UNSPLIT) if found.model == URN and not alone]
            stage: list[Step] = [partial(steps.refined, URN, found.labels) for found in unsplit]
            if (best := self.best()).contender == PROPAGATION and best.saving > 0:
                stage.append(partial(steps.split_propagation, best.labels))
            self._stage("Improving", stage)
            return
        patience, idle = effort.scaled(4 if alone or effort.exhaustive else 1), 0
        for _ in range(effort.scaled(MOST_KICK_ROUNDS if alone else 3)):
            top, leaders = self.best().saving, self._leaders(CLOSE)
            if idle >= patience or not leaders or self._runner.stopped:
                return
            kicks = 3 if effort.depth >= 1 else 1
            self._stage(
                "Improving", (partial(steps.kicked, found, kicks) for found in islice(cycle(leaders), 2))
            )
            gain = self.best().saving - top
            idle = 0 if gain > (1e-6 if alone else effort.tolerance * abs(top)) else idle + 1

    def _leaders(self, share: float) -> list[Candidate]:
        """The best candidate of each model that has at least this share of the best saving."""
        top = self.best().saving
        enough = -math.inf if self.request.effort.exhaustive else min(share * top, top)
        leaders = [self.best(model) for model in self._searched if model in self.request.contenders]
        return [found for found in leaders if found.contender != PROPAGATION and found.saving >= enough]
