"""What a result means, in the sentences that the command's summary and the report share.

Each function gives a list of lines, which is empty if there is nothing to say. With `flags`, advice names
the command's flags, and else Python's keywords.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from hypermi.errors import counted
from hypermi.hypergraph import Hypergraph
from hypermi.levels import Hierarchy
from hypermi.quotient.numbering import numbered
from hypermi.result import Result

MANY_CLUSTERS = 36  # more are hard to take in without levels
COLUMNS_NAMED = 6
SIGNIFICANT = 0.05
TAKEN = {
    "count": "each repeat counts in full",
    "once": "each edge counts once",
    "damped": "each further repeat counts for less (damped)",
}


def repeats(H: Hypergraph, result: Result, *, flags: bool = True) -> list[str]:
    """How repeated and weighted edges were taken, if there are any and there was a choice."""
    weights = numbered(H).graph.edges["weight"]
    if "repeats" not in result._call or (weights == 1).all():
        return []
    share = f"{np.count_nonzero(weights != 1):,} of {counted(len(weights), 'distinct edge')}"
    taken = f"Repeats or weights on {share}: {TAKEN[result.repeats]}"
    if result._call["repeats"] != "auto":
        return [f"{taken}, as asked."]
    others = [_option("repeats", other, flags) for other in ("count", "once") if other != result.repeats]
    return [f"{taken}, which fits best; {' or '.join(others)} overrules."]


def no_structure(H: Hypergraph, result: Result, *, flags: bool = True) -> list[str]:
    """That nothing was found, why where that can be told, and what to try."""
    if result.n_clusters > 1 and result.bits_saved <= 0:
        return [
            f"No structure found{' yet' if result.stopped else ''} at this number of clusters: they cost "
            f"{-result.bits_saved:z,.1f} bits more than a single cluster ({name_of(winner(result))})."
        ]
    if result.n_clusters > 1 or result.stopped or not _was_free_to_split(result):
        return []
    return [
        "No structure found: nothing that was tried saves bits over a single cluster.",
        *_causes(H, result, flags),
        *_pieces(H, flags),
    ]


def rival(result: Result) -> list[str]:
    """That a very different partition is nearly as good."""
    if (other := result._rival) is None:
        return []
    return [
        f"Not the only answer: a partition into {counted(other.n_clusters, 'cluster')} that differs much "
        f"(ARI {other.ari:z.2f}) saves {other.bits_saved:z,.1f} bits, so another seed may answer otherwise."
    ]


def significance(significance: Any) -> list[str]:
    """How the saving compares with those of shuffles."""
    if significance is None or not len(savings := significance.bits_saved):
        return []
    as_good = round(significance.p_value * (len(savings) + 1)) - 1
    outcome = (
        f"{as_good or 'none'} of {counted(len(savings), 'shuffle')} saved as much "
        f"(at most {max(savings):z,.1f} bits); p = {significance.p_value:.3g}"
    )
    if significance.p_value <= SIGNIFICANT:
        return [f"More than chance: {outcome}."]
    if as_good:
        return [f"Could be chance: {outcome}."]
    return [f"Too few shuffles to rule out chance: {outcome}, and 19 can give 0.05."]


def attributes(result: Result) -> list[str]:
    """The bits that came from edges and from attributes, and the columns that helped."""
    if not (bits := result._attribute_bits) or result.n_clusters == 1:
        return []
    total, ranked = sum(bits.values()), sorted(bits, key=lambda column: -bits[column])
    helped = [f"{column:.40} ({bits[column]:,.1f} bits)" for column in ranked if bits[column] > 0]
    idle = [f"{column:.40}" for column in ranked if bits[column] <= 0]
    lines = [f"Edges save {result.bits_saved - total:z,.1f} bits and attributes {total:z,.1f}."]
    if not helped:
        return [*lines, "No column of the attributes helped."]
    return [*lines, f"Columns that helped: {_some(helped)}." + (f" No help: {_some(idle)}." if idle else "")]


def nesting(result: Result, hierarchy: Hierarchy | None) -> list[str]:
    """The number of groups at each level, and which of them only gathers separate pieces."""
    if hierarchy is None or hierarchy.levels[-1].n_clusters == 1:
        return []
    levels = hierarchy.levels
    if len(levels) == 1:
        cause = (
            "the search for more was stopped" if hierarchy.stopped else "no other shortens the description"
        )
        return [f"One level of {counted(levels[0].n_clusters, 'group')}: {cause}."]
    counts = listed([f"{level.n_clusters:,}" for level in levels])
    lines = [
        f"They nest in {len(levels)} levels, of {counts} groups{' so far' if hierarchy.stopped else ''}."
    ]
    if all(level.n_clusters != result.n_clusters for level in levels):
        lines.append(f"Level {hierarchy._flat + 1} refines the {result.n_clusters:,} clusters.")
    if (top := levels[0]).unlinked is not None:
        nodes = counted(int(np.count_nonzero(top._clusters == top.unlinked)), "node")
        lines.append(
            f"Group {top.unlinked} of level 1 is no community: it gathers {nodes} in small separate pieces."
        )
    return lines


def winner(result: Result) -> str:
    """The contender, as in ``savings``, that gave the labels."""
    return "propagation" if result.method == "propagate" else result.model


def name_of(contender: str) -> str:
    """A contender in words."""
    return "belief propagation" if contender == "propagation" else f"{contender} model"


def listed(items: Sequence[str], word: str = "and") -> str:
    """Items as in a sentence.

    >>> listed(["a", "b", "c"])
    'a, b and c'
    """
    return f" {word} ".join(filter(None, [", ".join(items[:-1]), *items[-1:]]))


def _some(items: Sequence[str]) -> str:
    more = len(items) - COLUMNS_NAMED
    return listed([*items[:COLUMNS_NAMED], f"{more:,} more"] if more > 1 else items)


def _option(name: str, value: object, flags: bool) -> str:
    if flags:
        return f"{'-k' if name == 'n_clusters' else f'--{name}'} {'FILE' if value is ... else value}"
    return f"{name}={'' if value is ... else repr(value)}"


def _was_free_to_split(result: Result) -> bool:
    asked = result._call.get("n_clusters")
    return asked is None or (isinstance(asked, Mapping) and asked["stop"] > 2)


def _causes(H: Hypergraph, result: Result, flags: bool) -> list[str]:
    graph = numbered(H).graph
    degrees = np.diff(graph.starts)  # in distinct edges
    remedies = []
    if 2 * (once := np.count_nonzero(degrees == 1)) > len(degrees):
        cause = f"The data is too sparse to tell: {once:,} of {len(degrees):,} nodes are in only one edge."
        remedies.append("more edges for each node")
    else:
        cause = "The edges look like random ones with the same degrees and sizes, or are too few to tell."
        remedies.append(f"a longer search ({_option('effort', round(4 * _effort(result), 3), flags)})")
    if result.repeats != "count" and (graph.edges["weight"] != 1).any():
        remedies.append(f"counting every repeat ({_option('repeats', 'count', flags)})")
    if not result._call.get("attributes"):
        remedies.append(f"what you know of the nodes ({_option('attributes', ..., flags)})")
    return [cause, f"Try {listed(remedies, 'or')}. {_option('n_clusters', 2, flags)} forces a split."]


def _effort(result: Result) -> float:
    effort = result._call.get("effort", 1)
    return int(effort) if effort % 1 == 0 else float(effort)


def _pieces(H: Hypergraph, flags: bool) -> list[str]:
    from hypermi.solvers.nesting.pieces import pieces_of

    graph = numbered(H).graph
    sizes = np.bincount(pieces_of(graph, pinned=np.zeros(len(graph.sizes), bool))[0])
    if len(sizes) == 1:
        return []
    return [
        f"The data falls into {len(sizes):,} separate pieces, which share no edge; the largest has "
        f"{sizes.max():,} nodes. To get them{', in Python with H = hypermi.read(FILE)' if flags else ''}: "
        "networkx.connected_components(networkx.Graph(H.project('simple').edges))"
    ]
