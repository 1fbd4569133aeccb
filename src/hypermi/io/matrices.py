"""The rules for an incidence matrix, from a file or from memory."""

import numpy as np

from hypermi.arrays import Floats, Ints
from hypermi.core.incidences import Ids, Incidences
from hypermi.errors import counted
from hypermi.io.coding import Coded, from_pairs
from hypermi.io.options import option
from hypermi.io.origin import Origin


def chosen_side(origin: Origin, default: str = "rows", meaning: str = "") -> str:
    """The side that holds the nodes, with a notice if the user left it open."""
    side = origin.options.nodes_in or default
    origin.details.append(f"nodes in {side}")
    if origin.options.nodes_in is None:
        other = option(nodes_in="columns" if side == "rows" else "rows")
        origin.notices.append(f"the {meaning or side} taken as the nodes; for the other side give {other}")
    return side


def from_entries(
    origin: Origin, ids: tuple[Ids, Ids], places: tuple[Ints, Ints], values: Floats | Ints, side: str
) -> Incidences:
    """Edges from the entries of a matrix. `ids` and `places` are for its rows and for its columns."""
    present = values != 0
    if other := int(np.count_nonzero(present & (values != 1))):
        origin.notices.append(
            f"the values in {counted(other, 'cell')} set aside: any value but 0 puts a node in an edge once"
        )
    keep = slice(None) if present.all() else present
    rows, columns = (
        Coded(names, codes[keep].astype(np.int32)) for names, codes in zip(ids, places, strict=True)
    )
    return from_pairs(columns, rows) if side == "rows" else from_pairs(rows, columns)
