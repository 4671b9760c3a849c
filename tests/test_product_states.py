from fractions import Fraction

import numpy as np
import pytest
import sympy

from traffic_lib import Road, configurations, stationary_state
from traffic_lib.product_states import (
    free_probability,
    free_transfer_matrix,
    jam_probability,
    jam_transfer_matrix,
)


@pytest.mark.parametrize(
    ("length", "rate"), [(4, sympy.Symbol("p")), (8, Fraction(2, 7)), (5, Fraction(1))]
)
def test_the_product_states_solve_the_full_chain(length, rate):
    free = stationary_state(Road(length, rate, 1), "enumeration")
    jammed = stationary_state(Road(length, 1, rate), "enumeration")
    for text in configurations(length):
        assert sympy.cancel(free_probability(text, rate) - free.probability(text)) == 0
        assert sympy.cancel(jam_probability(text, rate) - jammed.probability(text)) == 0


def test_the_boundary_vectors_are_fixed_by_the_transfer_matrices():
    p = Fraction(2, 7)
    right, left = np.array([1, p, p, 0]), np.array([p**2, p, p, 1 - p])
    assert list(free_transfer_matrix(p) @ right) == list(right)
    assert list(left @ jam_transfer_matrix(p)) == list(left)


def test_a_configuration_needs_a_whole_window():
    with pytest.raises(ValueError, match="at least 3 sites, not '01'"):
        free_probability("01", 0.5)
