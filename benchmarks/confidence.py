"""Stated confidence against the share of correct labels, on planted data that is recovered only in part.

A label is correct under the best one-to-one matching of clusters to groups. Means of five hypergraphs.
Then, on every labelled set, the share of nodes for which another cluster is likelier than their own by 0.2.
"""

from functools import partial

import numpy as np
from scipy.optimize import linear_sum_assignment
from sklearn.metrics.cluster import contingency_matrix

import hypermi as hm
from benchmarks import inputs
from benchmarks.measuring import SEEDS, Target, Unavailable, print_table, print_targets, seeds_of

# The generator, and the number of clusters that `cluster` is given.
SETTINGS = {
    "2 groups, p2 = 0.75, p3 = 0.5": (partial(hm.generate.two_groups, 0.75, 0.5), 2),
    "2 groups, p2 = 0.2, p3 = 0.4": (partial(hm.generate.two_groups, 0.2, 0.4), 2),
    "5 groups, degree 4, noise 0.4": (partial(hm.generate.planted, 2000, 5, mean_degree=4, noise=0.4), None),
    "5 groups, as above": (partial(hm.generate.planted, 2000, 5, mean_degree=4, noise=0.4), 5),
    "10 groups, degree 8, noise 0.5": (
        partial(hm.generate.planted, 3000, 10, mean_degree=8, noise=0.5),
        None,
    ),
    "4 groups, degree 14, noise 0.6": (partial(hm.generate.planted, 2000, 4, mean_degree=14, noise=0.6), 4),
}


def main(quick: bool = False) -> None:
    rows, gaps = [], []
    for name, (generate, given) in list(SETTINGS.items())[: 1 if quick else None]:
        runs = [_one_run(inputs.generated(*generate(seed=s)), given, s) for s in seeds_of(quick, 5)]
        n_clusters, stated, correct = np.mean(runs, axis=0)
        gaps.append(abs(stated - correct))
        rows.append([name, "yes" if given else "no", f"{n_clusters:.1f}", f"{stated:.3f}", f"{correct:.3f}"])
    print_table(["data", "number given", "clusters", "stated", "correct"], rows)
    print_targets(
        ("stated is within 0.04 of correct", f"at most {max(gaps):.3f} apart", max(gaps) <= 0.04),
        _agreement(("habcd-300",) if quick else (*inputs.TEN, *inputs.REAL, *inputs.OTHERS)),
    )


def _agreement(names: tuple[str, ...]) -> Target:
    wanted = "on every set, at most 0.5% of nodes have a likelier cluster"
    try:
        share, worst = max(
            (_contradicted(hm.Hypergraph(inputs.labelled(name).edges)), name) for name in names
        )
    except Unavailable as reason:
        return wanted, str(reason), None
    return wanted, f"{share:.2%}, on {worst}" if share else "none has", share <= 0.005


def _contradicted(H: hm.Hypergraph) -> float:
    result = hm.cluster(H, seed=SEEDS[0])
    chances = hm.posterior(H, result)
    return float(np.mean(chances.max(axis=1).toarray().ravel() > _stated(H, result, chances) + 0.2))


def _stated(H: hm.Hypergraph, result: hm.Result, chances) -> np.ndarray:
    return chances[np.arange(H.n_nodes), [result.labels[node] for node in H.nodes]]


def _one_run(case: inputs.Case, n_clusters: int | None, seed: int) -> tuple[int, float, float]:
    H = hm.Hypergraph(case.edges)
    result = hm.cluster(H, n_clusters, seed=seed)
    stated = _stated(H, result, hm.posterior(H, result))
    table = contingency_matrix(case.truth, inputs.labels_of(result))
    correct = table[linear_sum_assignment(table, maximize=True)].sum()
    return result.n_clusters, stated.mean(), correct / H.n_nodes
