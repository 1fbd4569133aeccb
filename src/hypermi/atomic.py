"""Writing a file so that it is either whole or left as it was."""

import errno
import io
import os
import re
import shutil
import stat
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext, suppress
from pathlib import Path
from typing import IO

from hypermi.errors import InputError
from hypermi.escapes import printable

FilePath = str | os.PathLike[str]

_STREAMS = {"-": 1, "/dev/stdout": 1, "/dev/stderr": 2}
KEPT_OF_NAME = 48  # characters; enough for any suffixes, and the temporary name stays within 255 bytes


def check_writable(path: FilePath) -> None:
    """Raise `InputError` if `atomic_path` could not write there. Nothing is left behind or changed."""
    with _explained(path):
        if (descriptor := descriptor_of(path)) is not None:
            os.write(descriptor, b"")
        elif _can_be_replaced(target := _target(path)):
            _create_beside(target).unlink()


@contextmanager
def atomic_path(path: FilePath) -> Iterator[Path]:
    """A temporary path with the same suffixes, whose content becomes that of `path` if the block succeeds.

    A link is followed, and a replaced file keeps its permissions. What cannot be replaced (a pipe, a device,
    "-" for standard output, a file in a read-only folder) is sent the finished content instead.
    """
    with _explained(path):
        descriptor = descriptor_of(path)
        if descriptor is None and _can_be_replaced(target := _target(path)):
            temporary = _create_beside(target)
            try:
                yield temporary
                _replace(temporary, target)
            finally:
                temporary.unlink(missing_ok=True)
        else:
            with tempfile.TemporaryDirectory(prefix="hypermi-") as folder:
                temporary = Path(folder, Path(path).name)
                temporary.touch()
                yield temporary
                with temporary.open("rb") as finished:
                    _send(finished, target if descriptor is None else descriptor)


@contextmanager
def atomic_stream(path: FilePath) -> Iterator[IO[bytes]]:
    """Like `atomic_path`, but open for writing; output to a descriptor needs no room on any disk."""
    with _explained(path):
        if (descriptor := descriptor_of(path)) is None:
            with atomic_path(path) as temporary, temporary.open("wb") as stream:
                yield stream
        else:
            held = io.BytesIO()
            yield held
            held.seek(0)
            _send(held, descriptor)


def descriptor_of(path: FilePath) -> int | None:
    """The open file descriptor that a name such as "-" or /dev/fd/3 stands for."""
    name = os.fspath(path)
    numbered = re.fullmatch(r"/(?:dev|proc/self)/fd/([0-9]{1,9})", name)
    return int(numbered[1]) if numbered else _STREAMS.get(name)


def check_name(path: FilePath) -> None:
    """Raise `InputError` for what cannot name a file, such as swapped arguments."""
    if not isinstance(path, str | os.PathLike) or not os.fspath(path) or "\0" in str(path):
        raise InputError(f"cannot write to {path!r}: it is not the name of a file")


@contextmanager
def closed_pipe_named() -> Iterator[None]:
    """Around writes to a stream: Windows calls a closed pipe an invalid argument."""
    try:
        yield
    except OSError as error:
        if sys.platform == "win32" and error.errno == errno.EINVAL:
            raise BrokenPipeError(errno.EPIPE, os.strerror(errno.EPIPE)) from error
        raise


@contextmanager
def _explained(path: FilePath) -> Iterator[None]:
    check_name(path)
    try:
        yield
    except BrokenPipeError:
        raise
    except OSError as error:
        cause = "its folder does not exist" if error.errno == errno.ENOENT else error.strerror or str(error)
        raise InputError(f"cannot write {os.fspath(path)}: {cause[:1].lower()}{cause[1:]}") from error


def _target(path: FilePath) -> Path:
    """The file behind any links, which must be writable if it exists."""
    name = os.path.expanduser(path)  # noqa: PTH111 (Path's own raises for an unknown user)
    target = Path(os.path.realpath(name))
    if name.endswith(("/", os.sep)) or target.is_dir():
        raise OSError(errno.EISDIR, "it is a folder; give the name of a file")
    with suppress(FileNotFoundError):
        if not stat.S_ISREG(Path(name).stat().st_mode):
            target = Path(name)  # a link to an unnamed pipe leads to no path
        if not os.access(target, os.W_OK):
            raise OSError(errno.EACCES, "it is read-only")
        if sys.platform == "win32" and target.is_file():
            try:
                os.close(os.open(target, os.O_WRONLY))
            except PermissionError:  # as while Excel shows it
                raise OSError(errno.EACCES, "it is open in another program, or protected") from None
    return target


def _can_be_replaced(target: Path) -> bool:
    return not target.exists() or (target.is_file() and os.access(target.parent, os.W_OK))


def _create_beside(target: Path) -> Path:
    """An empty file that is never more widely readable than the one that it will replace."""
    temporary = target.with_name(f".{os.urandom(6).hex()}.{target.name[-KEPT_OF_NAME:]}")
    temporary.touch(0o600 if target.exists() else 0o666, exist_ok=False)
    return temporary


def _replace(temporary: Path, target: Path) -> None:
    with temporary.open("rb+") as written:
        os.fsync(written.fileno())
    with suppress(OSError):  # there may be no old file, or no right to give the new one away
        old = target.stat()
        temporary.chmod(stat.S_IMODE(old.st_mode))
        if sys.platform != "win32":
            os.chown(temporary, -1, old.st_gid)
            os.chown(temporary, old.st_uid, -1)
    try:
        temporary.replace(target)
    except OSError as error:
        if error.errno not in (errno.EBUSY, errno.EPERM):  # mounted on its own, or in a sticky folder
            raise
        with temporary.open("rb") as finished:
            _send(finished, target)


def _send(finished: IO[bytes], target: Path | int) -> None:
    """Copy to a descriptor or to a file that stays in place. A terminal gets no escape sequences."""
    is_descriptor = isinstance(target, int)
    with closed_pipe_named() if is_descriptor else nullcontext():
        if is_descriptor and sys.stdout is not None:
            sys.stdout.flush()
        with open(target, "wb", closefd=not is_descriptor) as sink:
            if sink.isatty():
                sink.write(printable(finished.read().decode(errors="replace"), keep="\t\n").encode())
            else:
                shutil.copyfileobj(finished, sink)
