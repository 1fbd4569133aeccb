"""Checkpoints that the solvers wrote in each format version. The samples are never written again."""

import shutil
from pathlib import Path

import pytest

import hypermi as hm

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


@pytest.mark.parametrize("solver", CALLS)
def test_a_finished_run_is_read_back_with_no_task_left(solver, tmp_path):
    sample = SAMPLES / f"version-1-{solver}.checkpoint"
    path = Path(shutil.copy(sample, tmp_path))
    assert set(map(frozenset, CALLS[solver](path).communities)) == RINGS
    assert path.read_bytes() == sample.read_bytes()


@pytest.mark.parametrize("solver", CALLS)
def test_an_unfinished_run_goes_on(solver, tmp_path):
    whole = (SAMPLES / f"version-1-{solver}.checkpoint").read_bytes()
    path = tmp_path / "cut"
    path.write_bytes(whole[: 3 * len(whole) // 4])
    assert set(map(frozenset, CALLS[solver](path).communities)) == RINGS
    assert path.read_bytes().startswith(whole[: len(whole) // 2])
