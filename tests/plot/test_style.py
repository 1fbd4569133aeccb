import io
from xml.etree import ElementTree

import matplotlib
import pytest
from matplotlib import pyplot

import hypermi as hm
from hypermi.levels import hierarchy_of

IDS = ["<b>x</b>", "$x^$", "$a$", r"\$b\$", "_c%", "line\nbreak", "nul\0", "half\ud800"]
SHOWN = {*IDS[:5], r"line\nbreak", r"nul\x00", r"half\ud800"}


@pytest.fixture(scope="module")
def arguments():
    H, truth = hm.generate.planted(40, 2, mean_degree=10)
    r = hm.anneal(H, 2, steps=300, restarts=2)
    return {
        "incidence": (H, r),
        "cluster_map": (H, r),
        "confusion": (r, truth),
        "hierarchy": (H, hierarchy_of(H.nodes, [r._clusters], flat=0)),
        "scan": ({2: r},),
        "restarts": (r, truth),
        "trace": (r,),
    }


@pytest.mark.parametrize("name", hm.plot.__all__)
def test_given_axes_are_used_and_nothing_global_changes(name, arguments, ax):
    settings, figures = matplotlib.rcParams.copy(), pyplot.get_fignums()
    assert getattr(hm.plot, name)(*arguments[name], ax=ax) is ax
    ax.figure.draw_without_rendering()
    assert ax.has_data()
    assert ax.figure.axes == [ax]
    assert dict(dict.items(matplotlib.rcParams)) == dict(dict.items(settings))
    assert pyplot.get_fignums() == figures


@pytest.mark.parametrize("name", hm.plot.__all__)
def test_without_axes_the_users_figure_is_left_alone(name, arguments):
    _, mine = pyplot.subplots()
    try:
        assert getattr(hm.plot, name)(*arguments[name]).has_data()
        assert not mine.has_data()
    finally:
        pyplot.close("all")


@pytest.mark.parametrize("name", ["incidence", "cluster_map", "confusion"])
def test_ids_and_labels_stay_text(name, ax):
    labels = dict(zip(IDS, IDS, strict=True))
    getattr(hm.plot, name)(labels if name == "confusion" else [IDS], labels, ax=ax)
    svg = io.BytesIO()
    with matplotlib.rc_context({"svg.fonttype": "none"}):
        ax.figure.savefig(svg, format="svg")
    assert {text.text for text in ElementTree.fromstring(svg.getvalue()).findall(".//{*}text")} >= SHOWN


@pytest.mark.parametrize("name", ["incidence", "cluster_map", "confusion"])
@pytest.mark.filterwarnings("error")
def test_one_cluster_and_one_edge_are_drawn(name, ax):
    getattr(hm.plot, name)([0, 0] if name == "confusion" else [["a", "b"]], [0, 0], ax=ax)
    ax.figure.draw_without_rendering()
    assert ax.has_data()


def test_an_array_of_axes_is_refused(ax):
    with pytest.raises(hm.InputError, match="one Matplotlib Axes"):
        hm.plot.confusion([0, 1], [0, 1], ax=[ax])
