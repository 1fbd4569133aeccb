"""Node ids as JSON values that give back the same ids, of the same types.

Strings, 64-bit integers, booleans and None stand as they are. Any other id is ``{kind: content}``.
"""

import re
from collections.abc import Callable, Hashable, Sequence
from datetime import date, datetime, time, timedelta
from decimal import Decimal
from fractions import Fraction
from pathlib import Path
from typing import Any, NamedTuple
from uuid import UUID

import numpy as np

from hypermi.errors import InputError, counted, notify
from hypermi.writers.text_ids import is_unicode


class Kind(NamedTuple):
    """How ids of one type are stored."""

    type: type
    content: Callable[[Any], Any]
    restore: Callable[[Any], Hashable]


def _stored(node: Any) -> Any:
    if isinstance(node, np.generic) and not isinstance(node, np.datetime64 | np.timedelta64):
        node = node.item()
    if node is None or isinstance(node, bool):
        return node
    if isinstance(node, str) and is_unicode(node):
        return str.__str__(node)
    if isinstance(node, int) and -(2**63) <= node < 2**63:
        return int(node)
    for name, kind in KINDS.items():
        if isinstance(node, kind.type):
            return {name: kind.content(node)}
    raise TypeError(type(node).__name__)


def restored(value: Any) -> Hashable:
    """The id that a stored value stands for. A damaged value raises one of `DAMAGE`."""
    if value is None or isinstance(value, str | int):
        return value
    ((name, content),) = dict.items(value)
    return KINDS[name].restore(content)


def _numpy_time(kind: Any) -> Kind:
    return Kind(
        kind,
        lambda node: [int(node.astype(np.int64)), re.sub(r".*\[|\]", "", node.dtype.str)],
        lambda content: kind(*content),
    )


DAMAGE = (ArithmeticError, AttributeError, LookupError, RecursionError, TypeError, ValueError)

# A subclass comes before its base. These names are part of the stored format.
KINDS = {
    "int": Kind(int, hex, lambda text: int(text, 16)),
    "float": Kind(float, float.__repr__, float),
    "complex": Kind(complex, complex.__repr__, complex),
    "str": Kind(str, lambda node: list(map(ord, node)), lambda points: "".join(map(chr, points))),
    "bytes": Kind(bytes, bytes.hex, bytes.fromhex),
    "tuple": Kind(tuple, lambda node: list(map(_stored, node)), lambda items: tuple(map(restored, items))),
    "frozenset": Kind(
        frozenset,
        lambda node: sorted(map(_stored, node), key=repr),
        lambda items: frozenset(map(restored, items)),
    ),
    "range": Kind(range, lambda node: [node.start, node.stop, node.step], lambda parts: range(*parts)),
    "datetime": Kind(datetime, datetime.isoformat, datetime.fromisoformat),
    "date": Kind(date, date.isoformat, date.fromisoformat),
    "time": Kind(time, time.isoformat, time.fromisoformat),
    "timedelta": Kind(
        timedelta, lambda node: [node.days, node.seconds, node.microseconds], lambda parts: timedelta(*parts)
    ),
    "datetime64": _numpy_time(np.datetime64),
    "timedelta64": _numpy_time(np.timedelta64),
    "decimal": Kind(Decimal, str, Decimal),
    "fraction": Kind(
        Fraction,
        lambda node: [hex(node.numerator), hex(node.denominator)],
        lambda parts: Fraction(int(parts[0], 16), int(parts[1], 16)),
    ),
    "uuid": Kind(UUID, str, UUID),
    "path": Kind(Path, lambda node: _stored(str(node)), lambda text: Path(str(restored(text)))),
}


def stored_ids(nodes: Sequence[Hashable], noun: str = "node") -> list[Any]:
    """The JSON value of each id. An id that would not come back equal is refused."""
    values, simplified = [], []
    for node in nodes:
        try:
            value = _stored(node)
            back = value if value is node else restored(value)
            faithful = back is node or back in {node} or (back != back and node != node)
        except DAMAGE:
            faithful = False
        if not faithful:
            raise InputError(
                f"the {noun} id {node!r:.80} ({type(node).__name__}) cannot be stored in JSON and read back; "
                "use strings, numbers, dates or tuples of these, or save a table, which holds ids as text"
            )
        if type(back) is not type(node):
            simplified.append((type(node).__name__, type(back).__name__))
        values.append(value)
    if simplified:
        given, plain = simplified[0]
        ids = counted(len(simplified), f"{noun} id")
        notify(f"{ids} stored as a plainer, equal value ({given} as {plain})")
    return values
