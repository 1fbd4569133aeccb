"""A hypergraph as rows: one for each edge (edge lines, hMETIS) or one for each incidence (a long table)."""

from collections.abc import Hashable, Iterator, Sequence
from itertools import chain, count, islice, pairwise
from typing import IO

import numpy as np

from hypermi.arrays import Ints, row_of_each
from hypermi.errors import InputError, counted, notify
from hypermi.hypergraph import Hypergraph, incidences_of
from hypermi.labels import nodes_in_edges
from hypermi.writers.reading_back import (
    HIF_KEEPS_THEM,
    LINES_THAT_DECIDE,
    check_text_ids,
    note_lost_edge_ids,
    note_misleading_lines,
)
from hypermi.writers.tables import ROWS_AT_ONCE, IdColumn, Table, guarded, quoted, write_lines
from hypermi.writers.text_ids import as_text, is_integer

MAX_REPEATED_INCIDENCES = 10_000_000  # what writing weights as repeated lines may add


def write_edge_lines(H: Hypergraph, stream: IO[bytes], raw_ids: bool) -> None:
    """Members between commas. A whole weight is that many lines, and a lone node is a line of its own."""
    data, repeats = incidences_of(H), _whole_weights(H, "edge lines")
    if (repeats - 1.0) @ np.diff(data.offsets) > MAX_REPEATED_INCIDENCES:
        raise InputError(f"these weights are too large to write as repeated lines; {HIF_KEEPS_THEM}")
    texts = as_text(H.nodes, "node")
    check_text_ids(H.nodes, "node")
    cells = texts if raw_ids else guarded(texts, "node")
    lone = _lone_nodes(H, "a line")
    if weighted := int(np.count_nonzero(repeats > 1)):
        notify(f"edge lines have no weights: {counted(weighted, 'edge')} written once for each observation")
    note_lost_edge_ids(H, "edge lines have")
    lines = _edge_lines(H, list(map(quoted, cells)), ",")
    opening = list(islice(lines, LINES_THAT_DECIDE))
    if opening:
        note_misleading_lines(opening, [texts[node] for node in data.members[: data.offsets[len(opening)]]])
    counted_lines = zip(chain(opening, lines), repeats.tolist(), strict=True)
    write_lines(stream, (f"{line}\n" * times for line, times in counted_lines))
    write_lines(stream, (quoted(cells[node], always=" " in cells[node]) + "\n" for node in lone))


def write_hmetis(H: Hypergraph, stream: IO[bytes]) -> None:
    """The counts, then each edge's weight, if there are any, and its members as numbers from 1."""
    weights = _whole_weights(H, "hMETIS")
    numbers: Sequence[Hashable] = range(1, H.n_nodes + 1)
    if all(map(is_integer, H.nodes)) and set(H.nodes) == set(numbers):
        numbers = H.nodes
    else:
        notify(
            f"hMETIS has no node ids: {counted(H.n_nodes, 'node')} numbered from 1 in the order of the "
            f"hypergraph's nodes; {HIF_KEEPS_THEM}"
        )
    note_lost_edge_ids(H, "hMETIS has")
    weighted = bool((weights != 1).any())
    stream.write(f"{H.n_edges} {H.n_nodes}{' 1' if weighted else ''}\n".encode())
    lines = zip(weights.tolist(), _edge_lines(H, list(map(str, numbers)), " "), strict=True)
    write_lines(stream, (f"{weight} {line}\n" if weighted else f"{line}\n" for weight, line in lines))


def long_table(H: Hypergraph, container: str) -> Table:
    """The columns edge, node and, if there are any weights, weight. A lone node is an edge of its own."""
    data = incidences_of(H)
    lone = _lone_nodes(H, "an edge")
    check_text_ids(H.nodes, "node", container)
    check_text_ids(H.edge_ids, "edge", container)
    taken = set(map(str, H.edge_ids))
    fresh: Iterator[Hashable] = count(H.n_edges)
    if not all(map(is_integer, H.edge_ids)):
        fresh = map("alone-{}".format, count(1))
    unused = (edge for edge in fresh if str(edge) not in taken)
    edge_ids = (*H.edge_ids, *islice(unused, len(lone)))
    edges = np.concatenate([row_of_each(data.offsets), np.arange(H.n_edges, len(edge_ids))])
    table = {
        "edge": IdColumn(edge_ids, edges, may_clash=False),
        "node": IdColumn(H.nodes, np.concatenate([data.members, lone]), may_clash=False),
    }
    if (H.weights == 1).all():
        return table
    return {**table, "weight": np.concatenate([H.weights, np.ones(len(lone))])[edges]}


def _edge_lines(H: Hypergraph, cells: list[str], separator: str) -> Iterator[str]:
    data, distinct = incidences_of(H), np.array(cells, object)
    for first in range(0, H.n_edges, ROWS_AT_ONCE):
        offsets = data.offsets[first : first + ROWS_AT_ONCE + 1]
        members = distinct[data.members[offsets[0] : offsets[-1]]].tolist()
        yield from (separator.join(members[a:b]) for a, b in pairwise((offsets - offsets[0]).tolist()))


def _whole_weights(H: Hypergraph, format: str) -> Ints:
    if fractional := int(np.count_nonzero(H.weights % 1)):
        raise InputError(
            f"{format} cannot hold fractional weights, as on {counted(fractional, 'edge')} here; "
            "write a long table (.csv) or HIF (.json)"
        )
    return H.weights.astype(np.int64)


def _lone_nodes(H: Hypergraph, holder: str) -> Ints:
    lone = np.flatnonzero(~nodes_in_edges(H))
    if len(lone):
        notify(f"{counted(len(lone), 'node')} in no edge written as {holder} of one node each")
    return lone
