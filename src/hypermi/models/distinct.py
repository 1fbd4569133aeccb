"""What the models' savings owe to drawing members with replacement, though no edge holds a node twice.

Counting only edges of distinct nodes multiplies Z by about exp(-Σ_i X_i), where X_i is the number of times
that a node of cluster i is expected to meet itself:

    X_i = Σ_{v in i} d_v(d_v - 1) / (e_i(e_i - 1)) · Σ_edges C(λ_i, 2)

A hub that is set apart meets itself less often than in a single cluster, and so seems to save bits.
"""

import numpy as np

from hypermi.arrays import Floats, Ints, sums_by
from hypermi.compiling import kernel
from hypermi.quotient.graph import Quotient


def self_meetings(degrees: Floats, labels: Ints, types: Quotient) -> tuple[Floats, Floats]:
    """X for the nodes of each cluster: in a single cluster, and in this partition."""
    pairs, volumes = np.zeros(len(types.sizes)), types.layer_volumes[:, 0]
    all_pairs = _count_pairs(types, pairs)
    stubs = sums_by(labels, degrees * np.maximum(degrees - 1, 0), len(pairs))
    as_one = stubs * all_pairs / max(volumes.sum() * (volumes.sum() - 1), 1.0)
    return as_one, stubs * pairs / np.maximum(volumes * (volumes - 1), 1.0)


def false_saving(degrees: Floats, labels: Ints, types: Quotient) -> float:
    """The fall in X, in the clusters where it falls. X is a first-order estimate, so a rise earns nothing."""
    as_one, apart = self_meetings(degrees, labels, types)
    return float(np.maximum(as_one - apart, 0.0).sum())


@kernel
def _count_pairs(types: Quotient, pairs: Floats) -> float:
    """Add up the pairs of members within each cluster, and return all pairs of members."""
    all_pairs = 0.0
    for index in range(len(types.edges)):
        edge = types.edges[index]
        weight = edge["weight"] / 2.0 * (edge["layer"] == 0)
        all_pairs += weight * edge["size"] * (edge["size"] - 1.0)
        for position in range(edge["start"], edge["stop"]):
            part = types.members[position]
            pairs[part["to"]] += weight * part["copies"] * (part["copies"] - 1.0)
    return all_pairs
