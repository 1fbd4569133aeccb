"""What the formats for graphs share: each link is an edge of two, or one of two sides is the edges."""

from collections import Counter
from collections.abc import Hashable, Sequence
from typing import NamedTuple

import numpy as np

from hypermi.arrays import Flags, Floats, Ints
from hypermi.core.incidences import Incidences
from hypermi.io.coding import Coded, from_pairs, from_runs
from hypermi.io.matrices import chosen_side
from hypermi.io.options import option
from hypermi.io.origin import Origin, shown
from hypermi.io.text.numbers import PLAIN_INTEGER
from hypermi.io.weights import tell_of_directions, tell_of_unused_weights

_SIDE_ATTRIBUTES = ("bipartite", "type", "mode", "nodetype", "kind", "side")


class Graph(NamedTuple):
    """Vertices and links, as a file has them."""

    ids: Sequence[Hashable]
    names: Sequence[str]  # blank for a vertex with none
    ends: Ints  # links x 2, as positions in `ids`
    weights: Floats
    n_directed: int
    on_second_side: Flags | None = None  # None unless the graph is bipartite


def from_graph(origin: Origin, graph: Graph, first_side: str) -> Incidences:
    """The incidences of a graph. `first_side` is what the format calls that, for messages."""
    if graph.on_second_side is None:
        if origin.options.nodes_in is not None:
            raise origin.error(
                f"{option(nodes_in=...)} does not apply, as the graph is not marked as bipartite"
            )
        if len(wrong := np.flatnonzero(graph.weights < 0)):
            link = " and ".join(shown(graph.ids[end]) for end in graph.ends[wrong[0]])
            raise origin.error(f"the link of {link} has a negative weight; a weight must count observations")
        tell_of_directions(origin, graph.n_directed)
        members = Coded(told_apart(graph.names, graph.ids), graph.ends.ravel().astype(np.int32))
        return from_runs(members, np.full(len(graph.ends), 2), graph.weights)
    is_edge = graph.on_second_side ^ (chosen_side(origin, meaning=first_side) == "columns")
    at_edge = is_edge[graph.ends]
    if len(wrong := np.flatnonzero(at_edge[:, 0] == at_edge[:, 1])):
        link = " and ".join(shown(graph.ids[end]) for end in graph.ends[wrong[0]])
        raise origin.error(f"{link} are joined but on the same side of the bipartite graph")
    tell_of_unused_weights(origin, graph.weights[graph.weights != 1].tolist(), "incidence")
    return from_pairs(_side(graph, is_edge), _side(graph, ~is_edge))


def from_marked_graph(origin: Origin, graph: Graph, attributes: Sequence[dict[str, str]]) -> Incidences:
    """The incidences of a graph whose vertices' attributes may mark two sides.

    networkx marks them as "bipartite" and igraph as "type". Any but the first counts only if all links cross.
    """
    for name in _SIDE_ATTRIBUTES:
        marks = [about.get(name, "").lower().removesuffix(".0") for about in attributes]
        values = list(dict.fromkeys(marks))
        if len(values) == 2 and "" not in values:
            first = next((value for value in values if value in ("0", "false")), values[0])
            second = np.array(marks) != first
            if name == "bipartite" or (second[graph.ends[:, 0]] != second[graph.ends[:, 1]]).all():
                sided = graph._replace(on_second_side=second)
                return from_graph(origin, sided, f"vertices with {name}={first:.40}")
    origin.notices.append("no attribute such as 'bipartite' marks two sides, so each link is an edge of two")
    return from_graph(origin, graph, "")


def told_apart(names: Sequence[str], ids: Sequence[Hashable]) -> list[Hashable]:
    """The names as ids, or the ids where there are none. A name that is shared gets its id too."""
    given = [name or str(known_as) for name, known_as in zip(names, ids, strict=True)]
    uses = Counter(given)
    apart = [name if uses[name] == 1 else f"{name} ({known})" for name, known in zip(given, ids, strict=True)]
    if len(set(apart)) < len(apart):
        return list(ids)
    return list(map(int, apart)) if all(map(PLAIN_INTEGER.fullmatch, apart)) else list(apart)


def _side(graph: Graph, chosen: Flags) -> Coded:
    """One end of each link, among the vertices of one side."""
    vertices = np.flatnonzero(chosen).tolist()
    ids = told_apart([graph.names[at] for at in vertices], [graph.ids[at] for at in vertices])
    return Coded(ids, (np.cumsum(chosen, dtype=np.int32) - 1)[graph.ends[chosen[graph.ends]]])
