"""Clusters against known labels."""

from collections.abc import Hashable, Iterable, Sequence, Set
from dataclasses import dataclass
from typing import Any

import numpy as np
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.axis import Axis, XAxis
from matplotlib.colors import ListedColormap, PowerNorm
from scipy import sparse

from hypermi.arrays import Flags, Ints, offsets_of
from hypermi.errors import InputError, counted
from hypermi.hypergraph import Hypergraph
from hypermi.labels import label_codes, label_values
from hypermi.levels import Level
from hypermi.plot import style
from hypermi.plot.partition import UNLINKED
from hypermi.result import Labelling
from hypermi.scoring import adjusted_rand

MAX_GRID = 200  # rows or columns; past this a dot shows the fullest of several cells
NAME_ROOM = 6  # points that the smallest readable name needs
SHADES = ListedColormap(colormaps["Blues"](np.linspace(0.12, 1, 256)))


@dataclass(frozen=True)
class Coded:
    """A code for each node, -1 where it has no label, and the label that each code stands for."""

    codes: Ints
    names: Sequence[Hashable]


def confusion(labels: Any, truth: Any, *, ax: Axes | None = None) -> Axes:
    """Draw how many nodes of each known label (rows) lie in each cluster (columns).

    Columns are ordered so that agreement shows as a diagonal. Nodes that `truth` does not label are left
    out, and so is cluster -1 among clusters that count from 0. Where there are too many rows or columns to
    name, each is as wide as its share of the nodes, so that many tiny clusters do not hide the large ones.

    Parameters
    ----------
    labels, truth
        Each a result, a mapping from node id, a list of sets, or a sequence in the order of the nodes.
    ax
        The axes to draw on; by default those of a new figure.
    """
    found, known = compared(labels, truth)
    if isinstance(labels, Level):
        found = Coded(found.codes, [UNLINKED if name == labels.unlinked else name for name in found.names])
    return draw_confusion(found, known, ax)


def draw_confusion(found: Coded, known: Coded, ax: Axes | None, noun: str = "cluster") -> Axes:
    """`confusion`, for labels that are already coded."""
    table, scored = contingency(found, known), labelled_in_both(found, known)
    row_order, column_order = _diagonal_order(table, known.names)
    ax = style.axes_or_new(ax, (6.8, 5.4))
    width, height = style.size_in_points(ax)
    ordered = table[row_order][:, column_order]
    columns = _to_dots(ordered.T, ordered.sum(axis=0), width).T
    _draw_cells(ax, _to_dots(columns, ordered.sum(axis=1), height), ordered.tocoo())
    _label(ax.yaxis, [known.names[row] for row in row_order], height, "known label")
    _label(ax.xaxis, [found.names[column] for column in column_order], width, noun)
    ari = adjusted_rand(found.codes[scored], known.codes[scored])
    ax.set_title(f"ARI {ari:.3f} on {counted(int(table.sum()), 'node')}", fontsize="medium")
    ax.grid(False)
    return ax


def compared(labels: Any, truth: Any) -> tuple[Coded, Coded]:
    """Both labellings over the nodes of the first; at least one node has a label in both."""
    labels, truth = _reusable(labels), _reusable(truth)
    nodes = _nodes_named(labels) or _nodes_named(truth) or list(range(len(labels)))
    if len(nodes) < 2:
        raise InputError("labels must cover at least two nodes")
    # Labels are read against a hypergraph; with none at hand, one edge of all the nodes stands in.
    everyone = Hypergraph([nodes])
    found, known = _coded(everyone, labels, "labels"), _coded(everyone, truth, "truth")
    if -1 in found.names and 0 in found.names:  # as in our results, and not the signs of a split
        found.codes[found.codes == found.names.index(-1)] = -1
    if not labelled_in_both(found, known).any():
        raise InputError(f"truth labels none of the clustered nodes, which have ids such as {nodes[0]!r}")
    return found, known


def labelled_in_both(found: Coded, known: Coded) -> Flags:
    """The nodes that count in a comparison."""
    return (found.codes >= 0) & (known.codes >= 0)


def contingency(found: Coded, known: Coded) -> sparse.csr_array:
    """Known labels × clusters: the number of nodes with both."""
    scored = labelled_in_both(found, known)
    entries = np.ones(np.count_nonzero(scored), np.int64), (known.codes[scored], found.codes[scored])
    return sparse.csr_array(entries, shape=(len(known.names), len(found.names)))


