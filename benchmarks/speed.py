"""Seven real sets beside NetworKit's PLM on the bipartite graph, both from the same Python list of edges.

Times are the best of up to three. A saving is that of the labels under the assortative model's
`description_length`, as a share of what release 0.1.0 saved.
"""

from itertools import pairwise
from statistics import geometric_mean, mean
from typing import NamedTuple

import hypermi as hm
from benchmarks import inputs, ours, peers
from benchmarks.comparing import Summary, summary
from benchmarks.measuring import SEEDS, Target, print_table, print_targets, seconds

RELEASE_BITS = {
    "pubmed-cocitation": 53_344,
    "20news-w100": 22_178,
    "dblp-coauthorship": 235_027,
    "mushroom": 138_889,
    "amazon-beauty": 188_972,
    "cooking": 315_092,
    "walmart-trips": 78_461,
}
EFFORTS = (0.1, 0.3, 1.0, 3.0)
THREADS_PAY_FROM = 100_000  # incidences


class Measured(NamedTuple):
    """One set. `runs` and `shares` are by effort."""

    n_incidences: int
    plm: Summary
    runs: dict[float, Summary]
    shares: dict[float, float]
    speed_up: float | None  # from a second thread

    def ratio(self, effort: float) -> float:
        return self.runs[effort].seconds / self.plm.seconds


def main(quick: bool = False) -> None:
    sets = {name: _measured(name, quick) for name in list(RELEASE_BITS)[: 1 if quick else None]}
    rows = [
        [
            name,
            f"{each.n_incidences:,}",
            seconds(each.plm.seconds),
            seconds(each.runs[1].seconds),
            f"{each.ratio(1):.2f}",
            f"{each.shares[1]:.1%}",
            f"{each.runs[1].ami:.3f} ({each.plm.ami:.3f})",
            "" if each.speed_up is None else f"{each.speed_up:.2f}",
        ]
        for name, each in sets.items()
    ]
    print_table(["data", "incidences", "PLM", "hypermi", "ratio", "saving", "AMI (PLM)", "two threads"], rows)
    ratios = {effort: geometric_mean(each.ratio(effort) for each in sets.values()) for effort in EFFORTS}
    shares = {effort: mean(each.shares[effort] for each in sets.values()) for effort in EFFORTS}
    amis = {effort: mean(each.runs[effort].ami for each in sets.values()) for effort in EFFORTS}
    rows = [
        [name, *(f"{each.ratio(effort):.2f}, {each.shares[effort]:.1%}" for effort in EFFORTS)]
        for name, each in sets.items()
    ]
    rows.append(["mean", *(f"{ratios[effort]:.2f}, {shares[effort]:.1%}" for effort in EFFORTS)])
    rows.append(["mean AMI", *(f"{ami:.3f}" for ami in amis.values())])
    print_table(["times PLM's time, saving", *(f"effort {effort:g}" for effort in EFFORTS)], rows)
    worst, plm_ami = max(each.ratio(1) for each in sets.values()), mean(e.plm.ami for e in sets.values())
    print_targets(
        ("a geometric mean of at most 4 times PLM's time", f"{ratios[1]:.2f} times", ratios[1] <= 4),
        ("no set above 10 times", f"{worst:.1f} times", worst <= 10),
        ("99% of the release's saving on average", f"{shares[1]:.1%}", shares[1] >= 0.99),
        ("effort 0.1 takes at most 1.5 times PLM's time", f"{ratios[0.1]:.2f} times", ratios[0.1] <= 1.5),
        ("and passes PLM's mean AMI", f"{amis[0.1]:.3f} against {plm_ami:.3f}", amis[0.1] > plm_ami),
        *_steadiness(sets, shares),
        _threads(sets),
    )


def _measured(name: str, quick: bool) -> Measured:
    case, seed = inputs.labelled(name, most_edges=500 if quick else None), SEEDS[0]
    H, plm = hm.Hypergraph(case.edges), summary(case, [peers.plm(case.edges, seed)])
    runs = {effort: ours.best_run(case.edges, seed, effort=effort) for effort in EFFORTS}
    speed_up = None
    if quick or case.n_incidences > THREADS_PAY_FROM:
        one, two = (ours.best_run(case.edges, seed, n_jobs=n_jobs).seconds for n_jobs in (1, 2))
        speed_up = one / two
    return Measured(
        case.n_incidences,
        plm,
        {effort: summary(case, [run]) for effort, run in runs.items()},
        {effort: ours.saving(H, run.labels) / RELEASE_BITS[name] for effort, run in runs.items()},
        speed_up,
    )


def _steadiness(sets: dict[str, Measured], shares: dict[float, float]) -> list[Target]:
    growths = [each.ratio(b) / each.ratio(a) for each in sets.values() for a, b in pairwise(EFFORTS)]
    least_gain = min(shares[b] - shares[a] for a, b in pairwise(EFFORTS))
    span = f"{min(growths):.2f} to {max(growths):.2f} times a step"
    return [
        ("time grows with effort on every set", span, min(growths) > 1),
        ("the mean saving never falls with effort", f"{least_gain:+.2%} at the least", least_gain >= 0),
    ]


def _threads(sets: dict[str, Measured]) -> Target:
    gains = [each.speed_up for each in sets.values() if each.speed_up is not None]
    wanted = f"two threads are 1.6 times as fast as one above {THREADS_PAY_FROM:,} incidences"
    return wanted, f"{min(gains):.2f} to {max(gains):.2f} times", min(gains) >= 1.6
