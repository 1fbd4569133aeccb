"""A command's stages of work: they share one time limit, and none takes down what the others found."""

import time
from collections.abc import Callable
from typing import Any

from hypermi.checks import positive_number
from hypermi.errors import InputError, notify

MOMENT = 1e-9  # seconds for a stage that starts after the limit, and so returns the least that it can
EXPECTED = (InputError, OSError, MemoryError)


def cause_of(failure: Exception) -> str:
    """One of the `EXPECTED` failures in words."""
    return "not enough memory" if isinstance(failure, MemoryError) else str(failure)


class Stages:
    """Runs stages in turn. After a failure the others still run, and after Ctrl-C they are left out.

    `timed` is the number of stages that will ask for their `share` of the time limit.
    """

    def __init__(self, time_limit: float | None = None, timed: int = 1) -> None:
        self._limit = None if time_limit is None else positive_number("time_limit", time_limit)
        self._timed = timed
        self._began: float | None = None
        self._interruption: KeyboardInterrupt | None = None
        self._left_out: list[str] = []
        self._failures: dict[str, Exception] = {}

    @property
    def interrupted(self) -> bool:
        """Whether Ctrl-C was pressed."""
        return self._interruption is not None

    def share(self) -> float | None:
        """The next timed stage's seconds: an equal part of what the earlier ones have left."""
        if self._limit is None:
            return None
        now = time.monotonic()
        self._began = now if self._began is None else self._began
        parts, self._timed = max(self._timed, 1), self._timed - 1
        return max((self._limit - (now - self._began)) / parts, MOMENT)

    def run(self, flag: str, work: Callable[[], Any]) -> Any:
        """What the work for `flag` returns, or its best so far, or None."""
        found = None
        if not self.interrupted:
            try:
                return work()
            except KeyboardInterrupt as interruption:
                self._interruption, found = interruption, getattr(interruption, "result", None)
            except Exception as failure:
                self._failures[flag] = failure
                return None
        if found is None:
            self._left_out.append(flag)
        return found

    def search(self, work: Callable[[], Any]) -> Any:
        """What the first stage returns, or its best so far. The others cannot do without it."""
        try:
            return work()
        except KeyboardInterrupt as interruption:
            if (found := getattr(interruption, "result", None)) is None:
                raise
            self._interruption = interruption
            return found

    def regardless(self, work: Callable[[], Any]) -> Any:
        """What a stage returns that must run even after Ctrl-C, or None if Ctrl-C came during it."""
        try:
            return work()
        except KeyboardInterrupt as interruption:
            self._interruption = interruption
            return None

    def finish(self) -> None:
        """Say what is missing, and raise what went wrong."""
        from hypermi.verdict import listed

        if self._left_out:
            notify(f"interrupted, so {listed(self._left_out)} left out")
        for failure in self._failures.values():
            if not isinstance(failure, EXPECTED):
                raise failure
        if self._failures:
            causes = (f"{flag} failed: {cause_of(failure)}" for flag, failure in self._failures.items())
            raise InputError(f"{'; '.join(causes)}; the labels are kept")
        if self._interruption is not None:
            raise self._interruption
