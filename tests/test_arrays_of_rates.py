"""Every function of the rates broadcasts, and gives what it gives point by point."""

from fractions import Fraction
from functools import partial

import numpy as np
import pytest

from traffic_lib import normalisation, phases, product_states, spectrum, wall

OF_ONE_RATE = [
    phases.free_density,
    phases.free_current,
    phases.jam_density,
    partial(phases.jam_current, v_max=3),
    phases.coexistence_alpha,
    product_states.free_transfer_matrix,
    product_states.jam_transfer_matrix,
    partial(product_states.free_probability, "01001"),
    partial(product_states.jam_probability, "11010"),
]
OF_TWO_RATES = [
    phases.phase,
    phases.bulk_density,
    partial(phases.bulk_current, v_max=3),
    wall.correlation_length,
    wall.characteristic_polynomial,
    spectrum.free_cubic,
    spectrum.jam_cubic,
    lambda alpha, beta: spectrum.eigenvalues(alpha, beta=beta).jam,
    partial(normalisation.partition_function, 9),
    partial(normalisation.log_partition_function, 9),
]
FLOATS = np.array([0.125, 0.375, 0.5, 1])
FRACTIONS = np.array([Fraction(rate) for rate in FLOATS])


def assert_same(found, expected):
    expected = np.array(expected)
    assert found.shape == expected.shape and found.dtype.kind == expected.dtype.kind
    assert found.tolist() == expected.tolist()


@pytest.mark.parametrize("rates", [FLOATS, FRACTIONS, [0.0, 0.25]], ids=str)
@pytest.mark.parametrize("function", OF_ONE_RATE)
def test_a_function_of_one_rate(function, rates):
    assert_same(function(rates), [function(rate) for rate in rates])


@pytest.mark.parametrize("rates", [FLOATS, FRACTIONS], ids=["floats", "fractions"])
@pytest.mark.parametrize("function", OF_TWO_RATES)
def test_a_function_of_two_rates(function, rates):
    expected = [[function(alpha, beta) for alpha in rates] for beta in rates[2:]]
    assert_same(function(rates, rates[2:, np.newaxis]), expected)
    assert_same(function(rates.tolist(), rates[2]), expected[0])


@pytest.mark.parametrize("function", OF_ONE_RATE)
def test_an_array_of_one_rate_gives_one_kind_of_number(function):
    assert {type(x) for x in function([Fraction(1, 2), 1]).flat} == {Fraction}
    assert function([Fraction(1, 2), 0.25, 1]).dtype == float


@pytest.mark.parametrize("function", [phases.bulk_current, spectrum.free_cubic])
def test_arrays_of_two_rates_give_one_kind_of_number(function):
    assert {type(x) for x in function([Fraction(1, 2), 1], 1).flat} == {Fraction}


@pytest.mark.parametrize("function", [phases.bulk_density, wall.correlation_length])
def test_the_corner_that_has_no_phase_warns_within_an_array(function):
    with pytest.warns(RuntimeWarning, match="no unique stationary state"):
        found = function([0, 0.5], 0)
    assert np.isnan(found).tolist() == [True, False]


@pytest.mark.parametrize("function", OF_TWO_RATES)
def test_bad_arrays_are_named(function):
    with pytest.raises(ValueError, match="alpha must be a probability.*1.5"):
        function(np.array([0.5, 1.5]), 0.5)
    with pytest.raises(ValueError, match="beta must be a probability.*nan"):
        function(0.5, np.array([0.5, np.nan]))
    with pytest.raises(TypeError, match="alpha must be a probability"):
        function(np.array([True, False]), 0.5)
    with pytest.raises(ValueError, match=r"alpha and beta.*\(2,\) and \(3,\)"):
        function([0.1, 0.2], [0.1, 0.2, 0.3])
