"""The part of a graph that lies within some of its units."""

import numpy as np

from hypermi.arrays import Ints, offsets_of
from hypermi.quotient.graph import LINK, Quotient, linked, merge_edges, octaves_of


def restricted(graph: Quotient, units: Ints) -> tuple[Quotient, Ints] | None:
    """What the edges hold of these units, and the units that then still share an edge. None if none does.

    It takes time in proportion to the units' own incidences.
    """
    degrees = graph.starts[units + 1] - graph.starts[units]
    ends = offsets_of(degrees)
    links = graph.links[np.arange(ends[-1]) + np.repeat(graph.starts[units] - ends[:-1], degrees)]
    order = np.argsort(links["to"], kind="stable")
    links, holders = links[order], np.repeat(np.arange(len(units), dtype=np.int32), degrees)[order]
    firsts = np.flatnonzero(np.diff(links["to"], prepend=-1))
    lengths, sizes = np.diff(firsts, append=len(links)), np.add.reduceat(links["copies"], firsts)
    if not (kept := sizes > 1).any():
        return None
    edges, offsets, held = (
        graph.edges[links["to"][firsts[kept]]],
        offsets_of(lengths[kept]),
        kept.repeat(lengths),
    )
    edges["start"], edges["stop"] = offsets[:-1], offsets[1:]
    edges["size"], edges["octave"] = sizes[kept], octaves_of(sizes[kept])
    members = np.empty(offsets[-1], LINK)
    members["to"], members["copies"] = holders[held], links["copies"][held]
    used = np.bincount(members["to"], minlength=len(units)) > 0
    merge_edges(edges, members, np.cumsum(used, dtype=np.int32) - np.int32(1), edges, members)
    return linked(edges, members, graph.sizes[units[used]], graph.pins[units[used]]), units[used]
