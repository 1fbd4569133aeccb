"""Small tasks and helpers, in a module that worker processes can import."""

import contextlib
import os
import signal
import threading
import time
from pathlib import Path
from typing import NamedTuple

import numpy as np

ROOT = Path(__file__).parents[2]
PATIENCE = 180  # seconds after which a wait counts as a hang


class Data(NamedTuple):
    values: np.ndarray
    scale: float


def data():
    """Large enough for a pool to map it from a file."""
    return Data(np.arange(300_000, dtype=np.int64), 0.5)


def draw(shared, control, seed):
    picks = np.random.default_rng(seed).choice(shared.values, 5)
    return {"picks": picks, "score": float(picks.sum() * shared.scale), "seed": seed, "name": f"é{seed}"}


def echo(shared, control, argument):
    return {"argument": argument, "threads": control.threads, "expired": int(control.expired)}


def until_expired(folder, control, number):
    """Leave a mark on starting, then work until told to stop."""
    Path(folder, str(number)).touch()
    wait_for(lambda: control.expired)
    return {"number": number}


def fail(shared, control, argument):
    raise ZeroDivisionError(f"task {argument}")


def writable(shared, control, argument):
    return {"flags": np.array([array.flags.writeable for array in shared])}


class Counted:
    """Notes in a folder each time that a process unpickles it."""

    def __init__(self, folder):
        self.folder = folder

    def __setstate__(self, state):
        self.__dict__.update(state)
        with Path(self.folder, str(os.getpid())).open("a") as file:
            file.write("x")


def process_id(shared, control, argument):
    time.sleep(0.02)
    return {"pid": os.getpid()}


def draw_or_die(shared, control, argument):
    """Kill this worker, the first time that it meets a fuse."""
    seed, fuse = argument
    if fuse is not None and fuse.exists():
        fuse.unlink()
        os.kill(os.getpid(), signal.SIGKILL)
    return draw(shared, control, seed)


def map_over(runner, task, arguments):
    """The outcomes as a list, with each argument as its own key."""
    return list(runner.map(task, {str(argument): argument for argument in arguments}).values())


def wait_for(condition):
    deadline = time.monotonic() + PATIENCE
    while not condition():
        assert time.monotonic() < deadline, "waited in vain"
        time.sleep(0.005)


@contextlib.contextmanager
def when(condition, action):
    """Act from another thread as soon as the condition holds."""

    def act():
        wait_for(condition)
        action()

    thread = threading.Thread(target=act, daemon=True)
    thread.start()
    yield
    thread.join()


def ctrl_c_when(condition):
    return when(condition, lambda: os.kill(os.getpid(), signal.SIGINT))


def assert_same(outcomes, expected):
    assert [list(outcome) for outcome in outcomes] == [list(outcome) for outcome in expected]
    for outcome, twin in zip(outcomes, expected, strict=True):
        for name in twin:
            assert type(outcome[name]) is type(twin[name])
            np.testing.assert_array_equal(outcome[name], twin[name], strict=True)
