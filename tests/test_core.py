"""The one-file solution, against routes that it has no part in."""

import json
from fractions import Fraction
from pathlib import Path

import numpy as np
import pytest
import sympy

import traffic_lib
from traffic_lib import Road, core, stationary_state
from traffic_lib.representations import simple_representation

REFERENCE = json.loads(Path(__file__).with_name("reference_values.json").read_text())
ALPHA, BETA = Fraction(2, 5), Fraction(4, 7)


def is_stationary(weights, alpha, beta):
    inflow = dict.fromkeys(weights, 0)
    for before, weight in weights.items():
        for after, chance in core.successors(before, alpha, beta).items():
            inflow[after] += weight * chance
    return all(sympy.cancel(inflow[c] - weights[c]) == 0 for c in weights)


@pytest.mark.parametrize("v_max", range(1, 6))
def test_the_step_is_the_one_that_the_engine_restates(v_max):
    matrix = traffic_lib.transition_matrix(Road(6, ALPHA, BETA, v_max))
    every = core.configurations(6)
    for row, before in enumerate(every):
        law = core.successors(before, ALPHA, BETA, v_max)
        assert [law.get(after, 0) for after in every] == list(matrix[row, :])


@pytest.mark.parametrize("v_max", [1, 2, 3])
def test_gardens_of_eden_are_what_no_step_reaches(v_max):
    every = core.configurations(9)
    reached = {c for before in every for c in core.successors(before, 0.5, 0.5, v_max)}
    assert core.gardens_of_eden(9, v_max) == [c for c in every if c not in reached]


def test_the_product_states_are_stationary_and_sum_to_one():
    p, every = sympy.Symbol("p"), core.configurations(5)
    free = {c: core.free_probability(c, p) for c in every}
    jam = {c: core.jam_probability(c, p) for c in every}
    assert is_stationary(free, p, 1) and is_stationary(jam, 1, p)
    assert sympy.cancel(sum(free.values())) == sympy.cancel(sum(jam.values())) == 1


@pytest.mark.parametrize(
    ("length", "rates"), [(3, sympy.symbols("a b")), (8, (ALPHA, BETA)), (6, (1, BETA))]
)
def test_the_weights_are_stationary_and_the_big_matrix_sums_them(length, rates):
    product = core.de_gier(*rates)
    weights = {c: core.weight(c, product) for c in core.configurations(length)}
    assert is_stationary(weights, *rates)
    left, M, right = core.big_matrix(product)
    total = left @ np.linalg.matrix_power(M, length - 2) @ right
    assert M.shape == (24, 24) and total != 0
    assert sympy.cancel(total - sum(weights.values())) == 0


def test_the_checked_weight_is_the_plain_one():
    product, checked = core.de_gier(ALPHA, BETA), simple_representation(ALPHA, BETA)
    for c in core.configurations(5):
        assert checked.weight(c) == core.weight(c, product)
    assert checked.transfer_matrix().tolist() == core.big_matrix(product)[1].tolist()


def test_the_profile_in_fractions_and_symbols():
    expected = stationary_state(Road(5, ALPHA, BETA), "enumeration").density().tolist()
    assert core.density(5, core.de_gier(ALPHA, BETA)).tolist() == expected
    a, b = sympy.symbols("a b")
    formulas = core.density(5, core.de_gier(a, b))
    assert [x.subs({a: ALPHA, b: BETA}) for x in formulas] == expected


@pytest.mark.parametrize(
    "case", [case for case in REFERENCE["long_roads"] if case["v_max"] == 2]
)
def test_the_profile_in_floats_matches_the_reference(case):
    profile = core.density(case["length"], core.de_gier(case["alpha"], case["beta"]))
    for site, density in case["density_at_site"].items():
        assert profile[int(site) - 1] == pytest.approx(density, abs=1e-12)


def test_floats_do_not_underflow_on_a_long_road():
    expected = stationary_state(Road(5000, 0.03, 0.05)).density()
    assert core.density(5000, core.de_gier(0.03, 0.05)) == pytest.approx(expected)
