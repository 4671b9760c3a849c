"""Measure the density and the current by simulation, with error bars."""

from __future__ import annotations

import math
import warnings
from collections.abc import Iterator
from contextlib import closing
from dataclasses import dataclass
from itertools import islice

import numpy as np

from traffic_lib import _automaton, _runs
from traffic_lib._checks import (
    Configuration,
    Seed,
    check_integer,
    check_open_somewhere,
    check_seed,
    shown,
)
from traffic_lib._numbers import Array
from traffic_lib._packed import PackedReplicas
from traffic_lib._plain import Drivers, PlainReplicas, noise
from traffic_lib._progress import counted_steps
from traffic_lib._settling import settling_time
from traffic_lib.ring import Ring
from traffic_lib.road import Road

__all__ = ["Measurement", "ShortRunWarning", "measure"]

_MIN_REPLICAS = 8
_MAX_SITES = 3 * 10**7


class ShortRunWarning(UserWarning):
    """The road had not forgotten its start when :func:`measure` began to count.

    The results are then biased, by an amount that the error bars leave out.
    """


@dataclass(frozen=True, eq=False)
class Measurement:
    """What :func:`measure` found. Each error is one standard error.

    Attributes
    ----------
    density
        For each site, the share of the time that it held a car. Index 0 is site 1.
    density_error
        The error of each density.
    current
        The cars that crossed a bond in a step, averaged over all the bonds.
    current_error
        The error of the current.
    burn_in
        The steps that were taken before counting began.
    """

    density: Array
    density_error: Array
    current: float
    current_error: float
    burn_in: int


def measure(
    road: Road | Ring,
    steps: int,
    replicas: int = 64,
    seed: Seed = None,
    *,
    burn_in: int | None = None,
    initial: Configuration | None = None,
    drivers: Drivers = None,
    progress: bool | None = None,
) -> Measurement:
    """Estimate the stationary density and current from independent runs.

    Each replica is run for ``burn_in`` steps, and then averaged over every one
    of ``steps`` more. Successive steps are correlated but replicas are not, so
    the standard error is the standard deviation of the replicas' averages,
    divided by the square root of their number.

    Parameters
    ----------
    road
        A :class:`Road` whose rates are numbers, or a :class:`Ring`.
    steps
        How many steps to average over in each replica. Memory does not grow
        with it.
    replicas
        How many independent copies to run, at least 8. Without noisy drivers
        they share machine words, so 64 cost no more than 8.
    seed
        An integer or a NumPy generator. The same integer gives the same result.
    burn_in
        How many steps to discard first. The default is an estimate of what the
        road needs, up to the largest of ``steps``, 30 lengths and 2000.
    initial
        The first configuration of every replica. By default a road starts
        empty, and each ring with its own random placement.
    drivers
        :class:`FukuiIshibashi` or :class:`NagelSchreckenberg` for noisy drivers.
        By default every car moves as far as it can.
    progress
        Whether to show a progress bar. By default one appears after three
        seconds, in a terminal or a notebook.

    Warns
    -----
    ShortRunWarning
        If the burn-in is too short for the road. On the coexistence line the
        time needed grows as the square of the length.

    Notes
    -----
    An error is zero when all replicas agree, as they do when nothing is random
    or an event is too rare to have happened. A road that is shut at both ends
    has no unique stationary state, and is refused.

    Examples
    --------
    >>> found = measure(Road(50, alpha=0.3, beta=0.6), steps=2000, seed=1)
    >>> abs(found.current - 0.375) < 3 * found.current_error < 0.005
    True
    """
    _runs.check_run(road, drivers, progress)
    steps = check_integer("steps", steps, 1, _runs.MAX_STEPS)
    replicas = _check_replicas(replicas, road)
    rng = check_seed(seed)
    road = _runs.with_float_rates(road)
    if isinstance(road, Road):
        check_open_somewhere(np.max(road.alpha), np.max(road.beta))

    needed, ample = _burn_in_range(road, drivers, starts_empty=initial is None)
    if burn_in is None:
        burn_in = math.ceil(min(ample, max(steps, 30 * road.length, 2000)))
    burn_in = check_integer("burn_in", burn_in, 0, _runs.MAX_STEPS)
    seconds = _runs.packed_seconds if drivers is None else _runs.plain_seconds
    _runs.check_duration(
        seconds(road, burn_in + steps, replicas),
        f"steps={steps:,} and burn_in={burn_in:,} with replicas={replicas:,} of "
        f"{road.length:,} sites",
        "ask for less, or use stationary_state() for an open road without noise",
    )

    start = _runs.starting_cars(road, initial, replicas, rng)
    if burn_in < needed:
        _warn(burn_in, _advice(needed))
    copies = (
        PackedReplicas(road, start, rng)
        if drivers is None
        else PlainReplicas(road, start, rng, drivers)
    )
    with closing(counted_steps(burn_in + steps, progress)) as clock:
        copies.skip(islice(clock, burn_in))
        occupied, crossed = _count(copies, clock, isinstance(road, Ring))

    density, density_error = _mean_and_error(occupied, steps)
    current, current_error = _mean_and_error(crossed, steps)
    density.flags.writeable = density_error.flags.writeable = False
    return Measurement(
        density, density_error, float(current), float(current_error), burn_in
    )


