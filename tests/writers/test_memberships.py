import json
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import xgi
from scipy import sparse

import hypermi as hm
from hypermi.writers.memberships import memberships_frame, save_memberships
from hypermi.writers.records import Overlap

SAMPLE = Path(__file__).parent / "samples" / "memberships-v1.json"
H = hm.Hypergraph({"x": ["a", "b"], "y": ["b", "c"], "z": ["a", "c"]}, ["a", "lone"], weights=[1, 2.5, 1])
SHARES = sparse.csr_array([[1, 0], [0, 0], [0.25, 0.75], [0, 0.5]])
OVERLAP = Overlap(H.nodes, SHARES, H.edge_ids, np.array([0, 1, -1]))


@pytest.mark.parametrize(
    ("name", "read"), [("m.csv", pd.read_csv), ("m.parquet", pd.read_parquet), ("m.xlsx", pd.read_excel)]
)
def test_a_table_has_a_row_for_each_membership_or_each_edge(tmp_path, name, read):
    save_memberships(OVERLAP, tmp_path / name)
    for frame in (read(tmp_path / name), memberships_frame(OVERLAP)):
        assert frame.fillna(0).to_dict("list") == {
            "node": ["a", "lone", "b", "b", "c"],
            "cluster": [0, -1, 1, 0, 1],
            "share": [1, 0, 0.75, 0.25, 0.5],
        }
    save_memberships(OVERLAP, tmp_path / name, by_edge=True)
    assert read(tmp_path / name).to_dict("list") == {"edge": ["x", "y", "z"], "cluster": [0, 1, -1]}


def test_json_holds_nodes_and_edges_as_in_the_sample_of_version_1(tmp_path):
    save_memberships(OVERLAP, tmp_path / "m.json")
    written, sample = (
        json.loads(path.read_text()) | {"written_by": ""} for path in (tmp_path / "m.json", SAMPLE)
    )
    assert written == sample and written["clusters"] == [[0], [], [1, 0], [1]]
    with pytest.raises(hm.InputError, match="holds memberships"):
        hm.load_result(SAMPLE)


def test_hif_holds_them_as_attributes(tmp_path):
    save_memberships(OVERLAP, tmp_path / "m.hif.json", hypergraph=H)
    back = xgi.read_hif(tmp_path / "m.hif.json")
    assert back.nodes["b"] == {"clusters": [1, 0], "shares": [0.75, 0.25]}
    assert back.edges["y"] == {"weight": 2.5, "cluster": 1}
    for other, cause in [(None, "pass hypergraph=H"), (H.dual(), "not of this hypergraph")]:
        with pytest.raises(hm.InputError, match=cause):
            save_memberships(OVERLAP, tmp_path / "m.hif.json", hypergraph=other)
