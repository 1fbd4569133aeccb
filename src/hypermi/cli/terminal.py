"""What commands print. Users' text passes through here, and is never markup or an escape sequence."""

import re
import sys
from collections.abc import Sequence
from contextlib import suppress

from hypermi.atomic import closed_pipe_named
from hypermi.escapes import printable

_FLAGS = {
    "n_clusters": "-k",
    "n_jobs": "--jobs",
    "time_limit": "--time-limit",
    "max_edge_size": "--max-edge-size",
}
_KEYWORD = re.compile(rf"(?<!\S)(?:{'|'.join(_FLAGS)})(?!\S)")
# As `hypermi.io.options.option` writes them: keyword='value' (--flag value).
_BOTH_SPELLINGS = re.compile(r"(?<!\w)(?:[a-z_]{1,20}=(?:'[^']*'|\w*)(?:, )?)+ \((--[^()]*)\)")


def say(*lines: str) -> None:
    """Print to standard error: summaries, notices and errors."""
    with suppress(OSError):  # that nobody listens is no reason to lose the result
        sys.stderr.write(_as_text(lines))


def show(*lines: str) -> None:
    """Print to standard output: the answer that was asked for."""
    with closed_pipe_named():
        sys.stdout.write(_as_text(lines))


def columns(rows: Sequence[Sequence[str]], align: str) -> list[str]:
    """Rows as lines, with each column aligned by its "<" or ">" in `align`."""
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return [
        "  ".join(
            f"{cell:{side}{width}}" for cell, side, width in zip(row, align, widths, strict=True)
        ).rstrip()
        for row in rows
    ]


def in_flags(message: str) -> str:
    """A message of the library, for someone who has flags and not keywords."""
    message = _BOTH_SPELLINGS.sub(r"\1", message)
    return _KEYWORD.sub(lambda found: _FLAGS[found[0]], message)


def _as_text(lines: Sequence[str]) -> str:
    return "".join(f"{printable(line)}\n" for line in lines)
