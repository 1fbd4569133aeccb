import errno
import os
import signal
import subprocess
import sys

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from hypothesis.extra import numpy as arrays

from hypermi.errors import InputError, Notice
from hypermi.running import Runner, records, stored_option
from tests.running import toys

IDENTITY = {"data": "0123abcd", "seed": 7, "sizes": (2, 3)}


def outcome_of(number):
    return {"labels": np.arange(-1, 5, dtype=np.int32) * 60**number, "bits": number / 3, "n": 1, "model": "é"}


def solve(path, identity=IDENTITY, sizes=(3, 2), **options):
    """Run two maps. Returns their outcomes, and which tasks had to be computed."""
    computed = []

    def task(shared, control, argument):
        computed.append(argument)
        return outcome_of(argument[1])

    with Runner(None, n_jobs=1, checkpoint=path, identity=lambda: identity, **options) as runner:
        maps = [toys.map_over(runner, task, [(m, n) for n in range(size)]) for m, size in enumerate(sizes)]
    return [outcome for outcomes in maps for outcome in outcomes], computed


EXPECTED = [outcome_of(number) for number in (0, 1, 2, 0, 1)]


@pytest.fixture
def path(tmp_path):
    return tmp_path / "run.checkpoint"


def test_a_finished_run_is_replayed(path):
    assert len(solve(path)[1]) == 5
    outcomes, computed = solve(path)
    assert computed == []
    toys.assert_same(outcomes, EXPECTED)
    assert list(path.parent.iterdir()) == [path]


def test_an_outcome_is_found_by_its_key_wherever_it_comes(path):
    solve(path)
    outcomes, computed = solve(path, sizes=(2, 4))
    assert computed == [(1, 2), (1, 3)]
    toys.assert_same(outcomes, [outcome_of(number) for number in (0, 1, 0, 1, 2, 3)])
    with Runner(None, checkpoint=path, identity=lambda: IDENTITY) as runner:
        toys.assert_same(toys.map_over(runner, toys.fail, [(1, 3), (0, 2)]), [outcome_of(3), outcome_of(2)])
        assert runner.earlier_partitions() == []


def test_a_file_cut_or_changed_anywhere_resumes_or_is_refused_untouched(path):
    solve(path)
    whole, resumed = path.read_bytes(), 0
    for at in range(1, len(whole), 3):
        for content in (whole[:at], whole[:at] + bytes([whole[at] ^ 0x90]) + whole[at + 1 :]):
            path.write_bytes(content)
            try:
                outcomes, _ = solve(path)
            except InputError:
                assert at < whole.index(b'{"task"') - 16
                assert path.read_bytes() == content
            else:
                toys.assert_same(outcomes, EXPECTED)
                assert path.read_bytes() == whole
                resumed += 1
    assert resumed


NUMBERS = st.one_of(arrays.integer_dtypes(), arrays.unsigned_integer_dtypes(), arrays.floating_dtypes())


@given(
    arrays.arrays(NUMBERS | arrays.boolean_dtypes(), arrays.array_shapes(min_dims=0, min_side=0)), st.floats()
)
def test_values_come_back_exactly(tmp_path_factory, array, number):
    path = tmp_path_factory.mktemp("values") / "checkpoint"
    outcome = {"array": array, "transposed": array.T, "number": number, "large": 2**70}
    for task in (lambda *_: outcome, toys.fail):
        with Runner(None, checkpoint=path) as runner:
            toys.assert_same(toys.map_over(runner, task, [0]), [outcome])


def test_labels_take_a_byte_each(path):
    with Runner(None, checkpoint=path) as runner:
        toys.map_over(runner, lambda *_: {"labels": np.arange(10**6) % 50}, [0])
    assert path.stat().st_size < 10**6 + 500


