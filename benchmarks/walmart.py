"""The largest real sets: walmart-trips beside Leiden, and two with fewer incidences but huge edges."""

from statistics import mean

import numpy as np

import hypermi as hm
from benchmarks import inputs, ours, peers
from benchmarks.comparing import print_summaries, summary, time_target
from benchmarks.measuring import SEEDS, Target, Unavailable, print_targets
from hypermi.models.objective import BIT, Objective
from hypermi.running import Control
from hypermi.scoring import unit_labels
from hypermi.search.counts import Bounds
from hypermi.search.moves import Moves
from hypermi.solvers.problem import data_of
from hypermi.solvers.settings import settings_for

BASKETS, HUGE_EDGES = "walmart-trips", ("mathoverflow-answers", "SN-congress-bills")


def main(quick: bool = False) -> None:
    seeds = SEEDS[:1]
    cases = {
        name: inputs.labelled(name, most_edges=200 if quick else None) for name in (BASKETS, *HUGE_EDGES)
    }
    runs = {name: ours.warm_runs(case.edges, seeds) for name, case in cases.items()}
    rows = {name: summary(cases[name], runs[name]) for name in cases}
    baskets, fewer_bits = cases[BASKETS], "saves at least the bits of Leiden's partition, polished"
    try:
        theirs = [peers.leiden(baskets.edges, seed) for seed in seeds]
    except Unavailable as reason:
        leiden, bits = reason, (fewer_bits, str(reason), None)
    else:
        leiden, bits = (
            summary(baskets, theirs),
            _bits_target(fewer_bits, baskets.edges, runs[BASKETS], theirs),
        )
    print_summaries({**rows, f"{BASKETS}, Leiden": leiden}, "data")
    print_targets(
        time_target(f"{BASKETS} takes no longer than Leiden", rows[BASKETS], leiden, 1),
        bits,
        *(
            time_target(f"{name} takes no longer than {BASKETS}", rows[name], rows[BASKETS], 1)
            for name in HUGE_EDGES
        ),
    )


def _bits_target(
    wanted: str, edges: inputs.Edges, runs: list[ours.Run], theirs: list[peers.Answer]
) -> Target:
    H = hm.Hypergraph(edges)
    partitions = [dict(enumerate(labels.tolist())) for labels, _ in theirs]
    leiden = mean(_bits_once_polished(H, labels) for labels in partitions)
    us = mean(run.result.bits_saved for run in runs)
    return f"{BASKETS} {wanted}", f"{us:,.0f} against {leiden:,.0f}", us >= leiden


def _bits_once_polished(H: hm.Hypergraph, labels: dict[int, int]) -> float:
    """What a partition saves once our search has merged its clusters and moved its nodes."""
    graph = data_of(H, "auto").graph
    objective, bounds = Objective(graph, "assortative"), Bounds(1, len(graph.sizes))
    moves = Moves(objective, bounds, settings_for(graph, 1.0).search, np.random.default_rng(0), Control())
    merged = moves.merge_clusters(objective.score(unit_labels(H, labels)))
    return objective.saving(moves.move_nodes(merged)) / BIT
