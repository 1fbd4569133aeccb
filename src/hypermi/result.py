"""What a solver returns."""

from __future__ import annotations

import os
from collections.abc import Hashable, Mapping
from dataclasses import dataclass, field, fields
from functools import cached_property
from itertools import islice
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from hypermi import display
from hypermi.arrays import Floats, Ints
from hypermi.attributes import Attributes
from hypermi.errors import counted
from hypermi.writers.records import AttributesRecord, RestartRecord, ResultRecord

if TYPE_CHECKING:
    from scipy import sparse

SHOWN = 8  # clusters, and members of each, in a repr


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Labelling:
    """A cluster for each node: from 0, largest first, and -1 for a node in no edge."""

    _nodes: tuple[Hashable, ...]
    _clusters: Ints

    @cached_property
    def labels(self) -> dict[Hashable, int]:
        """The cluster of each node id."""
        return dict(zip(self._nodes, self._clusters.tolist(), strict=True))

    @cached_property
    def n_clusters(self) -> int:
        """The number of clusters; nodes in no edge make none."""
        return int(self._clusters.max(initial=-1)) + 1

    @cached_property
    def communities(self) -> list[set[Hashable]]:
        """The members of each cluster, then each node in no edge as a set of its own."""
        groups: list[set[Hashable]] = [set() for _ in range(self.n_clusters)]
        for node, cluster in self.labels.items():
            if cluster < 0:
                groups.append({node})
            else:
                groups[cluster].add(node)
        return groups


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Restart(Labelling):
    """One chain or start.

    Attributes
    ----------
    model, entropy
        The model that it ran under, and the entropy of its labels there, in bits.
    trace
        For a chain, rows of (step, entropy in bits) along the way; else no rows.
    """

    model: str
    entropy: float
    trace: Floats = field(default_factory=lambda: np.empty((0, 2)))

    def __repr__(self) -> str:
        facts = [counted(self.n_clusters, "cluster"), f"{self.model} entropy {self.entropy:,.1f} bits"]
        return display.as_text("Restart", facts)


class Rival(NamedTuple):
    """A partition that differs much from a result's, yet saves nearly as many bits."""

    ari: float  # with the result's labels
    bits_saved: float
    n_clusters: int


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Result(Labelling):
    """A partition with what it costs. Solvers and `load_result` make these.

    Attributes
    ----------
    method
        "search", "anneal" or "propagate": what gave the labels.
    model, code, entropy, description_length
        The entropy and length are exact for the labels under that model and code, in bits.
    bits_saved
        The saving over a single cluster, comparable across models and methods.
    savings
        The bits saved by each contender: the models searched, and "propagation" if it ran.
    repeats
        How repeated and weighted edges were taken: "count", "once" or "damped".
    seed
        The seed that gives this result again.
    restarts
        Each chain or start, with its ``entropy`` and ``labels``.
    stopped
        None if the solver ran to its end, else "time_limit", "interrupt" or "workers_lost".
    """

    method: str
    model: str
    code: str = "bayes"
    entropy: float
    description_length: float
    bits_saved: float
    savings: Mapping[str, float] = field(default_factory=dict)
    repeats: str = "count"
    seed: int
    restarts: tuple[Restart, ...] = ()
    stopped: str | None = None
    _pinned: Ints = field(default_factory=lambda: np.empty(0, np.int64))  # positions of the fixed nodes
    _call: Mapping[str, Any] = field(default_factory=dict)  # "function" and its keywords, as JSON values
    _beliefs: sparse.csr_array | None = None  # nodes × clusters, from the fit that gave the labels
    _rival: Rival | None = None
    _attributes: Attributes | None = None  # those that were clustered with, in the order of `_nodes`
    _attribute_bits: Mapping[str, float] = field(default_factory=dict)  # each column's part of `bits_saved`

    def to_frame(self) -> Any:
        """A pandas data frame with the columns node and cluster."""
        from hypermi.writers.results import result_frame

        return result_frame(self._record())

    def save(
        self,
        path: str | os.PathLike[str],
        *,
        format: str = "auto",
        hypergraph: Any = None,
        posterior: Any = None,
        raw_ids: bool = False,
    ) -> None:
        """Write the result to a file, which is then either whole or as it was.

        Parameters
        ----------
        path
            The file, or "-" for standard output. A name that ends in .gz, .bz2, .xz or .zip is compressed.
        format
            "auto" chooses by the name. Else "csv", "tsv", "parquet" or "xlsx" (the columns node and
            cluster), "json" (all of it, for `load_result`), "hif" (clusters as node attributes) or "tree"
            (Infomap's).
        hypergraph
            The hypergraph that was clustered, which HIF needs.
        posterior
            What `hypermi.posterior` returned, to add a column "confidence". Its rows are the nodes of
            `hypergraph` or, without that, of ``labels``.
        raw_ids
            In CSV and TSV, put no apostrophe before ids that a spreadsheet would run as formulas.
        """
        from hypermi.writers.results import save_result

        record = self._record()
        save_result(record, path, format=format, hypergraph=hypergraph, posterior=posterior, raw_ids=raw_ids)

    def _record(self) -> ResultRecord:
        """What the writers take."""
        plain = {one.name.lstrip("_"): getattr(self, one.name) for one in fields(Result)}
        plain["restarts"] = [RestartRecord(r._clusters, r.model, r.entropy, r.trace) for r in self.restarts]
        if (given := self._attributes) is not None:
            plain["attributes"] = AttributesRecord(given.columns, given.values, given.column_of, given.matrix)
        return ResultRecord(**plain)

    @classmethod
    def _from_record(cls, record: ResultRecord) -> Result:
        own = {one.name: getattr(record, one.name.lstrip("_")) for one in fields(Result)}
        own["restarts"] = tuple(
            Restart(_nodes=record.nodes, _clusters=clusters, model=model, entropy=entropy, trace=trace)
            for clusters, model, entropy, trace in record.restarts
        )
        if record.rival is not None:
            own["_rival"] = Rival(*record.rival)
        if record.attributes is not None:
            own["_attributes"] = Attributes(**record.attributes._asdict())
        return cls(**own)

    def __repr__(self) -> str:
        return display.as_text("Result", self._facts())

    def _repr_html_(self) -> str:
        table = [("cluster", "nodes", "first members")]
        for cluster in range(min(self.n_clusters, SHOWN)):
            members = np.flatnonzero(self._clusters == cluster)
            names = ", ".join(str(self._nodes[node])[:40] for node in islice(members, SHOWN))
            table.append((str(cluster), f"{len(members):,}", names + (", …" if len(members) > SHOWN else "")))
        hidden = self.n_clusters - SHOWN
        notes = [f"and {counted(hidden, 'smaller cluster')}"] if hidden > 0 else []
        return display.as_html("Result", self._facts(), table=table, notes=notes)

    def _facts(self) -> list[str]:
        sizes = np.bincount(self._clusters[self._clusters >= 0])
        shown = ", ".join(map(str, sizes[:SHOWN])) + (", ..." if len(sizes) > SHOWN else "")
        facts = [
            f"{counted(self.n_clusters, 'cluster')} of {shown} nodes",
            "belief propagation" if self.method == "propagate" else f"{self.model} model",
            f"{self.bits_saved:,.1f} bits saved",
        ]
        return [*facts, f"stopped by {self.stopped}"] if self.stopped else facts
