import polars as pl
import pytest

import hypermi as hm
from hypermi.reading import read_labels

NUMBERED = hm.Hypergraph([[3, 1], [1, 2, 4]])
NAMED = hm.Hypergraph([["Zoë", "b, c"], ["=x", "007", "Zoë"]])


@pytest.fixture
def labels(saved):
    return lambda content, H=NUMBERED, **options: read_labels(saved(content, "labels.txt"), H, **options)


@pytest.mark.parametrize(
    "text",
    [
        "5\n6\n6\n7\n",
        "# known\r\nLabel\r\n5\r\n\r\n6,,\r\n 6\r\n7\r\n\r\n",
        "School year\n5\n6\n6\n7\n",
        "1.0,5.0\n2.0,6.0\n3.0,6.0\n4.0,7.000e+00\n",
        "5,9\n6\n6\n7,8,9\n",
        "4,7\n1,5\n2,6\n3,6\n",
        "id;2024\n4;7\n1;5\n2;6\n3;6\n",
        "who;what\n4;7\n1;5\n2;6\n3;6\n",
        "Classes\nCLASS\tNode ID\n7\t4\n5\t1\n6\t2\n6\t3\n",
        "1 5\n2 6\n3 6\n4 7\n99 1\n",
        ",node,cluster,confidence\n0,1,5,0.5\n1,2,6,1\n2,3,6,1\n3,4,7,1\n",
        '{"1": 5, "2": 6, "3": 6, "4": 7}',
    ],
)
def test_as_saved(labels, text):
    assert labels(text) == labels(text.encode("utf-16")) == {1: 5, 2: 6, 3: 6, 4: 7}


def test_labels_of_several_words(labels):
    assert labels("Class A\nClass B\nLee, A\nC\n") == {1: "Class A", 2: "Class B", 3: "Lee, A", 4: "C"}


def test_a_list_of_all_nodes_with_a_few_pins(labels):
    assert labels("1,\n2,\n3,a\n4,\n") == {3: "a"}


def test_our_own_output(labels):
    text = 'node,cluster,confidence\nZoë,0,0.9\n"b, c",-1,\n\'=x,1,1\n007,0,1\n'
    assert labels(text, NAMED, zero_is_unscored=True) == {"Zoë": 0, "=x": 1, "007": 0}


def test_ids_are_matched_to_their_types(labels, tmp_path):
    assert labels("1,a\nx,b\n", hm.Hypergraph([[1, "x"]])) == {1: "a", "x": "b"}
    assert labels("a\nb\n", hm.Hypergraph([["2", "1"]])) == {"1": "a", "2": "b"}
    pl.DataFrame({"node": [1, 2], "label": ["a", None]}).write_parquet(tmp_path / "a")
    pl.DataFrame({"node": [1, 2], "label": ["a", None]}).write_excel(tmp_path / "b.xlsx")
    assert read_labels(tmp_path / "a", NUMBERED) == read_labels(tmp_path / "b.xlsx", NUMBERED) == {1: "a"}


def test_label_zero(labels):
    with pytest.warns(hm.Notice, match="1 node with label 0 not scored"):
        assert labels("0\n1\n2\n2\n", zero_is_unscored=True) == {2: 1, 3: 2, 4: 2}
    assert len(labels("0\n1\n2\n2\n")) == 4
    with pytest.warns(hm.Notice, match="taken as a class"):
        assert len(labels("0\n0\n1\n1\n", zero_is_unscored=True)) == 4
    assert labels("0\n1\n2\n", hm.Hypergraph([[2, 1, 0]]), zero_is_unscored=True) == {0: 0, 1: 1, 2: 2}


def test_a_blank_line_may_be_a_node_with_no_label(labels):
    assert labels("a\n\nb\nb\n") == {1: "a", 3: "b", 4: "b"}


@pytest.mark.parametrize(
    ("text", "H", "cause"),
    [
        ("1\n2\n", NUMBERED, "2 lines, one for each node, but the ids run from 1 to 4"),
        ("1\n2\n", NAMED, "write two columns"),
        ("1,a\n2,b\n3,a\n1,b\n", NUMBERED, "line 4: node '1' has 'b' here but 'a' earlier"),
        ("node,label\n1,a\n9,b\n", NUMBERED, "line 3: node '9' is not in the data"),
        ("node,label\n", NUMBERED, "no rows"),
        ("", NUMBERED, "empty"),
    ],
)
def test_bad_files(labels, text, H, cause):
    with pytest.raises(hm.InputError, match=cause):
        labels(text, H, strict=True)


@pytest.mark.parametrize(
    "names",
    [
        'Ann\nLee, B "Bo"\nAnn\nAnn (1)\n',
        'id,name\n4,Ann (1)\n1,Ann\n2,"Lee, B ""Bo"""\n3,Ann\n',
        '1 Ann\n2 Lee, B "Bo"\n3 Ann\n4 Ann (1)\n',
    ],
)
def test_names_never_merge_nodes_and_labels_still_go_by_id(saved, read, labels, names):
    H = read("3,1\n1,2,4\n", names=saved(names, "names.txt"))
    assert H.nodes == ("Ann (3)", "Ann (1) (1)", 'Lee, B "Bo"', "Ann (1)")
    assert list(map(labels("a\nb\nc\nd\n", H).get, H.nodes)) == [*"cabd"]
    assert labels("node,label\nAnn (3),x\n4,y\n", H) == {"Ann (3)": "x", "Ann (1)": "y"}


def test_a_names_file_beside_is_only_mentioned(saved, read):
    saved("a\nb\nc\n", "node-names.txt")
    H = read("1,2,3\n", "hyperedges.txt")
    assert H.nodes == (1, 2, 3)
    assert "--names" in hm.hypergraph.incidences_of(H).source.details[-1]


@pytest.mark.parametrize(
    ("text", "H"),
    [("Zoe,1\n007,2\n=x,2\n", NAMED), ("Zoe,a\n007,a\n=x,b\n", NAMED), ("Zoe,1\n2,2\n3,2\n", NUMBERED)],
)
def test_a_misspelt_first_pin_is_no_header(labels, text, H):
    with pytest.raises(hm.InputError, match="line 1: node 'Zoe' is not in the data"):
        labels(text, H, strict=True)


def test_a_misspelt_first_pin_is_not_blamed_on_the_header(labels):
    with pytest.raises(hm.InputError, match="line 2: node 'Zoe' is not in the data"):
        labels("product,aisle\nZoe,a\n007,b\n=x,c\n", NAMED, strict=True)


def test_an_unusual_header_is_told(labels):
    with pytest.warns(hm.Notice, match="'Zoe', 'a' taken as a header"):
        assert labels("Zoe,a\n007,b\n=x,b\n", NAMED) == {"007": "b", "=x": "b"}
