"""Where compiled kernels are kept."""

import contextlib
import functools
import hashlib
import os
import platform
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

import llvmlite
import numba
import numpy as np
from llvmlite import binding

from hypermi.errors import notify

_PACKAGE = Path(__file__).parents[1]

# The settings that change the machine code.
_SETTINGS = (
    "CPU_NAME",
    "CPU_FEATURES",
    "ENABLE_AVX",
    "OPT",
    "BOUNDSCHECK",
    "LOOP_VECTORIZE",
    "SLP_VECTORIZE",
)

# Windows takes paths of 259 characters, of which a file's name and its temporary form need some.
_LONGEST_ON_WINDOWS = 200

_failed: set[Path] = set()


@functools.cache
def cache_folder() -> Path | None:
    """The first writable place for the cache, or None to compile in every run.

    Machines that share a disk get a folder for each kind of processor and each version of Numba.
    """
    name = f"kernels-{hashlib.sha256(repr(_target()).encode()).hexdigest()[:12]}"
    for home in _homes():
        folder = home.absolute() / name
        if sys.platform == "win32" and len(str(folder)) > _LONGEST_ON_WINDOWS:
            continue
        with contextlib.suppress(OSError):
            folder.mkdir(parents=True, exist_ok=True)
            tempfile.TemporaryFile(dir=folder).close()
            return folder
    return None


def tell_of_failure(folder: Path, error: Exception) -> None:
    """Say that the cache could not be read or written, once in a process."""
    if folder not in _failed:
        _failed.add(folder)
        cause = getattr(error.__cause__ or error, "strerror", None) or str(error)
        notify(
            f"the cache of kernels in {folder} failed ({cause}), so some are compiled again; "
            "if that keeps happening, set NUMBA_CACHE_DIR to another folder"
        )


def _target() -> list[object]:
    features = ""
    with contextlib.suppress(RuntimeError):  # LLVM cannot tell them on every system
        features = binding.get_host_cpu_features().flatten()
    return [
        *(sys.platform, platform.machine(), binding.get_host_cpu_name(), features),
        *(sys.implementation.cache_tag, numba.__version__, llvmlite.__version__, np.__version__),
        *(getattr(numba.config, name, None) for name in _SETTINGS),
    ]


def _homes() -> Iterator[Path]:
    if numba.config.CACHE_DIR:
        yield Path(numba.config.CACHE_DIR)
    yield _PACKAGE / "__pycache__"
    with contextlib.suppress(RuntimeError):  # an account with no home
        chosen = os.environ.get("XDG_CACHE_HOME") or os.environ.get("LOCALAPPDATA")
        yield (Path(chosen) if chosen else Path.home() / ".cache") / "hypermi"
