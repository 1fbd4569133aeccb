"""The records of the Hypergraph Interchange Format, as its JSON schema defines them."""

from typing import Any, Literal

from msgspec import UNSET, Struct, UnsetType

Id = int | str | float  # the schema's integers include 1.0; other floats are refused after decoding
Attributes = dict[str, Any] | UnsetType


class Record(Struct, forbid_unknown_fields=True, gc=False, kw_only=True):
    """What nodes, edges and incidences may all have."""

    weight: float | UnsetType = UNSET
    attrs: Attributes = UNSET


class Node(Record):
    """An entry of "nodes"."""

    node: Id


class Edge(Record):
    """An entry of "edges"."""

    edge: Id


class Incidence(Record):
    """An entry of "incidences"."""

    edge: Id
    node: Id
    direction: Literal["head", "tail"] | UnsetType = UNSET


class Document(Struct, forbid_unknown_fields=True, rename="kebab"):
    """A whole file."""

    incidences: list[Incidence]
    nodes: tuple[Node, ...] = ()
    edges: tuple[Edge, ...] = ()
    metadata: Attributes = UNSET
    network_type: Literal["undirected", "directed", "asc"] = "undirected"
