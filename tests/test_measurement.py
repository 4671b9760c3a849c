import itertools
import tracemalloc
import warnings

import numpy as np
import pytest

from traffic_lib import (
    FukuiIshibashi,
    NagelSchreckenberg,
    Ring,
    Road,
    ShortRunWarning,
    evolve,
    measure,
    relaxation_time,
    stationary_state,
)
from traffic_lib._engine.settling import settling_time
from traffic_lib.road import ends_of

pytestmark = pytest.mark.filterwarnings("error::traffic_lib.ShortRunWarning")


@pytest.mark.parametrize(
    "road",
    [
        *(Road(30, 0.3, 0.6, v_max) for v_max in range(1, 6)),
        Road(20, 0.375, 0.5),
        Road(21, (0.3, 0.5, 0.2), (0.75, 0.2)),
    ],
)
def test_simulation_is_within_its_error_bars(road):
    state, found = stationary_state(road), measure(road, 3000, replicas=100, seed=1)
    assert np.all(abs(found.density - state.density()) < 4 * found.density_error)
    assert abs(found.current - state.current()) < 4 * found.current_error < 0.004


@pytest.mark.parametrize("road", [Road(20, 0.3, 0.6), Road(12, 0.375, 0.5)])
def test_two_standard_errors_cover_the_truth_95_times_in_100(road):
    state = stationary_state(road)
    density, current = state.density()[-5], state.current()
    runs = [measure(road, 100, seed=seed) for seed in range(300)]
    covered = [
        (
            abs(run.density[-5] - density) < 2 * run.density_error[-5],
            abs(run.current - current) < 2 * run.current_error,
        )
        for run in runs
    ]
    assert np.mean(covered, axis=0) == pytest.approx([0.95, 0.95], abs=0.03)


@pytest.mark.parametrize("v_max", [1, 2, 4])
def test_everywhere_in_the_square_the_errors_cover_or_it_warns(v_max):
    rates, trusted = [0, 1e-6, 0.01, 0.5, 0.99, 0.999, 1 - 1e-6, 1], 0
    for seed, (alpha, beta) in enumerate([*itertools.product(rates, rates)][1:]):
        road = Road(12, alpha, beta, v_max)
        try:
            with warnings.catch_warnings(action="error"):
                found = measure(road, 301, seed=seed)
        except ShortRunWarning:
            continue
        state, trusted = stationary_state(road), trusted + 1
        off = abs(found.density - state.density())
        assert np.all(off < 5 * found.density_error + 1e-12), road
        assert abs(found.current - state.current()) < 5 * found.current_error + 1e-12
    assert trusted >= 20


@pytest.mark.parametrize(
    ("road", "steps", "words", "enough"),
    [
        (Road(220, 0.375, 0.5), 100, "pass burn_in=29_", {"burn_in": 30_000}),
        (Road(9, 1e-4, 0.5), 100, "too few cars.*steps=7_8", {"steps": 7900}),
        (Road(9, 0.999, 0.99, 1), 10, "break the rhythm.*steps=158", {"steps": 158}),
        (Road(9, 1, 1), 10, "every 3 steps.*multiple of 3", {"steps": 12}),
    ],
)
def test_a_warning_says_what_would_be_enough(road, steps, words, enough):
    with pytest.warns(ShortRunWarning, match=words):
        measure(road, steps, seed=1)
    found = measure(road, **{"steps": steps, "seed": 1, **enough})
    off = abs(found.density - stationary_state(road).density())
    assert np.all(off < 4 * found.density_error + 1e-12)


@pytest.mark.parametrize(
    ("road", "drivers", "burn_in", "words"),
    [
        (Road(20, (0.8, 0.4, 0), (0, 0.9999)), None, None, "burn_in"),
        (Road(13, (0.13, 0, 0), (0.9998, 0.9)), None, 10**5, "rare way"),
        (Road(41, (0.12, 1, 0), (0.39, 1)), None, 2000, "every 2 steps"),
        (Road(41, (0, 0.26, 1), (0.78, 0)), None, 5000, "burn_in"),  # yet to jam
        (Road(9, 1, 1), FukuiIshibashi(0), None, "every 3 steps"),
        (Road(7, 0.9997, 1, 5), NagelSchreckenberg(0.01), None, "burn_in"),
        (Road(5, 0.1, 0.4, 1), NagelSchreckenberg(0.998), None, "burn_in"),
        (Road(50, 0.1, 0, 1), FukuiIshibashi(0.25), 200, "burn_in"),
        (Ring(7, 2, 5), FukuiIshibashi(0.01), None, "burn_in"),
    ],
)
def test_five_rates_and_noise_have_their_warnings(road, drivers, burn_in, words):
    with pytest.raises(ShortRunWarning, match=words):
        measure(road, 101, seed=1, burn_in=burn_in, drivers=drivers)


