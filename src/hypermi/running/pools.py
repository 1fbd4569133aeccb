"""Workers behind a `concurrent.futures` executor."""

import functools
import mmap
import pickle
import shutil
import tempfile
import threading
from collections.abc import Callable
from concurrent.futures import BrokenExecutor, CancelledError, Executor, Future
from pathlib import Path
from typing import Any, NamedTuple

from hypermi.running.jobs import Job, Report, perform, perform_elsewhere
from hypermi.running.stopping import Reason, Stop, ctrl_c_requests

_REASONS: tuple[Reason, ...] = ("interrupt", "time_limit")

# The executor's interface does not tell its size, though the standard ones have this attribute.
_SIZE_ATTRIBUTE, _ASSUMED_SIZE = "_max_workers", 256


class Pool:
    """An executor whose workers share this process's memory."""

    def __init__(self, executor: Executor, shared: Any, stop: Stop) -> None:
        self._executor, self._shared, self._stop = executor, shared, stop
        self._unfinished: dict[Future[Any], Job] = {}
        self._has_worked = False
        self._loss: str | None = None

    def room(self) -> int:
        return 4 * int(getattr(self._executor, _SIZE_ATTRIBUTE, _ASSUMED_SIZE))

    def submit(self, job: Job, deliver: Callable[[Report], None]) -> None:
        self._start(job, deliver, perform, self._shared, self._stop)

    def loss(self) -> str | None:
        return self._loss

    def announce(self, reason: Reason) -> None:
        for future, job in self._unfinished.copy().items():
            if reason == "interrupt" or not job.is_first:
                future.cancel()

    def close(self) -> None:
        if self._unfinished:
            self.announce("interrupt")

    def _start(self, job: Job, deliver: Callable[[Any], None], function: Any, *arguments: Any) -> None:
        """Submit ``function(job, *arguments)``, and deliver its result or a report of its failure."""

        def finish(future: Future[Any]) -> None:
            del self._unfinished[future]
            try:
                result = future.result()
            except BaseException as error:
                fail(error)
            else:
                self._has_worked = True
                deliver(result)

        def fail(error: BaseException) -> None:
            # A pool that never worked is set up wrongly, and its own error says most about that.
            if isinstance(error, BrokenExecutor) and self._has_worked:
                self._loss = "a worker of the executor died"
            else:
                expected = isinstance(error, CancelledError) and self._stop.reason()
                deliver(Report(job.key, error=None if expected else error))

        try:
            future = self._executor.submit(function, job, *arguments)
        except Exception as error:
            fail(error)
        else:
            self._unfinished[future] = job
            future.add_done_callback(finish)


class ProcessPool(Pool):
    """An executor whose workers are other processes.

    The shared data goes into a private folder, from which each worker maps it once, and a stop is a file
    there. A worker on another machine says that it sees no such folder, and is sent the data instead.
    """

    def __init__(self, executor: Executor, shared: Any, stop: Stop) -> None:
        super().__init__(executor, shared, stop)
        self._folder = Path(tempfile.mkdtemp(prefix="hypermi-"))
        try:
            _store(shared, self._folder)
        except BaseException:
            self.close()
            raise

    def submit(self, job: Job, deliver: Callable[[Report], None]) -> None:
        def resend_if_needed(report: Report | None) -> None:
            if report is None:  # from a new thread, as some executors cannot submit from their callbacks
                threading.Thread(target=send, args=(deliver, _Cargo(self._shared)), daemon=True).start()
            else:
                deliver(report)

        def send(then: Callable[[Any], None], cargo: _Cargo | None) -> None:
            self._start(job, then, _perform_from, self._folder, self._stop.seconds_left(), cargo)

        send(resend_if_needed, None)

    def announce(self, reason: Reason) -> None:
        (self._folder / reason).touch()
        super().announce(reason)

    def close(self) -> None:
        super().close()
        shutil.rmtree(self._folder, ignore_errors=True)


class _Cargo(NamedTuple):
    shared: Any


# In a worker: the data of the latest runs, by folder.
_held: dict[Path, _Cargo] = {}
_holding = threading.Lock()
_RUNS_HELD = 2


def _perform_from(job: Job, folder: Path, seconds_left: float, cargo: _Cargo | None) -> Report | None:
    """Run a job in a worker, or return None to ask for the data."""
    visible = folder.is_dir()
    stop = Stop(seconds_left, functools.partial(_announced, folder) if visible else None)
    with ctrl_c_requests(stop):
        with _holding:
            cargo = _held.pop(folder, cargo) or (_Cargo(_load(folder)) if visible else None)
            if cargo is None:
                return None
            _held[folder] = cargo
            for old in list(_held)[:-_RUNS_HELD]:
                del _held[old]
        return perform_elsewhere(job, cargo.shared, stop)


def _announced(folder: Path) -> Reason | None:
    for reason in _REASONS:
        if (folder / reason).exists():
            return reason
    return None if folder.is_dir() else "interrupt"


def _store(shared: Any, folder: Path) -> None:
    """Pickle with each large array in a file of its own, so that the workers share its pages."""
    n_files = 0

    def keep_inline(buffer: pickle.PickleBuffer) -> bool:
        nonlocal n_files
        if buffer.raw().nbytes < 1 << 20:
            return True
        (folder / f"{n_files:06}.array").write_bytes(buffer.raw())
        n_files += 1
        return False

    (folder / "shared").write_bytes(pickle.dumps(shared, protocol=5, buffer_callback=keep_inline))


def _load(folder: Path) -> Any:
    buffers = []
    for path in sorted(folder.glob("*.array")):
        with path.open("rb") as file:
            # Copy-on-write, because Numba would compile again for arrays that had become read-only.
            buffers.append(mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_COPY))
    return pickle.loads((folder / "shared").read_bytes(), buffers=buffers)
