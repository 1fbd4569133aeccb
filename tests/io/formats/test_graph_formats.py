"""Pajek, Infomap, GraphML and GEXF."""

import json

import networkx as nx
import pytest

import hypermi as hm

EDGES = (("a", "b c"), ("b c", "d"))
VERTICES = '1 "a" 0.1 0.2\n2 "b c"\n3 d\n4 "p"\n5 "q"\n'


@pytest.mark.parametrize(
    "text",
    [
        f"*Vertices 5 3\n{VERTICES}*Edges\n1 4\n2 4\n2 5\n3 5\n",
        f'% note\n*Network x\n*vertices 5 3\n{VERTICES}*Arcs\n*Edges :1 "r"\n'
        "4 1 1 c Red\n2 4 c Red\n\n2 5\n3 5",
        f"*Vertices 5 3\n{VERTICES}*Edgeslist\n4 1 2\n5 2 3\n*Partition x\n*Vertices 5\n1\n",
        f"*Vertices 5 3\n{VERTICES}*Matrix\n1 0\n1 1\n0 1\n",
        f"# Infomap\n*Vertices 5\n{VERTICES}*Bipartite 4\n# node feature weight\n"
        "1 4 1\n2 4 1\n2 5 0.25\n3 5 1\n",
    ],
)
def test_two_modes(read, text):
    H = read(text, "a.net")
    assert (H.edges, H.edge_ids) == (EDGES, ("p", "q"))
    assert read(text, "a.net", nodes_in="columns").edges == (("p", "q"),)


def test_infomap_with_no_vertices(read):
    assert read("*Bipartite 10\n0 10\n1 10\n11 1\n11 2\n").edges == ((0, 1), (1, 2))


def test_vertices_that_share_a_label_stay_apart(read):
    assert read('*Vertices 3\n1 "a"\n2 "a"\n*Edges\n1 2\n').nodes == ("a (1)", "a (2)", "3")


@pytest.mark.parametrize("write", [nx.write_pajek, nx.write_graphml, nx.write_gexf])
def test_one_mode_as_networkx_writes_it(tmp_path, write):
    write(nx.DiGraph([(*EDGES[0], {"weight": 2}), (*EDGES[1], {"weight": 0.5})]), tmp_path / "g")
    H = hm.read(tmp_path / "g")
    assert (H.edges, H.weights.tolist()) == (EDGES, [2, 0.5])
    assert "the directions of 2 edges set aside" in H.notices


@pytest.mark.parametrize("write", [nx.write_graphml, nx.write_gexf])
@pytest.mark.parametrize(("name", "marks"), [("bipartite", (1, 0)), ("type", (True, False))])
def test_two_sides_as_networkx_writes_them(tmp_path, write, name, marks):
    graph = nx.Graph()
    graph.add_nodes_from("pq", **{name: marks[0]})
    graph.add_nodes_from(["a", "b c", "d"], **{name: marks[1]})
    graph.add_edges_from((edge, node) for edge, nodes in zip("pq", EDGES, strict=True) for node in nodes)
    write(graph, tmp_path / "g")
    H = hm.read(tmp_path / "g")
    assert (H.edges, H.edge_ids) == (EDGES, ("p", "q"))


def test_graphml_hyperedges_and_defaults(read):
    ends = "".join(f'<endpoint node="{node}"/>' for node in "123")
    H = read(
        '<graphml><key id="w" for="all" attr.name="weight"><default>2</default></key><graph>'
        f'<hyperedge>{ends}<data key="w">5</data></hyperedge><edge source="1" target="4"/></graph></graphml>'
    )
    assert (H.edges, H.weights.tolist()) == (((1, 2, 3), (1, 4)), [5, 2])


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("*Vertices 3 2\n*Edges\n1 2\n", "1 and 2 are joined but on the same side"),
        ("*Vertices 2\n*Edges\n1 7\n", "line 1: declares vertices 1 to 2"),
        ("*Vertices 2\n*Edges\n1 2\n1\n", "line 4: expected two vertices"),
        ("*Vertices 2\n*Edges\n1 2 -1\n", "negative weight"),
        ("*Vertices 99999999999\n*Edges\n1 2\n", "past the limit"),
        ("*Vertices 2\n1 a\n", "cut off"),
        ("*Vertices 2\n*Multilayer\n1 1 1 2\n", "line 2: the heading '*multilayer' is not read"),
        ('<!DOCTYPE graphml [<!ENTITY a "b">]>\n<graphml>&a;</graphml>', "entities are never expanded"),
        ('<!DOCTYPE gexf [<!ENTITY a SYSTEM "a.txt">]><gexf>&a;</gexf>', "entities are never expanded"),
        ('<graphml>\n<graph><node id="a"/>', "line 2: not valid XML"),
        ('<graphml>\n<edge source="a"/></graphml>', "line 2: this <edge> has no target"),
        ('<gexf><edge source="a" target="b" weight="x"/></gexf>', "the weight 'x'"),
        ("<gexf>" + "<a>" * 300, "deeper than the limit"),
        ("<?xml version='1.0'?><records/>", "no GraphML or GEXF"),
    ],
)
def test_bad_files(refusal, text, cause):
    assert cause in refusal(text)


def test_what_networkx_writes(read):
    G = nx.Graph([("a", "p", {"weight": 2, "note": "x, y"}), ("b", "p"), ("b", "q"), ("c", "q")])
    pairs = hm.Hypergraph(G)
    for H in (
        read("\n".join(nx.generate_edgelist(G)) + "\n", "a.txt"),
        read("\n".join(nx.generate_edgelist(G, ",")) + "\n"),
        read(json.dumps(nx.node_link_data(G)), "a.json"),
    ):
        assert (H.edges, list(H.weights)) == (pairs.edges, [2, 1, 1, 1])
    nx.set_node_attributes(G, {node: int(node in "pq") for node in G}, "bipartite")
    assert read(json.dumps(nx.node_link_data(G)), "a.json").edges == (("a", "b"), ("b", "c"))


def test_d3_names_the_ends_of_a_link_by_position(read, refusal):
    text = '{"nodes": [{"name": "a"}, {"name": "b"}], "links": [{"source": 0, "target": %d, "value": 3}]}'
    H = read(text % 1)
    assert (H.edges, list(H.weights)) == ((("a", "b"),), [3])
    assert "link 1: no node has the id '2'" in refusal(text % 2)
