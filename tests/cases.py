"""Hypergraphs for the tests of the core, and ways between node ids and the kernels' units."""

import numpy as np
from hypothesis import strategies as st

import hypermi as hm
from hypermi.quotient.numbering import numbered
from hypermi.scoring import adjusted_rand

WHOLE = (1, 1, 2, 3, 7)
ANY = (*WHOLE, 0.1, 0.5, 2.75, 9000)


@st.composite
def hypergraphs(draw, model=None, *, nodes=9, edges=12, weights=ANY):
    """Small hypergraphs, with repeats and weights unless the model refuses them."""
    edge = st.lists(st.integers(0, nodes - 1), min_size=2, max_size=nodes, unique=True)
    if model == "uncorrected":
        return hm.Hypergraph(draw(st.lists(edge, min_size=1, max_size=edges, unique_by=frozenset)))
    rows = draw(st.lists(st.tuples(edge, st.sampled_from(weights)), min_size=1, max_size=edges))
    return hm.Hypergraph([members for members, _ in rows], weights=[weight for _, weight in rows])


@st.composite
def labelled(draw, model=None, *, clusters=4, **options):
    """A small hypergraph with any labels."""
    H = draw(hypergraphs(model, **options))
    return H, {node: draw(st.integers(0, clusters - 1)) for node in H.nodes}


def level_of(H):
    return numbered(H).graph


def by_node(H, values):
    """An array over the finest units, as a dict by node id."""
    nodes = [H.nodes[position] for position in numbered(H).positions]
    return dict(zip(nodes, np.asarray(values).tolist(), strict=True))


def by_unit(H, labels):
    """A dict of whole numbers by node id, as an array over the finest units."""
    return np.array([labels[H.nodes[position]] for position in numbered(H).positions], np.int32)


def noise(n_nodes, n_edges, sizes=(2, 3, 4), *, seed=0):
    """Distinct edges, drawn uniformly."""
    rng = np.random.default_rng(seed)
    drawn = (rng.choice(n_nodes, rng.choice(sizes), replace=False).tolist() for _ in range(n_edges))
    return [list(edge) for edge in dict.fromkeys(tuple(sorted(edge)) for edge in drawn)]


def groups(n_groups=3, size=20, *, degree=14, purity=0.9, edge_size=3, seed=0):
    """Distinct edges, of which a share lies within one group, and each node's group."""
    rng, n = np.random.default_rng(seed), n_groups * size
    edges = {}
    for _ in range(n * degree // edge_size):
        first, pool = (size * rng.integers(n_groups), size) if rng.random() < purity else (0, n)
        edges[tuple(sorted((first + rng.choice(pool, edge_size, replace=False)).tolist()))] = None
    return [list(edge) for edge in edges], {node: node // size for node in range(n)}


def nested(sizes, homes, *, degree=30, edge_size=4, seed=0):
    """Edges, and each node's group. With chance `homes[k]` a member is from the k groups around home."""
    rng, ends = np.random.default_rng(seed), np.cumsum([0, *sizes])
    truth = np.repeat(range(len(sizes)), sizes)
    home = rng.choice(truth, (len(truth) * degree // edge_size, 1))
    chances = [*homes.values(), 1 - sum(homes.values())]
    width = rng.choice([*homes, len(sizes)], (len(home), edge_size), p=chances)
    first = home // width * width
    edges = rng.integers(ends[first], ends[first + width]).tolist()
    return [edge for edge in edges if len(set(edge)) == edge_size], dict(enumerate(truth.tolist()))


def partite(sizes, n_edges, *, seed=0):
    """Edges with one node of each kind, and each node's kind."""
    rng, ends = np.random.default_rng(seed), np.cumsum(sizes)
    edges = rng.integers(ends - sizes, ends, (n_edges, len(sizes)))
    return edges.tolist(), dict(enumerate(np.repeat(range(len(sizes)), sizes).tolist()))


def ari(labels, truth):
    """The adjusted Rand index over the nodes that both label."""
    nodes, pair = [node for node in truth if node in labels], (labels, truth)
    return adjusted_rand(
        *(np.unique([each[node] for node in nodes], return_inverse=True)[1] for each in pair)
    )
