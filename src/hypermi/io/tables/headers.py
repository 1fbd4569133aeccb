"""What the name of a column says about its role."""

import re
from collections.abc import Sequence

from hypermi.io.options import Column, option
from hypermi.io.origin import Origin, listed, shown


def _words(text: str) -> frozenset[str]:
    return frozenset(text.split())


# The first set of a role states it. The second only suggests it, so using it earns a notice.
EDGE = (
    _words("edge edges hyperedge hyperedges simplex"),
    _words(
        "group set basket cart order transaction invoice receipt trip paper article publication doi document "
        "doc event meeting session committee board club team organization organisation company project "
        "thread question post email message recipe movie film playlist course bill deck draft pathway "
        "reaction complex net"
    ),
)
NODE = (
    _words("node nodes vertex"),
    _words(
        "member item product sku stock person people participant attendee author actor director user "
        "student employee player character customer gene protein metabolite ingredient card tag keyword "
        "word term song track species entity"
    ),
)
WEIGHT = _words("weight weights w wt edgeweight hyperedgeweight multiplicity count frequency freq")
TOTAL = _words("total totals grandtotal sum all")
MEMBER_LIST = _words("nodes vertices members items products authors participants ingredients tags genes")
LABEL = _words(
    "label labels cluster class community group category partition block truth groundtruth pin type"
)
_PAIRS = ("source target", "from to", "src dst", "src dest", "sender receiver", "sender recipient")
_ID_ENDING = re.compile(r"(?<=.{3})(id|ids|idx|index|no|nr|number|name|key|code)$")
_NUMBERED = re.compile(r"(.*?[^\W\d_])(?:[\W_]*[0-9]+|[\W_]+[a-z])")


def plain(name: str) -> str:
    """A name without case, spaces and punctuation."""
    return re.sub(r"[\W_]+", "", name.casefold())


def has_role(name: str, words: frozenset[str]) -> bool:
    """Whether the name is one of the words, perhaps with an ending such as "id"."""
    return plain(name) in words or _ID_ENDING.sub("", plain(name)) in words


def with_role(names: Sequence[str], words: frozenset[str]) -> list[int]:
    """The columns whose names are among the words."""
    return [column for column, name in enumerate(names) if has_role(name, words)]


def is_identifier(name: str) -> bool:
    """Whether a column of this name would say what each row is about."""
    return plain(name) in ("id", "name", "index") or any(has_role(name, words) for words in (*EDGE, *NODE))


def is_index(name: str) -> bool:
    """Whether pandas or R would have written this above the numbers of the rows."""
    return name in ("", "Unnamed: 0", "...1")


def is_known(name: str) -> bool:
    """Whether the name is a common header."""
    return is_identifier(name) or has_role(name, WEIGHT) or plain(name) in MEMBER_LIST


def states_roles(names: Sequence[str]) -> bool:
    """Whether the names say outright which column is the edge and which the node."""
    return bool(with_role(names, EDGE[0]) and with_role(names, NODE[0]))


def stem(name: str) -> str:
    """The word in a numbered name such as "Item 2"; empty for any other name."""
    match = _NUMBERED.fullmatch(name.casefold().strip()) if len(name) < 50 else None
    return match[1] if match else ""


def member_columns(names: Sequence[str]) -> list[int]:
    """The columns that each hold one member of the row's edge: source and target, or item 1, item 2, ..."""
    plains = [plain(name) for name in names]
    for pair in map(str.split, _PAIRS):
        if set(pair) <= set(plains):
            return sorted(map(plains.index, pair))
    stems: dict[str, list[int]] = {}
    for column, name in enumerate(names):
        stems.setdefault(stem(name), []).append(column)
    known = NODE[0] | NODE[1] | {"column", "col", "name", "id"}
    return next(
        (columns for word, columns in stems.items() if len(columns) > 1 and has_role(word, known)), []
    )


def named_column(names: Sequence[str], wanted: Column) -> int | None:
    """The column of this name: as written, or else whatever its case and punctuation."""
    for spelling in (str, plain):
        spelled = [spelling(name) for name in names]
        if isinstance(wanted, str) and spelling(wanted) and spelling(wanted) in spelled:
            return spelled.index(spelling(wanted))
    return None


def is_position(wanted: Column) -> bool:
    """Whether a user's choice of column can be a position."""
    return isinstance(wanted, int) or re.fullmatch(r"\s*[0-9]{1,9}\s*", wanted) is not None


def chosen_column(origin: Origin, names: Sequence[str], width: int, role: str, wanted: Column) -> int:
    """The column that the user chose for a role."""
    if (column := named_column(names, wanted)) is not None:
        if names.count(names[column]) > 1:
            raise origin.error(f"several columns are named {shown(names[column])}; give {role} by position")
        return column
    if is_position(wanted) and 1 <= int(wanted) <= width:
        return int(wanted) - 1
    choices = f"the columns are {listed(names)}, or" if names else "with no header, the columns are"
    raise origin.error(f"no column {shown(wanted)} for {option(**{role: ...})}; {choices} 1 to {width}")


def column_list(names: Sequence[str], wanted: Sequence[Column]) -> list[Column]:
    """The user's choice of columns, with "a,b" taken apart unless it is a name."""
    key: list[Column] = []
    for column in wanted:
        whole = isinstance(column, int) or column in names
        key.extend([column] if whole else map(str.strip, str(column).split(",")))
    return key
