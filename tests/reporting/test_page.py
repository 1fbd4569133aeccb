from dataclasses import replace
from types import SimpleNamespace

import matplotlib
import numpy as np
import pytest
from scipy import sparse

import hypermi as hm
from hypermi.attributes import attributes_of
from hypermi.levels import hierarchy_of
from hypermi.result import Rival

EDGES = [list(edge) for edge in ["abc"] * 30 + ["xy"] * 20 + ["ad", "dx", "z"]]
GROUPS = [set("abcd"), set("xy")]


@pytest.fixture(scope="module")
def H():
    return hm.Hypergraph(EDGES)


@pytest.fixture(scope="module")
def r(H, result_for):
    return result_for(H, GROUPS, savings={"assortative": 1.5, "degree-corrected": 77.0})


def sure_of(r):
    nodes = np.flatnonzero(r._clusters >= 0)
    return sparse.csr_array((np.ones(len(nodes)), (nodes, r._clusters[nodes])), (len(r.labels), r.n_clusters))


def test_the_page_answers_each_question(H, r, page_of):
    page = page_of(H, r)
    assert "2 clusters among 6 nodes" in page.text("header")
    assert f"degree-corrected model describes the edges in {r.bits_saved:.1f} fewer bits" in page.text(
        "header"
    )
    assert "degree-corrected 77.0 assortative 1.5" in page.text("model")
    assert all(notice in page.text("data") for notice in H.notices)
    assert "7, of which 1 in no edge" in page.text("data")
    assert "1 y · x 2 y · x" in page.text("clusters")
    assert "1 node in no edge has no cluster" in page.text("clusters")
    assert "98% of the edges lie within one cluster" in page.text("types")
    assert "0 ×3 30 58% 1 ×2 20 38%" in page.text("types")
    assert "1 node has less than a 90% chance" in page.text("doubts")
    assert "r = hm.cluster(H" in page.text("again")


def test_known_labels_are_scored_and_the_misplaced_named(H, r, page_of):
    page = page_of(
        H, r, truth={"a": "left", "b": "left", "d": "right", "x": "right", "z": "right", "?": "left"}
    )
    assert "on the 4 nodes with a label and an edge" in page.text("known")
    assert page.text("known").endswith("d right 0 mostly left")
    assert page.index["groups"][1]["label"] == ["left", 2, 3]


def test_a_label_without_a_majority_does_not_name_its_cluster(H, r, page_of):
    page = page_of(H, r, truth={"a": "left", "b": "left", "c": "up", "d": "right", "x": "right"})
    assert page.text("known").endswith("d right 0 mixed")


def test_a_given_posterior_is_used_and_not_computed_again(H, r, page_of, monkeypatch):
    monkeypatch.setattr(hm, "posterior", lambda *_: pytest.fail("computed twice"))
    posterior = sure_of(r).tolil()
    posterior[H.nodes.index("b")] = [0.899, 0.101]
    assert page_of(H, r, posterior=posterior).text("doubts").endswith("b 30 89% 0 a · c · d 10% 1 y · x")
    assert not page_of(H, r, posterior=sure_of(r)).has("doubts")


def test_one_cluster_means_no_structure_only_if_others_were_tried(H, result_for, page_of):
    r = result_for(H, [0] * H.n_nodes)
    assert "No structure found" in page_of(H, r).text("header")
    assert "No structure" not in page_of(H, replace(r, _call={"n_clusters": 1})).text("header")
    assert "No structure" not in page_of(H, replace(r, stopped="interrupt")).text("header")


def test_no_structure_comes_with_its_cause_and_nothing_that_needs_clusters(result_for, page_of):
    H = hm.Hypergraph([[2 * n, 2 * n + 1] for n in range(30)])
    page = page_of(H, result_for(H, [0] * 60))
    assert "too sparse to tell" in page.text("header")
    assert "30 separate pieces" in page.text("header")
    assert not any(map(page.has, ["shape", "types", "doubts", "bridges", "treemap"]))


def test_edge_types_that_each_occur_twice_are_left_out(result_for, page_of):
    edges = [[*range(left), *range(100, 100 + right)] for left in range(1, 4) for right in range(1, 4)] * 2
    H = hm.Hypergraph(edges)
    assert not page_of(H, result_for(H, [node >= 100 for node in H.nodes])).has("types")


def test_the_page_tells_of_repeats_shuffles_and_a_rival(H, r, page_of):
    r = replace(r, repeats="damped", _call={"repeats": "auto"}, _rival=Rival(0.2, r.bits_saved - 1, 3))
    page = page_of(H, r, significance=SimpleNamespace(p_value=0.05, bits_saved=(0.0,) * 19))
    assert "none of 19 shuffles saved as much" in page.text("header")
    assert "Not the only answer" in page.text("header")
    assert "repeats='count'" in page.text("model")
    assert "--repeats count" in page_of(H, r, command=["hypermi"]).text("model")


