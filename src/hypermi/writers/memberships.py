"""Saving memberships and the edges' clusters. A table holds one of the two, and JSON and HIF hold both."""

from itertools import pairwise
from typing import IO, TYPE_CHECKING, Any

import numpy as np

from hypermi.arrays import row_of_each
from hypermi.atomic import FilePath, check_writable
from hypermi.errors import InputError
from hypermi.hypergraph import Hypergraph, as_hypergraph
from hypermi.writers.destination import chosen_format, opened
from hypermi.writers.hif import HIF_ENDINGS, write_hif
from hypermi.writers.records import Overlap
from hypermi.writers.tables import DECIMALS, TABLE_WRITERS, TABLES_BY_ENDING, IdColumn, Table, frame_of
from hypermi.writers.typed_ids import stored_ids

if TYPE_CHECKING:
    import pandas as pd

FORMATS = (*TABLE_WRITERS, "json", "hif")
BY_ENDING = {**HIF_ENDINGS, ".json": "json", **TABLES_BY_ENDING}


def save_memberships(
    overlap: Overlap,
    path: FilePath,
    *,
    format: str = "auto",
    hypergraph: Any = None,
    raw_ids: bool = False,
    by_edge: bool = False,
) -> None:
    """See `Memberships.save`. With `by_edge`, a table has the columns edge and cluster."""
    format = chosen_format(path, format, FORMATS, BY_ENDING)
    check_writable(path)
    with opened(path) as stream:
        if format == "json":
            _write_json(overlap, stream)
        elif format == "hif":
            _write_hif(overlap, None if hypergraph is None else as_hypergraph(hypergraph), stream)
        elif by_edge:
            TABLE_WRITERS[format](
                {"edge": IdColumn(overlap.edge_ids), "cluster": overlap.homes}, stream, raw_ids
            )
        else:
            table = _by_membership(overlap)
            TABLE_WRITERS[format]({**table, "share": table["share"].round(DECIMALS)}, stream, raw_ids)


def memberships_frame(overlap: Overlap) -> "pd.DataFrame":
    """The columns node, cluster and share."""
    table: Table = _by_membership(overlap)
    return frame_of(table)


def _by_membership(overlap: Overlap) -> dict[str, Any]:
    """A row for each membership, a node's largest share first. A node in no group has one row, with -1."""
    belongs = overlap.belongs
    outside = np.flatnonzero(np.diff(belongs.indptr) == 0)
    nodes = np.concatenate([row_of_each(belongs.indptr), outside])
    clusters = np.concatenate([belongs.indices, np.full(len(outside), -1)])
    shares = np.concatenate([belongs.data, np.full(len(outside), np.nan)])
    order = np.lexsort((clusters, -shares, nodes))
    return {"node": IdColumn(overlap.nodes, nodes[order]), "cluster": clusters[order], "share": shares[order]}


def _by_node(overlap: Overlap) -> tuple[list[list[int]], list[list[float]]]:
    """Each node's clusters and its shares in them, the largest first."""
    belongs = overlap.belongs
    order = np.lexsort((belongs.indices, -belongs.data, row_of_each(belongs.indptr)))
    clusters = belongs.indices[order].tolist()
    shares = belongs.data[order].astype(np.float64).round(DECIMALS).tolist()
    spans = [slice(*ends) for ends in pairwise(belongs.indptr.tolist())]
    return [clusters[span] for span in spans], [shares[span] for span in spans]


def _write_json(overlap: Overlap, stream: IO[bytes]) -> None:
    from hypermi.writers import envelope

    clusters, shares = _by_node(overlap)
    nodes = {"nodes": stored_ids(overlap.nodes), "clusters": clusters, "shares": shares}
    edges = {"edges": stored_ids(overlap.edge_ids, "edge"), "edge_clusters": overlap.homes}
    stream.write(envelope.as_json(envelope.heading(envelope.MEMBERSHIPS) | nodes | edges))


def _write_hif(overlap: Overlap, H: Hypergraph | None, stream: IO[bytes]) -> None:
    if H is None:
        raise InputError("HIF holds the edges' members too, which memberships do not: pass hypergraph=H")
    if (H.nodes, H.edge_ids) != (tuple(overlap.nodes), tuple(overlap.edge_ids)):
        raise InputError("the memberships are not of this hypergraph: they differ in their nodes or edges")
    write_hif(
        H,
        stream,
        node_attributes=[
            {"clusters": own, "shares": part} for own, part in zip(*_by_node(overlap), strict=True)
        ],
        edge_attributes=[{"cluster": home} for home in overlap.homes.tolist()],
        metadata={"n_clusters": overlap.belongs.shape[1]},
    )
