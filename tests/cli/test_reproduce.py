"""Each experiment at a tiny size, on made-up stand-ins for its data. Nothing here downloads."""

import csv
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

import hypermi as hm
from hypermi.experiments import threshold
from hypermi.experiments.session import Session

TINY = "--restarts 12 --steps 3000 --data data -o out"
THRESHOLD = "reproduce threshold --grid 2 --samples 1 --restarts 12 -o out"


def write_set(name, label_names, n_nodes, extra=()):
    """Planted groups with these names; `extra` relabels the first node of each group."""
    H, groups = hm.generate.planted(n_nodes, len(label_names), mean_degree=20, edge_sizes=[3, 4], noise=0.1)
    first = {group: node for node, group in sorted(groups.items(), reverse=True)}
    labels = {node: group + 1 for node, group in groups.items()} | {
        first[group]: label for group, label in extra
    }
    folder = Path("data", name)
    folder.mkdir(parents=True)
    for part, lines in {
        "hyperedges": dict.fromkeys(",".join(map(str, sorted(edge))) for edge in H.edges),
        "node-labels": [labels[node] for node in sorted(labels)],
        "label-names": [*label_names, "Teachers"],
        "node-names": [f"=card|{node}" for node in sorted(labels)],
    }.items():
        (folder / f"{part}.txt").write_text("".join(f"{line}\n" for line in lines))
    return first


@pytest.fixture
def school_data(command):
    write_set("contact-high-school-classes", "ABC", 45)
    write_set("contact-primary-school-classes", "ABC", 45, [(group, 4) for group in range(3)])


def records(name):
    with Path("out", f"{name}.csv").open(newline="", encoding="utf-8") as file:
        return list(csv.DictReader(file))


def figures():
    found = sorted(Path("out").glob("*.png"))
    page = "".join(path.read_text("utf-8") for path in Path("out").glob("*.md"))
    assert all(path.read_bytes().startswith(b"\x89PNG") and f"({path.name})" in page for path in found)
    return {path.stem for path in found}


def rows(out, start):
    return [line.removeprefix(start).split() for line in out.splitlines() if line.startswith(start)]


def test_threshold(command):
    status, out, _ = command(THRESHOLD)
    assert status == 0
    assert figures() == {"threshold", "threshold-differences"}
    pixels = {(row["p2"], row["p3"]): row for row in records("threshold")}
    assert all(float(pixels["1.0", "1.0"][method]) > 0.95 for method in threshold.METHODS)
    corner = pixels["1.0", "0.0"]  # the projections cancel pure pairs against mixed triples
    assert float(corner["cluster"]) > 0.9 > 0.2 > float(corner["multi projection"])
    assert rows(out, "degree-corrected")[-1] == ["1.00", f"{float(corner['degree-corrected']):z.2f}"]


def test_threshold_resumes_after_ctrl_c_to_the_same_numbers(command, monkeypatch):
    solved, calls = threshold.solved, []

    def interrupting(*arguments):
        calls.append(arguments)
        if len(calls) == 2 * len(threshold.METHODS) + 1:
            raise KeyboardInterrupt
        return solved(*arguments)

    monkeypatch.setattr(threshold, "solved", interrupting)
    status, _, err = command(f"{THRESHOLD} -j 1")
    assert (status, "the same command resumes" in err, figures()) == (130, True, set())
    assert command(THRESHOLD).status == 0
    assert len(calls) < 5 * len(threshold.METHODS)  # the two finished pixels did not run again
    with ThreadPoolExecutor(2) as pool:
        whole = threshold.threshold(Session("threshold", 0, {"executor": pool}), grid=2, samples=1, runs=12)
    for resumed, expected in zip(records("threshold"), whole.records, strict=True):
        assert {key: float(value) for key, value in resumed.items()} == pytest.approx(expected, abs=1e-4)


def test_high_school(command, school_data):
    status, out, _ = command(f"reproduce high-school --samples 2 {TINY}")
    assert status == 0
    assert figures() == {"high-school", "high-school-runs"}
    assert len(records("high-school")) == 4 * 2 * 12
    assert rows(out, "degree-corrected")[0][:4] == ["3", "-", "-", "1.00"]
    assert "SocioPatterns. Licence: CC BY-NC-SA" in out


def test_primary_school_gives_teachers_to_classes_and_replays_a_checkpoint(command, school_data):
    line = f"reproduce primary-school --samples 1 --checkpoint kept {TINY}"
    status, out, _ = command(line)
    assert status == 0
    assert figures() == {f"primary-school{ending}" for ending in ("", "-runs", "-4", "-4-runs")}
    with_teachers, without = rows(out, "degree-corrected")
    assert float(with_teachers[3]) < float(without[3]) == 1
    assert command(line).out == out
    assert "other options" in command(f"{line} --seed 1").err


def test_model_selection(command, school_data):
    status, out, _ = command(f"reproduce model-selection {TINY} --restarts 2")
    assert (status, figures()) == (0, {"model-selection"})
    assert rows(out, "10 ")[1][:2] == ["245,773", "245,034"]
    assert [row[:2] for row in rows(out, "shortest at")] == [["6", "6"]] * 2
    assert all(float(row["chains_least"]) <= float(row["chains_mean"]) for row in records("model-selection"))


def test_degrees(command):
    assert command(f"reproduce degrees --samples 1 {TINY}").status == 0
    assert figures() == {"degrees"}
    dense = {row["method"]: float(row["ari"]) for row in records("degrees") if row["density"] == "6"}
    assert dense["degree-corrected"] > 0.9 > 0.2 > dense["uncorrected"]


def test_cards_names_the_misplaced_and_keeps_names_as_text(command):
    first = write_set("mtg-DSK-pools", "WUBRG", 50, [(0, 2), (1, 0)])
    status, out, _ = command(f"reproduce cards {TINY} --restarts 2")
    assert (status, figures()) == (0, {"cards", "cards-lengths"})
    assert "49 mono-coloured" in out
    assert f"cluster, told 5: =card|{first[0]} (blue, with white, in " in out
    assert rf"=card\|{first[0]}" in Path("out/cards.md").read_text("utf-8")
    assert all(row["card"].startswith("'=") for row in records("cards"))


def test_cards_from_a_draft_file(command, data):
    drafts = data / "formats/MH3.PremierDraft.head.csv"
    cards = hm.read(drafts).nodes
    with Path("colours.csv").open("w", newline="", encoding="utf-8") as file:
        identities = ([card, ["W", "U", "WU"][number % 3]] for number, card in enumerate(cards[:90]))
        csv.writer(file).writerows([["name", "color_identity"], *identities])
    line = [
        "reproduce",
        "cards",
        "--restarts",
        1,
        "--steps",
        500,
        "-o",
        "out",
        "--drafts",
        drafts,
        "--colours",
    ]
    status, out, err = command([*line, "colours.csv"])
    assert status == 0
    assert "247 cards in 23 pools" in out
    assert "colours.csv lacks" in err
    status, _, err = command([*line, data / "formats/DMU-colours.csv"])
    assert (status, "another set" in err) == (2, True)


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("tresh", "choose from threshold"),
        ("degrees --full", "--full is for threshold"),
        ("threshold --full --grid 9", "give one of the two"),
        ("threshold --grid 1", "--grid"),
        ("degrees -o edges.txt", "cannot make the folder"),
        ("high-school --data .", "in FOLDER/contact-high-school-classes/"),
        ("cards --data .", "--drafts FILE"),
        ("cards --drafts edges.txt", "go together"),
    ],
)
def test_refusals(refusal, line, message):
    assert message in refusal(f"reproduce {line}")
