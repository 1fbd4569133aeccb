"""Default options on data with no structure: two shuffles of each set under 200,000 incidences.

A shuffle keeps the degrees and edge sizes. The baskets are made up, with one item in half of them.
"""

from collections.abc import Iterator

import numpy as np

import hypermi as hm
from benchmarks import inputs
from benchmarks.measuring import SEEDS, print_table, print_targets, seeds_of

MOST_INCIDENCES = 200_000


def main(quick: bool = False) -> None:
    rows, counts, seeds = [], [], seeds_of(quick, 2)
    for name, edges in _sets(quick):
        H = hm.Hypergraph(edges)
        if H.n_incidences < MOST_INCIDENCES:
            results = [hm.cluster(H.shuffle(seed), seed=seed) for seed in seeds]
            counts += [result.n_clusters for result in results]
            rows.append([name, f"{H.n_incidences:,}", *map(_cell, results)])
    print_table(["clusters (bits saved)", "incidences", *(f"seed {seed}" for seed in seeds)], rows)
    right = counts.count(1)
    print_targets(("at least 95% give one cluster", f"{right} of {len(counts)}", right >= 0.95 * len(counts)))


def _cell(result: hm.Result) -> str:
    return "1" if result.n_clusters == 1 else f"**{result.n_clusters} ({result.bits_saved:,.0f})**"


def _sets(quick: bool) -> Iterator[tuple[str, inputs.Edges]]:
    for name in ("habcd-300",) if quick else (*inputs.TEN, *inputs.REAL, *inputs.OTHERS):
        yield name, inputs.labelled(name).edges
    for n_baskets, n_items in [(500, 40)] if quick else [(5000, 100), (20_000, 1000)]:
        yield f"baskets of {n_items:,} items", _baskets(n_baskets, n_items)


def _baskets(n_baskets: int, n_items: int) -> inputs.Edges:
    """Independent items, of which the r-th commonest is in a share 1/(2r) of the baskets."""
    rng, chances = np.random.default_rng(SEEDS[0]), 0.5 / np.arange(1, n_items + 1)
    baskets = (np.flatnonzero(rng.random(n_items) < chances).tolist() for _ in range(n_baskets))
    return [basket for basket in baskets if len(basket) > 1]
