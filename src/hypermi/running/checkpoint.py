"""A file of finished outcomes. Solvers are deterministic, so replaying them resumes a run."""

import contextlib
import json
import os
import sys
from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path
from typing import Any, BinaryIO

from hypermi import __version__
from hypermi.arrays import Ints
from hypermi.atomic import FilePath, atomic_path, check_writable, descriptor_of
from hypermi.errors import InputError, notify
from hypermi.running import records, version_1
from hypermi.running.jobs import Outcome

_WAY_OUT = "name another file, or delete this one to start again"


class Checkpoint:
    """Outcomes by key.

    The file appears whole, with the run's identity, and then only grows. A record that a kill left
    unfinished fails its checksum and is dropped on opening. A version 1 file keeps all its records,
    and becomes one of this version when the first outcome is added.
    """

    def __init__(self, path: FilePath, identity: Mapping[str, Any]) -> None:
        check_writable(path)
        self._path = _located(path)
        self._offsets: dict[str, int] = {}
        self._earlier_offsets: list[int] = []  # of the steps of a version 1 search
        self._growing = True
        self._heading = {
            "identity": json.loads(json.dumps(identity)),
            "version": records.FORMAT_VERSION,
            "written_by": f"hypermi {__version__}",
        }
        with _explained(self._path), contextlib.ExitStack() as on_failure:
            if _is_new(self._path):
                with atomic_path(path) as temporary, temporary.open("wb") as file:
                    self._write_heading(file)
            self._file = on_failure.enter_context(self._path.open("rb+"))
            _lock(self._path, self._file)
            stored, end = self._index(_first_heading(self._path, self._file))
            _refuse_other_run(self._path, stored, self._heading["identity"])
            self._is_version_1 = "version" not in stored
            self._file.truncate(end)
            on_failure.pop_all()

    @property
    def n_outcomes(self) -> int:
        """How many outcomes the file holds."""
        return len(self._offsets) + len(self._earlier_offsets)

    def replay(self, keys: Iterable[str]) -> dict[str, Outcome]:
        """The recorded outcomes of those keys that have one."""
        with _explained(self._path):
            return {key: self._outcome_at(self._offsets[key]) for key in keys if key in self._offsets}

    def earlier_partitions(self) -> list[Ints]:
        """The distinct partitions that a version 1 search had found, best first."""
        with _explained(self._path):
            return version_1.partitions(map(self._outcome_at, self._earlier_offsets))

    def record(self, key: str, outcome: Outcome) -> None:
        """Add a finished outcome. A full disk costs the checkpoint, not the run."""
        if not self._growing:
            return
        try:
            if self._is_version_1:
                self._write_heading(self._file)
                self._is_version_1 = False
            offset = self._file.seek(0, os.SEEK_END)
            records.write_record(self._file, {"task": key}, outcome)
            self._offsets[key] = offset
        except OSError as error:
            self._growing = False
            notify(f"cannot add to checkpoint {self._path} ({error.strerror}); the run goes on without it")

    def close(self) -> None:
        """Release the file."""
        with contextlib.suppress(OSError):  # `record` has already told of what could not be written
            self._file.close()

    def _write_heading(self, file: BinaryIO) -> None:
        """Put this version in the first line, and add the run's identity. A kill in between harms nothing."""
        file.seek(0)
        file.write(records.FIRST_LINE)
        file.seek(0, os.SEEK_END)
        records.write_record(file, self._heading, {})

    def _index(self, heading: dict[str, Any]) -> tuple[dict[str, Any], int]:
        """Note where each outcome starts. Returns the last heading, and the end of the last whole record."""
        end = self._file.tell()
        for facts, _ in records.whole_records(self._file):
            if "identity" in facts:
                heading = facts
            elif "version" in heading:
                self._offsets[facts["task"]] = end
            elif key := version_1.key_of(heading["identity"], facts):
                self._offsets[key] = end
            else:
                self._earlier_offsets.append(end)
            end = self._file.tell()
        return heading, end

    def _outcome_at(self, offset: int) -> Outcome:
        self._file.seek(offset)
        return records.values_of(*next(records.whole_records(self._file)))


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
            return _first_heading(location, file)["identity"].get(name)


def _located(path: FilePath) -> Path:
    location = Path(os.path.expanduser(path))  # noqa: PTH111 (Path's own raises for an unknown user)
    if descriptor_of(path) is not None or (location.exists() and not location.is_file()):
        raise InputError(f"checkpoint {os.fspath(path)} must be an ordinary file, not a stream or a device")
    return location


def _is_new(path: Path) -> bool:
    """An empty file counts as new, since that is what mktemp hands out."""
    return not path.exists() or path.stat().st_size == 0


def _first_heading(path: Path, file: BinaryIO) -> dict[str, Any]:
    line = file.readline(len(records.FIRST_LINE) + 8)
    version = line.removeprefix(records.MAGIC).strip()
    if not line.startswith(records.MAGIC) or not version.isdigit():
        raise InputError(f"{path} exists and is not a hypermi checkpoint; name another file")
    if not 1 <= int(version) <= records.FORMAT_VERSION:
        raise InputError(
            f"checkpoint {path} has format version {int(version)}, and this hypermi reads up to version "
            f"{records.FORMAT_VERSION}; upgrade hypermi, or name another file"
        )
    facts, _ = next(records.whole_records(file))
    return {**facts, "identity": dict(facts["identity"])}


def _refuse_other_run(path: Path, heading: Mapping[str, Any], current: Mapping[str, Any]) -> None:
    stored = heading["identity"]
    known = dict.fromkeys([*stored, *(current if "version" in heading else version_1.OPTIONAL)])
    differing = [name for name in known if stored.get(name) != current.get(name)]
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
