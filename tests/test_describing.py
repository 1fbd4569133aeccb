import numpy as np
import pandas as pd
import pytest
from scipy import sparse, stats

from hypermi import InputError, Notice
from hypermi.attributes import attributes_of
from hypermi.describing import describe, titles
from hypermi.levels import Level

CLUSTERS = np.repeat([0, 1, 2, -1], [40, 30, 20, 10])
NODES = tuple(f"n{at}" for at in range(100))
FRAME = pd.DataFrame(
    {
        "colour": ["red"] * 35 + ["blue"] * 35 + ["red", "blue"] * 15,
        "age": np.where(CLUSTERS == 1, 70, 20),
        "vegan": CLUSTERS == 0,
    },
    NODES,
)
FORMS = {
    "level": Level(_nodes=NODES, _clusters=CLUSTERS),
    "mapping": dict(zip(NODES, CLUSTERS, strict=True)),
    "series": pd.Series(CLUSTERS, NODES).iloc[::-1],
    "sets": [{NODES[at] for at in np.flatnonzero(cluster == CLUSTERS)} for cluster in range(3)],
}


@pytest.mark.parametrize("form", FORMS)
def test_counts_lift_and_fishers_test(form):
    found = describe(FORMS[form], FRAME)
    red = found[found.value == "red"].iloc[0]
    assert (red.cluster, red.column, red["count"]) == (0, "colour", 35)
    assert (red.share, red.overall_share, red.lift) == pytest.approx((35 / 40, 0.5, 1.75))
    assert red.p_value == pytest.approx(
        18 * stats.fisher_exact([[35, 5], [10, 40]], "greater").pvalue, 1e-9, 0
    )
    assert found.equals(found.sort_values(["cluster", "p_value"]))


def test_labels_keep_their_names_and_a_sequence_goes_by_position():
    with pytest.warns(Notice, match="no ids"):
        found = describe(["b"] * 9 + ["a"] * 9, dict.fromkeys(range(9), "x"))
    assert found[["cluster", "value", "count"]].to_numpy().tolist() == [["b", "x", 9]]


def test_chance_gives_no_row():
    rng = np.random.default_rng(0)
    words = [sparse.random_array((600, 300), density=0.05, rng=rng) for _ in range(40)]
    assert sum(len(describe(rng.integers(12, size=600), some)) > 0 for some in words) <= 2


def test_gaps_set_nothing_apart():
    colours = {node: "rg"[node % 2] for node in range(1000) if node < 500 or node % 10 < 2}
    assert describe({node: node // 500 for node in range(1000)}, colours).empty


def test_titles_name_the_column_only_where_a_value_needs_it():
    named = titles(CLUSTERS, attributes_of(NODES, FRAME))
    assert named[:2] == ["vegan, red, age 20", "age 70, blue, not vegan"]
    assert titles(np.arange(100) % 2, attributes_of(NODES, FRAME.age)) == ["", ""]
    assert titles(np.arange(100), attributes_of(NODES, FRAME)) == [""] * 100


def test_the_title_of_a_mixed_cluster_says_that_there_is_more():
    lands = {node: f"land {node // 20}" if node < 200 else "Home" for node in range(400)}
    named = titles(np.arange(400) // 200, attributes_of(range(400), lands))
    assert named[0].count("land") == 3 and named[0].endswith(", …") and named[1] == "Home"


@pytest.mark.parametrize("labels", ["abc", 3, {"n1": []}])
def test_bad_labels(labels):
    with pytest.raises(InputError, match="labels must"):
        describe(labels, FRAME)
