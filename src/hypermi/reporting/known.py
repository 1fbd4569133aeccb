"""The clusters beside labels that the user already has."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from hypermi.arrays import Ints
from hypermi.plot.contingency import Coded, compared, contingency
from hypermi.plot.partition import Partition
from hypermi.plot.style import shown
from hypermi.reporting.groups import Groups, coded, column_maxima
from hypermi.scoring import adjusted_rand, agreement


@dataclass(frozen=True)
class Tally:
    """The known labels in one partition; the arrays have an entry for each cluster."""

    ari: float
    commonest: Ints
    n_commonest: Ints
    n_labelled: Ints

    def is_mixed(self, cluster: int) -> bool:
        """Whether no label has more than half of the cluster's labelled nodes."""
        return bool(2 * self.n_commonest[cluster] <= self.n_labelled[cluster])


class Known:
    """Labels in any form, laid over ``H.nodes`` and compared with the result and with each level."""

    def __init__(self, groups: Groups, truth: Any) -> None:
        flat, H = groups.flat, groups.flat.H
        _, self.labels = compared(dict(zip(H.nodes, flat.clusters.tolist(), strict=True)), truth)
        codes = self.labels.codes
        labelled = {H.nodes[node]: int(codes[node]) for node in np.flatnonzero(codes >= 0)}
        self.agreement = agreement(H, flat.clusters, labelled)
        self.tallies = {
            each: _tally(each, self.labels) for each in dict.fromkeys([flat, *groups.tree.levels])
        }
        self.closest = max(self.tallies, key=lambda partition: self.tallies[partition].ari)

    def name(self, code: int) -> str:
        """A label as text; empty for -1, which is no label."""
        return shown(self.labels.names[code], 60) if code >= 0 else ""


def _tally(partition: Partition, labels: Coded) -> Tally:
    table = contingency(coded(partition), labels)
    scored = (labels.codes >= 0) & (partition.degrees > 0)
    ari = adjusted_rand(partition.clusters[scored], labels.codes[scored])
    return Tally(ari, *column_maxima(table), table.sum(axis=0))
