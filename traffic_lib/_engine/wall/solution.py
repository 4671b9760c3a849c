"""The stationary state as an average, over the wall's law, of two streams."""

from contextlib import suppress
from decimal import Decimal
from functools import cached_property

import numpy as np

from traffic_lib._engine import markov
from traffic_lib._engine.ends import Ends
from traffic_lib._engine.enumeration import transitions
from traffic_lib._engine.wall import streams
from traffic_lib._engine.wall.halving import Halving, TrappedError
from traffic_lib._engine.wall.walk import WallChain, WallLaw, found_car, table
from traffic_lib._support import limits
from traffic_lib._support.numbers import from_decimal, wide_decimals
from traffic_lib._support.types import Array, Cars, Number


class WallSolution:
    def __init__(self, ends: Ends) -> None:
        limits.wall(ends)
        check_unique(ends)
        self.ends, self.numbers, self.chain = ends, ends.numbers, WallChain(ends)
        self.wall = _stationary_law(ends)
        self.weights = self.wall.probabilities()

    def law(self) -> Array:
        """Add up the roads that the wall's states stand for, each with its weight."""
        law = self.numbers.zeros(2**self.ends.length)
        jams = streams.jam_laws(self.chain)
        places = np.column_stack(self.wall[:3]).tolist()
        for (z, y, first), weight in zip(places, self.weights, strict=True):
            for left, p in streams.free_law(self.chain, z, first).items():
                for right, q in jams[y].items():
                    law[int(left.ljust(y - 1, "0") + right, 2)] += weight * p * q
        return law

    @cached_property
    def _streams(self) -> tuple[streams.Stream, ...]:
        given = self.chain, self.wall, self.numbers
        return streams.free_stream(*given), streams.jam_stream(*given)

    def density(self) -> Array:
        free, jam = self._streams
        density = free.cars(self.weights) + jam.cars(self.weights)
        return np.asarray(density if density.dtype == object else density.clip(max=1))

    def current(self) -> Number:
        return (self.weights * found_car(self.chain, self.wall)).sum()

    def covariance(self, i: int) -> Array:
        density = self.density()
        covariance = -density * density[[i]]
        for stream, other in (self._streams, self._streams[::-1]):
            # Given the wall, the two streams are independent.
            with_car_from_other = self.weights * other.leads_to_car(i)[other.start]
            covariance += stream.pairs(self.weights, i)
            covariance += stream.cars(with_car_from_other)
        return np.asarray(covariance)

    def probability(self, cars: Cars) -> tuple[Number, int]:
        if self.numbers.kind != "floats":
            fits, chances = streams.fitting_states(self.chain, self.wall, cars)
            return (self.weights[fits] * chances).sum(), 0
        with wide_decimals():
            chain = WallChain(self.ends, Decimal)
            fits, chances = streams.fitting_states(chain, self.wall, cars)
            terms = zip(self.wall.value[fits], self.wall.exponent[fits], strict=True)
            weights = [Decimal(x) * Decimal(2) ** int(power) for x, power in terms]
            return from_decimal(Decimal(chances @ np.array(weights)))

    def sample(self, count: int, rng: np.random.Generator) -> Cars:
        drawn = rng.choice(len(self.weights), count, p=self.weights.astype(float))
        z, y, first = (places[drawn] for places in self.wall[:3])
        return streams.draw(WallChain(self.ends, float), z, y, first, rng)


def _stationary_law(ends: Ends) -> WallLaw:
    """Solve the wall's chain: by halving in floats, and otherwise state by state."""
    with wide_decimals():
        chain = WallChain(ends)
        if ends.numbers.kind == "floats":
            with suppress(TrappedError):
                return Halving(WallChain(ends, Decimal)).law()
            chain = WallChain(ends.shortened(12), Decimal)  # it gets no further
        states, before, after, chance, _ = table(chain)
        steps = markov.listed(before, after, chance)
        law = markov.stationary_law(steps, len(states), chain.one)
    return WallLaw.of(states, law.astype(ends.numbers.dtype))


def check_unique(ends: Ends) -> None:
    """Refuse a road that has several stationary states."""
    ends.check_open()
    if ends.five_rates and not all(ends.numbers.rates):
        # Which states reach which depends only on the rates that are 0 or 1, and on
        # the parity of the length. The full chain of a short road can tell us.
        alike = ends.shortened(6).converted(lambda _, x: {0: 0, 1: 1}.get(x, 0.5))
        before, after, _ = transitions(alike)
        if len(markov.closed_classes(before, after, 2**alike.length)) > 1:
            raise ValueError(
                f"{ends} has no unique stationary state: its rates of 0 and 1 keep "
                "some starts from ever leading to others"
            )
