import math
import threading

import pytest
from hypothesis import given
from hypothesis import strategies as st

from hypermi.running import Control, cores


@given(st.integers(1, 5), st.integers(0, 40))
def test_split_covers_every_item_once_in_lane_order(threads, n_items):
    control, calls = Control(threads), []
    control.split(lambda start, stop, lane: calls.append((lane, start, stop)), n_items)
    control.close()
    assert [item for _, start, stop in sorted(calls) for item in range(start, stop)] == list(range(n_items))
    assert sorted(lane for lane, _, _ in calls) == list(range(min(threads, n_items)))


def test_lanes_run_at_once_and_keep_their_threads():
    control, barrier, threads = Control(3), threading.Barrier(3, timeout=60), set()

    def meet(start, stop, lane):
        threads.add(threading.current_thread())
        barrier.wait()

    for _ in range(20):
        control.split(meet, 3)
    control.close()
    assert len(threads) == 3


def test_a_split_does_not_wait_for_helpers_that_get_no_core(monkeypatch):
    monkeypatch.setattr(threading.Thread, "start", lambda thread: None)
    lanes = []
    Control(3).split(lambda start, stop, lane: lanes.append(lane), 3)
    assert lanes == [0, 1, 2]


@pytest.mark.parametrize("failing", [0, 1])
def test_a_lanes_error_is_raised_and_the_control_stays_usable(failing):
    control, seen = Control(2), []
    with pytest.raises(ZeroDivisionError):
        control.split(lambda start, stop, lane: 1 / (lane - failing), 2)
    control.split(lambda start, stop, lane: seen.append(lane), 2)
    control.close()
    assert sorted(seen) == [0, 1]


def test_a_plain_control_has_one_thread_and_never_expires():
    assert (Control().threads, Control().expired) == (1, False)


@pytest.mark.parametrize(
    ("files", "quota"),
    [
        ({}, math.inf),
        ({"self": "0::/", "cpu.max": "max 100000"}, math.inf),
        ({"self": "0::/", "cpu.max": "150000 100000"}, 1.5),
        ({"self": "0::/a/b", "a/cpu.max": "200000 100000", "a/b/cpu.max": "400000 100000"}, 2),
        ({"self": "3:cpu,cpuacct:/a", "cpu/a/cpu.cfs_quota_us": "30", "cpu/a/cpu.cfs_period_us": "10"}, 3),
        ({"self": "3:cpu:/", "cpu/cpu.cfs_quota_us": "-1", "cpu/cpu.cfs_period_us": "100000"}, math.inf),
    ],
)
def test_the_tightest_cgroup_quota_is_found(tmp_path, files, quota):
    for name, text in files.items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(text + "\n")
    assert cores.cgroup_quota(tmp_path, tmp_path / "self") == quota


@pytest.mark.parametrize(("quota", "expected"), [(math.inf, 4), (2.5, 3), (0.2, 1), (9, 4)])
def test_cores_are_the_affinity_capped_by_the_quota(monkeypatch, quota, expected):
    monkeypatch.setattr("os.sched_getaffinity", lambda pid: {0, 2, 4, 6}, raising=False)
    monkeypatch.setattr(cores, "cgroup_quota", lambda: quota)
    assert cores.available_cores() == expected
