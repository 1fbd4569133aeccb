"""Overlapping groups: F1 over memberships, beside the plain partition and hypergraphx's Hy-MMSBM.

Found groups are matched one to one with the known ones. Planted data has 2,000 nodes, 20 groups and noise
0.2. Hy-MMSBM is assortative and is told the number of groups; a node is in each group that holds a given
share of its row, and that share is picked afterwards as the best of five. It runs with --slow-peers.
"""

from collections.abc import Sequence

import numpy as np
from scipy import sparse
from scipy.optimize import linear_sum_assignment

import hypermi as hm
from benchmarks import inputs, peers
from benchmarks.measuring import SEEDS, Unavailable, print_table, print_targets, seconds, timed

# The share of the nodes in two groups, and the mean degree.
PLANTED = [(0, 10), (0, 20), (0.2, 10), (0.2, 30), (0.35, 20), (0.5, 10), (0.5, 20), (0.5, 30)]
DEGREES = {"equal": None, "power-law": 2.5}
CUTOFFS = (0.1, 0.2, 0.3, 0.4, 0.5)
HEADER = ["clusters", "in several", "F1", "partition", "Hy-MMSBM"]
SEED = SEEDS[0]


def main(quick: bool = False) -> None:
    rows, scores, false_shares = [], {}, []
    for degrees, exponent in DEGREES.items():
        for overlap, degree in PLANTED[1:3] if quick else PLANTED:
            shape = (200, 4) if quick else (2000, 20)
            H, known = hm.generate.overlapping(
                *shape, overlap=overlap, mean_degree=degree, degree_exponent=exponent, seed=SEED
            )
            several, score, cells = _compared(H, known)
            rows.append([degrees, f"{overlap:.0%}", degree, *cells])
            if not overlap:
                false_shares.append(several)
            elif exponent is None:
                scores[overlap, degree] = score
    print_table(["degrees", "in two groups", "mean degree", *HEADER], rows)
    if not quick:
        _print_complexes()
    ratios = _print_times(quick)
    reached = sum(score >= 0.97 for score in scores.values())
    print_targets(
        (
            "F1 of 0.97 or more with equal degrees",
            f"in {reached} of {len(scores)} settings; the least is {min(scores.values()):.3f}",
            reached == len(scores),
        ),
        ("under 1% get a second group falsely", f"at most {max(false_shares):.2%}", max(false_shares) < 0.01),
        ("memberships takes no longer than cluster", f"at most {max(ratios):.2f} times", max(ratios) <= 1),
    )


def f1(known: Sequence[set], found: Sequence[set]) -> float:
    """F1 over pairs of node and group, among the nodes that have a known group."""
    number = {node: at for at, node in enumerate(set().union(*known))}

    def matrix(groups: Sequence[set]) -> sparse.csr_array:
        pairs = [(at, number[node]) for at, group in enumerate(groups) for node in group if node in number]
        return sparse.csr_array((np.ones(len(pairs)), np.transpose(pairs)), (len(groups), len(number)))

    one, other = matrix(known), matrix(found)
    shared = (one @ other.T).toarray()
    return 2 * shared[linear_sum_assignment(shared, maximize=True)].sum() / (one.nnz + other.nnz)


def _compared(H: hm.Hypergraph, known: list[set]) -> tuple[float, float, list[str]]:
    """The share of the nodes in several groups, their F1, and the cells under `HEADER`."""
    result = hm.cluster(H, seed=SEED)
    found = hm.memberships(H, result)
    several, score, peer = np.mean(np.diff(found.shares.indptr) > 1), f1(known, found.communities), "not run"
    if peers.slow_allowed:
        try:
            peer = f"{max(f1(known, groups) for groups in _hy_mmsbm(H, len(known))):.3f}"
        except Unavailable as reason:
            peer = str(reason)
    plain = f1(known, result.communities)
    return several, score, [str(result.n_clusters), f"{several:.1%}", f"{score:.3f}", f"{plain:.3f}", peer]


def _hy_mmsbm(H: hm.Hypergraph, n_groups: int) -> list[list[set]]:
    """Its groups at each cutoff. A node is always in its likeliest."""
    try:
        from hypergraphx import Hypergraph
        from hypergraphx.communities.hy_mmsbm.model import HyMMSBM
    except ImportError:
        raise Unavailable("hypergraphx is not installed") from None
    theirs = Hypergraph(sorted({tuple(sorted(edge)) for edge in H.edges}))
    model = HyMMSBM(K=n_groups, assortative=True, seed=SEED)
    model.fit(theirs)
    if not np.isfinite(model.u).all():
        raise Unavailable("its fit ends in NaN")
    nodes = np.array(theirs.get_mapping().classes_)
    rates = model.u * np.diag(model.w) * model.u.sum(axis=0)  # the node's expected edges in each group
    shares = rates / np.maximum(rates.sum(axis=1, keepdims=True), 1e-300)
    least = [np.minimum(cutoff, shares.max(axis=1, keepdims=True)) for cutoff in CUTOFFS]
    return [
        [set(nodes[column].tolist()) for column in ((shares >= bound) & (shares > 0)).T] for bound in least
    ]


def _print_complexes() -> None:
    try:
        edges, labels = (
            inputs._numbers("yeast-gavin", f"{name}.txt") for name in ("hyperedges", "node-labels-multi")
        )
    except Unavailable as reason:
        print(f"Without yeast-gavin: {reason}.\n")
        return
    H, complexes = hm.Hypergraph(edges), {}
    for node in sorted(set().union(*H.edges)):
        for label in set(labels[node]) - {-1}:
            complexes.setdefault(label, set()).add(node)
    cells = _compared(H, list(complexes.values()))[2]
    print_table(["data", "known groups", *HEADER], [["yeast-gavin", len(complexes), *cells]])


def _print_times(quick: bool) -> list[float]:
    """Each time of `cluster` is from a fresh hypergraph, with its kernels loaded."""
    size = 2 * 10**4 if quick else 10**6
    cases = {
        "planted": lambda: inputs.planted(size, SEED)[0],
        "planted, ten times as large": lambda: inputs.planted(10 * size, SEED)[0],
        "35% in two groups": lambda: hm.generate.overlapping(size // 20, 50, overlap=0.35, seed=SEED)[0],
        "cooking": lambda: hm.Hypergraph(inputs.labelled("cooking").edges),
        "walmart-trips": lambda: hm.Hypergraph(inputs.labelled("walmart-trips").edges),
    }
    rows, ratios = [], []
    for name, build in list(cases.items())[: 1 if quick else None]:
        try:
            H = build()
        except Unavailable:
            continue
        if not rows:
            hm.cluster(build(), seed=SEED)
        result, clustering = timed(hm.cluster, H, seed=SEED)
        spent = timed(hm.memberships, H, result)[1]
        ratios.append(spent / clustering)
        rows.append([name, f"{H.n_incidences:,}", seconds(clustering), seconds(spent), f"{ratios[-1]:.2f}"])
    print_table(["data", "incidences", "cluster", "memberships", "ratio"], rows)
    return ratios
