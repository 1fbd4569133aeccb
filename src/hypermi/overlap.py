"""Groups that may overlap: what `memberships` returns."""

from __future__ import annotations

import os
from collections.abc import Hashable
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import TYPE_CHECKING, Any

import numpy as np

from hypermi import display
from hypermi.arrays import Ints
from hypermi.core.incidences import Ids, id_tuple
from hypermi.errors import counted

if TYPE_CHECKING:
    from scipy.sparse import csr_array

    from hypermi.writers.records import Overlap


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Memberships:
    """The groups that each node belongs to, and the home of each edge. `memberships` makes these.

    Attributes
    ----------
    shares
        Sparse, ``H.nodes`` × clusters, with an entry for each membership: of the node's edges that are at
        home in one of its groups, the share in that one. A row adds up to 1, or is empty if the node has
        no cluster.
    """

    shares: csr_array
    _nodes: tuple[Hashable, ...]
    _edge_ids: Ids
    _homes: Ints  # by edge: its main home, or -1

    @cached_property
    def communities(self) -> list[set[Hashable]]:
        """The members of each group, in the order of the result's clusters. Each holds its cluster."""
        by_group = self.shares.tocsc()
        members = list(map(self._nodes.__getitem__, by_group.indices.tolist()))
        return [set(members[start:stop]) for start, stop in pairwise(by_group.indptr.tolist())]

    @cached_property
    def edge_labels(self) -> dict[Hashable, int]:
        """The home cluster of each edge id: the main one if it has several, and -1 if it has none."""
        return dict(zip(id_tuple(self._edge_ids), self._homes.tolist(), strict=True))

    def to_frame(self) -> Any:
        """A pandas data frame with the columns node, cluster and share, and a row for each membership."""
        from hypermi.writers.memberships import memberships_frame

        return memberships_frame(self._record())

    def save(
        self,
        path: str | os.PathLike[str],
        *,
        format: str = "auto",
        hypergraph: Any = None,
        raw_ids: bool = False,
    ) -> None:
        """Write the memberships to a file, with the formats and options of `Result.save`."""
        from hypermi.writers.memberships import save_memberships

        save_memberships(self._record(), path, format=format, hypergraph=hypergraph, raw_ids=raw_ids)

    def __repr__(self) -> str:
        return display.as_text("Memberships", self._facts())

    def _repr_html_(self) -> str:
        return display.as_html("Memberships", self._facts())

    def _facts(self) -> list[str]:
        n_groups = np.diff(self.shares.indptr)
        return [
            counted(self.shares.shape[1], "group"),
            f"{(n_groups > 1).sum():,} of {counted(int((n_groups > 0).sum()), 'node')} in several",
            f"{(self._homes >= 0).sum():,} of {counted(len(self._homes), 'edge')} with a home",
        ]

    def _record(self) -> Overlap:
        from hypermi.writers.records import Overlap

        return Overlap(self._nodes, self.shares, id_tuple(self._edge_ids), self._homes)
