"""hMETIS: the numbers of edges and nodes and a weight code, a line for each edge, then any node weights."""

import re

from hypermi.core.incidences import Incidences
from hypermi.errors import InputError
from hypermi.io.coding import from_runs
from hypermi.io.files import InputFile
from hypermi.io.options import option
from hypermi.io.text import numeric
from hypermi.io.text.decoding import opening_text, whole_text
from hypermi.io.text.rows import Rows
from hypermi.io.weights import tell_of_unused_weights

OPTIONS: set[str] = set()
_CODES = {0: (False, False), 1: (True, False), 10: (False, True), 11: (True, True)}  # edge, node weights
_HEADING = re.compile(
    r"(?:\s*+[%#][^\n]*+\n)*+\s*+([0-9]{1,18})[ \t]+([0-9]{1,18})(?:[ \t]+0*(0|1|10|11))? *[%#\n]"
)
_FEW_EDGES = 10  # with fewer, a first line may fit the rest by chance


def recognises(file: InputFile) -> bool:
    """By its name, or by a first line that counts the lines and bounds the ids that follow."""
    if file.suffix in (".hgr", ".hmetis"):
        return True
    heading = _HEADING.match(opening_text(file))
    if heading is None or file.has_table_options:
        return False
    n_edges, n_nodes, code = (int(number or 0) for number in heading.groups())
    n_lines = 1 + n_edges + n_nodes * _CODES[code][1]
    text = whole_text(file)
    breaks = text.count(b"\n")
    if not n_edges or not n_lines - 1 <= breaks <= 2 * n_lines + text.count(b"%") + text.count(b"#") + 20:
        return False
    try:
        read(file.for_trial())
    except InputError:
        return False
    if n_edges < _FEW_EDGES and file.suffix in (".txt", ".csv", ".tsv", ".edges"):
        file.notices.append(
            f"the first line is taken as an edge; if it counts, as in hMETIS, give {option(format='hmetis')}"
        )
        return False
    file.notices.append(f"the first line is taken as hMETIS counts; if an edge give {option(format='edges')}")
    return True


def read(file: InputFile) -> Incidences:
    """The edges, and all declared nodes."""
    rows = numeric.numeric_rows(file)
    heading, body = rows[:1], rows[1:]
    numeric.check_row_sizes(heading, 2, 3, "the number of edges, the number of nodes and a weight code")
    n_edges, n_nodes, code = [*heading.cells.whole_numbers("the count").tolist(), 0][:3]
    if code not in _CODES:
        raise heading.error(0, f"the weight code is {code}, but must be 0, 1, 10 or 11")
    edges_weighted, nodes_weighted = _CODES[code]
    numeric.check_declared(heading, n_edges, "edges", len(body))
    numeric.check_declared(heading, n_nodes, "nodes", len(body.cells))
    declared = f"{n_edges:,} edges" + (f" and {n_nodes:,} node weights" if nodes_weighted else "")
    numeric.check_row_count(heading, body, n_edges + n_nodes * nodes_weighted, declared)
    edges = body[:n_edges]
    weights = numeric.weights_in(edges.columns([0])) if edges_weighted else None
    edges = edges.from_column(1) if edges_weighted else edges
    members = numeric.declared_nodes(edges.cells, "node id", n_nodes)
    _set_aside_node_weights(file, body[n_edges:])
    return from_runs(members, edges.sizes, weights)


def _set_aside_node_weights(file: InputFile, rows: Rows) -> None:
    numeric.check_row_sizes(rows, 1, 1, "one node weight")
    tell_of_unused_weights(file, numeric.weights_in(rows.cells).tolist(), "node")
