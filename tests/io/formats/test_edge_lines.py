import pytest

EDGES = ((1, 2, 3), (3, 4), (4, 5, 6, 1))


@pytest.mark.parametrize(
    "text",
    [
        "1,2,3\n3,4\n4,5,6,1",
        "1 2  3 \n\t3\t4\n4 5 6 1\n",
        "1\t2\t3\t\n3\t4\t\t\n4\t5\t6\t1\n",
        "1;2;3;\n;;;\n3;4;;\n4;5;6;1\n",
        "sep=;\n1;2;3\n3;4\n4;5;6;1\n",
        "1|2|3\n3|4\n4|5|6|1\n",
        "# a, b\n 1 , 2,3\xa0\n\n% c\n3, 4\n4,5,6,1\n",
        '"1","2","3"\n"3","4",""\n"4","5","6","1"\n',
        "My groups, as of May\n1 2 3\n3 4\n4 5 6 1\n",
        "My groups\n\n1,2,3\n3,4\n4,5,6,1\n",
        "Item 1,Item 2,Item 3,Item 4\n1,2,3,\n3,4,,\n4,5,6,1\n",
        "[1, 2, 3]\n[3, 4]\n[4, 5, 6, 1]\n",
        "1 2 3 # first\n3 4\n4 5 6 1\n",
        "a: 1 2 3\nb: 3 4\nc: 4 5 6 1\n",
        "id,members\na,1,2,3\nb,3,4\nc,4,5,6,1\n",
        'paper,authors\na,"1,2,3"\nb,"3,4"\nc,"4,5,6,1"\n',
        "title,authors,year\na,1;2;3,2020\nb,3;4,2020\nc,4;5;6;1,2021\n",
        'edge,nodes,weight\na,"[1, 2, 3]",1\nb,"(3, 4)",1\nc,"{4, 5, 6, 1}",1\nd,[],1\n',
        "members;weight\n1 2 3;1\n3 4;1\n4 5 6 1;1\n",
        "Pairs,,,May\nItem 1,Item 2,Item 3,Item 4\n1,2,3,\n3,4,,\n4,5,6,1\n",
        "paper,authors\na,1;2;3\nb,3;4\nc,4;5;6;1\n",
    ],
)
def test_as_saved(read, text):
    assert read(text).edges == EDGES


def test_a_clean_file_gets_no_notice(read):
    assert read("1,2,3\n3,4\n").notices == ()


def test_names_stay_names(read):
    assert read("NA,null,007\n7,NaN\n").nodes == ("NA", "null", "007", "7", "NaN")
    assert read('Ann Lee,"Smith, J"\nAnn Lee\nBo,Cy,Di\n').edges[0] == ("Ann Lee", "Smith, J")
    assert read('"Ann Lee" Bo\nBo Cy Di\n', "a.txt").edges[0] == ("Ann Lee", "Bo")
    assert read("Lee, A;Bo\nBo;Cy;Di\n").edges[0] == ("Lee, A", "Bo")
    assert read("'=1+1,'tis,-3\n").nodes == ("=1+1", "'tis", "-3")


def test_numbered_names_are_no_header(read):
    assert read("user1,user2,user3\nuser4,user5,user6\nuser6,user7\n").n_edges == 3


def test_a_title_over_names(read):
    assert read("Our teams\n\nAnn,Bo\nBo,Cy,Di\n").nodes == ("Ann", "Bo", "Cy", "Di")


def test_hashtags_are_not_comments(read):
    assert read("# tags\n#a,#b\n#b,#c,d\n").edges == (("#a", "#b"), ("#b", "#c", "d"))
    H = read("#1,2\n2,3,4\n4,5\n")
    assert H.n_edges == 2
    assert "1 line starting with #" in H.notices[0]


def test_two_columns_are_pairs_with_a_notice(read):
    text = "1,1\n1,2\n2,2\n2,3\n"
    assert "edge=1, node=2 (--edge 1 --node 2)" in read(text).notices[0]
    assert read(text, edge=1, node=2).edges == ((1, 2), (2, 3))
    assert read(text, edge="2", node="1").edge_ids == (2,)
    assert not any("two columns" in notice for notice in read(text, format="edges").notices)


def test_a_weight_column_is_never_lost_in_silence(read, refusal):
    assert read("Source,Target,Weight\na,b,2\nb,c,3\n").weights.tolist() == [2, 3]
    assert "weight=3" in read("a,b,2\nb,c,3\n").notices[0]
    assert read("a,b,2\nb,c,3\n", weight=3).edges == (("a", "b"), ("b", "c"))
    assert "line 2: '0.5' looks like a weight" in refusal("1 2 1\n2 3 0.5\n")
    assert "weight=1" in read("a,b,c,2\nb,c,3\n").notices[0]
    assert read("2,a,b,c\n3,b,c\n", weight=1).weights.tolist() == [2, 3]
    assert read('nodes,weight\n"a,b,c",2\n"b,d",3\n').weights.tolist() == [2, 3]
    assert "'strength'" in read("source,target,strength\na,b,2\nb,c,3\n").notices[0]


