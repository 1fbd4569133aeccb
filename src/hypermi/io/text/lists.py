"""Cells that each list several members: what parts them, decided once for a whole column."""

import re
from collections.abc import Callable, Iterable, Sequence
from itertools import islice
from typing import NamedTuple

from hypermi.io.text.numbers import is_number
from hypermi.io.text.printed_lists import is_printed_list, unwrapped

GAP = "\x1f"  # stands between members once a cell is parted
BREAK = "\x1e"  # stands for a line break within a cell
NEVER = "none"

_CELLS_THAT_DECIDE = 1000
_ANY_MARK = re.compile(r"[;|,&<\[({\n]| and ")
_RARE_MARKS = ("\uff1b", "\u3001", "\uff0c", " + ", " - ", "/")  # the first three are East Asian
_ANGLED = re.compile(r"\s*(?:<[^<>]++>\s*)++")
_CAPITAL = r"[A-ZÀ-ÖØ-ÞĀ-ž]"
_INITIALS = rf"(?:{_CAPITAL}[a-z]?\.[ -]?|{_CAPITAL}[ -]?){{1,5}}"
_SUFFIX = r"(?:Jr|Sr|II|III|IV|Inc|Ltd|LLC|PhD|Ph\.D)\.?"
_END = rf"(?= *(?:[,;&\n{GAP}]|and |$))"
_COMMA = rf",(?! {_SUFFIX}{_END})"
_SEMICOLON = r";(?<!&amp;)(?<!&quot;)(?<!&apos;)(?<!&#39;)"
_CONJUNCTION = r"[,;]? (?:&|and) "
_WITH_INITIALS = "',', with initials kept"
_IN_PAIRS = "every second ','"
_ASIDE = r"\([^()\n]{1,200}+\)"
_PARTICLES = r"(?: ?(?:van|von|de[lnr]?|d[aiou]s?|l[ae]|ter)\b)*"
_ENTITY = re.compile(r"&#?\w{1,8};")


class Parting(NamedTuple):
    """How the cells of one column are parted."""

    name: str  # for messages
    pattern: str  # what stands between two members
    sure: bool = True  # whether the cells alone show that they are lists
    last_conjunction: bool = False  # "a, b & c"
    full_stop: bool = False  # "a, b, c."
    asides: bool = False  # "a (x, y), b"


def parting_of(cells: Sequence[str], split: str | None = None) -> Parting | None:
    """The parting that the user asked for, or else that the cells show; None if they are not parted."""
    if split is not None:
        named = {" ": r"[ \t]+", "and": r" and ", "<>": r"> *<", "\n": BREAK}
        return None if split == NEVER else Parting(repr(split), named.get(split, re.escape(split)))
    marked = [cell.strip()[:5000] for cell in islice(filter(_ANY_MARK.search, cells), _CELLS_THAT_DECIDE)]
    if (rare := _rare_marks(cells[:_CELLS_THAT_DECIDE])) or not marked:
        return rare
    if _most(map(_ANGLED.fullmatch, marked)):
        return Parting("'<a><b>'", r"> *<")
    printed = _most(map(is_printed_list, marked))
    bare = [re.sub(r'"[^"]*+"', "q", _ENTITY.sub("", unwrapped(cell))) for cell in marked]
    if printed:
        mark = next((mark for mark in ";|," if any(mark in cell for cell in bare)), "")
        spaced = not mark and all(re.fullmatch(r"[-0-9q\s]*", cell) for cell in bare)  # as NumPy prints
        return parting_of((), mark or (" " if spaced else ","))
    outer = [re.sub(_ASIDE, "", cell).strip() for cell in bare]
    found = next(filter(None, (rule(outer) for rule in _RULES)), None)
    return None if found is None else _with_endings(found, outer)._replace(asides=outer != bare)


def parted_lines(cells: Sequence[str], parting: Parting) -> str:
    """A line for each cell, with `GAP` between its members. Quotes around a member stay."""
    text = "\n".join(cells)
    if text.count("\n") >= len(cells) or any(bracket in text for bracket in ")]}"):
        text = "\n".join(unwrapped(cell).replace("\n", BREAK) for cell in cells)
    if parting.pattern == r"> *<":
        text = re.sub(r"(?m)^ *<|> *$", "", text)
    if " et al" in text:
        text = re.sub(r"(?m)[,;]? et al\.?$", "." * parting.full_stop, text)
    if parting.full_stop:
        text = re.sub(r"(?m)\.$", "", text)
    if parting.last_conjunction:
        text = re.sub(rf"(?m)^(.*[^,;\n]){_CONJUNCTION}", rf"\1{GAP}", text)
    if parting.name == _IN_PAIRS:
        text = re.sub(rf"(, [^,\n{GAP}]*+), ", rf"\1{GAP}", text)
    elif '"' in text or parting.asides:
        whole = rf'(?<![^\s;|,{GAP}])"(?:[^"\n]|"")*+"' + f"|{_ASIDE}" * parting.asides
        text = re.sub(f"({whole})|{parting.pattern}", lambda match: match[1] or GAP, text)
    elif parting.pattern == _SEMICOLON and "&" not in text:
        text = text.replace(";", GAP)  # the commonest case, at a tenth of the cost
    else:
        text = re.sub(parting.pattern, GAP, text)
    return text.replace(BREAK, " ")


