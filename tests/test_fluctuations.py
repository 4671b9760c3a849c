import itertools
import math
from fractions import Fraction

import numpy as np
import pytest
import sympy
from scipy.optimize import brentq, minimize_scalar

from traffic_lib import (
    Road,
    bond_currents,
    configurations,
    current_generating_function,
    current_variance,
    stationary_state,
    transition_matrix,
    wall,
)
from traffic_lib._engine.wall.walk import WallChain, table
from traffic_lib.road import ends_of

ROADS = [
    *(Road(6, 0.2, 0.6, v_max) for v_max in range(1, 6)),
    Road(6, 0.375, 0.5),
    Road(6, 0.95, 0.9),
    Road(6, 0.7, 1),
    Road(6, 1, 0.4, 3),
    Road(6, (0.3, 0.5, 0.2), (0.75, 0.2)),
    Road(5, 1, 1),
    Road(5, 0, 1),
]


def by_the_full_chain(road, k):
    """Count cars at the exit: weigh the steps with it sure to be open, or shut."""
    texts = configurations(road.length)
    leaving = np.array([[bond_currents(road, text)[-1]] for text in texts])
    left, stayed = (
        transition_matrix(Road(road.length, road.alpha, beta, road.v_max)).toarray()
        for beta in (1, 0)
    )
    kept = np.array([*stationary_state(road, "enumeration").law().values()]) > 0
    matrices = [leaving * math.exp(x) * left + (1 - leaving) * stayed for x in k]
    return np.log([abs(np.linalg.eigvals(m[kept][:, kept])).max() for m in matrices])


@pytest.mark.parametrize("road", ROADS, ids=str)
def test_the_generating_function_and_the_variance_are_the_full_chains(road):
    k = [-1e-3, 1e-3, -3, -0.5, 0, 0.7, 4]
    expected = by_the_full_chain(road, k)
    assert current_generating_function(road, k) == pytest.approx(expected, abs=1e-12)
    assert current_variance(road) == pytest.approx(expected[:2].sum() / 1e-6, abs=1e-6)


@pytest.mark.parametrize(
    "road",
    [Road(60, 0.375, 0.5), Road(2000, 0.3, 0.6), Road(500, 0.7, 0.2, 4)],
    ids=str,
)
def test_slope_and_curvature_are_the_first_two_cumulants(road):
    below, above = current_generating_function(road, [-1e-4, 1e-4])
    assert (above - below) / 2e-4 == pytest.approx(stationary_state(road).current())
    assert (above + below) / 1e-8 == pytest.approx(current_variance(road), rel=1e-4)


def test_the_generating_function_of_a_pure_stream_for_every_k():
    # At v_max = 1 a car enters with chance alpha, and the next step is then idle.
    alpha, k = 0.3, np.linspace(-30, 30, 12).reshape(3, 4)
    root = (1 - alpha + np.sqrt((1 - alpha) ** 2 + 4 * alpha * np.exp(k))) / 2
    found = current_generating_function(Road(50, alpha, 1, v_max=1), k)
    np.testing.assert_allclose(found, np.log(root), atol=1e-13)
    assert current_generating_function(Road(9, Fraction(1, 3), 0.5), 0) == 0


def on_an_endless_road(alpha, beta, v, k):
    """Each stream has its own function. A lull needs one end, and a rush both."""

    def free(x):
        return -v * brentq(
            lambda u: np.exp(x + (v + 1) * u) * alpha + (1 - alpha) * np.exp(u) - 1,
            -40,
            40,
        )

    def jam(x):
        gaps, chances = np.arange(v + 1), wall.gap_distribution(beta, v)
        return brentq(
            lambda psi: np.exp(x * gaps - (1 + gaps) * psi) @ chances - 1, -30, 30
        )

    if k <= 0:
        return max(free(k), jam(k))
    shared = minimize_scalar(lambda x: free(x) + jam(k - x), bounds=(0, k)).fun
    return min(shared, free(k), jam(k))


