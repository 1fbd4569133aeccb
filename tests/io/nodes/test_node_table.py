import io
import json

import pandas as pd
import pytest

import hypermi as hm
from hypermi.reading import read_attributes

H = hm.Hypergraph([[1, 2], [2, 3]])
RECORDS = [
    {"age": 30, "id": 3, "town": "Paris, France", "tags": ["a", "b"]},
    {"age": None, "id": 1, "town": "Lyon, France", "tags": ["b"]},
]
TEXT = 'age,id,town,tags\n30,3,"Paris, France",a;b\nNA,1,"Lyon, France",b\n'


def written(method, **options):
    buffer = io.BytesIO()
    frame = pd.DataFrame(RECORDS)
    getattr(frame.astype({"tags": str}) if method == "to_excel" else frame, method)(buffer, **options)
    return buffer.getvalue()


@pytest.mark.parametrize(
    "content",
    [
        TEXT,
        "People\n\n" + TEXT,
        json.dumps(RECORDS),
        json.dumps({"people": RECORDS}),
        "\n".join(map(json.dumps, RECORDS)),
        json.dumps({one["id"]: {k: v for k, v in one.items() if k != "id"} for one in RECORDS}),
        *(written(method) for method in ("to_csv", "to_parquet", "to_excel", "to_json")),
    ],
    ids=range(10),
)
def test_as_saved(saved, content):
    frame = read_attributes(saved(content), H)
    assert (list(frame.index), list(frame.columns)) == ([3, 1], ["age", "town", "tags"])
    assert frame["age"].fillna(-1).tolist() == [30, -1]
    assert frame["town"].tolist() == ["Paris, France", "Lyon, France"]
    assert frame["tags"].tolist() == [["a", "b"], ["b"]]


def test_no_header(saved):
    assert read_attributes(saved("1 5B F\n2 5A M\n"), H).to_dict("list") == {
        "column 2": ["5B", "5A"],
        "column 3": ["F", "M"],
    }


def test_ids_that_do_not_fit(saved):
    with pytest.warns(hm.Notice, match="1 id not in the data"):
        assert len(read_attributes(saved("id,a\n1,x\n1,x\n9,y\n"), H)) == 1
    with pytest.raises(hm.InputError, match="line 3: node '1' has other values"):
        read_attributes(saved("id,a\n1,x\n1,y\n"), H)
    with pytest.raises(hm.InputError, match="none of its ids"):
        read_attributes(saved("id,a\nann,x\nbo,y\n"), H)
