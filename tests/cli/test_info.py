import re
from pathlib import Path

import pytest


def facts(finished):
    assert (finished.status, finished.err) == (0, "")
    return dict(re.split(r"\s{2,}", line, maxsplit=1) for line in finished.out.splitlines())


@pytest.mark.parametrize(
    ("flags", "expected"),
    [
        ("", {"format": "edges", "nodes": "11", "edges": "31", "incidences": "92"}),
        ("--dual", {"nodes": "31", "edges": "11"}),
        ("--project simple", {"edges": "26"}),
        ("--project multi", {"weights": "1 to 4, 91 in all"}),
        ("--max-edge-size 2", {"nodes": "2, and 9 in no edge", "edges": "1"}),
    ],
)
def test_counts(command, flags, expected):
    assert facts(command(f"info edges.txt {flags}")).items() >= expected.items()


def test_what_was_set_aside_is_listed(command):
    assert "30 edges of more than 2 nodes set aside" in command("info edges.txt --max-edge-size 2").out


def test_reading_flags_reach_the_reader(command):
    Path("t.dat").write_bytes("Юля|g|5\nb|g|5\nb|h|2\nc|h|2\n".encode("cp1251"))
    flags = "--format table --no-header --delimiter | --encoding cp1251 --node 1 --edge 2 --weight 3"
    found = facts(command(f"info t.dat {flags}"))
    assert (found["first edge"], found["weights"]) == ("'Юля', 'b'", "2 to 5, 7 in all")


def test_a_real_file(command, data):
    found = facts(command(["info", data / "formats" / "ibm01.hgr"]))
    assert [found[name] for name in ("format", "edges", "incidences")] == ["hmetis", "14,111", "50,566"]


def test_the_rules_that_decided_are_named(command):
    Path("t.csv").write_text("Werk,Jahr,Wer\nA,2001,a/b\nB,2002,b/c\n")
    out = command("info t.csv --node Wer --split /").out
    assert all(f"{rule}: " in out for rule in ("commonest-mark", "named-columns", "options-given"))
    assert "'a', 'b'" in out
