import numpy as np
import pytest
from scipy import sparse

import hypermi as hm
from hypermi.plot.partition import Partition
from hypermi.reporting.members import Members


def members_of(edges, labels, weights=None, unsure=()):
    partition = Partition(hm.Hypergraph([list(edge) for edge in edges], weights=weights), labels)
    posterior = np.eye(partition.n_clusters)[partition.clusters]
    posterior[[partition.H.nodes.index(node) for node in unsure]] = 1 / partition.n_clusters
    return Members(partition, sparse.csr_array(posterior))


def order(members, cluster):
    return "".join(members.partition.H.nodes[node] for node in members.of(cluster))


def test_a_loyal_regular_comes_first_unless_doubtful():
    edges, weights = ["gr", "gx", "vr", "xy"], [30, 30, 1, 60]
    members = members_of(edges, [set("grv"), set("xy")], weights)
    assert order(members, 0)[0] == "r"
    assert members.partition.inside[:2] == pytest.approx([0.5, 1])
    assert order(members_of(edges, [set("grv"), set("xy")], weights, unsure="r"), 0)[-1] == "r"


def test_where_clusters_meet_only_others_a_node_that_stays_inside_is_least_typical():
    edges = ["ax", "ay", "bx", "by"] * 5 + ["cb", "ca", "cx"] * 2
    assert order(members_of(edges, [set("abc"), set("xy")]), 0)[-1] == "c"


def test_weights_equal_repeats():
    labels = [set("abc"), set("xy")]
    weighted = members_of(["abx", "bc", "xy"], labels, [3, 1, 2])
    repeated = members_of(["abx"] * 3 + ["bc"] + ["xy"] * 2, labels)
    assert weighted.partition.inside == pytest.approx(repeated.partition.inside)
    assert weighted.order.tolist() == repeated.order.tolist()
