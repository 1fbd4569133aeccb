"""Generated data that is not dense, at 10^6 incidences beside PLM and the earlier release, and at 10^7.

Edges have 2 to 6 nodes. Growth and peak come from a process that reads a file and clusters it.
"""

import hypermi as hm
from benchmarks import inputs, memory, ours, peers, release
from benchmarks.measuring import SEEDS, Target, Unavailable, print_table, print_targets, seconds

SEED = SEEDS[0]

# The number of groups, the mean degree, and the other keywords of `generate.planted`.
NOISE = {
    "noise at degree 5": (2, 5, {"noise": 1.0}),
    "noise at degree 40": (2, 40, {"noise": 1.0}),
}
GROUPS = {
    "1,000 groups at degree 5": (1000, 5, {}),
    "power laws, 200 groups at degree 10": (200, 10, {"degree_exponent": 2.5, "size_exponent": 1.5}),
}


def main(quick: bool = False) -> None:
    size, rows, targets = 5000 if quick else 10**6, [], []
    for name, setting in (NOISE | GROUPS).items():
        case = inputs.generated(*_drawn(size, setting, quick))
        run = ours.best_run(case.edges, SEED)
        answers = {"hypermi": run, "PLM": _tried(peers.plm, case.edges)}
        if name in GROUPS:
            answers["release"] = _tried(release.cluster, case.edges)
        rows += [
            [name, method, f"{case.ari(answer[0]):.3f}", f"{len(set(answer[0])):,}", seconds(answer[1])]
            for method, answer in answers.items()
            if not isinstance(answer, Unavailable)
        ]
        targets += _targets(name, case, answers)
    print_table(["data", "method", "ARI", "clusters", "time"], rows)
    targets += _growth(size, quick)
    print_targets(*targets)


def _drawn(size: int, setting: tuple, quick: bool) -> tuple[hm.Hypergraph, dict]:
    n_groups, degree, options = setting
    n_groups = min(n_groups, 10) if quick else n_groups
    return hm.generate.planted(size // degree, n_groups, mean_degree=degree, seed=SEED, **options)


def _tried(peer, edges: inputs.Edges) -> tuple | Unavailable:
    try:
        return peer(edges, SEED)
    except Unavailable as reason:
        return reason


def _targets(name: str, case: inputs.Case, answers: dict) -> list[Target]:
    run, plm, most = answers["hypermi"], answers["PLM"], 2 if name in NOISE else 0.75
    wanted = f"{name}: at most {most} times PLM's time"
    if isinstance(plm, Unavailable):
        speed = wanted, str(plm), None
    else:
        speed = wanted, f"{run.seconds / plm[1]:.2f} times", run.seconds <= most * plm[1]
    if name in NOISE:
        return [speed, (f"{name}: one cluster", str(run.result.n_clusters), run.result.n_clusters == 1)]
    wanted, earlier = f"{name}: no lower ARI than the release", answers["release"]
    if isinstance(earlier, Unavailable):
        return [speed, (wanted, str(earlier), None)]
    now, then = (round(case.ari(labels), 3) for labels in (run.labels, earlier[0]))
    return [speed, (wanted, f"{now:.3f} against {then:.3f}", now >= then)]


def _growth(size: int, quick: bool) -> list[Target]:
    rows, targets = [], []
    for name, setting in list(GROUPS.items())[: 1 if quick else None]:
        times = []
        for H, truth in (_drawn(each, setting, quick) for each in (size, 10 * size)):
            result, _, spent, peak = memory.cluster_from_file(H, SEED)
            times.append(spent)
            ari, each = inputs.ari_of(result, truth), peak / H.n_incidences
            rows.append([name, f"{H.n_incidences:,}", f"{ari:.3f}", seconds(spent), f"{each:.0f}"])
        growth = times[1] / times[0]
        targets += [
            (f"{name}: ten times the data in 13 times the time", f"{growth:.1f} times", growth <= 13),
            (f"{name}: and in 100 bytes an incidence", f"{each:.0f}", each <= 100),
        ]
    print_table(["data", "incidences", "ARI", "time", "peak bytes an incidence"], rows)
    return targets
