"""Checkpoints that the solvers wrote in each format version. The samples are never written again."""

import shutil
from pathlib import Path

import numpy as np
import pytest

import hypermi as hm
from hypermi.experiments.session import Session
from hypermi.running import Runner, records, version_1
from tests.running import toys

SAMPLES = Path(__file__).parent / "fixtures"

# Three rings of twelve nodes and a few ties between them. No random numbers, so the data never changes.
EDGES = [[12 * ring + (i + step) % 12 for step in (0, 1, 4)] for ring in range(3) for i in range(12)] * 2
EDGES += [[i, (5 * i + 13) % 36] for i in range(0, 36, 3)]
RINGS = {frozenset(range(first, first + 12)) for first in (0, 12, 24)}

CALLS = {
    "cluster": lambda path: hm.cluster(EDGES, checkpoint=path),
    "propagate": lambda path: hm.propagate(EDGES, 3, checkpoint=path),
    "anneal": lambda path: hm.anneal(EDGES, 3, restarts=2, checkpoint=path),
    "scan": lambda path: hm.scan(EDGES, [2, 3], checkpoint=path)[3],
}


def copy_of(name, folder):
    return Path(shutil.copy(SAMPLES / f"{name}.checkpoint", folder))


def contents(path):
    """The identity of a file's first record, and all its outcomes."""
    with path.open("rb") as file:
        file.readline()
        (heading, _), *others = records.whole_records(file)
    return heading["identity"], [records.values_of(*each) for each in others if "task" in each[0]]


def groups(labels):
    return frozenset(frozenset(np.flatnonzero(labels == label)) for label in set(labels))


def resumed(path, identity):
    return Runner(None, checkpoint=path, identity=lambda: identity)


@pytest.mark.parametrize("share", [1, 0.75])
@pytest.mark.parametrize("solver", CALLS)
def test_a_run_of_version_1_goes_on_and_keeps_its_records(solver, share, tmp_path):
    path = copy_of(f"version-1-{solver}", tmp_path)
    path.write_bytes(path.read_bytes()[: int(share * path.stat().st_size)])
    before = contents(path)[1]
    assert set(map(frozenset, CALLS[solver](path).communities)) == RINGS
    toys.assert_same(contents(path)[1][: len(before)], before)
    finished = path.read_bytes()
    assert set(map(frozenset, CALLS[solver](path).communities)) == RINGS
    assert path.read_bytes() == finished


def test_annealing_of_version_1_resumes_exactly(tmp_path):
    path = copy_of("version-1-anneal", tmp_path)
    whole, stored = path.read_bytes(), contents(path)[1]
    for content in (whole, whole[:-1]):
        path.write_bytes(content)
        for chain, outcome in zip(CALLS["anneal"](path).restarts, stored, strict=True):
            np.testing.assert_allclose(chain.trace, outcome["trace"])
        assert (path.read_bytes() == whole) == (content == whole)  # untouched unless a chain had to run
        assert len(contents(path)[1]) == 2


@pytest.mark.parametrize("share", [1, 0.75])
@pytest.mark.parametrize("solver", CALLS)
def test_a_run_of_version_2_goes_on_and_keeps_its_records(solver, share, tmp_path):
    path = copy_of(f"version-2-{solver}", tmp_path)
    assert path.read_bytes().startswith(b"hypermi checkpoint 2\n")
    path.write_bytes(path.read_bytes()[: int(share * path.stat().st_size)])
    before = contents(path)[1]
    assert set(map(frozenset, CALLS[solver](path).communities)) == RINGS
    toys.assert_same(contents(path)[1][: len(before)], before)


def test_annealing_of_version_2_runs_no_chain_again(tmp_path):
    path = copy_of("version-2-anneal", tmp_path)
    stored = sorted(outcome["trace"].tolist() for outcome in contents(path)[1])  # in the order they ended
    np.testing.assert_allclose(
        sorted(chain.trace.tolist() for chain in CALLS["anneal"](path).restarts), stored
    )
    assert path.read_bytes() == (SAMPLES / path.name).read_bytes()


@pytest.mark.parametrize("name", ["version-1", "version-1-cluster", "version-1-propagate", "version-1-scan"])
def test_each_stored_partition_is_offered_once_on_every_resume(name, tmp_path):
    path = copy_of(name, tmp_path)
    identity, outcomes = contents(path)
    arrays = [value for outcome in outcomes for value in outcome.values() if isinstance(value, np.ndarray)]
    offers = []
    for number in range(3):
        with resumed(path, identity) as runner:
            offers.append([labels.tolist() for labels in runner.earlier_partitions()])
            runner.map(lambda *_: {"labels": np.arange(36)}, {f"later {number}": None})
    assert offers[0] == offers[1] == offers[2]
    distinct = {groups(labels) for labels in arrays if len(labels)}
    assert len(offers[0]) == len(distinct)
    assert {groups(np.array(labels)) for labels in offers[0]} == distinct
    assert path.read_bytes().startswith(records.FIRST_LINE)


def test_the_best_stored_partition_comes_first():
    poor, good, fair = np.array([0, 0, 1]), np.array([0, 1, 1]), np.array([0, 1, 2])
    outcomes = [
        {"labels": poor, "saving": 1.0, "start": fair, "promise": 2.0},
        {"0.labels": good, "0.saving": 3.0, "1.labels": 1 - poor, "1.saving": 0.5},
    ]
    np.testing.assert_array_equal(version_1.partitions(outcomes), [good, fair, poor])


def test_a_new_option_is_accepted_by_version_1_and_then_belongs_to_the_run(tmp_path):
    path = copy_of("version-1-cluster", tmp_path)
    identity = contents(path)[0] | {"repeats": "auto"}
    for change in ({"seed": 1}, {"fixed": True}, {"data": "other"}):
        with pytest.raises(hm.InputError, match="written for other"), resumed(path, identity | change):
            pass
    assert path.read_bytes() == (SAMPLES / path.name).read_bytes()
    with resumed(path, identity) as runner:
        toys.map_over(runner, toys.echo, [0])
    with pytest.raises(hm.InputError, match="repeats was"), resumed(path, identity | {"repeats": "once"}):
        pass


def test_a_migration_killed_anywhere_loses_nothing(tmp_path):
    path = copy_of("version-1-scan", tmp_path)
    identity, size = contents(path)[0], path.stat().st_size
    with resumed(path, identity) as runner:
        expected = runner.earlier_partitions()
        toys.map_over(runner, toys.echo, [0])
    whole = path.read_bytes()
    for end in range(size, len(whole), 7):
        path.write_bytes(whole[:end])
        with resumed(path, identity) as runner:
            np.testing.assert_array_equal(runner.earlier_partitions(), expected)
            toys.map_over(runner, toys.echo, [0])
        assert path.read_bytes() == whole


def test_an_experiment_of_version_1_resumes_exactly(tmp_path):
    path = tmp_path / "experiment"
    with path.open("wb") as file:
        file.write(b"hypermi checkpoint 1\n")
        records.write_record(file, {"identity": {"experiment": "toy", "seed": 0}}, {})
        records.write_record(file, {"map": 0, "task": 1, "of": 2}, {"argument": "stored"})
    outcomes = Session("toy", 0, {"checkpoint": path}).map(toys.echo, None, ["a", "b"], {})
    assert [outcome["argument"] for outcome in outcomes] == ["a", "stored"]
