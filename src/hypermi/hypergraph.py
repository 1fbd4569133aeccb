"""The hypergraph that users hold."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Mapping
from dataclasses import replace
from functools import cached_property
from itertools import pairwise
from typing import Any, NoReturn

import numpy as np

from hypermi import display
from hypermi.arrays import Floats, Ints, offsets_of, row_of_each
from hypermi.checks import settled_seed, whole_number
from hypermi.core.cleaning import cleaned, select_edges
from hypermi.core.incidences import Ids, Incidences, id_tuple
from hypermi.core.projection import projected
from hypermi.errors import InputError, counted, notify
from hypermi.io.objects.edge_lists import in_fixed_order
from hypermi.io.objects.memory import from_memory


class Hypergraph:
    """An immutable hypergraph with weighted edges.

    Parameters
    ----------
    edges
        An iterable of edges, each an iterable of hashable node ids; a mapping from edge id to members;
        or a data frame, incidence matrix, graph or another library's hypergraph.
    nodes
        Ids to list first, in this order, also those in no edge.
    weights
        How often each edge was observed: a sequence in the order of the edges, or a mapping or pandas
        series by edge id.

    Examples
    --------
    >>> H = Hypergraph([["a", "b", "c"], ["c", "d"]])
    >>> H.nodes, H.n_edges, H.n_incidences
    (('a', 'b', 'c', 'd'), 2, 5)
    """

    _data: Incidences

    def __init__(self, edges: Any, nodes: Iterable[Hashable] | None = None, *, weights: Any = None) -> None:
        if isinstance(edges, Hypergraph):
            found = replace(edges._data, notices=())
        else:
            found = edges if isinstance(edges, Incidences) else from_memory(edges)
        if nodes is not None:
            found = _with_nodes_first(found, nodes)
        if weights is not None:
            found = replace(found, weights=_edge_weights(found, weights))
        found = cleaned(found)
        earlier = edges.notices if isinstance(edges, Hypergraph) else ()
        self._adopt(found, earlier)

    def _adopt(self, found: Incidences, earlier: tuple[str, ...]) -> None:
        fresh = tuple(notice for notice in found.notices if notice not in earlier)
        self.__dict__["_data"] = replace(
            found,
            offsets=_frozen(found.offsets, np.int64),
            members=_frozen(found.members, np.int32),
            weights=None if found.weights is None else _frozen(found.weights, np.float64),
            notices=earlier + fresh,
        )
        for notice in fresh:
            notify(notice)

    def _derived(self, found: Incidences, *notices: str) -> Hypergraph:
        derived = object.__new__(Hypergraph)
        derived._adopt(cleaned(replace(found, notices=notices)), self.notices)
        return derived

    def __setattr__(self, name: str, value: object) -> NoReturn:
        raise AttributeError("a Hypergraph is immutable; build a new one")

    def __delattr__(self, name: str) -> NoReturn:
        raise AttributeError("a Hypergraph is immutable; build a new one")

    def __getstate__(self) -> dict[str, Incidences]:
        return {"_data": self._data}

    def __setstate__(self, state: dict[str, Incidences]) -> None:
        self._adopt(replace(state["_data"], notices=()), state["_data"].notices)

    @cached_property
    def nodes(self) -> tuple[Hashable, ...]:
        """Node ids in order of first appearance."""
        return id_tuple(self._data.nodes)

    @cached_property
    def edges(self) -> tuple[tuple[Hashable, ...], ...]:
        """The members of each edge."""
        members = tuple(map(self.nodes.__getitem__, self._data.members.tolist()))
        return tuple(members[start:stop] for start, stop in pairwise(self._data.offsets.tolist()))

    @cached_property
    def edge_ids(self) -> tuple[Hashable, ...]:
        """The id of each edge; where the input has none, its position there, from 0."""
        return id_tuple(range(self.n_edges) if self._data.edge_ids is None else self._data.edge_ids)

    @cached_property
    def weights(self) -> Floats:
        """The weight of each edge, read-only."""
        weights = self._data.weights
        return _frozen(np.ones(self.n_edges), np.float64) if weights is None else weights

    @property
    def notices(self) -> tuple[str, ...]:
        """What was set aside or assumed on the way to this hypergraph."""
        return self._data.notices

    @property
    def n_nodes(self) -> int:
        """The number of nodes, with those in no edge."""
        return len(self._data.nodes)

    @property
    def n_edges(self) -> int:
        """The number of edges of two or more nodes."""
        return len(self._data.offsets) - 1

    @property
    def n_incidences(self) -> int:
        """The sum of the edges' sizes."""
        return len(self._data.members)

    def project(self, kind: str) -> Hypergraph:
        """The clique projection: "simple" joins a pair once, "multi" once for each edge that they share."""
        return self._derived(projected(self._data, kind))

    def dual(self) -> Hypergraph:
        """The hypergraph whose nodes are these edges and whose edges are these nodes."""
        data = self._data
        notices = []
        if weighted := int(np.count_nonzero(self.weights != 1)):
            notices.append(f"the weights of {counted(weighted, 'edge')} have no place in the dual")
        swapped = replace(
            data,
            nodes=self.edge_ids,
            offsets=offsets_of(np.bincount(data.members, minlength=self.n_nodes)),
            members=row_of_each(data.offsets)[np.argsort(data.members, kind="stable")],
            weights=None,
            edge_ids=data.nodes,
        )
        return self._derived(swapped, *notices)

    def filter(self, *, min_edge_size: int = 2, max_edge_size: int | None = None) -> Hypergraph:
        """The same nodes with only the edges whose size lies within the bounds."""
        sizes = np.diff(self._data.offsets)
        keep = sizes >= whole_number("min_edge_size", min_edge_size, least=0)
        if max_edge_size is not None:
            keep &= sizes <= whole_number("max_edge_size", max_edge_size, least=2)
        return self._derived(select_edges(self._data, keep))

    def shuffle(self, seed: int | None = 0) -> Hypergraph:
        """A hypergraph with the same degrees and edge sizes, no node twice in an edge, and no structure.

        Whole weights become repeats, each shuffled on its own. Fractional ones, and those that would make
        more than 20 million incidences, stay with their edges.
        """
        from hypermi.core.shuffling import shuffled

        return self._derived(shuffled(self._data, np.random.default_rng(settled_seed(seed))))

    def __repr__(self) -> str:
        return display.as_text("Hypergraph", self._facts())

    def _repr_html_(self) -> str:
        return display.as_html("Hypergraph", self._facts(), notes=self.notices)

    def _facts(self) -> list[str]:
        facts = [counted(self.n_nodes, "node"), counted(self.n_edges, "edge")]
        if self.n_edges:
            sizes = np.diff(self._data.offsets)
            span = f"{sizes.min():,}" + (f" to {sizes.max():,}" if sizes.max() > sizes.min() else "")
            facts[-1] += f" of {span} nodes"
        facts.append(counted(self.n_incidences, "incidence"))
        return facts if (self.weights == 1).all() else [*facts, "weighted"]


