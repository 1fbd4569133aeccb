"""What a running task may ask: whether to stop, and for help from its threads."""

import threading
from collections.abc import Callable
from queue import Empty, SimpleQueue

from hypermi.running.stopping import Reason, Stop

RangeFunction = Callable[[int, int, int], object]
_Order = tuple[RangeFunction, int, int, int]


class Control:
    """A task's view of its run. ``Control()`` has one thread and never expires."""

    def __init__(self, threads: int = 1, stop: Stop | None = None) -> None:
        self.threads = threads
        self.cut_short: Reason | None = None
        self._stop = stop or Stop()
        self._n_helpers = 0
        self._orders: SimpleQueue[_Order | None] = SimpleQueue()
        self._replies: SimpleQueue[BaseException | None] = SimpleQueue()

    @property
    def expired(self) -> bool:
        """Whether the task should return its best so far. Poll it between short batches."""
        return self.reason() is not None

    def reason(self) -> Reason | None:
        """Why the task should return. Once it has been told to, its outcome counts as cut short."""
        self.cut_short = self._stop.reason()
        return self.cut_short

    def split(self, function: RangeFunction, n_items: int) -> None:
        """Call ``function(start, stop, lane)`` on contiguous ranges of ``range(n_items)``, and wait.

        Each lane gets at most one range, never an empty one, and the ranges ascend with the lanes.
        Lanes may run at once or in turn, so none may wait for another.
        """
        lanes = min(self.threads, n_items)
        if lanes <= 1:
            if lanes == 1:
                function(0, n_items, 0)
            return
        for lane in range(1, lanes):
            self._orders.put((function, n_items * lane // lanes, n_items * (lane + 1) // lanes, lane))
        while self._n_helpers < lanes - 1:
            self._n_helpers += 1
            queues = (self._orders, self._replies)
            threading.Thread(target=_help, args=queues, name="hypermi-lane", daemon=True).start()
        try:
            function(0, n_items // lanes, 0)
        finally:
            errors = [self._next_reply() for _ in range(lanes - 1)]
        for error in errors:
            if error is not None:
                raise error

    def close(self) -> None:
        """Let the helper threads end."""
        for _ in range(self._n_helpers):
            self._orders.put(None)
        # Or a later split could take one of those for an order.
        self._orders, self._n_helpers = SimpleQueue(), 0

    def _next_reply(self) -> BaseException | None:
        """A range that no helper has woken up for is run here, so a split never waits for a busy core."""
        try:
            order = self._orders.get_nowait()
        except Empty:
            return self._replies.get()
        return _error_of(order) if order else None


def _help(orders: SimpleQueue[_Order | None], replies: SimpleQueue[BaseException | None]) -> None:
    while order := orders.get():
        replies.put(_error_of(order))
        del order  # or its arrays would live until the next one


def _error_of(order: _Order) -> BaseException | None:
    function, start, stop, lane = order
    try:
        function(start, stop, lane)
    except BaseException as error:
        return error
    return None
