"""Ctrl-C, and the SIGTERM that the command takes for it."""

import contextlib
import math
import signal
import threading
import time
from collections.abc import Callable, Iterator
from types import FrameType

# Wrappers that forward signals deliver the same one twice. One that comes later than this is meant.
REPEAT_SECONDS = 2.0

_listeners: list[Callable[[], None]] = []


def on_main_thread() -> bool:
    """Whether this is the one thread that sees signals."""
    return threading.current_thread() is threading.main_thread()


@contextlib.contextmanager
def deferred(listener: Callable[[], None]) -> Iterator[None]:
    """Call `listener` on an interrupt in place of raising, unless the program has a handler of its own.

    A second interrupt raises as usual.
    """
    if not on_main_thread():
        yield
        return
    first = math.inf

    def hear() -> None:
        nonlocal first
        first = min(first, time.monotonic())
        listener()
        if time.monotonic() - first > REPEAT_SECONDS:
            raise KeyboardInterrupt

    _listeners.append(hear)
    try:
        with _handled(signal.SIGINT, signal.default_int_handler, _interrupt):
            yield
    finally:
        _listeners.remove(hear)


class Sigterm:
    """Makes SIGTERM an interrupt. Only the command does so: a library must not decide how a process ends."""

    def __init__(self) -> None:
        self._latest = -math.inf

    @property
    def came(self) -> bool:
        """Whether the signal has arrived."""
        return self._latest > -math.inf

    def as_interrupt(self) -> contextlib.AbstractContextManager[None]:
        """The block within which it counts as one."""
        if not on_main_thread():
            return contextlib.nullcontext()
        return _handled(signal.SIGTERM, signal.SIG_DFL, self._hear)

    def _hear(self) -> None:
        if time.monotonic() - self._latest > REPEAT_SECONDS:
            self._latest = time.monotonic()
            _interrupt()


def _interrupt() -> None:
    if not _listeners:
        raise KeyboardInterrupt
    for listener in _listeners:
        listener()


@contextlib.contextmanager
def _handled(
    number: int, usual: Callable[[int, FrameType | None], object] | int, handler: Callable[[], None]
) -> Iterator[None]:
    """Handle a signal within the block, if it has its usual handler."""
    if signal.getsignal(number) is not usual:
        yield
        return
    signal.signal(number, lambda *_: handler())
    try:
        yield
    finally:
        signal.signal(number, usual)
