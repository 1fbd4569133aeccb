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
    edges = hypergraph.edges.members(dtype=dict)
    if hasattr(type(hypergraph.edges), "dimembers"):
        tell_of_directions(origin, len(edges))
    weights = attribute_weights(origin, list(edges), (hypergraph.edges[edge].get("weight") for edge in edges))
    return replace(from_mapping(origin, edges, hypergraph.nodes), weights=weights)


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
