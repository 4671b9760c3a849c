"""The rule with one byte to a site, for histories and for noisy drivers."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TypeAlias

import numpy as np

from traffic_lib import _automaton
from traffic_lib._bits import coins, unpack, words_for
from traffic_lib._boundaries import Boundaries
from traffic_lib._checks import Cars
from traffic_lib._numbers import Array
from traffic_lib.drivers import FukuiIshibashi, NagelSchreckenberg
from traffic_lib.ring import Ring
from traffic_lib.road import Road

Drivers: TypeAlias = FukuiIshibashi | NagelSchreckenberg | None


def noise(drivers: Drivers) -> float:
    """Return the probability that a driver who may dawdle does so."""
    if isinstance(drivers, NagelSchreckenberg):
        return drivers.braking
    return 0.0 if drivers is None else drivers.delay


class PlainReplicas:
    """Independent copies of a road, one to each row of ``cars``."""

    def __init__(
        self, road: Road | Ring, cars: Cars, rng: np.random.Generator, drivers: Drivers
    ) -> None:
        self.cars = cars
        self._v_max = road.v_max
        self._ring = isinstance(road, Ring)
        self._rng = rng
        self._drivers = drivers
        self._dawdling = coins(noise(drivers), (words_for(cars.size),), rng)
        self._last_speed = np.full_like(cars, road.v_max)
        # How far each of the last v_max sites is from the last one.
        self._to_end = np.arange(road.v_max, dtype=np.uint8)[::-1]
        if isinstance(road, Road):
            ends = Boundaries(road)
            self._entry_up_to = ends.entry.astype(float).cumsum(axis=1)
            self._entry_up_to /= self._entry_up_to[:, -1:]  # end on exactly 1
            self._exit = ends.exit.astype(float)

    def skip(self, steps: Iterable[int]) -> None:
        for _ in steps:
            self.step()

    def count(self, steps: Iterable[int]) -> tuple[Array, Array]:
        """Run on; count each site's cars, and the cars that pass the last site."""
        occupied = np.zeros(self.cars.shape, dtype=np.uint32)
        passed = np.zeros(len(self.cars), dtype=np.uint32)
        for _ in steps:
            passed += self.step()
            occupied += self.cars
        return occupied, passed

    def step(self) -> Array:
        """Move every car. Return whether, in each copy, one passed the last site."""
        v_max = self._v_max
        speed = _automaton.speeds(self.cars, v_max, self._ring)
        if self._drivers is not None:
            speed = self._drive(speed)
        last_sites = speed[:, -v_max:]
        if not self._ring:
            entering, leaves = self._toss_at_the_ends()
            np.minimum(last_sites, self._to_end, out=last_sites, where=~leaves)

        self.cars = _automaton.move(self.cars, speed, v_max, self._ring)
        if isinstance(self._drivers, NagelSchreckenberg):
            self._remember(speed)
        if not self._ring:
            self.cars[:, :v_max] |= entering
            self._last_speed[:, :v_max][entering] = v_max
        return np.asarray((last_sites > self._to_end).any(axis=1))

    def _drive(self, speed: Array) -> Array:
        """Turn the speeds that the gaps allow into those that the drivers choose."""
        v_max = self._v_max
        if isinstance(self._drivers, NagelSchreckenberg):
            speed = np.minimum(speed, self._last_speed + 1)
            may_dawdle = speed > 0
        else:
            may_dawdle = speed == v_max
        if not self._ring:
            may_dawdle[:, -v_max:] &= speed[:, -v_max:] <= self._to_end
        dawdles = unpack(next(self._dawdling), speed.size).reshape(speed.shape)
        return np.asarray(speed - (may_dawdle & dawdles))

    def _toss_at_the_ends(self) -> tuple[Array, Array]:
        """Return which of the first sites gets a car, and whether the exit opens."""
        v_max = self._v_max
        at_entrance, at_exit = self._rng.random((2, len(self.cars), 1))
        up_to = self._entry_up_to[_automaton.entry_room(self.cars, v_max)]
        entering = (up_to[:, :-1] <= at_entrance) & (at_entrance < up_to[:, 1:])
        beta = self._exit[_automaton.exit_distance(self.cars, v_max)]
        return entering, at_exit < beta[:, np.newaxis]

    def _remember(self, speed: Array) -> None:
        """Carry each car's speed to the site on which it lands."""
        length, v_max = speed.shape[1], self._v_max
        landed = np.zeros((len(speed), length + v_max), dtype=np.uint8)
        for distance in range(1, v_max + 1):
            landed[:, distance : distance + length] |= speed * (speed == distance)
        if self._ring:
            landed[:, :v_max] |= landed[:, length:]
        self._last_speed = landed[:, :length]
