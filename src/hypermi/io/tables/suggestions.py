"""The likeliest way to read a table that was refused, chosen from what its columns hold."""

import math
import os
import re
import shlex
from itertools import combinations

import numpy as np

from hypermi.arrays import Ints
from hypermi.errors import InputError
from hypermi.io.tables import contents, headers
from hypermi.io.tables.contents import cells_of
from hypermi.io.tables.matrix_shape import is_matrix
from hypermi.io.tables.table import Table
from hypermi.io.text.lists import are_lists

Choice = dict[str, str]

_COLUMNS_SEEN, _ROWS_SEEN = 40, 200_000
_ID = frozenset({"id"})
_HARMLESS = re.compile(r"[\w ./:()+=@#-]+")  # means the same in double quotes to any shell


def refusal(table: Table, cause: str) -> InputError:
    """An error that ends with the likeliest command, if the columns suggest one."""
    command = likeliest_command(table)
    return table.origin.error(f"{cause}. The likeliest reading is: {command}" if command else cause)


def likeliest_command(table: Table) -> str:
    """A command to paste, or for data in memory a call; empty if no choice of columns gives edges."""
    if not (choice := likeliest_choice(table)):
        return ""
    options, name = table.origin.options, table.origin.name
    kept = ("weight", "split", "delimiter", "encoding", "sheet")
    choice |= {key: str(value) for key in kept if (value := getattr(options, key)) is not None}
    if name in ("", "open file"):
        header = "" if options.header is None else f", header={options.header}"
        keywords = ", ".join(f"{key}={value!r}" for key, value in choice.items())
        return f"hypermi.read({'file' if name else 'frame'}, {keywords}{header})"
    flags = [part for key, value in choice.items() for part in (f"--{key}", value.replace("\t", "tab"))]
    flags += {None: [], True: ["--header"], False: ["--no-header"]}[options.header]
    path = "-" if name == "standard input" else f".{os.sep}{name}" if name.startswith("-") else name
    return " ".join(["hypermi cluster", *map(_quoted, [path, *flags])])


def likeliest_choice(table: Table) -> Choice:
    """The options under which the table most looks like a hypergraph."""
    options = table.origin.options
    columns = [at for at in range(min(table.width, _COLUMNS_SEEN)) if cells_of(table.sample, at)]
    kinds = {at: contents.kind_of(table.sample, at) for at in columns}
    lists = [at for at in columns if kinds[at] != contents.DATES and _is_list(table, at)]
    names = [at for at in columns if at not in table.list_columns and _may_hold_ids(table, at, kinds[at])]
    nodes = names if options.node is None else [table.column("node", options.node)]
    score, key, node = _long_reading(table, names, nodes, kinds)
    if key and contents.is_mostly_filled(table.sample, node):
        lists = [at for at in lists if contents.is_mostly_filled(table.sample, at)]
    named = [at for at in lists if options.node is None and headers.mentions_members(_name(table, at))]
    ends = _ends_of_pairs(table, [at for at in names if kinds[at] != contents.DATES])
    if ends and (node in ends or not key or not _names_edges(table, key[0])):
        return {"node": ",".join(_spelled(table, at) for at in ends)}
    if (
        lists
        and options.node is None
        and not options.edge
        and (score < _SURE or (named and score < _SURE + 2))
    ):
        return {"node": _spelled(table, min(named or lists, key=lambda at: _list_rank(table, at)))}
    if key:
        return {"edge": ",".join(_spelled(table, at) for at in key), "node": _spelled(table, node)}
    if sum(kind == contents.INTEGERS for kind in kinds.values()) >= len(kinds) - 1 > 1 and table.names:
        return {"format": "matrix" if is_matrix(["", *table.names[1:]], table.sample) else "edges"}
    return {"node": ",".join(_spelled(table, at) for at in names)} if len(names) > 1 else {}


_SURE = 8.0  # a score of `_long_reading` that takes usual names, or rows that stand together


