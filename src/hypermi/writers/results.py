"""Saving a result in any format, and loading it from ours."""

from typing import IO, TYPE_CHECKING, Any

import numpy as np

from hypermi.arrays import Floats
from hypermi.atomic import FilePath, check_writable
from hypermi.errors import InputError, counted
from hypermi.hypergraph import Hypergraph, as_hypergraph
from hypermi.io import files
from hypermi.io.options import Options
from hypermi.result import Result
from hypermi.writers.destination import chosen_format, opened
from hypermi.writers.hif import write_hif
from hypermi.writers.tables import TABLE_ENDINGS, TABLE_WRITERS, IdColumn, Table, check_fits_a_sheet
from hypermi.writers.text_ids import as_text, as_text_or_integers

if TYPE_CHECKING:
    import pandas as pd

FORMATS = (*TABLE_WRITERS, "json", "hif")
BY_ENDING = {**TABLE_ENDINGS, ".hif.json": "hif", ".hif": "hif", ".json": "json", ".txt": "csv", "": "csv"}
CONFIDENCE_DECIMALS = 6


def save_result(
    result: Result,
    path: FilePath,
    *,
    format: str = "auto",
    hypergraph: Any = None,
    posterior: Any = None,
    raw_ids: bool = False,
) -> None:
    """See `Result.save`."""
    format = result_format(path, format)
    check_writable(path)
    H = None if hypergraph is None else as_hypergraph(hypergraph)
    sure = None if posterior is None else _own_confidence(result, posterior, H)
    with opened(path) as stream:
        if format == "json":
            from hypermi.writers.stored import encoded

            stream.write(encoded(result, sure))
        elif format == "hif":
            _write_labelled_hif(result, H, sure, stream)
        else:
            table: Table = {"node": IdColumn(result._nodes), "cluster": result._clusters}
            TABLE_WRITERS[format](table if sure is None else {**table, "confidence": sure}, stream, raw_ids)


def result_format(path: FilePath, format: str = "auto") -> str:
    """The format that `save_result` would write."""
    return chosen_format(path, format, FORMATS, BY_ENDING)


def check_ids_fit(H: Hypergraph, format: str) -> None:
    """Raise now what saving a result for `H` would raise after the work."""
    if format == "xlsx":
        check_fits_a_sheet({"node": IdColumn(H.nodes)})
    if format == "hif":
        as_text_or_integers(H.nodes, "node")
        as_text_or_integers(H.edge_ids, "edge")
    elif format != "json":
        as_text(H.nodes, "node", may_clash=True)


def load_result(path: FilePath) -> Result:
    """The result that was saved as JSON, whole, with ids of the types that they had.

    Raises
    ------
    InputError
        If the file is not a stored result, is damaged, or is in a newer version of the format.
    """
    from hypermi.writers.stored import decoded

    with files.opened(path, Options()) as file:
        return decoded(file.content(), file.name)


def result_frame(result: Result) -> "pd.DataFrame":
    """The columns node and cluster. Ids of several types stay the objects that they are."""
    import pandas as pd

    uniform = set(map(type, result._nodes)) in ({int}, {str})
    nodes = pd.Series(list(result._nodes), dtype=None if uniform else object)
    return pd.DataFrame({"node": nodes, "cluster": result._clusters.astype(np.int64)})


def _own_confidence(result: Result, posterior: Any, H: Hypergraph | None) -> Floats:
    """Each node's probability of the cluster that it was given; NaN for a node in no edge."""
    if getattr(posterior, "shape", None) != (len(result._nodes), result.n_clusters):
        raise InputError(
            "posterior must be what hypermi.posterior(H, result) returns: an array of "
            f"{counted(len(result._nodes), 'node')} by {counted(result.n_clusters, 'cluster')}"
        )
    from scipy import sparse

    placed = np.flatnonzero(result._clusters >= 0)
    rows = placed
    if H is not None and H.nodes != result._nodes:
        _check_same_nodes(H, result)
        row_of = {node: row for row, node in enumerate(H.nodes)}
        rows = np.array([row_of[node] for node in result._nodes])[placed]
    sure = np.full(len(result._nodes), np.nan)
    sure[placed] = sparse.csr_array(posterior)[rows, result._clusters[placed]]
    return sure.round(CONFIDENCE_DECIMALS)


def _check_same_nodes(H: Hypergraph, result: Result) -> None:
    if differing := len(result.labels.keys() ^ set(H.nodes)):
        raise InputError(f"the result is not of this hypergraph: they differ in {counted(differing, 'node')}")


def _write_labelled_hif(result: Result, H: Hypergraph | None, sure: Floats | None, stream: IO[bytes]) -> None:
    if H is None:
        raise InputError("HIF holds the edges too, which a result does not: pass hypergraph=H")
    _check_same_nodes(H, result)
    attributes: dict[Any, dict[str, Any]] = {node: {"cluster": own} for node, own in result.labels.items()}
    if sure is not None:
        for record, value in zip(attributes.values(), sure.tolist(), strict=True):
            if record["cluster"] >= 0:
                record["confidence"] = value
    facts = {name: getattr(result, name) for name in ("n_clusters", "method", "model", "seed", "stopped")}
    write_hif(H, stream, node_attributes=[attributes[node] for node in H.nodes], metadata=facts)
