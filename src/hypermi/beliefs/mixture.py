"""How common each kind of edge of the purity model is, for each group of edge sizes, and how to learn it."""

from typing import NamedTuple

import numpy as np

from hypermi.arrays import Floats, Ints
from hypermi.beliefs.purity import MIXED, N_KINDS, Homes
from hypermi.compiling import inner

OWN_GROUP_UP_TO = 8  # larger edge sizes share their weights by octaves
SHRINKAGE = 1.0  # edges' worth of pull toward the pooled weights
STRIDE = 5.0  # the most steps of plain EM that one step stands for
LARGEST_CHANGE = 0.7  # of a weight in one step, relative to itself
LEAST_WEIGHT = 1e-6


class Mixture(NamedTuple):
    """The weights, and what the edges visited so far say of them."""

    group_of_size: Ints
    weights: Floats  # [group, kind]
    seen: Floats  # [group, kind]: the expected number of edges
    confused: Floats  # [group, kind, earlier or same kind]: the edges' sum of the product of the two chances
    chances: Floats  # scratch, by kind
    mixed_norms: Floats  # by edge size


def new_mixture(edge_sizes: Ints, with_mixed: bool) -> Mixture:
    """Even weights, but for a small share of mixed edges or none."""
    keys = np.where(edge_sizes <= OWN_GROUP_UP_TO, edge_sizes, OWN_GROUP_UP_TO + np.frexp(edge_sizes - 1)[1])
    group_of_size = np.zeros(edge_sizes[-1] + 1, np.int32)
    group_of_size[edge_sizes] = np.unique(keys, return_inverse=True)[1]
    weights = np.ones((group_of_size[-1] + 1, N_KINDS))
    weights[:, MIXED] = 0.2 * with_mixed
    weights /= weights.sum(axis=1, keepdims=True)
    confused = np.zeros((*weights.shape, N_KINDS))
    return Mixture(
        group_of_size,
        weights,
        np.zeros_like(weights),
        confused,
        np.zeros(N_KINDS),
        np.ones(len(group_of_size)),
    )


@inner
def count_kinds(mixture: Mixture, homes: Homes, group: int, weight: float) -> float:
    """Share an edge out among the kinds, and return its likelihood."""
    likelihood = 0.0
    for kind in range(N_KINDS):
        mixture.chances[kind] = mixture.weights[group, kind] * homes.sums[kind]
        likelihood += mixture.chances[kind]
    scale = 1.0 / likelihood
    for kind in range(N_KINDS):
        mixture.chances[kind] *= scale
        part = weight * mixture.chances[kind]
        mixture.seen[group, kind] += part
        for other in range(kind + 1):
            mixture.confused[group, kind, other] += part * mixture.chances[other]
    return float(likelihood)


def learn(mixture: Mixture) -> None:
    """Move the weights toward those that fit the edges seen. A weight of zero stays so.

    Plain EM crawls when beliefs are faint, as an edge then hardly tells the kinds apart. This is a Newton
    step in the weights' relative changes, damped so that it goes at most `STRIDE` times as far as EM's.
    It has the same fixed points.
    """
    seen, weights = mixture.seen, mixture.weights
    prior = SHRINKAGE * seen.sum(axis=0) / seen.sum()
    damping = (seen.sum(axis=1, keepdims=True) + SHRINKAGE) * np.maximum(weights, 1e-12) / STRIDE
    curvature = mixture.confused + mixture.confused.transpose(0, 2, 1) * (1 - np.eye(N_KINDS))
    curvature += (prior + damping)[:, :, None] * np.eye(N_KINDS)
    free, across = np.linalg.solve(curvature, np.stack([seen + prior, weights], axis=2)).transpose(2, 0, 1)
    # Enough of the second solution is taken off to keep each group's sum at 1.
    change = free - across * ((weights * free).sum(axis=1) / (weights * across).sum(axis=1))[:, None]
    change *= weights > 0
    changed = weights * (1.0 + np.clip(change, -LARGEST_CHANGE, LARGEST_CHANGE / (1 - LARGEST_CHANGE)))
    changed = np.maximum(changed, LEAST_WEIGHT * (weights > 0))
    weights[:] = changed / changed.sum(axis=1, keepdims=True)
