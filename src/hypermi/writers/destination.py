"""What the name of an output asks for: a format, and perhaps compression."""

import importlib
import os
from collections.abc import Collection, Iterator, Mapping
from contextlib import ExitStack, contextmanager
from pathlib import PurePath
from typing import IO

from hypermi.atomic import FilePath, atomic_stream, check_name
from hypermi.checks import one_of
from hypermi.errors import InputError

PACKED = (".gz", ".bz2", ".xz", ".zip")
_PACKED_OTHERWISE = (".tar", ".tgz", ".zst", ".7z", ".lz4", ".rar")
_NOT_PAGES = (".pdf", ".png", ".svg", ".jpg", ".doc", ".docx", ".xlsx", ".csv", ".json", ".md")


def plain_name(path: FilePath) -> str:
    """The file's name in lower case, less a suffix that asks for compression."""
    name = PurePath(PurePath(path).name.lower())
    return name.stem if name.suffix in PACKED else name.name


def chosen_format(
    path: FilePath, format: str | None, names: Collection[str], by_ending: Mapping[str, str]
) -> str:
    """`format`, or for "auto" that of the first ending that fits; "" fits a name with no suffix.

    None is like "auto", for an output whose format cannot be named.
    """
    check_name(path)
    name = plain_name(path)
    if name.endswith(_PACKED_OTHERWISE):
        raise InputError(f"cannot write {os.fspath(path)}: to compress it, end it in {', '.join(PACKED)}")
    if format is not None and one_of("output format", format, ["auto", *names]) != "auto":
        return format
    for ending, found in by_ending.items():
        if name.endswith(ending) and (ending or not PurePath(name).suffix):
            return found
    raise InputError(
        f"cannot tell from its name what to write to {os.fspath(path)}; "
        f"end it in {', '.join(filter(None, by_ending))}{', or name the format' if format else ''}"
    )


def check_page_name(path: FilePath) -> None:
    """Refuse to write HTML under a name that promises something else."""
    check_name(path)
    if (suffix := PurePath(path).suffix.lower()) in (*_NOT_PAGES, *PACKED):
        raise InputError(f"cannot write {os.fspath(path)}: a report is HTML, not {suffix}; end it in .html")


@contextmanager
def opened(path: FilePath) -> Iterator[IO[bytes]]:
    """A stream to `path`, atomic, and compressed if the name says so. Equal content gives equal bytes."""
    name = PurePath(path)
    suffix = name.suffix.lower()
    with atomic_stream(path) as stream, ExitStack() as stack:
        if suffix == ".gz":
            packer = importlib.import_module("gzip").GzipFile("", "wb", 6, stream, mtime=0)
        elif suffix in (".bz2", ".xz"):
            packer = importlib.import_module("bz2" if suffix == ".bz2" else "lzma").open(stream, "wb")
        elif suffix == ".zip":
            import zipfile

            member = zipfile.ZipInfo(name.stem)
            member.compress_type, member.external_attr = zipfile.ZIP_DEFLATED, 0o644 << 16
            packer = stack.enter_context(zipfile.ZipFile(stream, "w")).open(member, "w", force_zip64=True)
        else:
            packer = None
        yield stream if packer is None else stack.enter_context(packer)
