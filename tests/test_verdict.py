from dataclasses import replace
from itertools import combinations
from types import SimpleNamespace

import numpy as np
import pytest

import hypermi as hm
from hypermi import verdict
from hypermi.levels import hierarchy_of
from hypermi.result import Rival

COMPLETE = hm.Hypergraph(combinations(range(6), 3))
AUTHORS = hm.Hypergraph([["a", "b", "c"], ["c", "d"], ["e", "f"], ["g", "h"]])


def result_of(H, clusters=None, bits_saved=0.0, **changes):
    clusters = np.zeros(H.n_nodes, np.int32) if clusters is None else np.array(clusters)
    fields = {
        "method": "search",
        "model": "assortative",
        "entropy": 1.0,
        "description_length": 2.0,
        "seed": 0,
    }
    return hm.Result(_nodes=H.nodes, _clusters=clusters, bits_saved=bits_saved, **fields | changes)


SPLIT = result_of(COMPLETE, [0, 0, 0, 1, 1, 1], 100.0)


def text(lines):
    return " ".join(lines)


def test_a_plain_result_needs_no_comment():
    assert not verdict.no_structure(COMPLETE, SPLIT) + verdict.repeats(COMPLETE, SPLIT) + verdict.rival(SPLIT)
    assert not verdict.attributes(SPLIT) + verdict.nesting(SPLIT, None) + verdict.significance(None)


def test_sparse_data_is_told_so_with_its_pieces():
    said = text(verdict.no_structure(AUTHORS, result_of(AUTHORS)))
    assert (
        "too sparse to tell: 7 of 8 nodes" in said and "3 separate pieces" in said and "has 4 nodes" in said
    )


def test_dense_noise_is_told_what_to_try_in_flags_or_keywords():
    result = result_of(COMPLETE, _call={"effort": 2.0})
    said = text(verdict.no_structure(COMPLETE, result))
    assert "--effort 8" in said and "sparse" not in said and "pieces" not in said
    said = text(verdict.no_structure(COMPLETE, result, flags=False))
    assert "effort=8" in said and "--" not in said


@pytest.mark.parametrize("changes", [{"stopped": "time_limit"}, {"_call": {"n_clusters": 1}}])
def test_one_cluster_is_no_verdict_unless_more_were_tried(changes):
    assert not verdict.no_structure(COMPLETE, result_of(COMPLETE, **changes))


def test_repeats_are_named_only_where_there_are_some():
    H = hm.Hypergraph([[1, 2], [2, 1], [2, 3]])
    result = result_of(H, repeats="damped", _call={"repeats": "auto"})
    assert "1 of 2 distinct edges" in (said := text(verdict.repeats(H, result))) and "--repeats count" in said
    assert "repeats='once'" in text(verdict.repeats(H, result, flags=False))
    assert not verdict.repeats(COMPLETE, replace(SPLIT, _call={"repeats": "auto"}))


def test_a_rival_is_named_with_its_figures():
    said = text(verdict.rival(replace(SPLIT, _rival=Rival(0.314, 99.0, 3))))
    assert "3 clusters" in said and "ARI 0.31" in said and "99.0 bits" in said


@pytest.mark.parametrize(
    ("savings", "p_value", "opening"),
    [
        ([0.0] * 19, 0.05, "More than chance"),
        ([0.0], 0.5, "Too few"),
        ([0.0, 100.0], 2 / 3, "Could be chance"),
    ],
)
def test_shuffles_are_judged(savings, p_value, opening):
    assert text(verdict.significance(SimpleNamespace(bits_saved=savings, p_value=p_value))).startswith(
        opening
    )


def test_bits_are_divided_between_edges_and_columns():
    said = text(verdict.attributes(replace(SPLIT, _attribute_bits={"age": 5.0, "coin": 0.0, "town": 25.0})))
    assert "Edges save 70.0 bits and attributes 30.0" in said
    assert "helped: town (25.0 bits) and age (5.0 bits). No help: coin." in said


def test_levels_are_counted_and_the_separate_pieces_are_no_community():
    top, fine = np.array([0, 0, 0, 0, 1, 1, 1, 1]), np.array([0, 0, 1, 1, 2, 2, 3, 3])
    tree, result = (
        hierarchy_of(AUTHORS.nodes, [top, fine], flat=1, separate=top == 1),
        result_of(AUTHORS, fine),
    )
    said = text(verdict.nesting(result, tree))
    assert "refines" not in said
    assert "Level 2 refines the 3 clusters" in text(verdict.nesting(result_of(AUTHORS, fine % 3), tree))
    assert "2 levels, of 2 and 4 groups" in said and "Group 1 of level 1" in said and "4 nodes" in said
    assert "One level of 4 groups" in text(
        verdict.nesting(result, hierarchy_of(AUTHORS.nodes, [fine], flat=0))
    )
