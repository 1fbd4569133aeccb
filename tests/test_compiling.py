"""Kernels are cached safely, and mean the same compiled as in plain Python."""

import json
import os
import subprocess
import sys
from pathlib import Path
from types import SimpleNamespace

import numba
import numpy as np
import pytest

import hypermi as hm
from hypermi import compiling
from hypermi.compiling import folder
from hypermi.compiling.vectors import load, quad, store, total
from tests import cases, twin
from tests.solvers.promises import assert_chances, assert_sound

compiled_only = pytest.mark.skipif(numba.config.DISABLE_JIT, reason="nothing is compiled")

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


@compiled_only
def test_a_second_process_compiles_nothing():
    expected = hm.entropy([[1, 2], [2, 3]], [0, 0, 1])
    assert run(SCORE).split() == [str(expected)]


def test_the_first_compilation_is_announced_once():
    calls = []
    with compiling.on_first_compile(lambda: calls.append("compiling")):
        assert numba.njit(lambda x: x + 1)(1) == numba.njit(lambda x: 2 * x)(1)
    assert calls == ([] if numba.config.DISABLE_JIT else ["compiling"])


PARTS = {
    "limits": "SCALE, UNUSED = 2, 0",
    "far.away": "from hypermi.compiling import inner\nimport limits\n"
    "@inner\ndef scaled(value): return limits.SCALE * value",
    "states": "from typing import NamedTuple\nclass State(NamedTuple): first: int; second: int",
    "model": "from hypermi.compiling import implements, per_state\nfrom states import State\n"
    "@per_state\ndef price(state): ...\n@implements(price, State)\ndef _price(state): return state.first + 1",
    "kernels": "from hypermi.compiling import kernel\nfrom far.away import scaled\nfrom model import price\n"
    "@kernel\ndef priced(state): return scaled(price(state))",
}
PRICE = """
import warnings
from hypermi.compiling import on_first_compile
from kernels import priced
from states import State
with on_first_compile(lambda: print("compiling")), warnings.catch_warnings(record=True) as notices:
    print(priced(State(10, 20)), priced(State(10.0, 20)), len(notices))
"""
WITHOUT_PRIVATE_PARTS = """
import numba.core.typed_passes, sys
del numba.core.typed_passes.NativeLowering
sys.modules["hypermi.compiling.cache"] = None
"""


@pytest.fixture
def price(tmp_path):
    """Runs a kernel whose parts lie in several files, in a new process with a cache of its own."""

    def write(name, text):
        path = (tmp_path / name.replace(".", "/")).with_suffix(".py")
        path.parent.mkdir(exist_ok=True)
        path.write_text(text)

    def run_it(before="", **environment):
        program = f"import sys; sys.path.insert(0, {str(tmp_path)!r}); sys.dont_write_bytecode = True\n"
        return run(program + before + PRICE, NUMBA_CACHE_DIR=str(tmp_path / "cache"), **environment).strip()

    for name, text in PARTS.items():
        write(name, text)
    run_it.edit = lambda name, old, new: write(name, PARTS[name].replace(old, new))
    run_it.files = lambda: [path for path in (tmp_path / "cache").rglob("*") if path.is_file()]
    return run_it


@compiled_only
def test_a_kernel_is_compiled_again_just_when_something_in_it_changes(price):
    assert price() == "compiling\n22 22.0 0"
    price.edit("limits", "2, 0", "2, 1")
    assert price() == "22 22.0 0"
    for edit, expected in [
        (("limits", "2, 0", "3, 0"), 33),
        (("far.away", "*", "+"), 14),
        (("model", "+ 1", "+ 2"), 15),
        (("states", "first: int; second", "second: int; first"), 25),
    ]:
        price.edit(*edit)
        assert price().split()[:2] == ["compiling", str(expected)]


