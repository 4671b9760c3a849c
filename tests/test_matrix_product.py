import itertools
import json
import math
from fractions import Fraction
from pathlib import Path

import numpy as np
import pytest

from traffic_lib import Road, configurations, stationary_state

REFERENCE = json.loads(Path(__file__).with_name("reference_values.json").read_text())
POINTS = [("1/2", "1/3"), ("1/5", "6/7"), ("3/8", "1/2"), ("1", "2/3")]


@pytest.mark.parametrize("length", range(3, 9))
@pytest.mark.parametrize("point", POINTS)
def test_every_probability_equals_the_full_chains(length, point):
    road = Road(length, *map(Fraction, point))
    product = stationary_state(road, "matrix_product")
    chain = stationary_state(road, "enumeration")
    for text in configurations(length):
        assert product.probability(text) == chain.probability(text)


@pytest.mark.parametrize(
    "case", [case for case in REFERENCE["long_roads"] if case["v_max"] == 2]
)
def test_long_roads_match_the_reference(case):
    road = Road(case["length"], case["alpha"], case["beta"])
    state = stationary_state(road, "matrix_product")
    assert state.current() == pytest.approx(case["current"], abs=1e-13)
    for site, density in case["density_at_site"].items():
        assert state.density()[int(site) - 1] == pytest.approx(density, abs=1e-12)


@pytest.mark.parametrize(
    "rates", list(itertools.product([1e-49, 1e-9, 0.375, 1 - 1e-12], repeat=2))
)
def test_floats_keep_their_digits_at_extreme_rates(rates):
    found = stationary_state(Road(6, *rates), "matrix_product")
    exact = stationary_state(Road(6, *map(Fraction, rates)), "matrix_product")
    np.testing.assert_allclose(found.density(), exact.density().astype(float), 1e-13)
    for text in configurations(6):
        expected = exact.log_probability(text)
        assert found.log_probability(text) == pytest.approx(expected, abs=1e-10)


@pytest.mark.parametrize("rates", [(0.3, 0.6), (0.375, 0.5), (0.7, 0.4)])
def test_nothing_overflows_or_underflows_on_100_000_sites(rates):
    road = Road(100_000, *rates)
    product = stationary_state(road, "matrix_product")
    wall = stationary_state(road, "wall")
    np.testing.assert_allclose(product.density(), wall.density(), atol=1e-9)
    np.testing.assert_allclose(
        product.covariance(50_000), wall.covariance(50_000), atol=1e-9
    )
    assert product.current() == pytest.approx(wall.current(), abs=1e-9)
    # A long stretch that could be free or jammed, until 000 settles it.
    text = "100" * 33_000 + "0" * 500 + "1" * 500
    assert math.isfinite(product.log_probability(text))
    assert product.log_probability(text) == pytest.approx(wall.log_probability(text))
