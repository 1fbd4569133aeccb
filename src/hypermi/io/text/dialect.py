"""Which character parts the cells of a text, and which starts a comment."""

import re
from collections import Counter
from typing import NamedTuple

from hypermi.io.options import option
from hypermi.io.origin import Origin

SPACE = " "  # as a delimiter, any run of spaces and tabs
DELIMITER_NAMES = {"\t": "tab", ";": "semicolon", ",": "comma", "|": "|", SPACE: "space"}
DELIMITER_DOUBT = "cells taken to be parted by"
COMMENT_MARKS = "#%"
DECLARED_DELIMITER = re.compile(r'"?sep=([\t;,|])"?[\t;,| ]*(?:\n|$)', re.IGNORECASE)  # Excel's first line

_QUOTED = re.compile(r'(?<![^\t;,| \n])"(?:[^"]|"")*+"')
_PLAIN_COMMENT = re.compile(r"[#%](?!\w)")
_NUMBERS = re.compile(r"[-+0-9.,eE]*[0-9]( +[-+0-9.,eE]*[0-9])+")
_SAMPLE_BYTES = 1 << 16


class Dialect(NamedTuple):
    """How a text is cut into cells."""

    delimiter: str
    name_marks: str = ""  # comment marks that here begin names, as in a file of hashtags


def detected_dialect(origin: Origin, text: bytes) -> Dialect:
    """The dialect that the first lines show, with a notice if another delimiter is as likely."""
    sample = text[:_SAMPLE_BYTES].decode(errors="ignore")
    declared = DECLARED_DELIMITER.match(sample)
    lines = [line.strip() for line in _QUOTED.sub("q", sample).split("\n")]
    lines = [line for line in lines if line and not _PLAIN_COMMENT.match(line)][:500]
    name_marks = "".join(mark for mark in COMMENT_MARKS if _begins_names(mark, lines))
    lines = [line for line in lines if line[0] in name_marks or line[0] not in COMMENT_MARKS]
    delimiter = origin.options.delimiter or (declared[1] if declared else _likeliest(origin, lines))
    return Dialect(delimiter, name_marks)


def _begins_names(mark: str, lines: list[str]) -> bool:
    marked = [line for line in lines if line[0] == mark]
    if not marked:
        return False
    # Comments gather at the top. Names turn up inside lines, or head the last line and most others.
    inside = re.compile(rf"[\t;,| ]{mark}\w")
    return any(map(inside.search, lines)) or (lines[-1][0] == mark and len(marked) > len(lines) / 2)


def _likeliest(origin: Origin, lines: list[str]) -> str:
    """The delimiter on most lines; a space counts only where nothing else serves, as names hold spaces."""
    counts = Counter({mark: sum(mark in line for line in lines) for mark in "\t;,|"})
    (best, most), (second, next_most) = counts.most_common(2)
    spaced = sum(SPACE in line for line in lines)
    if not most:
        _tell_of_spaces(origin, lines, spaced)
        return SPACE
    if best == "," and next_most and _parts_inverted_names(lines, second):
        _tell_of_choice(origin, second, best)
        return second
    if _spaces_win(lines, best, most, spaced):
        _tell_of_choice(origin, SPACE, best)
        return SPACE
    if next_most == most and best != "\t":
        _tell_of_choice(origin, best, second)
    elif most < spaced / 2:
        _tell_of_choice(origin, best, SPACE)
    return best


def _parts_inverted_names(lines: list[str], mark: str) -> bool:
    """Whether lines read "Lee, A.; Ray, B.". A line of one such name has a comma, but not the mark."""
    parted = [cell for line in lines if mark in line for cell in line.split(mark) if cell.strip()]
    inverted = sum(cell.count(",") == cell.count(", ") == 1 for cell in parted)
    lists = sum(line.count(",") > 1 for line in lines if mark not in line)
    return inverted >= 0.8 * len(parted) > 4 * lists


def _spaces_win(lines: list[str], rival: str, most: int, spaced: int) -> bool:
    if rival == "\t":
        return sum(bool(re.fullmatch(r"[0-9]+(\s+[0-9]+)* +[0-9]+(\s+[0-9]+)*", line)) for line in lines) > 1
    if most < spaced / 10 or sum(bool(_NUMBERS.fullmatch(line)) for line in lines) > len(lines) / 2:
        return True
    # Under a header with spaces, commas that only stand between digits are decimal commas.
    decimal = rival == "," and not any(re.search(r"(?<![0-9]),|,(?![0-9])", line) for line in lines)
    return spaced == len(lines) > most and (decimal or (most == 1 < spaced - 2 and f"{rival} " in lines[0]))


def _tell_of_spaces(origin: Origin, lines: list[str], spaced: int) -> None:
    if spaced and origin.name.lower().endswith(".csv") and not any(map(_NUMBERS.fullmatch, lines)):
        _tell_of_choice(origin, SPACE, ",")


def _tell_of_choice(origin: Origin, taken: str, other: str) -> None:
    origin.notices.append(
        f"{DELIMITER_DOUBT} {DELIMITER_NAMES[taken]}; "
        f"the other reading is {option(delimiter=DELIMITER_NAMES[other])}"
    )
