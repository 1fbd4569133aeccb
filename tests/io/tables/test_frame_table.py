import uuid

import numpy as np
import pytest

import hypermi as hm

LONG = {"edge": [7, 7, 8, 8], "node": ["1", "2", "2", "3"], "weight": [2.0, 2.0, 1.0, 1.0]}
EDGES = (("1", "2"), ("2", "3"))


@pytest.fixture(params=["pandas", "polars"])
def frame(request):
    return pytest.importorskip(request.param).DataFrame


def test_long_frames_keep_their_types(frame):
    H = hm.Hypergraph(frame(LONG))
    assert (H.edges, H.edge_ids, H.weights.tolist(), H.notices) == (EDGES, (7, 8), [2, 1], ())


def test_columns_named_by_the_user(frame):
    table = frame({"a": LONG["node"], "b": LONG["edge"], "c": [0] * 4})
    with pytest.raises(hm.InputError, match=r"hypermi.read"):
        hm.Hypergraph(table)
    assert hm.read(table, edge=["b", "c"], node="a").edge_ids == ((7, 0), (8, 0))


def test_gaps_leave_integers_as_integers(frame):
    H = hm.Hypergraph(frame({"edge": [1, 1, 1, None], "node": [5, None, 6, 5]}))
    assert repr(H.edges) == "((5, 6),)"
    assert "2 rows" in H.notices[0]


def test_other_layouts(frame):
    assert hm.Hypergraph(frame({"source": ["1", "2"], "target": ["2", "3"]})).edges == EDGES
    assert hm.Hypergraph(frame({"name": [*"123"], "p": [1, 1, 0], "q": [False, True, True]})).edges == EDGES
    H = hm.Hypergraph(frame({"id": [4, 5], "who": [["1", "2"], ["2", "3"]], "weight": [1, 3]}))
    assert (H.edges, H.edge_ids, H.weights.tolist()) == (EDGES, (4, 5), [1, 3])


def test_bad_weights_name_the_row(frame):
    with pytest.raises(hm.InputError, match="row 2: the weight -1"):
        hm.Hypergraph(frame(LONG | {"weight": [1, -1, 1, 1]}))


def test_what_pandas_makes_of_a_long_table():
    pd = pytest.importorskip("pandas")
    table = pd.DataFrame(LONG)
    for made in (
        pd.crosstab(table["node"], table["edge"]),
        pd.crosstab(table["edge"], table["node"]),
        pd.DataFrame([[1, 0], [1, 1], [0, 1]], index=[*"123"], columns=[7, 8]),
        pd.DataFrame([[3, 0], [2, 5], [0, 4]], index=[*"123"], columns=[7, 8]),
        table.groupby("edge")["node"].agg(list),
        table.set_index("edge"),
        table.astype({"node": "category", "edge": "Int64", "weight": "Float64"}),
        table.set_axis([9, 3, 5, 1]),
    ):
        H = hm.Hypergraph(made)
        assert (H.edges, H.edge_ids) == (EDGES, (7, 8))
    assert hm.Hypergraph(pd.DataFrame(np.array([[1, 0], [1, 1], [0, 1]]))).edges == ((0, 1), (1, 2))


def test_parquet(tmp_path, refusal):
    pl = pytest.importorskip("polars")
    table = pl.DataFrame(LONG).cast({"node": pl.Categorical, "edge": pl.UInt8})
    table.write_parquet(tmp_path / "a")
    assert hm.read(tmp_path / "a").edges == hm.Hypergraph(table.lazy()).edges == EDGES
    assert "cut off" in refusal((tmp_path / "a").read_bytes()[:-20], "b.parquet")


def test_lists_written_as_text(frame):
    table = frame({"paper": [1, 2, 3], "authors": ["a; b", None, "b;c;d"], "weight": [2, 1, 3]})
    H = hm.read(table)
    assert (H.edges, H.edge_ids, H.weights.tolist()) == ((("a", "b"), ("b", "c", "d")), (1, 3), [2, 3])
    with pytest.raises(hm.InputError, match="zero byte"):
        hm.read(frame({"paper": [1], "authors": ["a;b\0"]}))


@pytest.mark.parametrize("index", [range(1, 5), [1, 2, 3, 4], ["a", "b", "c", "d"]])
@pytest.mark.parametrize("name", [None, "node"])
def test_a_pandas_index_in_parquet(tmp_path, index, name):
    pd = pytest.importorskip("pandas")
    table = pd.DataFrame({"p": [1, 1, 0, 0], "q": [0, 1, 1, 1]}, pd.Index(index, name=name))
    table.to_parquet(tmp_path / "a")
    assert hm.read(tmp_path / "a").edges == hm.read(table).edges == (tuple(index[:2]), tuple(index[1:]))


def test_uuids_in_parquet(tmp_path):
    pa, parquet = pytest.importorskip("pyarrow"), pytest.importorskip("pyarrow.parquet")
    ids = [uuid.UUID(int=7**power) for power in (20, 30)]
    table = pa.table({"edge": [1, 1], "node": pa.array([one.bytes for one in ids], pa.uuid())})
    for with_schema in (True, False):
        parquet.write_table(table, tmp_path / "a", store_schema=with_schema)
        assert hm.read(tmp_path / "a").nodes == tuple(map(str, ids))
