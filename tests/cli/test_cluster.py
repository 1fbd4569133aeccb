import json
import os
from dataclasses import replace
from pathlib import Path

import pytest

import hypermi as hm
from hypermi.cli.summary import summary
from hypermi.errors import Interrupted

CSV = "node,cluster\n" + "".join(f"{node},{int(node > 'f')}\n" for node in "abcdefvwxyz")


@pytest.fixture
def no_work(monkeypatch):
    for solver in ("cluster", "anneal", "propagate"):
        monkeypatch.setattr(hm, solver, lambda *_, **__: pytest.fail("the work started"))


@pytest.mark.parametrize(
    "flags",
    [
        "",
        "-k 2 --model degree-corrected",
        "-k 2-4 --effort 0.5 --jobs 1 --time-limit 600",
        "-k 2 --method anneal --model auto --steps 2000 --restarts 4",
        "-k 2 --method propagate",
        "-k 2 --project multi",
        "--initial truth.csv",
    ],
)
def test_csv_goes_to_stdout_and_a_short_summary_to_stderr(command, flags):
    status, out, err = command(f"cluster edges.txt --truth truth.csv {flags}")
    assert (status, out) == (0, CSV)
    assert "2 clusters" in err and "6, 5" in err and "bits saved" in err and "ARI 1.000, AMI 1.000" in err
    assert sum(not line.startswith("Compiling") for line in err.splitlines()) <= 5


def test_flags_reach_the_solver(command):
    line = "cluster edges.txt -k 3 --method anneal --model uncorrected --steps 300 --restarts 2 --seed 7"
    assert command(f"{line} -q -o r.json") == (0, "", "")
    expected = hm.anneal(hm.read("edges.txt"), 3, model="uncorrected", steps=300, restarts=2, seed=7)
    found = hm.load_result("r.json")
    assert (found.labels, found.entropy, found._call) == (expected.labels, expected.entropy, expected._call)


@pytest.mark.parametrize("line", ["cluster twice.txt", "scan twice.txt -k 1-3"])
def test_the_summary_says_how_repeats_were_taken(command, line):
    Path("twice.txt").write_text(Path("edges.txt").read_text() + "a,b,c\n" * 9)
    assert "Repeats or weights on 1 of 31 distinct edges" in (err := command(line).err) and "--repeats" in err
    assert "each edge counts once, as asked" in command(f"{line} --repeats once").err


def test_pins_hold(command):
    Path("pins.csv").write_text("node,label\na,one\nz,one\nb,two\n")
    cluster = dict(line.split(",") for line in command("cluster edges.txt --fixed pins.csv").out.split())
    assert cluster["a"] == cluster["z"] != cluster["b"]


def test_confidence_is_a_column(command):
    header, *rows = command("cluster edges.txt --confidence").out.split()
    assert header == "node,cluster,confidence"
    assert len(rows) == 11 and all(0.9 < float(row.split(",")[2]) <= 1 for row in rows)


def test_other_outputs(command):
    assert command("cluster edges.txt -o r.hif.json --report r.html").status == 0
    assert hm.read("r.hif.json").edges == hm.read("edges.txt").edges
    assert "hypermi cluster edges.txt" in Path("r.html").read_text(encoding="utf-8")
    assert json.loads(command("cluster edges.txt --output-format json").out)["clusters"] == [0] * 6 + [1] * 5


def test_the_example_has_structure(command):
    status, out, err = command("cluster --example")
    assert status == 0 and len({line.rsplit(",")[-1] for line in out.splitlines()[1:]}) > 1
    assert "notice" not in err


def test_a_checkpoint_serves_only_its_own_run(command, refusal):
    line = "cluster edges.txt -k 2 --checkpoint run.checkpoint"
    assert command(line).out == command(line).out == CSV
    assert "run.checkpoint" in refusal(f"{line} --seed 1")


def test_a_scheduler_gives_the_same_result(command):
    distributed = pytest.importorskip("distributed")
    local = {"host": "127.0.0.1", "protocol": "tcp", "dashboard_address": None, "processes": False}
    with distributed.LocalCluster(n_workers=1, threads_per_worker=1, **local) as dask:
        assert command(f"cluster edges.txt --scheduler {dask.scheduler_address}")[:2] == (0, CSV)


