import csv
from pathlib import Path

import pytest

import hypermi as hm


@pytest.fixture
def stored(command):
    assert command("cluster edges.txt -o r.json").status == 0
    Path("grown.txt").write_text("new,x,y\nnew,y,z\nnew,w\n" + Path("edges.txt").read_text())
    return hm.load_result("r.json")


def test_new_nodes_are_placed_and_the_others_keep_their_numbers(command, stored):
    status, out, err = command("assign grown.txt r.json --confidence --truth truth.csv")
    rows = {row["node"]: row for row in csv.DictReader(out.splitlines())}
    assert status == 0 and float(rows["new"]["confidence"]) > 0.9
    assert {node: int(row["cluster"]) for node, row in rows.items()} == stored.labels | {"new": 1}
    assert "1 new node placed in 1 of 2 clusters; 11 nodes kept" in err and "ARI 1.000" in err


def test_its_output_can_be_assigned_to_again(command, stored):
    assert command("assign grown.txt r.json -o next.json -q") == (0, "", "")
    assert "0 new nodes" in command("assign grown.txt next.json").err


def test_numbers_stay_the_same_nodes_when_a_name_joins_them(command):
    command("generate planted -n 60 -k 3 --noise 0.05 -o g.txt")
    command("cluster g.txt --levels -o r.json")
    Path("grown.txt").write_text(Path("g.txt").read_text() + "new,1\n")
    assert "60 nodes kept" in command("assign grown.txt r.json").err


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("grown.txt", "give the grown FILE and the RESULT"),
        ("grown.txt truth.csv", "truth.csv: not a stored result"),
        ("grown.txt r.json -o r.json", "also RESULT"),
        ("--example r.json", "node"),
    ],
)
def test_mistakes_are_refused(refusal, stored, line, cause):
    assert cause in refusal(f"assign {line}")
