import pytest

EDGES = (("a", "b"), ("b", "c", "d"))


@pytest.mark.parametrize(
    "text",
    [
        ",p,q\na,1,0\nb,1,1\nc,0,1\nd,0,1\n",
        "Who is where\nName;P;Q\na;x;\nb;X;x\nc;;x\nd;;x\n",
        "who,p,q\na,TRUE,FALSE\nb,TRUE,TRUE\nc,FALSE,TRUE\nd,FALSE,TRUE\n",
        '"p" "q"\n"a" 1 0\n"b" 1 1\n"c" 0 1\n"d" 0 1\n',
        "node,1,2\na,1.0,0.0\nb,1.0,1.0\nc,0.0,1.0\nd,0.0,1.0\n",
        "name,e1,e2\na,3,0\nb,1,7\nc,0,2\nd,0,1\n",
        ",p,q,Total\na,1,0,1\nb,1,1,2\nc,0,1,1\nd,0,1,1\nTotal,2,3,5\n",
        "p,q,r,name,remarks\n1,0,0,a,\n1,1,0,b,new\n0,1,0,c,\n0,1,0,d,\n",
        "a,b,c,d\n1,1,0,0\n0,1,1,1\n",
        "basket,a,b,c,d\n1,1,1,0,0\n2,0,1,1,1\n",
    ],
)
def test_as_saved(read, text):
    H = read(text)
    assert H.edges == EDGES
    assert any("nodes_in=" in notice for notice in H.notices)


def test_the_other_side(read):
    H = read(",p,q\na,1,0\nb,1,1\n", nodes_in="columns")
    assert (H.edges, H.edge_ids) == ((("p", "q"),), ("b",))
    assert not any("nodes_in=" in notice for notice in H.notices)


def test_no_names_count_from_one(read):
    assert read("1 0 1\n1 1 0\n0 1 1\n", "m.txt").edges == ((1, 2), (2, 3), (1, 3))


def test_counts_and_weights(read):
    assert "values in 2 cells set aside" in read(",p,q\na,3,0\nb,1,2\n").notices[1]
    H = read("edge,a,b,c,weight\np,1,1,0,4\nq,0,1,1,2\n")
    assert (H.nodes, H.weights.tolist()) == (("a", "b", "c"), [4, 2])


def test_bad_tables(refusal):
    assert "line 3: column 'q' holds -1" in refusal(",p,q\na,1,0\nb,1,-1\n")
    assert "line 3: this row repeats 'a'" in refusal(",p,q\na,1,0\na,1,1\n", format="matrix")
    assert "line 3: the entry 'some'" in refusal(",p,q\na,1,0\nb,1,some\n", format="matrix")
    assert "line 4: 2 cells" in refusal(",p,q\na,1,0\nb,1,1\nc,1")


def test_a_blank_weight_counts_once_with_a_notice(read):
    H = read("basket,a,b,c,weight\nx,1,1,0,3\ny,0,1,1,\nz,1,0,1,2\n", format="matrix")
    assert H.weights.tolist() == [3, 1, 2] and "1 edge with no weight counted once" in H.notices


@pytest.mark.parametrize("options", [{}, {"format": "matrix"}])
def test_a_grid_may_have_a_column_that_describes_each_row(read, options):
    text = "Name,Party,Finance,Parks,Roads,Arts\nAnn,Red,x,,x,\nBob,Red,x,x,,x\nCy,Blue,,x,x,x\n"
    H = read(text, **options)
    assert H.edges == (("Ann", "Bob"), ("Bob", "Cy"), ("Ann", "Cy"), ("Bob", "Cy"))
    assert any("'Party'" in notice for notice in H.notices)


@pytest.mark.parametrize("name", ["", "index", "TransactionID", "Unnamed: 0"])
@pytest.mark.parametrize("place", [2, 4])
def test_an_index_may_stand_in_any_column(read, name, place):
    rows = [["milk", "rye", "eggs", "jam"], *(list(f"{marks:04b}") for marks in (3, 5, 6, 12, 7, 9, 14))]

    def text(at):
        cells = zip(rows, [name, *map(str, range(7))], strict=True)
        return "".join(",".join([*row[:at], index, *row[at:]]) + "\n" for row, index in cells)

    first, later = read(text(0)), read(text(place))
    assert set(later.nodes) == set(rows[0])
    assert later.edges == first.edges
