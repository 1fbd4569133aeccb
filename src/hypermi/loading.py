"""Results and hierarchies, back from their JSON."""

import codecs
from typing import Any

from hypermi.atomic import FilePath
from hypermi.errors import InputError
from hypermi.io import files
from hypermi.io.options import Options
from hypermi.levels import Hierarchy
from hypermi.result import Result
from hypermi.writers import envelope
from hypermi.writers.records import ResultRecord, Tree
from hypermi.writers.stored_hierarchies import decoded_hierarchy
from hypermi.writers.stored_results import decoded_result


def load_result(path: FilePath) -> Any:
    """The `Result` or `Hierarchy` that was saved as JSON, whole, with ids of the types that they had.

    Raises
    ------
    InputError
        If the file is not a stored result, is damaged, or is in a newer version of the format.
    """
    name, tree, result = _records(path)
    if tree is None:
        return _flat(name, result)
    with envelope.damage_explained(name):
        return Hierarchy._from_record(tree)


def load_flat_result(path: FilePath) -> Result:
    """A stored result, or the one that the command stored with its levels."""
    name, _, result = _records(path)
    return _flat(name, result)


def _flat(name: str, result: ResultRecord | None) -> Result:
    if result is None:
        raise InputError(f"{name}: it holds a hierarchy without its flat result; save the result itself")
    return Result._from_record(result)


def _records(path: FilePath) -> tuple[str, Tree | None, ResultRecord | None]:
    with files.opened(path, Options()) as file:
        name, content = file.name, file.content().removeprefix(codecs.BOM_UTF8)
    format = envelope.format_of(content, name)
    if format == envelope.MEMBERSHIPS:
        raise InputError(f"{name}: it holds memberships, which are plain JSON; only a result can be loaded")
    with envelope.damage_explained(name):
        if format == envelope.HIERARCHY:
            return name, *decoded_hierarchy(content)
        return name, None, decoded_result(content)
