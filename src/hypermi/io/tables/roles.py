"""Which column of a table or of records is the edge and which the node, and whether that holds lists."""

import re

import numpy as np

from hypermi.arrays import Ints
from hypermi.core.incidences import id_tuple
from hypermi.io import coding
from hypermi.io.coding import BLANK, Coded
from hypermi.io.options import option
from hypermi.io.origin import listed, shown
from hypermi.io.tables import headers
from hypermi.io.tables.contents import cells_of, is_mostly_filled, overflows
from hypermi.io.tables.header_rules import member_list_column
from hypermi.io.tables.suggestions import refusal
from hypermi.io.tables.table import Table
from hypermi.io.text.lists import NEVER, are_lists, parting_of
from hypermi.io.text.printed_lists import is_printed_list

_ROWS_SEEN_WHOLE = 50_000


def list_column(table: Table) -> int | None:
    """The column in which each row lists the members of an edge, if there is one."""
    options = table.origin.options
    if options.node is not None:
        if len(headers.column_list(table.names, [options.node])) > 1:
            return None
        column = table.column("node", options.node)
        return column if _holds_lists(table, column, _likely_key(table, column)) else None
    named = member_list_column(table.names, table.sample)
    if table.list_columns:
        texts = (at for at, name in enumerate(table.names) if headers.lists_members(name))
        lists = sorted({*table.list_columns, *(at for at in texts if are_lists(cells_of(table.sample, at)))})
        return _preferred(table, lists, lists)
    if named is not None and table.kind == "edges":
        return named if options.split != NEVER or overflows(table.names, table.sample) else None
    if table.width == 1 and (options.split is not None or are_lists(cells_of(table.sample, 0))):
        return None if options.split == NEVER else 0
    return _guessed_list_column(table) if table.kind == "table" and table.names else None


def long_columns(table: Table) -> tuple[list[int], int, int | None]:
    """The columns of the edge, the node and the weight, in a table with a row for each member."""
    options = table.origin.options
    key = named_key(table)
    node = [] if options.node is None else [table.column("node", options.node)]
    weight = table.weight_column({*key, *node})
    guessed = False
    for certainty in range(2):
        for chosen, words in ((key, headers.EDGE), (node, headers.NODE)):
            if not chosen:
                chosen += _only_candidate(table, words[certainty], {*key, *node, weight})
                guessed |= bool(chosen and certainty)
    free = _free_columns(table, {*key, *node, weight})
    if not key and not node and options.format == "table" and len(free) in ((2,) if table.names else (2, 3)):
        key, node, guessed = free[:1], free[1:2], True
        weight = free[2] if len(free) == 3 and options.weight is None else weight
    elif len(free) == 1 and bool(key) != bool(node):
        key, node, guessed = key or free, node or free, guessed or bool(not options.edge and not options.node)
    if not key or not node:
        raise refusal(
            table,
            f"cannot tell which of the columns {_titles(table, range(table.width))} is the edge and which "
            f"the node; name them with {option(edge=..., node=...)}, where the edge is the group (a basket) "
            f"and the node its member (a product), or give {option(format='edges')} if each row lists one "
            f"edge's members, or {option(format='matrix')} for a table of counts",
        )
    if node[0] in key or weight in (*key, *node):
        raise table.origin.error("the edge, the node and the weight must be different columns")
    if guessed:
        weighing = "" if weight is None else f", column {shown(table.title(weight))} as the weight"
        unnamed = {role: ... for role in ("edge", "node") if getattr(options, role) in (None, ())}
        table.origin.notices.append(
            f"column {_titles(table, key)} taken as the edge{weighing} and column {_titles(table, node)} as "
            f"the node; to choose others give {option(**unnamed)}"
        )
    return key, node[0], weight


def named_key(table: Table) -> list[int]:
    """The columns that the user named for the edge."""
    wanted = headers.column_list(table.names, table.origin.options.edge)
    return [table.column("edge", column) for column in wanted]


def edges_by_key(table: Table, key: list[int]) -> Coded:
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


def _guessed_list_column(table: Table) -> int | None:
    """Lists under a name for members; else the only column of lists, if more than commas show it."""
    nodes = headers.with_role(table.names, headers.NODE[0] | headers.NODE[1])
    key = _likely_key(table, None)
    free = [at for at in range(min(table.width, 500)) if at not in key]
    lists = [at for at in free if are_lists(cells_of(table.sample, at))]
    if nodes and key and lists and _key_counts(table, key)[0] < 0.9:
        free = nodes if len(nodes) == 1 else []  # a long table, whatever its other columns hold
    if table.width > 2:  # a shop's export has notes and tags on a few of its rows
        free = [at for at in free if is_mostly_filled(table.sample, at) or _is_filled_later(table, at)]
    named = [at for at in free if at in nodes or headers.lists_members(table.names[at])]
    if fitting := [at for at in named if _holds_lists(table, at, key)]:
        return _preferred(table, fitting, lists)
    if len(lists) == 1 and lists[0] in free and not (nodes and key) and not _has_commas(table, lists[0]):
        return lists[0] if _holds_lists(table, lists[0], key) else None
    return None


