"""Run one road, car by car, and keep its history (chapters 1, 2 and 17)."""

from collections.abc import Iterator
from contextlib import closing
from typing import cast

import numpy as np
from numpy.random import Generator
from numpy.typing import DTypeLike

from traffic_lib._engine.bitwise import Traffic
from traffic_lib._engine.ends import Ends, speeds
from traffic_lib._support import check, limits
from traffic_lib._support.check import shown
from traffic_lib._support.progress import counted_steps
from traffic_lib._support.types import Array, Cars, Configuration, Seed, Sites
from traffic_lib.drivers import Drivers, FukuiIshibashi, NagelSchreckenberg
from traffic_lib.ring import Ring, check_cars, check_road_or_ring
from traffic_lib.road import Road, ends_of

__all__ = ["simulate"]


def _wishes(road: Traffic, allowed: Array, last: Array) -> tuple[Array, Array]:
    """Return the speed that each driver wants, and whether they may dawdle."""
    if road.gains_speed_slowly:
        wanted = np.minimum(allowed, last + 1)
        return wanted, wanted > 0
    return allowed, allowed == road.v_max


def _round_the_ring(ring: Traffic, cars: Sites, rng: Generator) -> Iterator[Sites]:
    """Yield the sites of the cars after each step."""
    cars, last = cars.astype(np.int64), np.full_like(cars, ring.v_max)
    while True:
        speed = speeds(cars, cars[:1] + ring.length, ring.v_max)
        if ring.noise is not None:
            speed, may_dawdle = _wishes(ring, speed, last)
            speed -= may_dawdle & (rng.random(len(cars)) < ring.noise)
        cars, last = cars + speed, speed
        yield (cars - 1) % ring.length + 1


def _along_the_road(road: Traffic, cars: Sites, rng: Generator) -> Iterator[Sites]:
    """Yield the sites of the cars after each step."""
    ends, last = cast(Ends, road.ends), np.full_like(cars, road.v_max)
    entry_up_to = ends.entry.cumsum(axis=1)
    entry_up_to /= entry_up_to[:, -1:]  # so that each row ends on exactly 1
    while True:
        at_entrance, at_exit = rng.random(2)
        entered = entry_up_to[ends.room(cars)].searchsorted(at_entrance, "right")
        speed = speeds(cars, road.length + 1 + road.v_max, road.v_max)
        if road.noise is not None:
            speed, may_dawdle = _wishes(road, speed, last)
            may_dawdle &= cars + speed <= road.length  # the exit has its own coin
            speed -= may_dawdle & (rng.random(len(cars)) < road.noise)
        if at_exit >= ends.exit[ends.distance(cars)]:
            speed = np.minimum(speed, road.length - cars)
        cars, last = np.append(entered, cars + speed), np.append(road.v_max, speed)
        on_road = (cars >= 1) & (cars <= road.length)
        cars, last = cars[on_road], last[on_road]
        yield cars


def simulate(
    road: Road | Ring,
    steps: int,
    seed: Seed | None = None,
    *,
    initial: Configuration | None = None,
    drivers: Drivers = None,
    progress: bool | None = None,
    dtype: DTypeLike = np.int64,
) -> Array:
    """Run the automaton and return every configuration that it passes through.

    Parameters
    ----------
    road
        A :class:`Road` whose rates are numbers, or a :class:`Ring`.
    steps
        How many steps to take, from 0.
    seed
        An integer, or anything else that ``numpy.random.default_rng`` takes. The
        same integer gives the same history.
    initial
        The first configuration. By default a road starts empty, and a ring with
        its cars placed uniformly at random. Every car starts at full speed, so with
        Nagel-Schreckenberg drivers a run cannot be resumed from its last row.
    drivers
        :class:`FukuiIshibashi` or :class:`NagelSchreckenberg` for noisy drivers.
        By default every car moves as far as it can.
    progress
        Whether to show a progress bar. By default one appears after three
        seconds, in a terminal or a notebook.
    dtype
        The history's type of number. ``numpy.uint8`` takes an eighth of the memory,
        but bytes wrap round in products and differences.

    Returns
    -------
    history
        An array of 0 and 1 of shape ``(steps + 1, length)``, whose
        row t is the configuration after t steps. It may have 10**9 cells.

    Examples
    --------
    >>> print(simulate(Road(7, alpha=1, beta=0), steps=4))
    [[0 0 0 0 0 0 0]
     [0 1 0 0 0 0 0]
     [1 0 0 1 0 0 0]
     [0 0 1 0 0 1 0]
     [0 1 0 0 1 0 1]]
    """
    traffic = check_run(road, drivers, progress)
    steps, rng = check.integer("steps", steps, 0), check.seed(seed)
    advice = "measure() finds averages without a history."
    if not traffic.gains_speed_slowly:  # their speeds would start afresh
        advice += " Or run in pieces, with initial= and one Generator as every seed."
    limits.history(road.length, steps, advice)

    history = np.zeros((steps + 1, road.length), dtype=check.dtype(dtype))
    history[0] = starting_cars(road, initial, 1, rng)[0]
    cars = np.flatnonzero(history[0]) + 1
    run = (_along_the_road if traffic.ends else _round_the_ring)(traffic, cars, rng)
    with closing(counted_steps(steps, progress)) as clock:
        for time in clock:
            history[time + 1, next(run) - 1] = 1
    return history


def check_run(road: Road | Ring, drivers: Drivers, progress: object = None) -> Traffic:
    """Check what every simulation is given, and return it as the engine takes it."""
    check_road_or_ring(road)
    if not isinstance(progress, bool | None):
        raise TypeError(f"progress must be True, False or None, not {shown(progress)}")
    ends = ends_of(road).converted(check.float_rate) if isinstance(road, Road) else None
    match drivers:
        case None:
            return Traffic(road.length, road.v_max, ends)
        case FukuiIshibashi(delay):
            return Traffic(road.length, road.v_max, ends, delay)
        case NagelSchreckenberg(braking):
            return Traffic(road.length, road.v_max, ends, braking, True)
    raise TypeError(
        "drivers must be FukuiIshibashi(delay), NagelSchreckenberg(braking) or None, "
        f"not {shown(drivers)}"
    )


def starting_cars(
    road: Road | Ring, initial: Configuration | None, replicas: int, rng: Generator
) -> Cars:
    """Return one row for each replica: as given, or an empty road, or a random ring."""
    cars = np.zeros((replicas, road.length), dtype=np.uint8)
    if initial is not None:
        cars[:] = check_cars(road, initial, "initial")
    elif isinstance(road, Ring):
        cars[:, : road.cars] = 1
        rng.permuted(cars, axis=1, out=cars)
    return cars
