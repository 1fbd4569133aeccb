"""Runs whose workers or scheduler go away. Each test has a cluster of its own, on loopback alone."""

import contextlib
import json
import multiprocessing
import os
import subprocess
import sys
from concurrent.futures import BrokenExecutor, ProcessPoolExecutor

import pytest

import hypermi as hm
from hypermi.running import Runner
from hypermi.running.scheduler import connected
from tests.running import toys

HERE = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]


@contextlib.contextmanager
def process(*arguments, **options):
    with subprocess.Popen([sys.executable, "-m", *map(str, arguments)], cwd=toys.ROOT, **options) as started:
        try:
            yield started
        finally:
            started.kill()


@pytest.fixture
def scheduler(tmp_path):
    file = tmp_path / "scheduler.json"
    arguments = ["--port", 0, "--scheduler-file", file]
    with process("distributed.cli.dask_scheduler", *HERE, *arguments, stderr=subprocess.DEVNULL) as started:
        toys.wait_for(lambda: file.exists() and file.read_text().rstrip().endswith("}"))
        started.address = json.loads(file.read_text())["address"]
        yield started


@pytest.fixture
def worker(scheduler):
    arguments = [scheduler.address, "--no-nanny", "--nthreads", 1]
    with process("distributed.cli.dask_worker", *HERE, *arguments, stderr=subprocess.DEVNULL) as started:
        with connected(scheduler.address) as client:
            client.wait_for_workers(1, timeout=toys.PATIENCE)
        yield started


def messages(caught):
    return [str(each.message) for each in caught if each.category is hm.Notice]


def test_the_time_limit_ends_a_run_whose_workers_have_left(scheduler, worker):
    with connected(scheduler.address) as client, Runner(None, executor=client, time_limit=3600) as runner:
        assert len(toys.map_over(runner, toys.echo, range(3))) == 3
        worker.kill()
        with toys.when(lambda: not client.nthreads(), lambda: runner._stop.request("time_limit")):
            with pytest.warns(hm.Notice) as caught:
                assert toys.map_over(runner, toys.echo, range(3)) == []
            assert toys.map_over(runner, toys.echo, range(3)) == []
    assert runner.stopped == "time_limit"
    assert messages(caught) == [
        "the Dask cluster has no workers, so the run ends with the best result so far"
    ]


def test_with_no_worker_ever_the_first_task_runs_here(scheduler):
    with connected(scheduler.address) as client, pytest.warns(hm.Notice, match="no workers") as caught:
        result = hm.anneal([[1, 2], [2, 3], [3, 4]], 2, executor=client, time_limit=0.2)
    assert (result.stopped, len(result.labels), len(messages(caught))) == ("time_limit", 4, 1)


def test_a_killed_scheduler_leaves_the_command_its_best_result(scheduler, worker, tmp_path):
    edges, checkpoint = tmp_path / "edges.txt", tmp_path / "checkpoint"
    edges.write_text("a,b,c\nb,c,d\nd,e,f\n")
    flags = ["--method", "anneal", "-k", 2, "--restarts", 10**5, "--checkpoint", checkpoint, "--quiet"]
    options = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
    with process("hypermi", "cluster", edges, *flags, "--scheduler", scheduler.address, **options) as command:
        toys.wait_for(lambda: checkpoint.exists() and b"chain" in checkpoint.read_bytes())
        scheduler.kill()
        out, err = command.communicate(timeout=toys.PATIENCE)
    assert (command.returncode, len(out.splitlines())) == (0, 7), err
    assert err == "notice: the Dask scheduler was lost, so the run ends with the best result so far\n"


@pytest.mark.skipif(os.name != "posix", reason="needs SIGKILL")
@pytest.mark.parametrize("at", [0, 3])
def test_a_pool_that_breaks_gives_what_it_had_done_or_else_its_error(tmp_path, at):
    fuse = tmp_path / "fuse"
    fuse.touch()
    arguments = [(seed, fuse if seed == at else None) for seed in range(20)]
    with (
        ProcessPoolExecutor(1, mp_context=multiprocessing.get_context("spawn")) as pool,
        pytest.warns(hm.Notice, match="died") if at else pytest.raises(BrokenExecutor),
        Runner(toys.data(), executor=pool) as runner,
    ):
        outcomes = toys.map_over(runner, toys.draw_or_die, arguments)
        assert ([each["seed"] for each in outcomes], runner.stopped) == ([0, 1, 2], "workers_lost")
