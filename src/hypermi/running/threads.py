"""Workers in this process."""

import threading
from collections.abc import Callable
from queue import SimpleQueue
from typing import Any

from hypermi.running.jobs import Job, Report, perform
from hypermi.running.stopping import Reason, Stop


class ThisThread:
    """Runs each job at once, on the calling thread."""

    def __init__(self, shared: Any, stop: Stop) -> None:
        self._shared, self._stop = shared, stop

    def room(self) -> int:
        return 1

    def submit(self, job: Job, deliver: Callable[[Report], None]) -> None:
        deliver(perform(job, self._shared, self._stop))

    def loss(self) -> str | None:
        return None

    def announce(self, reason: Reason) -> None:
        """The jobs see the run's own `Stop`."""

    def close(self) -> None:
        """Nothing is held."""


class Threads(ThisThread):
    """Daemon threads: unlike a ThreadPoolExecutor's, one that is stuck compiling can be left behind."""

    def __init__(self, shared: Any, stop: Stop, count: int) -> None:
        super().__init__(shared, stop)
        self._count, self._started = count, 0
        self._queue: SimpleQueue[tuple[Job, Callable[[Report], None]] | None] = SimpleQueue()

    def room(self) -> int:
        return 4 * self._count

    def submit(self, job: Job, deliver: Callable[[Report], None]) -> None:
        self._queue.put((job, deliver))
        if self._started < self._count:
            self._started += 1
            threading.Thread(target=self._work, name="hypermi-task", daemon=True).start()

    def close(self) -> None:
        for _ in range(self._started):
            self._queue.put(None)

    def _work(self) -> None:
        while entry := self._queue.get():
            self._serve(*entry)
            del entry  # or its argument would live until the next one

    def _serve(self, job: Job, deliver: Callable[[Report], None]) -> None:
        try:
            super().submit(job, deliver)
        except BaseException as error:
            deliver(Report(job.key, error=error))
