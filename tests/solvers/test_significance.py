import multiprocessing
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from functools import partial

import pytest

import hypermi as hm
from tests import cases, twin

EDGES, TRUTH = cases.groups(3, 15)
H = hm.Hypergraph(EDGES)
cluster = partial(hm.cluster, effort=0.2)
CALLS = {
    "auto": cluster,
    **{model: partial(cluster, n_clusters=3, model=model) for model in twin.MODELS},
    "range": partial(cluster, n_clusters=range(2, 5)),
    "fixed": partial(cluster, fixed={0: "a", 1: "a", 15: "b"}),
    "initial": partial(cluster, initial=TRUTH),
    "attributes": partial(cluster, attributes={node: {"group": f"g{TRUTH[node]}"} for node in TRUTH}),
    "propagate": partial(hm.propagate, effort=0.2),
    "anneal": partial(hm.anneal, n_clusters=3, steps=10_000, restarts=2),
    "scan": lambda H: hm.scan(H, [2, 3], effort=0.2).best,
    "the paper's scan": lambda H: hm.scan(H, [3], code="paper", effort=0.2).best,
}


@pytest.mark.parametrize("call", CALLS)
def test_planted_groups_beat_every_shuffle_also_once_stored(call, tmp_path):
    result = CALLS[call](H)
    found = hm.significance(H, result, 3)
    assert (found.p_value, len(found.bits_saved), found.stopped) == (0.25, 3, None)
    assert max(found.bits_saved) < result.bits_saved - 100
    result.save(tmp_path / "result.json")
    assert hm.significance(H, hm.load_result(tmp_path / "result.json"), 3) == found


def test_a_single_cluster_is_not_significant():
    edges = cases.noise(40, 150)
    assert hm.significance(edges, cluster(edges), 4).p_value == 1


def test_clusters_that_were_forced_on_noise_are_seldom_significant():
    drawn = [cases.noise(40, 150, seed=seed) for seed in range(8)]
    p_values = [hm.significance(edges, cluster(edges, 3, model="assortative"), 4).p_value for edges in drawn]
    assert 0.4 <= sum(p_values) / 8 <= 0.8


def test_only_the_seed_changes_the_outcome():
    result = cluster(H, 3, model="degree-corrected")
    run = partial(hm.significance, H, result, 4)
    expected = run(n_jobs=1)
    assert len(set(expected.bits_saved)) == 4
    assert run(n_jobs=3) == expected != run(seed=1)
    assert hm.significance(H, result, 2).bits_saved == expected.bits_saved[:2]
    for executor in ThreadPoolExecutor(2), ProcessPoolExecutor(1, multiprocessing.get_context("spawn")):
        with executor:
            assert run(executor=executor) == expected


def test_shuffles_that_the_time_limit_cuts_short_do_not_count():
    found = hm.significance(H, cluster(H), time_limit=1e-9)
    assert (found.p_value, found.bits_saved, found.stopped) == (1, (), "time_limit")


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"shuffles": 0}, "shuffles must be a whole number of at least 1"),
        ({"shuffles": 2.5}, "shuffles must be a whole number"),
        ({"effort": 0}, "effort must be a number above zero"),
        ({"time_limit": -1}, "time_limit must be a number above zero"),
        ({"seed": "x"}, "seed must be a whole number"),
        ({"executor": "dask"}, "executor must be"),
        ({"result": TRUTH}, "takes the Result of a solver, not dict"),
        ({"H": [*EDGES, [0, "new"]]}, "not one of this hypergraph.*'new'"),
    ],
)
def test_bad_arguments(options, cause):
    with pytest.raises(hm.InputError, match=cause):
        hm.significance(**{"H": H, "result": cluster(H)} | options)


def test_a_search_that_cannot_be_repeated_is_refused():
    with pytest.raises(hm.InputError, match="assign"):
        hm.significance(H, hm.assign(H, cluster(H)))
    with pytest.raises(hm.InputError, match="schedule"):
        hm.significance(H, hm.anneal(H, 3, steps=100, schedule=1.0))
