"""Random hypergraphs with known groups.

Each generator returns ``(H, labels)``, where `labels` maps each node to its group, from 0; `nested`
returns labels for each level, and `overlapping` the members of each group. Node ids are 1 to ``H.n_nodes``.
Ids, edges and the members of an edge all come in random order, so none of them gives the groups away.
A node that no edge drew is left out of both.
"""

from hypermi.generate.by_type import from_types, two_groups
from hypermi.generate.degrees import unequal_degrees
from hypermi.generate.many_groups import planted
from hypermi.generate.nesting import nested
from hypermi.generate.overlaps import overlapping

__all__ = ["from_types", "nested", "overlapping", "planted", "two_groups", "unequal_degrees"]
