import json
from pathlib import Path
from types import SimpleNamespace

import pytest

import hypermi as hm
from hypermi.reading import read_labels

SAMPLE = Path(__file__).parent / "samples" / "result-v1.hif.json"
EDGES = {"x": ["Zoë", 2, "2"], 7: ["2", "b"]}


@pytest.fixture
def written(tmp_path, result_for):
    H = hm.Hypergraph(EDGES, nodes=["lone"], weights=[2.5, 1])
    result_for(H.nodes, [-1, 0, 0, 1, 1]).save(tmp_path / "r.hif.json", hypergraph=H)
    return tmp_path / "r.hif.json"


def test_the_sample_of_version_1_opens_with_its_edges_and_clusters():
    found, expected = hm.read(SAMPLE), hm.Hypergraph(EDGES, nodes=["lone"], weights=[2.5, 1])
    assert set(found.nodes) == set(expected.nodes) and list(found.weights) == [2.5, 1]
    assert [set(edge) for edge in found.edges] == [set(members) for members in EDGES.values()]
    assert read_labels(SAMPLE, found) == {"Zoë": 1, 2: 0, "2": 0, "b": 0}  # cluster -1 is no label


def test_xgi_opens_it(written):
    import xgi

    theirs = xgi.read_hif(written)
    assert theirs.edges.members(dtype=dict) == {edge: set(members) for edge, members in EDGES.items()}
    assert theirs.nodes.attrs("cluster").asdict() == {"lone": -1, "Zoë": 0, 2: 0, "2": 1, "b": 1}
    assert theirs.edges["x"]["weight"] == 2.5
    assert written.read_bytes().isascii()


def test_hypernetx_opens_it(written, data, monkeypatch):
    hypernetx = pytest.importorskip("hypernetx")
    schema = SimpleNamespace(text=(data / "hif" / "hif_schema.json").read_text())
    monkeypatch.setattr("requests.get", lambda *_, **__: schema)  # it would download the schema
    theirs = hypernetx.from_hif(filename=str(written))
    assert {edge: set(theirs.edges[edge]) for edge in EDGES} == {edge: set(EDGES[edge]) for edge in EDGES}
    assert theirs.nodes["b"].cluster == 1 and theirs.edges["x"].weight == 2.5


def test_other_ids_become_text_that_no_other_id_has(tmp_path):
    with pytest.warns(hm.Notice, match="2 node ids written as text"):
        hm.write([[(1, 2), 0.5, 3]], tmp_path / "h.json")
    assert [one["node"] for one in json.loads((tmp_path / "h.json").read_text())["nodes"]] == [
        "(1, 2)",
        "0.5",
        3,
    ]
    with pytest.raises(hm.InputError, match="would merge"):
        hm.write([[0.5, "0.5"]], tmp_path / "h.json")
