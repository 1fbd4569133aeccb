"""Words as attributes of the papers in both Cora sets, and the time that attributes take.

ARI is over all 2,708 papers, also those in no edge, and the mean of three seeds. The published figures are
AHRC's. "As edges" has one more edge for each value, which holds the nodes that have it.
"""

from statistics import mean

import numpy as np
from scipy import sparse
from sklearn.metrics import adjusted_rand_score

import hypermi as hm
from benchmarks import inputs
from benchmarks.measuring import SEEDS, Target, print_table, print_targets, seconds, seeds_of, timed

PUBLISHED = {"cora-coauthorship": 0.46, "cora-cocitation": 0.41}
GROUPS, DEGREE, WORDS_A_NODE, WORDS_A_GROUP = 20, 10, 5, 50


def main(quick: bool = False) -> None:
    rows, targets = [], []
    for name, published in list(PUBLISHED.items())[: 1 if quick else None]:
        edges, truth, words = inputs.with_features(name)
        if quick:
            edges, truth, words = [edge for edge in edges if max(edge) < 500], truth[:500], words[:500]
        H = hm.Hypergraph(edges, range(len(truth)))
        runs = [_aris(H, truth, words, seed) for seed in seeds_of(quick)]
        alone, told, flat, level = (mean(each) for each in zip(*runs, strict=True))
        rows.append([name, *(f"{ari:.3f}" for ari in (alone, told, flat, level)), published])
        targets.append((f"{name}, told: above {published}", f"{told:.3f}", told > published))
        targets.append(_beside_edges(name, H, words, len(set(truth)), quick)[1])
    print_table(["ARI", "edges alone, told", "with words, told", "not told", "best level", "published"], rows)
    print_targets(*targets, *_growth(quick))


def _aris(H: hm.Hypergraph, truth: np.ndarray, words: sparse.csr_array, seed: int) -> list[float]:
    def ari(labelling) -> float:
        return adjusted_rand_score(truth, inputs.labels_of(labelling))

    flat = hm.cluster(H, attributes=words, seed=seed)
    return [
        ari(hm.cluster(H, len(set(truth)), seed=seed)),
        ari(hm.cluster(H, len(set(truth)), attributes=words, seed=seed)),
        ari(flat),
        max(map(ari, hm.hierarchy(H, flat, seed=seed).levels)),
    ]


def _beside_edges(
    name: str, H: hm.Hypergraph, words: sparse.csr_array, n_clusters: int | None, quick: bool
) -> tuple[float, Target]:
    """Our seconds, and the target on them."""
    holders = [[H.nodes[row] for row in rows] for rows in words.T.tolil().rows]
    union = hm.Hypergraph([*H.edges, *holders], H.nodes)

    def best(data: hm.Hypergraph, **options) -> float:
        return min(timed(hm.cluster, data, n_clusters, seed=SEEDS[0], **options)[1] for _ in range(2 - quick))

    spent, other = best(H, attributes=words), best(union)
    figure = f"{seconds(spent)} against {seconds(other)}"
    return spent, (f"{name}: at most twice the time of words as edges", figure, spent <= 2 * other)


def _growth(quick: bool) -> list[Target]:
    sizes = (300, 3000) if quick else (6000, 60_000)
    (small, _), (large, target) = (
        _beside_edges(f"{size:,} planted nodes", *_planted(size), None, quick) for size in sizes
    )
    return [target, ("ten times the data in 13 times the time", f"{large / small:.1f}", large <= 13 * small)]


def _planted(n_nodes: int) -> tuple[hm.Hypergraph, sparse.csr_array]:
    """Each of a node's words is one of its group's, or with even chance any word."""
    H, labels = hm.generate.planted(n_nodes, GROUPS, mean_degree=DEGREE, seed=SEEDS[0])
    rng, rows = np.random.default_rng(SEEDS[0]), np.repeat(np.arange(H.n_nodes), WORDS_A_NODE)
    own = np.array([labels[node] for node in H.nodes])[rows]
    topics = np.where(rng.random(len(rows)) < 0.5, own, rng.integers(GROUPS, size=len(rows)))
    columns = topics * WORDS_A_GROUP + rng.integers(WORDS_A_GROUP, size=len(rows))
    return H, sparse.csr_array((np.ones(len(rows)), (rows, columns))).sign()
