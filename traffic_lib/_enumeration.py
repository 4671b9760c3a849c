"""The stationary state by brute force: one probability for each configuration."""

from __future__ import annotations

import numpy as np

from traffic_lib import _markov
from traffic_lib._automaton import exit_distance
from traffic_lib._boundaries import Boundaries
from traffic_lib._checks import Cars, as_text
from traffic_lib._numbers import Array, Number
from traffic_lib.chain import _all_cars, _number_of, _transitions
from traffic_lib.road import Road

MAX_LENGTH = {"floats": 20, "fractions": 10, "symbols": 5}
MAX_ELIMINATED_STATES = 1024
MAX_ITERATION_WORK = 5 * 10**9


class EnumeratedSolution:
    def __init__(self, road: Road) -> None:
        self.ends = Boundaries(road)
        self.numbers = self.ends.numbers
        self.road = road
        _check_size(road, self.ends)

        cars = _all_cars(road.length)
        before, after, chance = _transitions(road, self.ends)
        recurrent, *others = _markov.closed_classes(before, after, len(cars))
        if others:
            raise ValueError(
                f"{road} has no unique stationary state: it never passes between "
                f"{as_text(cars[recurrent[0]])} and {as_text(cars[others[0][0]])}"
            )
        kept = np.isin(before, recurrent)
        before, after = (np.searchsorted(recurrent, s[kept]) for s in (before, after))

        self.cars = cars[recurrent]
        self.law = self._solve(before, after, chance[kept])
        self.law_by_number = self.numbers.zeros(len(cars))
        self.law_by_number[recurrent] = self.law

    def _solve(self, before: Array, after: Array, chance: Array) -> Array:
        law: Array | None
        if self.numbers.kind != "floats":
            return _markov.eliminate(before, after, chance, self.numbers.one)
        if len(self.cars) > MAX_ELIMINATED_STATES:
            steps = min(MAX_ITERATION_WORK // len(chance), 200_000)
            law = _markov.iterate(before, after, chance, steps)
        else:
            try:
                with np.errstate(over="raise", invalid="raise"):
                    law = _markov.eliminate(before, after, chance, 1.0)
            except ArithmeticError:
                law = None
        if law is None:
            raise ValueError(
                f"the rates of {self.road} are too extreme for method='enumeration' "
                "to settle in floats; use method='wall'"
            )
        return law

    def probability(self, cars: Cars) -> tuple[Number, int]:
        return self.law_by_number[_number_of(cars)], 0

    def density(self) -> Array:
        return self._occupations(self.law)

    def current(self) -> Number:
        return self.law @ self.ends.exit[exit_distance(self.cars, self.road.v_max)]

    def covariance(self, i: int) -> Array:
        density = self.density()
        pairs = self._occupations(self.law * self.cars[:, i].astype(self.numbers.dtype))
        return np.asarray(pairs - density * density[i])

    def sample(self, count: int, rng: np.random.Generator) -> Cars:
        return self.cars[rng.choice(len(self.law), count, p=self.law.astype(float))]

    def _occupations(self, weights: Array) -> Array:
        return self.numbers.array([weights[site == 1].sum() for site in self.cars.T])


def _check_size(road: Road, ends: Boundaries) -> None:
    kind = ends.numbers.kind
    limit = MAX_LENGTH[kind]
    # Exact numbers grow with every state eliminated, the faster the larger they start.
    if kind == "symbols" and not ends.uniform:
        limit, kind = 4, "symbols with unequal rates"
    elif ends.numbers.bits >= 16:
        limit -= ends.numbers.bits.bit_length() - 4
        kind = f"fractions of {ends.numbers.bits} bits"
    if road.length > limit:
        raise ValueError(
            f"length={road.length:,} is too long for method='enumeration' in {kind}: "
            f"the limit is {limit}. Use method='wall'."
        )
