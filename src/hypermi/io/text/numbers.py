"""Numbers as people write them: with a decimal point or comma, and with thousands set apart."""

import re
from collections.abc import Callable, Sequence

import numpy as np

from hypermi.arrays import Floats
from hypermi.errors import InputError
from hypermi.io.origin import shown

UNKNOWN_MARKS = frozenset({"?", "na", "n/a", "nan", "abstain", "absent", "not voting", "excused"})
MARKS = {
    **dict.fromkeys(["x", "true", "t", "yes", "y", "yea", "aye", "✓", "✔"], 1),
    **dict.fromkeys(["false", "f", "no", "n", "nay", "-", *UNKNOWN_MARKS], 0),
}
MISSING = frozenset({"NA", "N/A", "n/a", "#N/A", "<NA>", "nan", "NaN", "None", "null", "NULL", "\\N"})
PLAIN_INTEGER = re.compile(r"0|-?[1-9][0-9]{0,99}")

_SPACING = re.compile(r"(?<=[0-9])[ '\xa0\u202f\u2019](?=[0-9]{3})")
_WHOLE = r"(?:[0-9]+|[1-9][0-9]{{0,2}}(?:[{1}][0-9]{{3}})+)"  # {0} is the decimal mark, {1} parts thousands
_STYLE = r"[+-]?(?:" + _WHOLE + r"(?:[{0}][0-9]*)?|[{0}][0-9]+)(?:[eE][+-]?[0-9]+)?"
_POINT = re.compile(_STYLE.format(".", ","))
_COMMA = re.compile(_STYLE.format(",", "."))


def is_number(text: str) -> bool:
    """Whether `text` is a number in either style."""
    text = _tidy(text)
    return bool(_POINT.fullmatch(text) or _COMMA.fullmatch(text))


def whole_value(text: str) -> int | None:
    """The integer that is plainly written here, or as a program writes a float: 3.0 or 3.000e+00."""
    if PLAIN_INTEGER.fullmatch(text):
        return int(text)
    as_float = re.fullmatch(r"-?[0-9]{1,15}\.0+|-?[0-9](\.[0-9]+)?[eE]\+0[0-9]", text)
    return int(float(text)) if as_float and float(text).is_integer() else None


def parsed_numbers(
    texts: Sequence[str], error: Callable[[int, str], InputError], *, decimal_comma: bool = False
) -> Floats:
    """The values of one column, all in one style. `error` gets the position of a fault and its cause.

    ``1,500`` alone could be either style, and is refused unless another value or `decimal_comma` decides.
    """
    tidy = [_tidy(text) for text in texts]
    point = [_POINT.fullmatch(text) is not None for text in tidy]
    if all(point) and not any("," in text for text in tidy):
        return np.array(tidy, np.float64)
    comma = [_COMMA.fullmatch(text) is not None for text in tidy]
    for position, styles in enumerate(zip(point, comma, strict=True)):
        if not any(styles):
            raise error(position, f"{shown(texts[position])} is not a finite number")
    if all(point) and all(comma) and not decimal_comma:
        position = next(position for position, text in enumerate(tidy) if "," in text)
        cause = "could have a decimal comma or a thousands separator; write it with neither"
        raise error(position, f"{shown(texts[position])} {cause}")
    if all(point) and not all(comma):
        return np.array([text.replace(",", "") for text in tidy], np.float64)
    if all(comma):
        return np.array([text.replace(".", "").replace(",", ".") for text in tidy], np.float64)
    earlier, later = sorted((point.index(False), comma.index(False)))
    raise error(later, f"{shown(texts[later])} and {shown(texts[earlier])} mix decimal points and commas")


def _tidy(text: str) -> str:
    return _SPACING.sub("", text.strip().replace("\u2212", "-"))
