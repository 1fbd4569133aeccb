"""GMT gene sets: on each line a set's name, its description and its genes, parted by tabs."""

import re

import numpy as np

from hypermi.core.incidences import Incidences, id_tuple
from hypermi.io.coding import from_runs, renamed
from hypermi.io.files import InputFile
from hypermi.io.options import option
from hypermi.io.text.decoding import opening_text, whole_text
from hypermi.io.text.dialect import Dialect
from hypermi.io.text.rows import split_rows

OPTIONS: set[str] = set()
_NO_GENE = re.compile(r"|na|NA|https?://\S+|.* .*")


def recognises(file: InputFile) -> bool:
    """By its name; or by lines of different lengths whose second cell alone is blank, a link or a phrase."""
    if file.suffix == ".gmt":
        return True
    rows = [
        line.rstrip().split("\t") for line in opening_text(file)[: 1 << 16].split("\n")[:200] if line.strip()
    ]
    rows = rows[:-1] if len(rows) > 3 else rows
    if file.has_table_options or len(set(map(len, rows))) < 2 or not all(len(row) > 2 for row in rows):
        return False
    genes = [gene for row in rows for gene in row[2:]]
    described = all(_NO_GENE.fullmatch(row[1]) for row in rows) and not any(map(_NO_GENE.fullmatch, genes))
    if found := described and len({row[0] for row in rows}) == len(rows) > 2:
        file.notices.append(
            "each line taken as a name, a description and then members, as in GMT; "
            f"{option(format='edges')} takes every cell as a node"
        )
    return found


def read(file: InputFile) -> Incidences:
    """An edge for each set."""
    rows = split_rows(file, whole_text(file), Dialect("\t", quotes=False))
    if len(short := np.flatnonzero(rows.sizes < 2)):
        raise rows.error(short[0], "expected a name, a description and the genes, parted by tabs")
    genes = rows.from_column(2)
    members, ids = genes.cells.ids(), rows.columns([0]).ids().values
    scored = [re.fullmatch(r"(.+),-?[0-9.]+", str(gene)) for gene in id_tuple(members.values[:1000])]
    if scored and all(scored):  # as Enrichr writes: TP53,1.0
        members = renamed(members, [str(gene).partition(",")[0] for gene in members.values])
        file.notices.append("the scores after the genes set aside")
    if len(ids) < len(rows):
        file.notices.append("the sets' names repeat or have gaps; each line is its own edge")
    return from_runs(members, genes.sizes, None, ids if len(ids) == len(rows) else None)
