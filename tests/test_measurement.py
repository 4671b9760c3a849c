import tracemalloc

import numpy as np
import pytest

from traffic_lib import (
    Road,
    ShortRunWarning,
    measure,
    relaxation_time,
    stationary_state,
)
from traffic_lib._settling import settling_time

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


def test_a_run_too_short_for_the_coexistence_line_warns():
    with pytest.warns(ShortRunWarning, match="too short.*pass burn_in="):
        measure(Road(300, 0.375, 0.5), 1000, seed=1)
    assert measure(Road(300, 0.3, 0.6), 1000, seed=1).burn_in >= 150


@pytest.mark.parametrize("rates", [(0.375, 0.5), (0.36, 0.5), (0.4, 0.5), (0.7, 0.4)])
def test_the_burn_in_spans_several_relaxation_times(rates):
    road = Road(60, *rates)
    assert settling_time(road, starts_empty=True) > 3 * relaxation_time(road)


def test_memory_does_not_grow_with_the_steps():
    def peak(steps):
        tracemalloc.start()
        measure(Road(50, 0.3, 0.6), steps, seed=1, burn_in=200)
        size = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        return size

    assert peak(12_000) < 1.2 * peak(3000)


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
