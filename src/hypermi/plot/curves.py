"""Bits against something else: the number of clusters, agreement with known labels, or steps."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection

from hypermi.errors import InputError, counted
from hypermi.plot import style
from hypermi.plot.contingency import compared, labelled_in_both
from hypermi.result import Restart, Result
from hypermi.scoring import adjusted_rand

MAX_TRACE_POINTS = 2000


def scan(scan: Mapping[int, Result], *, ax: Axes | None = None) -> Axes:
    """Draw the description length against the number of clusters, and ring the best.

    Parameters
    ----------
    scan
        What `hypermi.scan` returns, or any mapping from a number of clusters to a result.
    ax
        The axes to draw on; by default those of a new figure.
    """
    if not isinstance(scan, Mapping) or not scan or not all(isinstance(r, Result) for r in scan.values()):
        raise InputError("scan must map numbers of clusters to results, as hypermi.scan returns it")
    results = [scan[number] for number in sorted(scan)]
    points = np.array([(number, scan[number].description_length) for number in sorted(scan)])
    best = getattr(scan, "best", None) or min(results, key=lambda r: r.description_length)
    ax = style.axes_or_new(ax)
    ax.plot(*points.T, color=style.MUTED, linewidth=1)
    models = ["belief propagation" if r.method == "propagate" else r.model for r in results]
    _scatter_by_model(ax, points, models, size=28 if len(points) <= 60 else 6)
    # Propagation saves more than the length of its one partition shows, so the best need not be the lowest.
    title = "best" if best.description_length == points[:, 1].min() else "most bits saved"
    _ring(ax, points[results.index(best)], f"{title}: {counted(best.n_clusters, 'cluster')}")
    style.number_ticks(ax.xaxis, whole=True)
    code = "paper's " if best.code == "paper" else ""
    return _finish(ax, "number of clusters", f"{code}description length (bits)")


def restarts(result: Result, truth: Any, *, ax: Axes | None = None) -> Axes:
    """Draw each restart's entropy against its ARI with known labels, and ring the lowest entropy.

    Parameters
    ----------
    result
        A result with its restarts. Entropies under different models get different colours.
    truth
        Known labels: a mapping from node id, a list of sets, or a sequence in the order of the nodes.
    ax
        The axes to draw on; by default those of a new figure.
    """
    runs = _restarts_of(result)
    found, known = compared(result, truth)
    scored = labelled_in_both(found, known)
    points = np.array(
        [(adjusted_rand(run._clusters[scored], known.codes[scored]), run.entropy) for run in runs]
    )
    ax = style.axes_or_new(ax)
    _scatter_by_model(ax, points, [run.model for run in runs], size=28, alpha=0.65)
    lowest = runs.index(_lowest(runs, result.model))
    _ring(ax, points[lowest], f"lowest entropy: ARI {points[lowest, 0]:.3f}")
    style.number_ticks(ax.xaxis)
    return _finish(ax, "ARI with the known labels", "entropy (bits)")


def trace(result: Result | Restart, *, ax: Axes | None = None) -> Axes:
    """Draw the entropy along each chain, with the chain that reached the lowest in front.

    Parameters
    ----------
    result
        A result of `hypermi.anneal`, or one of its ``restarts``.
    ax
        The axes to draw on; by default those of a new figure.
    """
    runs = [result] if isinstance(result, Restart) else _restarts_of(result)
    chains = [run for run in runs if len(run.trace)]
    if not chains:
        raise InputError("this result holds no chain's trace; hypermi.anneal records one for each restart")
    best = _lowest(chains, result.model)
    ax = style.axes_or_new(ax)
    if others := [_thinned(chain.trace) for chain in chains if chain is not best]:
        label = counted(len(others), "other chain")
        alpha = float(np.clip(1.5 / np.sqrt(len(others)), 0.1, 0.6))
        ax.add_collection(LineCollection(others, color=style.MUTED, alpha=alpha, linewidth=0.6, label=label))
    label = f"{'best chain' if others else 'chain'}: {best.entropy:,.1f} bits"
    ax.plot(*_thinned(best.trace).T, color=style.colour_of(0), linewidth=1.8, label=label)
    style.number_ticks(ax.xaxis, whole=True)
    return _finish(ax, "step", "entropy (bits)", legend="upper right")


def _restarts_of(result: Result) -> tuple[Restart, ...]:
    if not isinstance(result, Result):
        raise InputError(f"result must be a Result, not {type(result).__name__}")
    if not result.restarts:
        raise InputError("this result holds no restarts; plot one that a solver has just returned")
    return result.restarts


def _lowest(runs: Sequence[Restart], model: str) -> Restart:
    """The run of least entropy under the result's model, as entropies of different models do not compare."""
    return min(runs, key=lambda run: (run.model != model, run.entropy))


def _thinned(points: Any) -> Any:
    return points[np.linspace(0, len(points) - 1, min(len(points), MAX_TRACE_POINTS)).astype(int)]


def _scatter_by_model(ax: Axes, points: Any, models: Sequence[str], size: float, alpha: float = 1) -> None:
    for number, model in enumerate(dict.fromkeys(models)):
        x, y = points[np.array(models) == model].T
        ax.scatter(
            x, y, size, color=style.colour_of(number), alpha=alpha, linewidths=0, label=model, zorder=3
        )


def _ring(ax: Axes, point: Any, label: str) -> None:
    ax.scatter(
        point[0],
        point[1],
        s=150,
        facecolors="none",
        edgecolors=style.colour_of(3),
        lw=1.5,
        label=label,
        zorder=4,
    )


def _finish(ax: Axes, x_label: str, y_label: str, legend: Any = "best") -> Axes:
    ax.set(xlabel=x_label, ylabel=y_label, axisbelow=True)
    style.number_ticks(ax.yaxis)
    ax.grid(color=style.FAINT, linewidth=0.5)
    ax.spines[["top", "right"]].set_visible(False)
    ax.legend(loc=legend, fontsize="small", edgecolor=style.FAINT)
    return ax
