"""A hierarchy as columns of bars, each group beside its subgroups."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection
from matplotlib.colors import to_rgb
from matplotlib.patches import Rectangle

from hypermi.arrays import Ints
from hypermi.attributes import attributes_of
from hypermi.errors import counted
from hypermi.hypergraph import Hypergraph
from hypermi.levels import Hierarchy
from hypermi.plot import style
from hypermi.plot.tree import Tree, levels_over
from hypermi.plot.typical import Ranking

TEXT_SIZE = 8  # points
THINNEST = 1.0  # points; thinner bars are drawn as one pale band
MARGIN = 0.015  # of a column's width


def hierarchy(H: Any, hierarchy: Any = None, *, attributes: Any = None, ax: Axes | None = None) -> Axes:
    """Draw a column for each level, coarsest first, with each group beside its subgroups.

    A bar's height is its number of nodes. Bars with room are titled by the values that set them apart, or
    else by their most typical members. The group of separate pieces is grey.

    Parameters
    ----------
    H
        The hypergraph. It may be left out, as in ``hierarchy(T)``; titles then name the first members.
    hierarchy
        What `hypermi.hierarchy` returned.
    attributes
        What is known about the nodes, in any form that `hypermi.cluster` takes.
    ax
        The axes to draw on; by default those of a new figure.
    """
    if hierarchy is None:
        H, hierarchy = _one_edge(H) if isinstance(H, Hierarchy) else None, H
    levels = levels_over(H, hierarchy)
    known = None if attributes is None else attributes_of(levels[0].H, attributes)
    tree = Tree([Ranking(level) for level in levels], known)
    ax = style.axes_or_new(ax, (min(3 + 2.2 * len(levels), 13), 6.0))
    # In this order every group is a run of nodes, and the separate pieces come last.
    nodes = np.lexsort([level.clusters for level in reversed(levels)])[-levels[0].sizes.sum() :]
    for depth in range(len(levels)):
        _draw_column(ax, tree, depth, nodes)
    ax.set(xlim=(0, len(levels)), ylim=(len(nodes), 0), ylabel="nodes", frame_on=False)
    heads = [f"level {depth}\n{counted(level.n_clusters, 'group')}" for depth, level in enumerate(levels, 1)]
    ax.set_xticks(np.arange(len(levels)) + 0.5, heads)
    ax.tick_params(axis="x", length=0, labeltop=True, labelbottom=False)
    style.number_ticks(ax.yaxis, whole=True)
    ax.grid(False)
    return ax


def _one_edge(hierarchy: Hierarchy) -> Hypergraph:
    """A stand-in for the hypergraph, in which no member is more typical than another."""
    labels = hierarchy.levels[0].labels
    return Hypergraph([[node for node, cluster in labels.items() if cluster >= 0]])


def _draw_column(ax: Axes, tree: Tree, depth: int, nodes: Ints) -> None:
    width, height = style.size_in_points(ax)
    groups, tops = tree.groups_at(depth)[nodes], tree.levels[0].clusters[nodes]
    points = tree.size[groups] * height / len(nodes)
    bars = np.where(points < THINNEST, -1 - tree.parent[groups], groups)
    starts = np.flatnonzero(np.diff(bars, prepend=bars[0] - 1))
    left, right = depth + MARGIN, depth + 1 - MARGIN
    corners, colours = [], []
    for start, end in zip(starts, [*starts[1:], len(nodes)], strict=True):
        corners.append(np.array([(left, start), (right, start), (right, end), (left, end)]))
        strength = 1 if depth == 0 else 0.22 if bars[start] < 0 else 0.45
        colours.append(1 - strength * (1 - np.array(to_rgb(tree.levels[0].colour(tops[start])))))
        if points[start] >= 1.15 * TEXT_SIZE:
            letters = max(int(width / len(tree.levels) / (0.6 * TEXT_SIZE)) - 1, 2)
            ax.text(
                left + 2 * MARGIN,
                (start + end) / 2,
                style.shortened(tree.title(groups[start]), letters),
                size=TEXT_SIZE,
                color=style.INK if depth else "white",
                va="center_baseline",
                in_layout=False,
                **style.LITERAL,
            ).set_clip_path(Rectangle((left, 0), right - left, len(nodes), transform=ax.transData))
    ax.add_collection(PolyCollection(corners, facecolor=colours, edgecolor="white", linewidth=0.4))
