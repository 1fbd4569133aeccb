import socket
import subprocess
import sys
import tempfile
from concurrent.futures import Executor
from pathlib import Path

import numpy as np
import pytest

from hypermi.errors import InputError
from hypermi.running import Control, Runner
from hypermi.running.scheduler import connect
from tests.running import toys

ELSEWHERE = pytest.mark.parametrize("executor", ["process_pool", "dask_client"], indirect=True)


def local_draws(count):
    return [toys.draw(toys.data(), Control(), seed) for seed in range(count)]


def test_outcomes_equal_the_local_ones(executor):
    with Runner(toys.data(), executor=executor) as runner:
        for _ in range(2):
            toys.assert_same(toys.map_over(runner, toys.draw, range(40)), local_draws(40))


@ELSEWHERE
def test_shared_data_reaches_each_worker_once(executor, tmp_path):
    with Runner(toys.Counted(tmp_path), executor=executor) as runner:
        pids = {
            outcome["pid"] for _ in range(3) for outcome in toys.map_over(runner, toys.process_id, range(8))
        }
    assert {path.name: path.read_text() for path in tmp_path.iterdir()} == {str(pid): "x" for pid in pids}


@ELSEWHERE
def test_arrays_keep_the_flag_that_numba_types_them_by(executor):
    arrays = [np.zeros(size) for size in (3, 3, 300_000, 300_000)]
    arrays[1].flags.writeable = arrays[3].flags.writeable = False
    with Runner(arrays, executor=executor) as runner:
        assert toys.map_over(runner, toys.writable, [0])[0]["flags"].tolist() == [True, False, True, False]


def test_a_tasks_error_reaches_the_caller(executor):
    with pytest.raises(ZeroDivisionError, match="task"), Runner(None, executor=executor) as runner:
        toys.map_over(runner, toys.fail, range(3))


def test_the_time_limit_stops_running_tasks_and_drops_the_rest(executor, tmp_path):
    with Runner(tmp_path, executor=executor, time_limit=0.5) as runner:
        outcomes = toys.map_over(runner, toys.until_expired, range(500))
    assert runner.stopped == "time_limit"
    assert outcomes[0] == {"number": 0}
    assert len(outcomes) < 20


def test_ctrl_c_returns_what_the_running_tasks_hand_back(executor, tmp_path, monkeypatch):
    monkeypatch.setattr("hypermi.running.runner.GRACE_SECONDS", toys.PATIENCE)  # the machine may be busy
    with Runner(tmp_path, executor=executor) as runner, toys.ctrl_c_when(lambda: any(tmp_path.iterdir())):
        outcomes = toys.map_over(runner, toys.until_expired, range(500))
    assert runner.stopped == "interrupt"
    assert {str(outcome["number"]) for outcome in outcomes} == {path.name for path in tmp_path.iterdir()}
    assert 0 < len(outcomes) < 20


def test_a_pool_leaves_no_file_behind(process_pool, tmp_path, monkeypatch):
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    with Runner(toys.data(), executor=process_pool) as runner:
        toys.map_over(runner, toys.draw, range(2))
        assert any(tmp_path.iterdir())
    assert not any(tmp_path.iterdir())


class OtherMachine(Executor):
    """A pool whose workers do not see this machine's files."""

    def __init__(self, pool):
        self.pool = pool

    def submit(self, function, *arguments):
        moved = [each / "elsewhere" if isinstance(each, Path) else each for each in arguments]
        return self.pool.submit(function, *moved)


def test_workers_that_see_no_common_folder_are_sent_the_data(process_pool):
    with Runner(toys.data(), executor=OtherMachine(process_pool)) as runner:
        toys.assert_same(toys.map_over(runner, toys.draw, range(6)), local_draws(6))


def test_a_dask_worker_killed_midway_changes_nothing(dask_client, tmp_path):
    fuse = tmp_path / "fuse"
    fuse.touch()
    before = set(dask_client.nthreads())
    with Runner(toys.data(), executor=dask_client) as runner:
        outcomes = toys.map_over(
            runner, toys.draw_or_die, [(n, fuse if n == 20 else None) for n in range(40)]
        )
        toys.wait_for(lambda: len(set(dask_client.nthreads()) - before) == 1)
        with_the_newcomer = toys.map_over(runner, toys.draw, range(40))
    assert not fuse.exists()
    toys.assert_same(outcomes, local_draws(40))
    toys.assert_same(with_the_newcomer, local_draws(40))


def held_by(client):
    """The names of what runs have left on the scheduler and the workers."""
    names = client.run_on_scheduler(lambda dask_scheduler: [*dask_scheduler.plugins])
    names += client.run_on_scheduler(lambda dask_scheduler: [*dask_scheduler.worker_plugins])
    for on_worker in client.run(lambda dask_worker: [*dask_worker.plugins]).values():
        names += on_worker
    return [name for name in names if name.startswith("hypermi")]


def test_a_run_leaves_nothing_on_the_cluster(dask_client):
    with connect(dask_client.scheduler.address) as client, Runner(toys.data(), executor=client) as runner:
        toys.assert_same(toys.map_over(runner, toys.draw, range(3)), local_draws(3))
        assert held_by(dask_client)
    toys.wait_for(lambda: not held_by(dask_client))


def test_a_killed_client_leaves_nothing_on_the_cluster(dask_client, tmp_path):
    program = f"""
from hypermi.running import Runner, scheduler
from tests.running import toys
with Runner({str(tmp_path)!r}, executor=scheduler.connect({dask_client.scheduler.address!r})) as runner:
    toys.map_over(runner, toys.until_expired, range(9))
"""
    with subprocess.Popen([sys.executable, "-c", program], cwd=toys.ROOT) as process:
        toys.wait_for(lambda: any(tmp_path.iterdir()))
        process.kill()
    toys.wait_for(lambda: not held_by(dask_client))
    assert dask_client.submit(abs, -1).result(timeout=toys.PATIENCE / 2) == 1


@pytest.mark.parametrize("address", ["", "8786", "127.0.0.1", "http://127.0.0.1:8787", "127.0.0.1:99999"])
def test_what_is_not_an_address_is_refused(address):
    with pytest.raises(InputError, match="tcp://HOST:8786"):
        connect(address)


@pytest.mark.parametrize("listening", [False, True])
def test_a_silent_address_is_named(listening):
    with socket.socket() as ours:
        ours.bind(("127.0.0.1", 0))
        if listening:  # as a dashboard is
            ours.listen()
        address = f"tcp://127.0.0.1:{ours.getsockname()[1]}"
        with pytest.raises(InputError, match=f"no Dask scheduler answered at {address}"):
            connect(address, timeout=0.3)


def test_a_workers_address_is_told_from_a_schedulers(dask_client):
    with pytest.raises(InputError, match="is a Dask worker, not a scheduler"):
        connect(next(iter(dask_client.nthreads())))


def test_a_missing_extra_is_named(dask_client, monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    with pytest.raises(InputError, match=r"\[dask\]"):
        connect(dask_client.scheduler.address)