def test_an_id_column(read):
    H = read("e1,a,b\ne2,b,c,d\n", format="edges", edge=1)
    assert (H.edge_ids, H.edges) == (("e1", "e2"), (("a", "b"), ("b", "c", "d")))
    assert read("order,item1,item2\n7,a,b\n8,b,c\n").edge_ids == (7, 8)


def test_ids_that_may_be_slips_are_pointed_out(read):
    assert "'3.0' and '3'" in read("1,2,3.0\n3,4,\n").notices[0]
    assert "'Bo' and 'BO'" in read("Al,Bo,Cy\nBO,Di\n").notices[0]
    assert "'n/a'" in read("n/a,2,3\n3,4\n4,5,6,1\n7,8,9\n").notices[0]


def test_lists_as_python_prints_them(read):
    edges = (("Lee, A", "O'Neil", "x; y"), ("Bo (2)", 'the "Kid"', "rock 'n' roll", "O'Neil"))
    lists = list(map(list, edges))
    assert read("[a, Bo (2)]\n[a, b, c]\n").edges[0] == ("a", "Bo (2)")
    assert read("".join(f"{edge}\n" for edge in lists)).edges == edges
    pd = pytest.importorskip("pandas")
    assert read(pd.DataFrame({"paper": [1, 2], "authors": lists, "year": 2020}).to_csv()).edges == edges


def test_a_plural_header_over_a_long_table_is_no_list(read):
    assert read('edge,nodes,weight\n1,"Lee, A",2\n1,Bo,2\n').edges == (("Lee, A", "Bo"),)


def test_edges_above_a_row_like_a_header_are_no_title(read):
    assert read("film,book\nmovie,actor\nbook,play\nfilm,play\n").n_edges == 4


TAGGING = "userId,movieId,tag,time\n1,7,fun,900\n1,8,sad,901\n2,7,fun,902\n7,8,old,903\n"


def test_a_column_that_only_sounds_like_an_edge_stays_a_member_if_it_repeats(read):
    H = read(TAGGING, format="edges")
    assert H.edges[0] == ("1", "7", "fun", "900")
    assert any("same number in two columns" in notice for notice in H.notices)


@pytest.mark.parametrize("format", ["auto", "edges"])
@pytest.mark.parametrize("node", ["userId,movieId,tag", "TAG, userid, movieId", "1,2,3"])
def test_the_columns_of_members_can_be_chosen(read, node, format):
    H = read(TAGGING, node=node, format=format)
    assert H.edges[:2] == (("1", "7", "fun"), ("1", "8", "sad"))
    assert any("set aside: 'time'" in notice for notice in H.notices)


def test_a_chair_can_be_counted_with_the_members(read):
    text = "Committee,Chair,Member 1,Member 2\nFinance,Ann,Bob,Cy\nRules,Bob,Di,\n"
    H = read(text, edge="Committee", node="Chair,Member 1,Member 2")
    assert (H.edge_ids, H.edges) == (("Finance", "Rules"), (("Ann", "Bob", "Cy"), ("Bob", "Di")))


def test_columns_can_be_chosen_with_no_header(read):
    assert read("1,2,9,3\n4,5,9,6\n", node="1,2,4").edges == ((1, 2, 3), (4, 5, 6))


@pytest.mark.parametrize("options", [{}, {"format": "edges", "edge": 1}])
def test_a_heading_and_a_colon_may_share_the_first_members_cell(read, options):
    H = read("Ways and Means: Ann Lee, Bob Ray\nRules:  Bob Ray, Cy Ng, Ann Lee\n", **options)
    assert H.edge_ids == ("Ways and Means", "Rules")
    assert H.edges == (("Ann Lee", "Bob Ray"), ("Bob Ray", "Cy Ng", "Ann Lee"))


def test_colons_in_every_name_are_no_headings(read):
    assert read("user: a, tag: x\nfilm: b, tag: y\n").edges[0] == ("user: a", "tag: x")


def test_a_late_line_with_no_heading_is_refused(refusal):
    assert "line 301" in refusal("".join(f"Club {i}: Ann, Bob\n" for i in range(300)) + "Ann, Bob\n")


@pytest.mark.parametrize("mark", [";", "; ", "|", "\t"])
def test_commas_inside_names_part_nothing_even_beside_lines_of_one_name(read, mark):
    papers = [["Lee, A."], ["Lee, A.", "Ray, B."], ["Ray, B.", "Kim, C.", "Fox, D."], ["Kim, C."]]
    H = read("\n".join(map(mark.join, papers)), "papers.txt")
    assert H.edges == tuple(map(tuple, papers[1:3])) and "parted by" in H.notices[0]


def test_a_stray_semicolon_does_not_take_over_from_commas(read):
    assert read("a, b, c\nb, c;d, e\na, c, e\n").edges[1] == ("b", "c;d", "e")


def test_a_column_beside_the_members_is_set_aside_with_a_way_to_keep_it(read):
    text = "Committee,Chair,Member 1,Member 2\nFinance,Ann,Bob,Cy\nParks,Di,Eve,Flo\nRoads,Gus,Hal,Ivy\n"
    assert "'Chair'" in read(text).notices[0] and "node=" in read(text).notices[0]
    assert read(text, node="Chair,Member 1,Member 2").edges[0] == ("Ann", "Bob", "Cy")
