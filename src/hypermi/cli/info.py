"""``hypermi info``."""

from __future__ import annotations

from collections.abc import Hashable, Iterator, Sequence
from typing import TYPE_CHECKING

from hypermi.cli.inputs import Input, takes_input
from hypermi.cli.terminal import columns, in_flags, show

if TYPE_CHECKING:
    from hypermi.hypergraph import Hypergraph

IDS_SHOWN, SIZES_SHOWN = 5, 6


@takes_input
def info(source: Input) -> None:
    """Show what was read: format, counts, edge sizes, and what was set aside or assumed."""
    import warnings

    from hypermi.errors import Notice

    with warnings.catch_warnings(record=True) as caught:  # here notices are part of the answer
        warnings.simplefilter("always", Notice)
        H = source.load()
    notices = dict.fromkeys(in_flags(str(one.message)) for one in caught)
    show(*columns([*_facts(H), *(("notice", notice) for notice in notices)], "<<"))


def _facts(H: Hypergraph) -> Iterator[tuple[str, str]]:
    import numpy as np

    from hypermi.hypergraph import incidences_of
    from hypermi.io.rules import RULE
    from hypermi.labels import nodes_in_edges

    data = incidences_of(H)
    yield "file", data.source.name
    yield "format", data.source.format
    details = list(map(in_flags, data.source.details))
    yield from (("read as", detail) for detail in details if not detail.startswith(RULE))
    yield from (("rule", detail.removeprefix(RULE)) for detail in details if detail.startswith(RULE))
    in_edges = int(nodes_in_edges(H).sum())
    yield (
        "nodes",
        f"{in_edges:,}" + (f", and {H.n_nodes - in_edges:,} in no edge" if in_edges < H.n_nodes else ""),
    )
    yield "edges", f"{H.n_edges:,}"
    yield "incidences", f"{H.n_incidences:,}"
    if not H.n_edges:
        return
    sizes, degrees = np.diff(data.offsets), np.bincount(data.members)
    for name, values in (("edge sizes", sizes), ("degrees", degrees[degrees > 0])):
        yield (
            name,
            f"{values.min():,} to {values.max():,}, median {np.median(values):,g}, mean {values.mean():,.1f}",
        )
    counts = np.bincount(sizes)
    present = np.flatnonzero(counts)
    shown = [f"{counts[size]:,} of size {size:,}" for size in present[:SIZES_SHOWN]]
    larger = [f"{counts[present[SIZES_SHOWN:]].sum():,} larger"] if len(present) > SIZES_SHOWN else []
    yield "by size", "; ".join(shown + larger)
    if (H.weights != 1).any():
        yield "weights", f"{H.weights.min():,.10g} to {H.weights.max():,.10g}, {H.weights.sum():,.15g} in all"
    yield "first nodes", _listed(H.nodes)
    yield "first edge", _listed([H.nodes[node] for node in data.members[: min(sizes[0], IDS_SHOWN + 1)]])


def _listed(ids: Sequence[Hashable]) -> str:
    return ", ".join(f"{node!r:.60}" for node in ids[:IDS_SHOWN]) + (", ..." if len(ids) > IDS_SHOWN else "")
