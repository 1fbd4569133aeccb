"""The edge lists that hypermi and its peers both start from, and how their answers are scored."""

import os
from dataclasses import dataclass
from itertools import chain
from pathlib import Path

import numpy as np
from scipy import sparse
from sklearn import metrics

import hypermi as hm
from benchmarks.measuring import Unavailable

Edges = list[list[int]]

SCHOOLS = {"high school": "contact-high-school-classes", "primary school": "contact-primary-school-classes"}
TEN = (
    "contact-high-school-classes",
    "contact-primary-school-classes",
    "mtg-DSK-pools",
    "habcd-300",
    "habcd-3000",
    "habcd-linear_1000",
    "habcd-strict_1000",
    "zoo-no-leak",
    "ntu2012",
    "cora-coauthorship",
)
REAL = (
    "cora-cocitation",
    "pubmed-cocitation",
    "thiers-2012",
    "twitter-football",
    "mushroom",
    "20news-w100",
    "openflights",
    "yeast-gavin",
    "email-eu",
    "ecoli-iaf1260",
    "amazon-beauty",
    "dblp-coauthorship",
    "cooking",
)
OTHERS = ("house-committees", "mathoverflow-answers", "SN-congress-bills", "walmart-trips")
PLANTED_GROUPS, PLANTED_DEGREE = 50, 40


@dataclass(frozen=True)
class Case:
    """Edges of two or more nodes that are numbered from 0 with no gap, and each node's label or -1."""

    edges: Edges
    truth: np.ndarray

    @property
    def n_incidences(self) -> int:
        return sum(map(len, self.edges))

    @property
    def n_classes(self) -> int:
        return len(np.unique(self.truth[self.truth >= 0]))

    def ari(self, labels: np.ndarray) -> float:
        """The adjusted Rand index over the labelled nodes."""
        return metrics.adjusted_rand_score(self.truth[self.truth >= 0], labels[self.truth >= 0])

    def ami(self, labels: np.ndarray) -> float:
        """The adjusted mutual information over the labelled nodes."""
        return metrics.adjusted_mutual_info_score(self.truth[self.truth >= 0], labels[self.truth >= 0])


def labels_of(result: hm.Result) -> np.ndarray:
    """A result's clusters by node number, as the peers return theirs."""
    labels = np.empty(len(result.labels), np.int64)
    labels[list(result.labels)] = list(result.labels.values())
    return labels


def ari_of(result: hm.Result, truth: dict) -> float:
    """The adjusted Rand index with a generator's labels."""
    return metrics.adjusted_rand_score([truth[node] for node in result.labels], list(result.labels.values()))


def dataset(name: str) -> "hm.datasets.Dataset":
    """A real data set with its labels' names. Nothing is downloaded."""
    _folder_of(name)
    return hm.datasets.load(name)


def labelled(name: str, *, most_edges: int | None = None, labels: str = "node-labels.txt") -> Case:
    """A real data set, read without hypermi. `labels` names the file of labels."""
    # A node may have several labels, of which the first counts.
    truth = [line[0] for line in _numbers(name, labels)]
    edges = [list(dict.fromkeys(line)) for line in _numbers(name, "hyperedges.txt")[:most_edges]]
    return _renumbered([edge for edge in edges if len(edge) > 1], dict(enumerate(truth)))


def with_features(name: str) -> tuple[Edges, np.ndarray, sparse.csr_array]:
    """A real data set with all its nodes, also those in no edge: edges, labels, and nodes × features."""
    features = _numbers(name, "node-features.txt")
    rows = np.repeat(np.arange(len(features)), list(map(len, features)))
    matrix = sparse.csr_array((np.ones(len(rows)), (rows, list(chain.from_iterable(features)))))
    return _numbers(name, "hyperedges.txt"), np.ravel(_numbers(name, "node-labels.txt")), matrix


def generated(hypergraph: hm.Hypergraph, labels: dict) -> Case:
    """What one of `hm.generate`'s functions returned."""
    return _renumbered(hypergraph.edges, labels)


def planted(n_incidences: int, seed: int) -> tuple[hm.Hypergraph, dict]:
    """50 equal groups, edges of 2 to 6 nodes, a mean degree of 40, and 30% of members from anywhere."""
    n_nodes = n_incidences // PLANTED_DEGREE
    return hm.generate.planted(n_nodes, PLANTED_GROUPS, mean_degree=PLANTED_DEGREE, noise=0.3, seed=seed)


def _numbers(name: str, file: str) -> list[list[int]]:
    """Each line's numbers, which the files count from 1, counted from 0."""
    lines = (_folder_of(name) / file).read_text().splitlines()
    return [[int(number) - 1 for number in line.split(",") if number] for line in lines]


def _folder_of(name: str) -> Path:
    folder = Path(os.environ.get("HYPERMI_DATA", ""), "labelled", name)
    if "HYPERMI_DATA" not in os.environ or not folder.is_dir():
        raise Unavailable(f"set HYPERMI_DATA to a folder that holds labelled/{name}")
    return folder


def _renumbered(edges, labels: dict) -> Case:
    """Number the nodes by first appearance, so that their numbers say nothing of their labels."""
    number = {node: index for index, node in enumerate(dict.fromkeys(chain.from_iterable(edges)))}
    truth = np.array([labels.get(node, -1) for node in number])
    return Case([[number[node] for node in edge] for edge in edges], truth)