def _is_filled_later(table: Table, column: int) -> bool:
    """Whether a column named for members is mostly filled, though not in the first rows."""
    if len(table.sample) == table.height or not headers.mentions_members(table.names[column]):
        return False
    return 2 * int(np.count_nonzero(table.ids([column]).codes != BLANK)) >= table.height


def _preferred(table: Table, fitting: list[int], lists: list[int]) -> int:
    """The column whose name most suggests members, with a notice of the other columns of lists."""
    ranks = {at: headers.rank_as_members(table.names[at]) for at in fitting}
    column = min(fitting, key=ranks.__getitem__)
    if len(fitting) > 1 and ranks[column] == headers.UNRANKED:
        raise refusal(table, f"several columns hold lists; name the members' with {option(node=...)}")
    if others := [
        at for at in lists if at != column and not table.names[at].startswith(f"{table.names[column]}.")
    ]:
        table.origin.notices.append(
            f"the members of {shown(table.title(column))} taken as the nodes; for those of "
            f"{_titles(table, others)} give {option(node=...)}"
        )
    return column


def _holds_lists(table: Table, column: int, key: list[int]) -> bool:
    """Where the edges' ids repeat, a row is one member, whose name may well hold a comma."""
    options = table.origin.options
    if column in table.list_columns or options.split is not None:
        return column in table.list_columns or options.split != NEVER
    cells = cells_of(table.sample, column)
    if len(cells) < len(table.sample) < table.height <= _ROWS_SEEN_WHOLE:
        cells = [cell for cell in table.values(column) if isinstance(cell, str)]
    name = str(table.title(column))
    plural = headers.is_plural(name)
    spaced = any(" " in cell for cell in cells) and (
        headers.plain(name) in headers.MEMBER_LIST
        or all(re.fullmatch(r"(?:[^\s\d]*+\d\S*+ *+)++", c) for c in cells)
    )
    if not spaced and parting_of(cells) is None:
        return False
    lists, expected = are_lists(cells), plural or options.node is not None
    if not key:
        return lists or expected
    distinct, has_gaps = _key_counts(table, key)
    commas = _has_commas(table, column)
    if distinct < 0.9:
        holds = lists and plural and not (commas and options.edge)
    elif has_gaps:
        holds = lists and (plural or not commas)
    else:
        holds = lists or (distinct == 1 and expected)
    if lists and not holds and (plural or not commas):
        table.origin.notices.append(
            f"each cell of column {shown(table.title(column))} taken as one node; if they are lists, name "
            f"what parts them with {option(split=...)}"
        )
    return holds


def _has_commas(table: Table, column: int) -> bool:
    """Whether nothing but commas parts the cells, with no brackets around them."""
    cells = cells_of(table.sample, column)
    parting = parting_of(cells)
    return parting is not None and parting.name == "','" and not all(map(is_printed_list, cells))


def _likely_key(table: Table, node: int | None) -> list[int]:
    if table.kind == "edges" or table.origin.options.edge:
        return [] if table.kind == "edges" else named_key(table)
    found = (_only_candidate(table, words, {node, *table.list_columns}) for words in headers.EDGE)
    free = _free_columns(table, {node, table.weight_column()})
    return next(filter(None, found), free if len(free) == 1 and node is not None else [])


def _key_counts(table: Table, key: list[int]) -> tuple[float, bool]:
    """The share of the keys that are distinct, and whether some rows have none."""
    values, codes = edges_by_key(table, key)
    named = int(np.count_nonzero(codes != BLANK))
    return len(values) / named if named else 1, named < len(codes)


def _free_columns(table: Table, taken: set[int | None]) -> list[int]:
    indexed = table.width > 2 and bool(table.names) and headers.is_index(table.names[0])
    return [column for column in range(indexed, table.width) if column not in taken]


def _only_candidate(table: Table, words: frozenset[str], taken: set[int | None]) -> list[int]:
    found = [column for column in headers.with_role(table.names, words) if column not in taken]
    return found if len(found) == 1 else []


def _titles(table: Table, columns: range | list[int]) -> str:
    return listed([table.title(column) for column in columns])
