from pathlib import Path

import pytest

import hypermi as hm

LINES = {
    "two-groups --p2 0.9 --p3 0.8 --group-size 20": lambda: hm.generate.two_groups(
        0.9, 0.8, group_size=20, seed=5
    ),
    "unequal-degrees --group-size 30 --density 2": lambda: hm.generate.unequal_degrees(
        group_size=30, density=2, seed=5
    ),
    "planted -n 60 -k 3 --mean-degree 9 --edge-sizes 2,4-5 --noise 0.1": lambda: hm.generate.planted(
        60, 3, mean_degree=9, edge_sizes=[2, 4, 5], noise=0.1, seed=5
    ),
    "planted -n 200 -k 3 --degree-exponent 2.5 --size-exponent 1.5": lambda: hm.generate.planted(
        200, 3, degree_exponent=2.5, size_exponent=1.5, seed=5
    ),
    "from-types --sizes 3,9 --type 3,0=2 --type 1,2=20 --type 3,0=1 --repeats": lambda: (
        hm.generate.from_types([3, 9], {(3, 0): 3, (1, 2): 20}, repeats=True, seed=5)
    ),
}


@pytest.mark.parametrize("line", LINES)
def test_the_files_hold_what_the_library_draws(command, line):
    status, out, err = command(f"generate {line} --seed 5 -o g.txt")
    H, labels = LINES[line]()
    assert (status, out) == (0, "")
    assert "g.labels.csv" in err
    assert hm.read("g.txt", "edges").edges == H.edges
    rows = Path("g.labels.csv").read_text().split()
    assert rows == ["node,cluster", *(f"{node},{group}" for node, group in sorted(labels.items()))]


@pytest.mark.parametrize("name", ["g.txt", "g.txt.gz", "g.csv", "g.parquet", "g.hif.json", "g.hgr"])
def test_cluster_reads_both_files_and_scores_every_node(command, name):
    assert command(f"generate planted -n 90 -k 3 --noise 0.05 -q -o {name}") == (0, "", "")
    status, _, err = command(f"cluster {name} --truth g.labels.csv")
    assert status == 0
    assert "ARI 1.0" in err
    assert "notice" not in err
    H = hm.read(name)
    assert len(hm.reading.read_labels("g.labels.csv", H, zero_is_unscored=True)) == H.n_nodes == 90


def test_nested_groups_have_a_column_for_each_level_and_serve_as_truth(command, refusal):
    assert command("generate nested -n 120 --branching 2,3 --noise 0.05,0.2 --seed 5 -o g.txt").status == 0
    H, (top, fine) = hm.generate.nested(120, (2, 3), noise=(0.05, 0.2), seed=5)
    assert hm.read("g.txt", "edges").edges == H.edges
    rows = [f"{node},{fine[node]},{top[node]},{fine[node]}" for node in sorted(fine)]
    assert Path("g.labels.csv").read_text().split() == ["node,cluster,level_1,level_2", *rows]
    assert hm.reading.read_labels("g.labels.csv", H) == fine
    assert "--noise takes" in refusal("generate nested --noise much")


def test_overlapping_groups_have_a_row_for_each_membership(command):
    assert command("generate overlapping -n 100 -k 4 --overlap 0.3 --seed 5 -o g.txt").status == 0
    H, groups = hm.generate.overlapping(100, 4, overlap=0.3, seed=5)
    assert hm.read("g.txt", "edges").edges == H.edges
    rows = {f"{node},{number}" for number, group in enumerate(groups) for node in group}
    assert set(Path("g.labels.csv").read_text().split()) == {"node,cluster", *rows}


def test_standard_output_gets_only_the_edges(command):
    status, out, err = command("generate two-groups --p2 1 --p3 1")
    assert (status, len(out.splitlines())) == (0, 1667)
    assert "--labels" in err
    assert not list(Path().glob("*labels*"))
    assert command("generate two-groups --p2 1 --p3 1 --labels mine.csv").out == out
    assert len(Path("mine.csv").read_text().splitlines()) == 401


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("", "command"),
        ("two-groups --p2 2 --p3 0 -o g.txt", "from 0 to 1"),
        ("planted --edge-sizes 6-2 -o g.txt", "--edge-sizes takes"),
        ("planted --edge-sizes 2-99999999999 -o g.txt", "--edge-sizes takes"),
        ("planted -n 10 -o g.txt", "does not fit"),
        ("from-types --sizes 3,3 --type 1,1 -o g.txt", "members and a count"),
        ("planted -o g.txt --labels g.txt", "also --output"),
        ("planted -o g.txt --labels nowhere/g.csv", "folder does not exist"),
        ("planted -o g.txt --format konect", "konect"),
    ],
)
def test_a_refusal_writes_nothing(refusal, line, message):
    assert message in refusal(f"generate {line}")
    assert not list(Path().glob("g.*"))


@pytest.mark.parametrize(
    ("flags", "name", "start"),
    [
        ("-o g.txt --labels l.csv.gz", "l.csv.gz", b"\x1f\x8b"),
        ("-o g.txt --labels l.xlsx", "l.xlsx", b"PK"),
        ("-o g.txt --labels l.parquet", "l.parquet", b"PAR1"),
        ("-o g.csv.zip", "g.labels.csv", b"node,"),
    ],
)
def test_the_labels_are_what_their_name_says(command, flags, name, start):
    command(f"generate planted -n 30 -k 2 {flags}")
    assert Path(name).read_bytes().startswith(start)
    assert "2 clusters in 30 nodes" in command(f"score {flags.split()[1]} {name}").out


def test_labels_of_no_known_format_are_refused_before_anything_is_written(refusal):
    assert refusal("generate planted -o g.txt --labels l.json").endswith(".xlsx, .txt")
    assert not Path("g.txt").exists()
