"""Reading the records of a version 1 checkpoint, which named each task by its place in the run."""

import hashlib
from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np

from hypermi.arrays import Ints
from hypermi.running.jobs import Outcome

# The options that an identity left out unless they were given. It always held the others that it knew.
OPTIONAL = ("initial", "fixed", "schedule")

# The values that hold a partition, each with the one that holds its saving.
_SAVING_OF = {"labels": "saving", "start": "promise"}


def key_of(identity: Mapping[str, Any], facts: Mapping[str, Any]) -> str | None:
    """The key of a task that is still run in the same way, or None for a step of the search."""
    if identity.get("function") == "anneal":
        return f"chain {facts['task']}"
    return f"task {facts['task']}" if "experiment" in identity else None


def partitions(outcomes: Iterable[Outcome]) -> list[Ints]:
    """The distinct partitions in the outcomes of a search or a scan, those that saved most first."""
    found: dict[bytes, tuple[float, Ints]] = {}
    for outcome in outcomes:
        for name, labels in outcome.items():
            number, dot, field = name.rpartition(".")
            if field in _SAVING_OF and len(labels):
                saving, digest = outcome.get(number + dot + _SAVING_OF[field], 0.0), _digest(labels)
                if digest not in found or saving > found[digest][0]:
                    found[digest] = saving, labels.astype(np.int32)
    return [labels for _, labels in sorted(found.values(), key=lambda each: -each[0])]


def _digest(labels: Ints) -> bytes:
    """The same for any numbering of the same clusters."""
    _, first_members, clusters = np.unique(labels, return_index=True, return_inverse=True)
    return hashlib.sha256(first_members[clusters].data).digest()
