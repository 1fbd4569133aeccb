"""What the JSON formats share: telling JSON, its depth, and errors with a place."""

import re
from typing import Any, TypeVar

import numpy as np

from hypermi.errors import InputError
from hypermi.io import limits
from hypermi.io.files import InputFile
from hypermi.io.text.decoding import opening_text, whole_text
from hypermi.io.text.splitting import line_at

T = TypeVar("T")

_OPENING = re.compile(
    r'\s*(\{\s*("(?:[^"\\]|\\.)*+"\s*:|\}|$)|\[\s*(\[[\s\[]*+([-\d"{\]]|null|NaN|$)|\{|\]\s*$|$))'
)
_NOT_STRUCTURE = bytes(set(range(256)) - set(b'[]{}"'))
_STAND_INS = {b"NaN": b"null", b"Infinity": b'"inf"', b"-Infinity": b'"-inf"'}
_STRING_OR_NAN = re.compile(rb'("(?:[^"\\]++|\\.)*+"?)|NaN|-?Infinity')


def is_json(file: InputFile) -> bool:
    """By its name or its first characters."""
    return file.suffix in (".json", ".hif") or _OPENING.match(opening_text(file)) is not None


def top_keys(file: InputFile) -> set[str] | None:
    """The keys of the outer object, or None if the file is not a JSON object."""
    return file.once(_top_keys)


def decoded(file: InputFile, shape: type[T], name: str) -> T:
    """The document, checked against `shape`. `name` is the format, for messages."""
    import msgspec

    text = file.once(_checked_text)
    try:
        return msgspec.json.decode(text, type=shape)
    except msgspec.ValidationError as error:
        raise file.error(f"not valid {name}: {error}") from None
    except (msgspec.DecodeError, UnicodeError) as error:
        raise _syntax_error(file, text, str(error)) from None


def decoded_lines(file: InputFile) -> list[dict[str, Any]]:
    """The object on each line of JSON Lines."""
    import msgspec

    decode, objects = msgspec.json.Decoder(dict[str, Any]).decode, []
    for number, line in enumerate(file.once(_checked_text).split(b"\n"), 1):
        try:
            if line.strip():
                objects.append(decode(line))
        except (msgspec.DecodeError, UnicodeError) as error:
            cause = "it ends too early; is the file cut off?" if "truncated" in str(error) else str(error)
            raise file.error(f"not a JSON object: {cause}", f"line {number}") from None
    return objects


def _top_keys(file: InputFile) -> set[str] | None:
    if not is_json(file) or not opening_text(file).lstrip().startswith("{"):
        return None
    import msgspec

    shape: Any = dict[str, msgspec.Raw]
    return set(decoded(file, shape, "JSON"))


def _syntax_error(file: InputFile, text: bytes, message: str) -> InputError:
    at = re.search(r" \(byte ([0-9]+)\)", message)
    place = f"line {line_at(text, int(at[1]) if at else len(text.rstrip()))}"
    if "truncated" in message:
        return file.error("the JSON ends too early; the file is cut off", place)
    return file.error(message.replace(at[0], "") if at else message, place)


def _checked_text(file: InputFile) -> bytes:
    text = whole_text(file)
    if not text.strip():
        raise file.error("the file is empty")
    if _depth(text) > limits.MAX_JSON_DEPTH:
        raise file.error(f"the JSON is nested deeper than the limit of {limits.MAX_JSON_DEPTH}")
    if b"NaN" in text or b"Infinity" in text:
        # Python writes these although JSON lacks them. Their stand-ins pass in attributes, not as weights.
        text = _STRING_OR_NAN.sub(lambda match: match[1] or _STAND_INS[match[0]], text)
    return text


def _depth(text: bytes) -> int:
    unescaped = text.replace(b"\\\\", b"").replace(b'\\"', b"")
    marks = np.frombuffer(unescaped.translate(None, _NOT_STRUCTURE).replace(b'""', b""), np.uint8)
    quotes = marks == ord('"')
    brackets = marks[~quotes & ~np.logical_xor.accumulate(quotes)]
    steps = np.where((brackets == ord("[")) | (brackets == ord("{")), np.int8(1), np.int8(-1))
    return int(np.cumsum(steps, dtype=np.int32).max(initial=0))
