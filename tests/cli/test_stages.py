"""What follows the labels: levels, memberships, shuffles and descriptions."""

import csv
import signal
from dataclasses import replace
from pathlib import Path

import pytest

import hypermi as hm
from hypermi import verdict
from hypermi.cli import stages
from hypermi.errors import Interrupted
from hypermi.writers import results

EVERYTHING = "--confidence --levels --shuffles 2 --overlap m.csv --report r.html"
LATER = {
    "posterior": "--confidence",
    "hierarchy": "--levels",
    "memberships": "--overlap",
    "significance": "--shuffles",
    "report": "--report",
}


def column(text, name):
    return {row["node"]: int(row[name]) for row in csv.DictReader(text.splitlines())}


def raising(error):
    def stage(*_, **__):
        raise error

    return stage


@pytest.fixture
def calls(monkeypatch):
    """The keywords that each stage was given."""
    given = {}

    def watch(name, stage):
        def watched(*arguments, **keywords):
            given.setdefault(name, keywords)
            return stage(*arguments, **keywords)

        monkeypatch.setattr(hm, name, watched)

    for name in ("cluster", *LATER):
        watch(name, getattr(hm, name))
    return given


@pytest.fixture
def nested(command):
    assert command("generate nested -n 360 --branching 3,4 --noise 0.02,0.15 -o nested.txt").status == 0


def test_levels_are_columns_after_those_of_the_result(command, nested):
    status, out, err = command("cluster nested.txt --levels --confidence --truth nested.labels.csv")
    H = hm.read("nested.txt")
    tree = hm.hierarchy(H, hm.cluster(H))
    assert status == 0 and out.startswith("node,cluster,confidence,level_1,level_2\n")
    for depth, level in enumerate(tree.levels, start=1):
        assert column(out, f"level_{depth}") == {str(node): own for node, own in level.labels.items()}
    assert "2 levels, of 3 and 12 groups" in err and "Level 2: ARI" in err


def test_json_with_levels_is_a_hierarchy_and_still_serves_as_labels(command, nested):
    assert command("cluster nested.txt --levels -o t.json").status == 0
    assert hm.load_result("t.json").cut(5).n_clusters == 5
    for name in ("t.json", "t.csv"):
        command(f"cluster nested.txt --levels -o {name}")
        assert "ARI 1.000" in command(f"cluster nested.txt --truth {name}").err


def test_many_clusters_are_told_how_they_nest_without_the_flag(command, monkeypatch, calls):
    command("generate nested -n 720 --branching 3,12 --noise 0.01,0.05 -o many.txt")
    monkeypatch.setattr(verdict, "MANY_CLUSTERS", 20)
    status, out, err = command("cluster many.txt --report r.html")
    assert status == 0 and out.startswith("node,cluster\n")
    assert "2 levels, of 3 and 36 groups" in err and "--levels" in err
    assert len(calls["report"]["hierarchy"].levels) == 2
    assert "--levels" not in command("cluster edges.txt").err


def test_memberships_and_edge_clusters_are_those_of_the_library(command):
    command("generate overlapping -n 200 -k 4 -o g.txt")
    status, _, err = command("cluster g.txt --overlap m.csv --edge-clusters e.tsv")
    H = hm.read("g.txt")
    found = hm.memberships(H, hm.cluster(H))
    found.save("expected.csv")
    assert status == 0 and "more than one group" in err and "Wrote m.csv and e.tsv" in err
    assert Path("m.csv").read_text() == Path("expected.csv").read_text()
    rows = [f"{edge}\t{home}" for edge, home in found.edge_labels.items()]
    assert Path("e.tsv").read_text().splitlines() == ["edge\tcluster", *rows]


def test_shuffles_give_a_p_value(command):
    assert "none of 19 shuffles saved as much" in command("cluster edges.txt --shuffles 19").err
    assert "Too few shuffles" in command("cluster edges.txt --shuffles 3").err


def test_clusters_are_described_and_only_attributes_change_the_fit(command, calls):
    command("generate planted -n 90 -k 3 --noise 0.05 -o g.txt")
    groups = column(Path("g.labels.csv").read_text(), "cluster")
    rows = [
        f"{node},{['red', 'green', 'blue'][group]},{'ab'[int(node) % 2]}\n" for node, group in groups.items()
    ]
    Path("about.csv").write_text("".join(["node,colour,coin\n", *rows]))
    err = command("cluster g.txt --describe about.csv --report r.html").err
    assert "colour = red (30, ×3.0)" in err and "coin" not in err
    assert "attributes" not in calls["cluster"] and calls["report"]["attributes"].columns == (
        "colour",
        "coin",
    )
    err = command("cluster g.txt --attributes about.csv --describe about.csv").err
    assert "Columns that helped: colour" in err and "colour = red" in err
    assert "Columns that helped: colour" in command("scan g.txt -k 2-4 --attributes about.csv").err


