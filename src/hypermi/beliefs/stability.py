"""Whether beliefs would grow from noise, told by the non-backtracking walk at a tenth of the cost.

Near uniform beliefs, propagation is linear: each member passes to an edge the sum of what its other edges
said. Noise then scatters any lean, while structure above the threshold keeps one and amplifies it.
"""

import numpy as np

from hypermi.arrays import Floats
from hypermi.compiling import kernel
from hypermi.quotient.graph import Quotient
from hypermi.running import Control

STEPS = 24
KEPT = 0.3  # the cosine between two steps, above which a lean persists


def lean_persists(graph: Quotient, alike: bool, rng: np.random.Generator, control: Control) -> bool:
    """`alike` says whether members are expected to lean the same way, or opposite ways."""
    messages = rng.standard_normal(len(graph.members), np.float32)
    leans = np.bincount(graph.members["to"], messages, len(graph.sizes)).astype(np.float32)
    degrees, scale = np.diff(graph.starts).astype(np.float32), 1.0
    for step in range(STEPS):
        before, leans = leans, np.zeros_like(leans)
        _walk(graph, messages, before, leans, scale if alike else -scale)
        # All nodes leaning the same way is no structure, and would outgrow any.
        leans -= np.float32(leans @ (degrees - 1) / degrees.sum())
        norm = float(np.linalg.norm(leans))
        if not norm or control.expired:
            return False
        if step >= 2 and leans @ before > KEPT * norm * np.linalg.norm(before):
            return True
        scale = 1.0 / norm
    return False


@kernel
def _walk(graph: Quotient, messages: Floats, before: Floats, leans: Floats, scale: float) -> None:
    """One step: each edge tells a member what the others lean without it. `leans` gets the nodes' sums."""
    for index in range(len(graph.edges)):
        edge, heard = graph.edges[index], 0.0
        for position in range(edge["start"], edge["stop"]):
            messages[position] = before[graph.members[position]["to"]] - messages[position]
            heard += messages[position]
        strength = scale * edge["weight"] / np.sqrt(edge["size"] - 1.0)
        for position in range(edge["start"], edge["stop"]):
            messages[position] = strength * (heard - messages[position])
            leans[graph.members[position]["to"]] += messages[position]
