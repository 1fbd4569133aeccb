from datetime import date

import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
from scipy import sparse

from hypermi import InputError
from hypermi.attributes import attributes_of

NODES = ("c", "a", "b", "d")
COLUMNS = {"node": ["a", "b", "c"], "colour": ["red", None, "blue"], "tags": [["y", "x", "x"], ["x"], []]}
RECORDS = [dict(zip(COLUMNS, row, strict=True)) for row in zip(*COLUMNS.values(), strict=True)]
FORMS = {
    "mapping": {"a": {"colour": "red", "tags": {"x", "y"}}, "b": {"tags": "x"}, "c": {"colour": "blue"}},
    "columns": COLUMNS,
    "records": RECORDS,
    "pandas column": pd.DataFrame(COLUMNS),
    "pandas index": pd.DataFrame(COLUMNS).set_index("node").rename_axis(None),
    "pandas, ids under any name": pd.DataFrame(COLUMNS).rename(columns={"node": "who"}).iloc[::-1, [1, 2, 0]],
    "pandas, a row twice": pd.DataFrame(COLUMNS).iloc[[0, 1, 2, 0]],
    "polars": pl.DataFrame(COLUMNS),
    "lazy polars": pl.LazyFrame(COLUMNS),
    "arrow": pa.table(COLUMNS),
}


@pytest.mark.parametrize("form", FORMS)
def test_every_form_says_the_same(told, form):
    rows = {"a": {"colour": ["red"], "tags": ["x", "y"]}, "b": {"tags": ["x"]}, "c": {"colour": ["blue"]}}
    assert told(NODES, FORMS[form]) == (rows, [])


@pytest.mark.parametrize("form", [list, np.array, pl.Series, lambda cells: pd.Series(cells, NODES)])
def test_one_value_for_each_node(told, form):
    rows, _ = told(NODES, form(["u", "v", "u", ""]))
    assert rows == {"c": {"attribute": ["u"]}, "a": {"attribute": ["v"]}, "b": {"attribute": ["u"]}}


@pytest.mark.parametrize("form", [sparse.csr_array, sparse.coo_matrix, np.array, list])
def test_a_matrix_is_one_column(form):
    counts = [[0, 2, 0, 0], [1, 0, 0, 0], [0, 0, 0, 0], [1, 1, 0, 0]]
    found = attributes_of(NODES, form(counts))
    assert found.values == ("feature 0", "feature 1")
    assert found.columns == (("attribute",) if form is list else ("features",))
    assert found.matrix.toarray().tolist() == [[0, 1], [1, 0], [0, 0], [1, 1]]
    assert attributes_of(NODES, found) is found


def test_dense_measurements_are_binned():
    found = attributes_of(range(125), np.random.default_rng(0).normal(size=(125, 3)))
    assert found.matrix.sum(axis=0).tolist() == [25] * 15


def test_numbers_are_binned_by_quantiles_and_ties_stay_together(told):
    prices = [0.0] * 50 + [number + 0.5 for number in range(14)] + [np.nan]
    rows, _ = told(range(65), pd.DataFrame({"price": prices}))
    assert [rows[node]["price"] for node in (0, 49, 50, 63)] == [["0"], ["0"], *[["0.5 to 13.5"]] * 2]
    assert 64 not in rows
    days = {node: date(2020, 1, 1 + node) for node in range(27)}
    assert attributes_of(range(27), days).values[1] == "2020-01-10 to 2020-01-18"


def test_whole_numbers_are_categories_if_few_or_if_they_count_from_the_start(told):
    assert len(attributes_of(range(400), {node: node % 40 for node in range(400)}).values) == 40
    assert attributes_of(range(9), {node: 10 ** (node % 3) for node in range(9)}).values == ("1", "10", "100")
    assert len(attributes_of(range(400), pd.DataFrame({"age": np.arange(400) % 40})).values) == 7
    shops = pd.Series([1980 + node % 40 for node in range(400)], name="shop")
    rows, notices = told(range(400), shops)
    assert rows[0] == {"shop": ["1980 to 1985"]}
    assert "'shop' is binned" in notices[0]
    assert len(attributes_of(range(400), shops.astype("category")).values) == 40


def test_many_columns_of_marks_are_one_column_of_tags():
    marks = pd.DataFrame(np.eye(20, dtype=int), columns=[f"w{at}" for at in range(20)])
    found = attributes_of(range(20), marks.assign(kind=list("ab") * 10))
    assert (found.columns, found.matrix.nnz) == (("kind", "tags"), 40)
    assert attributes_of(range(20), marks.iloc[:, :2] > 0).values == ("no", "yes") * 2
    words = attributes_of(range(20), {node: {f"w{node}": 3} for node in range(20)})
    assert (words.columns, words.matrix.nnz) == (("tags",), 20)


@pytest.mark.parametrize(
    ("texts", "values"),
    [
        (["a; b", "b;c", "a"], "a/b/c"),
        (["a,b", "b,c", "a,c"], "a/b/c"),
        (["['a', 'b']", "[]", "['c']"], "a/b/c"),
        (["The cat, the hat.", "A cat is a cat", "is a hat a cat?"], "a/cat/hat/is/the"),
        (["Food, Pets", "Toys, Games, Video", "Baby"], "Baby/Food, Pets/Toys, Games, Video"),
        (["Paris, FR", "Lyon, FR", "Bonn, DE"], "Bonn, DE/Lyon, FR/Paris, FR"),
    ],
)
def test_text_is_split_only_into_parts_that_recur(texts, values):
    assert attributes_of(range(3), texts).values == tuple(values.split("/"))


def test_a_column_of_ids_beats_the_numbers_of_the_rows(told):
    frame = pd.DataFrame({"person": [3, 1, 2, 9], "age": [1, 1, 2, 2]})
    rows, notices = told(range(4), frame)
    assert rows == {3: {"age": ["1"]}, 1: {"age": ["1"]}, 2: {"age": ["2"]}}
    assert notices == ["attributes: 1 id matching no node set aside: 9"]
    assert "the index is taken as the ids" in told((1, 2, 3, 4), frame[["age"]])[1][0]


def test_ids_match_as_written(told):
    assert told((1, 2), {"1": "a", 2.0: "b"})[0] == {1: {"attribute": ["a"]}, 2: {"attribute": ["b"]}}


@pytest.mark.parametrize(
    ("given", "cause"),
    [
        ({"x": 1}, r"none of the ids \('x'\) matches a node"),
        (pd.DataFrame({"node": [7, 8], "age": [0, 1]}), r"none of the ids \(7, 8\)"),
        (pl.DataFrame({"colour": ["red"]}), "none of the ids"),
        (pd.DataFrame({"id": [0, 1, 0], "age": [4, 5, 6]}), "row 3: id 0 repeats with other values: 'age'"),
        (pd.Series([["a"], ["a", "b"]], [1, 1]), "id 1 repeats"),
        (pd.DataFrame({"node": [0, 1]}), "only a column of ids"),
        ({0: None}, "no node has a value"),
        ({}, "no rows"),
        ({0: [["a"]]}, "lists within lists"),
        (np.ones((5, 3)), "5 rows for 3 nodes; transpose"),
        (["a"], "1 rows with no ids"),
        (3, "is not a mapping"),
    ],
)
def test_faults_are_named(given, cause):
    with pytest.raises(InputError, match=cause):
        attributes_of(range(3), given)
