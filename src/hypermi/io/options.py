"""The keywords of `read`, checked, and how messages name them."""

import codecs
from dataclasses import dataclass
from numbers import Integral
from typing import Any

from hypermi.checks import one_of
from hypermi.errors import InputError
from hypermi.io.formats import FORMATS

Column = str | int  # a header, or a position from 1

_NAMED_DELIMITERS = {"tab": "\t", "\\t": "\t", "space": " ", "comma": ",", "semicolon": ";"}


@dataclass(frozen=True)
class Options:
    """What the user said about an input; None leaves it to be detected."""

    format: str = "auto"
    edge: tuple[Column, ...] = ()
    node: Column | None = None
    weight: Column | None = None
    split: str | None = None
    nodes_in: str | None = None
    delimiter: str | None = None
    header: bool | None = None
    encoding: str | None = None
    sheet: Column | None = None


def checked_options(format: str = "auto", **given: Any) -> Options:
    """Options from the keywords that were given."""
    if "edge" in given:
        columns = given["edge"] if isinstance(given["edge"], list | tuple) else [given["edge"]]
        given["edge"] = tuple(_column("edge", column) for column in columns)
    for name in given.keys() & {"node", "weight", "sheet"}:
        given[name] = _column(name, given[name])
    if "nodes_in" in given:
        one_of("nodes_in", given["nodes_in"], ("rows", "columns"))
    if "split" in given:
        given["split"] = _split(given["split"])
    if "delimiter" in given:
        given["delimiter"] = _delimiter(given["delimiter"])
    if not isinstance(given.get("header", False), bool):
        raise InputError(f"header must be True or False, not {given['header']!r}")
    if given.get("encoding") is not None:
        given["encoding"] = _encoding(given["encoding"])
    return Options(one_of("format", format, FORMATS), **given)


def option(**values: Any) -> str:
    """Options as users of Python and of the command would write them. ``...`` stands for any value.

    >>> option(nodes_in="columns")
    "nodes_in='columns' (--nodes-in columns)"
    """
    keywords = (f"{name}={'' if value is ... else repr(value)}" for name, value in values.items())
    flags = (_flag(name.replace("_", "-"), value) for name, value in values.items())
    return f"{', '.join(keywords)} ({' '.join(flags)})"


def _flag(name: str, value: Any) -> str:
    if value is False:
        return f"--no-{name}"
    return f"--{name}" if value is True or value is ... else f"--{name} {value}"


def _column(name: str, value: Any) -> Column:
    if isinstance(value, str):
        return value
    if isinstance(value, bool) or not isinstance(value, Integral):
        raise InputError(f"{name} must be a name or a position from 1, not {value!r}")
    return int(value)


def _delimiter(value: Any) -> str:
    text = _NAMED_DELIMITERS.get(value, value) if isinstance(value, str) else ""
    if len(text) != 1 or not text.isascii() or text.isalnum() or text in '"\r\n\0':
        raise InputError(f"delimiter must be one punctuation mark, 'tab' or 'space', not {value!r}")
    return text


def _split(value: Any) -> str:
    named = _NAMED_DELIMITERS | {"newline": "\n", "\\n": "\n", "><": "<>"}
    if not isinstance(value, str) or not value or not set(value).isdisjoint('"\0'):
        raise InputError(
            "split must be the text between a cell's members, such as ';', or 'and', '<>', 'space', "
            f"'newline' or 'none', not {value!r}"
        )
    return named.get(value, value)


def _encoding(value: Any) -> str:
    try:
        "a".encode(value)  # refuses codecs that are not for text, such as zlib
    except (LookupError, TypeError, ValueError):
        raise InputError(f"unknown encoding {value!r}; try utf-8, utf-16 or cp1252") from None
    return codecs.lookup(value).name
