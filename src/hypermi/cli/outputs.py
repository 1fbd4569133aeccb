"""Where and how a command writes what it found. Each output is checked before the work starts."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

from hypermi.atomic import descriptor_of
from hypermi.cli.saving import Saving
from hypermi.errors import InputError
from hypermi.writers import memberships, results
from hypermi.writers.destination import chosen_format

if TYPE_CHECKING:
    from hypermi.hypergraph import Hypergraph
    from hypermi.levels import Hierarchy
    from hypermi.result import Result


@dataclass(frozen=True)
class Destination:
    """A file or standard output, and the format to write there."""

    path: str
    format: str
    raw_ids: bool
    by_edge: bool = False

    @classmethod
    def of_result(cls, path: str, format: str, raw_ids: bool, confidence: bool) -> Destination:
        """Where the labels go."""
        format = results.result_format(path, format)
        if confidence and format == "tree":
            raise InputError("--confidence has no place in a .tree; write a table, JSON or HIF")
        return cls(path, format, raw_ids)

    @classmethod
    def of_memberships(cls, path: str, raw_ids: bool, *, by_edge: bool) -> Destination:
        """Where the nodes' memberships or the edges' clusters go."""
        return cls(
            path, chosen_format(path, None, memberships.FORMATS, memberships.BY_ENDING), raw_ids, by_edge
        )

    def check(self, H: Hypergraph) -> None:
        """Refuse ids that the format cannot hold."""
        results.check_ids_fit(H, self.format, by_edge=self.by_edge)

    def save(
        self,
        saving: Saving,
        H: Hypergraph,
        result: Result,
        posterior: Any = None,
        tree: Hierarchy | None = None,
    ) -> bool:
        """Write the labels, with any confidence and levels, and return whether that worked."""
        write = self._writer(H, result, posterior, tree)
        return saving.write(self.path, write, as_json=partial(write, format="json"))

    def save_meanwhile(self, H: Hypergraph, result: Result, posterior: Any) -> None:
        """Write the labels ahead of a long stage, unless `save` would then add to them, as to a stream."""
        path = Path(self.path)
        with suppress(InputError, OSError):  # `save` will tell
            if descriptor_of(self.path) is None and (path.is_file() or not path.exists()):
                self._writer(H, result, posterior, None)(self.path)

    def save_memberships(self, saving: Saving, H: Hypergraph, found: Any) -> bool:
        """Write the memberships or the edges' clusters, and return whether that worked."""
        write = partial(memberships.save_memberships, found._record(), by_edge=self.by_edge, **self._how(H))
        return saving.write(self.path, write)

    def _writer(self, H: Hypergraph, result: Result, posterior: Any, tree: Hierarchy | None) -> partial[None]:
        levels = None if tree is None else tree._record()
        return partial(
            results.save_result, result._record(), posterior=posterior, tree=levels, **self._how(H)
        )

    def _how(self, H: Hypergraph) -> dict[str, Any]:
        return {"format": self.format, "hypergraph": H, "raw_ids": self.raw_ids}


def check_raw_ids(destinations: Sequence[Destination]) -> None:
    """Refuse --raw-ids if it would change no output."""
    first = destinations[0]
    if first.raw_ids and not any(one.format in ("csv", "tsv") for one in destinations):
        raise InputError(f"--raw-ids applies to CSV and TSV; in {first.format} ids are always as they are")
