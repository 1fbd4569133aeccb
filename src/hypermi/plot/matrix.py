"""The incidence matrix, ordered by cluster."""

from collections.abc import Hashable, Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import to_rgba_array

from hypermi.arrays import Floats, Ints, offsets_of, row_of_each
from hypermi.plot import style
from hypermi.plot.partition import Partition

MAX_RULED = 30  # with more clusters, lines between them would hide the matrix
LINE_HEIGHT = 10  # points that a tick label needs


def incidence(H: Any, labels: Any, *, ax: Axes | None = None) -> Axes:
    """Draw the incidence matrix, with a row for each node and a column for each edge.

    Nodes are ordered by cluster and then by falling degree, and edges by the clusters that hold most of their
    members, so that good clusters show as blocks. Where many cells share a dot, darker means fuller.

    Parameters
    ----------
    H
        The hypergraph. Nodes in no edge are left out.
    labels
        A result, or labels in any form.
    ax
        The axes to draw on; by default those of a new figure.
    """
    return draw_incidence(Partition(H, labels), ax)


def draw_incidence(partition: Partition, ax: Axes | None, titles: Sequence[str] = ()) -> Axes:
    """`incidence`, for tallies that are already made; `titles` stand in for the clusters' names."""
    ax = style.axes_or_new(ax, (7.2, 5.0))
    nodes = _node_order(partition)
    edges, homes = _edge_order(partition)
    width, height = style.size_in_points(ax)
    shape = min(len(nodes), max(int(height), 1)), min(len(edges), max(int(width), 1))
    ax.imshow(
        _raster(partition, nodes, edges, shape),
        extent=(0, len(edges), len(nodes), 0),
        aspect="auto",
        origin="upper",
        interpolation="nearest",
    )
    sizes = np.bincount(partition.clusters[nodes], minlength=partition.n_clusters)
    bounds = offsets_of(sizes)
    if partition.n_clusters <= MAX_RULED:
        ax.hlines(bounds[1:-1], 0, len(edges), color=style.FAINT, linewidth=0.6)
        ax.vlines(np.cumsum(np.bincount(homes))[:-1], 0, len(nodes), color=style.FAINT, linewidth=0.6)
    _label_rows(ax, partition, nodes, sizes, titles or partition.names, gap=LINE_HEIGHT * len(nodes) / height)
    style.number_ticks(ax.xaxis, whole=True)
    ax.set_xlabel(f"edges, by their main {partition.noun}")
    ax.grid(False)
    return ax


def _node_order(partition: Partition) -> Ints:
    """The nodes in an edge, by cluster and then by falling degree."""
    # In order of first appearance, nodes of one degree would draw streaks that only show the file's order.
    ties = np.random.default_rng(0).random(partition.H.n_nodes)
    order = np.lexsort((ties, -partition.degrees, partition.clusters))
    return np.asarray(order[partition.degrees[order] > 0])


def _edge_order(partition: Partition) -> tuple[Ints, Ints]:
    """Edges by main cluster, pure ones first and then by second cluster; and each edge's main cluster."""
    counts = partition.counts
    starts, ends = counts.indptr[:-1], counts.indptr[1:]
    # A tie goes to the cluster of smaller volume, whose presence says more.
    strength = counts.data - 0.5 * (partition.volumes / partition.volumes.sum())[counts.indices]
    ranked = np.lexsort((-strength, row_of_each(counts.indptr)))
    first, second = ranked[starts], ranked[np.minimum(starts + 1, ends - 1)]
    homes = counts.indices[first]
    seconds = np.where(first == second, -1, counts.indices[second])
    return np.lexsort((seconds, homes)), homes


def _raster(partition: Partition, nodes: Ints, edges: Ints, shape: tuple[int, int]) -> Floats:
    """An RGBA image whose hue is the row's cluster and whose opacity is how full the dot is."""
    n_rows, n_columns = shape
    row, column = np.zeros(partition.H.n_nodes, np.int64), np.empty(len(edges), np.int64)
    row[nodes] = np.arange(len(nodes)) * n_rows // len(nodes)
    column[edges] = np.arange(len(edges)) * n_columns // len(edges)
    dots = row[partition.members] * n_columns + column[partition.edge_of]
    cells = np.outer(np.bincount(row[nodes]), np.bincount(column))
    fill = np.bincount(dots, minlength=cells.size).reshape(shape) / cells
    # Full colour at the fill that a typical incidence sees: neither hubs nor faint noise set the scale.
    full = np.quantile(fill.ravel()[dots], 0.6)
    middle_nodes = nodes[((np.arange(n_rows) + 0.5) * len(nodes) / n_rows).astype(int)]
    hues = to_rgba_array([partition.colour(cluster) for cluster in partition.clusters[middle_nodes]])
    image = np.repeat(hues[:, None, :], n_columns, axis=1)
    image[..., 3] = np.where(fill > 0, np.clip((fill / full) ** 0.7, 0.08, 1), 0)
    return image


def _label_rows(
    ax: Axes, partition: Partition, nodes: Ints, sizes: Ints, titles: Sequence[Hashable], gap: float
) -> None:
    """Name every node if they all fit, else as many clusters as fit."""
    if gap <= 1:
        names = [partition.H.nodes[node] for node in nodes]
        style.name_ticks(ax.yaxis, np.arange(len(nodes)) + 0.5, names, fontsize=8)
        ax.set_ylabel(f"nodes, by {partition.noun}")
        return
    middles = np.cumsum(sizes) - sizes / 2
    kept = style.spaced(middles, gap * (1 if partition.n_clusters <= MAX_RULED else 2.5))
    style.name_ticks(ax.yaxis, middles[kept], [titles[cluster] for cluster in kept], fontsize=9)
    ax.set_ylabel(f"{len(nodes):,} nodes, by {partition.noun}")
