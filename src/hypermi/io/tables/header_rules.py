"""Whether a row is the header of the rows below it: ordered rules, each with its reason."""

from collections.abc import Callable, Iterable, Sequence
from functools import cached_property

from hypermi.io.rules import Guess, last_word
from hypermi.io.tables import contents, headers
from hypermi.io.tables.contents import Row, is_distinct, overflows, trimmed
from hypermi.io.text.lists import are_lists
from hypermi.io.text.numbers import is_number

_Found = tuple[bool, str] | None


class _Candidate:
    """A row that may be a header, and the rows below."""

    def __init__(self, row: Row, body: Sequence[Row]) -> None:
        self.row, self.body, self.names = row, body, trimmed(row)
        self.words = [name for name in self.names if name]
        # A last row that is cut off is for the reader to refuse; it must not hide the header.
        self.whole = body[:-1] if len(body) > 2 and headers.suggests_roles(self.words) else body

    @cached_property
    def below(self) -> set[str]:
        return {cell for other in self.body if other != self.row for cell in other}

    @cached_property
    def is_regular(self) -> bool:
        """Whether there are rows, and nearly all reach the last name."""
        reaching = sum(len(other) >= len(self.names) for other in self.whole)
        return len(self.words) > 1 and len(self.whole) > 1 and reaching >= 0.9 * len(self.whole)


def is_header(row: Row, body: Sequence[Row]) -> Guess[bool]:
    """Whether a row of words stands out from the rest."""
    return last_word(_RULES, _Candidate(row, body))


def may_be_header(sample: Sequence[Row]) -> bool:
    """Whether the first row is words that no later row has, which is all that an unusual header shows."""
    words = set(sample[0]) - {""}
    return not any(map(is_number, words)) and words.isdisjoint(cell for row in sample[1:] for cell in row)


def member_list_column(header: Row, body: Sequence[Row]) -> int | None:
    """The column that is named for several members, if each row is an edge of its own."""
    names = trimmed(header)
    plural = [column for column, name in enumerate(names) if headers.plain(name) in headers.MEMBER_LIST]
    if not plural:
        return None
    column = plural[-1]
    if column == len(names) - 1:
        return column if not column or is_distinct(body, 0) or overflows(header, body) else None
    # Elsewhere than last, the cells must show that they are lists, unless only a weight stands beside them.
    parted = any(mark in cell for row in body for cell in row[column : column + 1] for mark in ";|,")
    weighted = len(names) == 2 and headers.has_role(names[1], headers.WEIGHT)
    keys = headers.with_role(names, headers.EDGE[0] | headers.EDGE[1])
    own_edges = all(is_distinct(body, key) for key in keys) and not overflows(header, body)
    return column if (parted or weighted) and own_edges else None


def numbered_alike(row: Row, cells: Iterable[str]) -> bool:
    """Whether other cells are named as the row's are: user1,user2 is no header next to user3,user4."""
    stems = set(map(headers.stem, row)) - {""}
    return bool(stems) and any(headers.stem(cell) in stems for cell in cells)


def _stated_roles(it: _Candidate) -> _Found:
    return (True, "the row names the edge's column and the node's") if headers.states_roles(it.row) else None


def _numbered_columns(it: _Candidate) -> _Found:
    """pandas writes 0,1,2 and R writes V1,V2,V3 above columns that have no names."""
    if not headers.are_numbered(it.names) or not it.body or overflows(it.names, it.body):
        return None
    if not it.names[-1].isdigit():
        holds = not numbered_alike(it.words, it.below)
    else:
        cells = [cell for row in it.body for cell in row[len(it.names) - len(it.words) :] if cell]
        indexed = headers.is_index(it.names[0]) and all(row[0].isdigit() for row in it.body)
        full = all(len(row) == len(it.row) for row in it.body)
        floats = any(cell.endswith(".0") for cell in cells) and any(
            len(trimmed(row)) < len(it.names) for row in it.body
        )
        holds = full and (indexed or floats or 2 * sum(map(is_number, cells)) < len(cells))
    return (True, "the row only numbers the columns") if holds else None


def _values_in_row(it: _Candidate) -> _Found:
    if not it.words or any(map(is_number, it.words)):
        return False, "the first row holds a number"
    dated = any(contents.kind_of_cell(word) == contents.DATES for word in it.words[:1])
    return (False, "the first row starts with a date") if dated else None


