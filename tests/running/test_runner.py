import io
import signal
import threading
import time
from concurrent.futures import ThreadPoolExecutor

import pytest

from hypermi.errors import InputError, Interrupted
from hypermi.running import Control, Runner, progress
from tests.running import toys


@pytest.mark.parametrize("n_jobs", [None, 1, 2, 5])
def test_outcomes_come_in_order(n_jobs):
    shared = toys.data()
    with Runner(shared, n_jobs=n_jobs) as runner:
        assert toys.map_over(runner, toys.draw, []) == []
        outcomes = toys.map_over(runner, toys.draw, range(100))
    toys.assert_same(outcomes, [toys.draw(shared, Control(), seed) for seed in range(100)])
    assert runner.stopped is None


def test_outcomes_keep_the_order_of_the_keys_whichever_ends_first():
    second_is_done = threading.Event()

    def task(shared, control, is_second):
        return {
            "waited": int(bool(second_is_done.set() if is_second else second_is_done.wait(toys.PATIENCE)))
        }

    with Runner(None, n_jobs=2) as runner:
        assert list(runner.map(task, {"z": False, "a": True}).items()) == [
            ("z", {"waited": 1}),
            ("a", {"waited": 0}),
        ]


@pytest.mark.parametrize(("n_tasks", "threads"), [(1, [5]), (2, [3, 2]), (5, [1] * 5), (7, [1] * 7)])
def test_spare_threads_go_to_the_tasks(n_tasks, threads):
    with Runner(None, n_jobs=5) as runner:
        assert [outcome["threads"] for outcome in toys.map_over(runner, toys.echo, range(n_tasks))] == threads


def test_no_thread_or_handler_outlives_the_run():
    before = set(threading.enumerate())
    with Runner(None, n_jobs=4) as runner:
        toys.map_over(runner, lambda shared, control, _: control.split(lambda *_: None, 9) or {}, range(2))
    toys.wait_for(lambda: set(threading.enumerate()) <= before)
    assert signal.getsignal(signal.SIGINT) is signal.default_int_handler


def test_one_job_off_the_main_thread_just_calls_the_tasks():
    def solve():
        with Runner(None, n_jobs=1) as runner:
            return toys.map_over(
                runner, lambda *_: {"thread": threading.get_ident()}, [0]
            ), threading.get_ident()

    with ThreadPoolExecutor(1) as pool:
        outcomes, caller = pool.submit(solve).result()
    assert outcomes == [{"thread": caller}]


@pytest.mark.parametrize("n_jobs", [1, 2])
def test_a_tasks_error_reaches_the_caller(n_jobs):
    with pytest.raises(ZeroDivisionError, match="task"), Runner(None, n_jobs=n_jobs) as runner:
        toys.map_over(runner, toys.fail, range(50))


@pytest.mark.parametrize(
    "options",
    [{"n_jobs": 0}, {"n_jobs": 1.5}, {"time_limit": -1}, {"time_limit": "1"}, {"executor": "threads"}],
)
def test_bad_options_are_named(options):
    with pytest.raises(InputError, match=next(iter(options))), Runner(None, **options):
        pass


def test_only_the_very_first_task_runs_after_the_time_limit():
    with Runner(None, n_jobs=2, time_limit=1e-9) as runner:
        assert toys.map_over(runner, toys.echo, range(9)) == [{"argument": 0, "threads": 1, "expired": 1}]
        assert toys.map_over(runner, toys.echo, range(9)) == []
    assert runner.stopped == "time_limit"


def test_ctrl_c_returns_what_the_running_tasks_hand_back(tmp_path):
    with Runner(tmp_path, n_jobs=2) as runner, toys.ctrl_c_when(lambda: len(list(tmp_path.iterdir())) == 2):
        assert toys.map_over(runner, toys.until_expired, range(50)) == [{"number": 0}, {"number": 1}]
    assert runner.stopped == "interrupt"


def test_ctrl_c_between_maps_does_not_raise():
    with Runner(None, time_limit=1e-9) as runner:
        signal.raise_signal(signal.SIGINT)
        signal.raise_signal(signal.SIGINT)  # the same key press, forwarded by a wrapper
        assert runner.stopped == "interrupt"
        assert toys.map_over(runner, toys.echo, range(3)) == []


def test_a_stuck_task_is_left_behind():
    started, release = threading.Event(), threading.Event()

    def stuck(shared, control, argument):
        started.set()
        return {"released": release.wait(toys.PATIENCE)}

    with Runner(None, n_jobs=1) as runner, toys.ctrl_c_when(started.is_set):
        assert toys.map_over(runner, stuck, [0]) == []
    release.set()


def test_a_programs_own_handler_is_left_alone():
    heard = []
    signal.signal(signal.SIGINT, lambda *_: heard.append(True))
    with Runner(None) as runner:
        signal.raise_signal(signal.SIGINT)
    assert heard
    assert runner.stopped is None


def test_ctrl_c_reaches_a_solver_nested_in_a_task(tmp_path):
    stops = []

    def nesting(shared, control, argument):
        with Runner(tmp_path) as inner:
            toys.map_over(inner, toys.until_expired, [0])
        stops.append((inner.n_jobs, inner.stopped))
        raise Interrupted

    with Runner(None, n_jobs=1) as runner, toys.ctrl_c_when((tmp_path / "0").exists):
        assert toys.map_over(runner, nesting, range(3)) == []
    assert stops == [(1, "interrupt")]


@pytest.mark.parametrize(
    ("wanted", "terminal", "shown"), [(True, True, True), (True, False, False), (False, True, False)]
)
def test_the_bar_shows_only_on_a_terminal(monkeypatch, wanted, terminal, shown):
    stream = io.StringIO()
    stream.isatty = lambda: terminal
    monkeypatch.setattr("sys.stderr", stream)
    monkeypatch.setenv("TERM", "xterm")
    monkeypatch.setattr(progress, "DELAY_SECONDS", 0)
    with Runner(None, progress=wanted) as runner:
        runner.map(lambda *_: time.sleep(0.01) or {}, dict.fromkeys("abcd"), "[b]Searching")
    assert ("[b]Searching" in stream.getvalue() and "4/4" in stream.getvalue()) == shown
    assert bool(stream.getvalue()) == shown
