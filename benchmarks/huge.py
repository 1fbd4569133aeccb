"""10^8 planted incidences, read from a file and clustered once, in a process of its own."""

import hypermi as hm
from benchmarks import inputs, memory
from benchmarks.measuring import SEEDS, print_table, seconds


def main(quick: bool = False) -> None:
    size = 10**5 if quick else 10**8
    hm.cluster(inputs.planted(min(size, 10**6), SEEDS[0])[0])  # fills the cache of kernels
    H, truth = inputs.planted(size, SEEDS[0])
    result, reading, clustering, peak = memory.cluster_from_file(H, SEEDS[0])
    ari = inputs.ari_of(result, truth)
    row = {
        "incidences": f"{H.n_incidences:,}",
        "ARI": f"{ari:.3f}",
        "clusters": result.n_clusters,
        "reading": seconds(reading),
        "clustering": seconds(clustering),
        "peak": f"{peak / 1e9:.2f} GB",
        "bytes an incidence": f"{peak / H.n_incidences:.0f}",
    }
    print_table(list(row), [list(row.values())])
