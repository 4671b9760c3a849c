from fractions import Fraction

import numpy as np
import pytest
import sympy

from traffic_lib import Road, bulk_current, bulk_density, phase, stationary_state
from traffic_lib.phases import coexistence_alpha, free_current, jam_current


@pytest.mark.parametrize("v_max", range(1, 6))
@pytest.mark.parametrize("share_of_line", [0.5, 1, 1.5])
def test_a_long_road_takes_the_bulk_values(v_max, share_of_line):
    rates = share_of_line * coexistence_alpha(0.6, v_max), 0.6
    state = stationary_state(Road(4000, *rates, v_max))
    error = 2e-3 if share_of_line == 1 else 1e-12
    assert state.density()[2000] == pytest.approx(
        bulk_density(*rates, v_max), abs=error
    )
    assert state.current() == pytest.approx(bulk_current(*rates, v_max), abs=error)


@pytest.mark.parametrize("v_max", range(1, 6))
def test_the_two_currents_meet_on_the_line(v_max):
    beta = sympy.Symbol("beta")
    free = free_current(coexistence_alpha(beta, v_max), v_max)
    assert sympy.cancel(free - jam_current(beta, v_max)) == 0


def test_rounding_alone_does_not_leave_the_line():
    for beta in np.linspace(0.01, 1, 100):
        assert phase(beta * (1 + beta) / 2, beta) == "coexistence"
    assert phase(0.375 - 1e-13, 0.5) == "free"
    assert phase(Fraction(3, 8) + Fraction(1, 10**30), Fraction(1, 2)) == "jammed"


def test_edges():
    assert [phase(0, 0.5), phase(0.5, 0), phase(1, 1)] == [
        "free",
        "jammed",
        "coexistence",
    ]
    assert type(bulk_density(1, Fraction(1, 2))) is Fraction
    with pytest.raises(ValueError, match="no unique stationary state"):
        phase(0, 0)
    with pytest.raises(TypeError, match="alpha must be a number"):
        phase(sympy.Symbol("alpha"), 0.5)
