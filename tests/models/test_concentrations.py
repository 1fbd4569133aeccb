import numpy as np
import pytest
from hypothesis import given

import hypermi as hm
from hypermi.models.concentrations import best_alpha, bins_of
from hypermi.models.objective import without_gaps
from hypermi.quotient.graph import coarsened
from tests import cases, twin

N_OCTAVES = 9


def bins_for(H, labels):
    return bins_of(coarsened(cases.level_of(H), without_gaps(cases.by_unit(H, labels))), N_OCTAVES)


@given(cases.labelled())
def test_the_bins_of_each_octave_hold_its_edges_parts(case):
    H, labels = case
    (bins, starts), volumes = bins_for(H, labels), twin.volumes(H, labels)
    expected, found = np.zeros((2, N_OCTAVES, 10))
    for kind, weight in twin.type_counts(H, labels).items():
        octave = twin.octave(sum(count for _, count in kind))
        for cluster, count in kind:
            expected[octave, count] += weight * volumes.total() / volumes[cluster] * (count > 1)
    octaves = np.repeat(range(N_OCTAVES), np.diff(starts))
    np.add.at(found, (octaves, bins["count"]), bins["weight"] * bins["rarity"])
    assert found == pytest.approx(expected)


@pytest.mark.parametrize("edge_size", [2, 7, 150])
@pytest.mark.parametrize("purity", [0.3, 0.9])
def test_the_best_alpha_gains_what_it_says_and_no_other_more(edge_size, purity):
    edges, truth = cases.groups(3, 200, degree=6, purity=purity, edge_size=edge_size)
    H = hm.Hypergraph(edges)
    alpha, gained = best_alpha(bins_for(H, truth)[0], bins_for(H, dict.fromkeys(truth, 0))[0])
    gains = [twin.gain(H, truth, [alpha * factor] * N_OCTAVES) for factor in (1, 0.1, 0.9, 1.1, 10)]
    assert gained == pytest.approx(gains[0]) and gains[0] == max(gains)
