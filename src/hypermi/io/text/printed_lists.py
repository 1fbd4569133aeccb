"""Lists as a program prints them, ``[1, 2]`` or ``['a', 'b']``, as plain cells."""

import re
from contextlib import suppress
from typing import Any

_ITEMS = rb"""(?:"[^"\n]*+"|'[^'\n]*+'|\([^(),\n]*+\)|[^\[\](){}\n])*+"""  # a name may be "Bo (2)"
_BRACKETED = re.compile(rb"^[ \t]*[\[({](%b)[\])}],?[ \t]*$" % _ITEMS, re.MULTILINE)
_STRING = re.compile(rb""""[^"\n]*+"|(?<![^\s,])'([^'\n]*+)'(?![^\s,])""")
_WRAPPED = re.compile(r"\s*(?:\[.*\]|(?:c|frozenset|set|list)?\(.*\)|\{.*\})\s*", re.DOTALL)
_CONSTRUCTED = re.compile(r"(?:frozenset|set|list)\(([\[{].*[\]}]|)\)", re.DOTALL)
_NAME_PARTS = (
    ("family", "given"),
    ("last", "first"),
    ("lastname", "firstname"),
    ("last_name", "first_name"),
    ("surname", "given_name"),
)
_NAMING_KEYS = ("name", "display_name", "full_name", "fullname", "literal", "title", "label", "text", "id")


def are_printed_lists(text: bytes) -> bool:
    """Whether the first lines are each one list."""
    lines = [line for line in text[:4096].split(b"\n")[:-1] if line.strip()]
    return bool(lines) and all(map(_BRACKETED.match, lines))


def without_brackets(text: bytes) -> bytes:
    """Each line that is a list, without its brackets and with the quotes of CSV."""
    return _BRACKETED.sub(lambda line: _STRING.sub(_double_quoted, line[1]), text)


def is_printed_list(cell: str) -> bool:
    """Whether a cell is one list, as Python, JSON or R prints it."""
    return _WRAPPED.fullmatch(cell) is not None and unwrapped(cell) != cell


def unwrapped(cell: str) -> str:
    """A cell that is one list without its brackets, and any other cell as it is.

    >>> unwrapped("['a', 'b']"), unwrapped("[{'id': 1, 'name': 'c'}]"), unwrapped("(a) or (b)")
    ('"a", "b"', '"c"', '(a) or (b)')
    """
    if not cell.endswith(("]", ")", "}")) or not _WRAPPED.fullmatch(cell):
        return cell
    if constructed := _CONSTRUCTED.fullmatch(cell):
        return unwrapped(constructed[1])
    if cell.startswith("[{") or "\\" in cell:
        import ast
        import json

        for parse in (json.loads, ast.literal_eval):  # neither runs code
            with suppress(ValueError, SyntaxError, TypeError, RecursionError, MemoryError):
                names = [name for name in map(name_of, parse(cell)) if name is not None]
                return ",".join('"{}"'.format(str(name).replace('"', '""')) for name in names)
    line = cell.strip().removeprefix("c").replace("\n", " ").encode(errors="surrogatepass")
    return without_brackets(line).decode(errors="surrogatepass") if _BRACKETED.match(line) else cell


def name_of(member: Any, field: str = "") -> Any:
    """What stands for a member that is given as an object: its name, or else its id.

    In the `field` "tracks", a "track_name" goes before an "artist_name".
    """
    if not isinstance(member, dict):
        return member
    fields = {str(key).casefold(): value for key, value in member.items() if value is not None}
    for parts in _NAME_PARTS:
        if parts[0] in fields and "name" not in fields:
            return ", ".join(str(fields[part]) for part in parts if part in fields)
    plain = [key for key, value in fields.items() if isinstance(value, str | int)]
    named = [key for key in _NAMING_KEYS if key in plain]
    inner = [value for value in fields.values() if isinstance(value, dict)]
    if not named and inner:
        return name_of(inner[0])
    singular = field.casefold().removesuffix("s")
    own = [key for key in plain if key in (f"{singular}_name", f"{singular}name")]
    worded = [key for key in plain if isinstance(fields[key], str)]
    likely = named or own or [key for key in plain if key.endswith(("name", "id"))] or worded or plain
    return fields[likely[0]] if likely else None


def _double_quoted(string: re.Match[bytes]) -> bytes:
    return string[0] if string[1] is None else b'"%b"' % string[1].replace(b'"', b'""')
