"""What every result promises, whichever solver made it."""

from collections import Counter

import numpy as np
import pytest

import hypermi as hm
from hypermi.scoring import bits_saved


def assert_sound(H, result, n_clusters=None, fixed=None):
    """The clusters are numbered as stated, meet the request, and cost exactly what the result says."""
    used = {node for edge in H.edges for node in edge}
    assert tuple(result.labels) == H.nodes
    assert {node for node, cluster in result.labels.items() if cluster != -1} == used
    counts = Counter(result.labels.values())
    sizes = [counts[cluster] for cluster in range(result.n_clusters)]
    assert sizes == sorted(sizes, reverse=True) and sizes[-1] > 0
    if n_clusters is not None:
        assert result.n_clusters in (n_clusters if isinstance(n_clusters, range) else [n_clusters])
    pairs = {(value, result.labels[node]) for node, value in (fixed or {}).items() if node in used}
    assert len(pairs) == len(dict(pairs)) == len({cluster for _, cluster in pairs})

    def exactly(bits):
        return pytest.approx(bits, rel=1e-9, abs=1e-6 + 1e-12 * H.weights.sum())

    model = result.model
    assert result.entropy == exactly(hm.entropy(H, result, model=model))
    assert result.description_length == exactly(
        hm.description_length(H, result, model=model, code=result.code)
    )
    assert np.isfinite(result.bits_saved)
    if result.method == "propagate" or result.repeats == "damped":
        return
    if result.repeats == "once":
        H = hm.Hypergraph(list({frozenset(edge): edge for edge in H.edges}.values()), H.nodes)
    saved = bits_saved(H, result, model=model)
    # "auto" takes off what hubs may have faked.
    assert result.bits_saved == exactly(saved) or (
        result._call["model"] == "auto" and result.bits_saved < saved
    )


def assert_chances(H, result):
    """The posterior, as a dense array, after checking its shape and its sums."""
    chances = hm.posterior(H, result).toarray()
    assert chances.shape == (H.n_nodes, result.n_clusters) and chances.min() >= 0
    assert chances.sum(axis=1) == pytest.approx([int(cluster >= 0) for cluster in result.labels.values()])
    return chances


def facts(answer):
    """All that a result or a scan says, in a form that can be compared."""
    if isinstance(answer, dict):
        return {count: facts(result) for count, result in answer.items()}
    names = ("labels", "model", "method", "entropy", "description_length", "bits_saved", "savings", "seed")
    return [*(getattr(answer, name) for name in names), [(r.entropy, r.labels) for r in answer.restarts]]