def test_a_node_in_no_edge_keeps_the_cluster_that_its_attributes_gave(H, r, page_of):
    clusters = np.where(r._clusters < 0, 1, r._clusters)
    attributes = attributes_of(H, {node: {"<side>": node in "xyz"} for node in H.nodes})
    r = replace(r, _clusters=clusters, _attributes=attributes, _attribute_bits={"<side>": 2.0})
    for edges in (H, hm.Hypergraph(EDGES[::-1])):
        posterior = np.eye(2)[[r.labels[node] for node in edges.nodes]]
        page = page_of(edges, r, posterior=posterior, truth={"a": 0, "x": 1, "z": 1})
        assert "2 clusters among 7 nodes" in page.text("header")
        assert "Columns that helped: <side> (2.0 bits)" in page.text("header")
        assert "1 in no edge (1 placed by attributes)" in page.text("data")
        assert page.index["names"][-1] == "z"


def test_clusters_that_cost_bits_are_called_no_evidence(H, r, page_of):
    assert "they cost 3.0 bits more" in page_of(H, replace(r, bits_saved=-3.0)).text("header")


@pytest.mark.parametrize(
    ("stopped", "words"),
    [
        ("time_limit", "its time limit"),
        ("interrupt", "an interrupt"),
        ("workers_lost", "the loss of its workers"),
    ],
)
def test_a_stopped_run_says_so(H, r, page_of, stopped, words):
    page = page_of(H, replace(r, stopped=stopped))
    assert f"stopped early by {words}" in page.text("header")
    assert "give the same clusters" not in page.text("again")


@pytest.mark.parametrize(
    "other",
    [
        lambda H: [[1, 2], [2, 3]],
        lambda H: [*EDGES, ["z", "a"]],
        lambda H: H.filter(min_edge_size=3),
        lambda H: H.project("multi"),
        lambda H: EDGES[1:],
    ],
)
def test_a_result_of_other_data_is_refused_and_the_old_page_kept(H, r, tmp_path, other):
    (path := tmp_path / "report.html").write_text("old")
    with pytest.raises(hm.InputError, match="does not belong to this hypergraph"):
        hm.report(other(H), r, path)
    assert [file.read_text() for file in tmp_path.iterdir()] == ["old"]


def test_the_same_edges_in_another_order_are_the_same_hypergraph(H, r, page_of):
    assert page_of(EDGES[::-1], r).text("header") == page_of(H, r).text("header")
    assert "0 ×3 30 58% 1 ×2 20 38%" in page_of(EDGES[::-1], r).text("types")


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"result": {"a": 0}}, "must be a Result"),
        ({"command": "hypermi cluster x"}, "list of arguments"),
        ({"posterior": np.ones((2, 2))}, r"shape \(7, 2\)"),
        ({"posterior": np.full((7, 2), np.nan)}, "probabilities"),
        ({"hierarchy": [0, 1]}, "must be a Hierarchy"),
        ({"hierarchy": hierarchy_of(("a", "b"), [np.arange(2)], flat=0)}, "hierarchy does not belong"),
        ({"memberships": [{"a"}]}, "what hypermi.memberships returns"),
        ({"significance": 0.05}, "what hypermi.significance returns"),
        ({"truth": {"nobody": 1}}, "labels none"),
    ],
)
def test_bad_arguments_are_explained(H, r, tmp_path, options, message):
    with pytest.raises(hm.InputError, match=message):
        hm.report(H, **{"result": r, "path": tmp_path / "report.html", **options})
    assert not list(tmp_path.iterdir())


def test_a_missing_folder_is_explained(H, r, tmp_path):
    with pytest.raises(hm.InputError, match="folder does not exist"):
        hm.report(H, r, tmp_path / "missing" / "report.html")


def test_the_users_matplotlib_settings_neither_matter_nor_change(H, r, page_of):
    plain = page_of(H, r).source
    with matplotlib.rc_context({"text.usetex": True, "font.size": 30}):
        assert page_of(H, r).source == plain
        assert (matplotlib.rcParams["font.size"], matplotlib.rcParams["svg.fonttype"]) == (30, "path")


def test_the_page_is_bounded_and_says_what_it_leaves_out(result_for, page_of):
    nodes = [f"{node}{'<&>' * 100}" for node in range(12_000)]
    H = hm.Hypergraph([nodes[start : start + 3] for start in range(len(nodes) - 2)])
    r = result_for(H, np.arange(len(nodes)) // 10)
    page = page_of(H, r, truth=nodes, posterior=sure_of(r))
    assert page.path.stat().st_size < 10_000_000
    assert f"{len(page.index['names']):,} of 12,000 nodes" in page.text("clusters")
    assert len(page.index["clusters"]) == 1200
    assert all(group["typical"] for group in page.index["groups"][1:])


def test_walmart_trips_is_listed_whole_in_under_ten_megabytes(data, result_for, page_of):
    folder = data / "labelled" / "walmart-trips"
    H = hm.read(folder / "hyperedges.txt")
    truth = dict(enumerate((folder / "node-labels.txt").read_text().split(), 1))
    r = result_for(H, truth)
    page = page_of(H, r, truth=truth, posterior=sure_of(r))
    assert page.path.stat().st_size < 10_000_000
    assert set(page.index["names"]) == set(map(str, H.nodes))
