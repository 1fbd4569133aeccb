"""Saving a result in any format."""

from typing import IO, TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from hypermi.arrays import Floats, Ints
from hypermi.atomic import FilePath, check_writable
from hypermi.errors import InputError, counted, notify
from hypermi.hypergraph import Hypergraph, as_hypergraph
from hypermi.writers import hierarchies
from hypermi.writers.destination import chosen_format, opened
from hypermi.writers.hif import HIF_ENDINGS, write_hif
from hypermi.writers.infomap_tree import write_tree
from hypermi.writers.records import ResultRecord, Tree
from hypermi.writers.tables import DECIMALS, TABLE_WRITERS, IdColumn, check_fits_a_sheet, frame_of
from hypermi.writers.text_ids import as_text, as_text_or_integers

if TYPE_CHECKING:
    import pandas as pd

FORMATS = (*hierarchies.FORMATS, "hif")
BY_ENDING = {**HIF_ENDINGS, **hierarchies.BY_ENDING}


def save_result(
    result: ResultRecord,
    path: FilePath,
    *,
    format: str = "auto",
    hypergraph: Any = None,
    posterior: Any = None,
    raw_ids: bool = False,
    tree: Tree | None = None,
) -> None:
    """See `Result.save`. A `tree` of the same nodes adds its levels; JSON is then a hierarchy's."""
    format = result_format(path, format)
    check_writable(path)
    H = None if hypergraph is None else as_hypergraph(hypergraph)
    sure = None if posterior is None else _own_confidence(result, posterior, H)
    columns: dict[str, NDArray[Any]] = {"cluster": result.clusters}
    columns |= {} if sure is None else {"confidence": sure}
    columns |= {} if tree is None else hierarchies.level_columns(tree)
    with opened(path) as stream:
        if format == "json":
            _write_json(result, sure, tree, stream)
        elif format == "hif":
            _write_labelled_hif(result, H, columns, stream)
        elif format == "tree":
            if sure is not None:
                notify("a .tree has no place for confidence; a table keeps it")
            write_tree(tree or Tree(result.nodes, [result.clusters], [None], 0, {}, {}), stream)
        else:
            TABLE_WRITERS[format]({"node": IdColumn(result.nodes), **columns}, stream, raw_ids)


def result_format(path: FilePath, format: str = "auto") -> str:
    """The format that `save_result` would write."""
    return chosen_format(path, format, FORMATS, BY_ENDING)


def check_ids_fit(H: Hypergraph, format: str, *, by_edge: bool = False) -> None:
    """Raise now what saving a cluster for each node of `H`, or for each edge, would raise after the work."""
    noun, ids = ("edge", H.edge_ids) if by_edge else ("node", H.nodes)
    if format == "xlsx":
        check_fits_a_sheet({noun: IdColumn(ids)})
    if format == "hif":
        as_text_or_integers(H.nodes, "node")
        as_text_or_integers(H.edge_ids, "edge")
    elif format != "json":
        as_text(ids, noun, may_clash=True)


def result_frame(result: ResultRecord) -> "pd.DataFrame":
    """The columns node and cluster."""
    return frame_of({"node": IdColumn(result.nodes), "cluster": result.clusters})


def _write_json(result: ResultRecord, sure: Floats | None, tree: Tree | None, stream: IO[bytes]) -> None:
    from hypermi.writers.envelope import as_json
    from hypermi.writers.stored_hierarchies import stored_hierarchy
    from hypermi.writers.stored_results import stored_result

    stored = stored_result(result, sure)
    stream.write(as_json(stored if tree is None else stored_hierarchy(tree, stored)))


def _n_clusters(result: ResultRecord) -> int:
    return int(result.clusters.max(initial=-1)) + 1


def _own_confidence(result: ResultRecord, posterior: Any, H: Hypergraph | None) -> Floats:
    """Each node's probability of the cluster that it was given; NaN for a node in no edge."""
    if getattr(posterior, "shape", None) != (len(result.nodes), _n_clusters(result)):
        raise InputError(
            "posterior must be what hypermi.posterior(H, result) returns: an array of "
            f"{counted(len(result.nodes), 'node')} by {counted(_n_clusters(result), 'cluster')}"
        )
    from scipy import sparse

    placed = np.flatnonzero(result.clusters >= 0)
    rows = placed if H is None else _rows_in(H, result)[placed]
    sure = np.full(len(result.nodes), np.nan)
    sure[placed] = sparse.csr_array(posterior)[rows, result.clusters[placed]]
    return sure.round(DECIMALS)


def _rows_in(H: Hypergraph, result: ResultRecord) -> Ints:
    """Where each of the result's nodes stands among those of `H`, which must be the same."""
    if H.nodes == result.nodes:
        return np.arange(H.n_nodes)
    row_of = {node: row for row, node in enumerate(H.nodes)}
    if differing := len(row_of.keys() ^ set(result.nodes)):
        raise InputError(f"the result is not of this hypergraph: they differ in {counted(differing, 'node')}")
    return np.array([row_of[node] for node in result.nodes])


def _write_labelled_hif(
    result: ResultRecord, H: Hypergraph | None, columns: dict[str, NDArray[Any]], stream: IO[bytes]
) -> None:
    if H is None:
        raise InputError("HIF holds the edges too, which a result does not: pass hypergraph=H")
    order = np.argsort(_rows_in(H, result))
    attributes = [
        {name: value for name, value in zip(columns, row, strict=True) if value == value}
        for row in zip(*(column[order].tolist() for column in columns.values()), strict=True)
    ]
    facts = {name: getattr(result, name) for name in ("method", "model", "seed", "stopped")}
    write_hif(H, stream, node_attributes=attributes, metadata={"n_clusters": _n_clusters(result), **facts})
