"""Long tables: one row for each node of each edge."""

import numpy as np

from hypermi.arrays import Flags, Floats
from hypermi.core.incidences import Incidences
from hypermi.errors import counted
from hypermi.io import coding
from hypermi.io.coding import BLANK, Coded
from hypermi.io.files import InputFile
from hypermi.io.formats.edge_lines import from_lists
from hypermi.io.options import option
from hypermi.io.origin import listed, shown
from hypermi.io.slips import NO_EDGE, has_usable_edge
from hypermi.io.tables import headers, roles
from hypermi.io.tables.header_rules import may_be_header
from hypermi.io.tables.sources import table_of
from hypermi.io.tables.suggestions import refusal
from hypermi.io.tables.table import Table
from hypermi.io.weights import blanks_counted_once

OPTIONS = {"edge", "node", "weight", "split", "delimiter", "header", "sheet"}


def recognises(file: InputFile) -> bool:
    """A table with a header, or whose columns the user named."""
    return table_of(file).kind == "table"


def read(file: InputFile) -> Incidences:
    """The edges of a file."""
    return from_table(table_of(file))


def from_table(table: Table) -> Incidences:
    """Edges in order of first appearance. Edge ids and node ids are coded apart, so they never mix."""
    if (listing := roles.list_column(table)) is not None:
        return from_lists(table, listing)
    key, node, weight = roles.long_columns(table)
    table.check_rows(max(*key, node))
    table.origin.details.append(f"edge: column {listed([table.title(column) for column in key])}")
    table.origin.details.append(f"node: column {shown(table.title(node))}")
    table.tell_of_unused({*key, node, weight})
    if not table.names and table.origin.options.header is None and may_be_header(table.sample):
        table.origin.notices.append(
            f"the first row is taken as data; if a header, give {option(header=True)}"
        )
    edges, nodes = _filled_down(table, roles.edges_by_key(table, key)), table.ids([node])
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
    found = coding.from_pairs(edges, nodes, weights)
    _check_for_edges(table, found, key, node)
    return found


def _check_for_edges(table: Table, found: Incidences, key: list[int], node: int) -> None:
    """Say why no edge has two nodes. Columns that were only guessed are then refused."""
    if has_usable_edge(found) or not table.height:
        return
    edge_title, node_title = listed([table.title(column) for column in key]), shown(table.title(node))
    if len(found.offsets) > len(found.members):
        cause = f"no two rows have the same {edge_title}, and the cells of {node_title} were not split"
    else:
        cause = f"the rows of each {edge_title} all have the same {node_title}"
    options = table.origin.options
    if (
        not options.edge
        and options.node is None
        and not headers.states_roles(table.names)
        and table.height > 2
    ):
        raise refusal(
            table, f"no usable edge, as {cause}; choose with {option(edge=..., node=..., split=...)}"
        )
    table.origin.notices.append(f"{NO_EDGE}{cause}")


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
