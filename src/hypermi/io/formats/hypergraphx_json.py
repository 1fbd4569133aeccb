"""hypergraphx's JSON: a list with a heading, a record for each node and a record for each edge."""

import re
from dataclasses import replace
from typing import Any, Literal, TypedDict

from hypermi.core.incidences import Incidences
from hypermi.errors import counted
from hypermi.io.files import InputFile
from hypermi.io.objects.edge_lists import from_edges
from hypermi.io.text.decoding import opening_text
from hypermi.io.text.json_text import decoded
from hypermi.io.weights import attribute_weights, tell_of_directions

OPTIONS: set[str] = set()

_Id = int | str


class _Record(TypedDict, total=False):
    hypergraph_type: str
    type: Literal["node", "edge"]
    idx: _Id
    interaction: list[_Id | list[_Id]]  # a directed edge is a list of sources and one of targets
    weight: float | None
    metadata: dict[str, Any] | None


def recognises(file: InputFile) -> bool:
    """A JSON list of objects with hypergraphx's keys."""
    text = opening_text(file)
    keyed = '"hypergraph_type"' in text or (
        re.search(r'"(interaction|idx)"', text) and re.search(r'"type"\s*:\s*"(node|edge)"', text)
    )
    return bool(re.match(r"\s*\[\s*\{", text) and keyed)


def read(file: InputFile) -> Incidences:
    """The edges, without their directions, times and layers."""
    records = decoded(file, list[_Record], "hypergraphx JSON")
    for position, record in enumerate(records):
        needed = {"node": "idx", "edge": "interaction"}.get(record.get("type", ""))
        if needed and needed not in record:
            raise file.error(f"not valid hypergraphx JSON: `{needed}` is missing - at `$[{position}]`")
    nodes = [record["idx"] for record in records if "idx" in record]
    links = [record for record in records if "interaction" in record]
    if not nodes and not links and not any("hypergraph_type" in record for record in records):
        raise file.error("not valid hypergraphx JSON: no record is a heading, a node or an edge")
    edges = [_members(link["interaction"]) for link in links]
    tell_of_directions(file, sum(list in map(type, link["interaction"]) for link in links))
    about = [link.get("metadata") or {} for link in links]
    if layered := sum("time" in fields or "layer" in fields for fields in about):
        file.notices.append(f"the times or layers of {counted(layered, 'edge')} set aside")
    given = (link.get("weight", fields.get("weight")) for link, fields in zip(links, about, strict=True))
    weights = attribute_weights(file, range(len(links)), given)
    return replace(from_edges(file, edges, nodes=nodes), weights=weights)


def _members(interaction: list[_Id | list[_Id]]) -> list[_Id]:
    return [node for part in interaction for node in (part if isinstance(part, list) else [part])]
