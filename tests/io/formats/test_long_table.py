import pytest

EDGES, WEIGHTS = (("a", "b, c"), ("b, c", "NA", "007")), [1.5, 2]
ROWS = [(1, "a", "1.5"), (2, '"b, c"', "2"), (1, '"b, c"', "1.5"), (2, "NA", "2"), (2, "007", "2")]


def body(row="{},{},{}\n", point="."):
    return "".join(row.format(edge, node, weight.replace(".", point)) for edge, node, weight in ROWS)


@pytest.mark.parametrize(
    "text",
    [
        "edge,node,weight\n" + body(),
        " EDGE_ID , Node Name,Weight,,\n" + body(" {} , {} ,{},,\n\n"),
        "Sales, by order\nmade,in,May\n,,\nedge,node,weight\n" + body(),
        "Sales\norder;product;count\n" + body("{};{};{}\n", ","),
        "edge\tnode\tweight\n" + body("{}\t{}\t{}\n# note\n", ","),
        "edge node weight\n" + body("{} {} {}\n"),
        "# sales\n# edge,node,weight\n" + body(),
        "edge;node;weight\n" + body("{};{};{}\n").replace("1.5", "1,500"),
        "weight,node,edge\n" + body("{2},{1},{0}\n"),
        ",edge,node,weight\n" + body("0,{},{},{}\n"),
        "edge,node,weight\n" + body() + "edge,node,weight\n",
        "edge,node,weight\n" + body('{},{},"{}"\n', ","),
    ],
)
def test_as_saved(read, text):
    H = read(text)
    assert (H.edges, H.edge_ids, H.weights.tolist()) == (EDGES, (1, 2), WEIGHTS)


def test_edge_ids_and_node_ids_never_mix(read):
    H = read("node,edge\n1,1\n2,1\n2,2\n3,2\n")
    assert (H.nodes, H.edges, H.notices) == ((1, 2, 3), ((1, 2), (2, 3)), ())


def test_a_guess_is_told(read):
    assert "'club' taken as the edge" in read("person,club\na,x\nb,x\n").notices[0]
    assert "header=True" in read("wer,wo\na,x\nb,x\n", edge=2, node=1).notices[0]
    assert read(body(), format="table").weights.tolist() == WEIGHTS


def test_columns_named_by_the_user(read, refusal):
    text = "Title\nwho,body,year\na,x,1\nb,x,1\na,x,2\nc,x,2\n"
    assert "'who', 'body', 'year'" in refusal(text)
    for key in (["body", "year"], "BODY, year", [2, 3]):
        assert read(text, edge=key, node="who").edge_ids == (("x", 1), ("x", 2))
    assert "'year'" in read(text, edge="body", node="who").notices[1]
    assert "no column 'when'" in refusal(text, edge="when", node="who")
    assert "different columns" in refusal(text, edge="who", node="who")


def test_weights_that_differ_within_an_edge(read, refusal):
    text = "edge,node,weight\n1,a,2\n1,b,3\n1,c,0\n"
    H = read(text)
    assert (H.edges, H.weights.tolist()) == ((("a", "b"),), [1])
    assert "differs within 1 edge" in H.notices[0]
    assert "line 3" in refusal(text, weight="weight")
    assert read(text, weight="none").edges == (("a", "b", "c"),)


def test_blanks(read):
    H = read("edge,node,weight\n0,,5\n1,a,2\n1,b,\n,c,1\n2,a,\n2,b,\n")
    assert (H.edge_ids, H.weights.tolist()) == ((1, 2), [2, 1])
    assert H.notices[0] == "2 rows with no edge or no node set aside"


@pytest.mark.parametrize(
    ("rows", "cause"),
    [
        ("", "line 1: the table has a header but no rows"),
        ("1,,1\n", "no row has both"),
        ("1,a,1\n1,b,-1\n", "line 3: the weight -1 is negative"),
        ("1,a,1\n1,b,1e999\n", "line 3: the weight inf is not finite"),
        ("1,a,1\n\n1,b,many\n", "line 4: the weight 'many'"),
        ("1,a,1\n1\n1,b,1\n", "line 3: 1 cell"),
        ("1,a,1\n1,b", "line 3: 2 cells"),
        ("1,a,1\n1,b,1,5\n", "line 3: more cells"),
    ],
)
def test_bad_rows(refusal, rows, cause):
    assert cause in refusal("edge,node,weight\n" + rows)


def test_a_title_as_wide_as_the_table(read):
    assert read("Orders, May\norder_id,product\n1,a\n1,b\n2,b\n2,c\n").edges == (("a", "b"), ("b", "c"))


def test_a_short_table_that_is_cut_off_is_not_taken_for_edge_lines(refusal):
    assert "line 6: 1 cell" in refusal("order_id,product,date\n1,a,x\n1,b,x\n2,b,y\n2,c,y\n3")
    assert "a header but no rows" in refusal("order_id,product,date\n")


def test_a_header_may_be_a_value_in_another_column(read):
    H = read(
        "Committee,Member,Role\nFinance,Ann,Chair\nFinance,Bob,Member\nParks,Bob,Chair\nParks,Cy,Member\n"
    )
    assert (H.edge_ids, H.edges) == (("Finance", "Parks"), (("Ann", "Bob"), ("Bob", "Cy")))


def test_blanks_are_the_edge_above_only_if_each_edge_is_named_once(read):
    H = read("edge,node\nFinance,Ann\n,Bob\n,Cy\nParks,Bob\n,Di\n")
    assert H.edges == (("Ann", "Bob", "Cy"), ("Bob", "Di")) and "3 rows with no edge taken" in H.notices[0]
    assert read("edge,node\nFinance,Ann\nFinance,Bob\n,Cy\n").edges == (("Ann", "Bob"),)
