"""The planted model with groups within groups."""

import math
from collections.abc import Hashable, Iterable

import numpy as np

from hypermi.arrays import offsets_of
from hypermi.checks import settled_seed, whole_number
from hypermi.errors import InputError
from hypermi.generate.arguments import share, whole_numbers
from hypermi.generate.assembly import labelled
from hypermi.generate.homes import Scope, checked_sizes, edges_by_scope, groups_of
from hypermi.hypergraph import Hypergraph


def nested(
    n_nodes: int,
    branching: Iterable[int],
    *,
    mean_degree: float = 20,
    edge_sizes: int | Iterable[int] = range(2, 7),
    noise: Iterable[float] | None = None,
    seed: int | None = 0,
) -> tuple[Hypergraph, list[dict[Hashable, int]]]:
    """Equal groups within groups, where each edge has its home in one of the finest.

    Parameters
    ----------
    branching
        How many parts each level splits a group into, coarsest first: ``(4, 5)`` is 4 groups of 5 subgroups.
    mean_degree, edge_sizes
        As in `planted`.
    noise
        For each level, coarsest first, the chance that a member comes from one level further out. With
        ``(0.1, 0.3)`` it comes from anywhere with chance 0.1, from the edge's group with 0.3, and else from
        its subgroup. By default the last is 0.3, and each one before is a third of the next.

    Returns
    -------
    H, levels
        The labels of each level, coarsest first.

    Examples
    --------
    >>> H, levels = nested(1000, (4, 5))
    >>> [len(set(labels.values())) for labels in levels]
    [4, 20]
    """
    n_nodes = whole_number("n_nodes", n_nodes, least=2)
    parts = whole_numbers("branching", branching, least=1)
    n_finest = math.prod(parts)
    sizes = checked_sizes(n_nodes, n_finest, mean_degree, edge_sizes)
    chances = _chances(noise, len(parts))
    spans = [math.prod(parts[level:]) for level in range(len(parts) + 1)]  # finest groups in each scope
    groups = groups_of(n_nodes, n_finest, 0)
    bounds, homes = offsets_of(np.bincount(groups)), np.arange(n_finest)
    scopes = [
        Scope(chance, bounds[homes // span * span], bounds[(homes // span + 1) * span])
        for chance, span in zip(chances, spans, strict=True)
    ]
    rng = np.random.default_rng(settled_seed(seed))
    offsets, members = edges_by_scope(rng, sizes, np.arange(n_nodes, dtype=np.int32), scopes[::-1])
    H, finest = labelled(rng, offsets, members, groups)
    return H, [{node: group // span for node, group in finest.items()} for span in spans[1:]]


def _chances(noise: Iterable[float] | None, n_levels: int) -> list[float]:
    """The chance of each scope, from anywhere to the home."""
    if noise is None:
        noise = [0.3 / 3**above for above in reversed(range(n_levels))]
    chances = [share("each of noise", one) for one in noise] if isinstance(noise, Iterable) else []
    if len(chances) != n_levels or math.fsum(chances) > 1:
        raise InputError(
            f"noise must be {n_levels} chances, one for each level, that add up to at most 1, not {noise!r}"
        )
    return [*chances, 1 - math.fsum(chances)]
