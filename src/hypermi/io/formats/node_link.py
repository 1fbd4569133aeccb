"""The JSON of networkx and D3 for a graph: a list of nodes, and one of links with a source and a target."""

import math
import re
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from hypermi.core.incidences import Incidences
from hypermi.io.files import InputFile
from hypermi.io.formats.graphs import Graph, from_marked_graph
from hypermi.io.origin import shown
from hypermi.io.text.decoding import whole_text
from hypermi.io.text.json_records import is_json_lines
from hypermi.io.text.json_text import decoded, top_keys

OPTIONS = {"nodes_in"}


@dataclass
class _Link:
    source: int | str
    target: int | str
    weight: float | None = None
    value: Any = None  # D3's name for the weight


@dataclass
class _Document:
    nodes: list[dict[str, Any]]
    links: list[_Link] = field(default_factory=list)
    edges: list[_Link] = field(default_factory=list)
    directed: bool = False


def recognises(file: InputFile) -> bool:
    """By its keys, and by the ends of its links."""
    keys = None if file.has_table_options or is_json_lines(file) else top_keys(file)
    if not keys or "nodes" not in keys or "incidences" in keys or not keys & {"links", "edges"}:
        return False
    return all(re.search(rb'"%b"\s*:' % end, whole_text(file)) for end in (b"source", b"target"))


def read(file: InputFile) -> Incidences:
    """Links name their ends by id, or by position where the nodes have no ids."""
    document = decoded(file, _Document, "as the nodes and links of a graph")
    links, vertices = document.links + document.edges, document.nodes
    if not links:
        raise file.error("the graph has no links")
    ids = [str(vertex.get("id", at)) for at, vertex in enumerate(vertices)]
    if len(position := {vertex: at for at, vertex in enumerate(ids)}) < len(ids):
        raise file.error("two nodes have the same id")
    ends = [str(end) for link in links for end in (link.source, link.target)]
    if unknown := [at for at, end in enumerate(ends) if end not in position]:
        raise file.error(f"no node has the id {shown(ends[unknown[0]])}", f"link {unknown[0] // 2 + 1}")
    marks = [{key.lower(): str(one[key]) for key in one if one[key] is not None} for one in vertices]
    graph = Graph(
        ids,
        [about.get("name") or about.get("label", "") for about in marks],
        np.array([position[end] for end in ends], np.int32).reshape(-1, 2),
        np.array(list(map(_weight, links))),
        len(links) * document.directed,
    )
    return from_marked_graph(file, graph, marks)


def _weight(link: _Link) -> float:
    if link.weight is not None:
        return link.weight
    is_weight = type(link.value) in (int, float) and math.isfinite(float(str(link.value)))
    return float(link.value) if is_weight else 1.0
