"""The model of overlapping groups, and what its nodes and edges tell each other.

Node j belongs to a set S_j of groups. A share p_j of its seats in edges, its purity, lies at home in those
groups, evenly; it takes the others anywhere. An edge draws a home s with chance π_s, the group's share of
the seats. With w_js = 1/|S_j| for s in S_j, and given every node's degree, an edge's likelihood over that
of no structure is

    Σ_s π_s Π_j (1 - p_j + p_j·w_js/π_s)  +  HOMELESS

Nodes with one group share one purity, and nodes with several share another. Two more kinds of node keep
hubs from joining many groups: a generalist has no purity, and a loose member of one group has half.
"""

import math
from typing import NamedTuple

import numpy as np

from hypermi.arrays import Floats, Ints
from hypermi.compiling import inner, kernel
from hypermi.quotient.graph import Records

SLOTS = 4  # the most groups that a node belongs to, and the most homes that an edge tells of
GENERALIST, SINGLE, LOOSE, N_KINDS = 0, 1, SLOTS + 1, SLOTS + 2  # kinds 1 to SLOTS have so many groups
LOOSENESS = 0.5
LEAST_LIFT, AMPLE_SHARE = 1.5, 0.35
HOMELESS = 0.05  # the prior odds that an edge has no home at all

# In both records, the groups in use come first and -1 fills the other slots.
VOTE = np.dtype(
    [
        ("groups", "i4", SLOTS),
        ("shares", "f4", SLOTS),  # the expected p·w
        ("log_factors", "f4", SLOTS),  # of the node's factor for that home, over its factor for any other
        ("log_noise", "f4"),  # of its factor for any other, 1 - p
    ]
)
HOMES = np.dtype(
    [
        ("groups", "i4", SLOTS),
        ("weights", "f4", SLOTS),  # the product of the members' ratios; with several homes, their shares
        ("base", "f4"),  # the weight of a group with no vote, on the same scale; SEVERAL for several homes
        ("homeless", "f4"),  # the weight of having no home
        ("copies", "f4"),  # how often the edge counts
    ]
)
SEVERAL = -1.0


class Model(NamedTuple):
    """The groups' π, and each node's vote on the homes of its edges."""

    volume_shares: Floats
    log_shares: Floats
    votes: Records  # VOTE


def new_model(volume_shares: Floats, votes: Records) -> Model:
    """The model with this π. The votes' factors are changed to suit it."""
    model = Model(volume_shares, np.log(volume_shares), votes)
    _set_all_factors(model)
    return model


def votes_for(clusters: Ints, purity: float) -> Records:
    """The votes of nodes that are each in their cluster alone."""
    votes = np.zeros(len(clusters), VOTE)
    votes["groups"] = -1
    votes["groups"][:, 0], votes["shares"][:, 0] = clusters, purity
    return votes


@inner
def least_share(by_chance: float) -> float:
    """How much of a node's edges, or of an edge's members, a group must have in order to claim it.

    In a hub, or in an edge that holds half of all nodes, any slight excess over chance is significant.
    """
    return min(LEAST_LIFT * by_chance, AMPLE_SHARE)


@inner
def set_factors(model: Model, node: int) -> None:
    """Work out a vote's factors from its shares."""
    vote, noise = model.votes[node], 1.0
    for slot in range(SLOTS):
        noise -= vote["shares"][slot]
    vote["log_noise"] = math.log(noise)
    for slot in range(SLOTS):
        if vote["groups"][slot] >= 0:
            lift = vote["shares"][slot] / model.volume_shares[vote["groups"][slot]]
            vote["log_factors"][slot] = math.log(1.0 + lift / noise)


@kernel
def _set_all_factors(model: Model) -> None:
    for node in range(len(model.votes)):
        set_factors(model, node)
