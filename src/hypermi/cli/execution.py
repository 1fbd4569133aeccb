"""From the flags that say where and how work runs to the keywords that solvers take."""

from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from typing import Any


@contextmanager
def run_keywords(
    *, jobs: int | None, scheduler: str | None, checkpoint: str | None, quiet: bool
) -> Iterator[dict[str, Any]]:
    """``n_jobs``, ``executor``, ``progress`` and ``checkpoint``, connected to any scheduler."""
    with ExitStack() as stack:
        executor = None
        if scheduler is not None:
            from hypermi.running.scheduler import connected

            executor = stack.enter_context(connected(scheduler))
        yield {"n_jobs": jobs, "executor": executor, "progress": not quiet, "checkpoint": checkpoint}
