import pickle
import warnings

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings

import hypermi as hm
from tests import cases

EDGES = [["c", "a", "b"], ["c", "d"], ["d", "c"]]


def test_nodes_come_in_order_of_first_appearance_and_a_repeated_edge_counts_each_time():
    H = hm.Hypergraph(EDGES)
    assert H.nodes == ("c", "a", "b", "d") and H.edges == tuple(map(tuple, EDGES))
    assert (H.n_nodes, H.n_edges, H.n_incidences, H.edge_ids) == (4, 3, 7, (0, 1, 2))
    assert H.weights.tolist() == [1, 1, 1] and H.notices == ()


def test_a_number_and_its_text_are_two_nodes():
    assert hm.Hypergraph([[2, "2"]]).edges == ((2, "2"),)


def test_listed_nodes_come_first_and_change_no_edge():
    H = hm.Hypergraph(EDGES, nodes=iter(["z", "d", "z"]))
    assert H.nodes == ("z", "d", "c", "a", "b") and H.edges == tuple(map(tuple, EDGES))


def test_what_is_set_aside_counts_nowhere_and_is_reported_once():
    edges = [[1, 2, 2, 1], [3], [4, 4], [], [5, 6], [2, 7]]
    with pytest.warns(hm.Notice) as caught:
        H = hm.Hypergraph(edges, weights=[1, 1, 1, 1, 0, 0.5])
    assert (H.edges, H.edge_ids, H.weights.tolist()) == (((1, 2), (2, 7)), (0, 5), [1, 0.5])
    assert (H.n_nodes, H.n_edges, H.n_incidences) == (7, 2, 4)
    assert tuple(str(notice.message) for notice in caught) == H.notices
    assert {notice.filename for notice in caught} == {__file__}
    starts = (
        "3 repeats",
        "1 edge of weight zero",
        "3 edges of fewer",
        "1 edge with a fractional",
        "4 nodes in no",
    )
    assert all(notice.startswith(start) for notice, start in zip(H.notices, starts, strict=True))
    assert "scale" in H.notices[3]
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        assert hm.Hypergraph(H).notices == H.filter().notices == H.notices
        hm.entropy(H, [0] * 7)


@pytest.mark.parametrize("weights", [[2, 3], np.array([2, 3]), {"y": 3, "x": 2}, range(2, 4)])
def test_weights_go_by_position_or_by_edge_id(weights):
    H = hm.Hypergraph({"x": [1, 2], "y": [2, 3]}, weights=weights)
    assert H.edge_ids == ("x", "y") and H.weights.tolist() == [2, 3]


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"weights": [1, -2, 1]}, "edge 1 has weight -2"),
        ({"weights": [1, 1, np.nan]}, "edge 2 has weight nan"),
        ({"weights": [np.inf, 1, 1]}, "edge 0 has weight inf"),
        ({"weights": [1e300] * 3}, "more than the limit"),
        ({"weights": [1, 2]}, "2 weights for 3 edges"),
        ({"weights": ["a", "b", "c"]}, "weights must be numbers"),
        ({"weights": 2}, "weights must be numbers"),
        ({"weights": {0: 1}}, "weights miss 2 edges, such as 1"),
        ({"nodes": [["a"]]}, "hashable ids"),
        ({"nodes": 4}, "hashable ids"),
    ],
)
def test_bad_input_is_a_value_error_with_its_cause(options, cause):
    with pytest.raises(ValueError, match=cause) as caught:
        hm.Hypergraph(EDGES, **options)
    assert caught.type is hm.InputError


@pytest.mark.parametrize(
    "copy", [lambda H: H, lambda H: pickle.loads(pickle.dumps(H))], ids=["new", "pickled"]
)
def test_it_is_immutable_and_shares_nothing_with_its_input(copy):
    edges, weights = [[1, 2], [2, 3]], np.array([1.0, 2.0])
    H = copy(hm.Hypergraph(edges, weights=weights))
    edges[0].append(9)
    weights[0] = 7
    with pytest.raises(AttributeError, match="immutable"):
        H.nodes = ()
    with pytest.raises(AttributeError, match="immutable"):
        del H.edges
    with pytest.raises(ValueError, match="read-only"):
        H.weights[0] = 5
    assert H.edges == ((1, 2), (2, 3)) and H.weights.tolist() == [1, 2]


@settings(max_examples=40)
@given(cases.hypergraphs())
def test_the_dual_has_an_edge_for_each_node_in_two_or_more(H):
    holders = {node: tuple(i for i, edge in enumerate(H.edges) if node in edge) for node in H.nodes}
    dual = H.dual()
    assert dual.nodes == H.edge_ids and (dual.weights == 1).all()
    assert dict(zip(dual.edge_ids, dual.edges, strict=True)) == {
        v: e for v, e in holders.items() if len(e) > 1
    }
    assert any("no place in the dual" in notice for notice in dual.notices) == (H.weights != 1).any()


def test_the_dual_of_the_dual_is_the_hypergraph():
    edges = {"x": (1, 2, 3), "y": (1, 2), "z": (2, 3)}
    H = hm.Hypergraph(edges).dual().dual()
    assert dict(zip(H.edge_ids, H.edges, strict=True)) == edges


def test_filtering_keeps_the_nodes_and_each_edges_id_and_weight():
    H = hm.Hypergraph([[1, 2, 3, 4], [1, 2], [1, 2, 3]], weights=[5, 6, 7])
    small = H.filter(max_edge_size=3)
    assert (small.nodes, small.edge_ids, small.weights.tolist()) == (H.nodes, (1, 2), [6, 7])
    assert H.filter(min_edge_size=3, max_edge_size=3).edges == ((1, 2, 3),)
    assert H.filter(min_edge_size=9).n_edges == 0 and H.n_edges == 3
    with pytest.raises(hm.InputError, match="max_edge_size must be a whole number of at least 2"):
        H.filter(max_edge_size=1)


def test_a_hypergraph_may_be_empty():
    H = hm.Hypergraph([])
    for derived in (H, H.dual(), H.filter(), H.project("simple"), H.project("multi")):
        assert (derived.nodes, derived.edges, derived.n_incidences) == ((), (), 0)


@pytest.mark.parametrize("size", [2, 31, 32, 33])
def test_a_repeat_at_the_far_end_of_an_edge_counts_once(size):
    with pytest.warns(hm.Notice, match="1 repeat of a node"):
        H = hm.Hypergraph([[0, 1], [*range(size), 0]])
    assert H.n_incidences == 2 + size


@pytest.mark.parametrize(
    ("edges", "index", "expected"),
    [
        ({"a": [1, 2], "b": [2, 3]}, pd.Index(["b", "a"]), [1, 10]),
        ({1: [1, 2], 0: [2, 3]}, pd.Index([0, 1], name="order"), [1, 10]),
        ({1: [1, 2], 0: [2, 3]}, None, [10, 1]),
        ({"a": [1, 2], "b": [2, 3]}, pd.Index([7, 3]), [10, 1]),
        ([[1, 2], [2, 3]], pd.Index([1, 0]), [10, 1]),
    ],
)
def test_a_series_of_weights_goes_by_its_index_only_if_that_names_the_edges(edges, index, expected):
    assert hm.Hypergraph(edges, weights=pd.Series([10, 1], index)).weights.tolist() == expected


def test_a_set_of_nodes_is_sorted_and_a_string_refused():
    assert hm.Hypergraph([["z", "a"]], set("hgfedcba")).nodes == tuple("abcdefghz")
    with pytest.raises(hm.InputError, match="single text 'ab'"):
        hm.Hypergraph(EDGES, "ab")
