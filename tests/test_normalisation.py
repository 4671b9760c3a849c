import itertools
import math
from fractions import Fraction

import pytest
import sympy

from traffic_lib.normalisation import log_partition_function, partition_function
from traffic_lib.representations import simple_representation
from traffic_lib.spectrum import eigenvalues


@pytest.mark.parametrize("length", [3, 20])
@pytest.mark.parametrize(
    "rates",
    [
        (0.3, 0.6),
        (0.7, 0.4),
        (0.375, 0.5),
        (0.375 + 1e-12, 0.5),
        (1e-9, 1e-9),
        (1e-100, 0.5),
        (0.5, 1e-100),
        (1 - 1e-12, 1 - 1e-12),
    ],
)
def test_the_closed_form_equals_the_product(length, rates):
    a, b = map(Fraction, rates)
    product = a * b * simple_representation(a, b).partition_function(length)
    assert partition_function(length, *rates) == pytest.approx(product, 1e-14, abs=0)


def test_the_edges_give_the_limit():
    a, b = sympy.symbols("alpha beta")
    polynomial = sympy.cancel(a * b * simple_representation(a, b).partition_function(5))
    for alpha, beta in itertools.product([0, 0.5, 1], repeat=2):
        expected = float(polynomial.subs({a: alpha, b: beta}))
        assert partition_function(5, alpha, beta) == pytest.approx(expected)


def test_a_long_road_on_the_line_grows_as_length_times_a_power():
    rate = math.log(eigenvalues(0.375, 0.5).free[2])
    short, long = (log_partition_function(n, 0.375, 0.5) for n in (100_000, 200_000))
    assert long - short - 100_000 * rate == pytest.approx(math.log(2), abs=1e-4)


def test_underflow_points_to_the_logarithm():
    with pytest.raises(ValueError, match="use log_partition_function"):
        partition_function(100_000, 0.3, 0.6)


def test_a_rate_too_small_for_a_float_is_not_taken_for_zero():
    alpha, beta = Fraction(1, 10**400), Fraction(1, 2)
    exact = simple_representation(alpha, beta).partition_function(4) * alpha * beta
    expected = math.log(exact.numerator) - math.log(exact.denominator)
    assert log_partition_function(4, alpha, beta) == pytest.approx(expected)
