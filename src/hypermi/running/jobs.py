"""One task's way to a worker and back, the same on every kind of worker."""

import threading
from collections.abc import Callable
from typing import Any, NamedTuple, Protocol

from hypermi.running.control import Control
from hypermi.running.cores import available_cores
from hypermi.running.stopping import Reason, Stop

# The values are NumPy arrays, floats, ints or strings.
Outcome = dict[str, Any]
Task = Callable[[Any, Control, Any], Outcome]

_running = threading.local()


class Job(NamedTuple):
    """A task with its argument and its share of the threads."""

    key: str
    task: Task
    argument: Any
    threads: int
    is_first: bool  # of the run, so that only Ctrl-C holds it back


class Report(NamedTuple):
    """What came of a job: an outcome, an error, or neither if it never started."""

    key: str
    outcome: Outcome | None = None
    cut_short: Reason | None = None
    error: BaseException | None = None


class Workers(Protocol):
    """Somewhere to run jobs."""

    def room(self) -> int:
        """How many jobs to have under way, so that no worker idles."""

    def submit(self, job: Job, deliver: Callable[[Report], None]) -> None:
        """Start a job, and call `deliver` once, from any thread, unless the job is lost."""

    def loss(self) -> str | None:
        """Why the jobs under way will never be reported, if that is so."""

    def announce(self, reason: Reason) -> None:
        """Tell the jobs under way that the run has stopped."""

    def close(self) -> None:
        """Release whatever the run holds, without waiting for its jobs."""


def enclosing_control() -> Control | None:
    """The control of the task that this thread is running, if any."""
    control: Control | None = getattr(_running, "control", None)
    return control


def perform(job: Job, shared: Any, stop: Stop) -> Report:
    """Run a job on this thread, unless the run has stopped."""
    reason = stop.reason()
    if reason == "interrupt" or (reason and not job.is_first):
        return Report(job.key, cut_short=reason)
    outer = enclosing_control()
    control = _running.control = Control(job.threads, stop)
    try:
        outcome = job.task(shared, control, job.argument)
    except KeyboardInterrupt:
        return Report(job.key, cut_short="interrupt")
    finally:
        control.close()
        _running.control = outer
    return Report(job.key, outcome, control.cut_short)


def perform_elsewhere(job: Job, shared: Any, stop: Stop) -> Report:
    """Run a job in another process, on no more threads than that one has cores."""
    return perform(job._replace(threads=min(job.threads, available_cores())), shared, stop)
