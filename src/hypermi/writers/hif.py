"""The Hypergraph Interchange Format."""

import json
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import islice
from typing import IO, Any

from hypermi import __version__
from hypermi.arrays import row_of_each
from hypermi.hypergraph import Hypergraph, incidences_of
from hypermi.writers.tables import ROWS_AT_ONCE, number_texts
from hypermi.writers.text_ids import as_text_or_integers

VERSION = 1  # of what we put in the metadata and the attributes
HIF_ENDINGS = {".hif.json": "hif", ".hif": "hif"}


def write_hif(
    H: Hypergraph,
    stream: IO[bytes],
    *,
    node_attributes: Sequence[Mapping[str, Any]] | None = None,
    edge_attributes: Sequence[Mapping[str, Any]] | None = None,
    metadata: Mapping[str, Any] | None = None,
) -> None:
    """Write one record a line, in ASCII, since other libraries open HIF in the locale's encoding."""
    data = incidences_of(H)
    nodes = list(map(json.dumps, as_text_or_integers(H.nodes, "node")))
    edges = list(map(json.dumps, as_text_or_integers(H.edge_ids, "edge")))
    about = {"hypermi": {"version": VERSION, "written_by": f"hypermi {__version__}", **(metadata or {})}}
    stream.write(f'{{"network-type": "undirected",\n"metadata": {json.dumps(about)}'.encode())

    node_records: Iterable[str] = (f'{{"node": {node}}}' for node in nodes)
    if node_attributes is not None:
        node_records = (
            f'{{"node": {node}, "attrs": {json.dumps(attributes)}}}'
            for node, attributes in zip(nodes, node_attributes, strict=True)
        )
    pairs = zip(row_of_each(data.offsets).data, data.members.data, strict=True)
    _write_array(stream, "nodes", node_records)
    _write_array(stream, "edges", _edge_records(H, edges, edge_attributes))
    _write_array(stream, "incidences", (f'{{"edge": {edges[e]}, "node": {nodes[n]}}}' for e, n in pairs))
    stream.write(b"}\n")


def _edge_records(
    H: Hypergraph, edges: Sequence[str], attributes: Sequence[Mapping[str, Any]] | None
) -> Iterator[str]:
    weights = number_texts(H.weights) if (H.weights != 1).any() else None
    for place, edge in enumerate(edges):
        weight = [] if weights is None else [f'"weight": {weights[place]}']
        others = [] if attributes is None else [json.dumps(attributes[place])[1:-1]]
        # XGI keeps a weight only if it is among the attributes
        attrs = [f'"attrs": {{{", ".join(weight + others)}}}'] if weight or others else []
        yield "{" + ", ".join([f'"edge": {edge}', *weight, *attrs]) + "}"


def _write_array(stream: IO[bytes], key: str, records: Iterable[str]) -> None:
    stream.write(f',\n"{key}": ['.encode())
    remaining, lead = iter(records), "\n"
    while block := list(islice(remaining, ROWS_AT_ONCE)):
        stream.write((lead + ",\n".join(block)).encode())
        lead = ",\n"
    stream.write(b"\n]")
