"""The chain on all configurations, each numbered by its value in binary."""

import numpy as np

from traffic_lib._engine import markov
from traffic_lib._engine.ends import Ends, speeds
from traffic_lib._support import limits
from traffic_lib._support.check import as_text
from traffic_lib._support.types import Array, Cars, Number


def transitions(ends: Ends) -> tuple[Array, Array, Array]:
    """List all of ``core.successors`` at once: before, after, and the chance."""
    length, v_max = ends.length, ends.v_max
    # What a car adds to the number on each site: nothing before or beyond the road.
    worth = np.pad(2 ** np.arange(length)[::-1], (1, v_max))
    occupied = all_configurations(length)
    counts, steps = occupied.sum(axis=1), []
    for count in range(length + 1):  # roads with as many cars make one array
        before = np.flatnonzero(counts == count)
        cars = np.nonzero(occupied[before])[1].reshape(len(before), count) + 1
        entries, leaves = ends.entry[ends.room(cars)], ends.exit[ends.distance(cars)]
        for reach, at_exit in [(v_max, leaves), (0, 1 - leaves)]:
            moved = worth[cars + speeds(cars, length + 1 + reach, v_max)].sum(axis=1)
            for entry, chance in enumerate(entries.T * at_exit):
                kept = np.flatnonzero(chance)
                steps.append((before[kept], moved[kept] + worth[entry], chance[kept]))
    before, after, chance = map(np.concatenate, zip(*steps, strict=True))
    return before, after, chance


def all_configurations(length: int) -> Cars:
    return np.indices((2,) * length, dtype=np.uint8).reshape(length, -1).T


class EnumeratedSolution:
    """The stationary state by brute force: a probability for each configuration."""

    def __init__(self, ends: Ends) -> None:
        limits.enumeration(ends)
        self.ends, self.numbers = ends, ends.numbers
        occupied = all_configurations(ends.length)
        before, after, chance = transitions(ends)
        recurrent, *others = markov.closed_classes(before, after, len(occupied))
        if others:
            one, other = (as_text(occupied[c[0]]) for c in (recurrent, others[0]))
            raise ValueError(
                f"{ends} has no unique stationary state: it never passes between "
                f"{one} and {other}"
            )
        kept = np.isin(before, recurrent)
        before, after = np.searchsorted(recurrent, [before[kept], after[kept]])
        self.occupied = occupied[recurrent]
        try:
            self.weights = self._solve(before, after, chance[kept])
        except ArithmeticError:
            raise ValueError(
                f"the rates of {ends} are too extreme for method='enumeration' to "
                "settle in floats; use method='wall'"
            ) from None
        self.by_number = self.numbers.zeros(len(occupied))
        self.by_number[recurrent] = self.weights

    def _solve(self, before: Array, after: Array, chance: Array) -> Array:
        size, in_floats = len(self.occupied), self.numbers.kind == "floats"
        if in_floats and size > limits.ELIMINATED_STATES:
            steps = min(limits.ITERATION_WORK // len(chance), 200_000)
            return markov.iterate(before, after, chance, steps)
        listed = markov.listed(before, after, chance)
        law = markov.stationary_law(listed, size, self.numbers.one)
        if in_floats and not np.isclose(law.sum(), 1):
            raise OverflowError
        return law

    def law(self) -> Array:
        return self.by_number

    def probability(self, cars: Cars) -> tuple[Number, int]:
        return self.by_number[int(as_text(cars), 2)], 0

    def density(self) -> Array:
        return self._occupations(self.weights)

    def current(self) -> Number:
        sites = np.arange(1, self.ends.length + 1, dtype=np.int8)
        return self.weights @ self.ends.exit[self.ends.distance(self.occupied * sites)]

    def covariance(self, i: int) -> Array:
        density = self.density()
        with_car = self.weights * self.occupied[:, i].astype(self.numbers.dtype)
        return np.asarray(self._occupations(with_car) - density * density[i])

    def sample(self, count: int, rng: np.random.Generator) -> Cars:
        law = self.weights.astype(float)
        return self.occupied[rng.choice(len(law), count, p=law)]

    def _occupations(self, weights: Array) -> Array:
        return self.numbers.array([weights[s == 1].sum() for s in self.occupied.T])
