"""The planted model with nodes that are in two groups."""

from collections.abc import Hashable, Iterable

import numpy as np

from hypermi.checks import settled_seed, whole_number
from hypermi.generate.arguments import share
from hypermi.generate.assembly import labelled
from hypermi.generate.homes import checked_sizes, drawn_edges, groups_of, propensities_of
from hypermi.hypergraph import Hypergraph


def overlapping(
    n_nodes: int,
    n_clusters: int,
    *,
    overlap: float = 0.2,
    mean_degree: float = 20,
    edge_sizes: int | Iterable[int] = range(2, 7),
    noise: float = 0.2,
    degree_exponent: float | None = None,
    seed: int | None = 0,
) -> tuple[Hypergraph, list[set[Hashable]]]:
    """Equal groups, to which some nodes add a second, chosen uniformly.

    A node is drawn as readily in its second group as in its first, so it is in more edges than others.

    Parameters
    ----------
    overlap
        The share of the nodes that are in two groups.
    n_nodes, n_clusters, mean_degree, edge_sizes, noise, degree_exponent
        As in `planted`.

    Returns
    -------
    H, communities
        The members of each group.

    Examples
    --------
    >>> H, communities = overlapping(1000, 10, overlap=0.25)
    >>> len(communities), sum(map(len, communities))
    (10, 1250)
    """
    n_nodes = whole_number("n_nodes", n_nodes, least=2)
    n_twice = round(share("overlap", overlap) * n_nodes)
    n_clusters = whole_number("n_clusters", n_clusters, least=2 if n_twice else 1)
    sizes = checked_sizes(n_nodes, n_clusters, mean_degree, edge_sizes)
    rng = np.random.default_rng(settled_seed(seed))
    first, twice = groups_of(n_nodes, n_clusters, 0), rng.choice(n_nodes, n_twice, replace=False)
    second = (first[twice] + 1 + rng.integers(max(n_clusters - 1, 1), size=n_twice)) % n_clusters
    nodes, groups = np.append(np.arange(n_nodes), twice), np.append(first, second)
    propensities = propensities_of(rng, n_nodes, degree_exponent)
    offsets, members = drawn_edges(rng, sizes, nodes, groups, propensities, share("noise", noise))
    H, numbers = labelled(rng, offsets, members, np.arange(n_nodes))
    id_of = {number: node for node, number in numbers.items()}
    communities: list[set[Hashable]] = [set() for _ in range(n_clusters)]
    for number, group in zip(nodes.tolist(), groups.tolist(), strict=True):
        if number in id_of:
            communities[group].add(id_of[number])
    return H, communities