@compiled_only
@pytest.mark.parametrize("before", ["", WITHOUT_PRIVATE_PARTS], ids=["ours", "public"])
def test_a_cache_that_is_full_or_damaged_is_a_miss_with_one_notice(price, before):
    if os.name == "posix":
        no_room = "import resource; resource.setrlimit(resource.RLIMIT_FSIZE, (200, 200))\n"
        assert price(before + no_room) == "compiling\n22 22.0 1"
    assert price(before) == "compiling\n22 22.0 0"
    for path in price.files():
        path.write_bytes(b"")
    assert price(before) == "compiling\n22 22.0 1"
    assert price(before).endswith("22 22.0 0")
    assert price(before) == "22 22.0 0"


@compiled_only
def test_one_changed_byte_is_noticed_and_names_are_short(price):
    price()
    for path in price.files():
        assert len(f"{path.parent.name}/{path.name}") < 50
        content = bytearray(path.read_bytes())
        content[len(content) // 2] ^= 1
        path.write_bytes(content)
    assert price() == "compiling\n22 22.0 1"


@compiled_only
def test_real_kernels_work_without_numbas_private_parts(tmp_path):
    program = WITHOUT_PRIVATE_PARTS + SCORE + "assert not hm.compiling._pipeline"
    found = run(program, NUMBA_CACHE_DIR=str(tmp_path)).split()
    assert float(found[-1]) == pytest.approx(hm.entropy([[1, 2], [2, 3]], [0, 0, 1]))


@compiled_only
def test_this_numba_has_the_private_parts():
    assert compiling._pipeline and compiling._cache


@compiled_only
def test_python_cannot_call_an_inner_function():
    with pytest.raises(TypeError):
        compiling.inner(lambda value: value)(1)


def test_indexing_and_branching_mean_what_they_do_in_python():
    def mix(table, view, records, out):
        last = 0.0
        for row in range(table.shape[0]):
            record = records[row]
            if row % 2:
                odd = table[row][1]
            for column in range(table.shape[1]):
                out[row, column] = table[row, column] + view[records[row].count] + last
            if row % 2:
                last = odd
            record.count += 1
        records[0] = records[1]

    outputs = []
    for function in (mix, compiling.kernel(mix)):
        records = np.rec.fromrecords([(2, 0.5), (0, 1.5), (1, 2.5)], dtype=[("count", "i4"), ("mass", "f8")])
        outputs.append((out := np.zeros((3, 4), np.int32), records))
        function(np.arange(12.0).reshape(3, 4) / 2, np.arange(9)[::3], records, out)
    for plain, compiled in zip(*outputs, strict=True):
        np.testing.assert_array_equal(compiled, plain)


cache_folder = folder.cache_folder.__wrapped__


@pytest.fixture
def homes(tmp_path, monkeypatch):
    """The places for the cache, in the order in which they are tried."""
    monkeypatch.setattr(numba.config, "CACHE_DIR", str(tmp_path / "chosen"))
    monkeypatch.setattr(folder, "_PACKAGE", tmp_path / "package")
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "user"))
    return tmp_path / "chosen", tmp_path / "package" / "__pycache__", tmp_path / "user" / "hypermi"


def test_the_cache_goes_to_the_first_place_that_can_be_written(homes):
    for home in homes:
        assert cache_folder().parent == home
        home.rename(home.with_suffix(".old"))
        home.touch()  # a file in its way stops root too, which permissions would not
    assert cache_folder() is None


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("llvmlite.binding.get_host_cpu_name", lambda: "other"),
        ("llvmlite.binding.get_host_cpu_features", lambda: SimpleNamespace(flatten=lambda: "+sse2")),
        ("numba.__version__", "0.1"),
        ("numba.config.CPU_NAME", "generic"),
    ],
)
def test_each_processor_and_numba_has_a_folder_of_its_own(homes, monkeypatch, name, value):
    before = cache_folder()
    monkeypatch.setattr(name, value)
    assert cache_folder() != before


def test_on_windows_a_place_that_lies_too_deep_is_passed_over(homes, monkeypatch):
    monkeypatch.setattr(numba.config, "CACHE_DIR", str(homes[0] / ("deep" * 50)))
    monkeypatch.setattr(folder, "sys", SimpleNamespace(platform="win32", implementation=sys.implementation))
    assert cache_folder().parent == homes[1]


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
