import itertools

import numpy as np
import pytest

from traffic_lib.representations import simple_representation
from traffic_lib.spectrum import eigenvalues, free_cubic, jam_cubic


@pytest.mark.parametrize("rates", [(0.3, 0.6), (0.9, 0.1), (0.375, 0.5)])
def test_the_roots_are_the_eigenvalues_of_f_and_j(rates):
    free, jam = eigenvalues(*rates)
    simple = simple_representation(*rates)
    assert free == pytest.approx(np.sort(np.linalg.eigvals(simple.F)))
    assert jam[[2, 0, 1]] == pytest.approx(np.sort(np.linalg.eigvals(simple.J)))


@pytest.mark.parametrize(
    "rates", list(itertools.product([1e-30, 1e-9, 0.5, 0.999], repeat=2))
)
def test_the_roots_keep_their_order_and_their_digits(rates):
    free, jam = eigenvalues(*rates)
    assert free[0] < free[1] < 0 < free[2]
    assert jam[2] < 0 < jam[0] <= jam[1]
    np.testing.assert_allclose(free * jam, -((rates[0] * rates[1]) ** 2), rtol=1e-14)


@pytest.mark.parametrize("rates", list(itertools.product([0, 0.5, 1], repeat=2)))
def test_the_edges_give_all_three_roots(rates):
    free, jam = eigenvalues(*rates)
    assert np.poly(free) == pytest.approx(free_cubic(*rates))
    assert np.poly(jam) == pytest.approx(jam_cubic(*rates))
