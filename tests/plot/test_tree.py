import io
from xml.etree import ElementTree

import matplotlib
import numpy as np
import pytest
from matplotlib.colors import to_rgba

import hypermi as hm
from hypermi.attributes import attributes_of
from hypermi.levels import hierarchy_of
from hypermi.plot import style
from hypermi.plot.partition import Partition
from hypermi.plot.tree import Tree, levels_over
from hypermi.plot.typical import Ranking

TEAMS = [[f"${team}^{n}$" for n in range(size)] for team, size in zip("abcd", (30, 25, 20, 15), strict=True)]
PAIRS = [["x1", "x2"], ["y1", "y2"], ["z1", "z2"]]


@pytest.fixture(scope="module")
def H():
    stars = [[team[3], other] for team in TEAMS for other in team if other != team[3]]
    return hm.Hypergraph([*stars, [TEAMS[0][0], TEAMS[1][0], TEAMS[2][0]], *PAIRS, ["alone"]])


@pytest.fixture(scope="module")
def levels(H):
    """Teams a, b and c together; team d on both levels; and the separate pairs."""
    number = {node: part for part, nodes in enumerate([*TEAMS, *PAIRS]) for node in nodes}
    fine = np.array([number.get(node, -1) for node in H.nodes])
    return hierarchy_of(H.nodes, [np.array([0, 0, 0, 1, 2, 2, 2, -1])[fine], fine], flat=1, separate=fine > 3)


def tree_of(H, levels, attributes=None):
    return Tree(
        [Ranking(level) for level in levels_over(H, levels)], attributes and attributes_of(H, attributes)
    )


def test_groups_fall_in_size_and_one_that_stays_whole_comes_once(H, levels):
    tree = tree_of(H, levels)
    assert tree.size.tolist() == [96, 75, 30, 25, 20, 15, 6, 2, 2, 2]
    assert tree.parent.tolist() == [-1, 0, 1, 1, 1, 0, 0, 6, 6, 6]
    assert tree.group_of[0][1] == tree.group_of[1][3] == 5


def test_without_values_a_title_names_the_most_typical_members(H, levels):
    tree = tree_of(H, levels)
    assert tree.title(2) == "$a^3$ · $a^1$ · $a^2$"
    assert tree.title(6) == "Separate pieces"


def test_a_title_names_what_sets_a_group_apart_from_its_siblings(H, levels):
    trades = {"a": "baker", "b": "smith", "c": "smith", "d": "cook"}
    attributes = {
        node: {"town": "York" if node[1] == "d" else "Leeds", "trade": trades[node[1]]}
        for team in TEAMS
        for node in team
    }
    tree = tree_of(H, levels, attributes)
    assert [tree.title(group) for group in (2, 3, 4)] == ["baker", "smith: $b^3$", "smith: $c^3$"]
    assert tree.title(1).startswith("Leeds")
    assert tree.traits(2) == [("trade", "baker", 30, 2.5)]


def test_ids_that_would_look_alike_or_not_show_are_quoted():
    tree = Tree([Ranking(Partition([[2, "2", "", "a", (1, "b")]], [0] * 5))])
    assert [tree.name(node) for node in range(5)] == ["2", '"2"', '""', "a", "(1, 'b')"]


def test_each_bar_lies_beside_its_subgroups_and_the_separate_pieces_are_grey(H, levels, ax):
    coarse, fine = hm.plot.hierarchy(H, levels, ax=ax).collections
    ends = [[path.vertices[:, 1].max() for path in column.get_paths()] for column in (coarse, fine)]
    assert ends == [[75, 90, 96], [30, 55, 75, 90, 92, 94, 96]]
    assert coarse.get_facecolor()[-1] == pytest.approx(to_rgba(style.GREY))


@pytest.mark.parametrize("with_edges", [True, False])
def test_titles_are_drawn_as_they_are_written(H, levels, with_edges, ax):
    hm.plot.hierarchy(*([H] if with_edges else []), levels, ax=ax)
    svg = io.BytesIO()
    with matplotlib.rc_context({"svg.fonttype": "none"}):
        ax.figure.savefig(svg, format="svg")
    drawn = [text.text for text in ElementTree.fromstring(svg.getvalue()).findall(".//{*}text")]
    assert "Separate pieces" in drawn
    assert any(text.startswith("$b^3$ · $b^") for text in drawn)


def test_the_other_plots_mark_the_separate_pieces_of_a_level(H, levels, ax):
    hm.plot.incidence(H, levels.levels[0], ax=ax)
    assert ax.get_yticklabels()[-1].get_text() == "separate pieces"
    ax.clear()
    hm.plot.confusion(levels.levels[0], levels.levels[1], ax=ax)
    assert "separate pieces" in [label.get_text() for label in ax.get_xticklabels()]


def test_what_is_no_hierarchy_of_these_edges_is_refused(H, levels):
    with pytest.raises(hm.InputError, match="must be a Hierarchy"):
        hm.plot.hierarchy(H, levels.levels[0])
    with pytest.raises(hm.InputError, match="hierarchy does not belong"):
        hm.plot.hierarchy([["p", "q"]], levels)
    with pytest.raises(hm.InputError, match="it holds 90 other nodes"):
        hm.plot.hierarchy(PAIRS, levels)
