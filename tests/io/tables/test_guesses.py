"""Lists in cells, evidence against one edge a line, and what is said of either."""

import pandas as pd
import pytest

import hypermi as hm
from hypermi.io.text.lists import split_cells

EDGES = (("a", "b"), ("b", "c", "d"))


@pytest.mark.parametrize(
    ("cells", "members"),
    [
        (["Food & Drink; Travel", "Art; Sport & Games", "Art; Travel"], ["Food & Drink", "Travel"]),
        (["King, M. L., Jr., Lee, A.", "Ray, B., Kim, J.-P."], ["King, M. L., Jr.", "Lee, A."]),
        (["Lee A, Ray BC; Study Group.", "Kim C, Fox D, Ng E, Li F."], ["Lee A", "Ray BC", "Study Group"]),
        (["Lee A., Ray B., et al.", "Kim C., Fox D."], ["Lee A.", "Ray B."]),
        (["A,B,C", "B,D"], ["A", "B", "C"]),
        (["R&amp;D;Art", "Art;Law"], ["R&amp;D", "Art"]),
        (["|tea|jam|", "|rye|"], ["tea", "jam"]),
        (['"Lee, A",Bo,Cy', "Bo,Di"], ["Lee, A", "Bo", "Cy"]),
        (["a, b; c, d", *["a, b, c"] * 9], ["a", "b; c", "d"]),
        (["['a' 'b c']"], ["a", "b c"]),
        (["frozenset({'a', 'b'})"], ["a", "b"]),
        (["flour (wheat, malt), salt, egg", "egg, salt"], ["flour (wheat, malt)", "salt", "egg"]),
        (["Berg, J. van, WHO Group, Ray, B.", "Ray, B., Ng, D."], ["Berg, J. van", "WHO Group", "Ray, B."]),
    ],
)
def test_what_parts_a_column(cells, members):
    assert split_cells(cells)[0] == members


@pytest.mark.parametrize(
    "cells",
    [
        ["Lee, A.", "Ray, B."],
        ["1,234,567", "2,000"],
        ["Salt and Pepper"],
        ["May 5, 2020"],
        ["a", ""],
        ["a/b", "b/c", "c/a", "d"],
        ["It is so; and we do not know why that is"],
        ["Acme (US, UK)"],
    ],
)
def test_cells_that_are_no_lists(cells):
    assert split_cells(cells) is None


@pytest.mark.parametrize(
    ("split", "mark"),
    [("/", "/"), (" // ", " // "), ("space", " "), ("and", " and "), (".", "."), ("tab", "\t")],
)
def test_split_overrules(read, split, mark):
    rows = {"k": ["p", "q"], "who": list(map(mark.join, EDGES))}
    for H in (
        read(pd.DataFrame(rows).to_csv(index=False), node="who", split=split),
        hm.read(pd.DataFrame(rows), edge="k", node="who", split=split),
    ):
        assert H.edges == EDGES
        assert not any("parted" in notice for notice in H.notices)


def test_split_none(read):
    text = "edge,nodes\n1,a;b\n2,c\n1,c\n"
    assert read(text, split="none").edges == (("a;b", "c"),)
    with pytest.raises(hm.InputError, match="split must be"):
        read(text, split="")


def test_blank_keys_are_not_filled_down_among_lists(read):
    H = read("doi,who\nx,a;b\n,b;c;d\n", edge="doi", node="who")
    assert H.edges == EDGES
    assert read('edge,node\nx,"Lee, Ann"\n,"Ray, Bo"\ny,"Lee, Ann"\n,"Ng, Cy"\n').n_nodes == 3


def test_rows_of_one_named_edge_are_joined(read):
    text = "year,authors\n1,a\n2,b;c\n1,b\n2,d;b\n"
    assert read(text, edge="year", node="authors").edges == EDGES


def test_several_columns_may_hold_lists(read):
    assert read("film,director,cast\np,a,b\nq,b,c;d\n", node="director,cast").edges == EDGES


def test_a_header_in_a_comment(read):
    assert read("#Complex ac\tName\tTaxon\tMembers\np\tx\t9606\ta|b\nq\ty\t9606\tb|c|d\n").edges == EDGES


