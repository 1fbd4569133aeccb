"""Writing a command's outputs so that the work is not lost when one cannot be written."""

import os
import tempfile
from collections.abc import Callable, Iterator
from contextlib import suppress
from pathlib import Path
from typing import Self

from hypermi import interrupts
from hypermi.atomic import KEPT_OF_NAME, descriptor_of
from hypermi.errors import InputError

Writer = Callable[[str], object]


class Saving:
    """Writes each output, or else a copy of it wherever there is room. Use it as a context manager.

    A failure lets the other outputs go ahead. The end of the block raises an `InputError` that says where
    the copies are.
    """

    def __init__(self) -> None:
        self._failures: list[str] = []

    def __enter__(self) -> Self:
        return self

    def __exit__(self, error_type: type[BaseException] | None, error: object, *details: object) -> None:
        if self._failures:
            earlier = [str(error)] if isinstance(error, InputError) else []
            if error is None or isinstance(error, InputError | KeyboardInterrupt):
                raise InputError(". Also: ".join(self._failures + earlier))

    def write(self, path: str, writer: Writer, as_json: Writer | None = None) -> bool:
        """Call ``writer(path)``, and return whether that worked.

        `as_json` writes the same as JSON, for when the format itself is what fails. Give it for the
        result: a first Ctrl-C then waits until that is written.
        """
        if as_json is None:
            return self._write(path, writer, as_json)
        heard: list[bool] = []
        with interrupts.deferred(lambda: heard.append(True)):
            written = self._write(path, writer, as_json)
        if heard:
            raise KeyboardInterrupt
        return written

    def _write(self, path: str, writer: Writer, as_json: Writer | None) -> bool:
        try:
            with suppress(BrokenPipeError):  # the reader has all that it wants, as with `head`
                writer(path)
        except (InputError, OSError) as error:
            name = Path(path).name[-KEPT_OF_NAME:] if descriptor_of(path) is None else "output"
            copy = _kept(path, name, writer) or (as_json and _kept(path, "result.json", as_json))
            self._failures.append(f"{error}; it is kept in {copy} instead" if copy else str(error))
            return False
        return True


def _kept(path: str, name: str, writer: Writer) -> str | None:
    """Write to a new file that only this user can read, in the first folder that takes it."""
    for folder in _folders(path):
        with suppress(InputError, OSError):
            descriptor, copy = tempfile.mkstemp(f"-{name}", "kept-", folder)
            os.close(descriptor)
            try:
                writer(copy)
            except BaseException:
                Path(copy).unlink()
                raise
            return copy
    return None


def _folders(path: str) -> Iterator[Path | None]:
    """The file's folder, the current one, the user's, and then the temporary one, which may not last."""
    with suppress(RuntimeError, OSError):
        if descriptor_of(path) is None:
            target = Path(path).expanduser()
            if target.is_file() or not target.exists():  # not beside a device
                yield target.parent
    yield Path()
    with suppress(RuntimeError):  # an account with no home
        yield Path.home()
    yield None
