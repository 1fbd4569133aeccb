"""Mappings, sequences and frames as tables about nodes. Libraries are known by their classes' modules."""

from collections.abc import Hashable, Iterable, Mapping, Sequence, Set
from itertools import chain
from numbers import Real
from typing import Any

import numpy as np

from hypermi.attributes.matching import states_ids
from hypermi.attributes.table import Cells, NodeTable, objects
from hypermi.attributes.values import FEW_MARK_COLUMNS, MARKED_SHARE
from hypermi.io.objects.edge_lists import is_missing
from hypermi.io.origin import Origin, shown

UNNAMED = "attribute"


def table_from(origin: Origin, given: Any, nodes: Sequence[Hashable]) -> NodeTable:
    """The table that an object in memory stands for."""
    libraries = {kind.__module__.partition(".")[0] for kind in type(given).__mro__}
    if "pandas" in libraries and hasattr(given, "iloc"):
        return _from_pandas(origin, given)
    if "polars" in libraries or ("pyarrow" in libraries and hasattr(given, "column_names")):
        return from_polars(origin, given, nodes)
    if isinstance(given, Mapping):
        if _holds_columns(given, nodes):
            columns = list(given.values())
            return NodeTable(origin, list(map(str, given)), lambda column: objects(columns[column]))
        return from_values(origin, list(given), list(given.values()))
    if not isinstance(given, Iterable) or isinstance(given, Set) or getattr(given, "ndim", 1) not in (1, 2):
        raise origin.error(
            f"{shown(given)} is not a mapping from node id to values, a frame with a row for each node, "
            "or a matrix of nodes by features"
        )
    rows = list(given)
    if rows and all(isinstance(row, Mapping) for row in rows) and any(map(states_ids, map(str, rows[0]))):
        return from_values(origin, None, rows)
    _check_length(origin, len(rows), nodes)
    if isinstance(given, np.ndarray) and given.ndim == 2:
        names = [f"column {column + 1}" for column in range(given.shape[1])]
        return NodeTable(origin, names, lambda column: objects(given[:, column].tolist()), nodes)
    return from_values(origin, nodes, rows)


def from_values(origin: Origin, ids: Sequence[Any] | None, rows: Sequence[Any]) -> NodeTable:
    """Rows that are each a value, a list of values or a dict of either."""
    keyed = {issubclass(kind, Mapping) for kind in set(map(type, rows))}
    if True not in keyed:
        return NodeTable(origin, [UNNAMED], lambda _: objects(rows), ids)
    if False in keyed:
        rows = [
            row if isinstance(row, Mapping) else {} if is_missing(row) else {UNNAMED: row} for row in rows
        ]
    keys = list(dict.fromkeys(chain.from_iterable(rows)))
    if ids is not None and _count_words(rows, len(keys)):
        tags = objects([key for key, count in row.items() if count and count == count] for row in rows)
        return NodeTable(origin, ["tags"], lambda _: tags, ids)
    return NodeTable(origin, list(map(str, keys)), lambda at: objects(row.get(keys[at]) for row in rows), ids)


def from_polars(origin: Origin, frame: Any, nodes: Sequence[Hashable]) -> NodeTable:
    """A Polars frame or series, or an Arrow table."""
    import polars as pl

    if isinstance(frame, pl.Series):
        _check_length(origin, len(frame), nodes)
        return NodeTable(origin, [frame.name or UNNAMED], lambda _: _polars_cells(frame), nodes)
    whole = frame.collect() if isinstance(frame, pl.LazyFrame) else pl.DataFrame(frame)
    return NodeTable(
        origin,
        whole.columns,
        lambda column: _polars_cells(whole.to_series(column)),
        ids_in=lambda column: objects(whole.to_series(column).to_list()),
    )


def _check_length(origin: Origin, length: int, nodes: Sequence[Hashable]) -> None:
    if length != len(nodes):
        raise origin.error(
            f"{length:,} rows with no ids for {len(nodes):,} nodes; give one for each node, in their order, "
            "or a mapping from node id"
        )


def _holds_columns(given: Mapping[Any, Any], nodes: Sequence[Hashable]) -> bool:
    """Whether this is ``{"node": [...], "colour": [...]}``."""
    if not any(key in given for key in ("node", "id", "name")):
        return False
    lengths = {len(cells) if isinstance(cells, list | tuple | np.ndarray) else -1 for cells in given.values()}
    return len(lengths) == 1 and -1 not in lengths and given.keys().isdisjoint(nodes)


def _count_words(rows: Sequence[Mapping[Any, Any]], n_keys: int) -> bool:
    """Whether each dict counts a few of many keys."""
    if n_keys <= FEW_MARK_COLUMNS or sum(map(len, rows)) > MARKED_SHARE * n_keys * len(rows):
        return False
    return all(issubclass(kind, Real) for kind in {type(count) for row in rows for count in row.values()})


def _from_pandas(origin: Origin, frame: Any) -> NodeTable:
    table = frame if frame.ndim > 1 else frame.to_frame(UNNAMED if frame.name is None else frame.name)
    index = table.index
    return NodeTable(
        origin,
        list(map(str, table.columns)),
        lambda column: _pandas_cells(table.iloc[:, column]),
        index.tolist(),
        index_counts_rows=index.name is None and index.dtype.kind in "iu",
        ids_in=lambda column: objects(table.iloc[:, column].tolist()),
    )


def _pandas_cells(series: Any) -> Cells:
    if series.dtype.name == "category":  # its numbers are names, and are not binned
        return objects([*map(str, series.cat.categories), None]).take(np.asarray(series.cat.codes))
    if series.dtype.kind == "M":
        return np.asarray(series.dt.tz_localize(None), "datetime64[us]")
    if series.dtype.kind in "iuf" and series.hasnans:
        return np.asarray(series.to_numpy(np.float64, na_value=np.nan))
    plain = series.dtype.kind in "biuf" and not series.hasnans
    return np.asarray(series.to_numpy() if plain else series.to_numpy(object))


def _polars_cells(series: Any) -> Cells:
    import polars as pl

    if series.dtype.is_decimal():
        series = series.cast(pl.Float64)
    if series.dtype.is_numeric() or series.dtype in (pl.Date, pl.Datetime, pl.Boolean):
        return np.asarray(series.to_numpy())
    return objects(series.to_list())