def _long_reading(
    table: Table, keys: list[int], nodes: list[int], kinds: dict[int, str]
) -> tuple[float, list[int], int]:
    """The best key and node, with a score. A key's rows stand together, and a node is new in each of them."""
    codes: dict[int, Ints] = {at: table.ids([at]).codes[:_ROWS_SEEN] + np.int64(1) for at in {*keys, *nodes}}
    height = min(table.height, _ROWS_SEEN)
    distinct = {at: _count(column) for at, column in codes.items()}
    blank = {at: float(np.mean(column == 0)) for at, column in codes.items()}
    if wanted := headers.column_list(table.names, table.origin.options.edge):
        keys = [at for at in keys if at == table.column("edge", wanted[0])]
    best: tuple[float, list[int], int] = (0, [], 0)
    for key in keys:
        if not 1 < distinct[key] <= height / 1.2:
            continue
        runs = 1 + int(np.count_nonzero(np.diff(codes[key])))
        variety = math.log(distinct[key], height)
        as_key = 2 * distinct[key] / runs + variety + 2 * _names_edges(table, key)
        as_key += (kinds[key] == contents.INTEGERS) / 2 - (kinds[key] == contents.DATES)
        for node in nodes:
            if node == key or kinds.get(node) == contents.DATES or distinct[node] < 3:
                continue
            fresh = (_count(codes[key] * (height + 1) + codes[node]) - distinct[key]) / (
                height - distinct[key]
            )
            naming = kinds.get(node) == contents.WORDS or headers.mentions(_name(table, node), _ID)
            as_node = 3 * fresh + math.log(distinct[node], height) + naming
            as_node -= 2 * blank[node]
            as_node += headers.mentions_members(_name(table, node)) - 4 * (
                distinct[node] > 0.95 * height > 20
            )
            if fresh > 0.3 and as_key + as_node > best[0]:
                best = (as_key + as_node, [key], node)
    return best[0], _with_occasion(table, best[1], best[2], codes, kinds), best[2]


def _with_occasion(
    table: Table, key: list[int], node: int, codes: dict[int, Ints], kinds: dict[int, str]
) -> list[int]:
    """A customer's rows are one basket for each day, and a committee's one edge for each session."""
    if not key or table.origin.options.edge:
        return key
    keys, height = codes[key[0]], len(codes[key[0]])
    recurring = _count(keys * (height + 1) + codes[node]) < 0.7 * height
    if _names_edges(table, key[0]) and not recurring:
        return key
    for at, occasions in codes.items():
        fits = kinds.get(at) == contents.DATES or _names_edges(table, at)
        if (
            fits
            and at != node
            and np.count_nonzero(occasions) >= 0.9 * height  # not one that only an order's first row has
            and 1.2 * _count(keys) < _count(keys * (height + 1) + occasions) < height / 1.5
        ):
            return [*key, at]
    return key


def _ends_of_pairs(table: Table, columns: list[int]) -> list[int]:
    """Neighbouring columns that draw on the same things, of which there are more than a few."""
    if table.origin.options.edge or table.origin.options.node is not None:
        return []
    for one, other in combinations(columns, 2):
        values = [set(cells_of(table.sample, at)) for at in (one, other)]
        differ = sum(row[one:][:1] != row[other:][:1] for row in table.sample) >= 0.9 * len(table.sample)
        numbers = all(value.isdigit() for value in values[0])  # ids of two kinds may both count from 1
        alike = not table.names or _first_word(table, one) == _first_word(table, other) or not numbers
        shared = other == one + 1 and contents.share_values(table.sample, one, other)
        if shared and differ and alike and min(map(len, values)) > 2:
            return [one, other]
    return []


def _names_edges(table: Table, column: int) -> bool:
    """Whether a column is headed as edges are. An "Email" that holds addresses is a person, not a message."""
    addresses = all("@" in cell and cell[0] != "<" for cell in cells_of(table.sample, column))
    return headers.mentions(_name(table, column), *headers.EDGE) and not addresses


def _first_word(table: Table, column: int) -> str:
    return headers.plain(_name(table, column))[:-1]


def _is_list(table: Table, column: int) -> bool:
    return column in table.list_columns or are_lists(cells_of(table.sample, column))


def _list_rank(table: Table, column: int) -> tuple[int, bool]:
    name = _name(table, column)
    return headers.rank_as_members(name), not headers.mentions(name, frozenset({"name", "names"}))


def _may_hold_ids(table: Table, column: int, kind: str) -> bool:
    name = _name(table, column)
    index = column == 0 and bool(table.names) and headers.is_index(name)
    return kind != contents.FRACTIONS and not index and not headers.mentions(name, headers.MEASURES)


def _name(table: Table, column: int) -> str:
    return table.names[column] if column < len(table.names) else ""


def _count(codes: Ints) -> int:
    return len(np.unique(codes))


def _spelled(table: Table, column: int) -> str:
    """A column's name if that finds it and is safe to paste, else its position."""
    name = _name(table, column)
    safe = _HARMLESS.fullmatch(name) and name[0] != "-" and table.names.count(name) == 1
    return name if safe else str(column + 1)


def _quoted(word: str) -> str:
    if shlex.quote(word) == word:
        return word
    return f'"{word}"' if os.name == "nt" or _HARMLESS.fullmatch(word.replace(",", "")) else shlex.quote(word)
