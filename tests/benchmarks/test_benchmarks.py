"""That the benchmarks run and that their references are right. No speed is tested."""

import random
import re
import sys
from functools import partial

import numpy as np
import pytest

import hypermi as hm
from benchmarks import __main__ as command
from benchmarks import inputs, peers, plain_chain, release
from benchmarks.measuring import Unavailable
from benchmarks.told_propagation import told_propagation


@pytest.fixture(scope="module")
def two_groups():
    return inputs.generated(*hm.generate.two_groups(0.9, 0.8, seed=1))


@pytest.mark.parametrize("name", command.DEFAULT + command.ON_REQUEST)
def test_a_benchmark_prints_its_table(name, capsys):
    command.main([name, "--quick"])
    printed = capsys.readouterr().out
    if reason := re.search("^Skipped: (.*)", printed, re.MULTILINE):
        pytest.skip(reason[1])
    assert "| --- |" in printed


def test_a_missing_peer_is_skipped_with_the_reason(capsys, monkeypatch):
    monkeypatch.setitem(sys.modules, "igraph", None)
    command.main(["planted", "--quick"])
    assert 'igraph is not installed: pip install ".[bench]" | skipped' in capsys.readouterr().out


def test_slow_peers_run_only_on_request(two_groups):
    with pytest.raises(Unavailable, match="--slow-peers"):
        peers.graph_tool(two_groups.edges, 1)


def test_the_release_is_imported_from_the_folder_that_is_named(tmp_path, monkeypatch):
    (tmp_path / "hypermi").mkdir()
    (tmp_path / "hypermi" / "__init__.py").write_text("raise LookupError('the stand-in was imported')")
    monkeypatch.setenv("HYPERMI_RELEASE", str(tmp_path))
    with pytest.raises(LookupError, match="stand-in"):
        release.cluster([[0, 1]], 0)


def test_the_clique_expansion_weights_pairs_by_edge_size():
    edges = [[0, 1, 2], [1, 0]]
    assert peers.clique_expansion(edges).toarray().tolist() == [[0, 1.5, 0.5], [0, 0, 0.5], [0, 0, 0]]
    assert peers.clique_expansion(edges, multi=True).toarray().tolist() == [[0, 2, 1], [0, 0, 1], [0, 0, 0]]


@pytest.mark.parametrize(
    ("library", "peer"),
    [
        ("igraph", peers.leiden),
        ("igraph", partial(peers.leiden, bipartite=True)),
        ("infomap", peers.infomap),
        ("networkit", peers.plm),
    ],
)
def test_a_peer_finds_clear_groups(library, peer):
    pytest.importorskip(library)
    case = inputs.generated(*hm.generate.planted(200, 4, noise=0.05))
    assert case.ari(peer(case.edges, 1)[0]) == 1


def test_the_plain_chain_follows_the_packages_entropy(two_groups):
    labels, entropy = plain_chain.anneal(two_groups.edges, 3, 5000, seed=1)
    assert entropy == pytest.approx(hm.entropy(two_groups.edges, dict(enumerate(labels))))
    assert entropy < plain_chain.Chain(two_groups.edges, 3, random.Random(1)).log_z() / np.log(2)


@pytest.mark.parametrize(
    ("p2", "p3", "low", "high"), [(1, 0, 0.97, 1), (0.2, 0.4, 0.4, 0.9), (0.55, 0.3, -0.1, 0.1)]
)
def test_the_told_propagation_works_above_the_threshold_only(p2, p3, low, high):
    case = inputs.generated(*hm.generate.two_groups(p2, p3, seed=1))
    assert low <= case.ari(told_propagation(case.edges, p2, p3, seed=1)) <= high
