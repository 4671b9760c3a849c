"""The automaton on 64 roads to a machine word, which makes ``measure`` fast.

Row i of an array is a site, and each bit in the row belongs to one replica. Tests
hold every step here to the car-by-car rule of core.py and drivers.py.
"""

from typing import NamedTuple

import numpy as np

from traffic_lib._engine.ends import Ends
from traffic_lib._support.bits import coins, many_coins, pack, unpack
from traffic_lib._support.types import Cars, Words


class Traffic(NamedTuple):
    """A road or a ring, and its drivers."""

    length: int
    v_max: int
    ends: Ends | None  # in floats, or None for a ring
    noise: float | None = None  # None for the deterministic rule
    gains_speed_slowly: bool = False


class Replicas:
    """Independent copies of a road on which every car moves as far as it can.

    Seen from a site, the rule is a single choice. If there is a car on the site or
    fewer than ``v_max`` sites behind it, the site is filled exactly when the next
    one is, for only then does that car stop here. If there is none, the site gets
    whatever stood ``v_max`` sites behind.

    The same choice serves at the ends, given ``v_max`` imaginary sites before the
    road and one after it. The coins decide which of those hold cars.
    """

    def __init__(self, road: Traffic, cars: Cars, rng: np.random.Generator) -> None:
        self.v_max, self.count = road.v_max, len(cars)
        # After the imaginary sites comes one more row: did a car pass the last site?
        self.rows = np.pad(pack(cars.T), [(road.v_max, 2), (0, 0)])
        width = self.rows.shape[1]
        self.ends = OpenEnds(road.ends, width, rng) if road.ends else None

    def step(self) -> None:
        rows, v_max = self.rows, self.v_max
        sites = rows[v_max:-2]
        if self.ends is None:
            rows[:v_max], rows[-2] = sites[-v_max:], sites[0]
        else:
            for site, arrival in enumerate(self.ends.arrivals(sites)):
                rows[site] = arrival
            rows[-2] = self.ends.shut(sites)

        near = sites
        for distance in range(1, v_max):
            near = near | rows[v_max - distance : -2 - distance]
        behind, ahead = rows[: -2 - v_max], rows[v_max + 1 : -1]

        self.rows = np.empty_like(rows)
        new = self.rows[v_max:-2]
        np.bitwise_xor(behind, ahead, out=new)  # _choose, with no temporary arrays
        new &= near
        new ^= behind
        np.bitwise_and(near[-1], ~rows[-2], out=self.rows[-1])

    def cars(self) -> Cars:
        return unpack(self.rows[self.v_max : -2], self.count).T


class NoisyReplicas(Replicas):
    """Copies of a road whose drivers dawdle, with one plane of bits for each speed.

    Speeds are kept as thresholds: plane k holds the cars that go at least k sites.
    """

    def __init__(self, road: Traffic, cars: Cars, rng: np.random.Generator) -> None:
        super().__init__(road, cars, rng)
        self.gains_speed_slowly = road.gains_speed_slowly
        sites = self.rows[self.v_max : -2]
        self.last_moved = [sites] * (self.v_max + 1)
        # A car that may dawdle has holes ahead, so those sites can share its coin.
        self.sharing = 2 if self.gains_speed_slowly else self.v_max + 1
        shape = (-(-len(sites) // self.sharing), sites.shape[1])
        self.keeps_speed = many_coins(1 - (road.noise or 0), shape, rng)

    def step(self) -> None:
        v_max, sites = self.v_max, self.last_moved[0]
        wanted = self._wanted(sites)
        keeps_speed = next(self.keeps_speed).repeat(self.sharing, axis=0)[: len(sites)]
        if self.ends is not None:
            arrivals, shut = self.ends.arrivals(sites), self.ends.shut(sites)
            for k in range(1, v_max + 1):  # the exit has its own coin
                keeps_speed[-k] |= wanted[k][-k]

        # Dawdling takes one off the speed: plane k then gets what plane k + 1 held.
        goes = wanted
        for k in range(1 if self.gains_speed_slowly else v_max, v_max + 1):
            goes[k] &= keeps_speed
            if k < v_max:
                goes[k] |= wanted[k + 1]

        passed = np.zeros_like(sites[0])
        for k in range(1, v_max + 1):
            if self.ends is not None:
                goes[k][-k:] &= ~shut
            passed |= goes[k][-k]

        landed = np.zeros_like(sites)
        if self.ends is not None:  # only the foremost arrival enters, at full speed
            for site, arrival in enumerate(arrivals):
                landed[:site] &= ~arrival
                landed[site] = arrival
        for k in range(v_max, -1, -1):
            exactly = goes[k] if k == v_max else goes[k] ^ goes[k + 1]
            landed = self.last_moved[k] = self._with_moved(landed, exactly, k)

        self.rows = np.empty_like(self.rows)
        self.rows[v_max:-2], self.rows[-1] = landed, passed

    def _wanted(self, sites: Words) -> list[Words]:
        """Return the planes of the speeds that gaps and drivers allow."""
        v_max = self.v_max
        beyond = sites[:v_max] if self.ends is None else np.zeros_like(sites[:v_max])
        empty = ~np.concatenate([sites, beyond])
        wanted = [sites]
        for k in range(1, v_max + 1):
            wanted.append(wanted[-1] & empty[k : k + len(sites)])
            if self.gains_speed_slowly and k > 1:
                wanted[k] &= self.last_moved[k - 1]
        return wanted

    def _with_moved(self, landed: Words, cars: Words, distance: int) -> Words:
        """Return ``landed`` with these cars added, ``distance`` sites further on."""
        both, staying = np.empty_like(landed), len(cars) - distance
        np.bitwise_or(landed[distance:], cars[:staying], out=both[distance:])
        both[:distance] = landed[:distance]
        if self.ends is None:
            both[:distance] |= cars[staying:]
        return both


class OpenEnds:
    """The coins at both ends of an open road."""

    def __init__(self, ends: Ends, width: int, rng: np.random.Generator) -> None:
        self.five_rates = ends.five_rates
        alphas = ends.alphas if self.five_rates else [ends.alphas[0]] * ends.v_max
        betas = ends.betas if self.five_rates else ends.betas[:1]
        self.entering = [coins(rate, (width,), rng) for rate in alphas]
        self.leaving = [coins(rate, (width,), rng) for rate in betas]

    def arrivals(self, sites: Words) -> list[Words]:
        """Mark each of the first sites that is open and wins its toss.

        The car bound for the foremost of them enters, and holds up the others.
        """
        tosses = [next(coin) for coin in self.entering]
        if self.five_rates:
            on_site_1, on_site_2, behind_a_car = tosses
            tosses = [_choose(sites[1], behind_a_car, on_site_1), on_site_2]
        is_open = ~sites[0]
        for site, toss in enumerate(tosses):
            if site:
                is_open &= ~sites[site]
            toss &= is_open
        return tosses

    def shut(self, sites: Words) -> Words:
        """Mark the replicas whose exit loses its toss."""
        tosses = [next(coin) for coin in self.leaving]
        return ~(_choose(sites[-1], *tosses) if self.five_rates else tosses[0])


def _choose(condition: Words, if_set: Words, if_clear: Words) -> Words:
    return np.asarray(if_clear ^ (condition & (if_set ^ if_clear)))
