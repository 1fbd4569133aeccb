"""The tree in the page's tables."""

import re
from dataclasses import replace

import numpy as np
import pytest

import hypermi as hm
from hypermi.attributes import attributes_of
from hypermi.levels import hierarchy_of


def path_of(page, name):
    group, path = page.index["leaves"][page.index["names"].index(name)], []
    while group:
        path.insert(0, page.index["groups"][group])
        group = path[0]["parent"]
    return path


def test_each_nodes_path_is_its_group_on_every_level(nested, page_of):
    H, r, levels = nested
    page = page_of(H, r, hierarchy=levels)
    for node in H.nodes:
        path = path_of(page, node)
        assert len(path) == (2 if node.startswith("lone") else 3)  # a pair stays whole below its cluster
        assert [step["number"] for step in path] == [level.labels[node] for level in levels.levels][
            : len(path)
        ]
    assert "3 levels, of 3, 9 and 15 groups" in page.text("header")
    assert page.titles()[-1] == "Separate pieces"


def test_known_labels_are_compared_with_every_level(nested, page_of):
    H, r, levels = nested
    page = page_of(H, r, hierarchy=levels, truth={node: node[0] for node in H.nodes})
    assert "1.000 (level 1 groups) ARI" in page.text("header")
    assert "ARI by level: 1.000 with 3 groups" in page.text("known")


def test_clusters_stay_the_results_own_where_the_levels_moved_a_node(nested, result_for, page_of):
    H, r, levels = nested
    moved = result_for(H, {**r.labels, "Apx0": r.labels["Brx0"]})
    page = page_of(H, moved, hierarchy=levels)
    clusters = page.index["clusters"]
    listed = np.repeat([each["number"] for each in clusters], [each["listed"] for each in clusters])
    assert dict(zip(page.index["names"], listed, strict=True)) == moved.labels
    assert sum(not cluster["group"] for cluster in clusters) == 2
    assert path_of(page, "Apx0")[1]["number"] == levels.levels[1].labels["Apx0"]


def test_levels_with_no_structure_leave_the_clusters_to_show(nested, page_of):
    H, r, _ = nested
    page = page_of(H, r, hierarchy=hierarchy_of(H.nodes, [np.zeros(H.n_nodes, int)], flat=0))
    assert len(page.titles()) == r.n_clusters


def test_of_too_many_groups_the_largest_are_kept_and_every_node_has_a_path(nested, page_of, monkeypatch):
    H, r, levels = nested
    monkeypatch.setattr("hypermi.reporting.index.MAX_GROUPS", 6)
    page = page_of(H, r, hierarchy=levels)
    assert [group["size"] for group in page.index["groups"]] == [120, 66, 48, 24, 22, 20]
    assert [step["size"] for step in path_of(page, "Brx0")] == [48]
    assert len(page.index["clusters"]) == r.n_clusters


def test_a_results_own_attributes_title_its_clusters_unless_others_are_given(nested, page_of):
    H, r, _ = nested
    r = replace(r, _attributes=attributes_of(H, {node: f"land {node[:2]}" for node in H.nodes}))
    assert page_of(H, r).titles()[:2] == ["land Ap", "land Aq"]
    assert page_of(list(H.edges)[::-1], r).titles()[:2] == ["land Ap", "land Aq"]
    assert page_of(H, r, attributes={node: f"zone {node[:2]}" for node in H.nodes}).titles()[0] == "zone Ap"


def test_a_subgroups_title_is_true_of_it_and_not_only_against_its_siblings(nested, page_of):
    H, r, levels = nested
    sides = {node: "West" if node[0] == "A" else "East" for node in H.nodes}
    page = page_of(H, r, hierarchy=levels, attributes=sides)
    group, subgroup = path_of(page, "Apx0")[:2]
    assert group["title"] == "West" and subgroup["title"].startswith("West: Ap")


def test_many_clusters_get_their_levels_unasked(result_for, page_of):
    H, truth = hm.generate.nested(800, (4, 10))
    r = result_for(H, truth[-1])
    page = page_of(H, r)
    assert len(page.titles()) == 4
    assert "T = hm.hierarchy(H, r" in page.code("python")
    assert len(page_of(H, r, hierarchy=False).titles()) == 40
    assert len(page_of(H, replace(r, stopped="time_limit")).titles()) == 40


def test_the_nodes_that_bridge_clusters_are_named_with_their_shares(bridged, page_of):
    H, r = bridged
    page = page_of(H, r)
    assert "12 nodes belong to more than one cluster" in page.text("bridges")
    assert {page.index["names"][node] for node, _ in page.index["bridges"]} == {f"both{n}" for n in range(12)}
    assert re.search(r"Belongs to both11 46 50% [01] [ab]\d[^%]* 50% [01] [ab]\d", page.text("bridges"))
    assert not page_of(H, r, memberships=False).has("bridges")


def test_given_memberships_are_used_whatever_the_order_of_nodes(bridged, result_for, page_of, monkeypatch):
    H, r = bridged
    memberships = hm.memberships(H, r)
    monkeypatch.setattr(hm, "memberships", lambda *_: pytest.fail("computed twice"))
    page = page_of(list(H.edges)[::-1], r, memberships=memberships)
    assert "Belongs to both11 46" in page.text("bridges")
    assert "M = hm.memberships(H, r)" in page.code("python")
    with pytest.raises(hm.InputError, match="not those of this result"):
        page_of(H, result_for(H, [0] * H.n_nodes), memberships=memberships)
