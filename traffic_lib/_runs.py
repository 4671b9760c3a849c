"""What every simulation checks, and where it starts."""

from __future__ import annotations

from typing import Any

import numpy as np

from traffic_lib._checks import (
    Cars,
    Configuration,
    check_configuration,
    check_float_rate,
    shown,
)
from traffic_lib.drivers import FukuiIshibashi, NagelSchreckenberg
from traffic_lib.ring import Ring
from traffic_lib.road import Road

MAX_HOURS = 2
MAX_STEPS = 10**15  # far beyond MAX_HOURS; it keeps the estimates within a float


def check_run(road: Any, drivers: Any, progress: Any) -> None:
    if not isinstance(road, Road | Ring):
        raise TypeError(
            "road must be a Road(length, alpha, beta) or a Ring(length, cars), "
            f"not {shown(road)}"
        )
    if isinstance(road, Road):
        for name, rates in {"alpha": road.alpha, "beta": road.beta}.items():
            for rate in rates if isinstance(rates, tuple) else (rates,):
                check_float_rate(name, rate)
    if not isinstance(drivers, FukuiIshibashi | NagelSchreckenberg | None):
        raise TypeError(
            "drivers must be FukuiIshibashi(delay), NagelSchreckenberg(braking) or "
            f"None, not {shown(drivers)}"
        )
    if not isinstance(progress, bool | None):
        raise TypeError(f"progress must be True, False or None, not {shown(progress)}")


def with_float_rates(road: Road | Ring) -> Road | Ring:
    if isinstance(road, Ring):
        return road
    alpha, beta = (np.array(rates, dtype=float) for rates in (road.alpha, road.beta))
    return Road(road.length, alpha, beta, road.v_max)


def plain_seconds(road: Road | Ring, steps: int, replicas: int) -> float:
    """Guess the time that a laptop takes with one byte to a site."""
    return steps * (road.v_max + 3) * (1e-5 + 5e-10 * replicas * road.length)


def packed_seconds(road: Road | Ring, steps: int, replicas: int) -> float:
    """Guess the time that a laptop takes with one bit to a site."""
    return steps * (road.v_max + 8) * (1e-6 + 5e-12 * max(replicas, 64) * road.length)


def check_duration(seconds: float, request: str, advice: str) -> None:
    hours = seconds / 3600
    if hours > MAX_HOURS:
        raise ValueError(
            f"{request} would take about {hours:,.1f} hours, and the limit is "
            f"{MAX_HOURS}; {advice}"
        )


def starting_cars(
    road: Road | Ring,
    initial: Configuration | None,
    replicas: int,
    rng: np.random.Generator,
) -> Cars:
    """Return one row for each replica: as given, or an empty road, or a random ring."""
    cars = np.zeros((replicas, road.length), dtype=np.uint8)
    if initial is not None:
        cars[:] = check_configuration(initial, road.length, "initial")
        if isinstance(road, Ring) and cars[0].sum() != road.cars:
            raise ValueError(
                f"initial must hold the ring's {road.cars} cars, but "
                f"{shown(initial)} holds {cars[0].sum()}"
            )
    elif isinstance(road, Ring):
        cars[:, : road.cars] = 1
        rng.permuted(cars, axis=1, out=cars)
    return cars
