"""Any request on any small hypergraph is met exactly, or refused with its cause."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import hypermi as hm
from tests import cases, twin
from tests.solvers.promises import assert_chances, assert_sound

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning")

EDGES = [[1, 2, 3], [1, 2], [3, 4], [4, 5, 6], [5, 6]]
SOLVERS = {
    "cluster": hm.cluster,
    "propagate": hm.propagate,
    "anneal": lambda H, count, **options: hm.anneal(H, count, steps=200, restarts=2, **options),
    "scan": lambda H, count, **options: hm.scan(H, [count], **options)[count],
}
each_solver = pytest.mark.parametrize("solver", SOLVERS)


@pytest.mark.parametrize("model", ["auto", *twin.MODELS, None])
@settings(max_examples=20)
@given(drawn=st.data())
def test_any_number_with_any_pins_and_any_start(model, drawn):
    H, initial = drawn.draw(cases.labelled(model, clusters=9))
    fixed = drawn.draw(st.dictionaries(st.sampled_from(H.nodes), st.integers(0, 3)))
    n_values = len(set(fixed.values()))
    count = drawn.draw(st.integers(max(1, n_values), H.n_nodes - len(fixed) + n_values))
    asked = drawn.draw(st.sampled_from([None, count, range(1, count + 1), range(count, 20)]))
    options = {"fixed": fixed, "initial": drawn.draw(st.sampled_from([None, initial])), "n_jobs": 1}
    options["effort"] = drawn.draw(st.sampled_from([0.01, 0.4]))
    result = hm.cluster(H, asked, model=model, **options) if model else hm.propagate(H, asked, **options)
    assert_sound(H, result, asked, fixed)
    assert_chances(H, result)


@each_solver
@pytest.mark.parametrize(("size", "count"), [(2, 1), (2, 2), (5, 2), (5, 5), (80, 3)])
def test_a_single_edge(solver, size, count):
    H = hm.Hypergraph([range(size)])
    result = SOLVERS[solver](H, count, n_jobs=1)
    assert_sound(H, result, count)
    assert_chances(H, result)


@each_solver
@pytest.mark.parametrize("weights", [[1e-9] * 5, [0.5, 2.25, 0.1, 1, 3], [1e12] * 5, [1e12, 1, 1e-6, 1e9, 1]])
def test_weights_of_any_scale(solver, weights):
    H = hm.Hypergraph(EDGES, weights=weights)
    result = SOLVERS[solver](H, 2, n_jobs=1)
    assert_sound(H, result, 2)
    assert_chances(H, result)


@each_solver
@pytest.mark.parametrize(
    ("edges", "count", "options", "cause"),
    [
        (EDGES, 7, {}, "more clusters than nodes: asked for 7, but the edges hold 6 nodes"),
        ([*EDGES, [7]], 7, {}, "more clusters than nodes"),
        ([], 1, {}, "no usable edge"),
        ([[1], [2, 2]], 1, {}, "no usable edge"),
        (EDGES, 0, {}, "n_clusters must be a whole number of at least 1, not 0"),
        (EDGES, 2.5, {}, "n_clusters must be a whole number"),
        (EDGES, "2", {}, "n_clusters must be a whole number"),
        (EDGES, True, {}, "n_clusters must be a whole number"),
        (EDGES, 2, {"seed": -1}, "seed must be a whole number"),
        (EDGES, 2, {"seed": 0.5}, "seed must be a whole number"),
        (EDGES, 2, {"time_limit": 0}, "time_limit must be a number above zero"),
        (EDGES, 2, {"time_limit": "1m"}, "time_limit must be a number above zero"),
        (EDGES, 2, {"n_jobs": 0}, "n_jobs"),
    ],
)
def test_what_no_solver_can_do(solver, edges, count, options, cause):
    with pytest.raises(hm.InputError, match=cause):
        SOLVERS[solver](edges, count, **options)


@pytest.mark.parametrize("solver", [hm.cluster, hm.propagate])
@pytest.mark.parametrize(
    ("n_clusters", "options", "cause"),
    [
        (range(3, 3), {}, "the empty range"),
        (range(2, 7, 2), {}, "a range with no gaps"),
        (range(7, 9), {}, "more clusters than nodes"),
        (range(3), {}, "at least 1, not 0"),
        (2, {"fixed": {1: "a", 2: "b", 3: "c"}}, "3 different values, but at most 2 clusters"),
        (5, {"fixed": [{1, 2, 3}]}, "at most 4 clusters can form"),
        (None, {"fixed": {"1": "a"}}, "the fixed labels name 1 node not in the data, such as '1'"),
        (None, {"initial": {1: "a"}}, "the initial labels miss 5 nodes, such as 2"),
        (None, {"initial": [0, 1]}, "2 values for 6 nodes"),
        (None, {"effort": 0}, "effort must be a number above zero"),
        (None, {"effort": float("inf")}, "effort must be a number above zero"),
    ],
)
def test_requests_that_cannot_be_met(solver, n_clusters, options, cause):
    with pytest.raises(hm.InputError, match=cause):
        solver(EDGES, n_clusters, **options)


@pytest.mark.parametrize("solver", ["cluster", "anneal", "scan"])
def test_a_model_must_be_known_and_suit_the_data(solver):
    with pytest.raises(hm.InputError, match=r"unknown model 'sbm'; choose from .*degree-corrected"):
        SOLVERS[solver](EDGES, 2, model="sbm")
    with pytest.raises(hm.InputError, match=r"no repeated.*'uncorrected-multi'"):
        SOLVERS[solver]([*EDGES, [2, 1]], 2, model="uncorrected")


@pytest.mark.parametrize("solver", [hm.cluster, hm.propagate, hm.anneal, hm.scan, hm.entropy])
def test_options_are_keyword_only(solver):
    with pytest.raises(TypeError, match="positional"):
        solver(EDGES, 2, "assortative")


@pytest.mark.filterwarnings("ignore::hypermi.Notice")
@settings(max_examples=60)
@given(drawn=st.data())
def test_whatever_goes_on_from_a_result_takes_any_result(drawn):
    H = hm.Hypergraph(drawn.draw(cases.hypergraphs(weights=(1, 1, 3, 0.5))), range(12))
    tags = st.lists(st.sampled_from("abc"), min_size=1, max_size=2)
    options = {
        "attributes": drawn.draw(st.none() | st.dictionaries(st.integers(0, 11), tags, min_size=1)),
        "repeats": drawn.draw(st.sampled_from(["auto", "count", "once"])),
        "fixed": drawn.draw(st.sampled_from([None, dict(zip(H.edges[0], "ab", strict=False))])),
    }
    solver = drawn.draw(st.sampled_from([hm.cluster, hm.propagate]))
    result = solver(H, drawn.draw(st.sampled_from([None, 2])), effort=0.05, n_jobs=1, **options)
    assert_chances(H, result)
    assert hm.significance(H, result, 1, n_jobs=1).p_value in (0.5, 1)
    groups = hm.memberships(H, result).communities
    assert all(node in groups[cluster] for node, cluster in result.labels.items() if cluster >= 0)
    grown = hm.Hypergraph([*drawn.draw(cases.hypergraphs(nodes=15, edges=3)).edges, *H.edges], range(15))
    later = hm.assign(grown, result)
    assert all(later.labels[node] == cluster for node, cluster in result.labels.items() if cluster >= 0)
    assert_chances(grown, later)