def _over_typed_columns(it: _Candidate) -> _Found:
    """Strong enough to outweigh a cell that equals its column's name, or rows that are too long."""
    if not it.is_regular or 4 * sum(word in it.below for word in it.words) > len(it.words):
        return None
    if any(contents.kind_of_cell(word) in (contents.DATES, contents.LINKS) for word in it.words):
        return None
    plain = [at for at, name in enumerate(it.names[:200]) if name and name.count(" ") < 4]
    typed = [(at, kind) for at in plain if (kind := contents.kind_of(it.body, at)) != contents.WORDS]
    typed = [(at, kind) for at, kind in typed if len(contents.cells_of(it.body, at)) > 1]
    usual = sum(map(headers.has_usual_word, it.words))
    doubtful = overflows(it.names, it.body) or not it.below.isdisjoint(it.words)
    doubtful |= numbered_alike(it.words, it.below)
    if not typed or (doubtful and len(typed) + usual < 2) or len(set(it.words)) < 0.8 * len(it.words):
        return None
    return True, f"the word {it.names[typed[0][0]]!r:.40} stands above {typed[0][1]}"


def _over_lists(it: _Candidate) -> _Found:
    if len(it.words) > 1 and not it.is_regular:
        return None
    for at, name in enumerate(it.names[:500]):
        usual = headers.is_known(name) or headers.lists_members(name)
        if usual and name not in it.below and are_lists(contents.cells_of(it.body, at)):
            return True, f"the word {name!r:.40} stands above lists"
    return None


def _recurring_words(it: _Candidate) -> _Found:
    """Usual headers may turn up in other columns, as "Member" does in a column of roles."""
    if it.below.isdisjoint(it.words):
        return None
    others = (row for row in it.body if row != it.names)
    own = any(cell == name for row in others for name, cell in zip(it.names, row, strict=False))
    keys = headers.with_role(it.names, headers.EDGE[0] | headers.EDGE[1])
    if not own and headers.suggests_roles(it.names) and any(not is_distinct(it.body, key) for key in keys):
        return None
    return False, "a word of the first row turns up again below"


def _named_like_the_data(it: _Candidate) -> _Found:
    return (False, "later cells are numbered like the first") if numbered_alike(it.words, it.below) else None


def _names_of_members(it: _Candidate) -> _Found:
    listing = len(it.words) <= 3 and member_list_column(it.names, it.body) is not None
    return (True, "the row names columns of members") if listing or headers.names_members(it.names) else None


def _lone_row(it: _Candidate) -> _Found:
    if len(it.words) > 1 and it.body:
        return None
    cornered = len(it.words) > 1 and not it.names[0]
    usual = len(it.words) > 2 and all(map(headers.has_usual_word, it.words))
    return headers.suggests_roles(it.words) or cornered or usual, "only its own words can tell"


def _all_usual_names(it: _Candidate) -> _Found:
    if not all(map(headers.is_known, it.words)) or len(it.whole[0]) < len(it.names):
        return None
    fits = sum(len(trimmed(other)) == len(it.names) for other in it.whole) >= len(it.whole) / 2
    return fits, f"its words are usual headers, and {'most' if fits else 'few'} rows are as long"


def _ragged_rows(it: _Candidate) -> _Found:
    if it.is_regular and not overflows(it.names, it.whole):
        return None
    return False, "the rows differ in length"


def _some_usual_names(it: _Candidate) -> _Found:
    known, usual = (sum(map(test, it.words)) for test in (headers.is_known, headers.has_usual_word))
    rare_below = 10 * sum(map(headers.has_usual_word, it.below)) <= len(it.below)
    if known >= max(1, len(it.words) / 4) or (usual >= max(2, len(it.words) / 2) and rare_below):
        return True, "the row has usual headers"
    return None


def _over_numbers(it: _Candidate) -> _Found:
    columns = (contents.cells_of(it.whole, column) for column in range(len(it.names)))
    if any(cells and all(map(is_number, cells)) for cells in columns):
        return True, "words stand above numbers"
    return False, "nothing sets the first row apart"


_RULES: tuple[Callable[[_Candidate], _Found], ...] = (
    _stated_roles,
    _numbered_columns,
    _values_in_row,
    _over_typed_columns,
    _over_lists,
    _recurring_words,
    _named_like_the_data,
    _names_of_members,
    _lone_row,
    _all_usual_names,
    _ragged_rows,
    _some_usual_names,
    _over_numbers,
)
