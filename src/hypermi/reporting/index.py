"""The tables of groups, clusters and nodes that the page's script draws, searches and lists."""

from dataclasses import dataclass
from itertools import chain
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
GROUPS_SHARE = 0.3  # of the room, at most
MAX_TITLED = 5000  # clusters that are not a listed group
MAX_BRIDGES = 20_000
MAX_NAME = 300
TYPICAL = 12  # members on a card
MEETS = 2  # other groups on a card

Table = dict[str, Any]


@dataclass(frozen=True)
class Index:
    """JSON that is safe inside a script element, and how many nodes it lists."""

    json: str = ""
    n_nodes: int = 0


def index_of(groups: Groups, known: Known | None, room: int) -> Index:
    """Everything if it fits in `room` bytes, else the largest groups and their most typical members."""
    members, tree = groups.members, groups.tree
    rows = _group_rows(groups, known, min(len(tree.size), MAX_GROUPS))
    while (for_groups := _size(_as_json(_by_column(rows)))) > GROUPS_SHARE * room and len(rows) > 1:
        del rows[max(int(0.97 * len(rows) * GROUPS_SHARE * room / for_groups), 1) :]
    rank = np.min([ranking.rank for ranking in (members, *tree.rankings)], axis=0)
    by_rank = np.argsort(rank[members.order], kind="stable")[:MAX_NODES]
    names = np.array([tree.name(node, MAX_NAME) for node in members.order[by_rank].tolist()], object)
    count = len(by_rank)
    while True:
        listed = np.argsort(by_rank[:count])
        tables = _tables(groups, known, rows, members.order[by_rank[listed]])
        text = _as_json({**tables, "names": names[listed].tolist()})
        if (size := _size(text)) <= room or not count:
            return Index(text, count)
        count = int(0.95 * count * (room - for_groups) / (size - for_groups))


def _as_json(table: Table) -> str:
    return htmlsafe_json_dumps(table, separators=(",", ":"), ensure_ascii=False)


def _size(text: str) -> int:
    return len(text.encode())


def _by_column(rows: list[Table]) -> Table:
    """Rows as columns, which spares their keys; None where a row has no such key."""
    return {key: [row.get(key) for row in rows] for key in dict.fromkeys(chain.from_iterable(rows))}


def _tables(groups: Groups, known: Known | None, rows: list[Table], nodes: Ints) -> Table:
    """`nodes` come cluster by cluster, most typical first; "clusters" says where each cluster ends."""
    members, flat, tree = groups.members, groups.flat, groups.tree
    place = np.full(flat.H.n_nodes, -1)
    place[nodes] = np.arange(len(nodes))
    leaves = np.full(len(nodes), ROOT)
    for level in range(len(tree.levels)):
        leaves = np.where((below := tree.groups_at(level)[nodes]) < len(rows), below, leaves)
    columns = _by_column(rows)
    tables = {
        "nested": groups.is_nested,
        "groups": {
            **columns,
            "typical": [[node for node in place[each].tolist() if node >= 0] for each in columns["typical"]],
            "meets": [[pair for pair in each if pair[0] < len(rows)] for each in columns["meets"]],
        },
        "clusters": _clusters(groups, nodes, len(rows)),
        "leaves": leaves.tolist(),
        "degrees": [int(d) if d % 1 == 0 else float(f"{d:.4g}") for d in flat.degrees[nodes].tolist()],
        "inside": np.rint(100 * flat.inside[nodes]).astype(int).tolist(),
        "confidence": np.where(members.rated, members.percent_sure, -1)[nodes].tolist(),
        "bridges": [
            [int(place[node]), [(each, round(share, 3)) for each, share in members.shares_of(node)]]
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


def _clusters(groups: Groups, nodes: Ints, n_groups: int) -> Table:
    """The result's clusters. One that is a listed group has its title, and the smallest go by a member."""
    numbers, counts = np.unique(groups.flat.clusters[nodes], return_counts=True)
    is_group = (numbers >= 0) & (groups.likeness[numbers] == 1) & (groups.match[numbers] < n_groups)
    others = map(groups.tag, numbers[(numbers >= 0) & ~is_group][:MAX_TITLED].tolist())
    tags = {tag.number: (tag.title, tag.colour) for tag in others}
    return {
        "number": numbers.tolist(),
        "size": np.bincount(groups.flat.clusters + 1)[numbers + 1].tolist(),
        "listed": counts.tolist(),
        "group": np.where(is_group, groups.match[numbers], ROOT).tolist(),
        "tag": [tags.get(number, 0) for number in numbers.tolist()],
    }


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
            "typical": tree.members(group)[:TYPICAL].tolist(),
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