def members_of(cells: Sequence[str], parting: Parting) -> list[list[str]]:
    """The members of each cell."""
    lines = parted_lines(cells, parting).split("\n") if cells else []
    return [[_unquoted(part) for part in map(str.strip, line.split(GAP)) if part] for line in lines]


def split_cells(cells: Sequence[str], split: str | None = None) -> list[list[str]] | None:
    """The members of each cell of a column, or None unless `split` or the cells show that they are lists.

    >>> split_cells(["Lee, A., Ray, B. & Kim, C.", "", "Lee, A. & Ray, B."])
    [['Lee, A.', 'Ray, B.', 'Kim, C.'], [], ['Lee, A.', 'Ray, B.']]
    >>> split_cells(["Paris, France", "Lyon, France"]) is None
    True
    """
    parting = parting_of(cells, split)
    if parting is None or (split is None and not are_lists(cells)):
        return None
    return members_of(cells, parting)


def are_lists(cells: Iterable[str]) -> bool:
    """Whether the cells show by themselves that they are lists, and not names or prose with a comma."""
    some = list(islice(filter(None, cells), _CELLS_THAT_DECIDE))
    parting = parting_of(some)
    if parting is None or not parting.sure:
        return False
    several = [members for members in members_of(some, parting) if len(members) > 1]
    words = [member.count(" ") + 1 for members in several for member in members]
    # A cited reference is long, and so is a clause, but that starts in lower case.
    clauses = _most(members[-1][:1].islower() for members in several)
    longest = 20 if parting.name == "'|'" or (parting.name == "';'" and not clauses) else 4
    return len(several) >= max(1, len(some) / 10) and sum(words) <= longest * len(words)


def parts_inverted_names(lines: Sequence[str], mark: str) -> bool:
    """Whether lines read "Lee, A.; Ray, B.". A line of one such name has a comma, but not the mark."""
    parted = [cell for line in lines if mark in line for cell in line.split(mark) if cell.strip()]
    inverted = sum(cell.count(",") == cell.count(", ") == 1 for cell in parted)
    lists = sum(line.count(",") > 1 for line in lines if mark not in line)
    return inverted >= 0.8 * len(parted) > 4 * lists


def are_lists_of_names(lines: Sequence[str]) -> bool:
    """Whether whole lines read "Lee, A., Ray, B.", "Ann Lee and Bo Ray" or "Ann, Bo & Cy"."""
    if any(re.search(r'[\t;|"]|,\S', line) for line in lines) or not are_lists(lines):
        return False
    parting = parting_of(lines)
    assert parting is not None
    if parting.name in ("'and'", "'&'"):
        joined = 2 * sum(parting.pattern in line for line in lines) > len(lines)
        return joined and _most(name[0].isupper() for names in members_of(lines, parting) for name in names)
    ragged = len({line.count(",") for line in lines}) > 1
    return parting.name == _WITH_INITIALS or (ragged and parting.last_conjunction and len(lines) > 3)


def _rare_marks(cells: Sequence[str]) -> Parting | None:
    """These also stand in names, dates and paths. Lists differ in length, and their members change places."""
    text, cells = "".join(cells), list(filter(None, cells))
    for mark in (mark for mark in _RARE_MARKS if mark in text and "://" not in text):
        lists = [cell.split(mark) for cell in cells]
        several = [members for members in lists if len(members) > 1]
        usual = sum(_ANY_MARK.search(cell) is not None for cell in cells)
        if len(several) > max(len(cells) / 3, 3 * usual) and len(set(map(len, lists))) > 1:
            firsts = {members[0] for members in several}
            moved = firsts.intersection(member for members in several for member in members[1:])
            sure = len(moved) >= max(3, len(firsts) / 5) and max(map(len, several)) > 2
            spaced = " " in text and _most(mark in word for cell in cells for word in cell.split())
            if not spaced and (sure or (len(firsts) > len(several) / 2 and not _are_phrases(several))):
                return Parting(repr(mark.strip()), re.escape(mark), sure)
    return None


def _surnames_then_initials(cells: list[str]) -> Parting | None:
    """As PubMed writes: "Lee A, Ray BC; The Study Group"."""
    names = [name for cell in cells for name in re.split("[,;] ", cell)]
    if any(", " in cell for cell in cells) and _most(re.fullmatch(rf".+ {_INITIALS}", n) for n in names):
        return Parting("','", f"{_COMMA}|;")
    return None


