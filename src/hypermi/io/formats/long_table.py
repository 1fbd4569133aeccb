"""Long tables: one row for each node of each edge."""

import numpy as np

from hypermi.arrays import Flags, Floats, Ints
from hypermi.core.incidences import Incidences, id_tuple
from hypermi.errors import counted
from hypermi.io import coding
from hypermi.io.coding import BLANK, Coded
from hypermi.io.files import InputFile
from hypermi.io.options import option
from hypermi.io.origin import listed, shown
from hypermi.io.tables import headers
from hypermi.io.tables.layout import may_be_header
from hypermi.io.tables.sources import table_of
from hypermi.io.tables.table import Table
from hypermi.io.weights import blanks_counted_once

OPTIONS = {"edge", "node", "weight", "delimiter", "header", "sheet"}


def recognises(file: InputFile) -> bool:
    """A table with a header, or whose columns the user named."""
    return table_of(file).kind == "table"


def read(file: InputFile) -> Incidences:
    """The edges of a file."""
    return from_table(table_of(file))


def from_table(table: Table) -> Incidences:
    """Edges in order of first appearance. Edge ids and node ids are coded apart, so they never mix."""
    key, node, weight = _columns(table)
    table.check_rows(max(*key, node))
    table.origin.details.append(f"edge: column {listed([table.title(column) for column in key])}")
    table.origin.details.append(f"node: column {shown(table.title(node))}")
    table.tell_of_unused({*key, node, weight})
    if not table.names and table.origin.options.header is None and may_be_header(table.sample):
        table.origin.notices.append(
            f"the first row is taken as data; if a header, give {option(header=True)}"
        )
    edges, nodes = _filled_down(table, _edges(table, key)), table.ids([node])
    given = None if weight is None else table.weights(weight)
    blank = (edges.codes == BLANK) | (nodes.codes == BLANK)
    if blank.all() and table.height:
        raise table.origin.error("no row has both an edge and a node")
    if blank.any():
        table.origin.notices.append(f"{counted(int(blank.sum()), 'row')} with no edge or no node set aside")
    weights = None
    if weight is not None and given is not None:
        weights, absent = _edge_weights(table, weight, edges, np.where(blank, np.nan, given))
        blank |= absent
    if blank.any():
        kept = np.asarray(coding.coded_integers(edges.codes[~blank]).values)
        weights = None if weights is None else weights[kept]
        edges, nodes = (
            coding.recoded(edges.values, edges.codes[~blank]),
            Coded(nodes.values, nodes.codes[~blank]),
        )
    return coding.from_pairs(edges, nodes, weights)


def _columns(table: Table) -> tuple[list[int], int, int | None]:
    """The columns of the edge, the node and the weight."""
    options = table.origin.options
    key = [table.column("edge", wanted) for wanted in headers.column_list(table.names, options.edge)]
    node = [] if options.node is None else [table.column("node", options.node)]
    weight = table.weight_column({*key, *node})
    guessed = False
    for certainty in range(2):
        for chosen, words in ((key, headers.EDGE), (node, headers.NODE)):
            if not chosen:
                chosen += _only_candidate(table, words[certainty], {*key, *node, weight})
                guessed |= bool(chosen and certainty)
    free = [at for at in range(table.width) if at not in {*key, *node, weight} and not _is_index(table, at)]
    if not key and not node and options.format == "table" and len(free) in ((2,) if table.names else (2, 3)):
        key, node, guessed = free[:1], free[1:2], True
        weight = free[2] if len(free) == 3 and options.weight is None else weight
    elif len(free) == 1 and bool(key) != bool(node):
        key, node, guessed = key or free, node or free, guessed or bool(not options.edge and not options.node)
    if not key or not node:
        columns = listed([table.title(column) for column in range(table.width)])
        raise table.origin.error(
            f"cannot tell which of the columns {columns} is the edge and which the node; name them with "
            f"{option(edge=..., node=...)}, where the edge is the group (a basket) and the node its member "
            f"(a product), or give {option(format='edges')} if each row lists one edge's "
            f"members, or {option(format='matrix')} for a table of counts"
            + ("" if table.origin.name else "; hypermi.read takes a data frame with these options")
        )
    if node[0] in key or weight in (*key, *node):
        raise table.origin.error("the edge, the node and the weight must be different columns")
    if guessed:
        _tell_of_guess(table, key, node[0], weight)
    return key, node[0], weight


