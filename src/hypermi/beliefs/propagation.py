"""Belief propagation that learns its parameters as it goes (EM)."""

import contextlib
import math
from collections.abc import Iterator

import numpy as np
from scipy import sparse

from hypermi.arrays import Flags, Floats, Ints, offsets_of, sums_by
from hypermi.beliefs.messages import SIZE, VOLUME, Field, renew, visit_edges
from hypermi.beliefs.mixture import learn, new_mixture
from hypermi.beliefs.purity import MIXED, mixed_norms, new_workspace, parameter_length
from hypermi.beliefs.values import learn_alphas, new_values, visit_values
from hypermi.compiling import kernel
from hypermi.models.codes import Code
from hypermi.quotient.graph import Quotient, size_counts
from hypermi.quotient.layers import n_own_edges
from hypermi.quotient.partition import Partition, new_partition
from hypermi.quotient.pulls import Pulls, gather_pulls, new_pulls, strongest
from hypermi.running import Control

DAMPING = 0.2
RUN = 32  # edges visited in a row, which keeps memory reads close together
SOFT_LABEL = 0.8
IMMOVABLE = 1e15  # a mass that no belief can shift
MOST_UNLISTED = 1
FEW_EDGES = 10
FLAT = 1e-3
CLEAR_LEAD = 0.15  # the rest is only roughly known, so a cluster within it must lead by this much
DISTINCT_BELIEF = 0.75
# A cold start's weights, by kind of edge. They overshoot, so that faint structure grows.
LEANS = np.array(
    [
        [0.05, 0.1, 0.15, 0.5, 0.15, 0.05],
        [0.02, 0.02, 0.02, 0.02, 0.07, 0.85],
        [0.03, 0.03, 0.03, 0.04, 0.67, 0.2],
    ]
)
# The rows of LEANS (pure, mixed, neutral) for the smallest edge size and for all others.
PATTERNS = ((0, 0), (1, 1), (1, 0), (0, 1), (0, 2), (1, 2), (2, 0), (2, 1))


