"""One edge a line, or a row: its members, and under a header perhaps its id and weight."""

import numpy as np

from hypermi.arrays import Floats, Ints
from hypermi.core.incidences import Incidences
from hypermi.errors import counted
from hypermi.io import coding
from hypermi.io.coding import BLANK, Coded, from_runs
from hypermi.io.files import InputFile
from hypermi.io.options import option
from hypermi.io.origin import listed
from hypermi.io.tables import evidence, headers, roles
from hypermi.io.tables.contents import cells_of, is_distinct
from hypermi.io.tables.member_lists import as_whole_numbers, side_by_side, without_padding
from hypermi.io.tables.sources import table_of
from hypermi.io.tables.table import Table
from hypermi.io.tables.text_table import TextTable
from hypermi.io.text.lists import NEVER, are_lists, split_cells
from hypermi.io.text.numbers import PLAIN_INTEGER
from hypermi.io.weights import blanks_counted_once

OPTIONS = {"edge", "node", "weight", "split", "delimiter", "header", "sheet"}


def recognises(file: InputFile) -> bool:
    """Any table that is of no other kind."""
    return table_of(file).kind == "edges"


def read(file: InputFile) -> Incidences:
    """The edges of a file."""
    return from_table(table_of(file))


def from_table(table: Table) -> Incidences:
    """One edge for each row."""
    if (listing := roles.list_column(table)) is not None:
        return from_lists(table, listing)
    options, weight = table.origin.options, table.weight_column()
    if weight is None and isinstance(table, TextTable) and _has_headings(table):
        return _from_headed_lines(table)
    named = _member_columns(table)
    key = _key(table, {weight, *named})
    unnamed = not table.names or headers.are_numbered(table.names)
    if unnamed and options.format == "auto" and not (named or key) and weight is None:
        reading = evidence.weighed(table) if isinstance(table, TextTable) else None
        if reading is not None:
            named, key = reading.members, [] if reading.key is None else [reading.key]
            if reading.listing:
                return _edges(table, *table.members(named, listing=True), key, None)
    columns = named or [column for column in range(table.width) if column not in (weight, *key)]
    if not columns:
        raise table.origin.error("no column is left for the members of the edges")
    if table.names:
        _tell_of_columns(table, columns, {weight, *key})
    if not unnamed:
        _tell_of_shared_numbers(table, columns)
    return _edges(table, *_members(table, columns), key, weight)


def from_lists(table: Table, column: int) -> Incidences:
    """One edge for each row, whose members are listed in one column."""
    weight = table.weight_column({column})
    key = _key(table, {weight, column, *table.list_columns})
    if weight == column or column in key:
        raise table.origin.error("the edge, the node and the weight must be different columns")
    _tell_of_columns(table, [column], {weight, *key})
    return _edges(table, *table.members([column], listing=True), key, weight)


def _members(table: Table, columns: list[int]) -> tuple[Coded, Ints]:
    options = table.origin.options
    lists = [at for at in columns if _is_to_be_split(table, at, columns)]
    if lists:
        return side_by_side([table.members([at], listing=at in lists) for at in columns])
    members, sizes = table.members(columns, listing=False)
    if options.format != "edges" or options.header is not False:
        members = without_padding(table.origin, members, sizes)
    numbered = isinstance(table, TextTable) and headers.are_numbered(table.names)
    return as_whole_numbers(members) if numbered else members, sizes


def _is_to_be_split(table: Table, column: int, columns: list[int]) -> bool:
    """Lists show by their column's name, or by members that are addresses or fill whole cells elsewhere."""
    options = table.origin.options
    if column in table.list_columns or options.split is not None:
        return column in table.list_columns or options.split != NEVER
    if options.node is None and (not table.names or len(columns) > 2):
        return False
    if (lists := split_cells(cells_of(table.sample, column))) is None:
        return False
    if options.node is not None and headers.mentions_members(str(table.title(column))):
        return True
    members = {member for members in lists if len(members) > 1 for member in members}
    wholes = {cell for at in columns for cell in cells_of(table.sample, at)}
    return 3 * len(members & wholes) >= len(members) or all("@" in member for member in members)