def test_na_is_a_name_unless_it_pads(read):
    assert "NA" in read("ann,tea,NA\nbo,jam,EU\ncy,tea,NA\n").nodes
    assert "NA" in read("a,NA,b\nb,c,NA\nc,NA,NA\n").nodes
    assert read("1,2,NA\n2,3,4\n4,1,NA\n").nodes == (1, 2, 3, 4)
    assert "NA" in read("a,NA,NA\nb,c,d\n", format="edges", header=False).nodes


def test_votes_with_no_header_or_no_names(read):
    votes = "red,y,n,y,?\nred,y,y,n,n\nblue,n,y,y,y\nblue,n,n,y,y\n"
    assert read(votes).edges == ((1, 2), (2, 3), (1, 3, 4), (3, 4))
    assert read("party,a,b,c,d\n" + votes).edges[0] == ("a", "c")


def test_a_matrix_with_only_a_header(refusal):
    for options in ({}, {"format": "matrix"}, {"nodes_in": "rows"}):
        assert "a header but no rows" in refusal(",p,q\n", **options)
    assert "a header but no rows" in refusal("name,p,q\n", format="matrix")


@pytest.mark.parametrize(
    ("row", "told"),
    [
        ("{0},{1},{2}", "edge=1"),
        ("T{0},a{1},a{2}", "edge=1"),
        ("u{1},http://a.test/{2},t{1}", "hold links"),
        ("{1} {2} 5 8{2}1250949", "hold times"),
        ("the cat number {1} sat on the mat", "like prose"),
        ("{1},tea{2},{1}.50,shop", "different things"),
    ],
)
def test_weak_evidence_keeps_the_reading(read, row, told):
    text = "".join(row.format(at, 40 + at % 3, 7 + at % 2) + "\n" for at in range(20))
    H = read(text, "a.txt")
    assert H.edges == read(text, "a.txt", format="edges").edges
    assert told in " ".join(H.notices)


@pytest.mark.parametrize(
    ("text", "options", "never"),
    [
        ("a,b,2\nb,c,3\n", {"weight": "none"}, "weight="),
        ("a,b,0.5\nb,c,1.5\n", {"weight": "none"}, "weight="),
        ("1,2,9\n4,5,9\n", {"node": "1,2"}, "three nodes"),
        ("x,y,z\n" + "a,b,c\n" * 6, {"header": False}, "header,"),
        ("Title\nwho,where\na,x\nb,x\n", {"header": True, "edge": 2, "node": 1}, "header="),
        ("u,v,z\n1,2,3\n", {"node": "u,v"}, "node="),
    ],
)
def test_no_notice_contradicts_an_option(read, text, options, never):
    assert never not in " ".join(read(text, **options).notices)


@pytest.mark.parametrize(
    ("text", "options", "cause"),
    [
        ("a/b\nb/c\n", {}, "each holds one, such as 'a/b'"),
        ("k,who\n1,a/b\n2,b/c\n", {"edge": "k", "node": "who"}, "no two rows have the same 'k'"),
        ("k,who\n1,a\n1,a\n", {"edge": "k", "node": "who"}, "all have the same 'who'"),
        ("source,target,weight\na,b,0\n", {}, "1 edge of weight zero"),
    ],
)
def test_no_usable_edge_says_why(read, text, options, cause):
    with pytest.raises(hm.InputError, match=f"no usable edge.*{cause}"):
        hm.cluster(read(text, **options))


def test_a_given_split_is_not_taken_for_the_delimiter(read):
    assert read("1,a;b\n2,b;c;d\n", node=2, split=";").edges == EDGES
    assert read("a/b\nb/c/d\n", split="/").edges == EDGES


