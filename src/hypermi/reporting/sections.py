"""The facts in each section of the page. Every list here has a bounded length."""

from collections import Counter
from itertools import islice
from pathlib import PurePath
from typing import Any

import numpy as np

import hypermi
from hypermi.arrays import Ints
from hypermi.hypergraph import incidences_of
from hypermi.plot.partition import Partition
from hypermi.plot.style import shown
from hypermi.reporting.groups import Groups
from hypermi.reporting.known import Known
from hypermi.result import Labelling
from hypermi.verdict import MANY_CLUSTERS

ROWS = 10  # of a table
COMMON_SHARE, COMMON_COUNT = 0.01, 5  # a rarer edge type says nothing
COVERED_SHARE = 0.25
CLUSTERS_IN_A_TYPE = 8
BRIDGES_OF_A_PAIR = 3
NOTES = 50

Facts = dict[str, Any]


def what_was_read(partition: Partition) -> Facts:
    """The source, its counts, and what was set aside."""
    H, source = partition.H, incidences_of(partition.H).source
    return {
        "H": H,
        "name": shown(source.name, 400),
        "title": shown(PurePath(source.name).name, 80),
        "format": source.format,
        "details": [shown(detail, 1000) for detail in source.details[:NOTES]],
        "notices": [shown(notice, 1000) for notice in H.notices[:NOTES]],
        "n_unclustered": H.n_nodes - int(partition.sizes.sum()),
        "n_edgeless": int(np.count_nonzero(partition.degrees == 0)),
        "edge_sizes": np.quantile(partition.edge_sizes, (0, 0.5, 1)),
        "degrees": np.quantile(partition.degrees[partition.degrees > 0], (0, 0.5, 1)),
        "total_weight": H.weights.sum() if (H.weights != 1).any() else None,
    }


def cohesion(partition: Partition) -> Facts:
    """The share of neighbours that lie in a node's own cluster, and what chance would give."""
    return {
        "inside": np.average(partition.inside, weights=partition.degrees),
        "chance": ((partition.volumes / partition.volumes.sum()) ** 2).sum(),
    }


def edge_types(groups: Groups) -> list[Facts]:
    """The common edge types, if they cover a good part of the edges. With one cluster they are sizes."""
    H = groups.flat.H
    if not 1 < groups.flat.n_clusters <= MANY_CLUSTERS:
        return []
    in_order = Labelling(
        _nodes=H.nodes, _clusters=groups.flat.clusters
    )  # so that clusters keep their numbers
    types, total = hypermi.compress(H, in_order).types, H.weights.sum()
    least = max(COMMON_SHARE * total, COMMON_COUNT * min(1, H.weights.min()))
    common = [(parts, count) for parts, count in islice(types.items(), ROWS) if count >= least]
    if sum(count for _, count in common) < COVERED_SHARE * total:
        return []
    return [
        {
            "parts": [
                (groups.tag(cluster), n_members)
                for cluster, n_members in sorted(parts, key=lambda part: -part[1])[:CLUSTERS_IN_A_TYPE]
            ],
            "n_more": len(parts) - CLUSTERS_IN_A_TYPE,
            "count": count,
            "share": count / total,
        }
        for parts, count in common
    ]


def pure_share(partition: Partition) -> float:
    """The share of the edges that lie within one cluster."""
    weights = partition.H.weights
    return float(weights[np.diff(partition.counts.indptr) == 1].sum() / weights.sum())


def closest_pairs(groups: Groups) -> list[Facts]:
    """The pairs of clusters whose members meet most often, if there is more than one pair to choose from."""
    partition = groups.overview
    if not groups.has_ties_to_compare:
        return []
    first, second = np.nonzero(np.triu(partition.meetings, 1))
    meetings = partition.meetings[first, second]
    return [
        {
            "tags": (groups.tag(first[pair], partition), groups.tag(second[pair], partition)),
            "share": 2 * meetings[pair] / partition.volumes.sum(),
            "ratio": meetings[pair] / partition.chance_meetings[first[pair], second[pair]],
        }
        for pair in np.argsort(-meetings, kind="stable")[:ROWS]
    ]


def bridges(groups: Groups) -> Facts:
    """The nodes in several clusters: of each pair of clusters, those with the most edges in their second."""
    pairs: Counter[frozenset[int]] = Counter()
    nodes = []
    for node in groups.members.bridges[: 100 * ROWS].tolist():
        pairs[pair := frozenset(cluster for cluster, _ in groups.members.shares_of(node)[:2])] += 1
        if pairs[pair] <= BRIDGES_OF_A_PAIR or len(groups.members.bridges) <= ROWS:
            nodes.append(node)
    rows = _rows(groups, np.array(nodes[:ROWS], np.int64))
    for row in rows:
        row["shares"] = [(groups.tag(each), share) for each, share in groups.members.shares_of(row["node"])]
    return {"count": len(groups.members.bridges), "rows": rows}


def doubts(groups: Groups) -> Facts:
    """The doubtful nodes whose cluster is least sure."""
    members = groups.members
    nodes = np.flatnonzero(members.doubtful)
    rows = _rows(groups, nodes[np.argsort(members.confidence[nodes], kind="stable")[:ROWS]])
    for row in rows:
        other = members.runner_up(row["node"])
        row.update(
            percent_sure=members.percent_sure[row["node"]],
            runner_up=other and (groups.tag(other[0]), other[1]),
        )
    mean = members.confidence[members.rated].sum() / max(np.count_nonzero(members.rated), 1)
    return {"count": len(nodes), "rows": rows, "mean": mean}


def misplaced(groups: Groups, known: Known) -> Facts:
    """The nodes whose known label is not the commonest in their cluster, those of highest degree first."""
    partition, tally = known.closest, known.tallies[known.closest]
    clusters, codes = partition.clusters, known.labels.codes
    judged = (clusters >= 0) & (codes >= 0) & (clusters != partition.unlinked)
    nodes = np.flatnonzero(judged & (codes != tally.commonest[clusters]))
    rows = _rows(groups, nodes[np.argsort(-partition.degrees[nodes], kind="stable")[:ROWS]], partition)
    for row in rows:
        cluster = row["tag"].number
        usual = None if tally.is_mixed(cluster) else known.name(tally.commonest[cluster])
        row.update(label=known.name(int(codes[row["node"]])), usual=usual)
    return {"count": len(nodes), "rows": rows}


def _rows(groups: Groups, nodes: Ints, partition: Partition | None = None) -> list[Facts]:
    partition = partition or groups.flat
    return [
        {
            "node": node,
            "name": groups.tree.name(node),
            "tag": groups.tag(partition.clusters[node], partition),
            "degree": partition.degrees[node],
        }
        for node in nodes.tolist()
    ]
