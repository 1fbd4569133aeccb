"""One edge a column, as rosters are kept: its name in the first row, and its members below."""

import numpy as np

from hypermi.core.incidences import Incidences
from hypermi.errors import counted
from hypermi.io.coding import BLANK, from_runs, recoded
from hypermi.io.files import InputFile
from hypermi.io.options import option
from hypermi.io.tables import headers
from hypermi.io.tables.contents import trimmed
from hypermi.io.tables.layout import count_titles
from hypermi.io.tables.sources import is_parquet, rows_of, table_of
from hypermi.io.tables.text_table import sample_of

OPTIONS = {"delimiter", "sheet"}


def recognises(file: InputFile) -> bool:
    """By a first row such as "Team 1, Team 2", above names of another kind."""
    if is_parquet(file) or file.options.header is not None:
        return False
    table = table_of(file)
    if table.kind != "edges" or table.names:
        return False
    names, *body = table.sample[count_titles(table.sample) :]
    stems = set(map(headers.stem, trimmed(names)))
    below = {headers.stem(cell) for row in body for cell in row}
    named = all(headers.has_role(stem, headers.EDGE[0] | headers.EDGE[1]) for stem in stems)
    return named and bool(body) and len(trimmed(names)) > 1 and stems.isdisjoint(below)


def read(file: InputFile) -> Incidences:
    """The edges of a file."""
    if is_parquet(file):
        raise file.error("one edge a column is read from text or a workbook, not from Parquet")
    rows = rows_of(file)
    titles = count_titles(sample_of(rows))
    if titles:
        file.notices.append(f"{counted(titles, 'row')} above the columns' names set aside as a title")
    rows = rows[titles:]
    if len(rows) < 2:
        raise rows.error(0, "the table has a header but no rows")
    if file.options.format == "auto":
        file.notices.append(
            f"each column taken as an edge; for one edge a line give {option(format='edges')}"
        )
    names, body = rows[:1].cells.ids(), rows[1:]
    members = body.cells.ids()
    filled = np.flatnonzero(members.codes != BLANK)
    columns = body.column_of_each()[filled]
    sizes = np.bincount(columns, minlength=len(names.values))
    named = np.array_equal(names.codes[: len(sizes)], np.arange(len(sizes)))
    if not named:
        file.notices.append("the columns' names repeat or have gaps; each column is its own edge")
    by_column = members.codes[filled[np.argsort(columns, kind="stable")]]
    return from_runs(recoded(members.values, by_column), sizes, None, names.values if named else None)