def test_each_notice_appears_once_even_if_quiet(command):
    Path("odd.txt").write_text("a,b,=c\nalone\n(x),a,b\n")
    _, out, err = command("cluster odd.txt --max-edge-size 9 --project simple -q")
    assert "'=c" in out
    assert [err.count(text) for text in ("fewer than two", "no usable edge", "apostrophe")] == [1, 1, 1]
    assert "\n=c," in command("cluster odd.txt --raw-ids").out


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        ("--steps 10", "--steps does not apply"),
        ("--method propagate --restarts 2", "--restarts does not apply"),
        ("--method propagate --model assortative", "--model does not apply"),
        ("--method anneal -k 2 --effort 2", "--effort does not apply"),
        ("--method anneal -k 2 --fixed truth.csv", "--fixed does not apply"),
        ("--method anneal -k 2-3", "exact number"),
        ("--method anneal", "exact number"),
        ("--method anneal -k 2 --repeats once", "--repeats does not apply"),
        ("--method anneal -k 2 --attributes truth.csv", "--attributes does not apply"),
        ("--repeats twice", "--repeats"),
        ("--shuffles 0", "--shuffles"),
        ("--levels --time-limit -4", "--time-limit must be a number above zero, not -4"),
        ("--overlap m.tree", "cannot tell"),
        ("--overlap -", "also the result"),
        ("--overlap m.csv --edge-clusters m.csv", "also --overlap"),
        ("--edge-clusters nowhere/e.csv", "does not exist"),
        ("-o r.tree --confidence", "no place in a .tree"),
        ("--attributes missing.csv", "missing.csv"),
        ("--describe missing.csv", "missing.csv"),
        ("--describe truth.csv --overlap truth.csv", "also --describe"),
        ("-k 0", "-k takes"),
        ("-k 5-2", "-k takes"),
        ("-o r.json --raw-ids", "--raw-ids applies"),
        ("-o r.docx", "cannot tell"),
        ("-o nowhere/r.csv", "does not exist"),
        ("--report nowhere/r.html", "does not exist"),
        ("--checkpoint nowhere/run", "does not exist"),
        ("-o ./edges.txt", "also FILE"),
        ("-o truth.csv --truth truth.csv", "also --truth"),
        ("-o r.csv --report r.csv", "also the result"),
        ("--truth - --fixed -", "both read standard input"),
        ("--truth missing.csv", "missing.csv"),
        ("--truth strangers.csv", "strangers.csv"),
        ("--fixed strangers.csv", "strangers.csv"),
    ],
)
def test_mistakes_are_noticed_before_the_work(refusal, no_work, flags, cause):
    Path("strangers.csv").write_text("node,label\na,1\nq,2\n")
    before = {path: path.read_bytes() for path in Path().iterdir()}
    assert cause in refusal(f"cluster edges.txt {flags}")
    assert {path: path.read_bytes() for path in Path().iterdir()} == before


@pytest.mark.parametrize("link", [os.link, os.symlink])
def test_an_input_is_known_by_any_name(refusal, no_work, link):
    link("edges.txt", "other.csv")
    assert "also FILE" in refusal("cluster edges.txt -o other.csv")


def test_the_other_file_of_a_pair_is_an_input(refusal, no_work):
    Path("x-nverts.txt").write_text("2\n")
    Path("x-simplices.txt").write_text("1\n2\n")
    assert "would write to x-simplices.txt" in refusal("cluster x-nverts.txt -o x-simplices.txt")


@pytest.mark.parametrize("stage", ["cluster", "posterior"])
def test_ctrl_c_writes_the_best_so_far(command, monkeypatch, stage):
    best = replace(hm.cluster(hm.read("edges.txt")), stopped="interrupt")

    def interrupted(*_, **__):
        raise Interrupted(best) if stage == "cluster" else KeyboardInterrupt

    monkeypatch.setattr(hm, stage, interrupted)
    status, out, err = command("cluster edges.txt --confidence")
    assert (status, out) == (130, CSV) and "--confidence left out" in err


def test_ctrl_c_before_any_result_keeps_the_old_file(command, monkeypatch):
    def interrupted(*_, **__):
        raise Interrupted

    monkeypatch.setattr(hm, "cluster", interrupted)
    Path("r.csv").write_text("old")
    status, _, err = command("cluster edges.txt -o r.csv")
    assert (status, Path("r.csv").read_text()) == (130, "old") and "nothing was written" in err


def test_no_structure_is_said_plainly(command):
    Path("flat.txt").write_text("".join(Path("edges.txt").read_text().splitlines(keepends=True)[:20]))
    assert "No structure" in command("cluster flat.txt").err
    assert "more than a single cluster" in command("cluster flat.txt -k 3").err
    assert "No structure" not in command("cluster edges.txt -k 1").err


def test_the_summary_names_the_winner_and_its_lead(command):
    H = hm.read("edges.txt")
    savings = {"degree-corrected": 7.0, "assortative": 30.0, "propagation": 25.5}
    result = replace(hm.cluster(H), method="search", model="assortative", bits_saved=30.0, savings=savings)
    assert "assortative model, 4.5 bits ahead of belief propagation" in "\n".join(summary(H, result, None))


def test_a_report_is_not_written_under_another_formats_name(refusal, no_work):
    assert "a report is HTML, not .pdf" in refusal("cluster edges.txt --report r.pdf")


def test_a_resumed_run_says_so_unless_quiet(command):
    line = "cluster edges.txt --checkpoint run.ckpt"
    first, again, quiet = command(line), command(line), command(f"{line} -q")
    assert "Resuming" not in first.err and "Resuming" in again.err
    assert (again.out, quiet.err) == (first.out, "")
