"""KONECT: a comment with the kind of network, one with its counts, and a line for each link."""

import re

import numpy as np

from hypermi.core.incidences import Incidences
from hypermi.errors import counted
from hypermi.io import limits
from hypermi.io.coding import coded_integers, from_pairs, from_runs, with_unused
from hypermi.io.files import InputFile
from hypermi.io.matrices import chosen_side
from hypermi.io.text import numeric
from hypermi.io.text.decoding import opening_text
from hypermi.io.text.rows import Rows
from hypermi.io.weights import tell_of_directions, tell_of_unused_weights

OPTIONS = {"nodes_in"}
_HEADING = re.compile(
    r"\s*+%[ \t]*(bip|sym|asym)((?:[ \t]+\w+)*)[ \t]*\n"
    r"(?:\s*+%[ \t]*([0-9]{1,18})[ \t]+([0-9]{1,18})[ \t]+([0-9]{1,18})[ \t]*\n)?",
    re.IGNORECASE,
)


def recognises(file: InputFile) -> bool:
    """By its first line."""
    return _HEADING.match(opening_text(file)) is not None


def read(file: InputFile) -> Incidences:
    """In a bipartite network one side is the edges; in any other, each link is an edge of two nodes."""
    heading = _HEADING.match(opening_text(file))
    kind = heading[1].lower() if heading else "bip"
    file.details.append({"bip": "bipartite", "sym": "undirected", "asym": "directed"}[kind])
    rows = numeric.numeric_rows(file)
    numeric.check_row_sizes(rows, 2, 4, "two ids, and perhaps a weight and a time")
    counts = [int(count) for count in heading.groups()[2:]] if heading and heading[3] else None
    if counts:
        _check_counts(file, rows, counts)
    weighting = heading[2].lower() if heading else ""
    if "dynamic" in weighting:
        rows = _links_that_remain(file, rows, symmetric=kind == "sym")
    elif "signed" in weighting:
        rows = _positive_links(file, rows)
    bounds = counts[1:] if counts else (None, None)
    ends = [numeric.ids_from_one(rows.columns([side]), "id", bounds[side]) for side in range(2)]
    if timed := int(np.count_nonzero(rows.sizes == 4)):
        file.notices.append(f"the times of {counted(timed, 'link')} set aside")
    if kind != "bip":
        tell_of_directions(file, len(rows) * (kind == "asym"))
        members = with_unused(coded_integers(np.column_stack(ends).ravel()), bounds[0] or 0)
        return from_runs(members, np.full(len(rows), 2), numeric.weights_in(rows.columns([2])))
    given = rows.columns([2])
    tell_of_unused_weights(file, given[given.filled].numbers("the weight").tolist(), "incidence")
    side = int(chosen_side(file, meaning="ids in the first column") == "columns")
    return from_pairs(
        coded_integers(ends[1 - side]), with_unused(coded_integers(ends[side]), bounds[side] or 0)
    )


def _links_that_remain(file: InputFile, rows: Rows, *, symmetric: bool) -> Rows:
    """A dynamic network adds a link with +1 and removes it with -1. Its last event decides."""
    ends = rows.columns([0, 1]).whole_numbers("id").reshape(-1, 2)
    ends = np.sort(ends, axis=1) if symmetric else ends
    order = np.lexsort((np.nan_to_num(rows.columns([3]).numbers("the time")), *ends.T))
    is_last = np.append((ends[order[1:]] != ends[order[:-1]]).any(axis=1), True)
    removed = rows.columns([2]).numbers("the weight")[order] < 0
    gone = counted(int(np.count_nonzero(is_last & removed)), "link")
    file.notices.append(f"a dynamic network is read as it stands at the end: {gone} removed by then")
    return rows.without(order[~is_last | removed])


def _positive_links(file: InputFile, rows: Rows) -> Rows:
    negative = np.flatnonzero(rows.columns([2]).numbers("the weight") < 0)
    if len(negative):
        file.notices.append(f"{counted(len(negative), 'negative link')} set aside: only ties join nodes")
    return rows.without(negative)


def _check_counts(file: InputFile, rows: Rows, counts: list[int]) -> None:
    if max(counts[1:]) > 2 * len(rows) + limits.MAX_UNUSED_IDS:
        cause = f"past the limit of {limits.MAX_UNUSED_IDS:,} more than are used"
        raise file.error(f"declares {max(counts[1:]):,} ids, {cause}", "line 2")
    # Where a third column counts repeated links, the declared number may include the repeats.
    if (
        counts[0] != len(rows)
        and counts[0] != np.nan_to_num(rows.columns([2]).numbers("the weight"), nan=1).sum()
    ):
        raise file.error(
            f"declares {counts[0]:,} links, but {len(rows):,} follow; is the file cut off?", "line 2"
        )
