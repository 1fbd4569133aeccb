"""How hard to search: harder for small data, where it is cheap, and in proportion to the user's `effort`."""

import math
from typing import NamedTuple

from hypermi.quotient.graph import Quotient

SMALL = 40_000  # up to so many incidences, an effort of 1 tries everything
TINY = 30  # nodes
DENSE_AT_DEPTH_1 = 100  # clusters about which every node can afford beliefs


class Effort(NamedTuple):
    """Amounts of work. They are counts, never seconds, so results do not depend on the machine."""

    wanted: float
    exhaustive: bool  # tiny data, where a few hundred moves cost less than deciding which to skip
    depth: float  # 1 or more: try everything; near 0: only what is likely to pay

    @classmethod
    def for_graph(cls, graph: Quotient, effort: float) -> "Effort":
        return cls(effort, len(graph.sizes) <= TINY, effort * min(SMALL / len(graph.members), 1.0))

    @property
    def thorough(self) -> bool:
        """Whether there is time for ladders and hot sweeps."""
        return self.depth >= 0.4

    @property
    def tolerance(self) -> float:
        """A step that adds less than this share to the saving is the last of its kind."""
        return min(0.002 / self.depth**1.5, 0.05)

    @property
    def group_sweeps(self) -> int:
        """Louvain's sweeps for each graph when it looks for groups within clusters."""
        return 6 if self.thorough else 3

    @property
    def belief_tolerance(self) -> float:
        """Propagation stops when a round moves less of the average node's belief."""
        return min(0.001 / self.depth**1.4, 0.02)

    @property
    def n_slots(self) -> int:
        """How many clusters each node holds beliefs about."""
        return 8 if self.thorough else 4

    @property
    def most_dense(self) -> int:
        """The most clusters for a propagation in which every node holds beliefs about all of them."""
        return min(self.scaled(DENSE_AT_DEPTH_1, least=8), 64)

    def scaled(self, count: float, least: int = 1) -> int:
        """`count` at depth 1, and in proportion otherwise."""
        return max(least, math.floor(count * self.depth))
