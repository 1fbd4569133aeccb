"""Other tools. Each takes an edge list and returns (labels by node number, seconds).

The seconds cover building the peer's structure from the edge list and clustering it, but no import.
"""

import importlib
import os
import random
import subprocess
import sys
import tempfile
import time
import warnings
from collections import deque
from itertools import chain
from pathlib import Path

import numpy as np
from scipy import sparse

from benchmarks.inputs import Edges
from benchmarks.measuring import Unavailable, timed
from hypermi.running.cores import available_cores

Answer = tuple[np.ndarray, float]

# Set by --slow-peers.
slow_allowed = False


def require_slow() -> None:
    """Skip a peer that takes minutes, unless such peers were asked for."""
    if not slow_allowed:
        raise Unavailable("it takes minutes; pass --slow-peers")


def clique_expansion(edges: Edges, *, multi: bool = False) -> sparse.coo_array:
    """The upper triangle, where an edge of k nodes adds 1/(k-1) to each pair, or 1 if `multi`."""
    sizes, members = _flattened(edges, np.int32)
    offsets = np.concatenate([[0], np.cumsum(sizes)]).astype(np.int32)
    plain = sparse.csr_array((np.ones(len(members)), members, offsets))
    weighted = plain if multi else sparse.csr_array((np.repeat(1 / (sizes - 1), sizes), members, offsets))
    return sparse.triu(plain.T @ weighted, k=1, format="coo")


def bipartite_links(edges: Edges) -> tuple[int, np.ndarray, np.ndarray]:
    """The number of nodes, and the two ends of each incidence. Edges are numbered after the nodes."""
    sizes, members = _flattened(edges, np.int64)
    n_nodes = int(members.max()) + 1
    return n_nodes, members, np.repeat(np.arange(n_nodes, n_nodes + len(edges)), sizes)


def plm(edges: Edges, seed: int) -> Answer:
    """NetworKit's parallel Louvain with refinement, on the bipartite graph: the fastest of three runs."""
    networkit = _imported("networkit")
    networkit.setNumberOfThreads(available_cores())
    networkit.setSeed(seed, False)

    def solve() -> np.ndarray:
        n_nodes, members, holders = bipartite_links(edges)
        graph = networkit.Graph(n_nodes + len(edges))
        # Twice as fast as `addEdges` and `GraphFromCoo`, which take arrays.
        deque(map(graph.addEdge, members.tolist(), holders.tolist()), maxlen=0)
        found = networkit.community.PLM(graph, refine=True).run().getPartition()
        return np.array(found.getVector()[:n_nodes])

    return min((timed(solve) for _ in range(3)), key=lambda answer: answer[1])


def leiden(edges: Edges, seed: int, *, bipartite: bool = False) -> Answer:
    """igraph's Leiden on modularity, with its default of two iterations."""
    igraph = _imported("igraph")
    random.seed(seed)  # igraph draws from Python's generator
    start = time.perf_counter()
    if bipartite:
        (n_nodes, *ends), weights = bipartite_links(edges), None
    else:
        pairs = clique_expansion(edges)
        n_nodes, ends, weights = pairs.shape[0], [pairs.row, pairs.col], pairs.data
    graph = igraph.Graph(n=n_nodes + bipartite * len(edges), edges=np.column_stack(ends))
    found = graph.community_leiden(objective_function="modularity", weights=weights)
    return np.array(found.membership[:n_nodes]), time.perf_counter() - start


def infomap(edges: Edges, seed: int) -> Answer:
    """Two-level Infomap."""
    library = _imported("infomap")
    start = time.perf_counter()
    pairs = clique_expansion(edges)
    solver = library.Infomap(two_level=True, silent=True, seed=seed)
    solver.add_links(np.column_stack([pairs.row, pairs.col, pairs.data]))
    modules = solver.run().modules()
    labels = np.array([modules[node] for node in range(pairs.shape[0])])
    return labels, time.perf_counter() - start


def spectral(edges: Edges, seed: int, n_clusters: int) -> Answer:
    """scikit-learn's spectral clustering, which has to be told the number of clusters."""
    from sklearn.cluster import SpectralClustering

    start = time.perf_counter()
    pairs = clique_expansion(edges)
    solver = SpectralClustering(n_clusters, affinity="precomputed", random_state=seed)
    with warnings.catch_warnings(action="ignore"):  # of graphs that are not connected
        labels = solver.fit_predict((pairs + pairs.T).tocsr())
    return labels, time.perf_counter() - start


def graph_tool(edges: Edges, seed: int, n_clusters: int | None = None) -> Answer:
    """graph-tool's `minimize_blockmodel_dl` on the multi projection, in whichever Python has it."""
    start = time.perf_counter()
    pairs = clique_expansion(edges, multi=True)
    projecting = time.perf_counter() - start
    with tempfile.TemporaryDirectory() as folder:
        given, answer = Path(folder, "pairs.npy"), Path(folder, "answer.npz")
        np.save(given, np.column_stack([pairs.row, pairs.col, pairs.data]).astype(np.int64))
        script = Path(__file__).with_name("run_graph_tool.py")
        command = [_graph_tool_python(), "-I", script, given, answer, str(seed), str(n_clusters or 0)]
        subprocess.run(command, check=True, capture_output=True)
        with np.load(answer) as found:
            return found["labels"], projecting + float(found["seconds"])


def _graph_tool_python() -> str:
    """graph-tool cannot be had from pip, so it usually lives in the system's Python."""
    require_slow()
    probe = "import importlib.util, sys; sys.exit(not importlib.util.find_spec('graph_tool'))"
    for python in (os.environ.get("GRAPH_TOOL_PYTHON"), sys.executable, "/usr/bin/python3"):
        if python and Path(python).exists() and subprocess.run([python, "-I", "-c", probe]).returncode == 0:
            return python
    raise Unavailable("install graph-tool (Debian: python3-graph-tool), or set GRAPH_TOOL_PYTHON")


def _flattened(edges: Edges, dtype: type) -> tuple[np.ndarray, np.ndarray]:
    sizes = np.fromiter(map(len, edges), dtype, len(edges))
    return sizes, np.fromiter(chain.from_iterable(edges), dtype, int(sizes.sum()))


def _imported(name: str):
    try:
        return importlib.import_module(name)
    except ImportError:
        raise Unavailable(f'{name} is not installed: pip install ".[bench]"') from None