def _check_replicas(replicas: int, road: Road | Ring) -> int:
    try:
        replicas = check_integer("replicas", replicas, _MIN_REPLICAS)
    except ValueError as error:
        raise ValueError(
            f"{error}: the error bars come from the spread between replicas; "
            "simulate() runs a single road"
        ) from None
    if max(replicas, 64) * road.length > _MAX_SITES:
        raise ValueError(
            f"replicas={shown(replicas)} of {shown(road.length)} sites exceed the "
            f"limit of {_MAX_SITES:,} sites in all, counting at least 64 replicas; "
            "use fewer replicas and more steps, or stationary_state() for a long road"
        )
    return replicas


def _burn_in_range(
    road: Road | Ring, drivers: Drivers, starts_empty: bool
) -> tuple[float, float]:
    """Return a burn-in below which to warn, and one that should be ample."""
    if isinstance(road, Ring):
        needed = road.length / 2
    else:
        needed = settling_time(road, starts_empty)
    if drivers is None:
        return needed, 2 * needed
    slowed = road.length / max(1 - noise(drivers), 0.1)
    if isinstance(road, Ring):
        return 0, 4 * slowed
    return road.length / road.v_max, max(2 * needed, 10 * slowed)


def _count(
    copies: PackedReplicas | PlainReplicas, clock: Iterator[int], ring: bool
) -> tuple[Array, Array]:
    """Return, for each replica, the cars seen on each site and crossing a bond."""
    before = copies.cars
    occupied, left = copies.count(clock)
    after = copies.cars
    entered = left + after.sum(axis=1, dtype=int) - before.sum(axis=1, dtype=int)
    crossed = _automaton.crossings(before, after, entered)
    # On a ring the entrance and the exit are one bond.
    return occupied, crossed[:, int(ring) :].mean(axis=1)


def _mean_and_error(counts: Array, steps: int) -> tuple[Array, Array]:
    spread = counts.std(axis=0, ddof=1)
    return counts.mean(axis=0) / steps, spread / math.sqrt(len(counts)) / steps


def _advice(needed: float) -> str:
    if needed > _runs.MAX_STEPS:
        return "no run is long enough at these rates"
    return f"pass burn_in={math.ceil(needed):_} or more"


def _warn(burn_in: int, advice: str) -> None:
    warnings.warn(
        f"a burn-in of {burn_in:,} steps is too short for this road to relax, so the "
        f"results may be off by more than their error bars; {advice}",
        ShortRunWarning,
        stacklevel=3,
    )
