"""The tables of groups, clusters and nodes that the page's script draws, searches and lists."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from jinja2.utils import htmlsafe_json_dumps

from hypermi.arrays import Ints, sums_by
from hypermi.plot.tree import ROOT
from hypermi.reporting.groups import Groups
from hypermi.reporting.known import Known
from hypermi.reporting.members import DOUBTFUL_BELOW

MAX_NODES = 250_000
MAX_GROUPS = 20_000
MAX_BRIDGES = 20_000
MAX_NAME = 300
TYPICAL = 12  # members on a card
MEETS = 2  # other groups on a card

Table = dict[str, Any]


@dataclass(frozen=True)
class Index:
    """JSON that is safe inside a script element, and how many nodes and groups it lists."""

    json: str = ""
    n_nodes: int = 0
    n_groups: int = 0


def index_of(groups: Groups, known: Known | None, room: int) -> Index:
    """Everything if it fits in `room` bytes, else the largest groups and their most typical members."""
    members, tree = groups.members, groups.tree
    rows = _group_rows(groups, known, min(len(tree.size), MAX_GROUPS))
    rank = np.min([ranking.rank for ranking in (members, *tree.rankings)], axis=0)
    by_rank = np.argsort(rank[members.order], kind="stable")
    n_nodes, n_groups = min(len(by_rank), MAX_NODES), len(rows)
    while True:
        nodes = members.order[np.sort(by_rank[:n_nodes])]
        text = htmlsafe_json_dumps(
            _tables(groups, known, rows[:n_groups], nodes), separators=(",", ":"), ensure_ascii=False
        )
        if (size := len(text.encode())) <= room or not n_nodes:
            return Index(text, n_nodes, n_groups)
        n_nodes = int(n_nodes * 0.97 * room / size)
        # Groups give way only once they would be left with next to no members.
        n_groups = min(n_groups, max(n_nodes // 2, 1))


def _tables(groups: Groups, known: Known | None, rows: list[Table], nodes: Ints) -> Table:
    """`nodes` come cluster by cluster, most typical first; "clusters" says where each cluster ends."""
    members, flat, tree = groups.members, groups.flat, groups.tree
    place = np.full(flat.H.n_nodes, -1)
    place[nodes] = np.arange(len(nodes))
    leaves = np.full(len(nodes), ROOT)
    for level in range(len(tree.levels)):
        leaves = np.where((below := tree.groups_at(level)[nodes]) < len(rows), below, leaves)
    clusters, counts = np.unique(flat.clusters[nodes], return_counts=True)
    tables = {
        "nested": groups.is_nested,
        "groups": [
            {
                **row,
                "typical": [node for node in place[row["typical"]].tolist() if node >= 0],
                "meets": [pair for pair in row["meets"] if pair[0] < len(rows)],
            }
            for row in rows
        ],
        "clusters": [
            _cluster_row(groups, cluster, count, len(rows))
            for cluster, count in zip(clusters.tolist(), counts.tolist(), strict=True)
        ],
        "names": [tree.name(node, MAX_NAME) for node in nodes.tolist()],
        "leaves": leaves.tolist(),
        "degrees": [int(d) if d % 1 == 0 else float(f"{d:.4g}") for d in flat.degrees[nodes].tolist()],
        "inside": np.rint(100 * flat.inside[nodes]).astype(int).tolist(),
        "confidence": np.where(members.rated, members.percent_sure, -1)[nodes].tolist(),
        "bridges": [
            [int(place[node]), [(each, round(share, 2)) for each, share in members.shares_of(node)]]
            for node in members.bridges[place[members.bridges] >= 0][:MAX_BRIDGES].tolist()
        ],
        "bridging": len(members.bridges),
        "doubtfulBelow": round(100 * DOUBTFUL_BELOW),
        "doubtful": int(np.count_nonzero(members.doubtful)),
    }
    if known is not None:
        codes, positions = np.unique(known.labels.codes[nodes], return_inverse=True)
        tables.update(labels=positions.tolist(), labelNames=[known.name(code) for code in codes.tolist()])
    return tables


def _cluster_row(groups: Groups, cluster: int, n_listed: int, n_groups: int) -> Table:
    row: Table = {"number": cluster, "size": len(groups.members.of(cluster)), "listed": n_listed}
    if cluster < 0:
        return {**row, "title": "In no edge", "colour": "aside"}
    if groups.likeness[cluster] == 1 and groups.match[cluster] < n_groups:
        return {**row, "group": int(groups.match[cluster])}  # which has its title and colour
    tag = groups.tag(cluster)
    return {**row, "title": tag.title, "colour": tag.colour}


def _group_rows(groups: Groups, known: Known | None, count: int) -> list[Table]:
    """What a card says of each of the largest groups. "typical" holds positions in ``H.nodes``."""
    tree = groups.tree
    n_children = np.bincount(tree.parent[1:], minlength=len(tree.size))
    inside = [
        sums_by(level.clusters + 1, level.inside * level.degrees, level.n_clusters + 1)[1:]
        for level in tree.levels
    ]
    rows: list[Table] = [
        {"size": int(tree.size[ROOT]), "parts": int(n_children[ROOT]), "typical": [], "meets": []}
    ]
    for group in range(1, count):
        depth, cluster = int(tree.level[group]), int(tree.cluster[group])
        level = tree.levels[depth]
        row = {
            "parent": int(tree.parent[group]),
            "level": depth + 1,
            "number": cluster,
            "size": int(tree.size[group]),
            "parts": int(n_children[group]),
            "title": tree.title(group),
            "colour": groups.colours[group],
            "typical": tree.members(group)[:TYPICAL],
            "meets": _meets(groups, depth, cluster),
        }
        if level.volumes[cluster]:
            row["inside"] = round(inside[depth][cluster] / level.volumes[cluster], 4)
        if traits := tree.traits(group):
            row["values"] = traits
        if tree.unlinked[group]:
            row["unlinked"] = True
        if known is not None and (tally := known.tallies[level]).n_labelled[cluster]:
            counts = tally.n_commonest[cluster], tally.n_labelled[cluster]
            row["label"] = [known.name(tally.commonest[cluster]), *map(int, counts)]
        rows.append(row)
    return rows


def _meets(groups: Groups, depth: int, cluster: int) -> list[tuple[int, float]]:
    """The other groups of its level that hold most of a group's neighbours, with their shares."""
    level, group_of = groups.tree.levels[depth], groups.tree.group_of[depth]
    if cluster >= len(level.meetings):
        return []
    meetings = level.meetings[cluster]
    others = [other for other in np.argsort(-meetings, kind="stable")[: MEETS + 1] if other != cluster]
    return [
        (int(group_of[other]), float(f"{meetings[other] / level.volumes[cluster]:.3g}"))
        for other in others[:MEETS]
        if meetings[other]
    ]
