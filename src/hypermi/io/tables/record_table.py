"""Records as a table: JSON objects, or the entries of a bibliography. A field may hold a list."""

from collections.abc import Sequence
from typing import Any

from hypermi.core.incidences import Ids
from hypermi.errors import InputError
from hypermi.io import coding, limits
from hypermi.io.coding import Coded
from hypermi.io.origin import Origin, shown
from hypermi.io.tables.frame_table import FrameTable
from hypermi.io.tables.layout import SAMPLE_ROWS
from hypermi.io.text.printed_lists import name_of

Record = dict[str, Any]
Path = tuple[str, ...]

_MAX_DEPTH = 3
_MAX_INNER_FIELDS = 30  # an object with more keys than this is data, such as counts by word


class RecordTable(FrameTable):
    """One row a record. The fields of inner objects are columns too, named as ``authors.id``."""

    def __init__(self, origin: Origin, records: Sequence[Record], ids: Ids | None = None) -> None:
        self.records, self.index = records, ids
        fields = list(dict.fromkeys(key for record in records for key in record))
        if len(fields) * len(records) > limits.MAX_RECORD_CELLS:
            raise origin.error(f"records times fields pass the limit of {limits.MAX_RECORD_CELLS:,}")
        self.paths = [path for field in fields for path in _paths(records[:SAMPLE_ROWS], (field,))]
        super().__init__(origin, [".".join(path) for path in self.paths], len(records))
        late = {key for record in records for key, value in record.items() if isinstance(value, list)}
        self.list_columns = sorted({*self.list_columns, *(self.paths.index((key,)) for key in late)})

    def error(self, row: int, cause: str) -> InputError:
        return self.origin.error(cause, f"record {row + 1}")

    def _first_rows(self, count: int) -> Sequence[Sequence[Any]]:
        return [[_named(record, path) for path in self.paths] for record in self.records[:count]]

    def values(self, column: int) -> list[Any]:
        firsts = (record.get(self.names[column]) for record in self.records[:SAMPLE_ROWS])
        if any(isinstance(one, list) for value in firsts if isinstance(value, list) for one in value):
            self.origin.notices.append(f"the lists within each list of {shown(self.title(column))} joined")
        return [_named(record, self.paths[column]) for record in self.records]

    def _coded(self, column: int) -> Coded:
        return coding.coded_objects(self.values(column))


def _paths(records: Sequence[Record], path: Path) -> list[Path]:
    values = [_at(record, path) for record in records]
    inner = [one for value in values for one in (value if isinstance(value, list) else [value])]
    keys = list(dict.fromkeys(key for one in inner if isinstance(one, dict) for key in one))
    if len(path) == _MAX_DEPTH or len(keys) > _MAX_INNER_FIELDS:
        return [path]
    return [path, *(longer for key in keys for longer in _paths(records, (*path, key)))]


def _at(value: Any, path: Path) -> Any:
    """The value at the end of a path. A list on the way gives a list."""
    if isinstance(value, list):
        found = [_at(one, path) for one in value]
        return [one for part in found for one in (part if isinstance(part, list) else [part])]
    if not path:
        return value
    return _at(value.get(path[0]), path[1:]) if isinstance(value, dict) else None


def _named(record: Record, path: Path) -> Any:
    value = _at(record, path)
    if isinstance(value, list):
        return [name for one in value if (name := name_of(one, path[-1])) not in (None, "")]
    return None if value == "" else name_of(value, path[-1])
