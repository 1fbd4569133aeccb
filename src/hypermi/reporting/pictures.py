"""The page's pictures, as data addresses."""

import base64
import io
import warnings
from collections.abc import Callable
from functools import partial

import matplotlib.style
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from hypermi.plot import style, trace
from hypermi.plot.contingency import draw_confusion
from hypermi.plot.discs import draw_map
from hypermi.plot.matrix import draw_incidence
from hypermi.reporting.groups import Groups, coded
from hypermi.reporting.known import Known
from hypermi.result import Result

MAX_SHAPES = 300  # a collection of more is drawn as pixels, which bounds the picture's size
MAX_TITLED = 20  # more clusters go by their numbers
LOOK = {
    "svg.fonttype": "none",  # the browser's fonts cover more scripts than Matplotlib's
    "svg.hashsalt": "hypermi",  # the same result gives the same page
    "font.size": 9.5,
    "axes.edgecolor": style.FAINT,
    **dict.fromkeys(("axes.labelcolor", "xtick.color", "ytick.color"), style.MUTED),
    **dict.fromkeys(("text.color", "xtick.labelcolor", "ytick.labelcolor"), style.INK),
}


def pictures(groups: Groups, r: Result, known: Known | None) -> dict[str, str]:
    """The pictures that have something to show for this result, by name."""
    drawings: dict[str, Callable[..., Axes]] = {}
    overview = groups.overview
    titles = (
        [groups.tag(each, overview).title for each in range(overview.n_clusters)]
        if overview.n_clusters <= MAX_TITLED
        else []
    )
    if overview.n_clusters > 1:
        drawings["incidence"] = partial(
            draw_incidence, overview, titles=[style.shortened(title, 20) for title in titles]
        )
    if groups.has_ties_to_compare:
        drawings["map"] = partial(draw_map, overview, titles=titles)
    if known is not None and known.closest.n_clusters > 1:
        drawings["confusion"] = partial(
            draw_confusion, coded(known.closest), known.labels, noun=known.closest.noun
        )
    if any(len(restart.trace) for restart in r.restarts):
        drawings["trace"] = partial(trace, r)
    with matplotlib.style.context(["default", LOOK]), warnings.catch_warnings():
        warnings.filterwarnings("ignore", r"Glyph .* missing from|Matplotlib currently does not support")
        return {name: _address(draw) for name, draw in drawings.items()}


def _address(draw: Callable[..., Axes]) -> str:
    figure = Figure(figsize=(5.4, 4.2), layout="constrained")
    for collection in draw(ax=figure.add_subplot()).collections:
        paths = collection.get_paths()
        collection.set_rasterized(len(paths) > MAX_SHAPES or sum(map(len, paths)) > 20 * MAX_SHAPES)
    svg = io.BytesIO()
    figure.savefig(svg, format="svg", dpi=170, metadata=dict.fromkeys(("Date", "Creator", "Format", "Type")))
    return f"data:image/svg+xml;base64,{base64.b64encode(svg.getvalue()).decode()}"
