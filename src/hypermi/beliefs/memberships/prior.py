"""How common each kind of node is at each degree, and how pure; both are learnt by expectation-maximisation.

Whether a node with more edges is likelier to have more groups is thus for the data to say.
"""

from typing import NamedTuple

import numpy as np

from hypermi.arrays import Floats, Ints, sums_by
from hypermi.beliefs.memberships.model import GENERALIST, LOOSE, LOOSENESS, N_KINDS, SINGLE, SLOTS, Model
from hypermi.compiling import kernel

FIRST_KINDS = (0.01, 0.85, 0.1, 0.02, 0.005, 0.015)
BANDS_PER_OCTAVE = 4  # of degrees
SHRINKAGE = 5.0  # nodes' worth of pull from a band toward all nodes
KIND_STEPS = 8
PURITY_RANGE = (0.02, 0.98)
SIZES = np.array([1, *range(1, SLOTS + 1), 1])  # by kind: among how many groups its purity is divided


class Prior(NamedTuple):
    """The parameters of the kinds of node, and tables that follow from them."""

    kinds: Floats  # [band of degrees, kind]
    purities: Floats  # by kind
    norms: Floats  # by kind: 1 over the sum of Π π_s over all sets of its size
    rarities: Floats  # by group: 1/ρ
    gains: Floats  # [group, kind]: the log of a certain edge's factor with that home, over that with another


def bands_of(degrees: Floats) -> Ints:
    """The band of each degree, from 0."""
    return np.asarray(BANDS_PER_OCTAVE * np.log2(degrees / degrees.min()), np.int32)


def first_kinds(n_groups: int, n_bands: int) -> Floats:
    """A node in all groups is a generalist, except that with two groups it is taken to be in both."""
    kinds = np.array(FIRST_KINDS)
    kinds[max(n_groups, 3) : LOOSE] = 0.0
    kinds[GENERALIST] *= n_groups > 2
    return np.tile(kinds / kinds.sum(), (n_bands, 1))


def new_prior(model: Model, home_shares: Floats, kinds: Floats, single: float, several: float) -> Prior:
    """The prior with these purities for nodes of one group and of several."""
    shares, norms = model.volume_shares, np.ones(N_KINDS)
    products = shares  # by the last group of the set
    for size in range(2, SLOTS + 1):
        products = shares * (np.cumsum(products) - products)
        norms[size] = 1 / products.sum() if kinds[0, size] else 0.0
    purities = np.array([0.0, single, *[several] * (SLOTS - 1), LOOSENESS * single])
    gains = np.log1p(purities / (1 - purities) / SIZES / home_shares[:, None])
    return Prior(kinds, purities, norms, 1 / home_shares, gains)


def learnt_purities(prior: Prior, kinds: Ints, at_home: Floats, seats: Floats) -> tuple[float, float]:
    """The two purities, from some nodes' kinds and seats, and one more seat of each kind at the old purity.

    A second group adds seats at home or shares them out. It neither adds noise nor more than doubles them.
    """
    at_home = sums_by(kinds, at_home, N_KINDS) + prior.purities[SINGLE]
    in_all = sums_by(kinds, seats, N_KINDS) + 1.0
    single = float(np.clip(at_home[SINGLE] / in_all[SINGLE], *PURITY_RANGE))
    several = at_home[SINGLE + 1 : LOOSE].sum() / in_all[SINGLE + 1 : LOOSE].sum()
    return single, float(np.clip(several, single, min(2 * single / (1 + single), PURITY_RANGE[1])))


def learnt_kinds(kinds: Floats, likelihoods: Floats, bands: Ints) -> Floats:
    """Some steps toward the shares that fit these nodes. One more node keeps any kind from dying out."""
    extra = np.array(FIRST_KINDS) * (kinds[0] > 0)
    for _ in range(KIND_STEPS):
        seen = np.zeros_like(kinds)
        _count_kinds(kinds, likelihoods, bands, seen)
        pooled = seen.sum(axis=0) + extra
        seen += SHRINKAGE * pooled / pooled.sum()
        kinds = seen / seen.sum(axis=1, keepdims=True)
    return kinds


@kernel
def _count_kinds(kinds: Floats, likelihoods: Floats, bands: Ints, seen: Floats) -> None:
    """Add each node's posterior over the kinds to its band's row of `seen`."""
    for node in range(len(bands)):
        total = 0.0
        for kind in range(N_KINDS):
            total += kinds[bands[node], kind] * likelihoods[node, kind]
        for kind in range(N_KINDS):
            seen[bands[node], kind] += kinds[bands[node], kind] * likelihoods[node, kind] * (1.0 / total)
