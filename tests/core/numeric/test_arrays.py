import numpy as np
import pytest

from core.numeric.arrays import pairs_within


@pytest.mark.parametrize(("things", "points"), [(0, 5), (5, 0), (1, 1), (200, 300)])
def test_pairs_within_reach_are_those_of_comparing_all(things, points):
    rng = np.random.default_rng(0)
    one, other = (rng.integers(-20, 20, (count, 2)).astype(float) for count in (things, points))
    distances = np.linalg.norm(one[:, None] - other, axis=2)
    thing, point, distance = pairs_within(one, other, 5)
    assert sorted(zip(thing, point, strict=True)) == list(zip(*np.nonzero(distances <= 5), strict=True))
    assert distance == pytest.approx(distances[thing, point])