def test_what_a_stop_cut_short_is_not_recorded(path):
    def task(shared, control, argument):
        if argument == (0, 1):
            signal.raise_signal(signal.SIGINT)
            toys.wait_for(lambda: control.expired)
            return {"cut": 1}
        return outcome_of(argument[1])

    with Runner(None, n_jobs=1, checkpoint=path, identity=lambda: IDENTITY) as runner:
        assert toys.map_over(runner, task, [(0, 0), (0, 1), (0, 2)])[1:] == [{"cut": 1}]
    outcomes, computed = solve(path)
    assert computed == [(0, 1), (0, 2), (1, 0), (1, 1)]
    toys.assert_same(outcomes, EXPECTED)


def test_finished_work_is_replayed_after_the_time_limit_too(path):
    solve(path, sizes=(3, 1))
    outcomes, computed = solve(path, time_limit=1e-9)
    assert computed == []
    toys.assert_same(outcomes, EXPECTED[:4])


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"data": "other"}, "written for other data;"),
        ({"seed": 8}, r"written for other options \(seed was 7, now 8\)"),
        ({"data": "other", "effort": 2}, r"other data and other options \(effort was None, now 2\)"),
    ],
)
def test_another_run_is_refused_by_name(path, change, message):
    solve(path)
    before = path.read_bytes()
    with pytest.raises(InputError, match=message):
        solve(path, IDENTITY | change)
    assert path.read_bytes() == before


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"node,cluster\n1,0\n", "not a hypermi checkpoint"),
        (b"\x80\x04\x95", "not a hypermi checkpoint"),
        (b"hypermi checkpoint 3\n", "format version 3"),
        (records.FIRST_LINE + b"\xff" * 40, "damaged"),
    ],
)
def test_another_file_is_never_overwritten(path, content, message):
    path.write_bytes(content)
    for use in (solve, lambda path: stored_option(path, "seed")):
        with pytest.raises(InputError, match=message):
            use(path)
    assert path.read_bytes() == content


@pytest.mark.parametrize("name", ["missing/run", ".", "-", 3])
def test_an_unusable_path_is_noticed_before_the_work(tmp_path, monkeypatch, name):
    monkeypatch.chdir(tmp_path)
    with pytest.raises(InputError), Runner(None, checkpoint=name):
        pytest.fail("the work started")


def test_a_new_or_empty_file_holds_no_option(path):
    assert stored_option(None, "seed") is stored_option(path, "seed") is None
    path.touch()
    assert stored_option(path, "seed") is None
    solve(path)
    assert stored_option(path, "seed") == 7


def test_identity_is_not_computed_without_a_checkpoint():
    with Runner(None, identity=lambda: pytest.fail("computed")) as runner:
        assert len(toys.map_over(runner, toys.echo, [0])) == 1


def test_a_full_disk_costs_the_checkpoint_but_not_the_run(path, monkeypatch):
    def full(*_):
        raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))

    solve(path, sizes=(3,))
    monkeypatch.setattr(records, "write_record", full)
    with pytest.warns(Notice, match="No space left"):
        toys.assert_same(solve(path)[0], EXPECTED)


def test_a_second_run_is_kept_out_and_a_killed_one_resumes(path, tmp_path):
    program = f"""
from hypermi.running import Runner
from tests.running import test_checkpoint as test, toys
with Runner({str(tmp_path)!r}, checkpoint={str(path)!r}, identity=lambda: test.IDENTITY) as runner:
    toys.map_over(runner, lambda _, __, place: test.outcome_of(place[1]), [(0, n) for n in range(3)])
    toys.map_over(runner, toys.until_expired, range(2))
"""
    with subprocess.Popen([sys.executable, "-c", program], cwd=toys.ROOT) as process:
        try:
            toys.wait_for((tmp_path / "0").exists)
            with pytest.raises(InputError, match="in use by another run"):
                solve(path)
        finally:
            process.kill()
    outcomes, computed = solve(path)
    assert computed == [(1, 0), (1, 1)]
    toys.assert_same(outcomes, EXPECTED)
