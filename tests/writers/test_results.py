import csv
import gzip
import json

import numpy as np
import openpyxl
import pyarrow.parquet
import pytest
from scipy import sparse

import hypermi as hm
from hypermi.writers import tables

AWKWARD = [
    "007",
    "a,b",
    'say "hi"',
    "two\nlines",
    "cr\rx",
    " padded ",
    "#1",
    "NA",
    "Zoë",
    "a;=1",
    "-3",
    "@ana",
]
POSTERIOR = sparse.csr_array([[0.75, 0.25], [0.0, 1.0], [0.0, 0.0]])


def rows_of(path, **dialect):
    with path.open(newline="", encoding="utf-8") as file:
        return list(csv.reader(file, **dialect))


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(("name", "delimiter"), [("r.csv", ","), ("r.tsv", "\t"), ("r", ",")])
def test_text_tables_hold_any_name(tmp_path, result_for, name, delimiter):
    result = result_for(AWKWARD)
    result.save(tmp_path / name)
    expected = [[node, str(cluster)] for node, cluster in result.labels.items()]
    assert rows_of(tmp_path / name, delimiter=delimiter) == [["node", "cluster"], *expected]


def test_formulas_are_guarded_unless_asked(tmp_path, result_for):
    result, path = result_for(["=1+1", "+cmd"]), tmp_path / "r.csv"
    with pytest.warns(hm.Notice, match="2 node ids that a spreadsheet would run"):
        result.save(path)
    assert [row[0] for row in rows_of(path)[1:]] == ["'=1+1", "'+cmd"]
    result.save(path, raw_ids=True)
    assert [row[0] for row in rows_of(path)[1:]] == ["=1+1", "+cmd"]


@pytest.mark.parametrize("name", ["r.csv", "r.xlsx", "r.parquet"])
@pytest.mark.parametrize(("nodes", "notice"), [([2, "2"], "the same as text"), ([(1, 2), "a"], "as text")])
def test_ids_that_a_table_changes_get_a_notice(tmp_path, result_for, name, nodes, notice):
    with pytest.warns(hm.Notice, match=notice):
        result_for(nodes).save(tmp_path / name)


def test_ids_stay_text_in_a_workbook(tmp_path, result_for):
    nodes = ["=1+1", "007", 12345678901234567890, "1/2", "https://example.org", "<r>x</r>", "{=A1}", " a "]
    result_for(nodes).save(tmp_path / "r.xlsx")
    header, *rows = openpyxl.load_workbook(tmp_path / "r.xlsx").active
    assert [cell.value for cell in header] == ["node", "cluster"]
    assert [row[0].value for row in rows] == list(map(str, nodes))
    assert {(row[0].data_type, row[0].number_format, row[0].hyperlink) for row in rows} == {("s", "@", None)}
    assert [row[1].value for row in rows] == [0, 1] * 4


def test_a_workbook_is_never_cut_short(tmp_path, result_for, monkeypatch):
    with pytest.raises(hm.InputError, match="longer than"):
        result_for(["x" * 40_000]).save(tmp_path / "r.xlsx")
    monkeypatch.setattr(tables, "SHEET_ROWS", 3)
    with pytest.raises(hm.InputError, match="do not fit"):
        result_for("abc").save(tmp_path / "r.xlsx")


@pytest.mark.parametrize(
    ("nodes", "expected"),
    [([5, -1], [5, -1]), (["007", "=a"], ["007", "=a"]), ([2**70, 1], [str(2**70), "1"])],
)
def test_parquet_keeps_types_where_it_can(tmp_path, result_for, nodes, expected):
    result_for(nodes).save(tmp_path / "r.parquet")
    assert pyarrow.parquet.read_table(tmp_path / "r.parquet").to_pydict() == {
        "node": expected,
        "cluster": [0, 1],
    }


def test_confidence_is_in_every_format_and_follows_the_nodes_of_the_hypergraph(tmp_path, result_for):
    result, H = result_for("abc", [0, 1, -1]), hm.Hypergraph([["b", "a"], ["c"]])
    for ending in ("csv", "json", "parquet", "xlsx", "hif.json"):
        result.save(tmp_path / f"r.{ending}", posterior=POSTERIOR[[1, 0, 2]], hypergraph=H)
    assert (tmp_path / "r.csv").read_text() == "node,cluster,confidence\na,0,0.75\nb,1,1\nc,-1,\n"
    expected = [0.75, 1, None]
    assert json.loads((tmp_path / "r.json").read_text())["confidence"] == expected
    assert pyarrow.parquet.read_table(tmp_path / "r.parquet")["confidence"].to_pylist() == expected
    assert [cell.value for cell in openpyxl.load_workbook(tmp_path / "r.xlsx").active["C"][1:]] == expected
    assert {
        one["node"]: one["attrs"] for one in json.loads((tmp_path / "r.hif.json").read_text())["nodes"]
    } == {
        "a": {"cluster": 0, "confidence": 0.75},
        "b": {"cluster": 1, "confidence": 1},
        "c": {"cluster": -1},
    }


def test_compressed_files_are_reproducible(tmp_path, result_for):
    for name in ("a.csv.gz", "b.csv.gz"):
        result_for("ab").save(tmp_path / name)
    assert gzip.decompress((tmp_path / "a.csv.gz").read_bytes()) == b"node,cluster\na,0\nb,1\n"
    assert (tmp_path / "a.csv.gz").read_bytes() == (tmp_path / "b.csv.gz").read_bytes()


@pytest.mark.parametrize(
    ("name", "options", "cause"),
    [
        ("r.xls", {}, "cannot tell from its name"),
        ("r.csv.zst", {}, "to compress it"),
        ("r.csv", {"format": "yaml"}, "unknown output format"),
        ("r.csv", {"posterior": True}, "what hypermi.posterior"),
        ("r.hif.json", {}, "pass hypergraph=H"),
        ("r.hif.json", {"hypergraph": [["a", "z"]]}, "not of this hypergraph"),
    ],
)
def test_impossible_requests_write_nothing(tmp_path, result_for, name, options, cause):
    with pytest.raises(hm.InputError, match=cause):
        result_for("ab").save(tmp_path / name, **options)
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize("nodes", [[3, 1], ["b", "a"], [(1, 2), (3, 4)], [2, 2.5], [None, "a"], [2**70, -1]])
def test_the_frame_keeps_ids(result_for, nodes):
    frame = result_for(nodes).to_frame()
    assert list(frame) == ["node", "cluster"] and repr(frame["node"].tolist()) == repr(nodes)
    assert np.array_equal(frame["cluster"], [0, 1])