def _semicolons_or_bars(cells: list[str]) -> Parting | None:
    """They go before commas, which names may hold, unless they are strays among lists with commas."""
    mark = max(";|", key=lambda mark: sum(mark in cell for cell in cells))
    if 4 * sum(mark in cell for cell in cells) <= sum(c.count(",") > 1 and mark not in c for c in cells):
        return None
    return Parting(repr(mark), _SEMICOLON if mark == ";" else r"\|")


def _line_breaks(cells: list[str]) -> Parting | None:
    return Parting("line breaks", BREAK) if _most("\n" in cell for cell in cells) else None


def _ands(cells: list[str]) -> Parting | None:
    """As BibTeX writes: "Lee, Ann and Ray, Bo", or "Ann Lee and Bo Ray"."""
    for word in (" and ", " & "):
        if parts_inverted_names(cells, word):
            return Parting(repr(word.strip()), word)
        if _most(word in cell and "," not in cell for cell in cells):
            sure = any(cell.count(word) > 1 for cell in cells)
            if sure or not _are_phrases([cell.split(word) for cell in cells]):
                return Parting(repr(word.strip()), word, sure)
    return None


def _are_phrases(lists: list[list[str]]) -> bool:
    """Whether the parts are runs of small words, which spaces would part just as well."""
    parts = [part for parts in lists for part in parts]
    return all(map(str.islower, parts)) and any(" " in part for part in parts)


def _commas(cells: list[str]) -> Parting | None:
    lists = [[part.strip() for part in re.split(f"{_CONJUNCTION}|{_COMMA}", c)] for c in cells if "," in c]
    if not lists:
        return None
    if any(", " in cell for cell in cells):
        if _have_initials(lists):
            return Parting(_WITH_INITIALS, rf"{_COMMA}(?! ?{_INITIALS}{_PARTICLES}{_END})")
        if _are_in_pairs(lists):
            return Parting(_IN_PAIRS, ",")
    # One comma and a space is how a single name is turned round, or a place is given.
    listing = any(cell.count(",") > 1 or re.search(r",\S", cell) for cell in cells)
    return Parting("','", _COMMA, sure=listing and not all(map(is_number, cells)))


def _have_initials(lists: list[list[str]]) -> bool:
    """Whether every second part is initials. With full stops they tell even among the names of groups."""
    pattern = re.compile(rf"{_INITIALS}{_PARTICLES}(?:, {_SUFFIX})?")
    initials = [[bool(pattern.fullmatch(part)) for part in parts] for parts in lists]
    dotted = [part for parts in lists for part in parts if "." in part and pattern.fullmatch(part)]
    if 3 * len(dotted) > sum(map(len, lists)) and _most(not one[0] for one in initials):
        return True
    return _most(all(one[1::2]) and not any(one[::2]) for one in initials)


def _are_in_pairs(lists: list[list[str]]) -> bool:
    """As in "Lee, Ann, Ray, Bo": the parts pair off in every list, and surnames are seldom given names."""
    lengths = set(map(len, lists))
    if len(lists) < 6 or len(lengths) < 2 or any(length % 2 for length in lengths):
        return False
    surnames, given = ({part for parts in lists for part in parts[at::2]} for at in (0, 1))
    named = _most(part[:1].isupper() for part in given) and _most(" " not in part for part in surnames)
    return named and 10 * len(surnames & given) <= len(surnames)


_RULES: tuple[Callable[[list[str]], Parting | None], ...] = (
    _surnames_then_initials,
    _semicolons_or_bars,
    _line_breaks,
    _ands,
    _commas,
)


def _with_endings(parting: Parting, cells: list[str]) -> Parting:
    """A last "and" or a full stop is punctuation if nearly all lists end so, and few members before."""
    lists = [parts for cell in cells if len(parts := re.split(parting.pattern, cell)) > 1]
    if not lists:
        lists = [[cell] for cell in cells]
    earlier = [part for parts in lists for part in parts[:-1]]

    def closes(pattern: str) -> bool:
        rare = 5 * sum(bool(re.search(pattern, part)) for part in earlier) <= len(earlier)
        return rare and _most(re.search(pattern, parts[-1]) for parts in lists)

    conjunction = parting.pattern.strip() not in ("and", "&") and closes(" (?:&|and) ")
    return parting._replace(last_conjunction=conjunction, full_stop=bool(earlier) and closes(r"\.$"))


def _most(tests: Iterable[object]) -> bool:
    passed = list(map(bool, tests))
    return sum(passed) >= 0.8 * len(passed) > 0


def _unquoted(member: str) -> str:
    return member[1:-1].replace('""', '"') if len(member) > 1 and member[0] == member[-1] == '"' else member
