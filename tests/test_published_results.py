"""Rings and noisy drivers, against four formulas from the literature."""

from math import comb, sqrt

import numpy as np
import pytest

from traffic_lib import (
    FukuiIshibashi,
    NagelSchreckenberg,
    Ring,
    Road,
    measure,
    simulate,
)
from traffic_lib.ring import fundamental_diagram, relaxing_current


@pytest.mark.parametrize(("v_max", "rho"), [(1, 0.5), (2, 0.3), (3, 0.4)])
def test_fuks_relaxation_on_a_ring(v_max, rho):
    length = 200_000
    history = simulate(Ring(length, round(rho * length), v_max), 12, seed=1)
    for time, cars in enumerate(history):
        n = time + 1
        published = (1 - rho) - sum(
            k
            / n
            * comb((v_max + 1) * n, n - k)
            * rho ** (n - k)
            * (1 - rho) ** (v_max * n + k)
            for k in range(1, n + 1)
        )
        gaps = np.diff(np.flatnonzero(cars)) - 1
        assert relaxing_current(rho, time, v_max) == pytest.approx(published)
        assert np.minimum(gaps, v_max).sum() / length == pytest.approx(
            published, abs=3e-3
        )


@pytest.mark.parametrize("cars", [0, 10, 20, 45, 60])
def test_a_ring_settles_on_the_fundamental_diagram(cars):
    found = measure(Ring(60, cars), 60, seed=1)
    assert found.current == pytest.approx(fundamental_diagram(cars / 60))


def ring_current(v_max, rho, drivers):
    ring = Ring(500, round(500 * rho), v_max)
    return measure(ring, 600, replicas=8, seed=1, burn_in=1200, drivers=drivers).current


@pytest.mark.parametrize(("p", "rho"), [(0.25, 0.3), (0.5, 0.5), (0.1, 0.8)])
def test_nagel_schreckenberg_at_speed_one(p, rho):
    published = (1 - sqrt(1 - 4 * (1 - p) * rho * (1 - rho))) / 2
    assert ring_current(1, rho, NagelSchreckenberg(p)) == pytest.approx(
        published, abs=2e-3
    )


@pytest.mark.parametrize(
    ("v", "f", "rho"), [(2, 0.3, 0.3), (3, 0.5, 0.2), (2, 0.3, 0.6)]
)
def test_stochastic_fukui_ishibashi(v, f, rho):
    root = sqrt((1 / rho - 1 - v + 2 * f) ** 2 + 4 * f * (1 - f))
    published = rho / 2 * (v - 1 + 1 / rho - root) if rho <= 1 / v else 1 - rho
    assert ring_current(v, rho, FukuiIshibashi(f)) == pytest.approx(published, abs=2e-3)


@pytest.mark.parametrize("kind", [FukuiIshibashi, NagelSchreckenberg])
@pytest.mark.parametrize(
    ("alpha", "published"),
    [(0.2, 0.2 * (0.75 - 0.2) / (0.75 - 0.2**2)), (0.9, (1 - sqrt(1 - 0.75)) / 2)],
)
def test_evans_rajewsky_and_speer_on_an_open_road(kind, alpha, published):
    found = measure(Road(150, alpha, 0.9, 1), 2000, 32, seed=1, drivers=kind(1 - 0.75))
    assert found.current == pytest.approx(published, abs=3e-3)
