from pathlib import Path

import pytest

import hypermi as hm

GROUPS = [set("abcdef"), set("vwxyz")]


@pytest.mark.parametrize(
    ("flags", "model", "code"),
    [
        ("", "degree-corrected", "bayes"),
        ("", "assortative", "bayes"),
        ("--model uncorrected --code paper", "uncorrected", "paper"),
    ],
)
def test_the_figures_are_the_librarys(command, flags, model, code):
    status, out, _ = command(f"score edges.txt truth.csv {flags}")
    H = hm.read("edges.txt")
    expected = hm.entropy(H, GROUPS, model=model), hm.description_length(H, GROUPS, model=model, code=code)
    (row,) = (line.split() for line in out.splitlines() if line.startswith(model))
    assert status == 0 and row[1:3] == [f"{bits:.3f}" for bits in expected]


@pytest.mark.parametrize(
    "name", ["r.csv", "r.tsv.gz", "r.json", "r.json.gz", "r.parquet", "r.xlsx", "r.hif.json"]
)
def test_any_output_of_cluster_can_be_scored(command, name):
    command(f"cluster edges.txt -o {name}")
    scored = command(f"score edges.txt {name} --truth truth.csv")
    assert scored == command("score edges.txt truth.csv --truth truth.csv") and "ARI 1.000" in scored.out


def test_labels_may_be_in_the_datas_encoding_or_in_utf8(command):
    Path("cyrillic.txt").write_bytes("Юля,b,c\nb,c\n".encode("cp1251"))
    for encoding in ("cp1251", "utf-8"):
        Path("labels.csv").write_bytes("node,label\nЮля,1\nb,2\nc,2\n".encode(encoding))
        assert "2 clusters in 3 nodes" in command("score cyrillic.txt labels.csv --encoding cp1251").out


def test_the_example_takes_only_labels(command):
    command("cluster --example -o r.csv")
    assert "degree-corrected" in command("score --example r.csv").out


def test_labels_must_cover_the_nodes(refusal):
    Path("some.csv").write_text("node,label\na,1\nb,2\n")
    assert "some.csv: the labels miss 9 nodes" in refusal("score edges.txt some.csv")
    assert "LABELS" in refusal("score edges.txt")


@pytest.mark.parametrize("name", ["r.csv", "r.json"])
def test_a_result_by_ids_serves_for_data_with_names(command, name):
    command("generate planted -n 30 -k 2 -o g.txt")
    command(f"cluster g.txt -o {name}")
    Path("names.txt").write_text("".join(f"name{node}\n" for node in range(30)))
    assert command(f"score g.txt {name} --names names.txt") == command(f"score g.txt {name}")
