"""Find communities in hypergraphs by compression.

The names in ``__all__`` are the public interface; every other module is internal.
"""

import importlib
import typing

__version__ = "0.1.0"

if typing.TYPE_CHECKING:
    from hypermi import datasets, generate, plot
    from hypermi.compression import Compression, compress
    from hypermi.describing import describe
    from hypermi.errors import InputError, Notice
    from hypermi.estimator import HypergraphClustering
    from hypermi.hypergraph import Hypergraph
    from hypermi.levels import Hierarchy
    from hypermi.loading import load_result
    from hypermi.overlap import Memberships
    from hypermi.reading import read
    from hypermi.reporting import report
    from hypermi.result import Result
    from hypermi.scoring import description_length, entropy
    from hypermi.solvers.annealing import anneal
    from hypermi.solvers.assigning import assign
    from hypermi.solvers.clustering import cluster, propagate
    from hypermi.solvers.confidence import posterior
    from hypermi.solvers.nesting import hierarchy
    from hypermi.solvers.overlapping import memberships
    from hypermi.solvers.scanning import Scan, scan
    from hypermi.solvers.significance import significance
    from hypermi.writers.hypergraphs import write

__all__ = [
    "Compression",
    "Hierarchy",
    "Hypergraph",
    "HypergraphClustering",
    "InputError",
    "Memberships",
    "Notice",
    "Result",
    "Scan",
    "anneal",
    "assign",
    "cluster",
    "compress",
    "datasets",
    "describe",
    "description_length",
    "entropy",
    "generate",
    "hierarchy",
    "load_result",
    "memberships",
    "plot",
    "posterior",
    "propagate",
    "read",
    "report",
    "scan",
    "significance",
    "write",
]

# Names load on first use, so that importing the package pulls in no heavy library.
_HOMES = {
    "Compression": "compression",
    "Hierarchy": "levels",
    "Hypergraph": "hypergraph",
    "HypergraphClustering": "estimator",
    "InputError": "errors",
    "Memberships": "overlap",
    "Notice": "errors",
    "Result": "result",
    "Scan": "solvers.scanning",
    "anneal": "solvers.annealing",
    "assign": "solvers.assigning",
    "cluster": "solvers.clustering",
    "compress": "compression",
    "describe": "describing",
    "description_length": "scoring",
    "entropy": "scoring",
    "hierarchy": "solvers.nesting",
    "load_result": "loading",
    "memberships": "solvers.overlapping",
    "posterior": "solvers.confidence",
    "propagate": "solvers.clustering",
    "read": "reading",
    "report": "reporting",
    "scan": "solvers.scanning",
    "significance": "solvers.significance",
    "write": "writers.hypergraphs",
}

if not typing.TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        if name not in __all__:
            raise AttributeError(f"module 'hypermi' has no attribute {name!r}")
        module = importlib.import_module(f"hypermi.{_HOMES.get(name, name)}")
        value = getattr(module, name) if name in _HOMES else module
        globals()[name] = value
        return value


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
