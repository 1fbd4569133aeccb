"""The table of formats. It imports no reader until one is needed, so help texts list the names at no cost."""

import importlib
from types import ModuleType

# The name that format= takes, and the module here that reads it. Each module has
# `recognises(file) -> bool`, `read(file) -> Incidences` and `OPTIONS`, the keywords that it heeds.
# With format="auto" they are asked in this order.
READERS = {
    "xgi": "xgi_json",
    "hypergraphx": "hypergraphx_json",
    "hif": "hif",
    "json": "plain_json",
    "mtx": "matrix_market",
    "konect": "konect",
    "17lands": "drafts",
    "benson": "benson",
    "hmetis": "hmetis",
    "columns": "edge_columns",
    "matrix": "matrix_table",
    "table": "long_table",
    "edges": "edge_lines",
}

FORMATS = ("auto", *reversed(READERS))


def reader_of(format: str) -> ModuleType:
    """The module that reads a format."""
    return importlib.import_module(f"{__name__}.{READERS[format]}")
