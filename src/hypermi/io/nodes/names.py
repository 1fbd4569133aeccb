"""Names in place of ids."""

from collections import Counter
from collections.abc import Hashable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from hypermi.core.incidences import Incidences, Source, id_tuple
from hypermi.errors import counted
from hypermi.io.files import opened
from hypermi.io.nodes.node_values import Matcher, node_values
from hypermi.io.options import Options
from hypermi.io.origin import Origin, shown

_TITLES = frozenset({"name", "names", "label", "title", "nodename", "fullname"})


@dataclass(frozen=True)
class NamedSource(Source):
    """A source whose ids were replaced by names. Label files still go by the ids."""

    former_ids: Mapping[Hashable, Hashable] = field(default_factory=dict)


def with_names(found: Incidences, path: Any, encoding: str | None) -> Incidences:
    """The same incidences with the nodes named. A name that is shared gets the id, so nodes never merge."""
    ids = id_tuple(found.nodes)
    with opened(path, Options(encoding=encoding)) as file:
        given = node_values(file, Matcher(ids, ids), _TITLES, strict=False).values
    if unnamed := len(ids) - len(given):
        file.notices.append(f"{counted(unnamed, 'node')} with no name: the id is used")
    names = _distinct(file, [str(given.get(node, node)) for node in ids], ids)
    old = found.source
    details = (*old.details, f"names from {file.name}")
    source = NamedSource(old.name, old.format, details, old.options, dict(zip(names, ids, strict=True)))
    notices = (*found.notices, *(f"{file.name}: {notice}" for notice in file.notices))
    return replace(found, nodes=names, source=source, notices=notices)


def _distinct(origin: Origin, names: list[str], ids: tuple[Hashable, ...]) -> list[str]:
    uses = Counter(names)
    shared = [position for position, name in enumerate(names) if uses[name] > 1]
    taken = set(names)
    for position in shared:
        while names[position] in taken:
            names[position] += f" ({ids[position]})"
        taken.add(names[position])
    if shared:
        origin.notices.append(
            f"{counted(len(shared), 'node')} share a name and are told apart by id: {shown(names[shared[0]])}"
        )
    return names
