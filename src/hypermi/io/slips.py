"""Ids are taken as written. Where that is probably not what the user meant, a notice says so."""

import re
import unicodedata
from collections.abc import Iterator

import numpy as np

from hypermi.core.incidences import Ids, Incidences, id_tuple
from hypermi.errors import InputError, counted
from hypermi.io.options import option
from hypermi.io.origin import listed, shown
from hypermi.io.text.numbers import PLAIN_INTEGER

NO_EDGE = "no edge has two nodes: "  # how the notice that says why begins


def has_usable_edge(found: Incidences) -> bool:
    """Whether some edge has two distinct nodes."""
    firsts, lasts = found.offsets[:-1], found.offsets[1:] - 1
    several = np.flatnonzero(lasts > firsts)[:100]
    if (found.members[firsts[several]] != found.members[lasts[several]]).any():
        return True
    changes = np.flatnonzero(found.members[1:] != found.members[:-1]) + 1
    return not np.isin(changes, found.offsets).all()


def why_no_edge(found: Incidences) -> Iterator[str]:
    """A notice for edge lines of which none is usable."""
    if len(found.members) and not has_usable_edge(found):
        if len(found.offsets) <= len(found.members):
            yield f"{NO_EDGE}each repeats a single node"
        else:
            first = shown(id_tuple(found.nodes)[found.members[0]])
            hint = f"if that is several, part them with {option(delimiter=...)} or {option(split=...)}"
            yield f"{NO_EDGE}each holds one, such as {first}; {hint}"


def no_usable_edge(found: Incidences) -> InputError:
    """The error for a hypergraph with no edges, with what reading it told of the cause."""
    told = [notice.removeprefix(NO_EDGE) for notice in found.notices if notice.startswith(NO_EDGE)]
    told = told or [notice for notice in found.notices if re.match(r"[0-9,]+ edges? of .* set aside", notice)]
    place = f"{found.source.name}: " if found.source.name else ""
    cause = f"; {'; '.join(told)}" if told else ""
    return InputError(f"{place}no usable edge: one needs two or more distinct nodes{cause}")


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
