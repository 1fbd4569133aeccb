import base64
import dataclasses
import json
from collections import namedtuple
from datetime import UTC, date, datetime, time, timedelta
from decimal import Decimal
from enum import Enum, IntEnum, StrEnum
from fractions import Fraction
from pathlib import Path
from tempfile import TemporaryDirectory
from uuid import UUID

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import sparse

import hypermi as hm
from hypermi.attributes import Attributes
from hypermi.result import Rival

SAMPLE = Path(__file__).parent / "samples" / "result-v1.json"
FITTED_SAMPLE = SAMPLE.with_name("result-v1-fitted.json")
IDS = [
    *(2, "2", -(2**63), 2**80, 2.5, float("inf"), True, None, "", "Zoë 名", "half \udc80", b"\x00\xff", 1j),
    *((1, ("a", None)), (), frozenset({3, 4}), range(1, 9, 2), date(2024, 2, 29), time(1, 2, 3)),
    *(datetime(2024, 2, 29, 12, tzinfo=UTC), timedelta(-1, 5, 7), Decimal("0.10"), Fraction(1, 3)),
    *(UUID(int=5), Path("a/b"), np.datetime64("2020-01-01T00:00:00.000000001"), np.timedelta64(3, "h")),
]
FITTED = {
    "repeats": "damped",
    "_beliefs": sparse.csr_array(np.array([[1 / 3, 2 / 3], [0, 1], [0, 0]], np.float32)),
    "_rival": Rival(0.25, 11.5, 3),
    "_attribute_bits": {"colour": 1.5, "size": -0.25},
    "_attributes": Attributes(
        ("colour", "size"),
        ("red", "blue", "size 1 to 3"),
        np.array([0, 0, 1], np.int32),
        sparse.csr_array(np.array([[1, 0, 1], [0, 1, 0], [0, 0, 0]], np.int8)),
    ),
}


def packed(*numbers):
    return {"type": "uint8", "base64": base64.b64encode(bytes(numbers)).decode()}


def encoded(result):
    with TemporaryDirectory() as folder:
        result.save(path := Path(folder, "r.json"))
        return path.read_bytes()


def decoded(content):
    with TemporaryDirectory() as folder:
        (path := Path(folder, "r.json")).write_bytes(content)
        return hm.load_result(path)


def assert_same(found, expected):
    for field in dataclasses.fields(expected):
        one, other = getattr(found, field.name), getattr(expected, field.name)
        if field.name == "restarts":
            for pair in zip(one, other, strict=True):
                assert_same(*pair)
        elif isinstance(other, Attributes):
            assert_same(one, other)
        elif sparse.issparse(other):
            np.testing.assert_array_equal(one.toarray(), other.toarray(), strict=True)
        elif isinstance(other, np.ndarray):
            np.testing.assert_array_equal(one, other, strict=True)
        else:
            assert repr(one) == repr(other), field.name


@pytest.mark.parametrize("name", ["r.json", "r.JSON", "r.json.gz", "r.json.bz2", "r.json.xz", "r.json.zip"])
def test_every_field_and_id_comes_back(tmp_path, result_for, name):
    result = result_for(IDS)
    result.save(tmp_path / name)
    assert_same(hm.load_result(tmp_path / name), result)


def test_the_sample_of_version_1_always_opens(result_for):
    assert_same(hm.load_result(SAMPLE), result_for(IDS))


def test_what_the_fit_left_comes_back_exactly(result_for):
    result = result_for("abc", [0, 1, -1], **FITTED)
    assert_same(decoded(encoded(result)), result)
    assert_same(hm.load_result(FITTED_SAMPLE), result)


@pytest.mark.parametrize("dtype", [np.float32, np.float64])
def test_beliefs_take_little_more_room_than_their_bytes(result_for, dtype):
    beliefs = sparse.random_array((900, 300), density=0.02, format="csr", dtype=dtype, random_state=0)
    plain, fitted = (result_for(range(900), np.arange(900) % 300, _beliefs=kept) for kept in (None, beliefs))
    assert_same(decoded(encoded(fitted)), fitted)
    assert len(encoded(fitted)) - len(encoded(plain)) < 1.4 * beliefs.nnz * (beliefs.dtype.itemsize + 2.2)


