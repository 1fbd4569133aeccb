"""Whatever the bytes, only InputError comes out. HYPERMI_FUZZ sets the number of examples."""

import gzip
import io
import os
import tarfile
import zipfile
from contextlib import suppress

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import hypermi as hm
from hypermi.io.formats import FORMATS
from hypermi.reading import read_labels

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning")
fuzz = settings(max_examples=int(os.environ.get("HYPERMI_FUZZ", 400)))

SAMPLES = [
    b'a,b,"c, d"\n# note\nb,e\n',
    b"1 2 3\n3 4\n",
    b"Title\nedge;node;weight\n1;a;1,5\n1;b;1,5\n2;a;2\n",
    b"source,target,weight\na,b,2\nb,c,3\n",
    b"paper,authors\n1,a;b\n2,b;c\n",
    b"paper,authors,weight\n1,\"['a', 'b']\",2\n2,[],1\n",
    b"['a', 'b']\n(1, 2)\n",
    b",p,q\na,1,0\nb,1,2\nc,x,1\n",
    b"2 3 11\n4 1 2\n5 2 3\n1\n1\n1\n",
    b"%%MatrixMarket matrix coordinate real symmetric\n2 2 2\n1 1 1.5\n2 1 -1\n",
    b"%%MatrixMarket matrix array integer general\n2 1\n1\n1\n",
    b"% bip positive\n% 2 2 1\n1 1 1 5\n2 1 1 5\n",
    b"% sym unweighted\n1 2\n",
    b"draft_id,pack_number,pick_number,pick,pool_a,pool_b\nx,0,0,a,0,0\nx,2,0,b,1,0\n",
    b'{"edges": [{"edge": 1, "weight": 2}], "incidences": [{"edge":1,"node":"a"}, {"edge": 1, "node": 2}]}',
    b'{"edge-dict": {"0": ["a", "b"]}, "edge-data": {"0": {"weight": 2}}, "node-data": {"a": {}}}',
    b'[{"hypergraph_type": "H"}, {"type": "edge", "interaction": [[1], [2]], "metadata": {"weight": 1}}]',
    b"node,cluster\n1,0\n2,1\n3,-1\n",
    b'{"version": 1, "nodes": [1, "a"], "clusters": [0, 1]}',
    b"1\n2\n0\n",
    b"TY  - JOUR\nAU  - a\n  b\nKW  - c\nER  -\n",
    b"FN x\nVR 1\nPT J\nAU a\n   b\nDE c; d\nER\nEF",
    b"PMID- 1\nAU  - a\n      b\nAU  - c\nMH  - *d/e\n",
    b'@string{s = "x"}\n@book{k, author = {\\"{a} and {b}}, title = s # "t"}\n@book{k, author = "c"}',
    b"p\t\ta\tb\nq\tna\tb\nr\t\tc,1\n",
    b"@CONVERTED_FROM_TEXT\n@ITEM=1=a\n1 2:3:1 2\n",
    b"1 -1 2 3 -1 -2\n",
    b"0 3 2 4 3\n1 0 1\n2 1 2\n1 1 1\n",
    b"4 4\n2 4\n1 3\n2 4\n1 3\n",
    b"p:\na\nb\n\nq:\nb\nc\n",
    b'*Vertices 3 2\n1 "a"\n*Edges\n1 3 2\n*Arcslist\n3 2\n*Matrix\n1\n1\n',
    b"*Bipartite 3\n1 3\n2 3 1\n",
    b"% sym dynamic\n1 2 1 1\n1 2 -1 2\n",
    b'<graphml><key id="b" attr.name="type"><default>0</default></key><node id="1"/><node id="2">'
    b'<data key="b">1</data></node><edge source="1" target="2"/></graphml>',
    b'<gexf><node id="1" label="a"><attvalues><attvalue for="0" value="1"/></attvalues></node>'
    b'<edge source="1" target="2" weight="2"/></gexf>',
    b'[{"id": 1, "members": [{"name": "a"}, 2], "weight": 1}, {"edge": {"x": [1]}, "node": "a;b"}]',
    b'{"id": 1, "node": [1, [2]]}\n{"id": 1.5, "node": true}\n',
    b'{"edge": {"0": 1, "1": 1}, "node": {"0": "a", "1": null}}',
    b'Authors,Year\n"a, B., c, D. & e, F.",1,x\n<a><b>,2\n"[{""id"": 1}]",3\n',
    b",0,1,2\n0,a,b,NA\n1,b,NA,NA\n",
    b"20 1 2\n40 1 3\n60 2 3\n80 1 2\n",
    b"2020-01-01,1,a\n2020-01-01,1,b\n2020-01-02,2,c\n2020-01-02,2,a\n",
    b"x,y,z,t\n1,a,2,9:00\n1,b,2,9:00\n2,c,3,9:10\n2,a,1,9:10\n",
    b'{"nodes": [{"id": 1, "bipartite": 0}, {"id": "a", "bipartite": 1}], '
    b'"links": [{"source": 1, "target": "a", "value": 2}]}',
    b"a b {'weight': 2}\nb c {}\n",
    b"1::a::b|c\n2::d::c/e (f, g)\n3::e::b|e\n",
    b"Lee, A., Ray, B. and Ng, C.\nRay, B., Ng, C.\n",
    b"T1,2,a,b\nT2,1,a\nT3,2,b,c\nT4,1,c\nT5,2,a,c\n",
    b"r,y,n,y\nr,y,y,?\nr,n,n,y\n",
]
PIECES = st.binary(max_size=2) | st.sampled_from(
    [
        *(bytes([byte]) for byte in b"\n\r\t ,;|\"'#%-.0129ex[]{}:&<>*@\\\x1f"),
        *(b"", b'""', b"\xc2\xa0", b"\xef\xbb\xbf", b"\xff\xfe", "²".encode(), b"null", b"NaN", b"1e999"),
        *(b"1e308", b"9" * 18, b"9" * 30, b"9" * 5000, b"edge", b"node", b"weight", b"members", b"\\ud800"),
    ]
)
COLUMNS = st.sampled_from([0, 1, 2, 3, "1,2", "edge", "weight", "none", ""])
CHOICES = {
    "format": st.sampled_from(FORMATS),
    "edge": COLUMNS,
    "node": COLUMNS,
    "weight": COLUMNS,
    "split": st.sampled_from([";", "none", "and", "space", "<>", "newline", "-", "\\"]),
    "nodes_in": st.sampled_from(["rows", "columns"]),
    "delimiter": st.sampled_from(",; \t#-"),
    "header": st.booleans(),
    "encoding": st.sampled_from(["utf-16", "ascii", "shift_jis", "utf-7", "idna"]),
}
OPTIONS = st.lists(st.one_of(st.tuples(st.just(key), values) for key, values in CHOICES.items()), max_size=2)


