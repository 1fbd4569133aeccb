"""Whole runs of belief propagation: from labels or from noise, until the beliefs settle or cannot win."""

import math
from typing import NamedTuple

import numpy as np

from hypermi.arrays import Flags, Ints
from hypermi.beliefs.propagation import Propagation, cold, warm
from hypermi.models.codes import Code
from hypermi.models.objective import without_gaps
from hypermi.quotient.graph import Quotient
from hypermi.running import Control
from hypermi.search.counts import Bounds

FIRST_ROUNDS = 2
FITTING_STEPS = 3
STEADY = 0.02  # evidence that changes by less than this share between two looks has settled
STEADY_FOR = 8  # rounds, at the pace of a last look
ALIKE = 0.35  # clusters whose beliefs overlap this much (a cosine) may be one


class Schedule(NamedTuple):
    """How long a propagation goes on, and how many beliefs it holds."""

    tolerance: float  # it has settled when a round moves less of the average node's belief
    rounds: int  # the most
    blind_rounds: int  # from noise: before anything is learned
    catch_up: float  # the share of a rival's saving that it needs after the first rounds
    n_slots: int  # the clusters that a node holds beliefs about, if there are many
    few_clusters: int  # up to so many, it holds beliefs about all
    most_dense: int  # and from noise, up to so many


class Averaged(NamedTuple):
    propagation: Propagation
    evidence: float
    saving: float  # the evidence less the cost of the parameters
    converged: bool

    @property
    def n_filled(self) -> int:
        """The clusters that are some node's likeliest."""
        return int(np.count_nonzero(np.bincount(self.propagation.labels())))


class Averager(NamedTuple):
    """Propagations on the graph of single nodes. `pins` holds each node's cluster or -1."""

    graph: Quotient
    pins: Ints
    code: Code
    bounds: Bounds
    schedule: Schedule
    rng: np.random.Generator
    control: Control

    def warm(self, labels: Ints) -> Propagation:
        """Beliefs from softened labels."""
        labels = without_gaps(labels)
        count = int(labels.max()) + 1
        n_slots = count if count <= self.schedule.few_clusters else self.schedule.n_slots
        propagation = warm(self.graph, labels, self.pins >= 0, n_slots, self.rng)
        if propagation.dense:
            propagation.fit_weights(FITTING_STEPS, self.control)
        return propagation

    def cold(self, count: int, pattern: int) -> Propagation:
        """Beliefs grown from noise. `pattern` says which edge sizes lean mixed; see `cold`.

        The weights and then the sizes are held for a while, or learning would conclude too early that there
        is nothing to find.
        """
        propagation, schedule = cold(self.graph, self.pins, count, pattern, self.rng), self.schedule
        with propagation.equal_sizes():
            propagation.run(schedule.blind_rounds, self.control, tolerance=0.0, learning=False)
            propagation.run(schedule.rounds, self.control, tolerance=schedule.tolerance)
        return propagation

    def propagate(self, propagation: Propagation, retries: int, to_beat: float = -math.inf) -> Averaged:
        """Let the beliefs settle. Then, while it pays, do so again with alike clusters joined."""
        best = self.settled(propagation, to_beat)
        for _ in range(retries):
            if self.control.expired or best.evidence <= 1 or best.saving < 0.97 * to_beat:
                break
            labels = self._joined(best.propagation)
            if best.propagation.dense and len(np.unique(labels)) == best.propagation.n_clusters:
                break
            again = self.settled(self.warm(labels))
            gain = again.saving - best.saving
            if gain <= 0 or again.converged < best.converged or again.n_filled < self.bounds.least:
                break
            best = again
            if gain <= 1 + self.schedule.tolerance * abs(best.saving):
                break
        return best

    def settled(self, propagation: Propagation, to_beat: float = -math.inf) -> Averaged:
        """Ever longer runs, until the beliefs or their evidence are steady, or cannot reach `to_beat`."""
        schedule, first = self.schedule, propagation.n_rounds
        rounds, before = FIRST_ROUNDS, math.nan
        while True:
            last = propagation.n_rounds
            calm = propagation.run(rounds, self.control, tolerance=schedule.tolerance)
            evidence = propagation.evidence()
            saving = evidence - propagation.parameter_length(self.code)
            pace = (evidence - before) / max(propagation.n_rounds - last, 1)
            change = pace * (rounds if last - first < schedule.rounds else STEADY_FOR)
            steady = abs(change) <= STEADY * abs(evidence) + 1
            within_reach = saving + 2 * max(change, 0.0) if last > first else saving / schedule.catch_up
            is_spent = propagation.n_rounds - first >= schedule.rounds
            if (
                (steady and (calm or is_spent or abs(change) <= schedule.tolerance * abs(evidence)))
                or last - first >= schedule.rounds
                or within_reach < to_beat > 0
                or self.control.expired
            ):
                return Averaged(propagation, evidence, saving, steady and not self.control.cut_short)
            # It may have settled late in a long run, which one last short run shows.
            rounds, before = FIRST_ROUNDS if is_spent else 2 * rounds, evidence

    def _joined(self, propagation: Propagation) -> Ints:
        """Labels in which pairs of clusters that the beliefs hardly tell apart are one."""
        labels, beliefs = propagation.labels(), propagation.matrix()
        overlaps = (beliefs.T @ beliefs).tocoo()
        norms = np.sqrt(np.maximum(overlaps.diagonal(), 1e-300))
        cosines = overlaps.data / norms[overlaps.row] / norms[overlaps.col]
        used, has_pin = (
            np.bincount(labels, minlength=len(norms)) > 0,
            np.bincount(labels, self.pins >= 0, len(norms)) > 0,
        )
        eligible = (overlaps.row < overlaps.col) & used[overlaps.row] & used[overlaps.col]
        eligible &= ~(has_pin[overlaps.row] & has_pin[overlaps.col])
        enough = max(ALIKE, 0.8 * cosines[eligible].max(initial=0.0))
        alike = np.flatnonzero(eligible & (cosines >= enough))
        renamed, taken = np.arange(len(norms), dtype=np.int32), set[int]()
        for entry in alike[np.argsort(-cosines[alike], kind="stable")].tolist():
            pair = int(overlaps.row[entry]), int(overlaps.col[entry])
            if taken.isdisjoint(pair) and np.count_nonzero(used) - len(taken) // 2 > max(
                self.bounds.least, 2
            ):
                renamed[pair[1]] = pair[0]
                taken.update(pair)
        return renamed[labels]


def filled_labels(propagation: Propagation, least: int, pinned: Flags) -> Ints:
    """The likeliest labels. If clusters are too few, an empty one gets the node that believes in it most."""
    labels, beliefs = propagation.labels(), propagation.matrix().tocsc()
    sizes = np.bincount(labels, minlength=propagation.n_clusters)
    for cluster in np.flatnonzero(sizes == 0)[: max(0, least - np.count_nonzero(sizes))].tolist():
        column = slice(beliefs.indptr[cluster], beliefs.indptr[cluster + 1])
        nodes = beliefs.indices[column]
        wishes = np.where((sizes[labels[nodes]] > 1) & ~pinned[nodes], beliefs.data[column], -1.0)
        if wishes.max(initial=-1.0) >= 0:
            node = nodes[wishes.argmax()]
            sizes[labels[node]] -= 1
            labels[node], sizes[cluster] = cluster, 1
    return labels
