"""Hypergraphs and labels from users' files."""

import os
from collections.abc import Collection, Hashable, Sequence
from dataclasses import replace
from os import PathLike
from typing import Any

from hypermi.core.incidences import Incidences, Source
from hypermi.errors import InputError, notify
from hypermi.hypergraph import Hypergraph, incidences_of
from hypermi.io.files import InputFile, is_file, opened
from hypermi.io.formats import FIRST_GUESSED, READERS, reader_of
from hypermi.io.formats.foreign import refuse_foreign
from hypermi.io.nodes.label_files import labels_in
from hypermi.io.nodes.names import NamedSource, with_names
from hypermi.io.nodes.node_values import Matcher
from hypermi.io.objects.memory import from_memory, heeded_options, with_own_edge_ids
from hypermi.io.options import checked_options, option
from hypermi.io.slips import likely_slips, why_no_edge
from hypermi.io.tables.sources import is_parquet

__all__ = ["read"]


def read(
    source: Any,
    format: str = "auto",
    *,
    edge: str | int | Sequence[str | int] | None = None,
    node: str | int | None = None,
    weight: str | int | None = None,
    split: str | None = None,
    nodes_in: str | None = None,
    delimiter: str | None = None,
    header: bool | None = None,
    encoding: str | None = None,
    names: str | PathLike[str] | None = None,
    sheet: str | int | None = None,
) -> Hypergraph:
    """Read a hypergraph from a file as it was saved.

    Parameters
    ----------
    source
        A path, "-" for standard input, or an open file; it may be compressed (gzip, bz2, xz) or the
        one file of a zip or tar archive. Also a data frame or matrix, to say how it is laid out.
    format
        "auto" chooses by content and name. Else "edges" (one edge a line), "table" (one row for each node
        of each edge), "matrix" (a 0/1 or count table), "columns" (one edge a column), "groups" (parted by
        blank lines), "records" (JSON), "bibtex", "ris", "wos", "medline", "gmt", "spmf", "pajek",
        "graphml", "gexf", "node-link", "networkx" (its edge list), "benson", "hif", "xgi", "hypergraphx",
        "json" (plain lists), "hmetis", "patoh", "mtx", "konect" or "17lands".
    edge, node
        The columns of a long table, each by its header or by its position from 1. Several columns may
        together name the edge: a list, or one string with commas. Where the cells of `node` are lists,
        such as a paper's authors, `node` alone makes each row or record an edge.
    weight
        The column that holds each edge's weight, or "none" to use no column.
    split
        What parts the members within a cell: any text, or "and", "<>", "space" or "newline". By default it
        is detected, and "none" never splits.
    nodes_in
        "rows" or "columns": the side of a matrix or of a bipartite graph that is the nodes.
    delimiter
        The character between cells, or "tab" or "space". By default it is detected.
    header
        Whether the first row names the columns. By default it is detected.
    encoding
        The text encoding. By default a byte-order mark decides, then UTF-8, then Windows-1252.
    names
        A file of names to replace the ids: line i names node i, or each line has an id and a name.
    sheet
        The sheet of a workbook, by name or by position from 1. By default the first with data.

    Raises
    ------
    InputError
        If the file cannot be read; the message names the file, the place and the cause.
    """
    layout = {"edge": edge, "node": node, "weight": weight, "split": split, "nodes_in": nodes_in}
    text = {"delimiter": delimiter, "header": header, "encoding": encoding, "sheet": sheet}
    given: dict[str, Any] = {key: value for key, value in (layout | text).items() if value is not None}
    options = checked_options(format, **given)
    if format != "auto":
        given["format"] = format
    if is_file(source):
        with opened(source, options) as file:
            found = _from_file(file, given, has_names=names is not None)
    else:
        _refuse_unheeded(given, heeded_options(source), f"a {type(source).__name__}")
        found = from_memory(source, options)
    if names is not None:
        found = with_names(found, names, options.encoding)
        given["names"] = os.fspath(names) if isinstance(names, PathLike) else names
    return Hypergraph(replace(found, source=replace(found.source, options=given)))


def read_labels(
    path: Any,
    H: Hypergraph,
    *,
    encoding: str | None = None,
    zero_is_unscored: bool = False,
    strict: bool = False,
) -> dict[Hashable, Hashable]:
    """The labels that a file gives to nodes of `H`.

    `zero_is_unscored` is for known labels, one a line, where 0 marks a node with no label.
    `strict` is for pins: a node that `H` lacks is then an error, and -1 on a line of its own a free node.
    """
    with opened(path, checked_options(encoding=encoding)) as file:
        labels = labels_in(file, matcher_of(H), zero_is_unscored=zero_is_unscored, strict=strict)
    for notice in file.notices:
        notify(f"{file.name}: {notice}")
    return labels


def matcher_of(H: Hypergraph) -> Matcher:
    """What finds the nodes of `H` by their ids, also by those that names have replaced."""
    source = incidences_of(H).source
    former = source.former_ids if isinstance(source, NamedSource) else {}
    return Matcher(H.nodes, [former.get(node, node) for node in H.nodes])


def _from_file(file: InputFile, given: Collection[str], *, has_names: bool) -> Incidences:
    format = _detected_format(file) if file.options.format == "auto" else file.options.format
    reader = reader_of(format)
    _refuse_unheeded(given, {"format", "encoding", *reader.OPTIONS}, f"{file.name}, in the format {format!r}")
    found: Incidences = reader.read(file)
    if is_parquet(file):
        found = with_own_edge_ids(file, found)
    file.notices.extend(likely_slips(found.nodes))
    if format == "edges":
        file.notices.extend(why_no_edge(found))
    if not has_names:
        _mention_names(file)
    source = Source(file.name, format, tuple(dict.fromkeys(file.details)))
    return replace(found, notices=tuple(dict.fromkeys(file.notices)), source=source)


def _detected_format(file: InputFile) -> str:
    for name in READERS:
        if name == FIRST_GUESSED and not file.has_table_options:
            refuse_foreign(file)
        if reader_of(name).recognises(file):
            return name
    raise AssertionError("every table is of some kind")


def _refuse_unheeded(given: Collection[str], heeded: Collection[str], subject: str) -> None:
    if unheeded := [name for name in given if name not in heeded]:
        raise InputError(f"{option(**{unheeded[0]: ...})} does not apply to {subject}")


def _mention_names(file: InputFile) -> None:
    """Ids come back as they went in, so a names file that lies beside is pointed out but not applied."""
    for part in ("hyperedges", "nverts", "simplices"):
        if file.path is not None and part in file.inner_name:
            beside = file.path.parent / file.inner_name.replace(part, "node-names")
            if os.path.isfile(beside):  # noqa: PTH113 (unlike Path.is_file, it never raises)
                file.details.append(f"ids as written; for names give {option(names=str(beside))}")
