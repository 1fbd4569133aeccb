"""What the name of a column says about its role."""

import re
from collections.abc import Sequence
from functools import lru_cache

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
        "reaction complex net tid"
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
MEASURES = _words(
    "qty quantity price amount total rating score value cost sales discount tax year age weight count"
)
TOTAL = _words("total totals grandtotal sum all")
MEMBER_LIST = _words("nodes vertices members items products authors participants ingredients tags genes")
LABEL = _words(
    "label labels cluster class community group category partition block truth groundtruth pin type"
)
# Names over lists of members, the likeliest first. The short ones are tags of RIS and Web of Science.
_LISTS_BY_RANK = tuple(
    re.findall(
        r"\w+",
        "nodes node members member authors author items item products product fau au a1 authorships "
        "authornames creators vertices participants attendees cast actors stars players inventors sponsors "
        "cosponsors recipients ingredients genes genesymbols subunits basket itemlist transactions tracks "
        "tags hashtags keywords authorkeywords genres categories",
    )
)
UNRANKED = len(_LISTS_BY_RANK)
_FIELDS = {  # what a user may call a bibliography's field, whatever its format calls it
    "author": "authors author fau au a1",
    "editor": "editors editor be ed a2",
    "keyword": "keywords keyword authorkeywords kw de ot manualtags",
    "reference": "references citedreferences cr",
    "mesh": "mh",
    "title": "ti t1",
    "journal": "sourcetitle so jo jf t2 jt",
    "year": "publicationyear py y1",
    "doi": "di do",
}
_USUAL_WORDS = _words(
    "id name title date time type code number no description category year price quantity qty amount url "
    "source status country city key value label rating"
).union(*EDGE, *NODE, MEMBER_LIST)
_PAIRS = ("source target", "from to", "src dst", "src dest", "sender receiver", "sender recipient")
_ID_ENDING = re.compile(r"(?<=.{3})(id|ids|idx|index|no|nr|number|name|key|code)$")
_NUMBERED = re.compile(r"(.*?[^\W\d_])(?:[\W_]*[0-9]+(?:[\W_]+(name|id))?|[\W_]+[a-z])")


@lru_cache(maxsize=64)  # many rules ask in turn about each name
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


def has_usual_word(name: str) -> bool:
    """Whether a short name holds a word that headers often have, as "Movie Title" does."""
    return name.count(" ") < 3 and (mentions(name, _USUAL_WORDS) or lists_members(name))


def mentions(name: str, *vocabularies: frozenset[str]) -> bool:
    """Whether any word of a name such as "itemDescription" is in one of the vocabularies."""
    parts = {part.casefold() for part in re.findall(r"[A-Z]+(?![a-z])|[^\W\d_][^\W\d_A-Z]*", name[:100])}
    return any(not parts.isdisjoint(words) for words in vocabularies)


def mentions_members(name: str) -> bool:
    """Whether a name has a word for a node, or for several."""
    return mentions(name, *NODE, frozenset({*_LISTS_BY_RANK, "lineitem"}))


def rank_as_members(name: str) -> int:
    """How well the name suits the list of an edge's members: 0 is best, and `UNRANKED` not at all."""
    return _LISTS_BY_RANK.index(plain(name)) if plain(name) in _LISTS_BY_RANK else UNRANKED


def lists_members(name: str) -> bool:
    """Whether lists under this name would be of an edge's members."""
    return rank_as_members(name) < UNRANKED


def is_plural(name: str) -> bool:
    """Whether the name promises several things in a cell."""
    several = re.search(r"[a-rtv-z]s\b|list", name.casefold()) is not None
    return several or (lists_members(name) and not has_role(name, NODE[0] | NODE[1]))


def are_numbered(names: Sequence[str]) -> bool:
    """Whether the names only count the columns, after any index: 0, 1, 2 or V1, V2, V3."""
    rest = list(names[1:] if names and is_index(names[0]) else names)
    styles = (("", 0), ("V", 1), ("X", 1), ("column_", 0))
    return len(rest) > 1 and any(
        all(name == f"{word}{first + at}" for at, name in enumerate(rest)) for word, first in styles
    )


def suggests_roles(names: Sequence[str]) -> bool:
    """Whether there are usual names for both an edge and a node, or for several members."""
    roles = (with_role(names, stated | suggested) for stated, suggested in (EDGE, NODE))
    return all(roles) or names_members(names)


def names_members(names: Sequence[str]) -> bool:
    """Whether the names alone show columns of members. Letters such as t, u and v may well be nodes."""
    return bool(member_columns(names)) and any(len(name) > 1 for name in names)


def states_roles(names: Sequence[str]) -> bool:
    """Whether the names say outright which column is the edge and which the node."""
    return bool(with_role(names, EDGE[0]) and with_role(names, NODE[0]))


def stem(name: str) -> str:
    """The word in a numbered name such as "Item 2"; empty for any other name."""
    match = _NUMBERED.fullmatch(name.casefold().strip()) if len(name) < 50 else None
    return match[1] + (match[2] or "") if match else ""


def member_columns(names: Sequence[str]) -> list[int]:
    """The columns that each hold one member of the row's edge: source and target, or item 1, item 2, ..."""
    plains = [plain(name) for name in names]
    timed = ("i j", "u v") if {"t", "time", "timestamp"} & set(plains) else ()
    for pair in map(str.split, (*_PAIRS, *timed)):
        if set(pair) <= set(plains):
            return sorted(map(plains.index, pair))
    stems: dict[str, list[int]] = {}
    for column, name in enumerate(names):
        stems.setdefault(stem(name), []).append(column)
    known = NODE[0] | NODE[1] | {"column", "col", "name", "id", "star", "inventor"}
    return next(
        (columns for word, columns in stems.items() if len(columns) > 1 and has_role(word, known)), []
    )


def named_column(names: Sequence[str], wanted: Column) -> int | None:
    """The column of this name: as written, or else whatever its case and punctuation."""
    for spelling in (str, plain):
        spelled = [spelling(name) for name in names]
        if isinstance(wanted, str) and spelling(wanted) and spelling(wanted) in spelled:
            return spelled.index(spelling(wanted))
    others = _FIELDS.get(plain(str(wanted)).removesuffix("s"), "").split()
    return next((spelled.index(other) for other in others if other in spelled), None)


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
