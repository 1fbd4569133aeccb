"""What `read` would not get back from a hypergraph written as text: a notice for each, or a refusal."""

import io
from collections.abc import Hashable, Sequence
from contextlib import suppress

from hypermi.core.incidences import id_tuple
from hypermi.errors import InputError, counted, notify
from hypermi.hypergraph import Hypergraph
from hypermi.io.files import opened
from hypermi.io.formats import edge_lines
from hypermi.io.formula_guard import unguard
from hypermi.io.options import Options, option
from hypermi.io.text.numbers import PLAIN_INTEGER
from hypermi.writers.text_ids import is_integer

HIF_KEEPS_THEM = "HIF (.json) keeps them"
LINES_THAT_DECIDE = 500  # a reader tells a file's layout from no more than these


def check_text_ids(ids: Sequence[Hashable], noun: str, container: str = "csv") -> None:
    """Ids are read as integers if all look like integers, else as text; a workbook's are trimmed."""
    if set(map(type, ids)) == {int}:
        return
    texts, trimmed = list(map(str, ids)), container == "xlsx"
    for text in texts:
        if not (text.strip() if trimmed else text) or "\r" in text or "\0" in text:
            raise InputError(
                f"the {noun} id {text!r:.80} is blank or holds a carriage return or NUL, and such ids "
                f"would not be read back; {HIF_KEEPS_THEM}"
            )
    if trimmed and (cut := sum(text != unguard(text.strip()) for text in texts)):
        notify(
            f"{counted(cut, f'{noun} id')} will be read back without outer spaces or an apostrophe "
            f"before a formula; {HIF_KEEPS_THEM}"
        )
    if container != "parquet":  # whose columns have types
        _note_retyped(ids, texts, noun)


def _note_retyped(ids: Sequence[Hashable], texts: Sequence[str], noun: str) -> None:
    integers = sum(map(is_integer, ids))
    all_digits = all(map(PLAIN_INTEGER.fullmatch, texts))
    if changed := len(ids) - integers if all_digits else integers:
        kind = "integers" if all_digits else "text, like the rest"
        notify(f"{counted(changed, f'{noun} id')} will be read back as {kind}; {HIF_KEEPS_THEM}")


def note_lost_edge_ids(H: Hypergraph, format_has: str) -> None:
    """Ids that only count the edges are no loss."""
    counting = (tuple(range(H.n_edges)), tuple(range(1, H.n_edges + 1)))
    if not all(map(is_integer, H.edge_ids)) or H.edge_ids not in counting:
        notify(f"{format_has} no edge ids: those of {counted(H.n_edges, 'edge')} left out; {HIF_KEEPS_THEM}")


def note_misleading_lines(lines: Sequence[str], members: Sequence[str]) -> None:
    """The first edge lines, which hold these members, may look like a header or a matrix."""
    with suppress(InputError), opened(io.BytesIO("\n".join(lines).encode()), Options()) as file:
        if edge_lines.recognises(file):
            found = edge_lines.read(file)
            nodes = id_tuple(found.nodes)
            if [str(nodes[node]) for node in found.members.tolist()] == members:
                return
    plainly = option(format="edges", header=False, delimiter=",")
    notify(f"these edge lines look like a table of another kind; read them back with {plainly}")
