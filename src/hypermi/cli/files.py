"""Checks of a command's files, made before the work starts."""

import os
import stat
from collections.abc import Hashable, Mapping

from hypermi.atomic import check_writable, descriptor_of
from hypermi.errors import InputError

Files = Mapping[str, str | None]  # by the flag that names each; None if it was not given


def check_files(inputs: Files, outputs: Files) -> None:
    """Refuse outputs that cannot be written or that would overwrite an input or each other."""
    piped = [flag for flag, path in inputs.items() if path == "-"]
    if len(piped) > 1:
        raise InputError(f"{' and '.join(piped)} cannot both read standard input")
    used = {_identity(0 if path == "-" else path): flag for flag, path in inputs.items() if path is not None}
    for flag, path in outputs.items():
        if path is None:
            continue
        check_writable(path)
        descriptor = descriptor_of(path)
        identity = _identity(path if descriptor is None else descriptor)
        if identity is not None and identity in used:
            name = "standard output" if descriptor == 1 else path
            raise InputError(
                f"{flag} would write to {name}, which is also {used[identity]}; choose another file"
            )
        used[identity] = flag


def _identity(file: str | int) -> Hashable:
    """What is equal for any two names of one file; None for a device, which nothing overwrites."""
    name = file if isinstance(file, int) else os.path.expanduser(file)  # noqa: PTH111
    try:
        found = os.stat(name)  # noqa: PTH116 (it may be a descriptor)
    except (OSError, ValueError):
        return None if isinstance(name, int) else os.path.realpath(name)
    if stat.S_ISCHR(found.st_mode) or stat.S_ISSOCK(found.st_mode):
        return None
    if not found.st_ino:  # Windows numbers neither pipes nor the files of some network drives
        return name if isinstance(name, int) else os.path.normcase(os.path.realpath(name))
    return found.st_dev, found.st_ino