def test_the_file_is_strict_json(result_for):
    content = json.loads(encoded(result_for(IDS)), parse_constant=pytest.fail)
    assert (content["format"], content["version"]) == ("hypermi-result", 1)
    assert content["nodes"][:2] == [2, "2"]


simple_ids = st.one_of(
    st.none(), st.integers(), st.text(), st.binary(), st.floats(allow_nan=False), st.dates(), st.booleans()
)
nested_ids = st.recursive(
    simple_ids, lambda inner: st.tuples(inner, inner) | st.frozensets(inner, max_size=3), max_leaves=6
)


@given(st.lists(nested_ids, min_size=1, max_size=5, unique=True))
def test_any_ids_come_back(result_for, nodes):
    back = decoded(encoded(result_for(nodes)))._nodes
    assert list(back) == nodes and list(map(type, back)) == list(map(type, nodes))


@pytest.mark.parametrize(
    "node",
    [
        np.int64(3),
        np.str_("a"),
        np.float32(0.5),
        namedtuple("Pair", "a b")(1, 2),
        pd.Timestamp("2024-01-01"),
        IntEnum("Size", "BIG").BIG,
        StrEnum("Colour", "RED").RED,
    ],
)
def test_a_subclass_comes_back_equal_with_a_notice(result_for, node):
    with pytest.warns(hm.Notice, match="plainer, equal value"):
        content = encoded(result_for([node, "other"]))
    assert decoded(content).labels[node] == 0


@pytest.mark.parametrize(
    "node", [object(), (1, len), Enum("Side", "UP").UP, pd.Timestamp("2024-01-01 00:00:00.000000001")]
)
def test_an_id_that_would_not_come_back_is_refused(tmp_path, result_for, node):
    with pytest.raises(hm.InputError, match="cannot be stored in JSON"):
        result_for([node, 1]).save(tmp_path / "r.json")
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"version": 2, "nodes": "anything"}, "version 2.*upgrade hypermi"),
        ({"version": "1"}, "no format version"),
        ({"format": "other"}, "not a stored result"),
        ({"clusters": [0]}, "1 cluster numbers for 2 nodes"),
        ({"clusters": [0, 2]}, "gaps"),
        ({"clusters": [0, -2]}, r"clusters\[1\]"),
        ({"nodes": ["a", "a"]}, "repeats"),
        ({"nodes": ["a", {"pickle": "x"}]}, r"nodes\[1\] is not an id"),
        ({"pinned": [2]}, "pinned"),
        ({"repeats": "twice"}, "repeats"),
        ({"beliefs": {"lengths": packed(1, 1), "columns": packed(0, 2)}}, "beliefs do not fit"),
        ({"beliefs": {"lengths": packed(1), "columns": packed(0)}}, "beliefs do not fit"),
        (
            {"beliefs": {"lengths": packed(1, 0), "columns": packed(0), "values": packed(2)}},
            "not probabilities",
        ),
        ({"entropy": None}, "entropy"),
    ],
)
def test_a_damaged_or_newer_file_is_refused(tmp_path, result_for, change, cause):
    path = tmp_path / "r.json"
    path.write_text(json.dumps(json.loads(encoded(result_for("ab"))) | change))
    with pytest.raises(hm.InputError, match=rf"r\.json: .*{cause}"):
        hm.load_result(path)


@pytest.mark.parametrize("content", [None, b"", b"node,cluster\n", b"\x1f\x8b\x08", b"[" * 100_000])
def test_other_files_are_refused(tmp_path, content):
    if content is not None:
        (tmp_path / "r.json").write_bytes(content)
    with pytest.raises(hm.InputError, match=r"r\.json"):
        hm.load_result(tmp_path / "r.json")


@given(st.data())
def test_damage_raises_only_input_error(data):
    content = data.draw(st.sampled_from([SAMPLE, FITTED_SAMPLE])).read_bytes()
    place = data.draw(st.integers(0, len(content) - 3))
    with pytest.raises(hm.InputError):
        decoded(content[:place])
    patch = data.draw(st.sampled_from([b"", b"9", b"-", b"x", b"\xff", b"[]", b"9" * 30, b"e999"]))
    try:
        result = decoded(content[:place] + patch + content[place + 1 :])
    except hm.InputError:
        return
    assert len(result.labels) == len(result._nodes)
