"""Objects in memory, as incidences. Other libraries are known by their classes' names, never imported."""

import os
from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from hypermi.core.cleaning import MAX_INCIDENCES
from hypermi.core.incidences import Incidences, Source
from hypermi.io.matrices import from_entries
from hypermi.io.objects import libraries
from hypermi.io.objects.edge_lists import from_edges, from_mapping, is_missing
from hypermi.io.options import Options
from hypermi.io.origin import Origin, shown

Adapter = Callable[[Origin, Any], Incidences]


def from_memory(data: Any, options: Options | None = None) -> Incidences:
    """The incidences of anything that `Hypergraph` takes. They share no array with `data`."""
    origin = Origin(options=options or Options())
    found = _adapter(origin, data)(origin, data)
    found = with_own_edge_ids(origin, found)
    return replace(found, notices=tuple(origin.notices), source=Source(details=tuple(origin.details)))


def heeded_options(data: Any) -> set[str]:
    """The keywords of `read` that mean something for this object."""
    adapter = _adapter(Origin(), data)
    if adapter is _from_frame:
        return {"format", "edge", "node", "weight", "split", "nodes_in"}
    return {"nodes_in"} if adapter in (_from_array, _from_sparse, libraries.from_networkx) else set()


def with_own_edge_ids(origin: Origin, found: Incidences) -> Incidences:
    """The edges numbered, unless each has an id of its own, which a pandas index does not ensure."""
    if not isinstance(index := found.edge_ids, list):
        return found
    plain = set(map(type, index)) <= {int, str}
    if len(set(index)) == len(index) and (plain or not any(map(is_missing, index))):
        return found
    origin.notices.append("the index repeats or has gaps; each row is its own edge")
    return replace(found, edge_ids=None)


def _adapter(origin: Origin, data: Any) -> Adapter:
    if isinstance(data, str | bytes | os.PathLike) or callable(getattr(type(data), "read", None)):
        raise origin.error(f"{shown(data)} is not a collection of edges; to read a file, use hypermi.read")
    for kind in type(data).__mro__:
        library = kind.__module__.partition(".")[0]
        if adapter := _ADAPTERS.get((library, kind.__name__)):
            return adapter
    if isinstance(data, Mapping):
        return from_mapping
    if isinstance(data, Iterable):
        return from_edges
    raise origin.error(
        f"cannot make a hypergraph of {type(data).__name__}; pass a list of edges, a mapping from edge id "
        "to members, a data frame, an incidence matrix, a graph or another library's hypergraph"
    )


def _from_frame(origin: Origin, frame: Any) -> Incidences:
    from hypermi.io.formats.records import from_table
    from hypermi.io.tables.frame_table import PandasTable, PolarsTable

    if hasattr(type(frame), "collect"):
        frame = frame.collect()
    table = (PandasTable if hasattr(type(frame), "iloc") else PolarsTable)(origin, frame)
    if origin.options.format not in ("auto", "table", "matrix", "edges"):
        raise origin.error(f"a data frame cannot be in the format {origin.options.format!r}")
    return from_table(table)


def _from_series(origin: Origin, series: Any) -> Incidences:
    """A column of lists, as ``groupby(...).agg(list)`` gives."""
    ids = series.index.tolist() if hasattr(series, "iloc") else None
    return from_edges(origin, series.to_list(), ids)


def _from_array(origin: Origin, array: Any) -> Incidences:
    """A 2-D array is always an incidence matrix, never a list of edges."""
    array = np.asarray(np.ma.filled(array, 0) if hasattr(array, "mask") else array)
    if array.ndim == 1 and array.dtype == object:
        return from_edges(origin, array.tolist())
    hint = "if each row lists the members of an edge, pass array.tolist()"
    if array.ndim != 2 or array.dtype.kind not in "biuf":
        raise origin.error(
            "an array must be an incidence matrix of numbers, nodes by edges, not "
            f"{array.ndim}-dimensional of type {array.dtype}; {hint}"
        )
    rows, columns = np.nonzero(array)
    values = array[rows, columns]
    found = _from_matrix(origin, array.shape, (rows, columns), values)
    if (values > 1).any() and not (values % 1).any() and origin.options.nodes_in is None:
        if np.count_nonzero(values > 1) > array.size / 2:
            raise origin.error(
                "an array is read as an incidence matrix, nodes by edges, but most entries of this one "
                f"are above 1; {hint}, and if they are counts, pass array > 0"
            )
        origin.notices.append(f"the array was read as an incidence matrix, nodes by edges; {hint}")
    return found


def _from_sparse(origin: Origin, matrix: Any) -> Incidences:
    if matrix.ndim != 2 or matrix.dtype.kind not in "biuf" or max(matrix.shape) > MAX_INCIDENCES:
        raise origin.error(
            f"a sparse array must be an incidence matrix of real numbers with at most {MAX_INCIDENCES:,} "
            f"nodes and edges, not of shape {matrix.shape} and type {matrix.dtype}"
        )
    ordered = matrix.tocsr(copy=True) if origin.options.nodes_in == "columns" else matrix.tocsc(copy=True)
    ordered.sum_duplicates()
    entries = ordered.tocoo(copy=False)
    return _from_matrix(origin, matrix.shape, (entries.row, entries.col), entries.data)


def _from_matrix(origin: Origin, shape: tuple[int, ...], places: tuple[Any, Any], values: Any) -> Incidences:
    if len(bad := np.flatnonzero(~np.isfinite(values) | (values < 0))):
        place = f"[{places[0][bad[0]]}, {places[1][bad[0]]}]"
        raise origin.error(
            f"entry {place} of the incidence matrix is {values[bad[0]]:g}; entries must be finite and not "
            "negative (if signs are directions, pass abs(matrix))"
        )
    ids = np.arange(shape[0]), np.arange(shape[1])
    return from_entries(origin, ids, places, values, origin.options.nodes_in or "rows")


_ADAPTERS: dict[tuple[str, str], Adapter] = {
    ("numpy", "ndarray"): _from_array,
    ("scipy", "sparray"): _from_sparse,
    ("scipy", "spmatrix"): _from_sparse,
    ("pandas", "DataFrame"): _from_frame,
    ("pandas", "Series"): _from_series,
    ("polars", "DataFrame"): _from_frame,
    ("polars", "LazyFrame"): _from_frame,
    ("polars", "Series"): _from_series,
    ("networkx", "Graph"): libraries.from_networkx,
    ("networkx", "OutEdgeView"): libraries.from_networkx_edges,
    ("networkx", "OutEdgeDataView"): libraries.from_networkx_edges,
    ("xgi", "EdgeView"): libraries.from_xgi_edges,
    ("xgi", "DiEdgeView"): libraries.from_xgi_edges,
    ("xgi", "Hypergraph"): libraries.from_xgi,
    ("xgi", "DiHypergraph"): libraries.from_xgi,
    ("hypernetx", "Hypergraph"): libraries.from_hypernetx,
    ("hypergraphx", "Hypergraph"): libraries.from_hypergraphx,
    ("hypergraphx", "DirectedHypergraph"): libraries.from_hypergraphx,
    ("hypergraphx", "TemporalHypergraph"): libraries.from_hypergraphx,
    ("hypergraphx", "MultiplexHypergraph"): libraries.from_hypergraphx,
}
