"""10^6 planted incidences in 50 groups, with the number not given, beside Leiden, PLM and the release."""

from benchmarks import inputs, ours, peers, release
from benchmarks.comparing import peer_summary, print_summaries, summary, time_target
from benchmarks.measuring import SEEDS, print_targets


def main(quick: bool = False) -> None:
    case = inputs.generated(*inputs.planted(10**5 if quick else 10**6, SEEDS[0]))
    us = summary(case, [ours.best_run(case.edges, SEEDS[0])])
    others = {"release": release.cluster, "PLM": peers.plm, "Leiden": peers.leiden}
    rows = {name: peer_summary(case, peer, SEEDS[:1]) for name, peer in others.items()}
    print_summaries({"hypermi": us, **rows})
    print_targets(
        ("ARI 0.99 or more", f"{us.ari:.3f}", us.ari >= 0.99),
        time_target("at most a tenth of Leiden's time", us, rows["Leiden"], 0.1),
        time_target("no more time than the release", us, rows["release"], 1),
    )
