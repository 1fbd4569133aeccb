import json

import pytest

import hypermi as hm

INCIDENCES = [{"edge": edge, "node": node} for edge, node in [("e", 2), (1, 2), ("e", "2"), (1, 3.0)]]


def hif(**fields):
    return json.dumps({"incidences": INCIDENCES, **fields}, indent=1)


def test_hif_conformance(data):
    compliant, others = (
        list((data / "hif" / name).iterdir()) for name in ("HIF-compliant", "HIF-non-compliant")
    )
    assert compliant
    assert others
    for path in compliant:
        assert hm.read(path).n_edges == 0
    for path in others:
        with pytest.raises(hm.InputError, match="not valid HIF"):
            hm.read(path)


def test_hif_keeps_types_order_and_weights(read):
    edges = [{"edge": 1, "attrs": {"weight": 3, "x": float("nan")}}, {"edge": "e", "weight": 2}]
    H = read(hif(nodes=[{"node": "lone"}], edges=edges), "a")
    assert (H.edges, H.edge_ids, H.weights.tolist()) == (((2, "2"), (2, 3)), ("e", 1), [2, 3])
    assert list(map(repr, H.nodes)) == ["'lone'", "2", "'2'", "3"]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (hif()[:50], "line 5: the JSON ends too early"),
        (hif().replace('"e"', "'e'"), "line 4: JSON is malformed"),
        (hif(edges=[{"edge": 1, "weight": -1}]), "edge 1 has weight -1"),
        (hif(edges=[{"edge": 1, "weight": float("nan")}]), "edges[0].weight"),
        (hif(edges=[{"edge": 1, "attrs": {"weight": float("inf")}}, {"edge": True}]), "edges[1].edge"),
        ('{"incidences": [{"edge": 1, "node": NaN}]}', "incidences[0].node"),
        ("[" * 100_000, "nested deeper than the limit"),
        ('{"edge-dict": {"0": 5}}', "not valid XGI"),
        ('[{"hypergraph_type": "Hypergraph"}, {"type": "edge"}]', "`interaction` is missing"),
        ('{"a": 1}', "nor as lists"),
    ],
)
def test_bad_json(refusal, text, cause):
    assert cause in refusal(text, "a.json")


def test_brackets_in_strings_are_not_nesting(read):
    assert read(hif(metadata={"a": '\\"[' * 1000}), "a.json").n_edges == 2


def test_plain_lists(read):
    assert read('[[1, "1"], [1, 2]]', "a").edges == ((1, "1"), (1, 2))
    assert read('{"e": ["a", "b"]}', "a").edge_ids == ("e",)


def test_files_that_xgi_writes(tmp_path):
    xgi = pytest.importorskip("xgi")
    theirs = xgi.Hypergraph()
    theirs.add_edge(["a", "b"], weight=2)
    theirs.add_edge(["b", "c", "d"])
    xgi.write_hif(theirs, tmp_path / "hif.json")
    (tmp_path / "xgi.json").write_text(json.dumps(xgi.to_hypergraph_dict(theirs)))
    for name in ("hif.json", "xgi.json"):
        H = hm.read(tmp_path / name)
        assert (list(map(set, H.edges)), H.weights.tolist()) == (theirs.edges.members(), [2, 1])
