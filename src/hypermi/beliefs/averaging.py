"""Whole runs of belief propagation, from labels or from noise."""

from typing import NamedTuple

import numpy as np

from hypermi.arrays import Flags, Ints
from hypermi.beliefs.propagation import Propagation, cold, warm
from hypermi.models.codes import Code
from hypermi.models.objective import without_gaps
from hypermi.quotient.graph import Quotient
from hypermi.running import Control
from hypermi.search.counts import Bounds
from hypermi.search.effort import Effort

FIRST_ROUNDS = 4
WARM_ROUNDS = 36
BLIND_ROUNDS = 15  # from noise, learning at once would conclude that there is nothing to find
EVEN_ROUNDS = 40
COLD_ROUNDS = 40
FITTING_STEPS = 3
MOST_RETRIES = 12
ALIKE = 0.35  # clusters whose beliefs overlap this much (a cosine) may be one


class Averaged(NamedTuple):
    propagation: Propagation
    saving: float

    @property
    def n_filled(self) -> int:
        """The clusters that are some node's likeliest."""
        return len(np.unique(self.propagation.labels()))


class Averager(NamedTuple):
    """Propagations on the finest graph. `pinned` nodes keep the cluster that they start in."""

    graph: Quotient
    pinned: Flags
    code: Code
    bounds: Bounds
    effort: Effort
    rng: np.random.Generator
    control: Control

    def from_labels(self, labels: Ints, hopeless_below: float = 0.0, dense_up_to: int = 16) -> Averaged:
        """One run from softened labels. It ends early if, after a few rounds, it saves too little."""
        labels = without_gaps(labels)
        count = int(labels.max()) + 1
        n_slots = count if count <= min(dense_up_to, self.effort.most_dense) else self.effort.n_slots
        propagation = warm(self.graph, labels, self.pinned, n_slots, self.rng)
        if propagation.dense:
            propagation.fit_weights(FITTING_STEPS, self.control)
        settled = propagation.run(FIRST_ROUNDS, self.control, tolerance=self.effort.belief_tolerance)
        if settled or hopeless_below > 0:
            saving = propagation.saving(self.code)
            if settled or saving < hopeless_below:
                return Averaged(propagation, saving)
        propagation.run(WARM_ROUNDS, self.control, tolerance=self.effort.belief_tolerance)
        return Averaged(propagation, propagation.saving(self.code))

    def improved(self, best: Averaged) -> Averaged:
        """While it pays, run again with alike clusters joined or with each node's slots filled anew."""
        for _ in range(MOST_RETRIES):
            if self.control.expired:
                break
            labels = self._joined(best.propagation)
            if best.propagation.dense and len(np.unique(labels)) == best.propagation.n_clusters:
                break
            again = self.from_labels(labels)
            gain = again.saving - best.saving
            if gain > 0 and again.n_filled >= self.bounds.least:
                best = again
            if gain <= 1 + self.effort.tolerance * abs(best.saving):
                break
        return best

    def from_noise(self, pins: Ints, count: int, pattern: int) -> Averaged:
        """One run from random beliefs. `pattern` says which edge sizes lean mixed; see `cold`."""
        propagation = cold(self.graph, pins, count, pattern, self.rng)
        with propagation.equal_sizes():
            propagation.run(BLIND_ROUNDS, self.control, tolerance=0.0, learning=False)
            propagation.run(EVEN_ROUNDS, self.control, tolerance=self.effort.belief_tolerance)
        propagation.run(COLD_ROUNDS, self.control, tolerance=self.effort.belief_tolerance / 2)
        return Averaged(propagation, propagation.saving(self.code))

    def _joined(self, propagation: Propagation) -> Ints:
        """Labels in which pairs of clusters that the beliefs hardly tell apart are one."""
        labels, beliefs = propagation.labels(), propagation.matrix()
        overlaps = (beliefs.T @ beliefs).tocoo()
        norms = np.sqrt(np.maximum(overlaps.diagonal(), 1e-300))
        cosines = overlaps.data / norms[overlaps.row] / norms[overlaps.col]
        used, has_pin = (
            np.bincount(labels, minlength=len(norms)) > 0,
            np.bincount(labels, self.pinned, len(norms)) > 0,
        )
        eligible = (overlaps.row < overlaps.col) & used[overlaps.row] & used[overlaps.col]
        eligible &= ~(has_pin[overlaps.row] & has_pin[overlaps.col])
        enough = max(ALIKE, 0.8 * cosines[eligible].max(initial=0.0))
        alike = np.flatnonzero(eligible & (cosines >= enough))
        renamed, taken = np.arange(len(norms), dtype=np.int32), set[int]()
        for entry in alike[np.argsort(-cosines[alike], kind="stable")].tolist():
            pair = int(overlaps.row[entry]), int(overlaps.col[entry])
            if taken.isdisjoint(pair) and np.count_nonzero(used) - len(taken) // 2 > self.bounds.least:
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
