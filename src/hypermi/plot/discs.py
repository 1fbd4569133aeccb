"""A map of the clusters and of the edges that join them."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection, PatchCollection
from matplotlib.colors import to_rgba
from matplotlib.patches import Circle

from hypermi.arrays import Flags, Floats
from hypermi.plot import style
from hypermi.plot.layout import disc_layout
from hypermi.plot.partition import Partition

MAX_FULLY_LINKED = 12  # with more clusters, each keeps only its closest ties
CLOSEST_TIES = 2
MAX_NAMED = 60
TITLE_SIZE = 7.5
BACKING = {"facecolor": "white", "edgecolor": "none", "alpha": 0.75, "pad": 0.8}


def cluster_map(H: Any, labels: Any, *, ax: Axes | None = None) -> Axes:
    """Draw each cluster as a disc, with lines for the edges that join clusters.

    A disc's area is its number of nodes. A line's width is how often members of its two clusters meet, and
    clusters lie close if they meet often for their size. Past a dozen clusters only the closest ties of each
    are drawn, and past a thousand only the largest clusters.

    Parameters
    ----------
    H
        The hypergraph.
    labels
        A result, or labels in any form.
    ax
        The axes to draw on; by default those of a new figure.
    """
    return draw_map(Partition(H, labels), ax)


def draw_map(partition: Partition, ax: Axes | None, titles: Sequence[str] = ()) -> Axes:
    """`cluster_map`, for tallies that are already made; `titles` are written beneath the discs."""
    ax = style.axes_or_new(ax, (7.2, 5.4))
    n_drawn = len(partition.meetings)
    between = np.where(np.eye(n_drawn, dtype=bool), 0, partition.meetings)
    # Between the raw count, which ties all to the largest cluster, and the ratio to chance, which is noisy.
    closeness = between / np.maximum(partition.chance_meetings, 1e-300) ** 0.75
    links = _closest_ties(closeness)
    areas = np.maximum(partition.sizes[:n_drawn], partition.sizes.sum() / 8000)
    radii = np.sqrt(0.2 * areas / areas.sum())
    centres = disc_layout(_lengths(closeness, links), radii)
    _draw_links(ax, centres, between * links)
    colours = [partition.colour(cluster) for cluster in range(n_drawn)]
    discs = [Circle(centre, radius) for centre, radius in zip(centres, radii, strict=True)]
    ax.add_collection(PatchCollection(discs, facecolor=colours, edgecolor="white", linewidth=0.5, zorder=2))
    ax.update_datalim([(-1, -0.5), (1, 0.5)])  # a lone disc would otherwise fill the picture
    ax.set_aspect("equal", adjustable="datalim")
    ax.margins(0.04)
    ax.set(xticks=[], yticks=[], frame_on=False)
    _name_discs(ax, partition, centres, radii, titles)
    if n_drawn < partition.n_clusters:
        ax.set_xlabel(
            f"the largest {n_drawn:,} of {partition.n_clusters:,} {partition.noun}s", color=style.MUTED
        )
    return ax


def _closest_ties(closeness: Floats) -> Flags:
    """Which pairs of clusters get a line."""
    if len(closeness) <= MAX_FULLY_LINKED:
        return closeness > 0
    links = np.zeros(closeness.shape, bool)
    np.put_along_axis(links, np.argsort(-closeness, axis=1, kind="stable")[:, :CLOSEST_TIES], True, axis=1)
    return (links | links.T) & (closeness > 0)


def _lengths(closeness: Floats, links: Flags) -> Floats:
    """A length for each link: short for close ties, within bounds that keep the map even."""
    lengths = np.zeros(closeness.shape)
    if links.any():
        lengths[links] = np.clip((closeness[links] / np.median(closeness[links])) ** -0.35, 0.5, 2)
    return lengths


def _draw_links(ax: Axes, centres: Floats, meetings: Floats) -> None:
    a, b = np.nonzero(np.triu(meetings))
    strength = meetings[a, b] / (meetings.max() or 1)
    widest = float(np.clip(30 / np.sqrt(len(centres)), 1.5, 10))
    ax.add_collection(
        LineCollection(
            list(np.stack([centres[a], centres[b]], axis=1)),
            linewidths=np.maximum(widest * strength, 0.4),
            colors=[to_rgba(style.MUTED, 0.25 + 0.35 * share) for share in strength],
            zorder=1,
        )
    )


def _name_discs(
    ax: Axes, partition: Partition, centres: Floats, radii: Floats, titles: Sequence[str]
) -> None:
    """Write a name inside each disc that has room, and above those that have none if there are few."""
    span = np.ptp(centres, axis=0) + 2 * radii.max()
    scale = (np.array(style.size_in_points(ax)) / np.maximum(span, (2, 1))).min()
    taken: list[tuple[Floats, float]] = []  # a title gives way to those of larger discs
    for cluster, ((x, y), radius) in enumerate(zip(centres[:MAX_NAMED], radii, strict=False)):
        name = style.shown(partition.names[cluster], 18)
        size = min(13, 2.6 * radius * scale / max(len(name), 2))
        text = {"ha": "center", **style.LITERAL}
        if size >= 6:
            ax.text(x, y, name, color="white", va="center_baseline", weight="bold", size=size, **text)
        elif len(centres) <= 2 * MAX_FULLY_LINKED:
            ax.text(x, y + radius + 2 / scale, name, va="bottom", size=8, **text)
        if titles and cluster != partition.unlinked:
            title = style.shortened(titles[cluster], 22)
            place, width = np.array([x, y - radius]) * scale, 0.55 * TITLE_SIZE * len(title)
            if all(
                abs(place[0] - at[0]) > (width + other) / 2 or abs(place[1] - at[1]) > 12
                for at, other in taken
            ):
                taken.append((place, width))
                ax.text(x, y - radius - 3 / scale, title, va="top", size=TITLE_SIZE, bbox=BACKING, **text)
