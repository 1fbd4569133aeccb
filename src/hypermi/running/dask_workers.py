"""Workers of a Dask cluster."""

import contextlib
import math
import pickle
import threading
import time
import uuid
from collections.abc import Callable
from typing import Any

import distributed

from hypermi.errors import InputError, notify
from hypermi.running.jobs import Job, Report, perform_elsewhere
from hypermi.running.stopping import Reason, Stop

_ATTEMPTS = 3
_RECOUNT_SECONDS = 1.0
_SILENT_SECONDS = 10.0
_SCHEDULER_LOST = "the Dask scheduler was lost"


class DaskWorkers:
    """Runs jobs through a Dask client.

    The shared data travels as a worker plugin: the scheduler keeps it and gives it once to every worker,
    also to those that join later, so losing any number of workers loses nothing.
    """

    def __init__(self, client: Any, shared: Any, stop: Stop) -> None:
        if client.asynchronous or client.status != "running":
            raise InputError("executor must be a Dask client that is open and not asynchronous")
        self._client, self._stop = client, stop
        self._name = f"hypermi-{uuid.uuid4().hex}"
        self._unfinished: dict[Any, Job] = {}
        self._announced: Reason | None = None
        self._loss: str | None = None
        self._n_threads, self._counted = sum(client.nthreads().values()), time.monotonic()
        self._closed = threading.Event()
        self._has_told_of_wait = False
        client.register_plugin(_Janitor(self._name, client.id), name=self._name)
        try:
            self._send(_Parcel(pickle.dumps(shared, protocol=5)))
        except BaseException:
            self.close()
            raise
        self._in_background(self._keep_counting)

    def room(self) -> int:
        return max(32, 4 * self._n_threads)

    def submit(self, job: Job, deliver: Callable[[Report], None]) -> None:
        def finish(future: Any) -> None:
            try:
                deliver(future.result())
            except distributed.KilledWorker:
                self._loss = "Dask's workers kept dying, perhaps for lack of memory"
            except BaseException as error:
                if future.status == "error":
                    deliver(Report(job.key, error=error))
                else:
                    self._loss = _SCHEDULER_LOST
            del self._unfinished[future]

        # As bytes, or Dask would look inside the argument for keys and tasks of its own.
        packed = pickle.dumps(job, protocol=5)
        try:
            future = self._client.submit(_perform, self._name, packed, self._stop.seconds_left(), pure=False)
        except Exception:
            if self._client.status == "running":
                raise
        else:
            self._unfinished[future] = job
            future.add_done_callback(finish)

    def loss(self) -> str | None:
        """Workers may come back, so their absence ends a run only once that has to stop."""
        if self._client.status != "running":
            return _SCHEDULER_LOST
        if self._loss is not None:
            return self._loss
        if self._stop.reason():
            if time.monotonic() > self._counted + _SILENT_SECONDS:
                return "the Dask scheduler does not answer"
            return None if self._n_threads else "the Dask cluster has no workers"
        if not self._n_threads and not self._has_told_of_wait and math.isinf(self._stop.seconds_left()):
            self._has_told_of_wait = True
            notify("the Dask cluster has no workers; waiting for one")
        return None

    def announce(self, reason: Reason) -> None:
        if reason != self._announced:
            self._announced = reason
            self._in_background(self._client.run, _request_stop, self._name, reason, on_error="ignore")

    def close(self) -> None:
        self._closed.set()
        # A worker that is stuck or gone must not hold up the end of the run.
        self._in_background(self._release).join(0.5)

    def _keep_counting(self) -> None:
        """On a thread of its own, as a scheduler that is gone keeps the caller waiting."""
        while not self._closed.wait(_RECOUNT_SECONDS):
            with contextlib.suppress(OSError):
                self._n_threads, self._counted = sum(self._client.nthreads().values()), time.monotonic()

    def _send(self, parcel: "_Parcel") -> None:
        for attempts_left in reversed(range(_ATTEMPTS)):
            try:
                self._client.register_plugin(parcel, name=self._name)
                return
            except OSError:  # a worker died meanwhile
                if not attempts_left:
                    raise
                time.sleep(1)

    def _release(self) -> None:
        self._client.cancel(list(self._unfinished))
        self._client.unregister_scheduler_plugin(self._name)
        self._client.unregister_worker_plugin(self._name)

    @staticmethod
    def _in_background(function: Callable[..., object], *arguments: Any, **options: Any) -> threading.Thread:
        def attempt() -> None:
            with contextlib.suppress(Exception):  # the cluster may be gone, and then there is nobody to tell
                function(*arguments, **options)

        thread = threading.Thread(target=attempt, name="hypermi-dask", daemon=True)
        thread.start()
        return thread


class _Parcel(distributed.WorkerPlugin):
    """A run's shared data and its stop, on one worker."""

    def __init__(self, packed: bytes) -> None:
        self._packed: bytes | None = packed

    def setup(self, worker: Any) -> None:
        self.stop = Stop()
        self._unpacking = threading.Lock()

    def teardown(self, worker: Any) -> None:
        self.stop.request("interrupt")

    def shared(self) -> Any:
        """Unpacked by the first task, as the imports that this takes would stall the worker's event loop."""
        with self._unpacking:
            if self._packed is not None:
                self._shared, self._packed = pickle.loads(self._packed), None
        return self._shared


class _Janitor(distributed.SchedulerPlugin):
    """Takes a run's parcel off the cluster when its client was killed before it could."""

    def __init__(self, name: str, client: str) -> None:
        self.name, self._client = name, client

    def remove_client(self, scheduler: Any, client: str) -> None:
        if client == self._client:
            scheduler.loop.add_callback(self._sweep, scheduler)

    async def _sweep(self, scheduler: Any) -> None:
        with contextlib.suppress(ValueError):
            scheduler.remove_plugin(self.name)
            await scheduler.unregister_worker_plugin(None, self.name)


def _perform(name: str, packed_job: bytes, seconds_left: float) -> Report:
    job: Job = pickle.loads(packed_job)
    parcel: Any = distributed.get_worker().plugins[name]
    return perform_elsewhere(job, parcel.shared(), Stop(seconds_left, parcel.stop.reason))


def _request_stop(name: str, reason: Reason, dask_worker: Any) -> None:
    dask_worker.plugins[name].stop.request(reason)
