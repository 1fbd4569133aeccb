"""A Parquet file as a table, with the index that pandas keeps in its metadata."""

import io
import json
import uuid
from typing import Any

import polars as pl

from hypermi.io import limits
from hypermi.io.files import InputFile
from hypermi.io.tables.frame_table import PolarsTable


def parquet_table(file: InputFile) -> PolarsTable:
    """The table. As in a pandas frame, a named index is a column, and any other names the rows."""
    file.details.append("Parquet")
    content = file.content()
    try:
        scan = pl.scan_parquet(io.BytesIO(content))
        if scan.select(pl.len()).collect().item() * len(scan.collect_schema()) > limits.MAX_PARQUET_CELLS:
            raise file.error(f"the table has more than the limit of {limits.MAX_PARQUET_CELLS:,} cells")
        frame = pl.DataFrame(list(map(_with_uuids, scan.collect().get_columns())))
        about = pl.read_parquet_metadata(io.BytesIO(content)).get("pandas", "{}")
    except (pl.exceptions.PolarsError, pl.exceptions.PanicException, OSError) as error:
        cause = str(error).partition("\n")[0]
        raise file.error(f"the Parquet file is cut off or damaged ({cause})") from None
    index = _pandas_index(frame, about)
    unnamed = [level for level in index if not level.name or level.name.startswith("__index_level_")]
    rest = frame.drop([level.name for level in index], strict=False).get_columns()
    if not unnamed or not rest:
        return PolarsTable(file, pl.DataFrame([*index, *rest]))
    ids = (
        index[0].to_list()
        if len(index) == 1
        else list(zip(*(level.to_list() for level in index), strict=True))
    )
    return PolarsTable(file, pl.DataFrame(rest), ids)


def _pandas_index(frame: pl.DataFrame, about: str) -> list[pl.Series]:
    """The levels of the index; none if it only counts the rows, or is not as pandas writes it."""
    try:
        levels = [_level(frame, level) for level in json.loads(about)["index_columns"]]
    except (ValueError, LookupError, TypeError, OverflowError, RecursionError, pl.exceptions.PolarsError):
        return []
    found = [level for level in levels if level is not None and not level.dtype.is_nested()]
    return found if len({level.name for level in found}) == len(levels) else []


def _level(frame: pl.DataFrame, level: Any) -> pl.Series | None:
    if isinstance(level, str):
        return frame[level]
    ids, name = range(level["start"], level["stop"], level["step"]), level["name"]
    if len(ids) != frame.height or name in frame.columns or (name is None and ids.start == 0):
        return None
    return pl.Series("" if name is None else str(name), ids, pl.Int64)


def _with_uuids(column: pl.Series) -> pl.Series:
    """UUIDs are stored as 16 bytes, and known to people as text."""
    listed = isinstance(column.dtype, pl.List)
    values = column.explode() if listed else column
    stored = values.ext.storage() if hasattr(values.dtype, "ext_storage") else values
    if stored.dtype != pl.Binary or not (stored.bin.size() == 16).all():
        return column
    if listed:
        texts: list[Any] = [
            row and [raw and str(uuid.UUID(bytes=raw)) for raw in row] for row in column.to_list()
        ]
        return pl.Series(column.name, texts, pl.List(pl.String))
    groups = r"^(.{8})(.{4})(.{4})(.{4})"
    return stored.bin.encode("hex").str.replace(groups, "$1-$2-$3-$4-")
