from fractions import Fraction

import numpy as np
import pytest
import sympy

from traffic_lib import (
    Road,
    bond_currents,
    configurations,
    evolve,
    stationary_state,
    successors,
)

FIVE = [Fraction(rate) for rate in ("1/3", "1/2", "1/4", "3/4", "1/5")]


@pytest.mark.parametrize(
    "road",
    [
        *(Road(6, FIVE[0], FIVE[3], v_max) for v_max in range(1, 6)),
        Road(5, FIVE[:3], FIVE[3:]),
        Road(5, Fraction(0), 0),
    ],
)
def test_evolution_equals_the_full_chain_step_by_step(road):
    exact = evolve(road, 12)
    texts = configurations(road.length)
    cars = np.array([list(map(int, text)) for text in texts], dtype=object)
    currents = np.array([bond_currents(road, text) for text in texts])
    steps = [successors(road, text) for text in texts]
    matrix = np.array([[step.get(text, 0) for text in texts] for step in steps])
    law = np.array([int(text == texts[0]) for text in texts], dtype=object)
    for time in range(12):
        assert list(exact.density[time]) == list(law @ cars)
        assert list(exact.current[time]) == list(law @ currents)
        law = law @ matrix


def test_evolution_ends_in_the_stationary_state():
    road = Road(100, 0.7, 0.4)
    filling, state = evolve(road, 1000), stationary_state(road, "matrix_product")
    np.testing.assert_allclose(filling.density[-1], state.density(), atol=1e-11)
    np.testing.assert_allclose(filling.current[-1], state.current(), atol=1e-11)


def test_evolution_in_symbols():
    a, b = sympy.symbols("alpha beta")
    assert evolve(Road(3, a, b), 1).density[1].tolist() == [a - a**2, a, 0]


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: evolve(Road(1000, 0.3, 0.6), 10**9), "steps=.*limit is 100,000"),
        (lambda: evolve(Road(10**9, 0.3, 0.6), 1), "length=.*limit"),
        (lambda: evolve(Road(9, 0.3, 0.6), -1), "steps must be"),
    ],
)
def test_refusals_name_their_cause(call, words):
    with pytest.raises((TypeError, ValueError), match=words):
        call()
