"""The records in JSON or JSON Lines, in the shapes that programs and web services write them."""

import re
from typing import Any, NamedTuple

from hypermi.io.files import InputFile
from hypermi.io.origin import shown
from hypermi.io.text.decoding import opening_text
from hypermi.io.text.json_text import decoded, decoded_lines, is_json

_OBJECT_A_LINE = re.compile(r'\s*+\{\s*+"[^\n]*\}[ \t]*+\n\s*+\{')
_FIRST_RECORD = re.compile(r"\s*+(\[\s*+\{|\{)")


class Records(NamedTuple):
    """Records, and their ids if those stand outside of them."""

    rows: list[dict[str, Any]]
    ids: list[str] | None = None


def is_json_lines(file: InputFile) -> bool:
    """Whether each line is an object."""
    text = opening_text(file)
    named = file.suffix in (".jsonl", ".ndjson") and re.match(r"\s*+\{.*\}\s*+(\n|$)", text) is not None
    return named or _OBJECT_A_LINE.match(text) is not None


def records_of(file: InputFile) -> Records | None:
    """The file's records; None if it is not JSON, or JSON of another shape."""
    return file.once(_records_of)


def _records_of(file: InputFile) -> Records | None:
    if is_json_lines(file):
        return Records(decoded_lines(file))
    if not is_json(file) or not _FIRST_RECORD.match(opening_text(file)):
        return None
    anything: Any = Any
    return _records_in(file, decoded(file, anything, "JSON"), outermost=True)


def _records_in(file: InputFile, value: Any, *, outermost: bool = False) -> Records | None:
    if _are_objects(value):
        return Records(value)
    if not isinstance(value, dict) or not value:
        return None
    if outermost and _are_objects(inner := list(value.values())):
        if all(key.isdigit() for key in inner[0]) and all(one.keys() == inner[0].keys() for one in inner):
            return Records([{name: value[name][row] for name in value} for row in inner[0]])  # from pandas
        if len(inner) > 1 and all(one.keys() & inner[0].keys() for one in inner):
            return Records(inner, list(value))
    names, rows = value.get("columns"), value.get("data")
    if isinstance(names, list) and isinstance(rows, list) and all(isinstance(row, list) for row in rows):
        return Records([dict(zip(map(str, names), row, strict=False)) for row in rows])
    wrapped: dict[str, Records | None] = {key: _records_in(file.for_trial(), value[key]) for key in value}
    sizes = {key: len(found.rows) for key, found in wrapped.items() if found}
    if not sizes:
        return None
    longest = max(sizes, key=sizes.__getitem__)
    (file.notices if len(sizes) > 1 else file.details).append(f"the records under {shown(longest)} are read")
    return wrapped[longest]


def _are_objects(value: Any) -> bool:
    return isinstance(value, list) and set(map(type, value)) == {dict}
