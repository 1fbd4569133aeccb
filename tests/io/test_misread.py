"""Small made-up files in the shape of real exports, each with its right reading."""

import json
from pathlib import Path

import pytest

import hypermi as hm
from hypermi.reading import read_labels

FOLDER = Path(__file__).parent / "misread"
CASES = json.loads((FOLDER / "expected.json").read_text(encoding="utf-8"))
REFUSED = {"till_no_header.csv", "two_mode.dl", "mesh.graph"}


def as_sets(edges):
    return sorted(sorted(map(str, edge)) for edge in edges)


@pytest.mark.parametrize("name", CASES)
def test_exports(name):
    case = CASES[name]
    if name in REFUSED:
        with pytest.raises(hm.InputError, match=case["or_names"]):
            hm.read(FOLDER / name)
        return
    H = hm.read(FOLDER / name, **case.get("options", {}))
    notices = " ".join(H.notices)
    assert as_sets(H.edges) == as_sets(case["edges"]) if "edges" in case else case["or_names"] in notices
    assert case.get("never_says", "\0") not in notices


def test_minus_one_is_a_free_node_among_pins_and_a_class_in_the_truth():
    H = hm.read(FOLDER / "pins_free.hgr")
    with pytest.warns(hm.Notice, match="6 nodes with -1 left free"):
        assert read_labels(FOLDER / "pins_free.fix", H, strict=True) == {1: 0, 5: 1}
    with pytest.warns(hm.Notice, match="label -1 .6 nodes. is taken as a class"):
        assert set(read_labels(FOLDER / "pins_free.fix", H, zero_is_unscored=True).values()) == {-1, 0, 1}
