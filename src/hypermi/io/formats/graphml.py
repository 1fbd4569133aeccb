"""GraphML: a graph, a bipartite graph, or hyperedges."""

from hypermi.core.incidences import Incidences
from hypermi.io.files import InputFile
from hypermi.io.formats.graph_xml import Attributes, GraphReader, has_root
from hypermi.io.tables.headers import plain

OPTIONS = {"nodes_in"}


def recognises(file: InputFile) -> bool:
    """By its outer element."""
    return has_root(file, "graphml")


def read(file: InputFile) -> Incidences:
    """The edges, with nodes going by their attribute "name" or "label" if they have one."""
    return _Reader(file).incidences()


class _Reader(GraphReader):
    def __init__(self, file: InputFile) -> None:
        super().__init__(file)
        self.keys: dict[str, str] = {}
        self.defaults: dict[str, Attributes] = {"node": {}, "edge": {}}
        self.key = self.domain = ""
        self.directed = False
        self.nested: list[Attributes] = []  # a node may hold a graph of its own

    def start(self, tag: str, given: Attributes) -> None:
        if tag == "key":
            self.key = self.keys[given.get("id", "")] = plain(given.get("attr.name", given.get("id", "")))
            self.domain = given.get("for", "all")
        elif tag == "data":
            self.key = self.keys.get(given.get("key", ""), plain(given.get("key", "")))
        elif tag == "graph":
            self.directed = given.get("edgedefault") == "directed"
        elif tag == "node":
            self.nested.append(
                self.vertices.setdefault(self.needed(tag, given, "id")[0], dict(self.defaults[tag]))
            )
        elif tag in ("edge", "hyperedge"):
            self.links.append(self.needed(tag, given, "source", "target") if tag == "edge" else [])
            self.weights.append(self.weight(self.defaults["edge"].get("weight", "1")))
            self.n_directed += tag == "edge" and given.get("directed", str(self.directed).lower()) == "true"
        elif tag == "endpoint" and self.open[-1:] == ["hyperedge"]:
            self.links[-1] += self.needed(tag, given, "node")

    def end(self, tag: str) -> None:
        text, owner = "".join(self.text).strip(), self.open[-1] if self.open else ""
        if tag == "node":
            self.nested.pop()
        elif tag == "default":
            for domain in self.defaults.keys() & (self.defaults if self.domain == "all" else {self.domain}):
                self.defaults[domain][self.key] = text
        elif tag == "data" and owner == "node":
            self.nested[-1][self.key] = text
        elif tag == "data" and owner in ("edge", "hyperedge") and self.key == "weight" and text:
            self.weights[-1] = self.weight(text)