class Propagation:
    """Beliefs about the nodes of the finest graph."""

    def __init__(
        self,
        graph: Quotient,
        clusters: Ints,
        leanings: Floats,
        pinned: Flags,
        n_clusters: int,
        rng: np.random.Generator,
    ) -> None:
        """`clusters` is [node, slot], padded with -1. `leanings` are the first beliefs, the rest last.

        A node whose rest starts at zero stays within its slots.
        """
        self.graph, self.n_clusters, self._rng = graph, n_clusters, rng
        n_slots = np.where(pinned, 1, np.count_nonzero(clusters >= 0, axis=1)).astype(np.int32)
        listed = np.arange(clusters.shape[1]) < n_slots[:, None]
        has_rest = (n_slots < n_clusters) & ~pinned & (leanings[:, -1] > 0)
        beliefs = leanings * np.column_stack([listed, has_rest])
        beliefs /= beliefs.sum(axis=1, keepdims=True)
        self.field = Field(
            np.where(listed, clusters, 0).astype(np.int32),
            n_slots,
            has_rest.astype(np.int32),
            np.ones_like(beliefs),
            beliefs,
            np.empty((len(graph.members), beliefs.shape[1]), np.float32),
            np.zeros((n_clusters + 1, VOLUME + graph.layer_volumes.shape[1])),
            np.full(n_clusters, -1, np.int32),
            np.zeros(n_clusters, np.int32),
        )
        self._n_edges = n_own_edges(graph)
        self._edge_sizes, self._edge_counts = size_counts(graph._replace(edges=graph.edges[: self._n_edges]))
        self.values = new_values(graph, n_clusters)
        self.dense = clusters.shape[1] >= n_clusters
        self.mixture = new_mixture(self._edge_sizes, self.dense)
        self._workspace = new_workspace(int(self._edge_sizes[-1]), clusters.shape[1], n_clusters)
        self.n_rounds = 0
        self._count_masses()
        self._lean(listed)

    def run(self, rounds: int, control: Control, *, tolerance: float, learning: bool = True) -> bool:
        """Pass messages. Returns whether a round moved less than `tolerance` of a node's belief."""
        edges = np.arange(self._n_edges, dtype=np.int32)
        for _ in range(rounds):
            before = self.field.beliefs.copy()
            order = (self._rng.permutation(edges[::RUN])[:, None] + edges[:RUN]).ravel()
            self._visit(order[order < len(edges)], DAMPING, control)
            self._visit_values(DAMPING)
            if control.expired:
                break
            if learning:
                learn(self.mixture)
                learn_alphas(self.values)
            self.n_rounds += 1
            if self.n_rounds >= 3 and np.abs(self.field.beliefs - before).sum() < 2 * tolerance * len(before):
                return True
        return False

    @contextlib.contextmanager
    def equal_sizes(self) -> Iterator[None]:
        """Within the block all clusters are equally likely, so that none drains the others early on."""
        self.field.masses[:, SIZE] = np.append(np.ones(self.n_clusters), self.n_clusters) * IMMOVABLE
        yield
        self._count_masses()

    def fit_weights(self, steps: int, control: Control) -> None:
        """Learn from the beliefs as they stand, before wrong weights can wash them out.

        It ends once no more edges turn out mixed, as pure ones agree with any start.
        """
        for _ in range(steps):
            before = self.mixture.weights[:, MIXED].copy()
            self._visit(np.arange(self._n_edges, dtype=np.int32), 1.0, control)
            if control.expired:
                return
            learn(self.mixture)
            if (self.mixture.weights[:, MIXED] <= before).all():
                return

    def evidence(self) -> float:
        """The Bethe estimate of log P(edges | parameters) over that of one cluster, labels summed out."""
        of_nodes = renew(self.field, self.graph)
        self._count_masses()  # shares that lag behind the beliefs would pass for structure
        of_edges = self._visit(np.arange(self._n_edges, dtype=np.int32), 1.0, Control())
        return of_nodes + of_edges + self._visit_values(1.0)

    def parameter_length(self, code: Code) -> float:
        """What it costs to state the clusters' sizes, the weights, and the α of each layer of attributes."""
        distinct = np.unique(self.field.clusters[self.field.beliefs[:, :-1] > DISTINCT_BELIEF])
        groups = self.mixture.group_of_size[self._edge_sizes]
        group_sizes = np.zeros(groups[-1] + 1, np.int64)
        group_sizes[groups] = self._edge_sizes
        sizes = self.shares(SIZE) * len(self.graph.sizes)
        for_alphas = math.log(4) + 0.5 * np.log1p(np.bincount(self.graph.edges["layer"][self._n_edges :])[1:])
        counts = sums_by(groups, self._edge_counts)
        return parameter_length(code, sizes, len(distinct), group_sizes, counts) + float(for_alphas.sum())

    def matrix(self) -> sparse.csr_array:
        """Beliefs as [node, cluster], without the rest."""
        listed = np.arange(self.field.clusters.shape[1]) < self.field.n_slots[:, None]
        entries = (
            self.field.beliefs[:, :-1][listed],
            self.field.clusters[listed],
            offsets_of(self.field.n_slots),
        )
        return sparse.csr_array(entries, shape=(len(listed), self.n_clusters))

    def slots(self) -> tuple[Ints, Floats]:
        """The clusters and the beliefs, as [node, slot], without the rest."""
        return self.field.clusters, self.field.beliefs[:, :-1].astype(np.float32)

    def labels(self) -> Ints:
        """Each node's likeliest cluster. Outside its slots that can only be the largest, by the rest."""
        field, sizes = self.field, self.shares(SIZE)
        best = field.beliefs[:, :-1].argmax(axis=1)[:, None]
        labels, beliefs = (
            np.take_along_axis(each, best, 1).ravel() for each in (field.clusters, field.beliefs)
        )
        nodes = np.flatnonzero(field.beliefs[:, -1] > beliefs + CLEAR_LEAD)
        listed, clusters = (
            np.arange(field.clusters.shape[1]) < field.n_slots[nodes, None],
            field.clusters[nodes],
        )
        unlisted = 1.0 - (sizes[clusters] * listed).sum(axis=1)
        drawn = field.beliefs[nodes, -1] * sizes.max() > (beliefs[nodes] + CLEAR_LEAD) * unlisted
        labels[nodes[drawn & ~((clusters == sizes.argmax()) & listed).any(axis=1)]] = sizes.argmax()
        return np.asarray(labels, np.int32)

    def is_flat(self) -> bool:
        """Whether nodes are hardly surer of their own clusters than the clusters' sizes alone make them."""
        return bool(self.field.beliefs[:, :-1].max(axis=1).mean() < self.shares(SIZE).max() + FLAT)

    def shares(self, measure: int) -> Floats:
        masses = np.maximum(self.field.masses[:-1, measure], 0.0)
        return masses / float(masses.sum())

    def _visit(self, order: Ints, damping: float, control: Control) -> float:
        self.mixture.seen[:] = self.mixture.confused[:] = 0.0
        if self.dense:
            self.mixture.mixed_norms[:] = mixed_norms(self.shares(VOLUME), self._edge_sizes)
        evidence, at_once = 0.0, max(1, 100_000 * len(self.graph.edges) // len(self.graph.members))
        for first in range(0, len(order), at_once):
            if control.expired:
                break
            evidence += visit_edges(
                self.field,
                self.graph,
                self.mixture,
                *self._workspace,
                order[first : first + at_once],
                damping,
            )
        return evidence

    def _visit_values(self, damping: float) -> float:
        order = np.arange(self._n_edges, len(self.graph.edges), dtype=np.int32)
        if not len(order):
            return 0.0
        self.values.seen[:] = self.values.expected[:] = 0.0
        return visit_values(self.field, self.graph, self.values, self._workspace[0], order, damping)

    def _count_masses(self) -> None:
        field = self.field
        for measure, each in enumerate([1.0, *self.graph.layer_volumes.T[:, :, None]]):
            masses = np.bincount(
                field.clusters.ravel(), (field.beliefs[:, :-1] * each).ravel(), self.n_clusters
            )
            field.masses[:, measure] = np.append(masses, masses.sum())

    def _lean(self, listed: Flags) -> None:
        """Share each node's first odds out among its messages, so that they fade as real ones arrive."""
        field = self.field
        priors = np.maximum(self.shares(SIZE)[field.clusters] * listed, 1e-9)
        priors = np.column_stack([priors, np.maximum(1.0 - priors.sum(axis=1), 1e-9)])
        odds = np.where(field.beliefs > 0, field.beliefs / priors, 1.0)
        field.odds[:] = odds / odds.max(axis=1, keepdims=True)
        each = (odds ** (1.0 / np.maximum(self.graph.volumes, 1.0))[:, None]).astype(np.float32)
        each.take(self.graph.members["to"], axis=0, out=field.messages, mode="clip")


def warm(graph: Quotient, labels: Ints, pinned: Flags, n_slots: int, rng: np.random.Generator) -> Propagation:
    """A propagation from softened labels, in which each node weighs the clusters that pull on it hardest."""
    count = int(labels.max()) + 1
    n_touched = np.zeros(len(labels), np.int32)
    if count <= n_slots:
        n_slots = count
        clusters = (labels[:, None] + np.arange(count)) % count
    else:
        clusters = np.full((len(labels), n_slots), -1, np.int32)
        listed, ranks = np.empty(n_slots, np.int32), np.empty(n_slots)
        _likely(
            graph, new_partition(graph, labels, count), new_pulls(count), listed, ranks, clusters, n_touched
        )
    leanings = np.zeros((len(labels), n_slots + 1))
    leanings[:, :-1] = (1 - SOFT_LABEL) * (np.bincount(labels) / len(labels))[clusters] * (clusters >= 0)
    leanings[:, -1] = np.maximum(1 - SOFT_LABEL - leanings.sum(axis=1), 1e-9)
    # Each edge speaks for the rest with its own best cluster there. Over many edges and many unlisted
    # clusters, the rest would so outbid every real cluster.
    leanings[(n_touched > n_slots + MOST_UNLISTED) & (np.diff(graph.starts) > FEW_EDGES), -1] = 0.0
    leanings[:, 0] += SOFT_LABEL
    return Propagation(graph, clusters, leanings, pinned, count, rng)


def cold(graph: Quotient, pins: Ints, n_clusters: int, pattern: int, rng: np.random.Generator) -> Propagation:
    """A propagation from noise. `pins` holds each node's cluster or -1.

    `pattern` is a place in `PATTERNS`; past its end, each edge size draws how it leans.
    """
    clusters = (np.maximum(pins, 0)[:, None] + np.arange(n_clusters)) % n_clusters
    leanings = np.exp(rng.standard_normal((len(pins), n_clusters + 1)))
    propagation = Propagation(graph, clusters, leanings, pins >= 0, n_clusters, rng)
    weights = propagation.mixture.weights
    smallest, larger = PATTERNS[pattern % len(PATTERNS)]
    leans = np.array([smallest] + [larger] * (len(weights) - 1))
    if pattern >= len(PATTERNS) and len(weights) > 2:
        leans = rng.integers(len(LEANS), size=len(weights))
    weights[:] = LEANS[leans]
    return propagation


@kernel
def _likely(
    graph: Quotient,
    partition: Partition,
    pulls: Pulls,
    listed: Ints,
    ranks: Floats,
    out: Ints,
    n_touched: Ints,
) -> None:
    """List each node's own cluster and those that pull hardest, and count all that pull."""
    for node in range(len(out)):
        listed[0] = partition.labels[node]
        n_touched[node] = touched = gather_pulls(graph, partition, node, pulls)
        for slot in range(strongest(pulls, touched, partition.volumes, listed, ranks, len(listed) - 1, 0.0)):
            out[node, slot] = listed[slot]
