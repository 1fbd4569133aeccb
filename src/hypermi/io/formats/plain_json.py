"""JSON as a program dumps its edges: a list of lists of ids, or an object from edge id to such a list."""

from typing import Any

from hypermi.core.incidences import Incidences
from hypermi.io.files import InputFile
from hypermi.io.objects.edge_lists import from_edges, from_mapping
from hypermi.io.text.json_text import decoded, is_json

OPTIONS: set[str] = set()
_EDGES: Any = list[list[int | str]] | dict[str, list[int | str]]


def recognises(file: InputFile) -> bool:
    """JSON of no other format."""
    return is_json(file)


def read(file: InputFile) -> Incidences:
    """The edges, with ids of the types that they have."""
    edges = decoded(file, _EDGES, "as records, HIF, XGI or hypergraphx JSON, nor as lists of node ids")
    if not edges:
        raise file.error("the JSON holds no edges")
    return from_mapping(file, edges) if isinstance(edges, dict) else from_edges(file, edges)
