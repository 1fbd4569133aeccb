"""Which character parts the cells of a text, which starts a comment, and whether quotes protect."""

import re
from collections import Counter
from collections.abc import Callable
from typing import NamedTuple

from hypermi.io.options import option
from hypermi.io.origin import Origin
from hypermi.io.rules import last_word
from hypermi.io.text.lists import GAP, NEVER, are_lists_of_names, parts_inverted_names

SPACE = " "  # as a delimiter, any run of spaces and tabs
DELIMITER_NAMES = {"\t": "tab", ";": "semicolon", ",": "comma", "|": "|", SPACE: "space", GAP: "none"}
DELIMITER_DOUBT = "cells taken to be parted by"
COMMENT_MARKS = "#%"
DECLARED_DELIMITER = re.compile(r'"?sep=([\t;,|])"?[\t;,| ]*(?:\n|$)', re.IGNORECASE)  # Excel's first line

_QUOTED = re.compile(r'(?<![^\t;,| \n])"(?:[^"]|"")*+"')
_QUOTED_LIST = re.compile(r'"[^"]*[;,|].*"')
_PLAIN_COMMENT = re.compile(r"[#%](?!\w)")
_NUMBERS = re.compile(r"[-+0-9.,eE]*[0-9]( +[-+0-9.,eE]*[0-9])+")
_SAMPLE_BYTES = 1 << 16


class Dialect(NamedTuple):
    """How a text is cut into cells."""

    delimiter: str
    name_marks: str = ""  # comment marks that here begin names, as in a file of hashtags
    quotes: bool = True  # whether a delimiter or a line end between quotes is part of the cell


class _Opening(NamedTuple):
    """The first lines of a text, and how many of them hold each mark outside of quotes."""

    origin: Origin
    text: str
    lines: list[str]
    best: str
    most: int
    second: str
    next_most: int
    spaced: int


class _Choice(NamedTuple):
    delimiter: str
    rival: str = ""  # another that is nearly as likely


_Found = tuple[_Choice, str] | None


def detected_dialect(origin: Origin, text: bytes) -> Dialect:
    """The dialect that the first lines show, with a notice if another delimiter is as likely."""
    sample = text[:_SAMPLE_BYTES].decode(errors="ignore")
    lines = [line.strip() for line in _QUOTED.sub("q", sample).split("\n")]
    lines = [line for line in lines if line and not _PLAIN_COMMENT.match(line)][:500]
    name_marks = "".join(mark for mark in COMMENT_MARKS if _begins_names(mark, lines))
    lines = [line for line in lines if line[0] in name_marks or line[0] not in COMMENT_MARKS]
    counts = Counter({mark: sum(mark in line for line in lines) for mark in "\t;,|"})
    if origin.options.node is not None and (split := origin.options.split or "") in counts:
        rivals = (count for mark, count in counts.items() if mark != split)
        counts[split] *= len(lines) not in rivals  # a mark that every line has parts the columns
    first, second = counts.most_common(2)
    spaced = sum(SPACE in line for line in lines)
    (delimiter, rival), reason = last_word(_RULES, _Opening(origin, sample, lines, *first, *second, spaced))
    origin.details += [f"delimiter {DELIMITER_NAMES.get(delimiter, delimiter)}", reason]
    if rival:
        other = option(delimiter=DELIMITER_NAMES[rival])
        origin.notices.append(f"{DELIMITER_DOUBT} {DELIMITER_NAMES[delimiter]}; the other reading is {other}")
    return Dialect(delimiter, name_marks, quotes=delimiter != "\t" or not _has_plain_quotes(text))


def _begins_names(mark: str, lines: list[str]) -> bool:
    marked = [line for line in lines if line[0] == mark]
    if not marked:
        return False
    # Comments gather at the top. Names turn up inside lines, or head the last line and most others.
    inside = re.compile(rf"[\t;,| ]{mark}\w")
    return any(map(inside.search, lines)) or (lines[-1][0] == mark and len(marked) > len(lines) / 2)


