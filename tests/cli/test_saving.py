"""Outputs that cannot be written, signals, and what Windows does otherwise."""

import errno
import os
import re
import signal
import subprocess
import sys
import tempfile
from pathlib import Path
from types import SimpleNamespace

import pytest

from hypermi import atomic, interrupts
from hypermi.cli import files
from hypermi.cli.saving import Saving
from hypermi.errors import InputError
from hypermi.running import Runner
from tests.running import toys


@pytest.fixture
def folders(tmp_path, monkeypatch):
    """The places for a copy, in the order in which they are tried."""
    places = [tmp_path / name for name in ("beside", "current", "home", "temporary")]
    for place in places:
        place.mkdir()
    monkeypatch.chdir(places[1])
    monkeypatch.setattr(Path, "home", lambda: places[2])
    monkeypatch.setattr(tempfile, "tempdir", str(places[3]))
    return places


@pytest.fixture
def windows(monkeypatch):
    class System:
        platform = "win32"

        def __getattr__(self, name):
            return getattr(sys, name)

    monkeypatch.setattr(atomic, "sys", System())


@pytest.fixture
def ctrl_c_is_heard():
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    yield
    signal.signal(signal.SIGINT, before)


def failing(code):
    def fail(*_):
        raise OSError(code, os.strerror(code))

    return fail


def kept_in(error):
    return Path(re.search("kept in (.*) instead", str(error))[1])


@pytest.mark.parametrize("n_full", range(4))
def test_a_copy_goes_to_the_first_folder_with_room_and_later_outputs_are_written(folders, n_full):
    target, other = folders[0] / "out.csv.gz", folders[0].parent / "other"

    def write(path):
        if Path(path) == target or Path(path).parent in folders[:n_full]:
            failing(errno.ENOSPC)()
        Path(path).write_text("labels")

    with pytest.raises(InputError, match="No space left") as refusal, Saving() as saving:
        written = [saving.write(str(path), write) for path in (target, other)]
    copy = kept_in(refusal.value)
    assert written == [False, True]
    assert [path for folder in folders for path in folder.iterdir()] == [folders[n_full] / copy.name]
    assert copy.name.endswith("out.csv.gz") and copy.read_text() == other.read_text() == "labels"


def test_what_its_format_cannot_hold_is_kept_as_json(folders):
    def too_large(path):
        raise InputError("too many rows")

    with pytest.raises(InputError, match="too many rows") as refusal, Saving() as saving:
        saving.write("out.xlsx", too_large, lambda path: Path(path).write_text("{}"))
    assert list(folders[1].iterdir()) == [kept_in(refusal.value)]
    assert kept_in(refusal.value).suffix == ".json"


def test_no_copy_is_claimed_where_none_could_be_made(folders):
    with pytest.raises(InputError) as refusal, Saving() as saving:
        saving.write("-", failing(errno.ENOSPC))
    assert "kept" not in str(refusal.value)
    assert not any(path for folder in folders for path in folder.iterdir())


def test_ctrl_c_waits_until_the_result_is_written(folders, ctrl_c_is_heard):
    def write(path):
        signal.raise_signal(signal.SIGINT)
        Path(path).write_text("labels")

    with pytest.raises(KeyboardInterrupt), Saving() as saving:
        saving.write("out.csv", write, write)
    assert Path("out.csv").read_text() == "labels"


@pytest.mark.skipif(os.name != "posix", reason="only there can SIGTERM be handled")
@pytest.mark.parametrize("ctrl_c", [signal.SIG_DFL, signal.SIG_IGN], ids=["foreground", "background"])
def test_sigterm_gives_the_best_result_and_status_143(command, ctrl_c):
    line = "cluster edges.txt --method anneal -k 2 --restarts 100000 --checkpoint run -o out.csv"
    with subprocess.Popen(
        [sys.executable, "-m", "hypermi", *line.split()],
        preexec_fn=lambda: signal.signal(signal.SIGINT, ctrl_c),
    ) as process:
        try:
            toys.wait_for(lambda: Path("run").exists() and b"chain" in Path("run").read_bytes())
            process.terminate()
            process.terminate()  # as `timeout` does: to the command, and then to its group
            assert process.wait(toys.PATIENCE) == 143
        finally:
            process.kill()
    assert len(Path("out.csv").read_text().splitlines()) == 12


def test_only_the_command_handles_sigterm_and_only_while_it_runs(command):
    with Runner(None):
        assert signal.getsignal(signal.SIGTERM) is signal.SIG_DFL
    assert command("--version").status == 0
    assert signal.getsignal(signal.SIGTERM) is signal.SIG_DFL


def test_a_repeated_sigterm_does_not_break_into_the_rescue():
    sigterm = interrupts.Sigterm()
    with sigterm.as_interrupt():
        with pytest.raises(KeyboardInterrupt):
            signal.raise_signal(signal.SIGTERM)
        signal.raise_signal(signal.SIGTERM)
    assert sigterm.came


def test_on_windows_pipes_and_files_without_a_number_are_told_apart(folders, monkeypatch):
    unnumbered = SimpleNamespace(st_mode=0o010000, st_dev=0, st_ino=0)
    monkeypatch.setattr(files, "os", SimpleNamespace(path=os.path, stat=lambda _: unnumbered))
    files.check_files({"FILE": "-", "--truth": "a.csv"}, {"the result": "-", "--report": "b.html"})
    with pytest.raises(InputError, match="also --truth"):
        files.check_files({"--truth": "a.csv"}, {"the result": "./a.csv"})


def test_on_windows_an_output_that_is_open_elsewhere_is_refused_before_the_run(refusal, windows, monkeypatch):
    Path("out.csv").write_text("shown in Excel")
    open_ = os.open
    monkeypatch.setattr(
        os,
        "open",
        lambda path, *rest: (failing(errno.EACCES) if Path(path).name == "out.csv" else open_)(path, *rest),
    )
    assert "open in another program" in refusal("cluster missing.txt -o out.csv")


@pytest.mark.parametrize("line", ["info edges.txt", "generate planted --quiet"])
def test_on_windows_a_closed_pipe_is_quiet(command, windows, monkeypatch, line):
    closed = SimpleNamespace(write=failing(errno.EINVAL), flush=lambda: None)
    with monkeypatch.context() as patch:
        patch.setattr(atomic.shutil, "copyfileobj", closed.write)
        patch.setattr(sys, "stdout", closed)
        status, _, err = command(line)
    assert (status, err) == (0, "")
