"""The Hypergraph Interchange Format."""

from collections.abc import Hashable, Sequence
from operator import attrgetter
from typing import TYPE_CHECKING, Any

import numpy as np

from hypermi.arrays import Floats
from hypermi.core.incidences import Incidences, id_tuple
from hypermi.errors import counted
from hypermi.io import coding
from hypermi.io.coding import Coded
from hypermi.io.files import InputFile
from hypermi.io.objects.edge_lists import coded_values
from hypermi.io.origin import shown
from hypermi.io.text.json_text import decoded, top_keys
from hypermi.io.weights import attribute_weights, tell_of_directions, tell_of_unused_weights

if TYPE_CHECKING:
    from hypermi.io.formats.hif_schema import Document

OPTIONS: set[str] = set()
KEYS = {"incidences", "nodes", "edges", "metadata", "network-type"}


def recognises(file: InputFile) -> bool:
    """A JSON object with any key of the format. An empty one is faulty HIF rather than anything else."""
    keys = top_keys(file)
    return keys is not None and (not keys or bool(keys & KEYS))


def read(file: InputFile) -> Incidences:
    """Edges in the order of the incidences; nodes in the order of their list."""
    document = document_of(file)
    incidences = document.incidences
    file.details.append(f"network-type {document.network_type}")
    listed_nodes = id_tuple(_ids(file, document.nodes, "nodes", "node").values)
    nodes = coding.declared_first(listed_nodes, _ids(file, incidences, "incidences", "node"))
    edges = _ids(file, incidences, "incidences", "edge")
    if document.edges:
        listed_edges = _ids(file, document.edges, "edges", "edge").values
        edges = Coded(list(dict.fromkeys((*id_tuple(edges.values), *id_tuple(listed_edges)))), edges.codes)
    tell_of_directions(file, sum(map(bool, map(attrgetter("direction"), incidences))), "incidence")
    for records, owner in ((incidences, "incidence"), (document.nodes, "node")):
        given = (weight for weight in map(attrgetter("weight"), records) if type(weight) is float)
        tell_of_unused_weights(file, given, owner)
    if document.network_type == "asc":
        file.notices.append("a simplicial complex: only the listed simplices are edges, not all their faces")
    return coding.from_pairs(edges, nodes, _weights(file, document, id_tuple(edges.values)))


def document_of(file: InputFile) -> "Document":
    """The file's records, which must obey the schema."""
    from hypermi.io.formats.hif_schema import Document

    return decoded(file, Document, "HIF")


def _ids(file: InputFile, records: Sequence[Any], section: str, field: str) -> Coded:
    coded = coded_values(list(map(attrgetter(field), records)))
    if isinstance(coded.values, np.ndarray) or float not in set(map(type, coded.values)):
        return coded
    for code, value in enumerate(coded.values):
        if isinstance(value, float) and not value.is_integer():
            place = f"$.{section}[{np.argmax(coded.codes == code)}].{field}"
            raise file.error(f"not valid HIF: an id is a string or an integer, not {value} - at `{place}`")
    return Coded([int(value) if isinstance(value, float) else value for value in coded.values], coded.codes)


def _weights(file: InputFile, document: "Document", edges: Sequence[Hashable]) -> Floats | None:
    """An edge's own weight, or else the one among its attributes, which is where XGI puts it."""
    given: dict[Hashable, Any] = {}
    unusable = []
    for record in document.edges:
        weight = record.weight if type(record.weight) is float else (record.attrs or {}).get("weight")
        if type(weight) not in (int, float):
            unusable.append(weight)
        elif given.setdefault(record.edge, weight) != weight:
            file.notices.append(f"edge {shown(record.edge)} is listed with two weights; the first is used")
    if count := sum(weight is not None for weight in unusable):
        file.notices.append(f"{counted(count, 'attribute')} named weight set aside, as not numbers")
    return attribute_weights(file, edges, map(given.get, edges))
