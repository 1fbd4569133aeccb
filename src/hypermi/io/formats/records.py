"""JSON records and JSON Lines. They are read as a table, whose cells may be lists."""

import re

from hypermi.core.incidences import Incidences
from hypermi.io.files import InputFile
from hypermi.io.formats import hif, hypergraphx_json, reader_of, xgi_json
from hypermi.io.tables.table import Table
from hypermi.io.text.decoding import opening_text, whole_text
from hypermi.io.text.json_records import is_json_lines, records_of
from hypermi.io.text.json_text import top_keys

OPTIONS = {"edge", "node", "weight", "split"}


def recognises(file: InputFile) -> bool:
    """Objects, one a line or in a list, that are not those of a format for hypergraphs."""
    if is_json_lines(file):
        return True
    if re.match(r"\s*+\[\s*+\{", opening_text(file)):
        return not hypergraphx_json.recognises(file) and records_of(file) is not None
    keys = top_keys(file)
    if not keys or keys <= hif.KEYS or keys & {"incidences", "network-type"} or xgi_json.recognises(file):
        return False
    return (whole_text(file).count(b"{") > 1 or "columns" in keys) and records_of(file) is not None


def read(file: InputFile) -> Incidences:
    """The edges of the records."""
    from hypermi.io.tables.record_table import RecordTable

    if (records := records_of(file)) is None:
        raise file.error("expected JSON records: a list of objects, or one object a line")
    return from_table(RecordTable(file, *records))


def from_table(table: Table) -> Incidences:
    """The edges of a table of any kind."""
    found: Incidences = reader_of(table.kind).from_table(table)
    return found
