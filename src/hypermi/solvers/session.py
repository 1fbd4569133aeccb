"""How all solvers run their tasks: the seed, the checkpoint, the compile notice and Ctrl-C."""

import contextlib
import functools
import os
import sys
from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Any, TypeVar

from hypermi.checks import settled_seed
from hypermi.compiling import cache_folder, on_first_compile
from hypermi.errors import Interrupted
from hypermi.running import Runner, stored_option
from hypermi.solvers.problem import Problem

T = TypeVar("T")
FilePath = str | os.PathLike[str]


def seed_for(seed: int | None, checkpoint: FilePath | None) -> int:
    """The seed given; else that of the run being resumed; else a fresh one."""
    return settled_seed(stored_option(checkpoint, "seed") if seed is None else seed)


@contextlib.contextmanager
def running(
    problem: Problem, call: Mapping[str, Any], digest: Callable[[], str], **options: Any
) -> Iterator[Runner]:
    """A runner for `problem`, whose checkpoint fits only data of this `digest` and this `call`."""

    def identity() -> dict[str, Any]:
        lasting = {name: value for name, value in call.items() if name != "time_limit"}
        return {"data": digest(), **lasting}

    with Runner(problem, identity=identity, **options) as runner:
        yield runner


def compile_notice(wanted: bool) -> contextlib.AbstractContextManager[None]:
    """Within the block, say so if the user is about to wait for the compiler."""
    return on_first_compile(_say_compiling) if wanted else contextlib.nullcontext()


@functools.cache  # a command with several stages says it once
def _say_compiling() -> None:
    kept = "Each is kept for later runs." if cache_folder() else "To keep them, set NUMBA_CACHE_DIR."
    print(f"Compiling kernels, which takes some seconds. {kept}", file=sys.stderr)


def unless_interrupted(stopped: str | None, result: T) -> T:
    """Return the result, or after Ctrl-C raise with it."""
    if stopped == "interrupt":
        raise Interrupted(result)
    return result


def require_any(outcomes: Sequence[Any]) -> None:
    """Only Ctrl-C leaves a run with no outcome."""
    if not outcomes:
        raise Interrupted
