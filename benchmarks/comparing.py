"""A method's runs on one input, boiled down to a row that can stand beside another's."""

from collections.abc import Callable, Mapping, Sequence
from statistics import mean, median, median_low
from typing import NamedTuple

import numpy as np

from benchmarks.inputs import Case
from benchmarks.measuring import Target, Unavailable, print_table, seconds


class Summary(NamedTuple):
    """The mean ARI and AMI over some runs, and the median clusters and seconds."""

    ari: float
    ami: float
    n_clusters: int
    seconds: float


Column = dict[str, Summary | Unavailable]  # one method, by data set


def summary(case: Case, runs: Sequence[tuple]) -> Summary:
    """Each run starts with its labels and its seconds."""
    return Summary(
        mean(case.ari(run[0]) for run in runs),
        mean(case.ami(run[0]) for run in runs),
        median_low(len(np.unique(run[0])) for run in runs),
        median(run[1] for run in runs),
    )


def peer_summary(
    case: Case, peer: Callable[..., tuple], seeds: range, *told: int, **options: object
) -> Summary | Unavailable:
    """A peer's summary, or why it could not run."""
    try:
        return summary(case, [peer(case.edges, seed, *told, **options) for seed in seeds])
    except Unavailable as reason:
        return reason


def print_summaries(summaries: Mapping[str, Summary | Unavailable], heading: str = "method") -> None:
    """One row for each, without those that could not run."""
    rows = [
        [name, f"{row.ari:.3f}", f"{row.ami:.3f}", f"{row.n_clusters:,}", seconds(row.seconds)]
        for name, row in summaries.items()
        if isinstance(row, Summary)
    ]
    print_table([heading, "ARI", "AMI", "clusters", "time"], rows)


def total(column: Column) -> Summary | Unavailable:
    """The mean ARI and AMI over the sets, and the sums of clusters and seconds."""
    for cell in column.values():
        if isinstance(cell, Unavailable):
            return cell
    aris, amis, counts, times = zip(*column.values(), strict=True)
    return Summary(mean(aris), mean(amis), sum(counts), sum(times))


def print_columns(columns: Mapping[str, Column]) -> None:
    """ARI (clusters) of each method on each set, with the best in bold, and why any method was skipped."""
    totals = {method: total(column) for method, column in columns.items()}
    ran = {method: each for method, each in totals.items() if isinstance(each, Summary)}
    rows = []
    for name in next(iter(columns.values())):
        cells = [columns[method][name] for method in ran]
        best = max(round(cell.ari, 3) for cell in cells)
        scores = [f"**{c.ari:.3f}**" if round(c.ari, 3) == best else f"{c.ari:.3f}" for c in cells]
        rows.append([name, *(f"{score} ({c.n_clusters:,})" for score, c in zip(scores, cells, strict=True))])
    rows.append(["mean ARI", *(f"{each.ari:.3f}" for each in ran.values())])
    rows.append(["mean AMI", *(f"{each.ami:.3f}" for each in ran.values())])
    rows.append(["time for all", *(seconds(each.seconds) for each in ran.values())])
    print_table(["ARI (clusters)", *ran], rows)
    for method, reason in totals.items():
        if method not in ran:
            print(f"{method} was skipped: {reason}.\n")


def time_target(wanted: str, us: Summary, other: Summary | Unavailable, most: float) -> Target:
    """The target that we take at most this multiple of the other's time."""
    if isinstance(other, Unavailable):
        return wanted, str(other), None
    return wanted, f"{us.seconds / other.seconds:.3g} times", us.seconds <= most * other.seconds
