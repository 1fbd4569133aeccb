"""What holds for the package as a whole: light imports, the public names, and the direction of imports."""

import ast
import graphlib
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
    Compression Hierarchy Hypergraph HypergraphClustering InputError Memberships Notice Result Scan
    __version__ anneal assign cluster compress datasets describe description_length entropy generate
    hierarchy load_result memberships plot posterior propagate read report scan significance write
"""

# A part of the package may import from its own line and the lines above it.
LAYERS = [
    "errors arrays checks display escapes atomic interrupts",
    "core running compiling",
    "io",
    "hypergraph reading labels attributes generate datasets",
    "writers",  # they take plain records, so that results can call them
    "result levels overlap loading",
    "quotient models",
    "search",
    "beliefs",
    "scoring compression describing solvers",
    "verdict plot reporting estimator",
    "experiments",
    "cli __main__",
]
LAYER_OF = {part: depth for depth, parts in enumerate(LAYERS) for part in parts.split()}
FOLDERS = {"io": {"text", "tables", "formats", "objects", "nodes"}, "search": {"starts"}}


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


FILES = {
    ".".join(path.relative_to(SOURCE.parent).with_suffix("").parts).removesuffix(".__init__"): path
    for path in SOURCE.rglob("*.py")
}


def imported_names(path):
    """The dotted names that a file imports, also inside functions and for type checkers."""
    for node in ast.walk(ast.parse(path.read_bytes())):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            assert not node.level, f"{path} has a relative import"
            yield from (f"{node.module}.{alias.name}" for alias in node.names)
        elif isinstance(node, ast.Attribute) and getattr(node.value, "id", None) == "hypermi":
            yield f"hypermi.{node.attr}"


def home_of(name):
    """The module of the package that defines a dotted name, or else the library's name."""
    library, _, rest = name.partition(".")
    if library != "hypermi":
        return library
    name = f"hypermi.{hm._HOMES[rest]}" if rest in hm._HOMES else name
    while name not in FILES:
        name = name.rpartition(".")[0]
    return name


@pytest.fixture(scope="module")
def imports():
    """What each module imports. The package's own __init__ only names things, so it is left out."""
    return {
        module: set(map(home_of, imported_names(path))) - {module, "hypermi"}
        for module, path in FILES.items()
        if module != "hypermi"
    }


def part_of(module):
    return module.split(".")[1]


def test_the_folders_are_those_of_the_layout():
    for part, folders in FOLDERS.items():
        assert all(f"hypermi.{part}.{folder}" in FILES for folder in folders)


def test_imports_point_one_way(imports):
    assert set(map(part_of, imports)) <= set(LAYER_OF), "give each new part its place in LAYERS"
    uses = [(module, used) for module, names in imports.items() for used in names & FILES.keys()]
    assert not [use for use in uses if LAYER_OF[part_of(use[1])] > LAYER_OF[part_of(use[0])]]


def test_no_files_import_each_other(imports):
    """Not by way of others either. The error names the circle."""
    assert set(imports) <= set(graphlib.TopologicalSorter(imports).static_order())


def test_only_the_kernels_use_numba_and_nothing_uses_a_gpl_library(imports):
    assert {part_of(module) for module, names in imports.items() if "numba" in names} == {"compiling"}
    assert not set().union(*imports.values()) & {"igraph", "leidenalg", "infomap", "graph_tool", "networkit"}


def test_the_citation_names_this_version():
    assert f"\nversion: {hm.__version__}\n" in (ROOT / "CITATION.cff").read_text(encoding="utf-8")
