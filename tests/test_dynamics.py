import math
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest
import sympy

from traffic_lib import (
    Road,
    bond_currents,
    configurations,
    current_variance,
    evolve,
    relaxation_time,
    stationary_state,
    successors,
    transition_matrix,
)
from traffic_lib._numbers import wide_decimals
from traffic_lib._wall.chain import WallChain

ROADS = [
    *(Road(7, 0.2, 0.6, v_max) for v_max in range(1, 6)),
    Road(8, 0.375, 0.5),
    Road(8, 0.95, 0.9),
    Road(7, 0.7, 1),
    Road(7, 1, 0.4, 3),
    Road(7, (0.3, 0.5, 0.2), (0.75, 0.2)),
]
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


def recurrent_chain(road):
    state = stationary_state(road, "enumeration")
    law = np.array([state.probability(text) for text in configurations(road.length)])
    return transition_matrix(road).toarray(), law > 0


@pytest.mark.parametrize("road", ROADS, ids=str)
def test_relaxation_time_is_the_full_chains(road):
    matrix, kept = recurrent_chain(road)
    second = np.sort(abs(np.linalg.eigvals(matrix[np.ix_(kept, kept)])))[-2]
    assert relaxation_time(road) == pytest.approx(-1 / math.log(second), rel=1e-7)


def determinant_is_positive(table, shift):
    """The sign of det(shift - Q), by banded elimination in long decimals."""
    rows = [{n: shift} for n in range(len(table.states))]
    for row, column, chance in zip(
        table.before, table.after, table.chance, strict=True
    ):
        rows[row][column] = rows[row].get(column, 0) - chance
    negative_pivots = 0
    for n, row in enumerate(rows):
        pivot = row.pop(n)
        negative_pivots += pivot < 0
        for later in rows[n + 1 : n + 20]:
            if n in later:
                factor = later.pop(n) / pivot
                for column, entry in row.items():
                    later[column] = later.get(column, 0) - factor * entry
    return negative_pivots % 2 == 0


@pytest.mark.parametrize("rates", [(0.3, 0.6, 2), (0.7, 0.4, 2), (0.2, 0.7, 3)])
def test_the_eigenvalue_survives_high_precision_on_200_sites(rates):
    road = Road(200, *rates)
    second = math.exp(-1 / relaxation_time(road))
    with wide_decimals(150):
        chain = WallChain(road, Decimal)
        table = chain.table(chain.empty_road, recurrent_only=True)
        # The determinant changes sign at 1, and next at the second eigenvalue.
        for shift in np.linspace(second + 1e-11, 1 - 1e-9, 12):
            assert not determinant_is_positive(table, Decimal(shift))
        assert determinant_is_positive(table, Decimal(second - 1e-11))


def test_relaxation_on_the_edges():
    assert relaxation_time(Road(9, 1, 1)) == math.inf
    assert relaxation_time(Road(9, 0, 0.5)) == relaxation_time(Road(9, 0.5, 0)) == 0
    assert relaxation_time(Road(90, Fraction(1, 2), 1)) == pytest.approx(
        1 / math.log(2)
    )


@pytest.mark.parametrize("road", [*ROADS, Road(5, 1, 1), Road(5, 0, 1)], ids=str)
def test_current_variance_is_the_full_chains(road):
    # The cars that leave in a step follow from the change in their number, unless
    # one enters too. So weigh the steps with the exit sure to be open, or shut.
    texts = configurations(road.length)
    leaving = np.array([bond_currents(road, text)[-1] for text in texts])[:, np.newaxis]
    left, stayed = (
        transition_matrix(Road(road.length, road.alpha, beta, road.v_max)).toarray()
        for beta in (1, 0)
    )

    def growth(bias):
        matrix = leaving * math.exp(bias) * left + (1 - leaving) * stayed
        return math.log(abs(np.linalg.eigvals(matrix)).max())

    curvature = (growth(1e-3) + growth(-1e-3)) / 1e-6
    assert current_variance(road) == pytest.approx(curvature, abs=1e-6)


def test_current_variance_in_symbols_and_on_a_long_road():
    alpha = sympy.Symbol("alpha")
    free = current_variance(Road(3, alpha, 1, v_max=1))
    assert sympy.cancel(free - alpha * (1 - alpha) / (1 + alpha) ** 3) == 0
    long = current_variance(Road(2000, 0.3, 0.6))
    assert long == pytest.approx(current_variance(Road(3, 0.3, 1)), rel=1e-12)


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: evolve(Road(1000, 0.3, 0.6), 10**9), "steps=.*limit is 100,000"),
        (lambda: evolve(Road(10**9, 0.3, 0.6), 1), "length=.*limit"),
        (lambda: evolve(Road(9, 0.3, 0.6), -1), "steps must be"),
        (lambda: relaxation_time(Road(10**5, 0.3, 0.6)), "length=.*limit is 2,000"),
        (lambda: relaxation_time(Road(9, 0, 0)), "no unique stationary state"),
        (lambda: relaxation_time(Road(9, 1e-13, 1e-13)), "too slowly"),
        (lambda: relaxation_time(Road(9, sympy.Symbol("a"), 1)), "must be a number"),
        (lambda: current_variance(Road(10**6, 0.3, 0.6)), "length=.*limit"),
        (lambda: current_variance(Road(9, 0, 0)), "no unique stationary state"),
    ],
)
def test_refusals_name_their_cause(call, words):
    with pytest.raises((TypeError, ValueError), match=words):
        call()
