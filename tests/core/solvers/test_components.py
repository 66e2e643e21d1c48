import numpy as np
import pytest
from scipy.sparse import csgraph, csr_array

from core.solvers.arrays import Links
from core.solvers.components import strong_components


@pytest.mark.parametrize("link_count", [0, 20, 45, 70, 200])
def test_the_components_are_those_that_scipy_finds(link_count):
    for seed in range(20):
        source, target = np.random.default_rng(seed).integers(40, size=(2, link_count))
        count, found = strong_components(Links(source, target, np.ones(link_count)).by_source(40))
        matrix = csr_array((np.ones(link_count), (source, target)), shape=(40, 40))
        expected_count, expected = csgraph.connected_components(matrix, connection="strong")
        assert set(found) == set(range(count)) == set(range(expected_count))
        assert np.array_equal(found[:, None] == found, expected[:, None] == expected)
