import warnings

import pytest

from hypermi.attributes import attributes_of


@pytest.fixture
def told():
    """Reads attributes as {node: {column: values}}, with the notices."""

    def read(nodes, given):
        with warnings.catch_warnings(record=True, action="always") as caught:
            found = attributes_of(nodes, given)
        assert set(found.matrix.data) == {1}
        assert found.matrix.sum(axis=0).all()
        rows = {}
        for row, value in zip(*found.matrix.nonzero(), strict=True):
            column = found.columns[found.column_of[value]]
            rows.setdefault(getattr(nodes, "nodes", nodes)[row], {}).setdefault(column, []).append(
                found.values[value]
            )
        return rows, [str(notice.message) for notice in caught]

    return read
