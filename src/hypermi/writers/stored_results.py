"""The JSON form of a whole result, which later releases must keep reading. See docs/outputs.md."""

from collections.abc import Hashable, Mapping
from typing import Any, Literal

import msgspec
import numpy as np
from scipy import sparse

from hypermi.arrays import Floats
from hypermi.writers import envelope
from hypermi.writers.envelope import Bits, Cluster, Heading, Position, as_bits, checked_clusters
from hypermi.writers.packing import PackedRows, packed_rows, unpacked_rows
from hypermi.writers.records import AttributesRecord, RestartRecord, ResultRecord
from hypermi.writers.typed_ids import stored_ids


class StoredRestart(msgspec.Struct):
    """A chain or start."""

    model: str
    entropy: Bits
    clusters: list[Cluster]
    trace: list[tuple[Bits, Bits]]


class StoredRival(msgspec.Struct):
    """How a rival partition compares."""

    ari: float
    bits_saved: Bits
    n_clusters: Position


class StoredAttributes(msgspec.Struct):
    """The attributes that were clustered with."""

    columns: list[str]
    values: list[str]
    column_of: list[Position]
    matrix: PackedRows


class StoredResult(Heading, kw_only=True, omit_defaults=True):
    """A result. Fields added later without a new version need a default."""

    method: str
    model: str
    code: str
    entropy: Bits
    description_length: Bits
    bits_saved: Bits
    savings: dict[str, Bits]
    repeats: Literal["count", "once", "damped"] = "count"
    seed: int
    stopped: str | None
    call: dict[str, Any]
    nodes: list[Any]
    clusters: list[Cluster]
    confidence: list[float | None] | None = None
    pinned: list[Position]
    restarts: list[StoredRestart]
    rival: StoredRival | None = None
    attribute_bits: dict[str, Bits] | None = None
    attributes: StoredAttributes | None = None
    beliefs: PackedRows | None = None


def stored_result(result: ResultRecord, confidence: Floats | None = None) -> StoredResult:
    """What a result's file holds."""
    repeats: Any = result.repeats
    rival = result.rival
    return StoredResult(
        **envelope.heading(envelope.RESULT),
        method=result.method,
        model=result.model,
        code=result.code,
        entropy=as_bits(result.entropy),
        description_length=as_bits(result.description_length),
        bits_saved=as_bits(result.bits_saved),
        savings={name: as_bits(bits) for name, bits in result.savings.items()},
        repeats=repeats,
        seed=int(result.seed),
        stopped=result.stopped,
        call=dict(result.call),
        nodes=stored_ids(result.nodes),
        clusters=result.clusters.tolist(),
        confidence=None if confidence is None else confidence.tolist(),
        pinned=result.pinned.tolist(),
        restarts=[
            StoredRestart(
                restart.model,
                as_bits(restart.entropy),
                restart.clusters.tolist(),
                [(as_bits(step), as_bits(entropy)) for step, entropy in restart.trace.tolist()],
            )
            for restart in result.restarts
        ],
        rival=None if rival is None else StoredRival(rival[0], as_bits(rival[1]), rival[2]),
        attribute_bits={name: as_bits(bits) for name, bits in result.attribute_bits.items()} or None,
        attributes=None if result.attributes is None else _stored_attributes(result.attributes),
        beliefs=None if result.beliefs is None else packed_rows(result.beliefs),
    )


def decoded_result(content: bytes) -> ResultRecord:
    """The result in the content of its file. Damage raises what `envelope.damage_explained` explains."""
    stored = msgspec.json.decode(content, type=StoredResult)
    return restored_result(stored, envelope.checked_nodes(stored.nodes))


def restored_result(stored: StoredResult, nodes: tuple[Hashable, ...]) -> ResultRecord:
    """The result of these nodes that was stored."""
    if max(stored.pinned, default=-1) >= len(nodes):
        raise ValueError("a pinned node is not among its nodes")
    clusters, rival = checked_clusters(stored.clusters, len(nodes)), stored.rival
    shape = len(nodes), int(clusters.max(initial=-1)) + 1
    return ResultRecord(
        nodes=nodes,
        clusters=clusters,
        method=stored.method,
        model=stored.model,
        code=stored.code,
        entropy=float(stored.entropy),
        description_length=float(stored.description_length),
        bits_saved=float(stored.bits_saved),
        savings=_floats(stored.savings),
        repeats=stored.repeats,
        seed=stored.seed,
        stopped=stored.stopped,
        call=stored.call,
        pinned=np.array(stored.pinned, np.int64),
        restarts=[
            RestartRecord(
                checked_clusters(restart.clusters, len(nodes)),
                restart.model,
                float(restart.entropy),
                np.array(restart.trace, object).astype(np.float64).reshape(-1, 2),
            )
            for restart in stored.restarts
        ],
        rival=None if rival is None else (rival.ari, float(rival.bits_saved), rival.n_clusters),
        attribute_bits=_floats(stored.attribute_bits or {}),
        attributes=None if stored.attributes is None else _attributes(stored.attributes, len(nodes)),
        beliefs=None if stored.beliefs is None else _beliefs(stored.beliefs, shape),
    )


def _floats(bits: Mapping[str, Bits]) -> dict[str, float]:
    return {name: float(value) for name, value in bits.items()}


def _stored_attributes(attributes: AttributesRecord) -> StoredAttributes:
    columns, values, column_of, matrix = attributes
    present = matrix.copy()
    present.eliminate_zeros()
    return StoredAttributes(
        list(columns), list(values), column_of.tolist(), packed_rows(present, values=False)
    )


def _attributes(stored: StoredAttributes, n_nodes: int) -> AttributesRecord:
    if len(stored.column_of) != len(stored.values) or max(stored.column_of, default=-1) >= len(
        stored.columns
    ):
        raise ValueError("its attributes' values do not fit their columns")
    matrix = unpacked_rows(stored.matrix, (n_nodes, len(stored.values)), "attributes")
    column_of = np.array(stored.column_of, np.int32)
    return AttributesRecord(tuple(stored.columns), tuple(stored.values), column_of, matrix)


def _beliefs(stored: PackedRows, shape: tuple[int, int]) -> sparse.csr_array:
    beliefs = unpacked_rows(stored, shape, "beliefs")
    if not ((beliefs.data >= 0) & (beliefs.data <= 1 + 1e-3)).all():
        raise ValueError("its beliefs are not probabilities")
    return beliefs
