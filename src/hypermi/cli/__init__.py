"""The command line."""

import io
import os
import sys
import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress

from hypermi.atomic import closed_pipe_named
from hypermi.cli.terminal import in_flags, say
from hypermi.errors import InputError, Notice
from hypermi.interrupts import Sigterm

__all__ = ["main"]

DONE, BAD_INPUT, INTERRUPTED, TERMINATED = 0, 2, 130, 143


def main(arguments: Sequence[str] | None = None) -> int:
    """Run a command, by default that of ``sys.argv``, and return its exit status."""
    _use_utf8()
    sigterm = Sigterm()
    try:
        with sigterm.as_interrupt(), _notices_printed_once():
            from hypermi.cli.app import run

            status = run(list(sys.argv[1:] if arguments is None else arguments))
        with closed_pipe_named():
            sys.stdout.flush()
        return TERMINATED if sigterm.came else status
    except KeyboardInterrupt:
        return TERMINATED if sigterm.came else INTERRUPTED
    except BrokenPipeError:
        status = DONE
    except (InputError, OSError, MemoryError) as error:
        say(f"error: {'not enough memory' if isinstance(error, MemoryError) else in_flags(str(error))}")
        status = BAD_INPUT
    _drop_unwritable_output()
    return status


def _use_utf8() -> None:
    for name in ("stdout", "stderr"):
        stream = getattr(sys, name)
        if stream is None:  # started with the descriptor closed
            setattr(sys, name, io.StringIO())
        elif isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="backslashreplace")


def _drop_unwritable_output() -> None:
    """Else Python would try to flush it again on exit, and complain."""
    try:
        sys.stdout.flush()
    except OSError:
        with suppress(OSError):
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


@contextmanager
def _notices_printed_once() -> Iterator[None]:
    seen: set[str] = set()

    def print_once(message: Warning | str, category: type[Warning], *_: object, **__: object) -> None:
        if (text := str(message)) not in seen:
            seen.add(text)
            say(f"notice: {in_flags(text)}" if issubclass(category, Notice) else f"warning: {text}")

    with warnings.catch_warnings():
        warnings.simplefilter("always", Notice)
        warnings.showwarning = print_once
        yield
