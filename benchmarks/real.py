"""Thirteen real labelled sets with default options, one seed, beside PLM, Leiden and the earlier release.

"Told" is given the true number of clusters. Leiden runs on the bipartite graph where the clique expansion
would pass five million pairs. Bits are compared with every repeat counted, as the release counts them:
as each version states them, and as `description_length` gives them for its labels, under the better model.
"""

from statistics import mean

import numpy as np

import hypermi as hm
from benchmarks import inputs, ours, peers, release
from benchmarks.comparing import Column, Summary, peer_summary, print_columns, summary, time_target, total
from benchmarks.measuring import SEEDS, Target, Unavailable, print_table, print_targets, seconds

CONTACTS = "thiers-2012"
MOST_PAIRS = 5 * 10**6
US, TOLD, RELEASE = "hypermi", "hypermi, told", "release"
SEED = SEEDS[0]


def main(quick: bool = False) -> None:
    columns: dict[str, Column] = {name: {} for name in (US, TOLD, RELEASE, "PLM", "Leiden")}
    bits = {}
    for name in (CONTACTS,) if quick else inputs.REAL:
        case = inputs.labelled(name, most_edges=3000 if quick else None)
        run = ours.best_run(case.edges, SEED)
        columns[US][name] = summary(case, [run])
        columns[TOLD][name] = summary(case, [ours.best_run(case.edges, SEED, case.n_classes, tries=1)])
        columns["PLM"][name] = peer_summary(case, peers.plm, SEEDS[:1])
        is_dense = sum(len(edge) ** 2 for edge in case.edges) / 2 > MOST_PAIRS
        columns["Leiden"][name] = peer_summary(case, peers.leiden, SEEDS[:1], bipartite=is_dense)
        try:
            earlier = release.cluster(case.edges, SEED)
        except Unavailable as reason:
            columns[RELEASE][name] = reason
        else:
            columns[RELEASE][name], bits[name] = summary(case, [earlier]), _bits(case, run, earlier)
    print_columns(columns)
    _print_times(columns)
    us, contacts, told = total(columns[US]), columns[US][CONTACTS].ari, total(columns[TOLD]).ari
    print_targets(
        ("mean ARI of 0.34 or more", f"{us.ari:.3f}", us.ari >= 0.34),
        (f"{CONTACTS} at 0.7 or more", f"{contacts:.3f}", contacts >= 0.7),
        ("mean ARI of 0.45 or more when told", f"{told:.3f}", told >= 0.45),
        time_target("no more time than the release", us, total(columns[RELEASE]), 1),
        *_compared_bits(bits),
    )


def _bits(case: inputs.Case, run: ours.Run, earlier: tuple) -> list[float]:
    """Stated by us and by the release, then of our labels and of its labels."""
    H = hm.Hypergraph(case.edges)
    if run.result.repeats != "count":
        run = ours.cluster(case.edges, SEED, repeats="count")
    models = ("assortative", "degree-corrected")
    rescored = [max(ours.saving(H, labels, model) for model in models) for labels in (run[0], earlier[0])]
    return [run.result.bits_saved, earlier[2], *rescored]


def _print_times(columns: dict[str, Column]) -> None:
    ran = {method: column for method, column in columns.items() if isinstance(total(column), Summary)}
    rows = [[name, *(seconds(column[name].seconds) for column in ran.values())] for name in columns[US]]
    print_table(["time", *ran], rows)


def _compared_bits(bits: dict[str, list[float]]) -> list[Target]:
    if not bits:
        return []
    rows = [[name, *(f"{value:,.0f}" for value in values)] for name, values in bits.items()]
    print_table(["bits saved", "stated", "by the release", "our labels", "its labels"], rows)
    table = np.array(list(bits.values()))
    shares = {"stated": mean(table[:, 0] / table[:, 1]), "of the labels": mean(table[:, 2] / table[:, 3])}
    return [
        (f"bits {kind}: 99.5% of the release's on average", f"{share:.1%}", share >= 0.995)
        for kind, share in shares.items()
    ]
