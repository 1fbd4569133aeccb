import numpy as np
import pytest
from scipy import sparse

import hypermi as hm
from hypermi.beliefs.messages import VOLUME
from hypermi.beliefs.propagation import warm
from hypermi.quotient.layers import with_layers
from hypermi.quotient.numbering import numbered
from hypermi.running import Control
from tests import cases


def propagation_with(H, truth, values, pinned):
    """`values` holds one value of one column for each of the nodes 0, 1, 2 and so on."""
    matrix = sparse.csr_array(np.eye(max(values) + 1)[[values[node] for node in H.nodes]])
    (graph, positions), _ = with_layers(numbered(H), matrix, np.zeros(matrix.shape[1], np.int64))
    nodes = np.array(H.nodes)[positions]
    labels = np.array([truth[node] for node in nodes], np.int32)
    return warm(graph, labels, np.isin(nodes, pinned), 3, np.random.default_rng(0)), nodes.tolist()


@pytest.mark.parametrize("alpha", [0.1, 3.0, 500.0])
def test_a_node_with_one_value_and_no_edge_believes_what_the_urn_predicts(alpha):
    edges, truth = cases.groups(3, 20)
    values = [int(node < 27 or node > 56) for node in range(60)] + [1]
    H = hm.Hypergraph(edges, range(61))
    propagation, nodes = propagation_with(H, truth | {60: 0}, values, range(60))
    propagation.values.alphas[:] = alpha
    with propagation.equal_sizes():
        shares = np.array([0.5, 0.3, 0.2])
        propagation.field.masses[:, VOLUME + 1] = np.append(shares, 1) * 1e15
        propagation.run(30, Control(), tolerance=0.0, learning=False)
    expected = alpha + np.array([20, 7, 3]) / shares
    assert propagation.matrix().toarray()[nodes.index(60)] == pytest.approx(
        expected / expected.sum(), abs=1e-4
    )


@pytest.mark.parametrize("purity", [0.3, 0.5, 0.9])
def test_with_certain_labels_the_evidence_is_the_urns_and_alpha_is_learnt(purity):
    edges, truth = cases.groups(3, 200)
    H, rng = hm.Hypergraph(edges, range(600)), np.random.default_rng(0)
    topics = np.where(rng.random(600) < purity, list(truth.values()), rng.integers(3, size=600))
    values = (10 * topics + rng.integers(10, size=600)).tolist()
    counts = np.zeros((30, 3), int)
    np.add.at(counts, (values, list(truth.values())), 1)

    def gain(alpha):
        inside = sum(np.log1p(3 * np.arange(count) / alpha).sum() for count in counts.ravel())
        return inside - sum(np.log1p(np.arange(size) / alpha).sum() for size in counts.sum(axis=1))

    def leaving_one_out(alpha):
        others = np.maximum(counts - 1, 0), counts.sum(axis=1, keepdims=True) - 1
        return (counts * np.log((alpha + 3 * others[0]) / (alpha + others[1]))).sum()

    propagation, _ = propagation_with(H, truth, values, range(600))
    propagation.run(30, Control(), tolerance=0.0)
    alpha, evidence = propagation.values.alphas[1], propagation.evidence()
    assert leaving_one_out(alpha) > max(map(leaving_one_out, np.geomspace(0.01, 1e6, 60))) - 0.1
    propagation.values.alphas[:] = 1e12
    assert evidence - propagation.evidence() == pytest.approx(gain(alpha), abs=0.01)
