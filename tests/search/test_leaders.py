import numpy as np
import pytest

from hypermi.running import Control
from hypermi.search.starts import leaders


def directions(values):
    return (values / np.linalg.norm(values, axis=2, keepdims=True)).astype(np.float32)


def around(count, spread, size=4000):
    """Directions around `count` centres, and the centre of each."""
    rng = np.random.default_rng(0)
    groups = rng.integers(count, size=size)
    centres = directions(rng.standard_normal((count, 2, 8)))
    return directions(centres[groups] + spread * rng.standard_normal((size, 2, 8))), groups


def cosines(some, others):
    return np.einsum("ifw,jfw->ij", some, others) / 2


def test_the_nearest_leader_matches_its_plain_twin():
    points = around(5, 1.0, 300)[0]
    chosen, found = leaders.nearest(leaders.Leaders(points[:7], 0.9), points, Control())
    assert chosen.tolist() == cosines(points, points[:7]).argmax(axis=1).tolist()
    assert found == pytest.approx(cosines(points, points[:7]).max(axis=1), abs=1e-6)


def test_spacing_matches_its_plain_twin():
    points, expected = around(5, 0.2, 300)[0], [0]
    for index in range(1, len(points)):
        if cosines(points[[index]], points[expected]).max() < 0.8:
            expected.append(index)
    assert np.array_equal(leaders._spaced(points, 0.8), points[expected])


@pytest.mark.parametrize(("count", "spread"), [(2, 0.05), (40, 0.05), (10, 0.1)])
def test_each_clump_gets_one_leader(count, spread):
    points, groups = around(count, spread)
    found = leaders.leaders_of(points, Control())
    chosen = leaders.nearest(found, points, Control())[0]
    assert len(found.directions) == len(set(zip(chosen, groups, strict=True))) == count


def test_scattered_directions_get_none():
    assert leaders.leaders_of(around(1, 100.0, 8000)[0], Control()) is None
