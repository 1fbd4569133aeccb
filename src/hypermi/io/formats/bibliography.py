"""What the bibliographies share: each entry is an edge, of its authors unless another field is named."""

import re
from collections.abc import Collection, Iterable
from typing import Any

from hypermi.core.incidences import Incidences
from hypermi.io.files import InputFile
from hypermi.io.formats import records
from hypermi.io.options import option
from hypermi.io.origin import listed
from hypermi.io.text.decoding import whole_text
from hypermi.io.text.splitting import line_at

OPTIONS = records.OPTIONS

Entry = dict[str, Any]


def from_entries(file: InputFile, entries: list[Entry], authors: str, key: str) -> Incidences:
    """The edges of entries whose fields `authors` and `key` hold those."""
    from hypermi.io.tables.record_table import RecordTable

    if not entries:
        raise file.error("the bibliography has no entries")
    keys = [entry.get(key) for entry in entries]
    table = RecordTable(file, entries, keys if None not in keys and len(set(keys)) == len(keys) else None)
    if file.options.node is None and authors not in table.names:
        fields = listed(table.names)
        raise file.error(f"no entry has an author; choose one of the fields {fields} with {option(node=...)}")
    return records.from_table(table)


def tagged_entries(file: InputFile, parser: Any, lists: Collection[str], wrapped: int = 0) -> list[Entry]:
    """The entries of a text whose lines start with tags, by a parser of rispy.

    Each line under one of the tags in `lists` is an item; under any other, the lines are one text.
    If `wrapped` is given, a line at least that long runs on in the next, unless that has a tag.
    """
    text = whole_text(file)
    _check_ends(file, text, parser.START_TAG)
    lines: list[list[str]] = []
    tags, last = {parser.START_TAG: parser.START_TAG}, "ER"
    parse_line = parser().parse_line
    for line in filter(None, map(str.rstrip, text.decode().split("\n"))):
        tag = parse_line(line)[0]
        if tag is None and last != "ER" and 0 < wrapped <= len(lines[-1][-1]):
            lines[-1].append(line.strip())
        # rispy would give what follows an entry's first line to a field of the entry before.
        elif tag == parser.START_TAG or (last != "ER" and (tag is not None or last != parser.START_TAG)):
            lines.append([line])
            last = last if tag is None else tags.setdefault(tag, tag)
    found = parser(mapping=tags, list_tags=tags, delimiter_tags_mapping={}).parse_lines(map(" ".join, lines))
    return [{tag: field_of(tag in lists, parts) for tag, parts in entry.items()} for entry in found]


def field_of(is_list: bool, lines: Iterable[str] | str) -> list[str] | str:
    """A field from its lines."""
    parts = [lines] if isinstance(lines, str) else list(filter(None, lines))
    return parts if is_list else " ".join(parts)


def _check_ends(file: InputFile, text: bytes, start: str) -> None:
    """rispy would drop an entry that is cut off, or join it to the next, without a word."""
    opened = None
    for mark in re.finditer(rb"(?m)^(%b |ER\b)" % start.encode(), text):
        if opened is not None and mark[0] != b"ER":
            break
        opened = None if mark[0] == b"ER" else mark.start()
    if opened is not None:
        raise file.error(
            "this entry has no ER line to end it; is the file cut off?", f"line {line_at(text, opened)}"
        )
