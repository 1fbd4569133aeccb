import json

import pandas as pd
import pytest

import hypermi as hm
from hypermi.attributes import attributes_of

NODES = (2, 1, 3)
ROWS = {1: {"colour": ["red"], "price": ["1.5"]}, 2: {"price": ["1.5"]}, 3: {"colour": ["blue"]}}
FRAME = pd.DataFrame({"node": [1, 2, 3], "colour": ["red", None, "blue"], "price": [1.5, 1.5, None]})
BY_ID = {1: {"colour": "red", "price": 1.5}, 2: {"price": 1.5}, 3: {"colour": "blue"}}
HIF = {"incidences": [], "nodes": [{"node": node, "attrs": attrs} for node, attrs in BY_ID.items()]}
WRITERS = {
    "plain.csv": lambda path: FRAME.to_csv(path, index=False),
    "indexed.csv.gz": FRAME.to_csv,
    "german.csv": lambda path: FRAME.to_csv(path, sep=";", decimal=",", index=False, na_rep="NA"),
    "r.tsv": lambda path: FRAME.set_index("node").to_csv(path, sep="\t", index_label=False),
    "titled.csv": lambda path: path.write_text("Our stock\n" + FRAME.to_csv(index=False)),
    "book.xlsx": lambda path: FRAME.to_excel(path, index=False),
    "table.parquet": FRAME.to_parquet,
    "records.json": lambda path: FRAME.to_json(path, orient="records"),
    "columns.json": FRAME.to_json,
    "lines.jsonl": lambda path: FRAME.to_json(path, orient="records", lines=True),
    "keyed.json": lambda path: path.write_text(json.dumps(BY_ID)),
    "data.hif.json": lambda path: path.write_text(json.dumps(HIF)),
}


@pytest.mark.parametrize("name", WRITERS)
def test_every_format_says_the_same(told, tmp_path, name):
    WRITERS[name](tmp_path / name)
    assert told(NODES, str(tmp_path / name))[0] == ROWS


@pytest.mark.parametrize(
    "text", ["1,a,b\n3,b\n", "node,tags\n1,a,b\n3,b\n", 'id,tags\n1,"a;b"\n3,b\n', "1 a b\n3 b"]
)
def test_lists_of_tags(told, tmp_path, text):
    (path := tmp_path / "tags.txt").write_text(text)
    rows, _ = told(NODES, path)
    assert {node: list(row.values()) for node, row in rows.items()} == {1: [["a", "b"]], 3: [["b"]]}


def test_lines_with_no_ids_go_by_their_number(told, tmp_path):
    (path := tmp_path / "features.txt").write_text("5,7\n\n5\n")
    rows, notices = told(NODES, path)
    assert rows == {1: {"features": ["5", "7"]}, 3: {"features": ["5"]}}
    assert "line 1 is taken to be about node 1" in notices[0]
    path.write_text("colour\nred\nblue\nred\n")
    assert told(NODES, path)[0][2] == {"colour": ["blue"]}


def test_named_nodes_are_also_found_by_their_former_ids(told, tmp_path):
    for name, text in {
        "edges": "1 2\n2 3\n1 2 3",
        "names": "Al\nBo\nCy\n",
        "about": "id,zip\n3,007\n",
    }.items():
        (tmp_path / name).write_text(text)
    H = hm.read(tmp_path / "edges", names=tmp_path / "names")
    assert told(H, tmp_path / "about")[0] == {"Cy": {"zip": ["007"]}}


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("node,colour\n1,red\n\n1,blue\n", "about.csv, line 4: id 1 repeats with other values"),
        ("node,colour\nx,red\n", "about.csv: none of the ids"),
        ("node,a,b\n1,2,3\n2,3,4,5\n3,4,5\n", "line 3: more cells"),
        ("node,colour\n", "a header but no rows"),
        ("red\n", "expected a header"),
    ],
)
def test_faults_name_the_file_and_the_place(tmp_path, text, cause):
    (path := tmp_path / "about.csv").write_text(text)
    with pytest.raises(hm.InputError, match=cause):
        attributes_of(NODES, path)


TILL = pd.DataFrame(
    {"receipt": receipt, "product": product, "shelf": "abc"[product - 1], "qty": 1 + receipt % 2}
    for receipt in range(1, 13)
    for product in NODES
    if product != receipt % 4
)


def test_a_long_table_gives_the_columns_that_are_about_its_nodes(told, tmp_path):
    TILL.to_csv(path := tmp_path / "till.csv", index=False)
    for given in (path, TILL):
        rows, notices = told(NODES, given)
        assert rows == {1: {"shelf": ["a"]}, 2: {"shelf": ["b"]}, 3: {"shelf": ["c"]}}
        assert "are used: 'shelf'; 2 columns set aside: 'receipt', 'qty'" in notices[0]


@pytest.mark.parametrize(
    "table",
    [
        TILL[["product", "qty"]],
        TILL[:5],
        TILL[["product", "shelf"]].assign(colour=["red"] * (len(TILL) - 1) + ["blue"]),
    ],
    ids=["nothing is constant", "few repeats", "no edges"],
)
def test_other_repeats_are_refused(table):
    with pytest.raises(hm.InputError, match="repeats with other values"):
        attributes_of(NODES, table)


def test_a_table_of_edges_is_refused():
    papers = pd.DataFrame({"Authors": ["Al", "Al; Bo", "Bo; Cy; Al"], "Year": [2001, 2002, 2003]})
    with pytest.raises(hm.InputError, match="'Authors' lists several nodes in a cell"):
        attributes_of(("Al", "Bo", "Cy"), papers)


def test_rows_with_no_id_are_counted(told, tmp_path):
    (path := tmp_path / "about.csv").write_text("node,image\n1,a\n,b\n,c\n2,d\n")
    assert told(NODES, path)[1] == [f"{path}: 2 rows with no id set aside"]
