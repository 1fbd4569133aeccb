"""XGI's JSON: the members of each edge under "edge-dict", with "node-data" and "edge-data" beside it."""

from dataclasses import replace
from typing import Any, NotRequired, TypedDict

from hypermi.core.incidences import Incidences
from hypermi.io.files import InputFile
from hypermi.io.objects.edge_lists import from_mapping
from hypermi.io.text.json_text import decoded, top_keys
from hypermi.io.weights import attribute_weights

OPTIONS: set[str] = set()

_Attributes = dict[str, dict[str, Any]]
_Document = TypedDict(
    "_Document",
    {
        "edge-dict": dict[str, list[str | int]],
        "node-data": NotRequired[_Attributes],
        "edge-data": NotRequired[_Attributes],
    },
)


def recognises(file: InputFile) -> bool:
    """A JSON object with XGI's keys."""
    return bool((top_keys(file) or set()) & {"edge-dict", "hypergraph-data"})


def read(file: InputFile) -> Incidences:
    """The edges, with the weights among their attributes."""
    document = decoded(file, _Document, "XGI JSON")
    edges, about = document["edge-dict"], document.get("edge-data", {})
    # JSON keys are strings even where the members that they stand for are integers.
    written = {str(node): node for members in edges.values() for node in members}
    nodes = [written.get(node, node) for node in document.get("node-data", {})]
    weights = attribute_weights(file, list(edges), (about.get(edge, {}).get("weight") for edge in edges))
    return replace(from_mapping(file, edges, nodes), weights=weights)
