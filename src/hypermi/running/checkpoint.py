"""A file of finished outcomes. Solvers are deterministic, so replaying them resumes a run."""

import contextlib
import json
import os
import sys
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any, BinaryIO

from hypermi import __version__
from hypermi.atomic import FilePath, atomic_path, check_writable, descriptor_of
from hypermi.errors import InputError, notify
from hypermi.running import records
from hypermi.running.jobs import Outcome

_WAY_OUT = "name another file, or delete this one to start again"


class Checkpoint:
    """Outcomes by map number and task number.

    The file appears whole, with the run's identity, and then only grows. A record that a kill left
    unfinished fails its checksum and is dropped on opening.
    """

    def __init__(self, path: FilePath, identity: Mapping[str, Any]) -> None:
        check_writable(path)
        self._path = _located(path)
        self._offsets: dict[tuple[int, int], int] = {}
        self._growing = True
        identity = json.loads(json.dumps(identity))
        with _explained(self._path), contextlib.ExitStack() as on_failure:
            if _is_new(self._path):
                with atomic_path(path) as temporary, temporary.open("wb") as file:
                    file.write(records.FIRST_LINE)
                    records.write_record(
                        file, {"identity": identity, "written_by": f"hypermi {__version__}"}, {}
                    )
            self._file = on_failure.enter_context(self._path.open("rb+"))
            _refuse_other_run(self._path, _stored_identity(self._path, self._file), identity)
            _lock(self._path, self._file)
            self._index()
            on_failure.pop_all()

    @property
    def n_found(self) -> int:
        """How many outcomes the file held when it was opened."""
        return len(self._offsets)

    def replay(self, map_number: int, n_tasks: int) -> dict[int, Outcome]:
        """The recorded outcomes of one map, by task number."""
        outcomes = {}
        with _explained(self._path):
            for number in range(n_tasks):
                if (offset := self._offsets.get((map_number, number))) is None:
                    continue
                self._file.seek(offset)
                facts, arrays = next(records.whole_records(self._file))
                if facts["of"] != n_tasks:
                    raise InputError(f"checkpoint {self._path} is of a run that took other steps; {_WAY_OUT}")
                outcomes[number] = records.values_of(facts, arrays)
        return outcomes

    def record(self, map_number: int, number: int, n_tasks: int, outcome: Outcome) -> None:
        """Add a finished outcome. A full disk costs the checkpoint, not the run."""
        if not self._growing:
            return
        try:
            self._file.seek(0, os.SEEK_END)
            records.write_record(self._file, {"map": map_number, "task": number, "of": n_tasks}, outcome)
        except OSError as error:
            self._growing = False
            notify(f"cannot add to checkpoint {self._path} ({error.strerror}); the run goes on without it")

    def close(self) -> None:
        """Release the file."""
        with contextlib.suppress(OSError):  # `record` has already told of what could not be written
            self._file.close()

    def _index(self) -> None:
        """Note where each record starts, and cut off an unfinished last one."""
        end = self._file.tell()
        for facts, _ in records.whole_records(self._file):
            self._offsets[facts["map"], facts["task"]] = end
            end = self._file.tell()
        self._file.truncate(end)


def stored_option(path: FilePath | None, name: str) -> Any:
    """An option of the run that wrote the checkpoint, or None if there is no checkpoint yet."""
    if path is None:
        return None
    check_writable(path)
    location = _located(path)
    with _explained(location):
        if _is_new(location):
            return None
        with location.open("rb") as file:
            return _stored_identity(location, file).get(name)


def _located(path: FilePath) -> Path:
    location = Path(os.path.expanduser(path))  # noqa: PTH111 (Path's own raises for an unknown user)
    if descriptor_of(path) is not None or (location.exists() and not location.is_file()):
        raise InputError(f"checkpoint {os.fspath(path)} must be an ordinary file, not a stream or a device")
    return location


def _is_new(path: Path) -> bool:
    """An empty file counts as new, since that is what mktemp hands out."""
    return not path.exists() or path.stat().st_size == 0


def _stored_identity(path: Path, file: BinaryIO) -> dict[str, Any]:
    line = file.readline(len(records.FIRST_LINE) + 8)
    version = line.removeprefix(records.MAGIC).strip()
    if not line.startswith(records.MAGIC) or not version.isdigit():
        raise InputError(f"{path} exists and is not a hypermi checkpoint; name another file")
    if int(version) != records.FORMAT_VERSION:
        raise InputError(
            f"checkpoint {path} has format version {int(version)}, and this hypermi reads version "
            f"{records.FORMAT_VERSION}; upgrade hypermi, or name another file"
        )
    facts, _ = next(records.whole_records(file))
    return dict(facts["identity"])


def _refuse_other_run(path: Path, stored: Mapping[str, Any], current: Mapping[str, Any]) -> None:
    differing = [name for name in {**stored, **current} if stored.get(name) != current.get(name)]
    causes = ["other data"] if "data" in differing else []
    options = [
        f"{name} was {stored.get(name)!r:.60}, now {current.get(name)!r:.60}"
        for name in differing
        if name != "data"
    ]
    if options:
        causes.append(f"other options ({'; '.join(options)})")
    if causes:
        raise InputError(f"checkpoint {path} was written for {' and '.join(causes)}; {_WAY_OUT}")


def _lock(path: Path, file: BinaryIO) -> None:
    """Keep a second run out, where the file system can. Forked workers do not inherit this lock."""
    if sys.platform != "win32":
        import fcntl

        with contextlib.suppress(OSError):
            try:
                fcntl.lockf(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
            except (BlockingIOError, PermissionError):
                raise InputError(f"checkpoint {path} is in use by another run") from None


@contextlib.contextmanager
def _explained(path: Path) -> Iterator[None]:
    try:
        yield
    except InputError:
        raise
    except OSError as error:
        raise InputError(f"cannot use checkpoint {path}: {error.strerror}") from error
    except (StopIteration, ValueError, LookupError, TypeError, OverflowError, RecursionError) as error:
        raise InputError(f"checkpoint {path} is damaged; {_WAY_OUT}") from error
