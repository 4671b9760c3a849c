"""What the replicas of a run say about whether the road had relaxed.

In the stationary state no average changes with time, and a replica forgets its past
well within the burn-in. The tests of that here know nothing of walls, rates or drivers.
"""

import math
from collections.abc import Iterator
from itertools import islice, pairwise
from typing import NamedTuple

import numpy as np

from traffic_lib._engine.bitwise import Replicas
from traffic_lib._support.bits import BitCounter
from traffic_lib._support.types import Array, Vector

E_FOLDINGS = 5  # a road has relaxed when about exp(-5) of its start is remembered
_SIGMAS = 4  # chance alone exceeds this once in 16,000 tests


class Snapshot(NamedTuple):
    """Totals for each replica at one time."""

    time: int
    cars: Vector
    position: Vector  # the sum of the cars' sites
    crossed: Vector  # the cars that have crossed a bond, on average over the bonds


def watch(
    copies: Replicas, clock: Iterator[int], times: list[int], rows: slice
) -> tuple[list[Snapshot], BitCounter]:
    """Run on from time 0, counting the bits of these rows. The last row is the exit."""
    counter, snapshots = BitCounter(copies.rows[rows].shape), []
    for before, time in pairwise([0, *times]):
        for _ in islice(clock, time - before):
            copies.step()
            counter.add(copies.rows[rows])
        sites = copies.cars().T
        position, cars = np.vander(np.arange(1.0, len(sites) + 1), 2).T @ sites
        left = counter.counts(slice(-1, None))[0, : copies.count]
        # What has crossed a bond has left, or is still beyond it, and site i lies
        # beyond i bonds. On a ring the entrance and the exit are one bond.
        crossed = left + position / (len(sites) + (copies.ends is not None))
        snapshots.append(Snapshot(time, cars, position, crossed))
    return snapshots, counter


def has_relaxed(before: list[Snapshot], during: list[Snapshot]) -> bool:
    """Judge a run by its two halves, and by the last half of any watched burn-in."""
    if before and (_drifts(before, during) or _remembers(before)):
        return False
    return not _drifts(during[:2], during[1:])


def _drifts(earlier: list[Snapshot], later: list[Snapshot]) -> bool:
    """Tell whether two stretches of time differ by more than their error bars allow."""
    start, end = earlier[0], later[-1]
    changes = [end.cars - start.cars, end.position - start.position]
    if min(x[-1].time - x[0].time for x in (earlier, later)) >= 10:  # or too skewed
        before, after = (
            (x[-1].crossed - x[0].crossed) / (x[-1].time - x[0].time)
            for x in (earlier, later)
        )
        changes.append(after - before)
    return any(_in_sigmas(change) > _SIGMAS for change in changes)


def _in_sigmas(changes: Vector) -> float:
    """Turn Student's t for a mean of 0 into a normal deviate that is as rare."""
    if np.ptp(changes) < 1e-9:  # the replicas are all one, and give no error bar
        return 0.0
    squared = changes.mean() ** 2 / changes.var()
    return math.sqrt((len(changes) - 1) * math.log1p(squared))


def _remembers(snapshots: list[Snapshot]) -> bool:
    """Tell whether the number of cars has too long an autocorrelation time."""
    cars = np.array([snapshot.cars for snapshot in snapshots])
    cars -= cars.mean(axis=1, keepdims=True)
    earlier, later = cars[:-1], cars[1:]
    scale = math.sqrt((earlier**2).sum() * (later**2).sum())
    lag = 1 / (2 * len(later))  # as a share of the burn-in
    return bool((earlier * later).sum() > scale * math.exp(-E_FOLDINGS * lag))


def period(copies: Replicas) -> int:
    """Run on, and return the period of the sites on which all replicas keep in step."""
    history: list[Array] = []
    for _ in range(4 * (copies.v_max + 1)):
        copies.step()
        history.append(copies.cars().mean(axis=0))
    shares = np.array(history)
    certain = shares[:, np.isin(shares, [0, 1]).all(axis=0)]
    periods = range(1, copies.v_max + 2)
    return next((n for n in periods if (certain[n:] == certain[:-n]).all()), 1)
