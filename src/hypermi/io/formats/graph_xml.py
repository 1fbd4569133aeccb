"""What GraphML and GEXF share: XML with no entities, and vertices whose attributes may mark two sides."""

import math
import re
from abc import ABC, abstractmethod
from xml.parsers import expat

import numpy as np

from hypermi.core.incidences import Incidences
from hypermi.errors import InputError
from hypermi.io import limits
from hypermi.io.coding import Coded, from_runs
from hypermi.io.files import InputFile
from hypermi.io.formats.graphs import Graph, from_marked_graph, told_apart
from hypermi.io.origin import shown
from hypermi.io.weights import tell_of_directions

Attributes = dict[str, str]


def has_root(file: InputFile, name: str) -> bool:
    """Whether the file is XML whose outer element has this name."""
    head = file.head[:4096].replace(b"\0", b"").lstrip(b"\xef\xbb\xbf\xff\xfe \t\r\n")
    root = re.search(rb"<(?![?!])(?:\w+:)?(\w+)|<!DOCTYPE\s+(\w+)", head) if head.startswith(b"<") else None
    return root is not None and name.encode() in root.groups()


class GraphReader(ABC):
    """Gathers vertices and links as the elements go by, so that no tree is held."""

    def __init__(self, file: InputFile) -> None:
        self.file = file
        self.vertices: dict[str, Attributes] = {}
        self.links: list[list[str]] = []  # a hyperedge has more than two ends
        self.weights: list[float] = []
        self.n_directed = 0
        self.open: list[str] = []  # the elements around the one being read
        self.text: list[str] = []
        self._parser = expat.ParserCreate()

    @abstractmethod
    def start(self, tag: str, given: Attributes) -> None:
        """Take in an element that opens."""

    def end(self, tag: str) -> None:  # noqa: B027 (only one format has text in its elements)
        """Take in an element that closes; `text` is what it held."""

    def error(self, cause: str) -> InputError:
        """An error at the line being read."""
        return self.file.error(cause, f"line {self._parser.CurrentLineNumber}")

    def needed(self, tag: str, given: Attributes, *names: str) -> list[str]:
        """Attributes that an element must have."""
        if missing := [name for name in names if name not in given]:
            raise self.error(f"this <{tag}> has no {missing[0]}")
        return [given[name] for name in names]

    def weight(self, text: str) -> float:
        """The weight that is written so."""
        try:
            if math.isfinite(value := float(text)):
                return value
        except ValueError:
            pass
        raise self.error(f"the weight {shown(text)} is not a finite number")

    def incidences(self) -> Incidences:
        """Read the file."""
        self._parse()
        for end in (end for link in self.links for end in link if end not in self.vertices):
            self.vertices[end] = {}
        ids, position = list(self.vertices), {vertex: at for at, vertex in enumerate(self.vertices)}
        ends = np.array([position[end] for link in self.links for end in link], np.int32)
        names = [about.get("name") or about.get("label", "") for about in self.vertices.values()]
        if not self.links:
            raise self.file.error("the graph has no links")
        sizes = np.array(list(map(len, self.links)))
        if (sizes != 2).any():
            tell_of_directions(self.file, self.n_directed)
            return from_runs(Coded(told_apart(names, ids), ends), sizes, np.array(self.weights))
        graph = Graph(ids, names, ends.reshape(-1, 2), np.array(self.weights), self.n_directed)
        return from_marked_graph(self.file, graph, list(self.vertices.values()))

    def _parse(self) -> None:
        parser = self._parser
        parser.buffer_text = True
        parser.StartElementHandler, parser.EndElementHandler = self._start, self._end
        parser.CharacterDataHandler = self.text.append
        parser.EntityDeclHandler = self._refuse_entity
        try:
            for chunk in self.file.chunks():
                parser.Parse(chunk)
            parser.Parse(b"", True)
        except expat.ExpatError as error:
            cause = f"not valid XML ({expat.ErrorString(error.code)}); is the file cut off?"
            raise self.file.error(cause, f"line {error.lineno}") from None
        except InputError:
            raise
        except (ValueError, LookupError) as error:
            raise self.error(f"the XML's encoding cannot be read ({error}); save it as UTF-8") from None

    def _start(self, tag: str, given: Attributes) -> None:
        if len(self.open) >= limits.MAX_XML_DEPTH:
            raise self.error(f"the XML is nested deeper than the limit of {limits.MAX_XML_DEPTH}")
        self.text.clear()
        self.start(tag := tag.rpartition(":")[2], given)
        self.open.append(tag)

    def _end(self, _: str) -> None:
        self.end(self.open.pop())
        self.text.clear()

    def _refuse_entity(self, name: str, *_: object) -> None:
        raise self.error(f"the XML declares the entity {shown(name)}; entities are never expanded")
