"""Measure the density and the current by simulation, with error bars (chapter 2)."""

import math
import warnings
from contextlib import closing
from dataclasses import dataclass
from itertools import islice

from traffic_lib._engine import diagnostics, settling
from traffic_lib._engine.bitwise import NoisyReplicas, Replicas
from traffic_lib._support import check, display, limits
from traffic_lib._support.progress import counted_steps
from traffic_lib._support.types import Array, Configuration, Seed, Vector
from traffic_lib.drivers import Drivers
from traffic_lib.ring import Ring
from traffic_lib.road import Road
from traffic_lib.simulation import check_run, starting_cars

__all__ = ["Measurement", "ShortRunWarning", "measure"]

_FEWEST_SIGHTINGS = 50  # of the rarest event on which the averages depend
_CHEAP = 4  # a burn-in may grow to this many times the run that was planned


class ShortRunWarning(UserWarning):
    """A run of :func:`measure` was too short for its error bars to be trusted."""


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

    density: Vector
    density_error: Vector
    current: float
    current_error: float
    burn_in: int

    __repr__ = display.abridged


def measure(
    road: Road | Ring,
    steps: int,
    replicas: int = 64,
    seed: Seed | None = None,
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
        How many independent copies to run, at least 8. They share machine
        words, so 64 cost no more than 8.
    burn_in
        How many steps to discard first. The default starts as an estimate, of at most
        the largest of ``steps``, 30 lengths and 2000. If the road turns out to need
        more, it gets up to four times the whole run that was planned.
    seed, initial, drivers, progress
        As for :func:`simulate`. Each replica of a ring has its own random start.

    Warns
    -----
    ShortRunWarning
        If the burn-in is too short, by an estimate or because the replicas still
        drift, or if a rate or the noise is so near 0 or 1 that few of its rare events
        are seen. The burn-in needed grows as the square of the length on the
        coexistence line, and without bound as both rates approach 1.

    Notes
    -----
    An error is zero when all replicas agree, as they do when nothing is random.
    A road that is shut at both ends has no unique stationary state, and is refused.

    Examples
    --------
    >>> found = measure(Road(50, alpha=0.3, beta=0.6), steps=2000, seed=1)
    >>> abs(found.current - 0.375) < 3 * found.current_error < 0.005
    True
    """
    traffic = check_run(road, drivers, progress)
    steps = check.integer("steps", steps, 1, limits.STEPS)
    why = "the error bars come from the spread between replicas; simulate() runs one"
    replicas, rng = check.integer("replicas", replicas, 8, why=why), check.seed(seed)
    if traffic.ends is not None:
        traffic.ends.check_open()
    limits.replicas(road.length, replicas)

    needed, ample = settling.burn_in_range(traffic, starts_empty=initial is None)
    if burn_in is None:
        usual = max(steps, 30 * road.length, 2000)
        burn_in = math.ceil(min(ample, usual))
        longest = max(usual, _CHEAP * (burn_in + steps))
    else:
        longest = burn_in = check.integer("burn_in", burn_in, 0, limits.STEPS)
    size = road.length, road.v_max, replicas, drivers is not None
    longest = min(longest, limits.measurement(*size, steps, burn_in))
    if burn_in < needed <= longest:
        burn_in = math.ceil(needed)

    start = starting_cars(road, initial, replicas, rng)
    copies = (Replicas if drivers is None else NoisyReplicas)(traffic, start, rng)
    if burn_in < needed:
        warned = _warn_of_burn_in(burn_in, needed)
    else:
        warned = _warn_of_rare_events(settling.rare_events(traffic), steps, replicas)
    found, relaxed = _run(copies, 0, burn_in, steps, progress)
    while not (warned or relaxed):
        elapsed = found.burn_in + steps
        if 2 * elapsed <= longest:
            found, relaxed = _run(copies, elapsed, 2 * elapsed, steps, progress)
        else:
            warned = _warn_of_burn_in(found.burn_in, 2 * elapsed)
    if not (warned or found.density_error.all()):
        _warn_of_period(diagnostics.period(copies), steps)
    return found


def _run(
    copies: Replicas, elapsed: int, burn_in: int, steps: int, progress: bool | None
) -> tuple[Measurement, bool]:
    """Finish the burn-in and measure. Say too whether the road had relaxed."""
    # Nothing foretells what noisy drivers need, so we watch half of their burn-in.
    lag = burn_in // 16 if isinstance(copies, NoisyReplicas) else 0
    with closing(counted_steps(burn_in - elapsed + steps, progress)) as clock:
        for _ in islice(clock, burn_in - elapsed - 8 * lag):
            copies.step()
        times = [n * lag for n in range(9)] if lag else []
        before, _ = diagnostics.watch(copies, clock, times, slice(-1, None))
        times = [0, steps // 2, steps]
        during, counter = diagnostics.watch(copies, clock, times, slice(None))

    occupied = counter.counts(slice(copies.v_max, -2))[:, : copies.count].T
    density, density_error = _mean_and_error(occupied, steps)
    density.flags.writeable = density_error.flags.writeable = False
    crossed = during[-1].crossed - during[0].crossed
    current, error = map(float, _mean_and_error(crossed, steps))
    found = Measurement(density, density_error, current, error, burn_in)
    return found, diagnostics.has_relaxed(before, during)


def _mean_and_error(counts: Array, steps: int) -> tuple[Array, Array]:
    """Replicas are independent, so their spread gives the error of their mean."""
    spread = counts.std(axis=0, ddof=1)
    return counts.mean(axis=0) / steps, spread / math.sqrt(len(counts)) / steps


def _warn_of_burn_in(burn_in: int, needed: float) -> bool:
    reason = f"a burn-in of {burn_in:,} steps is too short for this road to relax"
    return _warn(reason, _advice("burn_in", needed))


def _warn_of_rare_events(chances: dict[str, float], steps: int, replicas: int) -> bool:
    for event, chance in chances.items():
        if chance * replicas * steps < _FEWEST_SIGHTINGS:
            reason = f"too few {event} in {steps:,} steps of {replicas:,} replicas"
            enough = _FEWEST_SIGHTINGS / min(chances.values()) / replicas
            return _warn(reason, _advice("steps", enough))
    return False


def _warn_of_period(period: int, steps: int) -> None:
    if steps % period:
        reason = f"this road repeats itself every {period} steps for ever"
        _warn(reason, f"pass a multiple of {period} as steps")


def _warn(reason: str, advice: str) -> bool:
    effect = "the results may be off by more than their error bars"
    warnings.warn(f"{reason}, so {effect}; {advice}", ShortRunWarning, stacklevel=4)
    return True


def _advice(name: str, needed: float) -> str:
    if needed > limits.STEPS:
        return "no run is long enough at these rates"
    return f"pass {name}={math.ceil(needed):_} or more"