def _is_index(table: Table, column: int) -> bool:
    """pandas and R write row numbers under no name."""
    return column == 0 and table.width > 2 and bool(table.names) and table.names[0] in ("", "Unnamed: 0")


def _only_candidate(table: Table, words: frozenset[str], taken: set[int | None]) -> list[int]:
    found = [column for column in headers.with_role(table.names, words) if column not in taken]
    return found if len(found) == 1 else []


def _tell_of_guess(table: Table, key: list[int], node: int, weight: int | None) -> None:
    edge_title, node_title = table.title(key[0]), table.title(node)
    weighing = "" if weight is None else f", column {shown(table.title(weight))} as the weight"
    table.origin.notices.append(
        f"column {shown(edge_title)} taken as the edge{weighing} and column {shown(node_title)} as the "
        f"node; to choose others give {option(edge=..., node=...)}"
    )


def _edges(table: Table, key: list[int]) -> Coded:
    """The edge of each row. A key of several columns gives tuples, with None for a blank part."""
    parts = [table.ids([column]) for column in key]
    if len(parts) == 1:
        return parts[0]
    codes: Ints = np.zeros(table.height, np.int64)
    for part in parts:
        codes = coding.coded_integers(codes * np.int64(len(part.values) + 1) + part.codes + 1).codes
    rows = np.unique(codes, return_index=True)[1]
    columns = [map((*id_tuple(part.values), None).__getitem__, part.codes[rows].tolist()) for part in parts]
    keys = [None if set(values) == {None} else values for values in zip(*columns, strict=True)]
    return coding.renamed(Coded(keys, codes), keys)


def _filled_down(table: Table, edges: Coded) -> Coded:
    """Merged cells name each edge once, in its first row. As they stand, no edge would have two rows."""
    named = edges.codes != BLANK
    n_named = int(np.count_nonzero(named))
    if n_named == len(named) or n_named > len(edges.values) or not named[0]:
        return edges
    table.origin.notices.append(
        f"{counted(len(named) - n_named, 'row')} with no edge taken to belong to the edge above, "
        "as under merged cells"
    )
    return Coded(edges.values, edges.codes[named][np.cumsum(named) - 1])


def _edge_weights(table: Table, column: int, edges: Coded, given: Floats) -> tuple[Floats | None, Flags]:
    """Each edge's weight if its rows agree on one. Else none, and the rows whose 0 says "not a member"."""
    known = np.flatnonzero(~np.isnan(given))[::-1]
    weights = np.full(len(edges.values), np.nan)
    weights[edges.codes[known]] = given[known]  # the last write wins, which is each edge's first row
    differing = known[weights[edges.codes[known]] != given[known]]
    title = shown(table.title(column))
    if not len(differing):
        return blanks_counted_once(table.origin, weights), np.zeros(len(given), bool)
    if table.origin.options.weight is not None:
        row = int(differing[-1])
        raise table.error(
            row,
            f"column {title} gives this edge the weight {given[row]:g}, but an earlier row gave it "
            f"{weights[edges.codes[row]]:g}; an edge has one weight ({option(weight='none')} uses none)",
        )
    absent = given == 0
    mixed = counted(len(np.unique(edges.codes[differing])), "edge")
    table.origin.notices.append(
        f"column {title} set aside: it differs within {mixed}, and only whole edges have weights"
        + (f"; {counted(int(absent.sum()), 'row')} where it is 0 left out" if absent.any() else "")
    )
    return None, absent
