"""SPMF's transactions, plain or with utilities (``1 2:9:4 5``), and its sequences (``1 -1 2 3 -1 -2``)."""

import re

from hypermi.core.incidences import Incidences, id_tuple
from hypermi.io.coding import coded_integers, from_runs
from hypermi.io.files import InputFile
from hypermi.io.formats.graphs import told_apart
from hypermi.io.text.decoding import opening_text, whole_text
from hypermi.io.text.dialect import SPACE, Dialect
from hypermi.io.text.rows import split_rows

OPTIONS: set[str] = set()
_UTILITIES = re.compile(r"([0-9][0-9 ]*+): *-?[0-9.]++ *:([-0-9. ]++)(?::[0-9]+)?")
_SEQUENCE = re.compile(r"[0-9<][-0-9 <>\[\]]*(?<= -1) +-2(?: +SUtility:\S+)?")


def recognises(file: InputFile) -> bool:
    """By its first line, or by the utilities or the ends of sequences in every line."""
    text = opening_text(file)[: 1 << 16]
    if text.startswith(("@CONVERTED_FROM_", "@ITEM=")):
        return True
    lines = [line.strip() for line in text.split("\n")[:20] if line.strip() and line[0] not in "#%@"]
    lines = lines[:-1] or lines
    return bool(lines) and (all(map(_SEQUENCE.fullmatch, lines)) or _have_utilities(lines))


def read(file: InputFile) -> Incidences:
    """An edge for each line. Items go by the names that ``@ITEM`` lines give them."""
    text = whole_text(file)
    names = {
        int(item): name.decode().strip() for item, name in re.findall(rb"(?m)^@ITEM=([0-9]{1,18})=(.*)", text)
    }
    text = re.sub(rb"(?m)^[@#%].*", b"", text)
    if re.search(rb" -1 +-2\b", text[: 1 << 20]) and not _have_utilities(
        text.decode().strip().split("\n")[:1]
    ):
        text = re.sub(rb"-[12]\b|<[0-9]+>|\[[0-9]+\]|SUtility:.*", b"", text)
        file.notices.append("each sequence taken as one edge of its items; their order is set aside")
    elif b":" in text:
        text = re.sub(rb":.*", b"", text)
        file.notices.append("the utilities of transactions and items set aside")
    rows = split_rows(file, text, Dialect(SPACE))
    members = coded_integers(rows.cells.whole_numbers("the item"))
    if names:
        items = id_tuple(members.values)
        members = members._replace(
            values=told_apart([names.get(int(str(item)), "") for item in items], items)
        )
    return from_runs(members, rows.sizes)


def _have_utilities(lines: list[str]) -> bool:
    """Whether each line has as many utilities as items, and some line several, as a time of day has not."""
    found = [_UTILITIES.fullmatch(line) for line in lines]
    counts = [(len(one[1].split()), len(one[2].split())) for one in found if one]
    return all(found) and all(items == values for items, values in counts) and max(counts)[0] > 1
