"""What ``hypermi cluster`` does once it has labels: the stages that were asked for, and their outputs."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import partial
from typing import TYPE_CHECKING, Any

import hypermi
from hypermi import verdict
from hypermi.cli import summary
from hypermi.cli.outputs import Destination
from hypermi.cli.saving import Saving
from hypermi.cli.stages import EXPECTED, Stages, cause_of
from hypermi.cli.terminal import say
from hypermi.errors import notify

if TYPE_CHECKING:
    from hypermi.attributes import Attributes
    from hypermi.hypergraph import Hypergraph
    from hypermi.levels import Hierarchy
    from hypermi.result import Labelling, Result


@dataclass(frozen=True, kw_only=True)
class Wanted:
    """What was asked for besides the labels."""

    confidence: bool = False
    levels: bool = False
    shuffles: int | None = None
    memberships: Mapping[str, Destination] = field(default_factory=dict)  # by flag
    report: str | None = None
    command: Sequence[str] = ()
    truth: Mapping[Hashable, Any] | None = None
    described_by: Attributes | None = None
    quiet: bool = False


class Findings:
    """A result, and what the later stages add to it. `keywords` are for the stages that search."""

    def __init__(
        self, H: Hypergraph, result: Result, wanted: Wanted, stages: Stages, keywords: Mapping[str, Any]
    ) -> None:
        self.H, self.result, self.wanted, self.stages = H, result, wanted, stages
        self.keywords = dict(keywords)
        self.saving = Saving()
        self.written: list[str] = []
        self.posterior: Any = None
        self.tree: Hierarchy | None = None
        self.memberships: Any = None
        self.significance: Any = None

    def deliver(self, destination: Destination) -> None:
        """Write the labels as soon as their columns are known, then go on with the rest."""
        wanted, stages = self.wanted, self.stages
        with self.saving:
            try:
                self._find_columns(destination)
            finally:
                stages.regardless(partial(self._write_labels, destination))
            self._tell(summary.summary, self.H, self.result, self._truth)
            self._tell_levels()
            if wanted.described_by is not None and not wanted.quiet:
                stages.run("the description", self._describe)
            if wanted.memberships:
                stages.run(" and ".join(wanted.memberships), self._write_memberships)
            if wanted.shuffles is not None:
                shuffle = partial(self._search, hypermi.significance, shuffles=wanted.shuffles)
                self.significance = stages.run("--shuffles", shuffle)
                self._tell(summary.shuffles, self.significance, wanted.shuffles)
            if wanted.report is not None:
                stages.run("--report", partial(self._write_report, wanted.report))
            self._tell(summary.wrote, self.written)
            stages.finish()

    @property
    def _truth(self) -> Mapping[Hashable, Any] | None:
        """After Ctrl-C, nothing is started that takes time."""
        return None if self.stages.interrupted else self.wanted.truth

    def _tell(self, lines_of: Callable[..., list[str]], *arguments: Any) -> None:
        if not self.wanted.quiet:
            say(*lines_of(*arguments))

    def _search(self, solver: Callable[..., Any], **more: Any) -> Any:
        if any(found is not None and found.stopped == "workers_lost" for found in (self.result, self.tree)):
            self.keywords["executor"] = None
        return solver(self.H, self.result, time_limit=self.stages.share(), **self.keywords, **more)

    def _find_columns(self, destination: Destination) -> None:
        if self.wanted.confidence:
            self.posterior = self.stages.run("--confidence", lambda: hypermi.posterior(self.H, self.result))
        if self.wanted.levels:
            self.tree = self.stages.run("--levels", partial(self._find_levels, destination))

    def _find_levels(self, destination: Destination) -> Any:
        destination.save_meanwhile(self.H, self.result, self.posterior)  # in case the process is killed
        return self._search(hypermi.hierarchy)

    def _write_labels(self, destination: Destination) -> None:
        if destination.save(self.saving, self.H, self.result, self.posterior, self.tree):
            self.written.append(destination.path)

    def _tell_levels(self) -> None:
        is_shown = self.wanted.report is not None or not self.wanted.quiet
        if self.wanted.levels:
            self._tell(summary.levels, self.H, self.result, self.tree, self._truth)
        elif is_shown and self.result.n_clusters > verdict.MANY_CLUSTERS and not self.stages.interrupted:
            self.tree = self.stages.run("how the clusters nest", self._levels_above)
            self._tell(summary.levels_unasked, self.result, self.tree)

    def _levels_above(self) -> Any:
        """Nobody asked for these, so their failure is no error."""
        from hypermi.solvers.nesting import levels_above

        try:
            return self._search(levels_above)
        except EXPECTED as failure:
            notify(f"could not tell how the clusters nest: {cause_of(failure)}")
            return None

    def _describe(self) -> None:
        """The clusters or, if they are too many to show, the finest level that is not."""
        labels: Labelling = self.result
        noun = "cluster"
        if self.wanted.levels and self.tree is not None and labels.n_clusters > verdict.MANY_CLUSTERS:
            depth = max(1, sum(level.n_clusters <= verdict.MANY_CLUSTERS for level in self.tree.levels))
            labels, noun = self.tree.levels[depth - 1], f"group of level {depth}"
        say(*summary.description(labels, self.wanted.described_by, noun))

    def _find_memberships(self) -> None:
        self.memberships = hypermi.memberships(self.H, self.result, n_jobs=self.keywords["n_jobs"])

    def _write_memberships(self) -> None:
        self._find_memberships()
        for place in self.wanted.memberships.values():
            if place.save_memberships(self.saving, self.H, self.memberships):
                self.written.append(place.path)
        self._tell(summary.overlap, self.memberships)

    def _write_report(self, path: str) -> None:
        """The page starts no search of its own, which would heed neither --jobs nor --time-limit."""
        if not (self.wanted.memberships or self.result.stopped) and self.result.n_clusters > 1:
            self._find_memberships()
        write = partial(
            hypermi.report,
            self.H,
            self.result,
            truth=self.wanted.truth,
            command=self.wanted.command,
            posterior=self.posterior,
            hierarchy=self.tree or False,
            memberships=self.memberships or False,
            significance=self.significance,
            attributes=self.wanted.described_by,
        )
        if self.saving.write(path, write):
            self.written.append(path)
