"""One member a line, and a blank line between two edges."""

import re
from collections import Counter
from itertools import chain

import numpy as np

from hypermi.core.incidences import Incidences
from hypermi.errors import counted
from hypermi.io.coding import from_runs
from hypermi.io.files import InputFile
from hypermi.io.options import option
from hypermi.io.text.decoding import opening_text, whole_text
from hypermi.io.text.dialect import Dialect
from hypermi.io.text.lists import GAP
from hypermi.io.text.rows import split_rows

OPTIONS: set[str] = set()
_BLANK_LINES = re.compile(r"\n(?:[ \t]*+\n)++")
_HEADING = re.compile(r".*:|\[.*\]|[0-9a-f]{40}|(?=.*[0-9])(?=.*[a-f])[0-9a-f]{7,12}(?: .*)?")  # or a commit


def recognises(file: InputFile) -> bool:
    """By blank lines between lines that would be no edges: single words, or names that recur whole."""
    if file.has_table_options or file.options.delimiter is not None:
        return False
    blocks = _blocks(opening_text(file)[: 1 << 16])
    if len(blocks) < 2 or 2 * sum(len(block) > 1 for block in blocks) < len(blocks):
        return False
    lines = [line for block in blocks for line in block[_are_headed(blocks) :]]
    words = {line: re.split(r"[\s,;|]+", line) for line in lines}
    if sum(len(words[line]) == 1 for line in lines) >= 0.9 * len(lines):
        return True
    if len(blocks) < 3 or any(re.search(r"[\t;|]|,\S", line) or line[0].isdigit() for line in words):
        return False
    if len(words) <= 0.9 * len(lines) and _are_names(list(words.values()), blocks):
        file.notices.append(f"each line taken as one name; for one edge a line give {option(format='edges')}")
        return True
    if sum(line.istitle() and not re.search("[0-9]", line) for line in lines) > len(lines) / 2:
        other = option(format="groups")
        file.notices.append(f"if each line is one name, and blank lines part the edges, give {other}")
    return False


def read(file: InputFile) -> Incidences:
    """An edge for each run of lines, without the heading that all of them may have."""
    rows = split_rows(file, whole_text(file), Dialect(GAP, "#%", quotes=False))
    cells = rows.columns([0])
    gaps = [blank.start() for blank in re.finditer(_BLANK_LINES.pattern.encode(), cells.text)]
    _, firsts, sizes = np.unique(np.searchsorted(gaps, cells.starts), return_index=True, return_counts=True)
    if not _are_headed(_blocks(opening_text(file)[: 1 << 16])):
        return from_runs(cells.ids(), sizes)
    file.notices.append(f"the first lines of {counted(len(sizes), 'group')} taken as their ids")
    ids = list(dict.fromkeys(heading.removesuffix(":") for heading in cells[firsts].texts()))
    members = cells[np.delete(np.arange(len(cells)), firsts)].ids()
    return from_runs(members, sizes - 1, None, ids if len(ids) == len(sizes) else None)


def _are_names(lines: list[list[str]], blocks: list[list[str]]) -> bool:
    """Whether the distinct lines have words of their own, or capitalised words that keep their places."""
    uses = Counter(chain.from_iterable(map(set, lines)))
    if sum(min(map(uses.__getitem__, words)) == 1 for words in lines) >= 0.8 * len(lines):
        return True
    firsts, lasts = ({words[at] for words in lines} for at in (0, -1))
    mixed = all(
        sum(len({line.split()[at] for line in block}) > 1 for block in blocks) > len(blocks) / 2
        for at in (0, -1)
    )
    capitals = sum(word[:1].isupper() for word in uses) >= 0.8 * len(uses)
    return capitals and mixed and 10 * len(firsts & lasts) <= len(firsts | lasts)


def _blocks(text: str) -> list[list[str]]:
    blocks = (map(str.strip, block.split("\n")) for block in _BLANK_LINES.split(text)[:200])
    kept = ([line for line in block if line and not re.match(r"[#%](?!\w)", line)] for block in blocks)
    return list(filter(None, kept))


def _are_headed(blocks: list[list[str]]) -> bool:
    others = [line for block in blocks for line in block[1:]]
    headings = all(_HEADING.fullmatch(block[0]) for block in blocks[:-1] or blocks)
    return headings and 2 * sum(bool(_HEADING.fullmatch(line)) for line in others) < len(others)
