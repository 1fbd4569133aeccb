import numpy as np
import pytest

import hypermi as hm
from hypermi.levels import hierarchy_of

NODES = tuple("abcdefghijklm")
FINE = np.array([5, 5, 0, 1, 1, 1, 2, 3, 3, 4, 6, 6, -1])
TOP = np.array([0, 0, 1, 2, 2, 2, 1, 0, 0, 0, 1, 1, -1])
SEPARATE = TOP == 0


def nests(finer, coarser):
    return all(any(group <= larger for larger in coarser.communities) for group in finer.communities)


@pytest.fixture
def tree():
    return hierarchy_of(NODES, [TOP, FINE], flat=1, separate=SEPARATE)


def test_groups_are_numbered_largest_first_and_the_separate_pieces_last(tree):
    top, fine = tree.levels
    assert top.communities == [set("cgkl"), set("def"), set("abhij"), {"m"}]
    assert (top.n_clusters, top.unlinked, top.labels["m"]) == (3, 2, -1)
    assert (fine.n_clusters, fine.unlinked, fine.communities[0]) == (7, None, set("def"))
    assert repr(tree) == "<Hierarchy: 2 levels of 3 > 7 groups>"
    assert "level_2" in tree._repr_html_()


def test_cuts_have_the_number_asked_for_and_nest_with_each_other_and_the_levels(tree):
    cuts = [tree.cut(k) for k in range(1, 8)]
    assert [cut.n_clusters for cut in cuts] == list(range(1, 8))
    assert all(map(nests, cuts[1:], cuts))
    assert (cuts[2], cuts[6]) == tree.levels
    assert cuts[0].unlinked is None


@pytest.mark.parametrize("seed", range(5))
def test_cuts_follow_the_merges(seed):
    rng = np.random.default_rng(seed)
    labels, merges, expected = np.arange(30), [], []
    while len(set(labels)) > 1:
        expected.append({frozenset(np.flatnonzero(labels == label).tolist()) for label in labels})
        first = rng.integers(30)
        second = rng.choice(np.flatnonzero(labels != labels[first]))
        merges.append((first, second))
        labels = np.where(labels == labels[second], labels[first], labels)
    tree = hierarchy_of(tuple(range(30)), [np.arange(30)], flat=0, merges=np.array(merges))
    assert [set(map(frozenset, tree.cut(k).communities)) for k in range(30, 1, -1)] == expected


@pytest.mark.parametrize(("k", "cause"), [(0, "at least 1"), (2.5, "whole number"), (8, "only 7 groups")])
def test_a_bad_k_is_refused(tree, k, cause):
    with pytest.raises(hm.InputError, match=cause):
        tree.cut(k)