def packed(content):
    zipped, tarred = io.BytesIO(), io.BytesIO()
    with zipfile.ZipFile(zipped, "w") as archive:
        archive.writestr(zipfile.ZipInfo("a"), content, zipfile.ZIP_DEFLATED)
    entry = tarfile.TarInfo("a")
    entry.size = len(content)
    tarred.write(entry.tobuf() + content.ljust(1536, b"\0"))
    return [gzip.compress(content, mtime=0), zipped.getvalue(), tarred.getvalue()]


@st.composite
def damaged(draw):
    content = draw(st.sampled_from([*SAMPLES, *packed(SAMPLES[0])]))
    for _ in range(draw(st.integers(0, 4))):
        start = draw(st.integers(0, len(content)))
        content = content[:start] + draw(PIECES) + content[start + draw(st.sampled_from([0, 1, 2, 9, 999])) :]
    return content


CONTENT = damaged() | st.lists(PIECES, max_size=20).map(b"".join)


@fuzz
@given(CONTENT, OPTIONS)
def test_hypergraph_files(content, options):
    with suppress(hm.InputError):
        H = hm.read(io.BytesIO(content), **dict(options))
        assert len(set(H.nodes)) == H.n_nodes
        assert len(H.edges) == len(set(H.edge_ids)) == len(H.weights)


@fuzz
@given(CONTENT, st.sampled_from(["1,2,3", "a,b,0", "0,2,1"]))
def test_label_and_names_files(content, edge):
    H = hm.read(io.StringIO(edge))
    with suppress(hm.InputError):
        assert set(read_labels(io.BytesIO(content), H, zero_is_unscored=True)) <= set(H.nodes)
    with suppress(hm.InputError):
        assert len(set(hm.read(io.StringIO(edge), names=io.BytesIO(content)).nodes)) == 3
