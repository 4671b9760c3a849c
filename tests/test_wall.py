import itertools
import json
import math
from collections import Counter
from decimal import Decimal
from fractions import Fraction
from pathlib import Path

import numpy as np
import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats

from traffic_lib import (
    Road,
    bond_currents,
    configurations,
    core,
    correlation_length,
    stationary_state,
    wall_distribution,
)
from traffic_lib._engine.product_sweeps import product_for
from traffic_lib._engine.wall.walk import WallChain, table
from traffic_lib._support.numbers import wide_decimals
from traffic_lib.road import ends_of
from traffic_lib.spectrum import eigenvalues, free_cubic
from traffic_lib.wall import characteristic_polynomial, step

REFERENCE = json.loads(Path(__file__).with_name("reference_values.json").read_text())
FIVE = [Fraction(rate) for rate in ("1/3", "1/2", "1/4", "3/4", "1/5")]
EXTREME = [0, 1e-9, 0.375, 0.5, 1 - 1e-12, 1]


@pytest.mark.parametrize(
    "road",
    [
        *(
            Road(length, Fraction(2, 5), Fraction(4, 7), v_max)
            for v_max in range(1, 6)
            for length in (v_max + 1, 7)
        ),
        *(Road(length, FIVE[:3], FIVE[3:]) for length in range(3, 9)),
    ],
    ids=str,
)
def test_the_wall_equals_the_full_chain(road):
    chain = stationary_state(road, "enumeration")
    alpha, beta = (np.array(x, dtype=float).tolist() for x in (road.alpha, road.beta))
    wall = stationary_state(road)
    floats = stationary_state(Road(road.length, alpha, beta, road.v_max))
    for text in configurations(road.length):
        assert wall.probability(text) == chain.probability(text)
        assert floats.probability(text) == pytest.approx(
            float(wall.probability(text)), rel=1e-12, abs=0
        )
    assert wall.current() == chain.current()
    assert list(wall.density()) == list(chain.density())
    assert list(wall.covariance(1)) == list(chain.covariance(1))


@pytest.mark.parametrize("v_max", range(1, 6))
def test_the_engines_moves_add_up_to_the_step_of_chapter_14(v_max):
    road = Road(12, Fraction(2, 5), Fraction(4, 7), v_max)
    states, before, after, chance, _ = table(WallChain(ends_of(road)), filling=True)
    for n, (z, y, _) in enumerate(states.tolist()):
        law = Counter()
        for to, p in zip(after[before == n], chance[before == n], strict=True):
            law[tuple(states[to, :2].tolist())] += p
        assert law == step(z, y, road.length, road.alpha, road.beta, v_max)


@pytest.mark.parametrize("length", [3, 8, 9])
def test_five_rates_of_zero_and_one_agree_with_the_full_chain(length):
    for rates in itertools.product([0, 0.4, 1], repeat=5):
        road = Road(length, rates[:3], rates[3:])
        try:
            expected = stationary_state(road, "enumeration").density()
        except ValueError:
            with pytest.raises(ValueError, match="no unique stationary state"):
                stationary_state(road)
        else:
            assert stationary_state(road).density() == pytest.approx(expected), road


@pytest.mark.parametrize("case", REFERENCE["long_roads"])
def test_long_roads_match_the_reference(case):
    rates = case["alpha"], case["beta"], case["v_max"]
    state = stationary_state(Road(case["length"], *rates))
    assert state.current() == pytest.approx(case["current"], abs=1e-13)
    for site, density in case["density_at_site"].items():
        assert state.density()[int(site) - 1] == pytest.approx(density, abs=1e-13)
    expected = case.get("correlation_length", math.inf)
    assert correlation_length(*rates) == pytest.approx(expected, rel=1e-13)


