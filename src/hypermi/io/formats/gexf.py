"""GEXF, which Gephi writes: a graph or a bipartite graph."""

from hypermi.core.incidences import Incidences
from hypermi.io.files import InputFile
from hypermi.io.formats.graph_xml import Attributes, GraphReader, has_root
from hypermi.io.tables.headers import plain

OPTIONS = {"nodes_in"}


def recognises(file: InputFile) -> bool:
    """By its outer element."""
    return has_root(file, "gexf")


def read(file: InputFile) -> Incidences:
    """The edges, with nodes going by their labels."""
    return _Reader(file).incidences()


class _Reader(GraphReader):
    def __init__(self, file: InputFile) -> None:
        super().__init__(file)
        self.titles: dict[str, str] = {}
        self.defaults: Attributes = {}
        self.vertex: Attributes = {}
        self.of_nodes, self.title, self.link_type = True, "", "undirected"

    def start(self, tag: str, given: Attributes) -> None:
        if tag == "graph":
            self.link_type = given.get("defaultedgetype", self.link_type)
            if given.get("mode") == "dynamic":
                self.file.notices.append("the times of a dynamic graph set aside")
        elif tag == "attributes":
            self.of_nodes = given.get("class") != "edge"
        elif tag == "attribute" and self.of_nodes:
            self.title = self.titles[given.get("id", "")] = plain(given.get("title", ""))
        elif tag == "node":
            self.vertex = self.defaults | {"label": given.get("label", "")}
            self.vertices[self.needed(tag, given, "id")[0]] = self.vertex
        elif tag == "attvalue" and self.open[-2:-1] == ["node"]:
            title = self.titles.get(given.get("for", given.get("id", "")), "")
            self.vertex[title] = given.get("value", "")
        elif tag == "edge":
            self.links.append(self.needed(tag, given, "source", "target"))
            self.weights.append(self.weight(given.get("weight", "1")))
            self.n_directed += given.get("type", self.link_type) == "directed"

    def end(self, tag: str) -> None:
        if tag == "default" and self.of_nodes:
            self.defaults[self.title] = "".join(self.text).strip()
