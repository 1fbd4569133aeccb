"""The ways a run ends early: a time limit, Ctrl-C, and the loss of its workers."""

import math
import time
from collections.abc import Callable
from contextlib import AbstractContextManager
from typing import Literal

from hypermi import interrupts

Reason = Literal["time_limit", "interrupt", "workers_lost"]

# How long running tasks get to hand back their best after Ctrl-C.
GRACE_SECONDS = 1.0


class Stop:
    """Whether a run has to end, and why. `outside` is asked too: an enclosing run, or a distant one."""

    def __init__(
        self, seconds: float | None = None, outside: Callable[[], Reason | None] | None = None
    ) -> None:
        self._deadline = math.inf if seconds is None else time.monotonic() + seconds
        self._outside = outside
        self._reason: Reason | None = None

    def request(self, reason: Reason) -> None:
        """End the run. An interrupt outranks the other reasons."""
        if self._reason is None or reason == "interrupt":
            self._reason = reason

    def reason(self) -> Reason | None:
        """Why the run has to end, or None while it may go on."""
        if self._outside is not None and (reason := self._outside()):
            self.request(reason)
        if self._reason is None and time.monotonic() >= self._deadline:
            self.request("time_limit")
        return self._reason

    def seconds_left(self) -> float:
        """The time until the limit; inf if there is none."""
        return self._deadline - time.monotonic()


def ctrl_c_requests(stop: Stop) -> AbstractContextManager[None]:
    """Within the block, Ctrl-C is a request to stop."""
    return interrupts.deferred(lambda: stop.request("interrupt"))
