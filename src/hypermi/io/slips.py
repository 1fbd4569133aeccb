"""Ids are taken as written. Where that is probably not what the user meant, a notice says so."""

import re
import unicodedata
from collections.abc import Iterator

import numpy as np

from hypermi.core.incidences import Ids
from hypermi.errors import counted
from hypermi.io.origin import listed, shown
from hypermi.io.text.numbers import PLAIN_INTEGER


def likely_slips(nodes: Ids) -> Iterator[str]:
    """Notices of names that differ only in how they were typed, and of a few names among many numbers."""
    if isinstance(nodes, np.ndarray) or set(map(type, nodes)) != {str}:
        return
    names = list(map(str, nodes))
    joined = unicodedata.normalize("NFKC", "\0".join(names) + "\0").casefold()
    loose = re.sub(r"\.0(?<=[0-9]\.0)\0", "\0", joined).split("\0")[:-1]
    if len(loose) == len(names) and (alike := len(names) - len(set(loose))):
        first: dict[str, str] = {}
        pairs = ((first.setdefault(key, name), name) for key, name in zip(loose, names, strict=True))
        one, other = next(pair for pair in pairs if pair[0] != pair[1])
        yield f"{counted(alike, 'id')} like another kept apart, such as {shown(one)} and {shown(other)}"
    elif sum(name.isdigit() for name in names[:1000]) >= 0.85 * len(names[:1000]):
        words = [name for name in names if not PLAIN_INTEGER.fullmatch(name) and not name.isdigit()]
        if words:
            yield f"most ids are integers, but all are text, as are {listed(words, 3)}"
