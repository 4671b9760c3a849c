"""Every function of the rates takes a Road, and is right or says so for five rates."""

import inspect
from fractions import Fraction

import numpy as np
import pytest

from tests.released.surface import public_names
from traffic_lib import Road, bulk_current, bulk_density, phase, stationary_state
from traffic_lib.phases import free_current, jam_current
from traffic_lib.spectrum import eigenvalues

OF_THE_RATES = {
    function.__name__: function
    for name, function in public_names()
    if inspect.isfunction(function)
    and {"alpha", "beta"} & set(inspect.signature(function).parameters)
    and ".core:" not in name
}
every_function = pytest.mark.parametrize("name", OF_THE_RATES)


def called(name, road, spelt_out=False):
    function = OF_THE_RATES[name]
    wanted = inspect.signature(function).parameters
    before = ["01001"] if "configuration" in wanted else []
    if spelt_out:
        return function(*before, **{k: x for k, x in vars(road).items() if k in wanted})
    return function(*before, road)


@every_function
@pytest.mark.parametrize("rates", [(0.3, 0.6), (Fraction(1, 3), Fraction(1, 2))])
def test_a_road_stands_for_its_rates(name, rates):
    road, (alpha, beta) = Road(9, *rates), rates
    expected = repr(called(name, road, spelt_out=True))
    assert repr(called(name, road)) == expected
    assert repr(called(name, Road(9, [alpha] * 3, [beta] * 2))) == expected


@every_function
def test_a_roads_speed_limit_is_used_or_refused(name):
    road = Road(9, 0.3, 0.6, v_max=3)
    if "v_max" in inspect.signature(OF_THE_RATES[name]).parameters:
        assert repr(called(name, road)) == repr(called(name, road, spelt_out=True))
    else:
        with pytest.raises(ValueError, match=f"{name} holds at v_max=2 only"):
            called(name, road)


@every_function
def test_only_the_phases_know_five_rates(name):
    road = Road(9, (0.1, 0.2, 0.3), (0.6, 0.5))
    if OF_THE_RATES[name].__module__.endswith("phases"):
        assert np.ndim(called(name, road)) == 0
    else:
        with pytest.raises(ValueError, match=f"{name} needs one .*stationary_state"):
            called(name, road)


@pytest.mark.parametrize("seed", range(12))
def test_five_rates_give_the_long_roads_values(seed):
    rates = np.random.default_rng(seed).uniform(0.02, 0.98, 5).tolist()
    road = Road(20_000 + seed, rates[:3], rates[3:] if seed % 4 else rates[3])
    state = stationary_state(road)
    assert bulk_current(road) == pytest.approx(state.current())
    assert bulk_density(road) == pytest.approx(state.density()[10_000:10_002].mean())
    own_current = {"free": free_current, "jammed": jam_current}[phase(road)]
    assert own_current(road) == bulk_current(road)


def test_five_fractions_stay_exact():
    road = Road(9, [Fraction(n, 10) for n in (1, 2, 3)], Fraction(3, 5))
    assert bulk_current(road) == Fraction(17, 67)


def test_five_rates_that_can_trap_the_wall_have_no_phase():
    # The entrance feeds less than the exit draws, and yet this road ends in a jam.
    road = Road(41, (0, 0.26, 1), (0.78, 0))
    assert free_current(road) < jam_current(road)
    assert stationary_state(road).current() == pytest.approx(jam_current(road))
    for function in (phase, bulk_current, bulk_density):
        with pytest.raises(ValueError, match="trap.*stationary_state"):
            function(road)


@pytest.mark.parametrize("function", [bulk_current, eigenvalues])
def test_a_roads_tuple_is_a_sweep_that_warns(function):
    for road in Road(2000, (0.1, 0.2, 0.3), 0.6), Road(2000, 0.3, (0.6, 0.5)):
        with pytest.warns(UserWarning, match="sweep.*pass the Road itself") as caught:
            function(road.alpha, road.beta)
        assert caught[0].filename == __file__


def test_a_road_may_be_named_and_may_not_be_contradicted():
    road = Road(9, 0.3, 0.6)
    assert phase(road=road) == "free"
    for call in lambda: phase(road, 0.1), lambda: phase(road, v_max=3):
        with pytest.raises(TypeError, match="phase takes a Road in place of alpha"):
            call()
    with pytest.raises(ValueError, match="no unique stationary state"):
        phase(Road(9, (0, 0, 0), (0, 0)))
