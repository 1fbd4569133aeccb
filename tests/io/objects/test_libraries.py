import pytest

import hypermi as hm

EDGES = ((1, 2), (2, 3, 4))


def test_networkx_graphs():
    nx = pytest.importorskip("networkx")
    graph = nx.MultiDiGraph([("a", "b", {"weight": 2}), ("a", "b", {}), ("b", "c", {})])
    graph.add_node("lone")
    H = hm.Hypergraph(graph)
    assert (H.nodes, H.weights.tolist()) == (("a", "b", "c", "lone"), [2, 1, 1])
    assert H.notices[0] == "the directions of 3 edges set aside"
    assert hm.Hypergraph(nx.karate_club_graph()).n_edges == 78


def test_networkx_bipartite_graphs():
    nx = pytest.importorskip("networkx")
    graph = nx.davis_southern_women_graph()
    H = hm.Hypergraph(graph)
    assert (list(H.nodes), list(H.edge_ids), H.n_incidences) == (
        graph.graph["top"],
        graph.graph["bottom"],
        89,
    )
    assert hm.read(graph, nodes_in="columns").nodes == H.edge_ids
    graph.add_edge(*H.nodes[:2])
    with pytest.raises(hm.InputError, match="same bipartite side"):
        hm.Hypergraph(graph)


def test_xgi():
    xgi = pytest.importorskip("xgi")
    theirs = xgi.Hypergraph({"p": [2, 1], "q": [2, 3, 4]})
    theirs.set_edge_attributes({"q": 3}, "weight")
    theirs.add_node(9)
    H = hm.Hypergraph(theirs)
    assert (H.edges, H.edge_ids, H.weights.tolist(), H.n_nodes) == (EDGES, ("p", "q"), [1, 3], 5)
    directed = hm.Hypergraph(xgi.DiHypergraph([([1], [2]), ([2, 3], [4])]))
    assert (directed.edges, directed.notices) == (EDGES, ("the directions of 2 edges set aside",))
    assert hm.Hypergraph(xgi.SimplicialComplex([[1, 2, 3]])).n_edges == 4
    assert hm.Hypergraph(xgi.to_bipartite_graph(theirs)).n_incidences == 5


@pytest.mark.filterwarnings("ignore::FutureWarning")
def test_hypernetx():
    hnx = pytest.importorskip("hypernetx")
    H = hm.Hypergraph(hnx.Hypergraph({"p": [1, 2], "q": [2, 3, 4]}, edge_properties={"q": {"weight": 3}}))
    assert (repr(H.edges), H.edge_ids, H.weights.tolist(), H.notices) == (repr(EDGES), ("p", "q"), [1, 3], ())
    assert hm.Hypergraph(hnx.Hypergraph(list(map(list, EDGES)))).edges == EDGES
    assert hm.Hypergraph(hnx.Hypergraph()).n_edges == 0


@pytest.mark.parametrize(
    ("kind", "edges", "more"),
    [
        ("Hypergraph", EDGES, {}),
        ("DirectedHypergraph", [((1,), (2,)), ((2, 3), (4,))], {}),
        ("TemporalHypergraph", EDGES, {"time_list": [5, 6]}),
        ("MultiplexHypergraph", EDGES, {"edge_layer": ["a", "b"]}),
    ],
)
def test_hypergraphx_objects_and_files(tmp_path, kind, edges, more):
    hgx = pytest.importorskip("hypergraphx")
    theirs = getattr(hgx, kind)(edge_list=list(edges), weighted=True, weights=[1, 3], **more)
    hgx.readwrite.save_hypergraph(theirs, str(tmp_path / "a.json"), fmt="json")
    for H in (hm.Hypergraph(theirs), hm.read(tmp_path / "a.json")):
        assert (H.edges, H.weights.tolist(), len(H.notices)) == (EDGES, [1, 3], kind != "Hypergraph")


@pytest.mark.parametrize("kind", ["Graph", "DiGraph", "MultiGraph"])
def test_networkx_edge_views(kind):
    graph = getattr(pytest.importorskip("networkx"), kind)([(1, 2, {"weight": 5}), (2, 3, {"weight": 6})])
    for view in (graph.edges, graph.edges(data=True), graph.edges(data="weight")):
        H = hm.Hypergraph(view)
        assert (H.edges, H.weights.tolist()) == (((1, 2), (2, 3)), [5, 6])
    assert hm.Hypergraph(graph.edges()).edges == hm.Hypergraph(graph.edges([1, 2])).edges == ((1, 2), (2, 3))


def test_xgi_edge_views():
    theirs = pytest.importorskip("xgi").Hypergraph([([1, 2], {"weight": 5}), ([2, 3, 4], {})])
    H = hm.Hypergraph(theirs.edges)
    assert (H.edges, H.weights.tolist()) == (((1, 2), (2, 3, 4)), [5, 1])
    assert hm.Hypergraph(theirs.edges.filterby("size", 3)).edges == ((2, 3, 4),)