def _edges(table: Table, members: Coded, sizes: Ints, key: list[int], weight: int | None) -> Incidences:
    """Rows that share an id are one edge if the user named the column of a table; else each is its own."""
    weights = None if weight is None else blanks_counted_once(table.origin, table.weights(weight))
    if not key:
        return from_runs(members, sizes, weights, table.row_ids())
    ids, codes = roles.edges_by_key(table, key)
    title, blank = listed([table.title(column) for column in key]), codes == BLANK
    if len(ids) == table.height:
        table.origin.details.append(f"edge: column {title}")
        return from_runs(members, sizes, weights, ids)
    if table.kind == "table" and table.origin.options.edge:
        if blank.any():
            table.origin.notices.append(
                f"{counted(int(blank.sum()), 'row')} with no {title}: each is an edge"
            )
        return _joined_rows(table, Coded(ids, codes), members, sizes, weights)
    cause = "has gaps" if blank.any() else "repeats ids"
    told = table.origin.notices if table.kind == "edges" else table.origin.details
    told.append(f"column {title} {cause}; each row is its own edge")
    return from_runs(members, sizes, weights, table.row_ids())


def _joined_rows(table: Table, key: Coded, members: Coded, sizes: Ints, weights: Floats | None) -> Incidences:
    blank = key.codes == BLANK
    edges = coding.coded_integers(np.where(blank, len(key.values) + np.cumsum(blank), key.codes))
    if weights is not None:
        given, weights = weights, weights[np.unique(edges.codes, return_index=True)[1]]
        if len(rows := np.flatnonzero(weights[edges.codes] != given)):
            raise table.error(int(rows[0]), "an earlier row gave this edge another weight; an edge has one")
    ids = np.arange(len(edges.values)) if blank.any() else key.values
    return coding.from_pairs(Coded(ids, np.repeat(edges.codes, sizes)), members, weights)


def _member_columns(table: Table) -> list[int]:
    """The columns of members that the user chose, or else that the header shows."""
    if (wanted := table.origin.options.node) is None:
        return headers.member_columns(table.names)
    chosen = sorted({table.column("node", name) for name in headers.column_list(table.names, [wanted])})
    if len(chosen) < 2:
        raise table.origin.error(
            f"{option(node=...)} with one column is for a long table or for lists; with one edge a line, "
            "name all the columns of members, parted by commas"
        )
    return chosen


def _key(table: Table, taken: set[int | None]) -> list[int]:
    """The columns of the edge's id."""
    if table.origin.options.edge:
        return roles.named_key(table)
    if not table.names and table.width > 2 and all(row[0].endswith(":") for row in table.sample):
        return [0]
    for column, name in enumerate(table.names):
        is_id = headers.plain(name) == "id" or (column == 0 and headers.is_index(name))
        # A name such as "movie" only suggests an edge. If it repeats, it is a member like the others.
        suggested = headers.has_role(name, headers.EDGE[1]) and is_distinct(table.sample, column)
        if column not in taken and (is_id or suggested or headers.has_role(name, headers.EDGE[0])):
            return [] if table.kind == "table" and are_lists(cells_of(table.sample, column)) else [column]
    return []


def _has_headings(table: TextTable) -> bool:
    """Whether the lines read "Finance: Ann Lee, Bob Ray", with the edge's id in the first member's cell."""
    options = table.origin.options
    if table.names or options.node is not None or (options.format != "auto" and not options.edge):
        return False
    headings = {row[0].partition(": ")[0] for row in table.sample if ": " in row[0]}
    others = [cell for row in table.sample for cell in row[1:] if cell]
    return len(headings) == len(table.sample) > 1 and 2 * sum(": " in cell for cell in others) < len(others)


def _from_headed_lines(table: TextTable) -> Incidences:
    headings, rest = table.rows.without_headings()
    other = "" if table.origin.options.edge else f"; {option(format='edges')} keeps it"
    table.origin.notices.append(f"the text before each line's first colon taken as the edge's id{other}")
    ids = headings.ids().values
    return from_runs(rest.cells.ids(), rest.sizes, None, ids if len(ids) == table.height else None)


def _tell_of_columns(table: Table, columns: list[int], others: set[int | None]) -> None:
    titles = listed([table.title(at) for at in columns])
    table.origin.details.append(f"members: column{'s' * (len(columns) > 1)} {titles}")
    if table.names:
        table.tell_of_unused({*others, *columns}, may_be_members=len(columns) > 1)


def _tell_of_shared_numbers(table: Table, columns: list[int]) -> None:
    """User 13 and item 13 are probably not the same thing."""
    if headers.member_columns([table.names[at] for at in columns]) or columns == headers.member_columns(
        table.names
    ):
        return
    numbers = [set(filter(PLAIN_INTEGER.fullmatch, cells_of(table.sample, column))) for column in columns]
    if sum(map(len, numbers)) > len(set[str]().union(*numbers)):
        table.origin.notices.append(
            "the same number in two columns is taken as one node; if the columns are different kinds of "
            "thing, give each kind's ids a prefix of its own"
        )
