"""Ten labelled sets with default options and the number of clusters not given.

Three seeds, but one for graph-tool. A peer marked "told" is given the true number of clusters.
"""

from statistics import mean

from benchmarks import inputs, ours, peers, release
from benchmarks.comparing import (
    Column,
    Summary,
    peer_summary,
    print_columns,
    print_summaries,
    summary,
    time_target,
    total,
)
from benchmarks.measuring import Unavailable, print_targets, seeds_of

US, RELEASE = "hypermi", "release"


def main(quick: bool = False) -> None:
    names = ("habcd-300",) if quick else inputs.TEN
    columns: dict[str, Column] = {}
    for name in names:
        for method, row in _summaries(inputs.labelled(name), seeds_of(quick)).items():
            columns.setdefault(method, {})[name] = row
    totals = {method: total(column) for method, column in columns.items()}
    print_summaries(columns[US], "hypermi on")
    print_columns(columns)
    rivals = [
        columns[m] for m, each in totals.items() if m not in (US, RELEASE) and isinstance(each, Summary)
    ]
    best, ari = mean(max(column[name].ari for column in rivals) for name in names), totals[US].ari
    print_targets(
        ("mean ARI of 0.78 or more", f"{ari:.3f}", ari >= 0.78),
        ("the further aim: pass the best peer of each set, 0.793", f"{ari:.3f}", ari > 0.793),
        ("the same, among the peers of this run", f"{ari:.3f} against {best:.3f}", ari > best),
        time_target("at most a tenth of graph-tool's time", totals[US], totals["graph-tool"], 0.1),
    )


def _summaries(case: inputs.Case, seeds: range) -> dict[str, Summary | Unavailable]:
    return {
        US: summary(case, ours.warm_runs(case.edges, seeds)),
        RELEASE: peer_summary(case, release.cluster, seeds, tries=1),
        "PLM": peer_summary(case, peers.plm, seeds),
        "Leiden": peer_summary(case, peers.leiden, seeds),
        "Infomap": peer_summary(case, peers.infomap, seeds),
        "graph-tool": peer_summary(case, peers.graph_tool, seeds[:1]),
        "spectral, told": peer_summary(case, peers.spectral, seeds, case.n_classes),
        "graph-tool, told": peer_summary(case, peers.graph_tool, seeds[:1], case.n_classes),
    }
