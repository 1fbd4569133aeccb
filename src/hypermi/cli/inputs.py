"""The hypergraph that a command works on: FILE and the flags that say how to read it, defined once."""

from __future__ import annotations

import functools
import inspect
from collections.abc import Callable
from dataclasses import dataclass, fields
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, Literal

import typer

from hypermi.errors import InputError, counted, notify
from hypermi.io.formats import FORMATS

if TYPE_CHECKING:
    from hypermi.hypergraph import Hypergraph

READING, SHAPING = "Reading the file", "Changing the hypergraph, in this order"


def _flag(name: str, metavar: str | None, help: str, panel: str = READING) -> Any:
    return typer.Option(name, metavar=metavar, help=help, rich_help_panel=panel, show_default=False)


@dataclass(frozen=True)
class ReadingFlags:
    """One field for each keyword of `read`."""

    format: Annotated[str | None, _flag("--format", "NAME", f"{', '.join(FORMATS)}.")] = None
    edge: Annotated[
        str | None,
        _flag(
            "--edge",
            "COLUMN",
            "A table's edge column, by header or position from 1; or several, with commas.",
        ),
    ] = None
    node: Annotated[
        str | None,
        _flag(
            "--node",
            "COLUMN",
            "A table's column of nodes or of lists of them; for one edge a row, several: a,b,c.",
        ),
    ] = None
    weight: Annotated[
        str | None, _flag("--weight", "COLUMN", "A table's column of edge weights, or none.")
    ] = None
    split: Annotated[
        str | None, _flag("--split", "TEXT", "What parts the members within a cell, such as ';', or none.")
    ] = None
    nodes_in: Annotated[
        str | None, _flag("--nodes-in", "SIDE", "rows or columns: the side of a matrix that is the nodes.")
    ] = None
    delimiter: Annotated[
        str | None, _flag("--delimiter", "CHAR", "The character between cells, or tab or space.")
    ] = None
    header: Annotated[
        bool | None, _flag("--header/--no-header", None, "Whether the first row names the columns.")
    ] = None
    encoding: Annotated[str | None, _flag("--encoding", "NAME", "The text encoding, such as cp1251.")] = None
    names: Annotated[
        str | None, _flag("--names", "FILE", "Names to replace the ids: line i names node i.")
    ] = None
    sheet: Annotated[
        str | None, _flag("--sheet", "SHEET", "A workbook's sheet, by name or position from 1.")
    ] = None


@dataclass(frozen=True)
class Input(ReadingFlags):
    """Where the hypergraph comes from, and what is done to it first."""

    file: Annotated[
        str | None,
        typer.Argument(metavar="FILE", help="The hypergraph; - reads standard input.", show_default=False),
    ] = None
    example: Annotated[bool, typer.Option("--example", help="Use the bundled recipes in place of FILE.")] = (
        False
    )
    dual: Annotated[bool, _flag("--dual", None, "Swap nodes and edges, to cluster the edges.", SHAPING)] = (
        False
    )
    max_edge_size: Annotated[
        int | None, _flag("--max-edge-size", "N", "Set aside edges of more nodes than this.", SHAPING)
    ] = None
    project: Annotated[
        Literal["simple", "multi"] | None,
        _flag(
            "--project",
            "KIND",
            "Replace edges by pairs: each once (simple), or once an edge (multi).",
            SHAPING,
        ),
    ] = None

    @property
    def path(self) -> str:
        """The file to read."""
        if self.example == (self.file is not None):
            raise InputError(
                "give a FILE or --example, not both" if self.example else "give a FILE, or try --example"
            )
        if self.file is not None:
            return self.file
        from hypermi.datasets.bundled import EXAMPLE_PATH

        return str(EXAMPLE_PATH)

    @property
    def files(self) -> dict[str, str | None]:
        """Every file that loading reads, by what the user knows it as."""
        from hypermi.io.formats.benson import partner_of

        found = partner_of(Path(self.path).parent, Path(self.path).name)
        partner = None if found is None else str(found)
        return {"FILE": self.path, "the other file of its pair": partner, "--names": self.names}

    def load(self) -> Hypergraph:
        """Read the hypergraph and change it as asked."""
        from hypermi.reading import read

        given = {field.name: getattr(self, field.name) for field in fields(ReadingFlags)}
        H = read(self.path, **{name: value for name, value in given.items() if value is not None})
        if self.dual:
            H = H.dual()
        if self.max_edge_size is not None:
            before, H = H.n_edges, H.filter(max_edge_size=self.max_edge_size)
            if dropped := before - H.n_edges:
                notify(f"{counted(dropped, 'edge')} of more than {self.max_edge_size:,} nodes set aside")
        return H if self.project is None else H.project(self.project)


def takes_input(command: Callable[..., None]) -> Callable[..., None]:
    """Show Typer the fields of `Input` in place of the command's first parameter, and gather them again."""
    shared = inspect.signature(Input).parameters
    annotations = {
        **inspect.get_annotations(ReadingFlags, eval_str=True),
        **inspect.get_annotations(Input, eval_str=True),
    }
    _, *own = inspect.signature(command, eval_str=True).parameters.values()
    file, *flags = (
        shared[name].replace(annotation=annotations[name]) for name in dict.fromkeys(["file", *shared])
    )

    @functools.wraps(command)
    def gathered(**values: Any) -> None:
        command(Input(**{name: values.pop(name) for name in shared}), **values)

    parameters = [one.replace(kind=one.KEYWORD_ONLY) for one in (file, *own, *flags)]
    gathered.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
    gathered.__annotations__ = {one.name: one.annotation for one in parameters}
    return gathered
