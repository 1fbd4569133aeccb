import html
import json
import re
from itertools import pairwise

import numpy as np
import pytest

import hypermi as hm
from hypermi.labels import label_codes, largest_first
from hypermi.levels import hierarchy_of


@pytest.fixture(scope="session")
def result_for():
    """Makes the result that has these labels, so that a test need not depend on what a search finds."""

    def make(H, labels, **fields):
        clusters = label_codes(H, labels)
        clusters[clusters >= 0] = largest_first(clusters[clusters >= 0])
        model = "degree-corrected"
        length = hm.description_length(H, clusters, model=model)
        figures = {
            "entropy": hm.entropy(H, clusters, model=model),
            "description_length": length,
            "bits_saved": hm.description_length(H, np.zeros_like(clusters), model=model) - length,
        }
        return hm.Result(
            _nodes=H.nodes, _clusters=clusters, method="search", model=model, seed=0, **figures, **fields
        )

    return make


@pytest.fixture(scope="session")
def nested(result_for):
    """Towns in countries in continents, with three separate pairs: (H, the countries as a result, levels)."""
    places = [(continent, country, town) for continent in "AB" for country in "pqr" for town in "xy"]
    sizes = [12 - position // 2 for position in range(len(places))]
    towns = [[f"{''.join(place)}{n}" for n in range(size)] for place, size in zip(places, sizes, strict=True)]
    pairs = [[f"lone{n}a", f"lone{n}b"] for n in range(3)]
    links = [[first[-1], second[-1]] for first, second in pairwise(towns)]
    H = hm.Hypergraph([*towns * 6, *links, *pairs])

    def by_prefix(length, gathered):
        names = [
            node[: 4 if gathered else 5] if node.startswith("lone") else node[:length] for node in H.nodes
        ]
        return np.unique(names, return_inverse=True)[1]

    partitions = [by_prefix(1, True), by_prefix(2, False), by_prefix(3, False)]
    separate = np.array([node.startswith("lone") for node in H.nodes])
    return H, result_for(H, partitions[1]), hierarchy_of(H.nodes, partitions, flat=1, separate=separate)


@pytest.fixture(scope="session")
def bridged(result_for):
    """Four teams, and twelve nodes that are in as many edges of the first as of the second."""
    rng = np.random.default_rng(0)

    def some(team, count):
        return [f"{team}{n}" for n in rng.choice(30, count, replace=False)]

    edges = [some(team, 4) for team in "abcd" for _ in range(200)]
    edges += [[f"both{n}", *some(team, 3)] for n in range(12) for team in "ab" for _ in range(12 + n)]
    H = hm.Hypergraph(edges)
    return H, result_for(H, ["a" if node.startswith("both") else node[0] for node in H.nodes])


class Page:
    """A written report, as a reader without JavaScript sees it."""

    def __init__(self, path):
        self.path, self.source = path, path.read_text("utf-8")
        self.index = json.loads(self.inner("nodes"))
        for name in ("groups", "clusters"):
            columns = self.index[name]
            self.index[name] = [
                dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True)
            ]

    def inner(self, name):
        pattern = r"<(header)>(.*?)</\1>" if name == "header" else rf'<(\w+)[^>]* id="{name}"[^>]*>(.*?)</\1>'
        return re.search(pattern, self.source, re.DOTALL)[2]

    def has(self, name):
        return f'id="{name}"' in self.source

    def titles(self, level=1):
        return [group["title"] for group in self.index["groups"][1:] if group["level"] == level]

    def text(self, name):
        return " ".join(html.unescape(re.sub(r"<[^>]*>", " ", self.inner(name))).split())

    def code(self, name):
        return html.unescape(re.sub(r"</?code>", "", self.inner(name)))


@pytest.fixture
def page_of(tmp_path):
    """Writes a report and reads it back."""

    def write(H, r, **options):
        hm.report(H, r, tmp_path / "report.html", **options)
        return Page(tmp_path / "report.html")

    return write
