import json
from itertools import pairwise
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import hypermi as hm
from hypermi.levels import hierarchy_of
from hypermi.loading import load_flat_result
from hypermi.writers.results import save_result

SAMPLE = Path(__file__).parent / "samples" / "hierarchy-v1.json"
TOP = np.array([0, 0, 1, 2, 2, 2, 1, 0, 0, 0, 1, 1, -1])
FINE = np.array([5, 5, 0, 1, 1, 1, 2, 3, 3, 4, 6, 6, -1])


def tree_of(nodes="abcdefghijklm", separate=TOP == 0):
    return hierarchy_of(tuple(nodes), [TOP, FINE], flat=1, separate=separate)


def facts(tree):
    cuts = map(tree.cut, range(1, tree.levels[-1].n_clusters + 1))
    return [(level.labels, level.unlinked) for level in (*tree.levels, *cuts)], tree._flat, tree.stopped


@pytest.mark.parametrize(
    ("name", "read"),
    [
        ("t.csv", pd.read_csv),
        ("t.tsv.gz", lambda path: pd.read_csv(path, sep="\t")),
        ("t.parquet", pd.read_parquet),
        ("t.xlsx", pd.read_excel),
    ],
)
def test_a_table_has_a_column_for_each_level_and_marks_the_separate_pieces(tmp_path, name, read):
    tree = tree_of()
    tree.save(tmp_path / name)
    expected = {
        "node": list("abcdefghijklm"),
        "level_1": list(tree.levels[0].labels.values()),
        "level_2": list(tree.levels[1].labels.values()),
        "separate": (TOP == 0).tolist(),
    }
    assert read(tmp_path / name).to_dict("list") == tree.to_frame().to_dict("list") == expected


def test_without_separate_pieces_there_are_only_the_levels():
    assert list(tree_of(separate=None).to_frame()) == ["node", "level_1", "level_2"]


def test_json_gives_back_the_levels_and_every_cut(tmp_path):
    tree = tree_of([(1, "a"), 2.5, *"cdefghijklm"])
    tree.save(tmp_path / "t.json")
    assert facts(hm.load_result(tmp_path / "t.json")) == facts(tree)
    with pytest.raises(hm.InputError, match="without its flat result"):
        load_flat_result(tmp_path / "t.json")


def test_the_sample_of_version_1_always_opens():
    assert facts(hm.load_result(SAMPLE)) == facts(tree_of())
    assert load_flat_result(SAMPLE).labels == tree_of().levels[1].labels


def test_a_result_is_saved_with_its_levels(tmp_path, result_for):
    tree = tree_of()
    result = result_for("abcdefghijklm", tree.levels[1]._clusters)
    H = hm.Hypergraph([list("lkjihgfedcba")], ["m"])
    for name in ("r.csv", "r.json", "r.hif.json"):
        save_result(result._record(), tmp_path / name, hypergraph=H, tree=tree._record())
    assert (tmp_path / "r.csv").read_text().split()[:2] == [
        "node,cluster,level_1,level_2,separate",
        "a,1,2,1,1",
    ]
    assert facts(hm.load_result(tmp_path / "r.json")) == facts(tree)
    assert load_flat_result(tmp_path / "r.json").labels == result.labels
    last = json.loads((tmp_path / "r.hif.json").read_text())["nodes"][-1]
    assert last == {"node": "a", "attrs": {"cluster": 1, "level_1": 2, "level_2": 1, "separate": 1}}


@pytest.mark.parametrize(
    ("damage", "cause"),
    [
        (lambda stored: stored.update(version=2), "upgrade hypermi"),
        (lambda stored: stored.update(flat=2), "flat level"),
        (lambda stored: stored.update(levels=[]), "flat level"),
        (lambda stored: stored["levels"].reverse(), "do not nest"),
        (lambda stored: stored["levels"][0].update(separate=0), "separate pieces"),
        (lambda stored: stored["levels"][0]["clusters"].pop(), "12 cluster numbers"),
        (lambda stored: stored["arrays"].pop("places"), "places"),
    ],
)
def test_a_damaged_or_newer_file_is_refused(tmp_path, damage, cause):
    stored = json.loads(SAMPLE.read_text())
    damage(stored)
    (tmp_path / "t.json").write_text(json.dumps(stored))
    with pytest.raises(hm.InputError, match=rf"t\.json: .*{cause}"):
        hm.load_result(tmp_path / "t.json")


@given(st.data())
def test_damage_raises_only_input_error(tmp_path_factory, data):
    content, path = SAMPLE.read_bytes(), tmp_path_factory.getbasetemp() / "damaged.json"
    place = data.draw(st.integers(0, len(content) - 3))
    patch = data.draw(st.sampled_from([b"", b"0", b"9", b"-", b"x", b"[]", b"9" * 30]))
    path.write_bytes(content[:place] + patch + content[place + 1 :])
    try:
        tree = hm.load_result(path)
    except hm.InputError:
        return
    assert tree.cut(2).n_clusters == 2


def test_a_tree_lists_nodes_by_path_and_names_the_separate_pieces(tmp_path):
    with pytest.warns(hm.Notice) as notices:
        tree_of(['say "a"', "two\nlines", *"cdefghijklm"]).save(tmp_path / "t.tree")
    assert "1 node in no edge" in str(notices[0].message) and "2 names" in str(notices[1].message)
    lines = (tmp_path / "t.tree").read_text().splitlines()
    assert lines[1].startswith("# module 3 gathers separate pieces")
    assert lines[2:6] == [
        "# path flow name node_id",
        '1:1:1 0.0833333 "k" 11',
        '1:1:2 0.0833333 "l" 12',
        '1:2:1 0.0833333 "c" 3',
    ]
    assert {"3:1:1 0.0833333 \"say 'a'\" 1", '3:1:2 0.0833333 "two\\nlines" 2'} <= set(lines)


@pytest.mark.parametrize("nodes", [['say "a" 7', "", "# b", *"defghijklm"], range(24, -1, -2)])
def test_infomap_reads_the_tree(tmp_path, nodes):
    infomap = pytest.importorskip("infomap")
    tree = tree_of(nodes)
    tree.save(tmp_path / "t.tree")
    numbers = list(nodes if isinstance(nodes, range) else range(1, 14))[:12]
    links = list(pairwise(numbers))
    found = infomap.run(
        links, options=infomap.Options(cluster_data=str(tmp_path / "t.tree"), no_infomap=True)
    )
    for depth, level in enumerate(tree.levels, start=1):
        modules = found.modules(depth)
        pairs = {(modules[number], own) for number, own in zip(numbers, level._clusters[:12], strict=True)}
        assert len(pairs) == len(set(modules.values())) == level.n_clusters


def test_a_flat_result_is_a_tree_of_one_level(tmp_path, result_for):
    result_for([7, 0, 5]).save(tmp_path / "r.tree")
    rows = [line.split() for line in (tmp_path / "r.tree").read_text().splitlines()[2:]]
    assert [(row[0], row[3]) for row in rows] == [("1:1", "7"), ("1:2", "5"), ("2:1", "0")]