def precise_profile(length, alpha, beta, sites):
    """Densities and current from the matrix product, in 80 digits."""
    with wide_decimals(80):
        left, matrix, right = core.big_matrix(
            product_for(Decimal(alpha), Decimal(beta))
        )
        pair = np.tile(np.arange(4).repeat(len(left) // 8), 2)
        live = matrix.any(axis=0) | left.astype(bool)
        left, right, pair = left[live] * Decimal(1), right[live], pair[live]
        squares = [matrix[np.ix_(live, live)]]
        while 2 ** len(squares) <= length:
            squares.append(squares[-1] @ squares[-1])

        def pair_law(site):
            row, column = left, right
            for bit, square in enumerate(squares):
                row = row @ square if (site - 1) >> bit & 1 else row
                column = square @ column if (length - 1 - site) >> bit & 1 else column
            return row * column / (row @ column)

        current = Decimal(beta) * pair_law(length - 1)[pair != 0].sum()
        return [float(pair_law(i)[pair >= 2].sum()) for i in sites], float(current)


@pytest.mark.parametrize(("length", "error"), [(1000, 1e-12), (100_000, 1e-9)])
def test_floats_are_accurate_over_the_whole_square(length, error):
    points = [*itertools.product(EXTREME, repeat=2)][1:]
    points += [(0.375 + step, 0.5) for step in (-1e-5, -1e-12, 1e-12, 1e-5)]
    points += [(beta * (1 + beta) / 2, beta) for beta in (2e-9, 0.3, 1 - 1e-12)]
    sites = np.array([1, 2, length // 2, length - 2, length - 1])
    for point in points if length == 1000 else points[::3] + points[-7:]:
        density, current = precise_profile(length, *point, sites.tolist())
        state = stationary_state(Road(length, *point))
        assert state.density()[sites - 1] == pytest.approx(density, abs=error), point
        assert state.current() == pytest.approx(current, abs=error), point


@pytest.mark.parametrize("v_max", [1, 3, 5])
def test_floats_equal_fractions_at_other_speeds(v_max):
    for rates in itertools.product([2**-30, 0.25, 1 - 2**-40, 1], repeat=2):
        exact = stationary_state(Road(17, *map(Fraction, rates), v_max)).density()
        found = stationary_state(Road(17, *rates, v_max)).density()
        np.testing.assert_allclose(found, exact.astype(float), rtol=1e-13)


def test_a_million_sites_on_the_line_give_a_straight_profile():
    density = stationary_state(Road(10**6, 0.375, 0.5)).density()
    np.testing.assert_allclose(density, np.linspace(3 / 14, 4 / 7, 10**6), atol=1e-6)


rate = st.floats(1e-6, 1)


@settings(derandomize=True, deadline=None, max_examples=25, database=None)
@given(
    st.builds(Road, st.just(6), rate, rate, st.integers(1, 5))
    | st.builds(Road, st.just(6), st.tuples(rate, rate, rate), st.tuples(rate, rate))
)
def test_any_law_is_normalised_and_carries_one_current(road):
    state = stationary_state(road)
    law = np.array([state.probability(text) for text in configurations(6)])
    assert law.min() >= 0 and law.sum() == pytest.approx(1)
    assert wall_distribution(road).sum() == pytest.approx(1)
    currents = law @ [bond_currents(road, text) for text in configurations(6)]
    assert currents == pytest.approx([state.current()] * 7)


@pytest.mark.parametrize("road", [Road(6, 0.3, 0.6, 4), Road(7, FIVE[:3], FIVE[3:])])
def test_samples_fit_the_full_chain(road):
    chain = stationary_state(road, "enumeration")
    law = np.array([float(chain.probability(t)) for t in configurations(road.length)])
    samples = stationary_state(road).sample(200_000, seed=1)
    seen = np.bincount(samples @ 2 ** np.arange(road.length)[::-1], minlength=len(law))
    assert not seen[law == 0].any()
    assert stats.chisquare(seen[law > 0], 200_000 * law[law > 0]).pvalue > 1e-3


def test_the_polynomial_is_the_papers_cubic_at_speed_two():
    a, b, x = sympy.symbols("alpha beta x")
    ours = sympy.Poly(characteristic_polynomial(a, b), x).as_expr()
    papers = sympy.Poly(free_cubic(a, b), x).as_expr()
    assert sympy.expand(ours.subs(x, -(b**2) / x) * x**3 / b**2 - papers) == 0


@pytest.mark.parametrize("v_max", range(1, 6))
@pytest.mark.parametrize("alpha", [0.1, 0.7])
def test_the_walls_law_decays_by_a_root_of_the_polynomial(v_max, alpha):
    law = wall_distribution(Road(600, alpha, 0.5, v_max))
    ratio = law[300] / law[299]
    roots = np.roots(characteristic_polynomial(alpha, 0.5, v_max))
    assert len(roots) == 2 * v_max - 1 and abs(roots - ratio).min() < 1e-9
    assert 1 / abs(math.log(ratio)) == pytest.approx(
        correlation_length(alpha, 0.5, v_max)
    )


@pytest.mark.parametrize(
    "rates",
    [(1e-9, 0.5), (0.5, 1e-9), (1, 0.4), (0.4, 1), (1e-30, 1e-30), (0.376, 0.5)],
)
def test_the_correlation_length_is_the_matrix_products(rates):
    free, jam = eigenvalues(*rates)
    expected = 1 / abs(math.log(free[2] / jam[1]))
    assert correlation_length(*rates) == pytest.approx(expected, rel=1e-12)


def test_the_correlation_length_beside_the_line_and_on_the_edges():
    near = Fraction(1, 2) + Fraction(1, 10**30)
    assert correlation_length(near, Fraction(1, 2), 1) == pytest.approx(5e29)
    assert correlation_length(0, 0.5) == correlation_length(0.5, 0) == 0


@pytest.mark.parametrize(
    "road",
    [
        Road(10**9, 0.3, 0.6),
        Road(10**4, Fraction(1, 3), Fraction(1, 2)),
        Road(400, Fraction(1, 10**100), Fraction(1, 2)),
        Road(1000, *sympy.symbols("a b")),
    ],
)
def test_a_road_too_large_is_refused(road):
    with pytest.raises(ValueError, match="length=.*the limit is"):
        stationary_state(road)
