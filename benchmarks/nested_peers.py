"""Other tools that find levels. Each takes an edge list; labels are by node number.

They run on the clique expansion or, where that is too large, on the bipartite graph.
"""

import subprocess
import tempfile
from collections.abc import Callable
from pathlib import Path

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import connected_components

from benchmarks import peers
from benchmarks.inputs import Edges

MOST_PAIRS = 1_500_000


def infomap(edges: Edges, seed: int) -> list[np.ndarray]:
    """The levels of multilevel Infomap."""
    n_nodes, links = _graph(edges)
    solver = peers._imported("infomap").Infomap(silent=True, seed=seed)
    solver.add_links(np.column_stack([links.row, links.col, links.data]))
    solver.run()
    paths = solver.get_multilevel_modules()
    return _distinct(np.array([paths[node] for node in range(n_nodes)]).T)


def paris(edges: Edges) -> Callable[[int], np.ndarray]:
    """scikit-network's Paris, as a function that cuts its dendrogram into so many groups."""
    n_nodes, links = _graph(edges)
    solver = peers._imported("sknetwork.hierarchy").Paris()
    joined = solver.fit_predict(sparse.csr_matrix(links + links.T))[:, :2].astype(int)
    count = len(joined) + 1

    def cut(n_groups: int) -> np.ndarray:
        made = joined[: count - n_groups]
        ends = made.ravel(), np.repeat(count + np.arange(len(made)), 2)
        tree = sparse.coo_array((np.ones(made.size), ends), (2 * count, 2 * count))
        return connected_components(tree, directed=False)[1][:n_nodes]

    return cut


def nested_model(edges: Edges, seed: int) -> list[np.ndarray]:
    """The levels of graph-tool's `minimize_nested_blockmodel_dl`, always on the bipartite graph."""
    python, (n_nodes, *ends) = peers._graph_tool_python(), peers.bipartite_links(edges)
    with tempfile.TemporaryDirectory() as folder:
        given, answer = Path(folder, "links.npy"), Path(folder, "answer.npy")
        np.save(given, np.column_stack(ends))
        script = Path(__file__).with_name("run_nested_model.py")
        subprocess.run(
            [python, "-I", script, given, answer, str(seed), str(n_nodes)], check=True, capture_output=True
        )
        return _distinct(np.load(answer))


def _graph(edges: Edges) -> tuple[int, sparse.coo_array]:
    """The number of nodes, and the upper triangle of a graph in which they come first."""
    n_nodes, members, holders = peers.bipartite_links(edges)
    if min(n_nodes**2, sum(len(edge) ** 2 for edge in edges)) <= 2 * MOST_PAIRS:
        return n_nodes, peers.clique_expansion(edges)
    ends = members.astype(np.int32), holders.astype(np.int32)
    return n_nodes, sparse.coo_array((np.ones(len(members)), ends), (n_nodes + len(edges),) * 2)


def _distinct(levels: np.ndarray) -> list[np.ndarray]:
    """One level for each number of groups; a single group only if there is nothing else."""
    by_count = {len(np.unique(labels)): labels for labels in levels}
    return [by_count[count] for count in sorted(by_count) if count > 1 or len(by_count) == 1]
