"""GMT, SPMF, PaToH, groups, bibliographies and records; and the formats that are refused by name."""

import pytest

EDGES = ((1, 2, 3), (3, 4))


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("a.gmt", "p\tna\t1\t2\t3\t\nq\t\t3\t4\n"),
        ("a.txt", "p\thttp://a.test\t1\t2\t3\nq\thttp://b.test\t3\t4\nr\thttp://c.test\t4\n"),
        ("a.txt", "1 2 3:6:1 2 3\n3 4:9:4 5\n"),
        ("a.txt", "# sequences\n1 2 -1 3 -1 -2\n3 -1 4 -1 -2\n"),
        ("a.txt", "1[2] 2[1] -1 3[1] -1 -2 SUtility:4\n3[1] -1 4[1] -1 -2 SUtility:2\n"),
        ("a.txt", "% a\n1 4 2 5\n1 2 3\n3 4\n"),
        ("a.txt", "0 5 2 5 1\n1 2 3\n3 4\n1 1 2\n1 1\n"),
        ("a.txt", "\n1\n2\n3\n\n \n3\n4"),
        ("a.txt", f"{'a1' * 20}\n1\n2\n3\n\n{'b2' * 20}\n3\n4\n"),
        ("a.json", '{"p": {"items": [1, 2, 3]}, "q": {"items": [3, 4]}}'),
        ("a.json", '{"columns": ["id", "items"], "data": [["p", [1, 2, 3]], ["q", [3, 4]]]}'),
        ("a.json", '{"id": {"0": "p", "1": "q"}, "items": {"0": [1, 2, 3], "1": [3, 4]}}'),
        ("a.json", '{"metadata": {"v": 1}, "data": [{"a": {"b": [1, 2, 3]}}, {"a": {"b": [3, 4]}}]}'),
        ("a.jsonl", '{"tags": [7, 8], "members": [1, 2, 3]}\n\n{"members": [3, 4]}\n{"members": 4}'),
    ],
)
def test_as_saved(read, name, text):
    assert read(text, name).edges == EDGES


def test_what_goes_with_the_members(read):
    assert read("p\t\tA,1.0\tB,0.5\n", "a.gmt").edges == (("A", "B"),)
    assert read("@CONVERTED_FROM_TEXT\n@ITEM=1=tea\n@ITEM=2=rye bread\n1 2\n").edges == (
        ("tea", "rye bread"),
    )
    assert read("1 4 2 5 3\n7 1 2 3\n8 3 4\n1 1 1 1\n").weights.tolist() == [7, 8]
    text = '[{"authors": [{"id": 1, "name": "A"}, {"id": 2, "name": "B"}], "weight": 3, "id": "p"}]'
    H = read(text, node="authors.id")
    assert (H.edges, H.edge_ids, H.weights.tolist()) == (((1, 2),), ("p",), [3])


def test_blank_lines_between_edges_part_nothing(read):
    assert read("a b\nb c\n\nc d\nd a\n\na b\nb d\n").n_edges == 6


def test_bibtex_names(read):
    H = read(
        '@string{me = "Lee, Ann"}\n'
        "@book{k,\n author = {{Barnes and Noble} and Jos\\'{e} N\\~{u}ez and others}}"
    )
    assert (H.edges, H.edge_ids) == ((("Barnes and Noble", "José Nũez"),), ("k",))


@pytest.mark.parametrize(
    ("name", "text", "cause"),
    [
        ("a.gmt", "p\tna\ta\nq a b\n", "line 2: expected a name"),
        ("a.patoh", "1 4 2 6\n1 2 3\n3 4\n", "line 1: declares 6 pins, but 5"),
        ("a.patoh", "0 4 2 5\n1 2 3\n3 4\n", "line 3: cell 4, but the file declares only 0 to 3"),
        ("a.patoh", "1 99999999999 1 2\n1 2\n", "past the limit"),
        ("a.txt", "@CONVERTED_FROM_TEXT\n1 2\n3 x\n", "line 3: the item 'x'"),
        ("a.ris", "TY  - JOUR\nAU  - A\nER  -\nTY  - JOUR\nAU  - B\n", "line 4: this entry has no ER"),
        ("a.ris", "TY  - JOUR\nAU  - A\nTY  - JOUR\nAU  - B\nER  -\n", "line 1: this entry has no ER"),
        ("a.ris", "TY  - JOUR\nTI  - A\nER  -\n", "no entry has an author"),
        ("a.txt", "FN X\nVR 1.0\nPT J\nAU A\n", "line 3: this entry has no ER"),
        ("a.nbib", "PMID- 1\nAU  - A\nwhat\n", "line 3: expected a tag"),
        (
            "a.bib",
            "@book{a, author = {A and B}}\n@book{b, author = {A and",
            "line 2: this entry is not valid",
        ),
        ("a.bib", "nothing\n", "no entries"),
        ("a.jsonl", '{"a": [1, 2]}\n{"a": [2, 3]}\n{"a": [1', "line 3: not a JSON object"),
        ("a.json", '[{"a": [1, 2], "b": [2, 3]}]', "several columns hold lists"),
        ("a.json", '[{"a": [1, 2], "weight": "x"}]', "record 1: the weight 'x'"),
        ("a.txt", "dl n=3\nformat=edgelist1\ndata:\n1 2\n", "UCINET"),
        ("a.txt", "5 6\n2 3\n1 3 4\n1 2 5\n2 5\n3 4\n", "METIS graph"),
        ("a.graph", "3 2 1\n2 5\n1 5 3 7\n2 7\n", "METIS graph"),
        ("a.txt", "graph [\n  node [\n id 1 ]\n]\n", "GML"),
        ("a.txt", "digraph G {\n a -> b\n}\n", "Graphviz"),
        ("a.txt", "c note\np cnf 3 1\n1 -2 0\n", "DIMACS"),
        ("a.txt", "% a\n@RELATION shop\n@attribute a {t}\n", "ARFF"),
        ("a.txt", "1 3:1 7:1\n0 2:1 3:1\n", "LIBSVM"),
        ("a.txt", "%0 Journal Article\n%A Lee, A\n", "EndNote"),
        ("a.txt", f"commit {'a' * 40}\nAuthor: A\n", "git log"),
        ("a.txt", "| a | b |\n|---|---|\n| 1 | 2 |\n", "Markdown"),
    ],
)
def test_bad_files(refusal, capfd, name, text, cause):
    assert cause in refusal(text, name)
    assert capfd.readouterr().err == ""


def test_stray_lines_in_ris_belong_to_no_field(read):
    entry = "TYPE: export\nTY  - JOUR\n  stray\nAU  - {}\nAU  - b\nER  -\n"
    assert read(entry.format("a") + entry.format("c")).edges == (("a", "b"), ("c", "b"))


def test_a_long_name_in_ris_may_run_on(read):
    group = "The International Consortium for the Study of Very Long Names in"
    text = f"TY  - JOUR\nAU  - {group}\nBibliographies\nAU  - b\nKW  - c\nd\nER  -\n"
    assert read(text).edges == ((f"{group} Bibliographies", "b"),)
    assert read(text, node="KW").edges == (("c", "d"),)
