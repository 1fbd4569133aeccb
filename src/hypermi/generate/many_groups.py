"""The planted model: many groups, and edges of several sizes that mostly stay at home."""

from collections.abc import Iterable

import numpy as np
from numpy.random import Generator

from hypermi.arrays import Ints
from hypermi.checks import settled_seed, whole_number
from hypermi.generate.arguments import share
from hypermi.generate.assembly import Labelled, labelled, place_rows
from hypermi.generate.drawing import Rows, batches, redraw_repeated_members, subsets
from hypermi.generate.homes import checked_sizes, drawn_edges, groups_of, propensities_of


def planted(
    n_nodes: int,
    n_clusters: int,
    *,
    mean_degree: float = 40,
    edge_sizes: int | Iterable[int] = range(2, 7),
    noise: float = 0.3,
    degree_exponent: float | None = None,
    size_exponent: float | None = None,
    seed: int | None = 0,
) -> Labelled:
    """Groups, equal by default, where each edge has a home group that most of its members come from.

    Parameters
    ----------
    n_nodes, n_clusters
        Equal groups differ in size by at most one node, and none may be smaller than an edge.
    mean_degree
        The expected number of edges at a node.
    edge_sizes
        Each edge draws its size uniformly from these; list a size twice to double its chance.
    noise
        The chance that a member comes from anywhere, home included, instead of from home.
    degree_exponent
        Makes the expected degrees follow a power law with this exponent, of 2 or more, over a range of
        the square root of `n_nodes`. Homes and members are then drawn in proportion to them.
    size_exponent
        Makes the groups' sizes follow a power law with this exponent, over a range of up to 100.

    Returns
    -------
    H, labels
        Edges are independent, so one may repeat.

    Examples
    --------
    >>> H, labels = planted(1000, 5, mean_degree=20, edge_sizes=[4])
    >>> H.n_nodes, H.n_edges, len(set(labels.values()))
    (1000, 5000, 5)
    """
    n_nodes = whole_number("n_nodes", n_nodes, least=2)
    n_clusters = whole_number("n_clusters", n_clusters, least=1)
    noise = share("noise", noise)
    sizes = checked_sizes(n_nodes, n_clusters, mean_degree, edge_sizes)
    rng = np.random.default_rng(settled_seed(seed))
    if degree_exponent is not None or size_exponent is not None:
        groups = groups_of(n_nodes, n_clusters, max(sizes.choices), size_exponent)
        propensities = propensities_of(rng, n_nodes, degree_exponent)
        return labelled(
            rng, *drawn_edges(rng, sizes, np.arange(n_nodes), groups, propensities, noise), groups
        )
    offsets = sizes.offsets(rng)
    members = np.empty(offsets[-1], np.int32)
    for batch in batches(len(offsets) - 1, round(sizes.mean)):
        _fill_edges(rng, members, offsets[batch.start : batch.stop + 1], n_nodes, n_clusters, noise)
    return labelled(rng, offsets, members, np.arange(n_nodes, dtype=np.int32) % n_clusters)


def _fill_edges(
    rng: Generator, members: Rows, offsets: Ints, n_nodes: int, n_clusters: int, noise: float
) -> None:
    """Draw the edges that `offsets` bound, where node v is in group ``v % n_clusters``."""
    homes = rng.integers(n_clusters, size=len(offsets) - 1, dtype=np.int32)
    kinds = 2 * np.diff(offsets) + (homes < n_nodes % n_clusters)
    for kind in np.flatnonzero(np.bincount(kinds)).tolist():
        size, extra_node = divmod(kind, 2)
        edges = np.flatnonzero(kinds == kind)
        rows = subsets(rng, n_nodes // n_clusters + extra_node, size, len(edges)) * np.int32(n_clusters)
        rows += homes[edges, None]
        if n_clusters > 1:
            strays = np.flatnonzero(rng.random(rows.size, np.float32) < noise)
            rows.put(strays, rng.integers(n_nodes, size=len(strays), dtype=np.int32))
            redraw_repeated_members(rng, rows, n_nodes)
        place_rows(members, offsets[edges], rows)