@pytest.mark.parametrize("rates", [(0.45, 0.65, 2), (0.3, 0.6, 1), (0.7, 0.4, 5)])
def test_a_million_sites_have_the_endless_roads_generating_function(rates):
    k = [-5, -1, 0.5, 2, 5]
    expected = [on_an_endless_road(*rates, x) for x in k]
    found = current_generating_function(Road(10**6, *rates), k)
    assert found == pytest.approx(expected, abs=1e-8)


def test_the_generating_function_at_the_highest_speed():
    found = current_generating_function(Road(3000, 0.3, 0.6, 20), -0.5)
    assert found == pytest.approx(on_an_endless_road(0.3, 0.6, 20, -0.5), abs=1e-9)


@pytest.mark.parametrize("length", [23, 24])
def test_rates_of_zero_and_one_count_only_the_recurrent_states(length):
    five = [
        Road(length, r[:3], r[3:]) for r in itertools.product([0, 0.5, 1], repeat=5)
    ]
    plain = [Road(length, *r, v) for r in [(1, 0.5), (0.5, 1), (1, 1)] for v in (1, 3)]
    for road in five[length % 2 :: 4] + plain:
        try:
            current = stationary_state(road).current()
        except ValueError:
            continue
        states, before, after, chance, found = table(WallChain(ends_of(road)))
        for k in (-2, 0.5):
            matrix = np.zeros((len(states), len(states)))
            np.add.at(matrix, (before, after), chance * np.exp(k * found))
            expected = math.log(abs(np.linalg.eigvals(matrix)).max())
            assert current_generating_function(road, k) == pytest.approx(
                expected, abs=1e-7
            )
            assert expected >= k * current - 1e-9


@pytest.mark.parametrize(
    "road",
    [
        Road(21, 0.375, 0.5),
        Road(9, 2**-300, 2**-300, 1),
        Road(13, 1 - 2**-40, 1 - 2**-40, 3),
        Road(12, (0.25, 0.5, 2**-60), (0.75, 0.125)),
        Road(12, 1, 1),
        Road(60, (0.375, 0.375, 0), (0.375, 0)),  # the wall all but never leaves
        Road(300, (0.5, 1, 0), (0.9375, 0.0625)),  # free flow and jam are both stable
    ],
    ids=str,
)
def test_the_variance_in_floats_is_the_exact_one_rounded(road, monkeypatch):
    monkeypatch.setattr("traffic_lib._support.limits.wall", lambda ends: None)
    alpha, beta = (np.vectorize(Fraction)(x).tolist() for x in (road.alpha, road.beta))
    exact = current_variance(Road(road.length, alpha, beta, road.v_max))
    assert current_variance(road) == pytest.approx(float(exact), rel=1e-14, abs=0)


def test_the_variance_in_symbols_and_on_a_long_road():
    alpha = sympy.Symbol("alpha")
    free = current_variance(Road(3, alpha, 1, v_max=1))
    assert sympy.cancel(free - alpha * (1 - alpha) / (1 + alpha) ** 3) == 0
    long = current_variance(Road(10**6, 0.3, 0.6))
    assert long == pytest.approx(current_variance(Road(3, 0.3, 1)), rel=1e-12)


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: current_variance(Road(10**9, 0.3, 0.6)), "length=.*limit"),
        (lambda: current_variance(Road(9, 0, 0)), "no unique stationary state"),
        (lambda: current_generating_function(Road(9, 0, 0), 1), "no unique"),
        (lambda: current_generating_function(Road(10**9, 0.3, 0.6), 1), "limit"),
        (lambda: current_generating_function(ROADS[0], 31), "k must be.*30.*31"),
        (lambda: current_generating_function(ROADS[0], [0, math.nan]), "k must.*nan"),
        (lambda: current_generating_function(ROADS[0], "1"), "k must be.*'1'"),
        (lambda: current_generating_function(ROADS[0], 1j), "k must be.*1j"),
    ],
)
def test_refusals_name_their_cause(call, words):
    with pytest.raises((TypeError, ValueError), match=words):
        call()
