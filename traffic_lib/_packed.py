"""The deterministic rule on 64 roads to a machine word.

Row i of an array is a site, and each bit in the row belongs to one replica.
Seen from a site, the rule is a single choice. If there is a car on the site or
fewer than ``v_max`` sites behind it, the site is filled exactly when the next
one is, for only then does that car stop here. If there is none, the site gets
whatever stood ``v_max`` sites behind.

The same choice serves at the ends, given ``v_max`` imaginary sites before the
road and one after it. The coins decide which of those hold cars.
"""

from __future__ import annotations

from collections.abc import Iterable

import numpy as np

from traffic_lib._bits import BitCounter, coins, pack, unpack
from traffic_lib._boundaries import Boundaries
from traffic_lib._checks import Cars
from traffic_lib._numbers import Array
from traffic_lib.ring import Ring
from traffic_lib.road import Road


class PackedReplicas:
    """Independent copies of a road, moved by bitwise operations."""

    def __init__(self, road: Road | Ring, cars: Cars, rng: np.random.Generator) -> None:
        self._v_max = road.v_max
        self._replicas = len(cars)
        # After the imaginary sites comes one more row: did a car pass the end?
        self._rows = np.pad(pack(cars.T), [(road.v_max, 2), (0, 0)])
        width = self._rows.shape[1]
        self._ends = _OpenEnds(road, width, rng) if isinstance(road, Road) else None

    @property
    def cars(self) -> Cars:
        return unpack(self._rows[self._v_max : -2], self._replicas).T

    def skip(self, steps: Iterable[int]) -> None:
        for _ in steps:
            self._step()

    def count(self, steps: Iterable[int]) -> tuple[Array, Array]:
        """Run on; count each site's cars, and the cars that pass the last site."""
        counter = BitCounter(self._rows.shape)
        for _ in steps:
            self._step()
            counter.add(self._rows)
        counts = counter.counts()[:, : self._replicas].T
        return counts[:, self._v_max : -2], counts[:, -1]

    def _step(self) -> None:
        rows, v_max = self._rows, self._v_max
        sites = rows[v_max:-2]
        if self._ends is None:
            rows[:v_max], rows[-2] = sites[-v_max:], sites[0]
        else:
            rows[:v_max], rows[-2] = self._ends.arrivals(sites), self._ends.shut(sites)

        near = sites
        for distance in range(1, v_max):
            near = near | rows[v_max - distance : -2 - distance]
        behind, ahead = rows[: -2 - v_max], rows[v_max + 1 : -1]

        self._rows = np.empty_like(rows)
        new = self._rows[v_max:-2]
        np.bitwise_xor(behind, ahead, out=new)  # _choose, with no temporary arrays
        new &= near
        new ^= behind
        np.bitwise_and(near[-1], ~rows[-2], out=self._rows[-1])


class _OpenEnds:
    """The imaginary sites at both ends of an open road."""

    def __init__(self, road: Road, width: int, rng: np.random.Generator) -> None:
        ends = Boundaries(road)
        self._v_max = road.v_max
        self._five_rates = not ends.uniform
        alphas = ends.alphas if self._five_rates else [ends.alphas[0]] * road.v_max
        betas = ends.betas if self._five_rates else ends.betas[:1]
        self._entering = [coins(float(rate), (width,), rng) for rate in alphas]
        self._leaving = [coins(float(rate), (width,), rng) for rate in betas]

    def arrivals(self, sites: Array) -> Array:
        """Put a car ``v_max`` behind each site that is open and wins its toss.

        The foremost of them enters, and holds up the others.
        """
        tosses = [next(coin) for coin in self._entering]
        if self._five_rates:
            tosses[0] = _choose(sites[1], tosses.pop(), tosses[0])
        blocked = np.bitwise_or.accumulate(sites[: self._v_max])
        return np.asarray(np.array(tosses) & ~blocked)

    def shut(self, sites: Array) -> Array:
        """Put a car beyond the last site wherever the exit loses its toss."""
        tosses = [next(coin) for coin in self._leaving]
        return ~(_choose(sites[-1], *tosses) if self._five_rates else tosses[0])


def _choose(condition: Array, if_set: Array, if_clear: Array) -> Array:
    return np.asarray(if_clear ^ (condition & (if_set ^ if_clear)))