def _has_plain_quotes(text: bytes) -> bool:
    """Web of Science and IMDb quote nothing, so a title may open a quote and never close it.

    If each line below the first has as many tabs as the others, no quote can be protecting anything.
    """
    if b'"' not in text:
        return False
    header, *lines = text.translate(None, bytes(set(range(256)) - set(b"\t\n"))).split(b"\n")
    widths = set(map(len, lines)) - {0}
    return len(widths) == 1 and 2 < len(header) <= max(widths) <= len(header) + 1


def _delimiter_given(opening: _Opening) -> _Found:
    given = opening.origin.options.delimiter
    return (_Choice(given), "it was given") if given else None


def _delimiter_declared(opening: _Opening) -> _Found:
    declared = DECLARED_DELIMITER.match(opening.text)
    return (_Choice(declared[1]), "the first line declares it") if declared else None


def _quoted_lists(opening: _Opening) -> _Found:
    lines = opening.text.split("\n")[:500]
    if opening.most > 1 or not any(_QUOTED_LIST.fullmatch(line.strip()) for line in lines):
        return None
    if any(re.search(r"(^| )q |.+ q$", line) for line in opening.lines) or opening.lines.count("q") < 2:
        return None
    return _Choice(","), "lines are whole quoted lists, as in a CSV file of one column"


def _lists_of_names(opening: _Opening) -> _Found:
    options = opening.origin.options
    if '"' in opening.text or options.format != "auto" or options.edge or options.node is not None:
        return None
    if options.split not in (None, NEVER) and not opening.most:
        return _Choice(GAP), "what parts the members was given, and nothing else parts the lines"
    holds = options.split != NEVER and are_lists_of_names(opening.lines)
    return (_Choice(GAP), "each line is one list of names") if holds else None


def _only_spaces(opening: _Opening) -> _Found:
    if opening.most:
        return None
    named = opening.origin.name.lower().endswith(".csv")
    doubt = named and opening.spaced and not any(map(_NUMBERS.fullmatch, opening.lines))
    return _Choice(SPACE, "," if doubt else ""), "no line has a tab, a semicolon, a comma or a bar"


def _inverted_names(opening: _Opening) -> _Found:
    if opening.best == "," and opening.next_most and parts_inverted_names(opening.lines, opening.second):
        return _Choice(opening.second, ","), "the commas stand within names such as 'Lee, A.'"
    return None


def _spaced_numbers(opening: _Opening) -> _Found:
    lines = opening.lines
    if opening.best == "\t":
        holds = sum(bool(re.fullmatch(r"[0-9]+(\s+[0-9]+)* +[0-9]+(\s+[0-9]+)*", line)) for line in lines) > 1
    else:
        holds = sum(bool(_NUMBERS.fullmatch(line)) for line in lines) > len(lines) / 2
    return (_Choice(SPACE, opening.best), "spaces stand between numbers") if holds else None


def _stray_marks(opening: _Opening) -> _Found:
    lines, rival, most, spaced = opening.lines, opening.best, opening.most, opening.spaced
    in_title = spaced == len(lines) and most == 1 < spaced - 2 and f"{rival} " in lines[0]
    if rival != "\t" and (most < spaced / 10 or in_title):
        return _Choice(SPACE, rival), f"only {most} of {len(lines)} lines have a {rival!r}"
    return None


def _decimal_commas(opening: _Opening) -> _Found:
    lines = opening.lines
    if opening.best != "," or not opening.spaced == len(lines) > opening.most:
        return None
    if any(re.search(r"(?<![0-9]),|,(?![0-9])", line) for line in lines):
        return None
    return _Choice(SPACE, ","), "commas stand only between digits, and spaces in every line"


def _commonest_mark(opening: _Opening) -> _Found:
    tied = opening.next_most == opening.most and opening.best != "\t"
    rival = opening.second if tied else SPACE if opening.most < opening.spaced / 2 else ""
    return _Choice(opening.best, rival), f"{opening.most} of the first {len(opening.lines)} lines have one"


# A space counts only where nothing else serves, as names hold spaces.
_RULES: tuple[Callable[[_Opening], _Found], ...] = (
    _delimiter_given,
    _delimiter_declared,
    _quoted_lists,
    _lists_of_names,
    _only_spaces,
    _inverted_names,
    _spaced_numbers,
    _stray_marks,
    _decimal_commas,
    _commonest_mark,
)
