import copy
import enum
import os
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import sparse

import hypermi as hm
from hypermi.core.incidences import id_tuple
from hypermi.io.objects.memory import from_memory

MATRIX = np.array([[1, 0], [1, 1], [0, 1], [0, 0]])
SMALL = st.integers(-3, 9)
IDS = SMALL | st.integers() | st.text(max_size=3) | st.tuples(SMALL) | st.binary(max_size=5) | st.just(0.5)


@given(st.lists(st.lists(SMALL)) | st.lists(st.lists(st.integers())) | st.lists(st.lists(IDS).map(tuple)))
def test_lists_come_back_as_they_went_in(edges):
    before = copy.deepcopy(edges)
    found = from_memory(edges)
    nodes, members = id_tuple(found.nodes), [node for edge in edges for node in edge]
    assert repr(nodes) == repr(tuple(dict.fromkeys(members)))
    assert [nodes[member] for member in found.members] == members
    assert np.diff(found.offsets).tolist() == list(map(len, edges))
    assert edges == before


def test_ids_keep_their_types_but_for_numpy_scalars():
    Colour = enum.IntEnum("Colour", "red blue")
    assert hm.Hypergraph([[2, "2"]]).nodes == (2, "2")
    assert repr(hm.Hypergraph([[True, False]]).nodes) == "(True, False)"
    assert hm.Hypergraph([list(Colour)]).nodes[0] is Colour.red
    assert repr(hm.Hypergraph([[np.int8(1), np.str_("a")], np.array([1, 2])]).nodes) == "(1, 'a', 2)"
    assert repr(hm.Hypergraph({np.int64(4): [np.uint64(2**63), np.int32(1)]}).edges) == f"(({2**63}, 1),)"


def test_any_iterables():
    assert hm.Hypergraph(iter(edge) for edge in [range(2), (1, 2)]).edges == ((0, 1), (1, 2))
    assert hm.Hypergraph({"e": {"a": 1, "b": 2}}).edges == (("a", "b"),)


def test_sets_do_not_depend_on_the_hash_seed():
    edges = "{frozenset('abc'), frozenset([1, 'x', ('y',), 'z'])}"
    code = f"import hypermi; print(hypermi.Hypergraph({edges}).edges)"
    for seed in "12":
        printed = subprocess.check_output(
            [sys.executable, "-c", code], env=os.environ | {"PYTHONHASHSEED": seed}
        )
        assert printed.strip() == b"((1, 'x', 'z', ('y',)), ('a', 'b', 'c'))"


def test_missing_ids_are_set_aside():
    H = hm.Hypergraph([[1, None, 2], [float("nan"), 2, 3, np.nan]])
    assert (H.edges, H.notices) == (((1, 2), (2, 3)), ("3 missing ids (None or NaN) set aside",))


@pytest.mark.parametrize(
    "form", [np.array, sparse.csr_array, sparse.csc_matrix, sparse.coo_array, sparse.lil_array]
)
def test_matrices_are_nodes_by_edges(form):
    H = hm.Hypergraph(form(MATRIX))
    assert (H.nodes, H.edges) == ((0, 1, 2, 3), ((0, 1), (1, 2)))
    assert hm.read(form(MATRIX.T), nodes_in="columns").edges == H.edges


def test_a_sparse_matrix_is_neither_changed_nor_shared():
    matrix = sparse.csc_array(([1, 1, 0, 1], [1, 0, 2, 1], [0, 4]), shape=(3, 1))
    H = hm.Hypergraph(matrix)
    assert matrix.indices.tolist() == [1, 0, 2, 1]
    matrix.indices[:] = 2
    assert H.edges == ((0, 1),)


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        ("edges.txt", "hypermi.read"),
        (Path("edges.txt"), "hypermi.read"),
        (["ab", "bc"], "edge 0 is 'ab'"),
        ([1, 2], "edge 0 is 1"),
        ([{"edge": 1, "node": 2}], "data frame"),
        ([[1, 2], [3, [4]]], r"edge 1 holds \[4\]"),
        ({"e": [[], 1]}, "edge 'e' holds"),
        (None, "NoneType"),
        (np.array([[0, 1, 2], [2, 3, 4]]), "tolist"),
        (np.array([["a", "b"]]), "tolist"),
        (np.ones(3), "1-dimensional"),
        (np.array([[1, np.nan]]), r"entry \[0, 1\]"),
        (sparse.csr_array([[1, -1]]), "negative"),
    ],
)
def test_what_is_no_hypergraph(data, cause):
    with pytest.raises(hm.InputError, match=cause):
        hm.Hypergraph(data)


@pytest.mark.parametrize("index", [[0, 1, 0], ["x", "x", "y"], [1.0, np.nan, np.nan], ["x", None, "y"]])
@pytest.mark.parametrize("as_frame", [False, True])
def test_an_index_that_cannot_tell_edges_apart_is_not_their_ids(index, as_frame, tmp_path):
    import pandas as pd

    edges = pd.Series([[1, 2], [3, 4], [5, 6]], index=index, name="members")
    H = hm.Hypergraph(edges.to_frame() if as_frame else edges)
    assert H.edge_ids == (0, 1, 2) and "index repeats or has gaps" in H.notices[0]
    hm.write(H, tmp_path / "edges.csv")
    assert hm.read(tmp_path / "edges.csv").edges == H.edges
