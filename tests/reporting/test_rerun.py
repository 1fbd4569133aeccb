import io
import shlex

import pytest

import hypermi as hm
from hypermi.reporting.rerun import shell_lines


@pytest.fixture
def H(tmp_path):
    edges = hm.generate.planted(40, 2, mean_degree=8)[0].edges
    rows = [f"{node};{number}" for number, edge in enumerate(edges) for node in edge]
    (path := tmp_path / "it's <my> data.csv").write_text("\n".join(["p;q", *rows]))
    return hm.read(path, "table", edge="q", node="p", delimiter=";")


@pytest.mark.parametrize(
    "solve",
    [
        lambda H: hm.cluster(H, seed=None),
        lambda H: hm.cluster(H, range(3, 6), model="assortative", effort=0.5, seed=4),
        lambda H: hm.anneal(H, 3, steps=200, restarts=2, seed=5),
        lambda H: hm.propagate(H, 2, seed=6),
        lambda H: hm.scan(H, range(2, 5), code="paper", seed=7)[4],
    ],
)
def test_the_python_on_the_page_gives_the_result_again(H, page_of, solve):
    r, names = solve(H), {}
    exec(page_of(H, r).code("python"), names)
    again = names["r"]
    assert (again.labels, again.seed, again.description_length) == (r.labels, r.seed, r.description_length)


def test_what_was_not_recorded_is_asked_for(H, page_of):
    H = hm.Hypergraph(H.edges)
    fixed = {H.nodes[0]: "a", H.nodes[1]: "b"}
    r = hm.cluster(H, 3, fixed=fixed)
    code, names = page_of(H, r).code("python"), {"H": H, "fixed": fixed}
    assert "# Set fixed" in code
    assert "hm.read" not in code
    exec(code, names)
    assert names["r"].labels == r.labels


def test_assigned_nodes_are_assigned_again(H, page_of):
    earlier, grown = hm.cluster(H, 2), hm.Hypergraph([*H.edges, ["new", *H.edges[0]]])
    r, names = hm.assign(grown, earlier), {"H": grown, "earlier": earlier}
    exec(page_of(grown, r).code("python"), names)
    assert names["r"].labels == r.labels


def test_a_stream_is_not_passed_off_as_a_path(page_of):
    text = b"a,b,c\na,b\nd,e,f\nd,e\nc,d\n"
    H = hm.read(io.BytesIO(text), "edges")
    r, names = hm.cluster(H, 2), {"file": io.BytesIO(text)}
    exec(page_of(H, r).code("python"), names)
    assert names["r"].labels == r.labels


def test_the_command_is_quoted_for_a_shell(H, page_of):
    command = ["hypermi", "cluster", "it's <my> $data.csv", "--delimiter", ";"]
    assert shlex.split(page_of(H, hm.cluster(H), command=command).code("command")) == command


@pytest.mark.parametrize(
    ("argument", "lines"),
    [
        (r"data\trips.csv", [r"data\trips.csv"]),
        ("R&D.csv", ['"R&D.csv"']),
        ("it's (a|b)^.csv", ['"it\'s (a|b)^.csv"']),
        (";", ['";"']),
        ("a,b", ['"a,b"']),
        ("", ['""']),
        ("it's $5.csv", ['"it\'s $5.csv"', "'it''s $5.csv'"]),
        ("a %b% c", ['"a "^%"b"^%" c"', "'a %b% c'"]),
        ('a"&b', ['"a""&b"', "'a\"&b'"]),
        ("my data\\", ['"my data\\\\"', "'my data\\'"]),
    ],
)
def test_on_windows_the_command_is_quoted_for_both_shells(argument, lines, monkeypatch):
    monkeypatch.setattr("sys.platform", "win32")
    quoted = shell_lines(["hypermi", "-o", argument])
    assert list(quoted.values()) == [f"hypermi -o {line}" for line in lines]


def test_the_page_names_the_shell_of_each_line(H, page_of, monkeypatch):
    r = hm.cluster(H)
    assert page_of(H, r, command=["hypermi", "R&D.csv"]).code("command") == "hypermi 'R&D.csv'"
    monkeypatch.setattr("hypermi.reporting.rerun._on_windows", lambda: True)
    again = page_of(H, r, command=["hypermi", "R&D $.csv"]).text("again")
    assert """In Command Prompt hypermi "R&D $.csv" In PowerShell hypermi 'R&D $.csv'""" in again


def test_the_python_on_the_page_repeats_the_new_options_and_the_later_searches(H, page_of):
    attributes = {node: {"side": position % 2} for position, node in enumerate(H.nodes)}
    r = hm.cluster(H, repeats="once", attributes=attributes, seed=3)
    levels, shuffles = hm.hierarchy(H, r, seed=3), hm.significance(H, r, shuffles=2, seed=3)
    names = {"attributes": attributes}
    exec(page_of(H, r, hierarchy=levels, significance=shuffles).code("python"), names)
    assert (names["r"].labels, names["r"].repeats, names["r"].bits_saved) == (r.labels, "once", r.bits_saved)
    assert [level.labels for level in names["T"].levels] == [level.labels for level in levels.levels]
    assert names["S"].bits_saved == shuffles.bits_saved