def test_each_search_gets_the_options_and_its_part_of_the_time(command, calls):
    assert command(f"cluster edges.txt {EVERYTHING} --time-limit 3000 --seed 4 --effort 0.5 -j 1").status == 0
    searches = [calls[name] for name in ("cluster", "hierarchy", "significance")]
    assert [given["time_limit"] for given in searches] == pytest.approx([1000, 1500, 3000], abs=300)
    assert all((given["seed"], given["effort"], given["n_jobs"]) == (4, 0.5, 1) for given in searches)
    assert all(calls["report"][name] for name in ("hierarchy", "memberships", "significance"))


def test_the_reports_memberships_keep_to_the_threads_given(command, calls):
    assert command("cluster edges.txt -j 1 --report r.html").status == 0
    assert calls["memberships"] == {"n_jobs": 1} and calls["report"]["hierarchy"] is False


def test_time_that_has_run_out_still_gives_every_output(command):
    status, out, err = command(f"cluster edges.txt {EVERYTHING} --time-limit 1e-6")
    assert status == 0 and out.startswith("node,cluster,confidence,level_1") and "time limit" in err
    assert Path("m.csv").exists() and Path("r.html").exists()


def test_time_that_a_stage_leaves_goes_to_the_next(monkeypatch):
    clock = iter([100, 110, 200])
    monkeypatch.setattr(stages.time, "monotonic", lambda: next(clock))
    plan = stages.Stages(60, timed=3)
    shares = [plan.share() for _ in range(3)]
    monkeypatch.undo()
    assert shares == [20, 25, stages.MOMENT]


@pytest.mark.parametrize(("stopped", "goes_on"), [(None, True), ("workers_lost", False)])
def test_a_scheduler_serves_every_search_until_it_is_lost(command, calls, monkeypatch, stopped, goes_on):
    distributed = pytest.importorskip("distributed")
    solve = hm.cluster
    monkeypatch.setattr(
        hm, "cluster", lambda *given, **named: replace(solve(*given, **named), stopped=stopped)
    )
    local = {"host": "127.0.0.1", "protocol": "tcp", "dashboard_address": None, "processes": False}
    with distributed.LocalCluster(n_workers=1, threads_per_worker=1, **local) as dask:
        assert (
            command(f"cluster edges.txt --levels --shuffles 2 --scheduler {dask.scheduler_address}").status
            == 0
        )
    assert [calls[name]["executor"] is not None for name in ("hierarchy", "significance")] == [goes_on] * 2


@pytest.mark.parametrize("stage", LATER)
def test_ctrl_c_in_a_later_stage_keeps_the_labels_and_starts_no_more(command, monkeypatch, stage):
    expected = column(command("cluster edges.txt").out, "cluster")
    monkeypatch.setattr(hm, stage, raising(Interrupted()))
    status, out, err = command(f"cluster edges.txt {EVERYTHING}")
    assert (status, column(out, "cluster")) == (130, expected)
    assert f"interrupted, so {LATER[stage]}" in err and not Path("r.html").exists()


def test_ctrl_c_keeps_the_levels_so_far(command, monkeypatch):
    so_far = replace(hm.hierarchy(hm.read("edges.txt")), stopped="interrupt")
    monkeypatch.setattr(hm, "hierarchy", raising(Interrupted(so_far)))
    status, out, _ = command("cluster edges.txt --levels")
    assert (status, column(out, "level_1")) == (130, so_far.levels[0].labels)


def test_ctrl_c_while_the_labels_are_written_waits_for_them(command, monkeypatch):
    save = results.save_result

    def interrupted(*arguments, **keywords):
        signal.raise_signal(signal.SIGINT)
        save(*arguments, **keywords)

    monkeypatch.setattr(results, "save_result", interrupted)
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        status, out, err = command("cluster edges.txt --report r.html")
    finally:
        signal.signal(signal.SIGINT, before)
    assert (status, len(out.split())) == (130, 12) and "--report left out" in err


@pytest.mark.parametrize("stage", ["hierarchy", "significance"])
def test_a_failed_stage_costs_only_itself(command, monkeypatch, stage):
    monkeypatch.setattr(hm, stage, raising(MemoryError()))
    status, out, err = command(f"cluster edges.txt {EVERYTHING}")
    assert (status, len(out.split())) == (2, 12) and Path("m.csv").exists() and Path("r.html").exists()
    assert err.endswith(f"error: {LATER[stage]} failed: not enough memory; the labels are kept\n")


def test_a_file_has_the_labels_before_the_levels_are_sought_and_after_a_fault_of_ours(command, monkeypatch):
    def faulty(*_, **__):
        raise RuntimeError(Path("r.csv").read_text())

    monkeypatch.setattr(hm, "hierarchy", faulty)
    with pytest.raises(RuntimeError, match="node,cluster\na,0"):
        command("cluster edges.txt --levels -o r.csv")
    assert len(Path("r.csv").read_text().split()) == 12
