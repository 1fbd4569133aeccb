"""What a table's first rows show: any title, the header, and whether it is long, a matrix or edges."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from hypermi.io.options import Options
from hypermi.io.rules import RULE, Guess, first_guess, last_word
from hypermi.io.tables import headers
from hypermi.io.tables.contents import Row, cells_of, trimmed
from hypermi.io.tables.header_rules import is_header, member_list_column, numbered_alike
from hypermi.io.tables.matrix_shape import heads_matrix, is_matrix
from hypermi.io.text.lists import are_lists
from hypermi.io.text.numbers import is_number

SAMPLE_ROWS = 200
MAX_TITLE_ROWS = 12

_Kind = tuple[str, str] | None


class Layout(NamedTuple):
    """How to read a table, and the rules that said so."""

    kind: str  # the format: "table", "matrix" or "edges"
    titles: int = 0  # rows above the header
    has_header: bool = False
    reasons: tuple[str, ...] = ()


def detected_layout(sample: Sequence[Row], options: Options) -> Layout:
    """The layout that the first rows and the user's options point to."""
    if options.header is not False:
        for titles, row in enumerate(sample[: MAX_TITLE_ROWS + 1]):
            body = sample[titles + 1 :]
            if _could_be_titles(sample[:titles], row, body) and (found := _as_header(row, body, options)):
                return found._replace(titles=titles)
    lone_names = options.format == "matrix" and len(sample) == 1 and heads_matrix(sample[0], [["", "1"]])
    if options.header or (lone_names and options.header is None):
        titles = count_titles(sample)
        kind = kind_by_header(sample[titles], sample[titles + 1 :], options)
        return Layout(kind.value, titles, True, (kind.reason,))
    titles = 0 if options.header is False else _count_words_over_numbers(sample)
    kind = kind_by_header((), sample[titles:], options)
    why_none = [] if options.header is False else [is_header(sample[titles], sample[titles + 1 :])]
    return Layout(kind.value, titles, False, (*(no.reason for no in why_none if not no.value), kind.reason))


def kind_by_header(header: Row, body: Sequence[Row], options: Options) -> Guess[str]:
    """The kind of a table whose header is known; an empty one stands for none."""
    return last_word(_KIND_RULES, header, body, options)


def count_titles(sample: Sequence[Row]) -> int:
    """How many rows of a single cell stand above the first wider one."""
    wide = (at for at, row in enumerate(sample[: MAX_TITLE_ROWS + 1]) if len(trimmed(row)) > 1)
    return next(wide, 0)


def _as_header(row: Row, body: Sequence[Row], options: Options) -> Layout | None:
    """The layout if `row` is the header."""
    nodes = [] if options.node is None else [options.node]
    wanted = [*headers.column_list(row, [*options.edge, *nodes]), options.weight or "none"]
    named = [name for name in wanted if name != "none" and not headers.is_position(name)]
    if any(headers.named_column(row, name) is not None for name in named):
        header = Guess(True, f"{RULE}named-columns: the row holds the names that were given")
    else:
        header = is_header(row, body)
    if header.value:
        kind = kind_by_header(row, body, options)
        return Layout(kind.value, 0, True, (header.reason, kind.reason))
    asked = first_guess([_options_given], row, body, options)
    if named and (options.edge or nodes):
        return None
    if heads_matrix(row, body) and ((asked and asked.value == "matrix") or is_matrix(row, body)):
        reason = f"{RULE}over-entries: the row stands above marks or counts"
        return Layout(asked.value if asked else "matrix", 0, True, (reason,))
    return None


def _options_given(header: Row, body: Sequence[Row], options: Options) -> _Kind:
    if options.format in ("table", "matrix", "edges", "columns"):
        return options.format, "the format was given"
    if "," in str(options.node) and options.node not in header:
        return "edges", "several columns of members were named"
    if options.edge or options.node is not None:
        return "table", "the columns were named"
    return ("matrix", "the side of the nodes was given") if options.nodes_in else None


def _edge_and_node(header: Row, body: Sequence[Row], options: Options) -> _Kind:
    if headers.states_roles(header) and member_list_column(header, body) is None:
        return "table", "a column is headed as the edge and one as the node"
    return None


def _marks_or_counts(header: Row, body: Sequence[Row], options: Options) -> _Kind:
    listing = member_list_column(header, body)
    if listing is not None and are_lists(cells_of(body, listing)):
        return None
    bare = not body and len(header) > 1 and not header[0]
    return ("matrix", "the cells are marks or counts") if bare or is_matrix(header, body) else None


def _columns_of_members(header: Row, body: Sequence[Row], options: Options) -> _Kind:
    if headers.member_columns(header) or headers.are_numbered(trimmed(header)):
        return "edges", "several columns each hold a member"
    return None


def _list_of_members(header: Row, body: Sequence[Row], options: Options) -> _Kind:
    column = member_list_column(header, body)
    return (
        None if column is None else ("edges", f"column {header[column]!r:.40} is named for several members")
    )


def _other_header(header: Row, body: Sequence[Row], options: Options) -> _Kind:
    return ("table", "a table with a header has a column for the nodes") if header else None


def _no_header(header: Row, body: Sequence[Row], options: Options) -> _Kind:
    return "edges", "with no header and no matrix, each line lists one edge's members"


_KIND_RULES: tuple[Callable[[Row, Sequence[Row], Options], _Kind], ...] = (
    _options_given,
    _edge_and_node,
    _marks_or_counts,
    _columns_of_members,
    _list_of_members,
    _other_header,
    _no_header,
)


def _could_be_titles(rows: Sequence[Row], header: Row, body: Sequence[Row]) -> bool:
    """Titles hold words, and are not as wide as the table. Above an outright header anything goes."""
    if headers.states_roles(header):
        return True
    # Above usual headers one may be as wide ("Orders, May"), if none of its cells turns up in the data.
    wide = [row for row in rows if len(trimmed(row)) == len(trimmed(header))]
    if wide:
        cells = set(wide[0]) - {""}
        if len(wide) > 1 or not headers.suggests_roles(header) or not all(map(cells.isdisjoint, body)):
            return False
    return not any(all(map(is_number, filter(None, row))) or numbered_alike(header, row) for row in rows)


def _count_words_over_numbers(sample: Sequence[Row]) -> int:
    """How many rows with words stand above rows of nothing but numbers."""
    numeric = [all(map(is_number, filter(None, row))) for row in sample]
    titles = numeric.index(True) if True in numeric else 0
    worded = all(
        not is_number(row[0]) and sum(map(is_number, row)) <= len(trimmed(row)) / 2 for row in sample[:titles]
    )
    return titles if worded and all(numeric[titles:]) and titles <= min(3, len(sample) // 3) else 0
