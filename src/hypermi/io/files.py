"""Opening a path, standard input or an open file, and unwrapping compression and archives."""

import copy
import io
import os
import sys
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path, PurePosixPath
from typing import IO, Any, TypeVar, cast

from hypermi.errors import InputError
from hypermi.io import limits, unpacking
from hypermi.io.options import Options
from hypermi.io.origin import Origin

T = TypeVar("T")

CHUNK = 1 << 20


class InputFile(Origin):
    """The unpacked bytes of one file, which can be gone through more than once."""

    path: Path | None = None  # None if it is not a file on disk
    inner_name = ""  # the file's own name, without folders and the endings of its packing
    head = b""
    _stream: IO[bytes]
    _most_bytes: int

    def __init__(self, name: str, options: Options) -> None:
        super().__init__(name, options)
        self._built: dict[object, Any] = {}

    @property
    def suffix(self) -> str:
        """The ending of the name, in lower case."""
        return PurePosixPath(self.inner_name).suffix.lower()

    @property
    def has_table_options(self) -> bool:
        """Whether the user described the file as a table, which rules out guessing another format."""
        options = self.options
        return bool(options.edge) or {options.node, options.weight, options.header, options.split} != {None}

    def for_trial(self) -> "InputFile":
        """The same file, to try a reading whose notices are not kept."""
        trial = copy.copy(self)
        trial.notices, trial.details = [], []
        return trial

    def once(self, build: Callable[["InputFile"], T]) -> T:
        """``build(self)``, worked out only once however many formats ask for it."""
        if build not in self._built:
            self._built[build] = build(self)
        return cast(T, self._built[build])

    def chunks(self, *, streamed: bool = False) -> Iterator[bytes]:
        """The bytes from the start. `streamed` promises not to hold them all, which lifts one limit."""
        if not streamed and self._stream_size() > limits.MAX_BYTES:
            raise unpacking.too_large(self)
        most = self._most_bytes if streamed else min(self._most_bytes, limits.MAX_BYTES)
        with unpacking.damage_reported(self):
            self._stream.seek(0)
            while chunk := self._stream.read(CHUNK):
                if (most := most - len(chunk)) < 0:
                    raise unpacking.too_large(self)
                yield chunk

    def content(self) -> bytes:
        """All the bytes."""
        whole = io.BytesIO()
        whole.writelines(self.chunks())
        return whole.getvalue()

    def _stream_size(self) -> int:
        """The size if it is known without unpacking, else 0."""
        return self._stream.seek(0, os.SEEK_END) if type(self._stream) is io.BufferedReader else 0

    def _open(self, source: Any, stack: ExitStack) -> None:
        stream = self._seekable(source, stack)
        packed = stream.seek(0, os.SEEK_END)
        self._most_bytes = max(limits.FREELY_UNPACKED, limits.MAX_PACKING_RATIO * packed)
        self._stream, self.inner_name = unpacking.unpacked(
            self, stream, Path(self.name).name, self._most_bytes, stack
        )
        self.head = next(self.chunks(streamed=True), b"")
        if not self.head:
            raise self.error("the file is empty")

    def _seekable(self, source: Any, stack: ExitStack) -> IO[bytes]:
        if hasattr(source, "read"):
            return self._spooled(source, stack)
        path = Path(self.name).expanduser()
        if path.is_dir():
            raise self.error("this is a folder; name a file in it")
        if path.is_char_device() or path.is_block_device():
            raise self.error("this is a device, not a file; - stands for standard input")
        stream = stack.enter_context(path.open("rb"))
        if not stream.seekable():
            return self._spooled(stream, stack)
        self.path = path
        return stream

    def _spooled(self, source: IO[Any], stack: ExitStack) -> IO[bytes]:
        from tempfile import SpooledTemporaryFile

        spool = stack.enter_context(SpooledTemporaryFile(16 * CHUNK))  # noqa: SIM115
        while chunk := source.read(CHUNK):
            spool.write(chunk.encode(errors="surrogateescape") if isinstance(chunk, str) else chunk)
            if spool.tell() > limits.MAX_BYTES:
                raise unpacking.too_large(self)
        return spool


def is_file(source: Any) -> bool:
    """Whether `source` is a path or an open file, as opposed to data in memory."""
    return isinstance(source, str | bytes | os.PathLike) or callable(getattr(source, "read", None))


@contextmanager
def opened(source: Any, options: Options) -> Iterator[InputFile]:
    """A path, "-" or an open file as an `InputFile`."""
    if not is_file(source):
        raise Origin().error(f"expected a path or an open file, not {type(source).__name__}")
    if isinstance(source, str) and source == "-":
        source, name = getattr(sys.stdin, "buffer", sys.stdin) or io.BytesIO(), "standard input"
    elif hasattr(source, "read"):
        name = source.name if isinstance(getattr(source, "name", None), str) else "open file"
    else:
        name = os.fsdecode(source)
    file = InputFile(name, options)
    with ExitStack() as stack:
        try:
            file._open(source, stack)
        except FileNotFoundError:
            hint = "; download it first" if "://" in name else ""
            raise file.error(f"no such file{hint}") from None
        except (OSError, RuntimeError, ValueError) as error:
            if isinstance(error, InputError):
                raise
            raise file.error(f"cannot be read ({getattr(error, 'strerror', None) or error})") from None
        yield file
