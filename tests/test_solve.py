"""What every method must do alike."""

import json
import math
from fractions import Fraction
from pathlib import Path

import numpy as np
import pytest
import sympy
from scipy import stats

from traffic_lib import (
    Road,
    StationaryState,
    bond_currents,
    configurations,
    stationary_state,
)

METHODS = ["enumeration", "matrix_product", "wall"]
REFERENCE = json.loads(Path(__file__).with_name("reference_values.json").read_text())
every_method = pytest.mark.parametrize("method", METHODS)


def exact(rates):
    return Fraction(rates) if isinstance(rates, str) else list(map(Fraction, rates))


@pytest.mark.parametrize("case", REFERENCE["short_roads"])
def test_short_roads_match_the_reference(case):
    road = Road(
        case["length"], exact(case["alpha"]), exact(case["beta"]), case["v_max"]
    )
    in_paper = road.v_max == 2 and isinstance(case["alpha"], str)
    for method in METHODS if in_paper else ["enumeration", "wall"]:
        state = stationary_state(road, method)
        assert state.current() == exact(case["current"])
        assert list(state.density()) == exact(case["density"])
        for text, probability in case["probability"].items():
            assert state.probability(text) == exact(probability)


@every_method
@pytest.mark.parametrize(
    ("rates", "kind"),
    [
        ((0.3, Fraction(1, 2)), float),
        ((1, 1), float),
        ((Fraction(1, 3), 1), Fraction),
        ((0, Fraction(1, 3)), Fraction),
        ((sympy.Symbol("alpha"), Fraction(1, 2)), sympy.Expr),
    ],
)
def test_the_number_type_follows_the_rates(method, rates, kind):
    state = stationary_state(Road(5, *rates), method)
    assert type(state) is StationaryState
    results = [state.current(), state.probability("11000"), state.probability("01001")]
    results += [*state.density(), *state.covariance(1)]
    assert all(isinstance(result, kind) for result in results)


@every_method
def test_symbols_give_the_fractions_when_substituted(method):
    symbols = sympy.symbols("alpha beta")
    point = dict(zip(symbols, [Fraction(2, 5), Fraction(4, 7)], strict=True))
    general = stationary_state(Road(4, *symbols), method)
    special = stationary_state(Road(4, *point.values()), "enumeration")
    assert general.current().subs(point) == special.current()
    assert general.probability("0110").subs(point) == special.probability("0110")
    assert [c.subs(point) for c in general.covariance(1)] == list(special.covariance(1))


@every_method
def test_observables_are_sums_over_configurations(method):
    road = Road(6, Fraction(2, 5), Fraction(4, 7))
    state = stationary_state(road, method)
    law = np.array([state.probability(text) for text in configurations(6)])
    cars = np.array([list(map(int, text)) for text in configurations(6)], dtype=object)
    density = law @ cars
    assert list(state.density()) == list(density)
    for i in range(-1, 6):
        covariance = (law * cars[:, i]) @ cars - density * density[i]
        assert list(state.covariance(i)) == list(covariance)
    currents = law @ np.array([bond_currents(road, text) for text in configurations(6)])
    assert set(currents) == {state.current()}


@every_method
@pytest.mark.parametrize("rates", [(0.4, 0.5), (Fraction(1, 3), 1)])
def test_samples_follow_the_law(method, rates):
    state = stationary_state(Road(6, *rates), method)
    samples = state.sample(60_000, seed=1)
    assert np.array_equal(state.sample(9, seed=2), state.sample(9, seed=2))
    seen = np.bincount(samples @ 2 ** np.arange(6)[::-1], minlength=64)
    law = np.array([float(state.probability(text)) for text in configurations(6)])
    assert not seen[law == 0].any()
    assert stats.chisquare(seen[law > 0], 60_000 * law[law > 0]).pvalue > 1e-3


@every_method
def test_the_edges_of_the_square_are_ordinary(method):
    def density(alpha, beta):
        return stationary_state(Road(7, alpha, beta), method).density()

    for rate in (0.4, 1):
        assert density(0, rate) == pytest.approx([0] * 7)
        assert density(rate, 0) == pytest.approx([1] * 7)
        assert density(rate, 1) == pytest.approx([rate / (1 + 2 * rate)] * 7)
        assert density(1, rate) == pytest.approx([1 / (1 + rate + rate**2)] * 7)
    with pytest.raises(ValueError, match="no unique stationary state.*shut"):
        density(0, 0)
    for alpha, beta in [((0, 0, 0), 0), (0.0, (0, Fraction(0)))]:
        with pytest.raises(ValueError, match="no unique stationary state.*shut"):
            density(alpha, beta)


@every_method
@pytest.mark.parametrize("rates", [(0.25, 0.5), (Fraction(1, 4), Fraction(1, 2))])
def test_log_probability(method, rates):
    state = stationary_state(Road(5, *rates), method)
    assert state.log_probability("11000") == -math.inf
    expected = math.log(state.probability("01011"))
    assert state.log_probability("01011") == pytest.approx(expected)


@pytest.mark.parametrize(
    ("road", "method", "words"),
    [
        (Road(40, 0.3, 0.6), "enumeration", "length=40.*limit is 20.*'wall'"),
        (Road(18, Fraction(1, 3), 1), "enumeration", "length=18.*fractions.*limit"),
        (Road(1000, *sympy.symbols("a b")), "enumeration", "symbols.*limit"),
        (Road(1000, *sympy.symbols("a b")), "matrix_product", "symbols.*limit is 12"),
        (Road(10**9, 0.3, 0.6), "matrix_product", "limit is 1,000,000"),
        (Road(8, 0.3, 0.6, 5), "matrix_product", "v_max=5.*limit is 4.*'wall'"),
        (Road(8, 0.3, (0.6, 0.5)), "matrix_product", "one beta.*'wall'"),
        (Road(8, 1e-200, 0.6), "matrix_product", "underflows.*'wall'"),
        (Road(8, 0.3, 0.6), "matrix", "method must be one of.*'matrix'"),
    ],
)
def test_what_a_method_cannot_do_is_refused(road, method, words):
    with pytest.raises(ValueError, match=words):
        stationary_state(road, method)


def test_bad_arguments_of_a_state_are_named():
    state = stationary_state(Road(5, 0.3, 0.6))
    with pytest.raises(TypeError, match="road must be a Road"):
        stationary_state((5, 0.3, 0.6))
    with pytest.raises(ValueError, match="must have 5 sites.*'0101' has 4"):
        state.probability("0101")
    with pytest.raises(ValueError, match="i must be an integer from -5 to 4, not 5"):
        state.covariance(5)
    with pytest.raises(ValueError, match="count=.*limit"):
        state.sample(10**12)
    with pytest.raises(TypeError, match="seed.*'one'"):
        state.sample(1, seed="one")
    with pytest.raises(TypeError, match="floats or fractions"):
        stationary_state(Road(3, *sympy.symbols("a b"))).sample(1)
