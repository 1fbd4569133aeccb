import numpy as np
import pytest

import hypermi as hm


@pytest.mark.parametrize(
    ("labels", "truth"),
    [
        ([0, 0, 0, 1, 1, -1, 1], ["y", "y", "x", "x", "x", "x", None]),
        (np.array([0, 0, 0, 1, 1, -1, 1]), np.array([2, 2, 1, 1, 1, 1, np.nan])),
        (
            dict(zip("abcdefg", [0, 0, 0, 1, 1, -1, 1], strict=True)),
            dict(zip("zabcdef", "wyyxxxx", strict=True)),
        ),
        ([set("abc"), set("deg")], [set("cde"), set("ab")]),
    ],
)
def test_counts_form_a_diagonal_without_unlabelled_or_unclustered_nodes(ax, labels, truth):
    hm.plot.confusion(labels, truth, ax=ax)
    assert ax.images[0].get_array().filled(0).tolist() == [[2, 1], [0, 2]]
    assert [label.get_text() for label in ax.get_xticklabels()] == ["1", "0"]
    assert {text.get_position(): text.get_text() for text in ax.texts} == {
        (0, 0): "2",
        (1, 0): "1",
        (1, 1): "2",
    }
    assert ax.get_title() == "ARI 0.167 on 5 nodes"


def test_hundreds_of_clusters_give_a_diagonal_with_no_clutter(ax):
    truth = np.repeat(np.arange(500), 3)
    hm.plot.confusion(np.random.default_rng(0).permutation(500)[truth], truth, ax=ax)
    grid = ax.images[0].get_array().filled(0)
    assert (grid == 3 * np.eye(len(grid))).all()
    assert not ax.texts
    assert ax.get_xlabel().startswith("500 clusters")


def test_a_tail_of_tiny_clusters_does_not_hide_the_large_ones(ax):
    labels = np.concatenate([np.repeat([0, 1], 4500), np.repeat(np.arange(2, 502), 2)])
    hm.plot.confusion(labels, np.minimum(labels, 2), ax=ax)
    grid = ax.images[0].get_array().filled(0)
    assert (grid > 0).mean(axis=1).tolist() == [0.45, 0.45, 0.1]
    assert grid.max(axis=1).tolist() == [4500, 4500, 2]


@pytest.mark.parametrize(
    ("labels", "truth", "message"),
    [
        ({1: 0, 2: 1}, {"1": 0, "2": 1}, "labels none"),
        ([0, 1, 1], [0, 1], "2 values for 3 nodes"),
        ([0, 1], "labels.txt", "must each be"),
        ([], [], "at least two"),
    ],
)
def test_labels_that_do_not_match_are_refused(ax, labels, truth, message):
    with pytest.raises(hm.InputError, match=message):
        hm.plot.confusion(labels, truth, ax=ax)


def test_the_signs_of_a_split_are_two_clusters(ax):
    hm.plot.confusion([1, 1, 1, -1, -1, -1], list("aaabbb"), ax=ax)
    assert ax.get_title() == "ARI 1.000 on 6 nodes"
