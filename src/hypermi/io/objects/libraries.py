"""Graphs and hypergraphs of other libraries, through their public interfaces."""

from dataclasses import replace
from typing import Any

from hypermi.core.incidences import Incidences
from hypermi.errors import counted
from hypermi.io.objects.edge_lists import from_edges, from_mapping
from hypermi.io.origin import Origin, shown
from hypermi.io.weights import attribute_weights, tell_of_directions, tell_of_unused_weights


def from_networkx(origin: Origin, graph: Any) -> Incidences:
    """A graph's edges as pairs; or, if all its nodes have a "bipartite" attribute, one side as the edges."""
    if graph.is_directed():
        tell_of_directions(origin, graph.number_of_edges())
    sides = dict(graph.nodes(data="bipartite"))
    if marked := sum(side is not None for side in sides.values()):
        if marked == len(sides):
            return _from_bipartite(origin, graph, sides)
        origin.notices.append("only some nodes have the attribute 'bipartite', so the graph is read as pairs")
    links = list(graph.edges(data="weight"))
    pairs = [link[:2] for link in links]
    weights = attribute_weights(origin, pairs, (link[2] for link in links))
    return replace(from_edges(origin, pairs, nodes=graph), weights=weights)


def from_networkx_edges(origin: Origin, view: Any) -> Incidences:
    """``G.edges``, ``G.edges()`` or ``G.edges(data=...)``, as pairs. What follows a pair is never a node."""
    links = list(view.data() if hasattr(view, "keys") and callable(view.keys) else view)
    if type(view).__name__.startswith(("Out", "In")):
        tell_of_directions(origin, len(links))
    pairs, named = [link[:2] for link in links], getattr(view, "_data", None) == "weight"
    given = (
        link[-1].get("weight") if isinstance(link[-1], dict) else link[-1] if named else None
        for link in links
    )
    return replace(from_edges(origin, pairs), weights=attribute_weights(origin, pairs, given))


def _from_bipartite(origin: Origin, graph: Any, sides: dict[Any, Any]) -> Incidences:
    if odd := [node for node, side in sides.items() if side not in (0, 1)]:
        raise origin.error(f"node {shown(odd[0])} has bipartite={shown(sides[odd[0]])}; it must be 0 or 1")
    node_side = int(origin.options.nodes_in == "columns")  # networkx puts side 0 in a matrix's rows
    if origin.options.nodes_in is None:
        origin.notices.append(
            "the side with bipartite=0 taken as the nodes; for the other, "
            "use hypermi.read(graph, nodes_in='columns')"
        )
    edges: dict[Any, list[Any]] = {edge: [] for edge, side in sides.items() if side != node_side}
    for one, other in graph.edges():
        if sides[one] == sides[other]:
            raise origin.error(f"{shown(one)} and {shown(other)} are joined but on the same bipartite side")
        edge, node = (one, other) if one in edges else (other, one)
        edges[edge].append(node)
    tell_of_unused_weights(origin, (link[2] for link in graph.edges(data="weight")), "incidence")
    weights = attribute_weights(origin, list(edges), (graph.nodes[edge].get("weight") for edge in edges))
    found = from_mapping(origin, edges, (node for node in sides if node not in edges))
    return replace(found, weights=weights)


def from_xgi(origin: Origin, hypergraph: Any) -> Incidences:
    """An XGI hypergraph, directed or not, or simplicial complex."""
    return from_xgi_edges(origin, hypergraph.edges, hypergraph.nodes)


def from_xgi_edges(origin: Origin, view: Any, nodes: Any = ()) -> Incidences:
    """``H.edges`` or a part of it. As a mapping it would give the edges' attributes, not their members."""
    edges = view.members(dtype=dict)
    if hasattr(type(view), "dimembers"):
        tell_of_directions(origin, len(edges))
    weights = attribute_weights(origin, list(edges), (view[edge].get("weight") for edge in edges))
    return replace(from_mapping(origin, edges, nodes), weights=weights)


def from_hypernetx(origin: Origin, hypergraph: Any) -> Incidences:
    """A HyperNetX hypergraph."""
    edges = hypergraph.incidence_dict
    if not edges:
        return from_edges(origin, [])
    given = hypergraph.edges.property_store.properties["weight"].dropna().to_dict()
    tell_of_unused_weights(origin, hypergraph.incidences.property_store.properties["weight"], "incidence")
    weights = attribute_weights(origin, list(edges), map(given.get, edges))
    return replace(from_mapping(origin, edges, hypergraph.nodes), weights=weights)


def from_hypergraphx(origin: Origin, hypergraph: Any) -> Incidences:
    """A hypergraphx hypergraph: plain, directed, temporal or multiplex."""
    keys = list(hypergraph.get_edges())
    kinds = {kind.__name__ for kind in type(hypergraph).__mro__}
    edges = keys
    if "DirectedHypergraph" in kinds:
        edges = [(*source, *target) for source, target in keys]
        tell_of_directions(origin, len(keys))
    elif kinds & {"TemporalHypergraph", "MultiplexHypergraph"}:
        edges = [next(part for part in key if isinstance(part, tuple)) for key in keys]
        origin.notices.append(f"the times or layers of {counted(len(keys), 'edge')} set aside")
    weights = attribute_weights(origin, keys, hypergraph.get_weights()) if hypergraph.is_weighted() else None
    return replace(from_edges(origin, edges, nodes=hypergraph.get_nodes()), weights=weights)
