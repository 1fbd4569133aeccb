"""The table of formats. It imports no reader until one is needed, so help texts list the names at no cost."""

import importlib
from types import ModuleType

# The name that format= takes, and the module here that reads it. Each module has
# `recognises(file) -> bool`, `read(file) -> Incidences` and `OPTIONS`, the keywords that it heeds.
# With format="auto" they are asked in this order.
READERS = {
    "graphml": "graphml",
    "gexf": "gexf",
    "node-link": "node_link",
    "records": "records",
    "xgi": "xgi_json",
    "hypergraphx": "hypergraphx_json",
    "hif": "hif",
    "json": "plain_json",
    "mtx": "matrix_market",
    "konect": "konect",
    "pajek": "pajek",
    "ris": "ris",
    "wos": "web_of_science",
    "medline": "medline",
    "bibtex": "bibtex",
    "gmt": "gmt",
    "spmf": "spmf",
    "networkx": "networkx_lines",
    "17lands": "drafts",
    "benson": "benson",
    "hmetis": "hmetis",
    "patoh": "patoh",
    "groups": "groups",
    "columns": "edge_columns",
    "matrix": "matrix_table",
    "table": "long_table",
    "edges": "edge_lines",
}
FIRST_GUESSED = "hmetis"  # those before it are told by a mark of their own; from it on, by fitting

FORMATS = ("auto", *reversed(READERS))


def reader_of(format: str) -> ModuleType:
    """The module that reads a format."""
    return importlib.import_module(f"{__name__}.{READERS[format]}")
