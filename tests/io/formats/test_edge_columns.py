import pytest

MEMBERS = "Ann,Bob,Di\nBob,Cy,Ann\n,Di\n"
EDGES = (("Ann", "Bob"), ("Bob", "Cy", "Di"), ("Di", "Ann"))


@pytest.mark.parametrize("top", ["{}\n", "{},\n", "Rosters\n\n{}\n"])
def test_numbered_groups_are_recognised(read, top):
    H = read(top.format("Team 1,Team 2,Team 3") + MEMBERS)
    assert (H.edges, H.edge_ids) == (EDGES, ("Team 1", "Team 2", "Team 3"))
    assert H.nodes == ("Ann", "Bob", "Cy", "Di") and "each column" in H.notices[-1]


def test_lines_of_numbered_groups_stay_lines(read):
    assert read("team1,team2\nteam2,team3,team4\n").edges[0] == ("team1", "team2")


@pytest.mark.parametrize(
    ("names", "ids"),
    [("x,y,z", ("x", "y", "z")), ("x,y,z,,", ("x", "y", "z")), ("x,x,z", (0, 1, 2)), ("x,y", (0, 1, 2))],
)
def test_any_names_serve_if_the_format_is_named(read, names, ids):
    H = read(f"{names}\n{MEMBERS}", format="columns")
    assert (H.edges, H.edge_ids, bool(H.notices)) == (EDGES, ids, ids[0] == 0)


def test_names_alone_are_refused(refusal):
    assert "no rows" in refusal("x,y\n", format="columns")