def test_a_road_that_waits_for_a_rare_toss_covers_once_it_is_trusted():
    # The first car to stop on the last site stays there, and then the road fills.
    road = Road(9, (0.5, 1, 0.01), (0, 0.99))
    with pytest.warns(ShortRunWarning, match="pass burn_in"):
        measure(road, 300, seed=1, burn_in=300)
    assert measure(road, 300, seed=1).density == pytest.approx(np.ones(9))


@pytest.mark.parametrize(
    ("road", "drivers", "steps", "burn_in"),
    [
        (Ring(100, 30, 5), NagelSchreckenberg(0.01), 10_000, 3000),
        (Road(20, 0.999, 0.999), None, 1000, 5000),
        (Road(60, 0.375, 0.5), None, 100, 2300),
    ],
)
def test_a_cheap_burn_in_is_taken_and_not_asked_for(road, drivers, steps, burn_in):
    found = measure(road, steps, seed=1, drivers=drivers)
    assert found.burn_in == pytest.approx(burn_in, rel=0.1)


# At v_max = 1 noise keeps the symmetry between cars and holes, so alpha = beta is the
# coexistence line, and the road is half full on average.
NOISY = FukuiIshibashi(0.25)


@pytest.mark.parametrize("seed", range(3))
def test_a_noisy_road_that_still_drifts_gets_a_longer_burn_in(seed):
    road = Road(40, 0.2, 0.2, 1)
    found = measure(road, 1000, seed=seed, drivers=NOISY)
    assert found.burn_in > 2000
    assert abs(found.density.mean() - 0.5) < 3 * found.density_error.mean()
    again = measure(road, 1000, seed=seed, drivers=NOISY, burn_in=found.burn_in)
    assert again.current == found.current


@pytest.mark.parametrize(
    ("road", "drivers", "options"),
    [
        (Road(150, 0.2, 0.2, 1), NOISY, {}),
        (Road(150, 0.2, 0.2, 1), NOISY, {"replicas": 8, "burn_in": 3000}),
        (Road(100, 0.25, 0.2, 1), NOISY, {"burn_in": 1000}),  # the jam is still growing
        (Ring(2000, 300, 5), NagelSchreckenberg(0.3), {"burn_in": 100}),
        (Ring(300, 60, 5), NOISY, {"burn_in": 80, "initial": "1" * 60 + "0" * 240}),
    ],
)
def test_a_slow_noisy_road_warns(road, drivers, options):
    with pytest.warns(ShortRunWarning, match="too short.*pass burn_in="):
        measure(road, 200, seed=1, drivers=drivers, **options)


@pytest.mark.parametrize("replicas", [8, 64])
def test_a_settled_noisy_road_raises_no_false_alarm(replicas):
    for road in Road(10, 0.3, 0.7), Ring(12, 4):
        runs = [measure(road, 40, replicas, seed, drivers=NOISY) for seed in range(50)]
        assert len({found.burn_in for found in runs}) == 1


def test_a_result_prints_in_a_few_lines():
    found = measure(Road(100, 0.3, 0.6), 100, seed=1)
    assert len(str(found)) < 300 and f"current={found.current}" in repr(found)
    assert len(str(evolve(Road(30, 0.3, 0.6), 30))) < 800


def test_whole_floats_and_any_seed_will_do():
    road = Road(9, 0.3, 0.6)
    found = measure(road, 1e2, 1e2, np.random.SeedSequence(1), burn_in=2e2)
    assert found.current == measure(road, 100, 100, 1, burn_in=200).current


def test_a_run_too_short_for_the_coexistence_line_warns():
    with pytest.warns(ShortRunWarning, match="too short.*pass burn_in="):
        measure(Road(300, 0.375, 0.5), 1000, seed=1)
    assert measure(Road(300, 0.3, 0.6), 1000, seed=1).burn_in >= 150


@pytest.mark.parametrize("rates", [(0.375, 0.5), (0.36, 0.5), (0.4, 0.5), (0.7, 0.4)])
def test_the_burn_in_spans_several_relaxation_times(rates):
    road = Road(60, *rates)
    assert settling_time(ends_of(road), starts_empty=True) > 3 * relaxation_time(road)


def test_memory_does_not_grow_with_the_steps():
    def peak(steps):
        tracemalloc.start()
        measure(Road(50, 0.3, 0.6), steps, seed=1, burn_in=200)
        size = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        return size

    assert 1.2 * peak(1500) > peak(6000)


@pytest.mark.parametrize(
    ("road", "options", "words"),
    [
        (Road(9, 0.3, 0.6), {"steps": 0}, "steps.*0"),
        (Road(9, 0.3, 0.6), {"replicas": 1}, "replicas.*at least 8.*simulate"),
        (Road(9, 0.3, 0.6), {"replicas": 10**9}, "replicas=.*limit"),
        (Road(9, 0.3, 0.6), {"burn_in": -1}, "burn_in.*-1"),
        (Road(1000, 0.3, 0.6), {"steps": 10**12}, "hours.*stationary_state"),
        (Road(9, 0, 0), {}, "no unique stationary state"),
    ],
)
def test_refusals_name_their_cause(road, options, words):
    with pytest.raises(ValueError, match=words):
        measure(road, **{"steps": 10, **options})
