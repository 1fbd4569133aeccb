"""hMETIS, Matrix Market, KONECT and Benson's pair: the formats that declare their counts."""

import numpy as np
import pytest
from scipy import io, sparse

import hypermi as hm

BANNER = "%%MatrixMarket matrix coordinate pattern general\n"


@pytest.mark.parametrize(
    ("text", "weights"),
    [
        ("2 5\n1 2\n2 3 4\n", [1, 1]),
        ("% a\n2 5 0 % b\n1 2\n%c\n\n2 3 4 % d\n%e", [1, 1]),
        ("2 5 1\n7 1 2\n8 2 3 4\n", [7, 8]),
        ("2 5 10\n1 2\n2 3 4\n1\n2\n%\n3\n4\n5\n", [1, 1]),
        ("2 5 11\n7 1 2\n8 2 3 4\n1\n2\n3\n4\n5\n", [7, 8]),
    ],
)
@pytest.mark.parametrize("name", ["a.hgr", "unnamed"])
def test_hmetis(read, text, weights, name):
    H = read(text, name)
    assert (H.edges, H.nodes, H.weights.tolist()) == (((1, 2), (2, 3, 4)), (1, 2, 3, 4, 5), weights)
    assert any("weights of 4 nodes" in notice for notice in H.notices) == text.endswith("5\n")


def test_a_few_edge_lines_that_would_pass_for_hmetis(read):
    H = read("2 3\n1 2\n1 3\n", "a.txt")
    assert H.n_edges == 3
    assert "format='hmetis'" in H.notices[0]


@pytest.mark.parametrize("symmetry", ["general", "symmetric", "skew-symmetric"])
@pytest.mark.parametrize("form", [np.array, sparse.coo_array])
@pytest.mark.parametrize("unit", [1, 0.5, 1j])
def test_matrix_market_as_scipy_writes_it(tmp_path, symmetry, form, unit):
    lower = np.tril([[0, 0, 0, 0], [1, 0, 0, 0], [2, 0, 0, 0], [3, 4, 5, 0]]) * unit
    matrix = {"general": lower[:, :3], "symmetric": lower + lower.T, "skew-symmetric": lower - lower.T}[
        symmetry
    ]
    io.mmwrite(tmp_path / "m.mtx", form(matrix), symmetry=symmetry)
    for side, lines in (("rows", matrix.T), ("columns", matrix)):
        expected = [set(np.flatnonzero(line) + 1) for line in lines if np.count_nonzero(line) > 1]
        assert list(map(set, hm.read(tmp_path / "m.mtx", nodes_in=side).edges)) == expected


def test_konect(read):
    text = "% bip posweighted\n% 4 3 2\n1 1 5 99\n2 1 1 99\n2 2 1 99\n3 2 1 99\n"
    H = read(text, "out.x")
    assert H.edges == ((1, 2), (2, 3))
    assert all(word in " ".join(H.notices) for word in ("times of 4", "weights of 1 incidence", "nodes_in="))
    assert read(text, "out.x", nodes_in="columns").edge_ids == (2,)
    H = read("% asym posweighted\n1 2 3\n2 3\n", "out.x")
    assert (H.edges, H.weights.tolist()) == (((1, 2), (2, 3)), [3, 1])
    assert H.notices == ("the directions of 2 edges set aside", "1 edge with no weight counted once")


def test_benson(saved, read, refusal):
    assert "'a-simplices.txt' is not beside it" in refusal("2\n3\n", "a-nverts.txt")
    assert read("1\n2\n2\n3\n4\n", "a-simplices.txt").edges == ((1, 2), (2, 3, 4))
    assert read("2\n3\n", "a-nverts.txt").edges == ((1, 2), (2, 3, 4))
    assert "line 2: the sizes so far need more" in refusal("2\n4\n", "a-nverts.txt")
    assert "line 5: more ids follow" in refusal("2\n2\n", "a-nverts.txt")


@pytest.mark.parametrize(
    ("name", "text", "cause"),
    [
        ("a.hgr", "2 3\n1 2\n0 3\n", "line 3: node id 0, but this format counts from 1"),
        ("a.hgr", "2 3\n1 2\n%\n2 4\n", "line 4: node id 4, but the file declares only 3"),
        ("a.hgr", "3 3\n1 2\n2 3\n", "line 1: declares 3 edges, but only 2"),
        ("a.hgr", "1 3\n1 2\n2 3\n", "line 3: more lines follow"),
        ("a.hgr", "1 3 1\n-2 1 2\n", "line 2: the weight -2 is negative"),
        ("a.hgr", "1 3 2\n1 2\n", "line 1: the weight code is 2"),
        ("a.hgr", "1 3\n1 b\n", "line 2: node id 'b' is not a whole number"),
        ("a.hgr", "1 99999999999\n1 2\n", "past the limit"),
        ("a.mtx", "1 2\n", "line 1: expected a banner"),
        ("a.mtx", BANNER + "2 2 3\n1 1\n2 1\n", "line 2: declares 3 entries, but only 2"),
        ("a.mtx", BANNER + "2 2 1\n3 1\n", "line 3: row 3"),
        ("a.mtx", BANNER + "2 2 2\n1 1\n2\n", "line 4: expected 2 numbers"),
        ("a.mtx", BANNER + "2 99999999999 1\n1 1\n", "past the limit"),
        ("out.a", "% bip unweighted\n% 3 2 2\n1 1\n2 1\n", "line 2: declares 3 links"),
        ("out.a", "% bip unweighted\n% 1 99999999999 2\n1 1\n", "past the limit"),
        ("out.a", "% sym posweighted\n1 2 -1\n", "line 2: the weight -1 is negative"),
    ],
)
def test_bad_files(refusal, name, text, cause):
    assert cause in refusal(text, name)


def test_konect_links_that_were_removed_or_are_negative(read):
    assert read("% sym dynamic\n2 1 -1 9\n1 2 +1 1\n2 3 +1 2\n2 3 -1 3\n2 3 +1 4\n").edges == ((2, 3),)
    assert read("% bip dynamic\n1 1 1 1\n2 1 1 2\n3 1 1 3\n2 1 -1 4\n").edges == ((1, 3),)
    H = read("% asym signed\n1 2 -1\n2 3 1\n")
    assert H.edges == ((2, 3),) and "1 negative link" in H.notices[0]


def test_unsigned_integers_in_matrix_market(read):
    assert read("%%MatrixMarket matrix array unsigned-integer general\n2 1\n1\n3\n").edges == ((1, 2),)


def test_hmetis_that_counts_from_zero(read):
    H = read("12 4\n" + "0 1\n1 2 3\n" * 6, "a.txt")
    assert (H.n_edges, H.nodes) == (12, (0, 1, 2, 3)) and "count from 0" in " ".join(H.notices)
