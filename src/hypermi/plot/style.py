"""What all pictures share: colours, axes, and the rule that users' text stays text."""

from collections.abc import Hashable, Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.axis import Axis, XAxis
from matplotlib.ticker import FuncFormatter, MaxNLocator

from hypermi.errors import InputError
from hypermi.escapes import printable

PALETTE = (
    "#3b6fb6", "#e07b22", "#3d9653", "#cf3f45", "#8761b8", "#1f9aa6", "#b8920f", "#d0599f", "#8c5a44",
    "#66758a", "#27447d", "#7d9a1e", "#96285a", "#14695e", "#5a4fcf", "#a8480f",
)  # fmt: skip
INK, MUTED, FAINT = "#1f2733", "#66707f", "#d5d9e0"
GREY = "#9aa1ad"  # for the separate pieces, which are no community
SEPARATOR = " · "  # between the names in a title, which may hold commas
NOT_IN_SVG = {0xFFFE: "\ufffd", 0xFFFF: "\ufffd"}
LITERAL: dict[str, Any] = {"parse_math": False, "usetex": False}  # else Matplotlib typesets "$x^$"


def colour_of(cluster: int) -> str:
    """The colour of a cluster, the same in every picture and in the report."""
    return PALETTE[cluster % len(PALETTE)]


def shown(value: Hashable, limit: int = 24) -> str:
    """An id or label as one printable line of at most `limit` characters."""
    text = printable(str(value)[: limit + 1]).translate(NOT_IN_SVG)
    return text if len(text) <= limit else text[: limit - 1] + "…"


def shortened(title: str, limit: int) -> str:
    """A title of at most `limit` characters, which loses whole names where it can."""
    while len(title) > limit and SEPARATOR in title:
        title = title.rpartition(SEPARATOR)[0]
    return shown(title, limit)


def axes_or_new(ax: Axes | None, size: tuple[float, float] = (6.8, 4.4)) -> Axes:
    """The user's axes, or those of a new figure. Only the latter involves pyplot."""
    if ax is None:
        from matplotlib import pyplot

        return pyplot.subplots(figsize=size, layout="constrained")[1]
    if not isinstance(ax, Axes):
        raise InputError(f"ax must be one Matplotlib Axes, not {type(ax).__name__}")
    return ax


def size_in_points(ax: Axes) -> tuple[float, float]:
    """The width and height of the axes, which decide how much text fits."""
    scale = 72 / ax.figure.dpi
    return ax.bbox.width * scale, ax.bbox.height * scale


def name_ticks(axis: Axis, positions: Any, names: Sequence[Hashable], **style: Any) -> None:
    """Label an axis with users' ids."""
    axis.set_ticks(np.asarray(positions, float), [shown(name) for name in names], **LITERAL, **style)


def number_ticks(axis: Axis, *, whole: bool = False) -> None:
    """Label an axis with full numbers: an offset would hide what a length in bits is."""
    most: Any = max(2, int(size_in_points(axis.axes)[0] / 50)) if isinstance(axis, XAxis) else "auto"
    axis.set_major_locator(MaxNLocator(most, steps=[1, 2, 5, 10], integer=whole, min_n_ticks=1))
    axis.set_major_formatter(FuncFormatter(lambda value, _: f"{round(value, 9) + 0:,.12g}"))


def spaced(positions: Any, gap: float) -> list[int]:
    """Which of the rising positions to label, so that no two labels are closer than `gap`."""
    kept: list[int] = []
    for index, position in enumerate(positions):
        if not kept or position - positions[kept[-1]] >= gap:
            kept.append(index)
    return kept
