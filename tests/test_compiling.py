"""Kernels are cached safely, and mean the same compiled as in plain Python."""

import json
import os
import subprocess
import sys
from pathlib import Path

import numba
import numpy as np
import pytest

import hypermi as hm
from hypermi import compiling
from hypermi.compiling.vectors import load, quad, store, total
from tests import cases, twin
from tests.solvers.promises import assert_chances, assert_sound

SCORE = """
import hypermi as hm
from hypermi.compiling import on_first_compile
with on_first_compile(lambda: print("compiling")):
    print(hm.entropy([[1, 2], [2, 3]], [0, 0, 1]))
"""


def run(program, **environment):
    command, root = [sys.executable, "-c", program], Path(__file__).parents[1]
    done = subprocess.run(command, cwd=root, env=os.environ | environment, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return done.stdout


def small_cases():
    """Run each solver and model, with few clusters and with many, and return some lengths."""
    edges, truth = cases.groups(2, 9, degree=3, purity=1.0)
    H, fixed = hm.Hypergraph([*edges, range(18)]), {0: "a", 1: "a", 12: "b"}
    quickly = {"fixed": fixed, "effort": 0.01, "n_jobs": 1}
    for model in twin.MODELS:
        assert_sound(H, hm.anneal(H, 14, model=model, steps=150, restarts=1), 14)
        assert_sound(H, hm.cluster(H, 2, model=model, **quickly), 2, fixed)
    assert_sound(H, hm.cluster(H, 14, model="degree-corrected", **quickly), 14, fixed)
    assert_sound(H, hm.propagate(H, 6, **quickly), 6, fixed)
    weighted = hm.Hypergraph([[0, 1, 2], [0, 1], [3, 4], [2, 3]], weights=[9000, 2.5, 7, 1])
    for result in hm.cluster(weighted, effort=0.4, n_jobs=1), hm.anneal(weighted, 3, steps=50, restarts=1):
        assert_sound(weighted, result)
        assert_chances(weighted, result)
    return [float(hm.description_length(H, truth, model=model)) for model in twin.MODELS]


def test_small_cases_run_as_plain_python():
    """Compiled code does not check its indices, and this does."""
    program = "from tests.test_compiling import small_cases; print(small_cases())"
    assert json.loads(run(program, NUMBA_DISABLE_JIT="1")) == pytest.approx(small_cases())


@pytest.mark.skipif(numba.config.DISABLE_JIT, reason="nothing is compiled")
def test_a_second_process_compiles_nothing():
    expected = hm.entropy([[1, 2], [2, 3]], [0, 0, 1])
    assert run(SCORE).split() == [str(expected)]


def test_the_first_compilation_is_announced_once():
    calls = []
    with compiling.on_first_compile(lambda: calls.append("compiling")):
        assert numba.njit(lambda x: x + 1)(1) == numba.njit(lambda x: 2 * x)(1)
    assert calls == ([] if numba.config.DISABLE_JIT else ["compiling"])


@pytest.fixture
def package(tmp_path, monkeypatch):
    """A stand-in for the package's folder."""
    for name in ("compiling/pipeline.py", "models/kernels.py", "search/kernels.py", "search/plain.py"):
        path = tmp_path / "package" / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text("from hypermi.compiling import kernel\n" if "kernels" in name else "")
    monkeypatch.setattr(compiling, "_PACKAGE", tmp_path / "package")
    monkeypatch.setattr(numba.config, "CACHE_DIR", "")
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "user"))
    return tmp_path / "package"


cache_folder = compiling.cache_folder.__wrapped__


@pytest.mark.parametrize(
    ("name", "stale"),
    [
        ("models/kernels.py", True),
        ("search/kernels.py", True),
        ("compiling/pipeline.py", True),
        ("search/plain.py", False),
    ],
)
def test_an_edit_to_any_kernel_starts_a_new_cache(package, name, stale):
    before = cache_folder()
    (package / name).write_text((package / name).read_text() + "LIMIT = 2\n")
    assert (cache_folder() != before) == stale


def test_the_cache_goes_to_the_first_place_that_can_be_written(package, tmp_path, monkeypatch):
    monkeypatch.setattr(numba.config, "CACHE_DIR", str(tmp_path / "chosen"))
    for home in (tmp_path / "chosen", package / "__pycache__", tmp_path / "user" / "hypermi"):
        assert cache_folder().parent == home
        home.rename(home.with_suffix(".old"))
        home.touch()  # a file in its way stops root too, which permissions would not
    assert cache_folder() is None


def test_quads_compute_as_arrays_do():
    @numba.njit
    def blend(table):
        mixed = (2.0 * load(table, 0) - load(table, 1)) / (quad((1.0, 2.0, 4.0, 8.0)) + 1.0)
        store(table, 2, mixed)
        return total(mixed)

    table = np.random.default_rng(0).random((3, 4))
    expected = (2 * table[0] - table[1]) / np.array([2, 3, 5, 9])
    assert blend(table) == pytest.approx(expected.sum())
    assert table[2] == pytest.approx(expected)


def test_vectors_of_32_bit_floats_hold_eight():
    @numba.njit
    def blend(table):
        store(table, 2, load(table, 0) * 0.5 + load(table, 1))
        return total(load(table, 2))

    table = np.random.default_rng(0).random((3, 8), np.float32)
    expected = table[0] / 2 + table[1]
    assert blend(table) == pytest.approx(expected.sum())
    assert table[2] == pytest.approx(expected)
