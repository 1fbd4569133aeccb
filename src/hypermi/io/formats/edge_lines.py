"""One edge a line, or a row: its members, and under a header perhaps its id and weight."""

from hypermi.core.incidences import Ids, Incidences
from hypermi.io.coding import BLANK, from_runs
from hypermi.io.files import InputFile
from hypermi.io.options import option
from hypermi.io.origin import listed, shown
from hypermi.io.tables import headers
from hypermi.io.tables.layout import is_distinct, may_be_header
from hypermi.io.tables.sources import table_of
from hypermi.io.tables.table import Table
from hypermi.io.tables.text_table import TextTable
from hypermi.io.text.numbers import PLAIN_INTEGER, is_number, whole_value
from hypermi.io.weights import blanks_counted_once

OPTIONS = {"edge", "node", "weight", "delimiter", "header", "sheet"}


def recognises(file: InputFile) -> bool:
    """Any table that is of no other kind."""
    return table_of(file).kind == "edges"


def read(file: InputFile) -> Incidences:
    """The edges of a file."""
    return from_table(table_of(file))


def from_table(table: Table) -> Incidences:
    """One edge for each row."""
    weight, listing = table.weight_column(), table.list_column()
    if weight is None and isinstance(table, TextTable) and _has_headings(table):
        return _from_headed_lines(table)
    named = _member_columns(table) if listing is None else [listing]
    key = _id_column(table, {weight, *named})
    columns = named or [column for column in range(table.width) if column not in (weight, key)]
    if not columns:
        raise table.origin.error("no column is left for the members of the edges")
    if table.names:
        table.origin.details.append(f"members: columns {listed([table.title(at) for at in columns])}")
        table.tell_of_unused({weight, key, *columns})
        _tell_of_shared_numbers(table, columns)
    elif table.origin.options.format == "auto" and {weight, key} == {None} and isinstance(table, TextTable):
        _tell_of_other_readings(table)
    members, sizes = table.members(columns, listing=listing is not None)
    weights = None if weight is None else blanks_counted_once(table.origin, table.weights(weight))
    return from_runs(members, sizes, weights, _edge_ids(table, key))


def _member_columns(table: Table) -> list[int]:
    """The columns of members that the user chose, or else that the header shows."""
    if (wanted := table.origin.options.node) is None:
        return headers.member_columns(table.names)
    chosen = sorted({table.column("node", name) for name in headers.column_list(table.names, [wanted])})
    if len(chosen) < 2:
        raise table.origin.error(
            f"{option(node=...)} with one column is for a long table; with one edge a line, "
            "name all the columns of members, parted by commas"
        )
    return chosen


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
    table.origin.notices.append(
        f"the text before each line's first colon taken as the edge's id; {option(format='edges')} keeps it"
    )
    ids = headings.ids().values
    return from_runs(rest.cells.ids(), rest.sizes, None, ids if len(ids) == table.height else None)


def _tell_of_shared_numbers(table: Table, columns: list[int]) -> None:
    """User 13 and item 13 are probably not the same thing."""
    if headers.member_columns([table.names[column] for column in columns]):
        return
    numbers = [
        {row[column] for row in table.sample if column < len(row) and PLAIN_INTEGER.fullmatch(row[column])}
        for column in columns
    ]
    if sum(map(len, numbers)) > len(set[str]().union(*numbers)):
        table.origin.notices.append(
            "the same number in two columns is taken as one node; if the columns are different kinds of "
            "thing, give each kind's ids a prefix of its own"
        )


def _id_column(table: Table, taken: set[int | None]) -> int | None:
    if wanted := table.origin.options.edge:
        if len(wanted) > 1:
            raise table.origin.error("with one edge a line, only one column can hold the edge's id")
        return table.column("edge", wanted[0])
    if not table.names and table.width > 2 and all(row[0].endswith(":") for row in table.sample):
        return 0
    for column, name in enumerate(table.names):
        is_id = headers.plain(name) == "id" or (column == 0 and not name)
        # A name such as "movie" only suggests an edge. If it repeats, it is a member like the others.
        suggested = headers.has_role(name, headers.EDGE[1]) and is_distinct(table.sample, column)
        if column not in taken and (is_id or suggested or headers.has_role(name, headers.EDGE[0])):
            return column
    return None


def _edge_ids(table: Table, column: int | None) -> Ids | None:
    if column is None:
        return table.row_ids()
    ids, codes = table.ids([column])
    if len(ids) < table.height:
        cause = "has gaps" if (codes == BLANK).any() else "repeats ids"
        table.origin.notices.append(f"column {shown(table.title(column))} {cause}; each row is its own edge")
        return None
    table.origin.details.append(f"edge: column {shown(table.title(column))}")
    return ids


def _tell_of_other_readings(table: TextTable) -> None:
    """Rows of one length may be a table with no header."""
    if table.width < 2 or table.height < 2:
        return
    lasts = [next(filter(None, reversed(row))) for row in table.sample]
    fractional = [is_number(last) and not last.lstrip("+-").isdigit() for last in lasts]
    if not all(fractional):  # pandas writes a padded column of ids as 3.0
        fractional = [is_number(last) and not last.isdigit() and whole_value(last) is None for last in lasts]
    others = (cell for row in table.sample for cell in row[:1])
    names_first = all(PLAIN_INTEGER.fullmatch(cell) or not is_number(cell) for cell in others)
    regular = (table.rows.sizes >= table.width).all() and all(row[table.width - 1] for row in table.sample)
    if any(fractional) and all(map(is_number, lasts)) and names_first:
        as_table = f"for edge, node and weight give {option(format='table')}; " if table.width == 3 else ""
        as_edges = f"for members and then a weight, {option(weight=table.width)}; " if regular else ""
        raise table.error(
            fractional.index(True),
            f"{shown(lasts[fractional.index(True)])} looks like a weight, but no header says so: "
            f"{as_table}{as_edges}if it is a node, give {option(format='edges')}",
        )
    numbers_last = all(map(is_number, lasts)) and not any(is_number(row[0]) for row in table.sample)
    if not regular:
        if numbers_last:
            table.origin.notices.append(
                "the numbers that end the lines are taken as nodes; if they are weights, "
                f"put them first and give {option(weight=1)}"
            )
        return
    if table.width == 2:
        table.origin.notices.append(
            "two columns and no header, so each line is taken as a pair of nodes; if they are an edge and "
            f"its node give {option(edge=1, node=2)}, or the other way round"
        )
    elif table.width == 3 and all(map(is_number, lasts)):
        table.origin.notices.append(
            "three columns and no header, so each line is taken as three nodes; for edge, node and weight "
            f"give {option(format='table')}, and for pairs with a weight {option(weight=3)}"
        )
    elif numbers_last:
        table.origin.notices.append(
            f"the last column's numbers are taken as nodes; for weights give {option(weight=table.width)}"
        )
    elif table.height > 5 and may_be_header(table.sample):
        table.origin.notices.append(
            "each line is taken as an edge, the first one too; if this is a table with a header, "
            f"name its columns with {option(edge=..., node=...)}"
        )
