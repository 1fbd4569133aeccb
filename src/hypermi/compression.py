"""The paper's compression of a hypergraph, and hypergraphs drawn from it."""

from collections.abc import Hashable
from functools import cached_property
from itertools import islice, pairwise
from typing import Any

import numpy as np

from hypermi.arrays import Floats, Ints, offsets_of, row_of_each
from hypermi.checks import settled_seed
from hypermi.core.incidences import Incidences
from hypermi.errors import InputError, counted
from hypermi.hypergraph import Hypergraph, as_hypergraph
from hypermi.labels import largest_first
from hypermi.quotient.graph import coarsened
from hypermi.quotient.numbering import numbered
from hypermi.result import Labelling
from hypermi.scoring import unit_labels

EdgeType = tuple[tuple[int, int], ...]

SHOWN_ROWS = 25
SHOWN_MEMBERS = 6
MAX_SAMPLED_INCIDENCES = 500_000_000


def compress(H: Any, labels: Any) -> "Compression":
    """The clusters, the count of each edge type and the degrees: all that the paper's receiver is told.

    Examples
    --------
    >>> compress([["a", "b"], ["b", "c"], ["a", "b", "d"]], [{"a", "b", "c"}, {"d"}]).types
    {((0, 2),): 2, ((0, 2), (1, 1)): 1}
    """
    return Compression(as_hypergraph(H), labels)


class Compression:
    """A hypergraph reduced to clusters, counts of edge types and degrees. Print it for a table."""

    def __init__(self, H: Hypergraph, labels: Any) -> None:
        graph, self._positions = numbered(H)
        self._nodes, self._degrees = H.nodes, graph.volumes
        self._labels = largest_first(unit_labels(H, labels))
        if isinstance(labels, Labelling) and labels._nodes == H.nodes:
            own = labels._clusters[self._positions]
            if own.min() >= 0 and own.max() == self._labels.max():
                self._labels = own.astype(np.int32)
        self._types = coarsened(graph, self._labels)

    @cached_property
    def labels(self) -> dict[Hashable, int]:
        """The cluster of each node: from 0, largest first, and -1 for a node in no edge."""
        return self._by_node(self._labels, -1)

    @cached_property
    def clusters(self) -> list[set[Hashable]]:
        """The members of each cluster."""
        clusters: list[set[Hashable]] = [set() for _ in self._types.sizes]
        for position, cluster in zip(self._positions.tolist(), self._labels.tolist(), strict=True):
            clusters[cluster].add(self._nodes[position])
        return clusters

    @cached_property
    def degrees(self) -> dict[Hashable, float]:
        """The weighted number of edges of each node."""
        return self._by_node(_whole_if_possible(self._degrees), 0)

    @cached_property
    def types(self) -> dict[EdgeType, float]:
        """How many edges have each type, most common first. A type is its (cluster, nodes there) pairs."""
        edges, parts = self._types.edges, self._types.members.tolist()
        types = [tuple(sorted(parts[a:b])) for a, b in pairwise([0, *edges["stop"].tolist()])]
        counts = _whole_if_possible(edges["weight"]).tolist()
        return {types[i]: counts[i] for i in np.argsort(-edges["weight"], kind="stable").tolist()}

    def sample(self, seed: int | None = 0) -> Hypergraph:
        """Draw a hypergraph with these clusters, counts and degrees.

        Each cluster's stubs are shuffled and cut into packets, as in the paper. That can put a node in an
        edge twice, which a `Hypergraph` would count once, so such stubs swap with others of their cluster.
        """
        edges, parts = self._types.edges, self._types.members
        if (edges["weight"] % 1).any() or (self._degrees % 1).any():
            raise InputError("only whole numbers of edges can be sampled, and these weights are fractional")
        if self._degrees.sum() > MAX_SAMPLED_INCIDENCES:
            raise InputError(f"a sample would pass the limit of {MAX_SAMPLED_INCIDENCES:,} incidences")
        rng = np.random.default_rng(settled_seed(seed))
        kinds = np.repeat(np.arange(len(edges)), edges["weight"].astype(np.int64))
        offsets = offsets_of(edges["size"][kinds])
        edge_of = row_of_each(offsets)
        place = offsets_of(edges["size"])[kinds[edge_of]] + np.arange(offsets[-1]) - offsets[edge_of]
        wanted = np.repeat(parts["to"], parts["copies"])[place]
        stubs = rng.permutation(np.repeat(np.arange(len(self._labels)), self._degrees.astype(np.int64)))
        members = np.empty_like(stubs)
        members[np.argsort(wanted, kind="stable")] = stubs[np.argsort(self._labels[stubs], kind="stable")]
        _separate(members, edge_of, wanted, rng)
        return Hypergraph(Incidences(self._nodes, offsets, self._positions[members]))

    def __repr__(self) -> str:
        clusters = [("cluster", "nodes", "degree sum", "members by degree")]
        for cluster in range(min(len(self._types.sizes), SHOWN_ROWS)):
            size, volume = self._types.sizes[cluster], self._types.volumes[cluster]
            clusters.append((str(cluster), f"{size:,}", f"{volume:,.10g}", self._leaders(cluster)))
        types = [("edges", "size", "type, as nodes × [cluster]")]
        for kind, count in islice(self.types.items(), SHOWN_ROWS):
            shown = " + ".join(f"{copies}×[{cluster}]" for cluster, copies in kind[:12])
            size = sum(copies for _, copies in kind)
            types.append((f"{count:,.10g}", f"{size:,}", shown + (" + ..." if len(kind) > 12 else "")))
        return "\n".join(
            [
                *_table(clusters, len(self._types.sizes), "cluster"),
                "",
                *_table(types, len(self.types), "type"),
            ]
        )

    def _leaders(self, cluster: int) -> str:
        units = np.flatnonzero(self._labels == cluster)
        first = units[np.argsort(-self._degrees[units], kind="stable")[:SHOWN_MEMBERS]]
        names = [f"{self._nodes[self._positions[unit]]!r} ({self._degrees[unit]:.10g})" for unit in first]
        return ", ".join(names) + (", ..." if len(units) > len(first) else "")

    def _by_node(self, values: Ints | Floats, default: int) -> dict[Hashable, Any]:
        spread = np.full(len(self._nodes), default, values.dtype)
        spread[self._positions] = values
        return dict(zip(self._nodes, spread.tolist(), strict=True))


