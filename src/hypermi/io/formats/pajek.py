"""Pajek's networks of one or two modes, and Infomap's, where ``*Bipartite 4`` starts side two at id 4."""

import re
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from hypermi.arrays import Floats, Ints
from hypermi.core.incidences import Incidences
from hypermi.errors import InputError
from hypermi.io import limits
from hypermi.io.files import InputFile
from hypermi.io.formats.graphs import Graph, from_graph
from hypermi.io.origin import shown
from hypermi.io.text import numeric
from hypermi.io.text.decoding import opening_text, whole_text
from hypermi.io.text.dialect import SPACE, Dialect
from hypermi.io.text.rows import Cells, Rows
from hypermi.io.text.splitting import line_at, split

OPTIONS = {"nodes_in"}
_OPENING = re.compile(
    r"(?:\s*+[%#][^\n]*+\n)*+\s*+\*(?:network|vertices|bipartite|links|edges|arcs)\b", re.IGNORECASE
)
_HEADING = re.compile(rb"(?m)^[ \t]*\*[ \t]*([A-Za-z]+)((?:[ \t]+[0-9]{1,18}\b)*).*")
_LINKS = ("edges", "arcs", "links", "bipartite")
_PAST_THE_NETWORK = ("partition", "vector", "permutation", "cluster", "hierarchy", "network")


class _Section(NamedTuple):
    name: str
    counts: list[int]
    rows: Rows
    start: int

    def error(self, cause: str) -> InputError:
        cells = self.rows.cells
        return cells.origin.error(cause, f"line {line_at(cells.text, self.start)}")


def recognises(file: InputFile) -> bool:
    """By its first heading."""
    return _OPENING.match(opening_text(file)) is not None


def read(file: InputFile) -> Incidences:
    """In two modes, the second is the edges; in one, each link is an edge of two. Labels are the ids."""
    sections = list(_first_network(file))
    vertices = next((section for section in sections if section.name == "vertices"), None)
    linking = [section for section in sections if section is not vertices]
    if not linking:
        raise file.error("no links follow, under a heading such as *Edges; is the file cut off?")
    counts = [] if vertices is None else vertices.counts
    links = [_links(section, counts) for section in linking]
    ends, weights = map(np.concatenate, zip(*links, strict=True))
    second = [section.counts[0] for section in linking if section.name == "bipartite" and section.counts]
    second += [count + 1 for count in counts[1:2] if count]
    listed = (
        np.empty(0, np.int64) if vertices is None else vertices.rows.columns([0]).whole_numbers("the vertex")
    )
    ids = np.union1d(listed, ends)
    if vertices is not None and counts:
        ids = _all_declared(vertices, ids, from_one=not any(one.name in _LINKS[2:] for one in linking))
    labels = (
        {}
        if vertices is None
        else dict(zip(listed.tolist(), vertices.rows.columns([1]).texts(), strict=True))
    )
    n_directed = sum(
        len(link[0]) for link, one in zip(links, linking, strict=True) if one.name.startswith("arcs")
    )
    names = [labels.get(vertex, "") for vertex in ids.tolist()]
    graph = Graph(
        ids.tolist(),
        names,
        np.searchsorted(ids, ends),
        weights,
        n_directed,
        ids >= second[0] if second else None,
    )
    return from_graph(file, graph, "vertices of the first mode")


def _first_network(file: InputFile) -> Iterator[_Section]:
    text = whole_text(file)
    headings, begun = list(_HEADING.finditer(text)), False
    for heading, stop in zip(headings, [*(one.start() for one in headings[1:]), len(text)], strict=False):
        name = heading[1].decode().lower()
        if begun and name in _PAST_THE_NETWORK:
            file.notices.append(f"all from line {line_at(text, heading.start())}, *{name}, set aside")
            return
        if name != "network":
            begun = True
            starts, stops, sizes = split(file, text, Dialect(SPACE), heading.end(), stop)
            rows = Rows(Cells(file, text, starts, stops), sizes, SPACE)
            yield _Section(name, list(map(int, heading[2].split())), rows, heading.start())


def _all_declared(vertices: _Section, ids: Ints, *, from_one: bool) -> Ints:
    """Pajek's vertices run from 1 to their count, listed or not. Infomap's may have any ids."""
    count = vertices.counts[0]
    if count > len(ids) + limits.MAX_UNUSED_IDS:
        raise vertices.error(
            f"declares {count:,} vertices, past the limit of {limits.MAX_UNUSED_IDS:,} unused"
        )
    if len(ids) and (ids[0] < 1 or ids[-1] > count):
        if from_one and len(np.setdiff1d(ids, vertices.rows.columns([0]).whole_numbers("the vertex"))):
            raise vertices.error(
                f"declares vertices 1 to {count:,}, but the links run from {ids[0]} to {ids[-1]}"
            )
        return ids
    return np.arange(1, count + 1)


def _links(section: _Section, counts: list[int]) -> tuple[Ints, Floats]:
    rows = section.rows
    if section.name in _LINKS:
        numeric.check_row_sizes(rows, 2, 1000, "two vertices, and perhaps a weight")
        weights = np.ones(len(rows))
        third = rows.columns([2])
        given = third.filled & (
            np.frombuffer(third.text, np.uint8).take(third.starts, mode="clip") < ord("A")
        )
        weights[given] = third[given].numbers("the weight")  # a letter starts a colour or a label
        return rows.columns([0, 1]).whole_numbers("the vertex").reshape(-1, 2), weights
    if section.name in ("edgeslist", "arcslist"):
        firsts = np.repeat(rows.columns([0]).whole_numbers("the vertex"), rows.sizes - 1)
        others = rows.from_column(1).cells.whole_numbers("the vertex")
        return np.column_stack([firsts, np.abs(others)]), np.ones(len(others))
    if section.name == "matrix" and counts:
        height, first = (counts[1], counts[1]) if counts[1:] and counts[1] else (counts[0], 0)
        values = rows.cells.numbers("the entry")
        if len(values) != height * (counts[0] - first) or not len(values):
            raise section.error(
                f"expected {height:,} by {counts[0] - first:,} entries, but {len(values):,} follow"
            )
        row, column = np.divmod(np.flatnonzero(values), counts[0] - first)
        return np.column_stack([row + 1, column + first + 1]), values[values != 0]
    raise section.error(
        f"the heading {shown('*' + section.name)} is not read; only vertices and their links are"
    )
