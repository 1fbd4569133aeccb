"""A result in a few lines."""

from collections.abc import Hashable, Mapping
from typing import Any

import numpy as np

from hypermi import verdict
from hypermi.errors import counted
from hypermi.hypergraph import Hypergraph
from hypermi.result import Result

SIZES_SHOWN = 12
STOPPED = {
    "time_limit": "Stopped at the time limit: this is the best so far.",
    "interrupt": "Interrupted: this is the best so far.",
}


def summary(H: Hypergraph, result: Result, truth: Mapping[Hashable, Any] | None) -> list[str]:
    """What was found, what it saves, and how it agrees with any known labels."""
    lines = [STOPPED[result.stopped]] if result.stopped else []
    sizes = np.bincount(result._clusters[result._clusters >= 0])
    data = f"{counted(int(sizes.sum()), 'node')} and {counted(H.n_edges, 'edge')}"
    lines.append(f"{counted(result.n_clusters, 'cluster')} in {data}{_sizes(sizes.tolist())}")
    lines += _verdict(H, result)
    return lines if truth is None else [*lines, agreement_line(H, result, truth)]


def agreement_line(H: Hypergraph, labels: Any, truth: Mapping[Hashable, Any]) -> str:
    """ARI and AMI, with the number of nodes that they are over."""
    from hypermi.scoring import agreement

    found = agreement(H, labels, truth)
    return (
        f"ARI {found.ari:z.3f}, AMI {found.ami:z.3f} against the labels of {counted(found.n_scored, 'node')}"
    )


def _sizes(sizes: list[int]) -> str:
    if len(sizes) == 1:
        return ""
    shown = sizes if len(sizes) <= SIZES_SHOWN else [*sizes[: SIZES_SHOWN - 2], "...", sizes[-1]]
    return f"; sizes {', '.join(map(str, shown))}"


def _verdict(H: Hypergraph, result: Result) -> list[str]:
    if nothing := verdict.no_structure(H, result):
        return nothing
    if result.n_clusters == 1:
        return [f"Description length {result.description_length:,.1f} bits ({result.model} model)"]
    return [f"{result.bits_saved:,.1f} bits saved over a single cluster", _contest(result)]


def _contest(result: Result) -> str:
    winner = verdict.winner(result)
    others = {name: bits for name, bits in result.savings.items() if name != winner and np.isfinite(bits)}
    if not others:
        return f"By {'' if winner == 'propagation' else 'the '}{verdict.name_of(winner)}; {_lengths(result)}"
    second = max(others, key=others.__getitem__)
    lead = result.savings.get(winner, result.bits_saved) - others[second]
    return f"Best: {verdict.name_of(winner)}, {lead:z,.1f} bits ahead of {verdict.name_of(second)}"


def _lengths(result: Result) -> str:
    return f"entropy {result.entropy:,.1f} bits, description length {result.description_length:,.1f} bits"
