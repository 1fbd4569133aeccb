"""`write`, and the table of formats that a hypergraph can be written in."""

from pathlib import PurePath
from typing import Any

from hypermi.atomic import FilePath, check_writable
from hypermi.errors import InputError, notify
from hypermi.hypergraph import as_hypergraph
from hypermi.writers.destination import chosen_format, opened, plain_name
from hypermi.writers.edge_rows import long_table, write_edge_lines, write_hmetis
from hypermi.writers.hif import write_hif
from hypermi.writers.tables import TABLE_ENDINGS, TABLE_WRITERS

FORMATS = ("edges", "table", "hif", "hmetis")
BY_ENDING = {
    ".txt": "edges",
    ".edges": "edges",
    **dict.fromkeys(TABLE_ENDINGS, "table"),
    ".json": "hif",
    ".hif": "hif",
    ".hgr": "hmetis",
    ".hmetis": "hmetis",
    "": "edges",
}


def write(H: Any, path: FilePath, *, format: str = "auto", raw_ids: bool = False) -> None:
    """Write a hypergraph to a file, which is then either whole or as it was.

    Parameters
    ----------
    H
        A `Hypergraph`, or whatever builds one.
    path
        The file, or "-" for standard output. A name that ends in .gz, .bz2, .xz or .zip is compressed.
    format
        "auto" chooses by the name. Else "edges" (one edge a line: .txt), "table" (edge, node and any weight:
        .csv, .tsv, .parquet, .xlsx), "hif" (.json, which holds the most) or "hmetis" (.hgr).
    raw_ids
        Put no apostrophe before ids that a spreadsheet would run as formulas.

    Raises
    ------
    InputError
        If the file cannot be written, or if the format would change the edges or their weights.
        Whatever else it cannot hold gets a `Notice`.
    """
    if hasattr(type(H), "_record"):
        raise InputError("write takes a hypergraph; a result is written by its own save method")
    format = chosen_format(path, format, FORMATS, BY_ENDING)
    check_writable(path)
    H = as_hypergraph(H)
    container = TABLE_ENDINGS.get(PurePath(plain_name(path)).suffix, "csv")
    if not H.n_nodes and (format == "edges" or (format == "table" and container != "parquet")):
        notify(
            "the hypergraph is empty, and a file with no rows is refused when read; HIF (.json) can be empty"
        )
    with opened(path) as stream:
        if format == "edges":
            write_edge_lines(H, stream, raw_ids)
        elif format == "table":
            TABLE_WRITERS[container](long_table(H, container), stream, raw_ids)
        elif format == "hmetis":
            write_hmetis(H, stream)
        else:
            write_hif(H, stream)