def as_hypergraph(data: Any) -> Hypergraph:
    """`data` itself if it is a `Hypergraph`, else one built from it."""
    return data if isinstance(data, Hypergraph) else Hypergraph(data)


def incidences_of(hypergraph: Hypergraph) -> Incidences:
    """The cleaned, read-only arrays behind a hypergraph, for the rest of the package."""
    return hypergraph._data


def _frozen(values: Ints | Floats, dtype: type) -> Any:
    view: Any = np.ascontiguousarray(values, dtype).view()
    view.flags.writeable = False
    return view


def _with_nodes_first(found: Incidences, nodes: Iterable[Hashable]) -> Incidences:
    if isinstance(nodes, str | bytes):
        raise InputError(f"nodes must be a collection of ids, not the single text {nodes!r:.80}")
    known = id_tuple(found.nodes)
    nodes = in_fixed_order(nodes) if isinstance(nodes, set | frozenset) else nodes
    try:
        listed = id_tuple(nodes if isinstance(nodes, np.ndarray) else list(nodes))
        position = {node: index for index, node in enumerate(dict.fromkeys((*listed, *known)))}
    except TypeError as error:
        raise InputError(f"nodes must be an iterable of hashable ids ({error})") from None
    moved = np.fromiter(map(position.__getitem__, known), np.int32, len(known))
    return replace(found, nodes=list(position), members=moved[found.members])


def _is_indexed_by(series: Any, ids: Ids) -> bool:
    """Whether this is a pandas series whose index names these edges, and does not merely count its rows."""
    if not hasattr(series, "iloc") or series.ndim != 1 or not series.index.is_unique:
        return False
    index = series.index.tolist()
    counts_rows = series.index.name is None and index == list(range(len(index)))
    return not counts_rows and set(id_tuple(ids)) <= set(index)


def _edge_weights(found: Incidences, weights: Any) -> Floats:
    n_edges = len(found.offsets) - 1
    if found.edge_ids is not None and _is_indexed_by(weights, found.edge_ids):
        weights = dict(weights.items())
    if isinstance(weights, Mapping):
        ids = id_tuple(range(n_edges) if found.edge_ids is None else found.edge_ids)
        if missing := [edge for edge in ids if edge not in weights]:
            raise InputError(f"weights miss {counted(len(missing), 'edge')}, such as {missing[0]!r}")
        weights = [weights[edge] for edge in ids]
    try:
        values = np.array(weights if hasattr(weights, "__len__") else list(weights), np.float64)
    except (TypeError, ValueError, OverflowError) as error:
        raise InputError(f"weights must be numbers, one for each edge ({error})") from None
    if values.shape != (n_edges,):
        raise InputError(f"got {counted(values.size, 'weight')} for {counted(n_edges, 'edge')}")
    return values
