"""How an experiment is run: its seed, and the one way that its tasks reach the workers."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from hypermi.errors import Interrupted
from hypermi.running import Control, Outcome, Runner


@dataclass(frozen=True)
class Session:
    """One run of one experiment. `keywords` are n_jobs, executor, progress and checkpoint."""

    name: str
    seed: int = 0
    keywords: Mapping[str, Any] = field(default_factory=dict)

    def map(
        self,
        task: Callable[[Any, Control, Any], Outcome],
        shared: Any,
        arguments: Iterable[Any],
        identity: Mapping[str, Any],
    ) -> list[Outcome]:
        """Every task's outcome. `identity` holds whatever else a checkpoint has to match."""
        known = {"experiment": self.name, "seed": self.seed, **identity}
        with Runner(shared, identity=lambda: known, **self.keywords) as runner:
            numbered = {f"task {number}": argument for number, argument in enumerate(arguments)}
            outcomes = runner.map(task, numbered, self.name)
            if runner.stopped:
                raise Interrupted
        return list(outcomes.values())


def seed_for(seed: int, *place: int) -> int:
    """The seed of one place in an experiment, unrelated to those of other places and other seeds."""
    return int(np.random.SeedSequence(seed, spawn_key=place).generate_state(1)[0])
