import numpy as np
import pytest

import hypermi as hm
from tests import cases, twin
from tests.solvers.promises import assert_sound

EDGES, TRUTH = cases.groups(3, 15, degree=20)
H = hm.Hypergraph(EDGES)


@pytest.mark.parametrize("model", ["auto", *twin.MODELS])
@pytest.mark.parametrize("code", ["bayes", "paper"])
def test_a_result_for_each_number_and_the_planted_one_is_best(model, code):
    scan = hm.scan(H, range(1, 5), model=model, code=code, effort=0.3, n_jobs=1)
    assert list(scan) == [1, 2, 3, 4]
    for count, result in scan.items():
        assert_sound(H, result, count)
        assert result.code == code and model in ("auto", result.model)
    assert cases.ari(scan[3].labels, TRUTH) == 1
    assert scan.best is scan[3] or model not in ("auto", *twin.CHOOSING_MODELS)
    assert scan[1].bits_saved == pytest.approx(0, abs=1e-6)


def test_the_papers_code_goes_with_its_model_and_picks_fewer_clusters():
    edges, _ = cases.groups(6, 10, degree=30, edge_size=4, purity=0.95)
    bayes, paper = (hm.scan(edges, [3, 6], code=code, effort=0.3, n_jobs=1) for code in ("bayes", "paper"))
    assert {result.model for result in paper.values()} == {"degree-corrected"}
    assert paper.best.description_length == min(result.description_length for result in paper.values())
    assert bayes.best.n_clusters == 6 >= paper.best.n_clusters


@pytest.mark.parametrize("code", ["bayes", "paper"])
def test_each_result_of_a_tiny_scan_is_the_exhaustive_optimum(code):
    H = hm.Hypergraph(cases.noise(6, 10, seed=5))
    lengths = [
        (max(p.values()) + 1, hm.description_length(H, p, code=code)) for p in twin.partitions(H.nodes)
    ]
    for count, result in hm.scan(H, range(1, 7), model="degree-corrected", code=code, n_jobs=1).items():
        assert result.description_length == pytest.approx(min(bits for m, bits in lengths if m == count))


def test_any_numbers_in_any_order_each_as_if_alone():
    scan = hm.scan(EDGES, iter(np.array([5, 2, 5])), effort=0.1, n_jobs=1)
    assert list(scan) == [2, 5]
    assert scan[5].labels == hm.scan(EDGES, [5], effort=0.1, n_jobs=1)[5].labels
    assert [line.split(":")[0] for line in repr(scan).splitlines()[1:]] == ["2", "5"]


def test_numbers_not_reached_in_time_are_left_out():
    scan = hm.scan(H, range(2, 30), time_limit=1e-9, n_jobs=1)
    assert 0 < len(scan) < 28 and scan.best.stopped == "time_limit"


@pytest.mark.parametrize(
    ("counts", "options", "cause"),
    [
        (3, {}, "must hold the numbers to scan"),
        ([], {}, "no number to scan"),
        ([2], {"code": "short"}, "unknown code 'short'"),
        ([2], {"effort": -1}, "effort must be a number above zero"),
    ],
)
def test_what_cannot_be_scanned(counts, options, cause):
    with pytest.raises(hm.InputError, match=cause):
        hm.scan(H, counts, **options)


@pytest.mark.filterwarnings("error::hypermi.Notice")
def test_the_multi_count_gives_a_notice_if_it_is_to_choose_between_numbers():
    hm.scan(H, [3], model="uncorrected-multi", effort=0.1)
    with pytest.warns(hm.Notice, match="falls with more clusters"):
        hm.scan(H, [2, 3], model="uncorrected-multi", effort=0.1)