def _reusable(labels: Any) -> Any:
    """Labels as a mapping or a list, which can be gone through twice."""
    if isinstance(labels, Labelling):
        return labels.labels
    if isinstance(labels, str | bytes) or not isinstance(labels, Iterable):
        raise InputError("labels and truth must each be a mapping from node id, a list of sets or a sequence")
    if hasattr(labels, "items"):
        return dict(labels.items())
    return labels.tolist() if isinstance(labels, np.ndarray) else list(labels)


def _nodes_named(labels: Any) -> list[Hashable]:
    """The ids in a mapping or a list of sets; a sequence of labels names none."""
    if isinstance(labels, dict):
        return list(labels)
    if all(isinstance(group, Set | list) for group in labels):
        return list(dict.fromkeys(node for group in labels for node in group))
    return []


def _coded(everyone: Hypergraph, labels: Any, name: str) -> Coded:
    values = label_values(everyone, labels, name=name)
    codes = label_codes(everyone, dict(zip(everyone.nodes, values, strict=True)), name=name, partial=True)
    present, first = np.unique(codes, return_index=True)
    return Coded(codes, [values[node] for node in first[present >= 0]])


def _diagonal_order(table: sparse.csr_array, names: Sequence[Any]) -> tuple[Ints, Ints]:
    """Known labels in their natural order, and each cluster under the label that most of it has."""
    rows = np.flatnonzero(table.sum(axis=1)).tolist()
    try:
        rows.sort(key=names.__getitem__)
    except TypeError:
        rows.sort(key=lambda row: str(names[row]))
    sizes = table.sum(axis=0)
    columns = np.lexsort((-sizes, table[rows].argmax(axis=0)))
    return np.array(rows), columns[sizes[columns] > 0]


def _to_dots(table: Any, sizes: Ints, length: float) -> Any:
    """The rows as they are if each can be named, else spread over `MAX_GRID` dots by their sizes."""
    if length / table.shape[0] >= NAME_ROOM:
        return table
    table = sparse.csr_array(table)
    bounds = offsets_of(sizes).astype(np.int64)
    starts = bounds[:-1] * MAX_GRID // bounds[-1]
    ends = np.maximum(bounds[1:] * MAX_GRID // bounds[-1], starts + 1)
    spans = zip(
        *(np.searchsorted(side, np.arange(MAX_GRID), "right") for side in (ends, starts)), strict=True
    )
    return sparse.vstack([table[first:stop].max(axis=0).reshape(1, -1) for first, stop in spans])


def _draw_cells(ax: Axes, dots: Any, table: sparse.coo_array) -> None:
    """Shade the cells that are not empty, and write their counts in them, or else add a colour bar."""
    n_rows, n_columns = table.shape
    norm = PowerNorm(0.6, 0, table.data.max())
    cells = ax.imshow(
        np.ma.masked_equal(dots.toarray(), 0),
        cmap=SHADES,
        norm=norm,
        extent=(-0.5, n_columns - 0.5, n_rows - 0.5, -0.5),
        aspect="auto",
        origin="upper",
        interpolation="nearest",
    )
    width, height = style.size_in_points(ax)
    size = min(10, 0.8 * height / n_rows, 1.1 * width / n_columns / len(str(table.data.max())))
    if size < 6:
        bar = ax.figure.colorbar(cells, cax=ax.inset_axes((1.02, 0, 0.03, 1)), label="nodes")
        style.number_ticks(bar.ax.yaxis, whole=True)
        return
    for row, column, count in zip(table.row.tolist(), table.col.tolist(), table.data, strict=True):
        colour = "white" if norm(count) > 0.55 else style.INK
        ax.text(column, row, str(count), ha="center", va="center_baseline", size=size, color=colour)


def _label(axis: Axis, names: Sequence[Hashable], length: float, title: str) -> None:
    """Name every row or column if they all fit; a sample of names in this order would mislead."""
    room = length / len(names)
    if room < NAME_ROOM:
        axis.set_ticks([])
        axis.set_label_text(f"{len(names):,} {title}s, each as wide as its size")
        return
    size = min(9, room)
    style.name_ticks(axis, range(len(names)), names, fontsize=size)
    too_wide = [isinstance(axis, XAxis) and 0.7 * size * len(style.shown(name)) > room for name in names]
    for label, is_too_wide in zip(axis.get_ticklabels(), too_wide, strict=True):
        label.set_rotation(90 if is_too_wide or sum(too_wide) > 1 else 0)
    axis.set_label_text(title)
