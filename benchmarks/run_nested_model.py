"""Run by the Python that has graph-tool: run_nested_model.py LINKS.npy ANSWER.npy SEED N_NODES."""

import sys

import numpy as np


def main(given: str, answer: str, seed: str, n_nodes: str) -> None:
    import graph_tool
    from graph_tool.inference import minimize_nested_blockmodel_dl

    graph_tool.seed_rng(int(seed))
    np.random.seed(int(seed))
    graph = graph_tool.Graph(directed=False)
    graph.add_edge_list(np.load(given))
    side = graph.new_vertex_property("int")
    side.a[int(n_nodes) :] = 1
    state = minimize_nested_blockmodel_dl(graph, state_args={"clabel": side, "pclabel": side})
    levels = [
        state.project_level(level).get_blocks().a[: int(n_nodes)].copy() for level in range(len(state.levels))
    ]
    np.save(answer, np.array(levels))


if __name__ == "__main__":
    main(*sys.argv[1:])
