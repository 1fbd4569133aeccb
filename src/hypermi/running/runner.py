"""The one loop that hands tasks to workers and collects their outcomes."""

import contextlib
import math
import os
import sys
import time
from collections import deque
from collections.abc import Callable, Iterator, Mapping
from queue import Empty, SimpleQueue
from typing import Any, Self

from hypermi.arrays import Ints
from hypermi.checks import positive_number, whole_number
from hypermi.errors import InputError, counted, notify
from hypermi.interrupts import on_main_thread
from hypermi.running.checkpoint import Checkpoint
from hypermi.running.cores import available_cores
from hypermi.running.jobs import Job, Outcome, Report, Task, Workers, enclosing_control
from hypermi.running.progress import Bar
from hypermi.running.stopping import GRACE_SECONDS, Reason, Stop, ctrl_c_requests
from hypermi.running.threads import ThisThread, Threads

POLL_SECONDS = 0.05


class Runner:
    """Runs a solver's tasks, one map after another. Use it as a context manager.

    Parameters
    ----------
    shared
        What every task reads. It goes to each worker once, so it must not change during the run.
    n_jobs
        Threads in all. By default, the cores this process may use, or those of the enclosing task.
    executor
        A `concurrent.futures` executor or a Dask client to run the tasks, in place of local threads.
    progress
        Show a bar on standard error, if that is a terminal.
    checkpoint
        A file that records finished outcomes, and from which a later run replays them.
    identity
        Gives ``{"data": digest, option: JSON value, ...}``, which a checkpoint has to match.
    time_limit
        Seconds from now until the controls expire.

    Examples
    --------
    >>> def power(base, control, exponent):
    ...     return {"value": base**exponent}
    >>> with Runner(2) as runner:
    ...     runner.map(power, {"cube": 3, "square": 2}, "Raising")
    {'cube': {'value': 8}, 'square': {'value': 4}}
    """

    def __init__(
        self,
        shared: Any,
        *,
        n_jobs: int | None = None,
        executor: Any = None,
        progress: bool = False,
        checkpoint: str | os.PathLike[str] | None = None,
        identity: Callable[[], Mapping[str, Any]] | None = None,
        time_limit: float | None = None,
    ) -> None:
        outer = enclosing_control()
        if n_jobs is None or n_jobs == -1:
            n_jobs = outer.threads if outer else available_cores()
        self.n_jobs = whole_number("n_jobs", n_jobs, least=1)
        seconds = None if time_limit is None else positive_number("time_limit", time_limit)
        self._stop = Stop(seconds, outer.reason if outer else None)
        self._shared, self._executor = shared, executor
        self._checkpoint_path, self._identity = checkpoint, identity or dict
        self._checkpoint: Checkpoint | None = None
        self._progress, self._bar = progress, Bar(progress)
        self._has_begun = False

    def __enter__(self) -> Self:
        with contextlib.ExitStack() as stack:
            if self._checkpoint_path is not None:
                self._checkpoint = Checkpoint(self._checkpoint_path, self._identity())
                stack.callback(self._checkpoint.close)
                if self._progress and (found := self._checkpoint.n_outcomes):
                    print(
                        f"Resuming: the checkpoint holds {counted(found, 'finished task')}.", file=sys.stderr
                    )
            self._workers = self._chosen_workers()
            stack.callback(self._workers.close)
            stack.callback(self._bar.close)
            stack.enter_context(ctrl_c_requests(self._stop))
            self._cleanup = stack.pop_all()
        return self

    def __exit__(self, error_type: type[BaseException] | None, *details: object) -> None:
        if error_type is not None:
            self._stop.request("interrupt")
        self._cleanup.close()

    @property
    def stopped(self) -> Reason | None:
        """Why the run has to end: "time_limit", "interrupt", "workers_lost", or None while it may go on."""
        return self._stop.reason()

    def map(self, task: Task, arguments: Mapping[str, Any], title: str = "") -> dict[str, Outcome]:
        """The outcome of ``task(shared, control, argument)`` for each key, in the order given.

        A key says what its task is, with a digest of any input that the run's identity does not settle:
        a checkpoint gives back the outcome that it holds for that key.

        After a stop, tasks that never started are left out, and after Ctrl-C also those that do not
        answer in time. Nothing else holds back the first task of the run.
        """
        first = None if self._has_begun else next(iter(arguments), None)
        self._has_begun |= bool(arguments)
        outcomes = self._checkpoint.replay(arguments) if self._checkpoint else {}
        keys = [key for key in arguments if key not in outcomes]
        jobs = deque(
            Job(key, task, arguments[key], threads, key == first)
            for key, threads in zip(keys, _shares(self.n_jobs, len(keys)), strict=True)
        )
        for report in self._reports(jobs):
            if report is not None and report.outcome is not None:
                outcomes[report.key] = report.outcome
                if self._checkpoint and not report.cut_short:
                    self._checkpoint.record(report.key, report.outcome)
            self._bar.show(title, len(outcomes), len(arguments))
        return {key: outcomes[key] for key in arguments if key in outcomes}

    def earlier_partitions(self) -> list[Ints]:
        """The distinct partitions of the units that a version 1 checkpoint holds, best first, to start from.

        The list is the same each time that the run is resumed.
        """
        return self._checkpoint.earlier_partitions() if self._checkpoint else []

    def _chosen_workers(self) -> Workers:
        if self._executor is not None:
            return _workers_of(self._executor, self._shared, self._stop)
        return self._local_workers()

    def _local_workers(self) -> Workers:
        # The main thread stays free of kernels, or it would not see Ctrl-C.
        if self.n_jobs == 1 and (enclosing_control() or not on_main_thread()):
            return ThisThread(self._shared, self._stop)
        return Threads(self._shared, self._stop, self.n_jobs)

    def _reports(self, waiting: deque[Job]) -> Iterator[Report | None]:
        """Keep the workers busy and yield their reports, with a None now and then while there is none."""
        inbox: SimpleQueue[Report] = SimpleQueue()
        under_way: dict[str, Job] = {}
        give_up = math.inf
        while time.monotonic() < give_up or not inbox.empty():
            while waiting and len(under_way) < self._workers.room() and self._may_start(waiting[0]):
                job = waiting.popleft()
                under_way[job.key] = job
                self._workers.submit(job, inbox.put)
            if not under_way:
                return
            if reason := self.stopped:
                self._workers.announce(reason)
                if reason == "interrupt":
                    give_up = min(give_up, time.monotonic() + GRACE_SECONDS)
            report = self._next_report(inbox)
            if report is not None:
                del under_way[report.key]
            elif loss := self._workers.loss():
                self._carry_on_alone(loss)
                yield from self._reports(deque(job for job in under_way.values() if job.is_first))
                return
            yield report

    def _may_start(self, job: Job) -> bool:
        reason = self.stopped
        return reason is None or (reason != "interrupt" and job.is_first)

    def _next_report(self, inbox: SimpleQueue[Report]) -> Report | None:
        """Wait briefly for a report. A task's error is raised here."""
        try:
            report = inbox.get(timeout=POLL_SECONDS)
        except Empty:
            return None
        if report.cut_short:
            self._stop.request(report.cut_short)
        # Ctrl-C also reaches a pool's processes, and what breaks then is no news.
        if report.error is not None and self.stopped != "interrupt":
            self._stop.request("interrupt")
            raise report.error
        return report

    def _carry_on_alone(self, loss: str) -> None:
        """End the run without its executor. If the first task has not answered, it runs here."""
        if self.stopped != "interrupt":
            notify(f"{loss}, so the run ends with the best result so far")
        self._stop.request("workers_lost")
        self._workers = self._local_workers()
        self._cleanup.callback(self._workers.close)


def _workers_of(executor: Any, shared: Any, stop: Stop) -> Workers:
    """The adapter for an executor. Whoever has a Dask client has imported Dask already."""
    if isinstance(executor, getattr(sys.modules.get("distributed"), "Client", ())):
        from hypermi.running.dask_workers import DaskWorkers

        return DaskWorkers(executor, shared, stop)
    from concurrent.futures import Executor, ThreadPoolExecutor

    from hypermi.running.pools import Pool, ProcessPool

    if not isinstance(executor, Executor):
        raise InputError(f"executor must be a concurrent.futures executor or a Dask Client, not {executor!r}")
    return (Pool if isinstance(executor, ThreadPoolExecutor) else ProcessPool)(executor, shared, stop)


def _shares(threads: int, n_tasks: int) -> list[int]:
    """Each task's threads: one, or an even share if there are more threads than tasks."""
    return [max(1, (threads + n_tasks - 1 - number) // n_tasks) for number in range(n_tasks)]