@pytest.mark.parametrize(
    "text",
    [
        "a,b,NA,\nb,c,d,\na,NA,NA,\n",
        "0,1,2,\na,b,,\nb,c,d,\n",
        "```csv\nedge,nodes\n1,a;b\n2,b;c;d\n```\n",
        'Title,Authors,Year\n,"a; b",2001\n,"b; c; d",2002\n',
        "index,a,b,c,d\n0,1,1,0,0\n1,0,1,1,1\n",
        "TID,a,b,c,d\n7,1,1,0,0\n9,0,1,1,1\n",
        "1,2020-01-01,a,b\n2,2020-01-02,b,c,d\n3,2020-01-02,b\n",
        '[{"items": [{"qty": 1, "what": "a"}, {"qty": 1, "what": "b"}]}, {"items": ["b", "c", "d"]}]',
    ],
)
def test_what_stands_around_the_members(read, text):
    assert read(text).edges == EDGES


@pytest.mark.parametrize(
    "text",
    [
        "t,u,v\na,t\nu,v,b\n",
        "e,h,f\na,x,f,i\ni,f,j,t\n",
        "a,c\nt,y\n",
        "GB FR NO\nCN GB IN\nFR US NA\nIN US NO\nNO US NA\n",
        "200,400,2600\n300,800,2300\n400,1400\n500,2600\n",
    ],
)
def test_edges_that_only_resemble_something_else(read, text):
    lines = [tuple(line.replace(" ", ",").split(",")) for line in text.splitlines()]
    assert [tuple(map(str, edge)) for edge in read(text, "a.txt").edges] == lines


def test_paths_are_no_lists(read):
    text = "commit,items\n1,src/a.py src/io/b.py\n2,src/io/b.py docs/c.md\n"
    assert read(text, node="items").edges == (("src/a.py", "src/io/b.py"), ("src/io/b.py", "docs/c.md"))


def test_lists_within_lists_are_told_of(read):
    H = read('[{"items": [["a"], ["b"]]}, {"items": [["b", "c"], ["d"]]}]')
    assert H.edges == EDGES
    assert "lists within each list" in " ".join(H.notices)


@pytest.mark.parametrize(
    "written",
    [
        lambda row, time: f"{time}.0",
        lambda row, time: f"{time / 7:.2f}",
        lambda row, time: 1_600_000_000.25 + time,
        lambda row, time: "NA" if row == 50 else time,
        lambda row, time: 0 if row == 50 else time,
        lambda row, time: time + 3 * (row == 50),
        lambda row, time: time + 3 * (row == 500),
        lambda row, time: "?" if row == 500 else time,
    ],
)
def test_a_contact_log_may_have_fractions_or_a_slip_among_its_times(read, written):
    pairs = tuple((101 + row % 7, 111 + row % 5) for row in range(600))
    text = "".join(f"{written(row, 3000 + row // 3 * 20)} {i} {j}\n" for row, (i, j) in enumerate(pairs))
    with pytest.warns(hm.Notice, match="column 1 holds times"):
        assert read(text, "log.dat").edges == pairs


def test_sorted_ids_are_no_clock(read):
    triples = tuple((row // 3, 300 + row % 7, 400 + row % 5) for row in range(600))
    assert read("".join(f"{i} {j} {k}\n" for i, j, k in triples), "triples.txt").edges == triples


@pytest.mark.parametrize(("name", "cell"), [("Notes", "leave at\ndoor"), ("Tags", "vip, repeat, web")])
def test_lists_on_a_few_rows_are_not_the_members(refusal, name, cell):
    rows = [
        {
            "Name": f"#{1001 + order}",
            "Email": f"c{order % 45}@example.com",
            "Paid at": "" if line else f"2024-01-{1 + order % 28:02}",
            "Lineitem name": f"Mug {(item := (7 * order + line) % 20)}",
            "Lineitem sku": f"M-{item}" if item else "",
            name: "" if line else cell,
            "Vendor": "Acme",
        }
        for order in range(60)
        for line in range(3)
    ]
    assert refusal(pd.DataFrame(rows).to_csv(index=False)).endswith('--edge Name --node "Lineitem name"')


def test_a_placeholder_is_no_author(read):
    H = read(
        "Title,Authors,Year\nP,Lee A.; Ray B.,2001\nQ,[No author name available],2002\nR,Ray B.; Ng C.,2003"
    )
    assert H.nodes == ("Lee A.", "Ray B.", "Ng C.")
