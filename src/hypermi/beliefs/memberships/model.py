"""The model of overlapping groups, and what its nodes and edges tell each other.

Each node belongs to a set S of groups. An edge draws a home s with chance π_s, the group's share of the
incidences. Each member comes from home with chance p, the purity, and else from anywhere. A node spends
the seats that it takes at home evenly among its groups. With w_js = 1/|S_j| for s in S_j, and given every
node's degree, an edge's likelihood over that of no structure is

    Σ_s π_s Π_j (1 - p + p·w_js/π_s)  +  HOMELESS

Two more kinds of node keep hubs from joining many groups. A generalist has w = 0 and takes all its seats
from anywhere. A loose member has one group, and takes only half as many seats there as others do.
"""

from typing import NamedTuple

import numpy as np

from hypermi.arrays import Floats
from hypermi.compiling import inner, kernel
from hypermi.quotient.graph import Records

SLOTS = 4  # the most groups that a node belongs to, and the most homes that an edge tells of
GENERALIST, LOOSE, N_KINDS = 0, SLOTS + 1, SLOTS + 2  # kinds of node; those between have so many groups
LOOSENESS = 0.5
HOMELESS = 0.05  # the prior odds that an edge has no home at all

# In both records, the groups in use come first and -1 fills the other slots.
VOTE = np.dtype(
    [
        ("groups", "i4", SLOTS),
        ("shares", "f4", SLOTS),  # the expected w
        ("log_factors", "f4", SLOTS),  # of the node's factor for that home, over its factor for any other
        ("inverses", "f4", SLOTS),  # 1 over the same ratio
    ]
)
HOMES = np.dtype(
    [
        ("groups", "i4", SLOTS),
        ("weights", "f4", SLOTS),  # the product of the members' ratios; with several homes, their seats
        ("base", "f4"),  # the weight of a group with no vote, on the same scale; SEVERAL for several homes
        ("homeless", "f4"),  # the weight of having no home
        ("copies", "f4"),  # the edge's weight
    ]
)
SEVERAL = -1.0


class Model(NamedTuple):
    """The parameters, and each node's vote on the homes of its edges."""

    volume_shares: Floats  # π
    log_shares: Floats
    purity: float
    votes: Records  # VOTE


def new_model(volume_shares: Floats, purity: float, votes: Records) -> Model:
    """The model with this purity. The votes' factors are changed to suit it."""
    model = Model(volume_shares, np.log(volume_shares), purity, votes)
    _set_all_factors(model)
    return model


@inner
def set_factors(model: Model, node: int) -> None:
    """Work out a vote's factors from its shares."""
    vote, strength = model.votes[node], 0.0
    for slot in range(SLOTS):
        strength += vote["shares"][slot]
    odds = model.purity / (1.0 - model.purity * strength)
    for slot in range(SLOTS):
        if vote["groups"][slot] >= 0:
            ratio = 1.0 + odds * vote["shares"][slot] / model.volume_shares[vote["groups"][slot]]
            vote["log_factors"][slot], vote["inverses"][slot] = np.log(ratio), 1.0 / ratio


@kernel
def _set_all_factors(model: Model) -> None:
    for node in range(len(model.votes)):
        set_factors(model, node)
