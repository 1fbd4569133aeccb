"""Formats that are known but not read. They are refused by name, as their lines would pass for edges."""

import re
from contextlib import suppress

import numpy as np

from hypermi.errors import InputError
from hypermi.io.files import InputFile
from hypermi.io.options import option
from hypermi.io.text import numeric
from hypermi.io.text.decoding import opening_text, whole_text

_AS_GRAPH = "export it as Pajek, GraphML or a list of pairs"
_COMMENTS = r"\A(?:\s*+[%#][^\n]*+\n)*+\s*+"
_GIT_LOG = ("a git log with more than the files' names", "write it with git log --name-only --pretty=format:")
_COMMIT = r"(?=[0-9]*[a-f])[0-9a-f]{7,40} .*\n"
_CHANGE = r"(?:[AMD]|[RC][0-9]{3}|[-0-9]+\t[-0-9]+)\t(?=.*[A-Za-z])(?=.*[./]|[A-Z][A-Za-z]+\n).+\n"
_FORMATS = {
    rf"(?i){_COMMENTS}dl\b[\s,]*(?:n[rcm]?\s*[= ]\s*[0-9]|format\b)": ("a UCINET DL file", _AS_GRAPH),
    rf"{_COMMENTS}(?:(?:Creator|Version) .*\s+)*graph\s*\[": ("a GML graph", _AS_GRAPH),
    rf"{_COMMENTS}(?:strict )?(?:di)?graph\b[^\n{{]*\s*\{{": ("a Graphviz graph", _AS_GRAPH),
    rf"{_COMMENTS}(?:LEDA\.GRAPH|\(tlp |nodedef>|(?i:\*node data))": (
        "a LEDA, Tulip, GDF or VNA graph",
        _AS_GRAPH,
    ),
    r"\A(?:c\b.*\n|\n)*+p +(?:edge|col|sp|max|cnf|wcnf|tw|hs|htd) +[0-9]": (
        "a DIMACS file",
        "write one edge a line",
    ),
    rf"(?i){_COMMENTS}@relation\s": ("an ARFF file", "export it from Weka as CSV"),
    r"\A(?:[-+0-9.,]+(?: qid:\S+)?(?: [0-9]+:[-+0-9.eE]+){2,} *\n){2}": (
        "a LIBSVM file",
        "save it as Matrix Market",
    ),
    r"\A\s*%0 [A-Z].*\n%[A-Z0-9] ": ("an EndNote file", "export it as RIS"),
    r"\A\s*RT [A-Z][a-z]+.*\n(?:[A-Z][A-Z0-9] .*\n){2}": ("a RefWorks file", "export it as RIS"),
    r"(?m)^#\*.*\n#@.*\n#": ("an AMiner citation file", "use its JSON edition"),
    r"\A(?:\s*+[^\n(\t]{3,300}\((?:19|20)\d\d[a-z]?\)\. .*\n){2}": (
        "a list of formatted references",
        "export them as RIS or BibTeX",
    ),
    rf"{_COMMENTS}(?:[\w:]+ ?\([\w:]+(?:, ?[\w:]+)++\)[,.]\s*\n){{2}}": (
        "a HyperBench file",
        "write one edge a line",
    ),
    r"\A(?:[^\s,]+[ \t]+(?:pp|pd)[ \t].*\n){3}": ("a Cytoscape SIF file", _AS_GRAPH),
    r'(?m)^\{"\w+":.*\}\n\{"\w+":.*\}$': (
        "JSON Lines among other text",
        "delete the lines that are no objects",
    ),
    r"\A>\S.*\n[A-Za-z*-]{20,}\n": ("a FASTA file", "it holds sequences, not groups"),
    r"(?im)^(?:CREATE TABLE|INSERT INTO) .*(?:\(|VALUES)": ("an SQL dump", "export one table as CSV"),
    r"\Acommit [0-9a-f]{40}\b.*\n(?:Merge|Author):": _GIT_LOG,
    rf"\A\s*+(?:(?:{_COMMIT})+(?:(?=\S*[./])\S++\n)++){{2}}{_COMMIT}": _GIT_LOG,
    rf"\A\s*+(?:(?:{_COMMIT})*(?:{_CHANGE})++\n){{2}}": _GIT_LOG,
    rf"\A\s*+(?:(?:{_COMMIT})+(?:{_CHANGE})++){{2}}": _GIT_LOG,
    r"\A(?:---\s*\n)?(?:- )?[\w ]+:.*\n(?: *[\w ]+:.*\n)* +- \S": ("YAML", "save it as JSON"),
    r"(?m)^\|? *:?-{3,}:? *(?:\| *:?-{3,}:? *)+\|? *$": ("a Markdown table", "save it as CSV"),
}
_METIS_HEADING = re.compile(
    rf"{_COMMENTS}([0-9]{{1,18}}) +([0-9]{{1,18}})(?: +([01]{{1,3}})(?: +([0-9]))?)? *\n"
)


def refuse_foreign(file: InputFile) -> None:
    """Refuse a text that starts as one of these formats does."""
    start = opening_text(file)[:4096]
    known = next((told for pattern, told in _FORMATS.items() if re.search(pattern, start)), None)
    if known is None and _is_metis_graph(file):
        known = "a METIS graph, whose line i lists the neighbours of node i", _AS_GRAPH
    if known is not None:
        raise file.error(
            f"this is {known[0]}, which is not read; {known[1]}. If it is one edge a line after all, "
            f"give {option(format='edges')}"
        )


def _is_metis_graph(file: InputFile) -> bool:
    """Whether the lines hold each of the declared links twice. Unless the name says so, they must mirror."""
    heading = _METIS_HEADING.match(opening_text(file))
    if heading is None or file.suffix in (".hgr", ".hmetis"):
        return False
    n_nodes, n_links = int(heading[1]), int(heading[2])
    sized, weighted, links_weighted = map(int, (heading[3] or "").zfill(3))
    named, text = file.suffix in (".graph", ".metis", ".chaco"), whole_text(file)
    if not named and (int(heading[3] or 0) or abs(text.count(b"\n") - n_nodes) > text.count(b"%") + 2):
        return False
    with suppress(InputError):
        body = numeric.numeric_rows(file.for_trial())[1:]
        expected = 2 * n_links * (1 + links_weighted) + n_nodes * (sized + weighted * int(heading[4] or 1))
        if len(body.cells) != expected or len(body) > n_nodes or named:
            return len(body.cells) == expected and len(body) <= n_nodes
        own = np.repeat(np.arange(1, len(body) + 1), body.sizes)
        other = numeric.ids_from_one(body.cells, "node", n_nodes)
        mirrored = np.array_equal(np.sort(own * (n_nodes + 1) + other), np.sort(other * (n_nodes + 1) + own))
        return n_nodes > 3 and mirrored and not (own == other).any()
    return False
