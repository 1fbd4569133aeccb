"""PaToH: the first id, the numbers of cells, nets and pins, a line for each net, then any cell weights."""

import re

from hypermi.core.incidences import Incidences
from hypermi.errors import InputError
from hypermi.io.coding import from_runs
from hypermi.io.files import InputFile
from hypermi.io.options import option
from hypermi.io.text import numeric
from hypermi.io.text.decoding import opening_text, whole_text
from hypermi.io.weights import tell_of_unused_weights

OPTIONS: set[str] = set()
_CELLS_WEIGHTED, _NETS_WEIGHTED = 1, 2  # the bits of the weighting scheme
_HEADING = re.compile(
    r"(?:\s*+%[^\n]*+\n)*+\s*+[01][ \t]+[0-9]+[ \t]+([0-9]{1,18})[ \t]+[0-9]+"
    r"([ \t]+[0-3](?:[ \t]+[0-9]+)?)?[ \t]*[%\n]"
)


def recognises(file: InputFile) -> bool:
    """By its name, or by a first line that counts the lines and the ids that follow."""
    if file.suffix == ".patoh":
        return True
    heading = _HEADING.match(opening_text(file))
    if heading is None or file.has_table_options or int(heading[1]) < 2:
        return False
    text = whole_text(file)
    spare = text.count(b"\n") - text.count(b"%") - int(heading[1])
    if spare < -text.count(b"%") or (not heading[2] and spare > int(heading[1]) + 20):
        return False
    try:
        read(file.for_trial())
    except InputError:
        return False
    file.notices.append(f"the first line is taken as PaToH counts; if an edge give {option(format='edges')}")
    return True


def read(file: InputFile) -> Incidences:
    """The nets, and all declared cells."""
    rows = numeric.numeric_rows(file)
    heading, body = rows[:1], rows[1:]
    numeric.check_row_sizes(heading, 4, 6, "the first id and the numbers of cells, nets and pins")
    counts = heading.cells.whole_numbers("the count").tolist()
    first, n_cells, n_nets, n_pins, scheme, n_constraints = counts + [0, 1][len(counts) - 4 :]
    if first not in (0, 1) or scheme not in range(4):
        raise heading.error(0, "the first id must be 0 or 1, and the weighting scheme 0 to 3")
    numeric.check_declared(heading, n_nets, "nets", len(body))
    numeric.check_declared(heading, n_cells, "cells", len(body.cells))
    nets, rest = body[:n_nets], body[n_nets:]
    numeric.check_row_count(heading, nets if scheme & _CELLS_WEIGHTED else body, n_nets, f"{n_nets:,} nets")
    weights = numeric.weights_in(nets.columns([0])) if scheme & _NETS_WEIGHTED else None
    nets = nets.from_column(1) if scheme & _NETS_WEIGHTED else nets
    for declared, found, what in (
        (n_pins, len(nets.cells), "pins"),
        (n_cells * n_constraints * (scheme & _CELLS_WEIGHTED), len(rest.cells), "cell weights"),
    ):
        if declared != found:
            raise heading.error(
                0, f"declares {declared:,} {what}, but {found:,} follow; is the file cut off?"
            )
    tell_of_unused_weights(file, numeric.weights_in(rest.cells).tolist(), "node")
    return from_runs(numeric.declared_nodes(nets.cells, "cell", n_cells, first), nets.sizes, weights)
