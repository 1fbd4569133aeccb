"""10^7 planted incidences beside the release and Leiden, in one run.

Times start from the same Python list of edges. hypermi's peak is that of a whole process which reads the
edges from a file and clusters them; Leiden's is that of a process which holds the list.
"""

from benchmarks import inputs, memory, ours, peers, release
from benchmarks.comparing import peer_summary, print_summaries, summary, time_target
from benchmarks.measuring import SEEDS, Unavailable, print_targets


def main(quick: bool = False) -> None:
    size, seed = 2 * 10**5 if quick else 10**7, SEEDS[0]
    small = inputs.generated(*inputs.planted(size // 10, seed))
    a_tenth = summary(small, [ours.best_run(small.edges, seed)])
    H, truth = inputs.planted(size, seed)
    case = inputs.generated(H, truth)
    us = summary(case, [ours.best_run(case.edges, seed)])
    earlier = peer_summary(case, release.cluster, SEEDS[:1])
    peak = memory.cluster_from_file(H, seed)[-1] / case.n_incidences
    beside = ""
    try:
        if not quick:
            peers.require_slow()
        answer, leiden_peak = memory.in_fresh_process(peers.leiden, case.edges, seed)
        leiden, beside = summary(case, [answer]), f" (Leiden: {leiden_peak / case.n_incidences:.0f})"
    except Unavailable as reason:
        leiden = reason
    rows = {f"hypermi, {size // 10:,}": a_tenth, f"hypermi, {size:,}": us}
    rows |= {f"release, {size:,}": earlier, f"Leiden, {size:,}": leiden}
    print_summaries(rows, "method, incidences")
    print_targets(
        ("ARI 0.99 or more", f"{us.ari:.3f}", us.ari >= 0.99),
        time_target("at most a tenth of Leiden's time", us, leiden, 0.1),
        time_target("no more time than the release", us, earlier, 1),
        ("at most 100 bytes an incidence at peak", f"{peak:.0f}{beside}", peak <= 100),
        time_target("ten times the data takes at most 15 times the time", us, a_tenth, 15),
    )
