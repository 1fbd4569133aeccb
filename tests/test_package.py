"""What holds for the package as a whole: light imports, the public names, and the direction of imports."""

import ast
import inspect
import re
import subprocess
import sys
from pathlib import Path

import pytest

import hypermi as hm

ROOT = Path(__file__).parents[1]
SOURCE = ROOT / "src" / "hypermi"

PUBLIC = """
    Compression Hypergraph HypergraphClustering InputError Notice Result Scan __version__ anneal cluster
    compress datasets description_length entropy generate load_result plot posterior propagate read report
    scan write
"""

# A part of the package may import from its own line and the lines above it.
LAYERS = [
    "errors arrays checks display escapes atomic",
    "core running compiling",
    "io",
    "hypergraph reading labels generate datasets",
    "quotient models",
    "search beliefs",
    "result scoring compression solvers",
    "plot reporting writers estimator",
    "experiments",
    "cli __main__",
]
LAYER_OF = {part: depth for depth, parts in enumerate(LAYERS) for part in parts.split()}

# A Result's `save` and `to_frame` hand it to the writers, importing them when called.
AGAINST_THE_FLOW = {("result", "writers")}


def loaded_by(*arguments):
    """The top-level modules that a fresh Python loads."""
    done = subprocess.run([sys.executable, "-v", *arguments], capture_output=True, text=True, check=True)
    return set(re.findall(r"^import '(\w+)", done.stderr, re.MULTILINE))


@pytest.mark.parametrize(
    "arguments",
    [
        ["-c", "import hypermi"],
        ["-m", "hypermi", "--help"],
        ["-m", "hypermi", "--version"],
        *(["-m", "hypermi", command, "--help"] for command in ("cluster", "generate", "reproduce")),
    ],
    ids=" ".join,
)
def test_starting_loads_no_heavy_library(arguments):
    loaded = loaded_by(*arguments)
    assert "hypermi" in loaded
    assert not loaded & {"numba", "matplotlib", "sklearn", "pandas", "polars", "distributed"}


def test_the_public_names_are_these():
    assert all(getattr(hm, name) is not None for name in PUBLIC.split())
    assert dir(hm) == sorted(PUBLIC.split()) == sorted([*hm.__all__, "__version__"])


def public_callables():
    for prefix, module in [("", hm), *((f"{name}.", getattr(hm, name)) for name in MODULES)]:
        members = {prefix + name: getattr(module, name) for name in module.__all__}
        yield from ((name, member) for name, member in members.items() if callable(member))


MODULES = ("datasets", "generate", "plot")


def test_every_public_name_is_documented():
    reference = (ROOT / "docs" / "api.md").read_text(encoding="utf-8")
    for name, member in public_callables():
        assert member.__doc__, name
        assert f"hm.{name}" in reference
        if inspect.isfunction(member):
            listed = re.search(rf"hm\.{name}\((.*?)\)(?: ->|$)", reference, re.DOTALL | re.MULTILINE)[1]
            for parameter in inspect.signature(member).parameters:
                assert re.search(rf"\b{parameter}\b", listed), f"hm.{name} lacks {parameter} in docs/api.md"


def imports():
    """Each (part of the package, module that it imports), also from inside functions."""
    for path in SOURCE.rglob("*.py"):
        part = path.relative_to(SOURCE).parts[0].removesuffix(".py")
        for node in ast.walk(ast.parse(path.read_bytes())):
            if isinstance(node, ast.Import):
                yield from ((part, alias.name) for alias in node.names)
            elif isinstance(node, ast.ImportFrom):
                assert not node.level, f"{path} has a relative import"
                yield from ((part, f"{node.module}.{alias.name}") for alias in node.names)


def test_imports_point_one_way():
    uses = set()
    for part, module in imports():
        if part != "__init__" and module.startswith("hypermi.") and module != "hypermi.__version__":
            name = module.split(".")[1]
            uses.add((part, hm._HOMES.get(name, name).partition(".")[0]))
    assert {part for use in uses for part in use} <= set(LAYER_OF), "give each new part its place in LAYERS"
    assert {(part, used) for part, used in uses if LAYER_OF[used] > LAYER_OF[part]} <= AGAINST_THE_FLOW


def test_only_the_kernels_use_numba_and_nothing_uses_a_gpl_library():
    users = {(part, module.partition(".")[0]) for part, module in imports()}
    assert {part for part, library in users if library == "numba"} == {"compiling"}
    assert not {library for _, library in users} & {"igraph", "leidenalg", "infomap", "graph_tool"}


def test_the_citation_names_this_version():
    assert f"\nversion: {hm.__version__}\n" in (ROOT / "CITATION.cff").read_text(encoding="utf-8")
