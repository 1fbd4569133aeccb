import hashlib
from collections import Counter
from itertools import combinations

import numpy as np
import pytest

import hypermi as hm
from hypermi.generate import from_types, nested, overlapping, planted

MODELS = {
    "nested": lambda **options: nested(603, (2, 3, 4), **options),
    "overlapping": lambda **options: overlapping(500, 7, degree_exponent=2.2, **options),
    "power laws": lambda **options: planted(900, 30, degree_exponent=2, size_exponent=1, **options),
    "edges that fill a group": lambda **options: planted(60, 3, edge_sizes=20, degree_exponent=2, **options),
}


def pairs_together(H, labels):
    return np.mean([labels[u] == labels[v] for edge in H.edges for u, v in combinations(edge, 2)])


def degrees_of(H):
    return Counter(node for edge in H.edges for node in edge)


@pytest.mark.parametrize("model", MODELS)
def test_output_is_clean_and_the_seed_decides(model):
    (H, truth), (again, same), (other, _) = (MODELS[model](seed=seed) for seed in (3, 3, 4))
    assert H.notices == ()
    assert sorted(H.nodes) == list(range(1, H.n_nodes + 1))
    assert (H.edges, truth) == (again.edges, same)
    assert H.edges != other.edges


def test_released_generators_draw_what_they_drew():
    drawn = [planted(503, 4, mean_degree=9, seed=5), from_types([9, 8], {(4, 3): 50}, seed=1)]
    text = repr([(H.edges, labels) for H, labels in drawn])
    assert hashlib.sha256(text.encode()).hexdigest()[:16] == "0f873fb0f44b21ae"


def test_nested_members_come_from_each_scope_by_its_chance():
    H, (coarse, fine) = nested(4000, (4, 5))
    assert len({(fine[node], coarse[node]) for node in H.nodes}) == 20
    assert set(Counter(fine.values()).values()) == {200}
    assert pairs_together(H, coarse) == pytest.approx(0.81 + 0.19 / 4, abs=0.01)
    assert pairs_together(H, fine) == pytest.approx(0.36 + 0.45 / 5 + 0.19 / 20, abs=0.01)


def test_degrees_and_sizes_follow_their_power_laws():
    H, labels = planted(20_000, 100, mean_degree=20, noise=0.2, degree_exponent=2.5, size_exponent=2)
    assert H.n_incidences == pytest.approx(400_000, rel=0.01)
    degrees, sizes = np.array(list(degrees_of(H).values())), np.bincount(list(labels.values()))
    assert (degrees > 30).sum() / (degrees > 120).sum() == pytest.approx(4**1.5, rel=0.25)
    assert (sizes > 100).sum() / (sizes > 400).sum() == pytest.approx(4.5, rel=0.25)
    assert pairs_together(H, labels) == pytest.approx(0.65, abs=0.02)


def test_a_node_in_two_groups_is_drawn_in_both():
    H, communities = overlapping(1000, 10, overlap=0.3, noise=0)
    counts, degrees = Counter(node for group in communities for node in group), degrees_of(H)
    assert Counter(counts.values()) == {1: 700, 2: 300}
    assert all(any(group.issuperset(edge) for group in communities) for edge in H.edges)
    once, twice = (np.mean([degrees[node] for node in counts if counts[node] == n]) for n in (1, 2))
    assert twice / once == pytest.approx(2, rel=0.05)


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: nested(100, (5, 5)), "does not fit"),
        (lambda: nested(100, 4), "branching must be a sequence"),
        (lambda: nested(100, (2, 2), noise=0.3), "noise must be 2 chances"),
        (lambda: nested(100, (2, 2), noise=(0.6, 0.6)), "at most 1"),
        (lambda: overlapping(100, 1), "n_clusters"),
        (lambda: overlapping(100, 2, overlap=2), "overlap"),
        (lambda: planted(100, 2, degree_exponent=1.5), "at least 2"),
        (lambda: planted(100, 2, size_exponent=-1), "size_exponent"),
    ],
)
def test_bad_arguments_are_named(call, cause):
    with pytest.raises(hm.InputError, match=cause):
        call()