def _whole_if_possible(values: Floats) -> Ints | Floats:
    return values if (values % 1).any() else values.astype(np.int64)


def _table(rows: list[Any], n_items: int, noun: str) -> list[str]:
    """Numbers aligned right, then a last column of text."""
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    lines = ["  ".join([*map(str.rjust, row[:-1], widths), row[-1]]) for row in rows]
    return lines + ([f"and {counted(n_items - SHOWN_ROWS, 'more ' + noun)}"] if n_items > SHOWN_ROWS else [])


def _separate(members: Ints, edge_of: Ints, cluster_of: Ints, rng: np.random.Generator) -> None:
    """Swap stubs within clusters until no edge holds a node twice."""
    n_units = int(members.max()) + 1
    by_cluster, starts = np.argsort(cluster_of, kind="stable"), offsets_of(np.bincount(cluster_of))
    keys = edge_of * np.int64(n_units) + members
    order = np.argsort(keys, kind="stable")
    doubles = order[1:][keys[order[1:]] == keys[order[:-1]]].tolist()
    if not doubles:
        return
    held = dict(zip(*(values.tolist() for values in np.unique(keys, return_counts=True)), strict=True))
    while doubles:
        here = doubles.pop()
        edge, node = int(edge_of[here]) * n_units, int(members[here])
        cluster = cluster_of[here]
        while held[edge + node] > 1:
            there = int(by_cluster[rng.integers(starts[cluster], starts[cluster + 1])])
            far_edge, other = int(edge_of[there]) * n_units, int(members[there])
            if held.get(edge + other, 0):
                continue
            members[here], members[there] = other, node
            for key, step in (
                (edge + node, -1),
                (far_edge + other, -1),
                (edge + other, 1),
                (far_edge + node, 1),
            ):
                held[key] = held.get(key, 0) + step
            doubles.append(there)  # the double may only have moved
            break
