"""`cluster(H, 2)` just above the two-group model's threshold, beside belief propagation told p2 and p3.

With a = 2·p2 - 1 and b = (4·p3 - 1)/3, the threshold is 5a² + 10b² = 1. Mean ARI of ten hypergraphs a point.
"""

from statistics import mean

import hypermi as hm
from benchmarks import inputs, ours, release
from benchmarks.measuring import SEEDS, Target, Unavailable, print_table, print_targets
from benchmarks.told_propagation import told_propagation

# (a, b) in one quadrant, from 1.35 to 2.15 times the threshold. p3 cannot go below 0, nor b below -1/3.
POINTS = [(0.40, 0.235), (0.56, 0.12), (0.38, 0.32), (0.55, 0.252)]
QUADRANTS = [(1, 1), (-1, 1), (-1, -1), (1, -1)]


def main(quick: bool = False) -> None:
    rows, scores, everything = [], {}, {}
    samples = 1 if quick else 10
    for signs in QUADRANTS:
        for point in POINTS[: 1 if quick else None]:
            a, b = (sign * value for sign, value in zip(signs, point, strict=True))
            first = SEEDS[0] + len(rows) * samples
            p2, p3, seeds = (a + 1) / 2, (3 * b + 1) / 4, range(first, first + samples)
            cases = {seed: inputs.generated(*hm.generate.two_groups(p2, p3, seed=seed)) for seed in seeds}
            everything |= cases
            us, told = _mean_aris(p2, p3, cases)
            scores.setdefault(signs, []).append((us, told))
            rows.append([a, b, f"{5 * a * a + 10 * b * b:.2f}", f"{us:.3f}", f"{told:.3f}"])
    print_table(["a", "b", "5a² + 10b²", "hypermi", "told"], rows)
    groups = {"all points": [pair for pairs in scores.values() for pair in pairs]}
    groups |= {f"a {'>' if a > 0 else '<'} 0, b {'>' if b > 0 else '<'} 0": scores[a, b] for a, b in scores}
    means = {name: [mean(side) for side in zip(*pairs, strict=True)] for name, pairs in groups.items()}
    print_targets(
        *(
            (f"{name}: 90% of the told ARI", f"{us / told:.0%} ({us:.3f} of {told:.3f})", us >= 0.9 * told)
            for name, (us, told) in means.items()
        ),
        _beside_release(means["all points"][0], everything),
    )


def _beside_release(us: float, cases: dict[int, inputs.Case]) -> Target:
    wanted = "all points: no lower than the release"
    try:
        then = mean(
            case.ari(release.cluster(case.edges, seed, 2, tries=1)[0]) for seed, case in cases.items()
        )
    except Unavailable as reason:
        return wanted, str(reason), None
    return wanted, f"{us:.3f} against {then:.3f}", round(us, 3) >= round(then, 3)


def _mean_aris(p2: float, p3: float, cases: dict[int, inputs.Case]) -> tuple[float, float]:
    us = mean(case.ari(ours.cluster(case.edges, seed, 2).labels) for seed, case in cases.items())
    return us, mean(case.ari(told_propagation(case.edges, p2, p3, seed)) for seed, case in cases.items())
