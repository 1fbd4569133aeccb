import subprocess
import sys

import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

import hypermi as hm
from hypermi.hypergraph import incidences_of
from hypermi.io.formula_guard import unguard
from hypermi.reading import read_labels


@pytest.mark.parametrize(
    ("name", "options", "format", "counts"),
    [
        ("formats/MH3.PremierDraft.head.csv", {}, "17lands", (23, 247, 787)),
        ("formats/BLB.PremierDraft.head.csv", {}, "17lands", (3, 77, 98)),
        (
            "formats/house_committees.csv",
            {"edge": "committee,session", "node": "new_id"},
            "table",
            (340, 1290, 11842),
        ),
        ("formats/email-Enron-full-nverts.txt", {}, "benson", (10454, 143, 26483)),
        ("formats/PaulRevereAppD.csv", {}, "matrix", (7, 254, 319)),
        ("formats/out.moreno_crime_crime", {}, "konect", (408, 819, 1333)),
        ("formats/ibm01.hgr", {}, "hmetis", (14111, 12752, 50566)),
        ("formats/lp_afiro_structure.mtx", {}, "mtx", (31, 27, 82)),
        ("formats/xgi-diseasome.json", {}, "xgi", (330, 516, 977)),
        ("formats/xgi-bipartite.csv", {"node": 1, "edge": 2}, "table", (10, 10, 72)),
        ("formats/hypergraphx-hs_one_class.json", {}, "hypergraphx", (955, 40, 2337)),
        ("hif/diseasome.json", {}, "hif", (771, 394, 1789)),
        ("hif/e-coli.json", {}, "hif", (114, 72, 486)),
        ("hif/lesmis.hif.json", {}, "hif", (297, 77, 757)),
        ("labelled/house-committees/hyperedges.txt", {}, "edges", (340, 1290, 11842)),
    ],
)
def test_real_files(data, name, options, format, counts):
    H = hm.read(data / name, **options)
    assert (H.n_edges, len(set().union(*H.edges)), H.n_incidences) == counts
    assert (incidences_of(H).source.format, incidences_of(H).source.options) == (format, options)


def test_real_names_and_labels(data):
    folder = data / "labelled" / "mtg-DSK-pools"
    H = hm.read(folder / "hyperedges.txt", names=folder / "node-names.txt")
    assert set(H.nodes) == set((folder / "node-names.txt").read_text("utf-8").splitlines())
    truth = read_labels(folder / "node-labels.txt", H, zero_is_unscored=True)
    assert (len(truth), set(truth.values())) == (216, {1, 2, 3, 4, 5})


NAMES = st.text(" ,;\t\n\"'#%=-[]|aé", min_size=1, max_size=4).map(lambda text: f"{text}z".lstrip())


@pytest.mark.parametrize("name", ["a.txt", "a.csv", "a.tsv.gz", "a.json", "a.parquet", "a.xlsx"])
@settings(max_examples=40)
@given(
    st.one_of(
        st.lists(st.lists(ids, min_size=2, unique=True), min_size=1) for ids in (st.integers(-9, 30), NAMES)
    )
)
def test_round_trips(tmp_path, name, edges):
    H = hm.Hypergraph(edges, weights=None if name == "a.txt" else [len(edge) / 2 for edge in edges])
    # A workbook holds ids unguarded, so one that looks guarded loses its apostrophe, with a notice.
    assume(name != "a.xlsx" or all(unguard(str(node)) == str(node) for node in H.nodes))
    hm.write(H, tmp_path / name)
    back = hm.read(tmp_path / name)
    assert (back.edges, back.nodes, back.weights.tolist()) == (H.edges, H.nodes, H.weights.tolist())


def test_a_round_trip_through_hmetis(tmp_path):
    H = hm.Hypergraph([[3, 1], [1, 2, 4]], weights=[2, 1])
    hm.write(H, tmp_path / "a.hgr")
    back = hm.read(tmp_path / "a.hgr")
    assert (back.edges, back.nodes, back.weights.tolist()) == (H.edges, H.nodes, [2, 1])


@pytest.mark.parametrize("name", ["a.csv", "a.tsv", "a.json", "a.hif.json", "a.parquet", "a.xlsx"])
def test_saved_results_are_label_files(tmp_path, name):
    H = hm.Hypergraph([["=a", "b, c"], ["007", "NA"]], ["lone"])
    result = hm.anneal(H, 2, steps=10, restarts=1)
    result.save(tmp_path / name, hypergraph=H)
    assert read_labels(tmp_path / name, H) | {"lone": -1} == result.labels


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"format": "yaml"}, "unknown format"),
        ({"nodes_in": "left"}, "rows, columns"),
        ({"delimiter": "ab"}, "delimiter"),
        ({"encoding": "zlib"}, "unknown encoding"),
        ({"header": 0}, "True or False"),
        ({"node": 1.5}, "position from 1"),
        ({"sheet": 1}, "does not apply"),
        ({"format": "hmetis", "weight": 3}, "does not apply"),
    ],
)
def test_options_that_cannot_be_heeded(tmp_path, options, cause):
    (tmp_path / "a.txt").write_text("1 2\n1 2\n")
    with pytest.raises(hm.InputError, match=cause):
        hm.read(tmp_path / "a.txt", **options)


def test_a_small_text_needs_no_heavy_library():
    code = (
        "import io, sys, hypermi; hypermi.read(io.StringIO('a,b,c'));"
        "print(sys.modules.keys() & {'polars', 'pandas', 'msgspec', 'scipy', 'numba'})"
    )
    assert subprocess.check_output([sys.executable, "-c", code]).strip() == b"set()"
