"""A result in a few lines."""

from collections.abc import Hashable, Mapping, Sequence
from typing import Any

import numpy as np

import hypermi
from hypermi import verdict
from hypermi.errors import counted
from hypermi.hypergraph import Hypergraph
from hypermi.levels import Hierarchy
from hypermi.result import Labelling, Result

SIZES_SHOWN = 12
VALUES_SHOWN = 3  # for each described cluster
STOPPED = {
    "time_limit": "Stopped at the time limit: this is the best so far.",
    "interrupt": "Interrupted: this is the best so far.",
    "workers_lost": "The workers were lost: this is the best so far.",
}


def summary(H: Hypergraph, result: Result, truth: Mapping[Hashable, Any] | None) -> list[str]:
    """What was found, what it saves, and how it agrees with any known labels."""
    lines = [STOPPED[result.stopped]] if result.stopped else []
    sizes = np.bincount(result._clusters[result._clusters >= 0])
    data = f"{counted(int(sizes.sum()), 'node')} and {counted(H.n_edges, 'edge')}"
    lines.append(f"{counted(result.n_clusters, 'cluster')} in {data}{_sizes(sizes.tolist())}")
    lines += [*_verdict(H, result), *fit(H, result), *verdict.rival(result)]
    return lines if truth is None else [*lines, agreement_line(H, result, truth)]


def fit(H: Hypergraph, result: Result) -> list[str]:
    """What was made of attributes and of repeats."""
    return [*verdict.attributes(result), *verdict.repeats(H, result)]


def levels(
    H: Hypergraph, result: Result, tree: Hierarchy | None, truth: Mapping[Hashable, Any] | None
) -> list[str]:
    """How the groups nest, and how each level agrees with any known labels."""
    lines = verdict.nesting(result, tree)
    if tree is not None and truth is not None and len(tree.levels) > 1:
        lines += [f"Level {n}: {agreement_line(H, level, truth)}" for n, level in enumerate(tree.levels, 1)]
    return lines


def levels_unasked(result: Result, tree: Hierarchy | None) -> list[str]:
    """How many clusters nest, from the levels above them alone, and how to get all the levels."""
    if tree is None or (tree.stopped and len(tree.levels) == 1):
        return ["--levels looks for larger groups that these clusters nest in."]
    if len(tree.levels) == 1:
        return ["These clusters form no larger groups; --levels also looks inside them."]
    return [
        *verdict.nesting(result, tree),
        "--levels writes a column for each level, and also looks inside the clusters.",
    ]


def shuffles(significance: Any, asked: int | None) -> list[str]:
    """The outcome of the shuffles, and whether all were done."""
    lines = verdict.significance(significance)
    if significance is not None and (done := len(significance.bits_saved)) != asked:
        lines.append(f"Stopped after {done:,} of {asked:,} shuffles.")
    return lines


def overlap(memberships: Any) -> list[str]:
    """How many nodes are in several groups, and how many edges have a home."""
    record = memberships._record()
    counts, homes = np.diff(record.belongs.indptr), np.count_nonzero(record.homes >= 0)
    return [
        f"{np.count_nonzero(counts > 1):,} of {counted(int(np.count_nonzero(counts)), 'node')} are in more "
        f"than one group; {homes:,} of {counted(len(record.homes), 'edge')} have a home cluster."
    ]


def description(labels: Labelling, attributes: Any, noun: str) -> list[str]:
    """The values that set each of the largest clusters apart."""
    if labels.n_clusters == 1:
        return []
    found = hypermi.describe(labels, attributes)
    if found.empty:
        return [f"No value is commoner in one {noun} than chance allows."]
    described = found["cluster"].unique()
    shown = found[found["cluster"].isin(described[: verdict.MANY_CLUSTERS])]
    lines = [f"What sets each {noun} apart (its nodes with the value, and the lift over all nodes):"]
    for cluster, rows in shown.groupby("cluster"):
        values = (
            f"{row.column:.40} = {row.value:.40} ({count:,}, ×{row.lift:,.1f})"
            for row, count in zip(rows.head(VALUES_SHOWN).itertuples(), rows["count"], strict=False)
        )
        mark = " (separate pieces)" if cluster == getattr(labels, "unlinked", None) else ""
        lines.append(f"  {cluster}{mark}: {'; '.join(values)}")
    if (more := len(described) - verdict.MANY_CLUSTERS) > 0:
        lines.append(f"  and {more:,} more, which --report or hm.describe gives")
    if plain := labels.n_clusters - len(described):
        lines.append(f"  Nothing stands out in the other {plain:,}.")
    return lines


def assignment(
    H: Hypergraph, earlier: Result, result: Result, truth: Mapping[Hashable, Any] | None
) -> list[str]:
    """How many nodes kept their cluster, and where the new ones went."""
    kept = np.array([earlier.labels.get(node, -1) >= 0 for node in result._nodes])
    placed = result._clusters[~kept & (result._clusters >= 0)]
    filled = len(np.unique(placed))
    where = f"{filled:,} of {counted(result.n_clusters, 'cluster')}"
    lines = [f"{counted(len(placed), 'new node')} placed in {where}; {counted(int(kept.sum()), 'node')} kept"]
    if unplaced := int(np.count_nonzero(~kept)) - len(placed):
        lines.append(f"{counted(unplaced, 'node')} left unplaced (cluster -1)")
    return lines if truth is None else [*lines, agreement_line(H, result, truth)]


def wrote(paths: Sequence[str]) -> list[str]:
    """The files among the outputs."""
    files = [path for path in paths if path != "-"]
    return [f"Wrote {verdict.listed(files)}"] if files else []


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
