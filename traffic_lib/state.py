"""The stationary state of a road, whichever method found it."""

from __future__ import annotations

import math
from fractions import Fraction
from typing import Protocol

import numpy as np

from traffic_lib._checks import (
    MAX_CELLS,
    Cars,
    Configuration,
    Seed,
    check_configuration,
    check_integer,
    check_seed,
)
from traffic_lib._numbers import Arithmetic, Array, Number
from traffic_lib.road import Road

__all__ = ["StationaryState"]


class _Solution(Protocol):
    """What a method provides. Arguments are checked; results are working numbers."""

    numbers: Arithmetic

    def probability(self, cars: Cars) -> tuple[Number, int]:
        """Return (p, e) for the probability p * 2**e; e is 0 unless p is a float."""

    def density(self) -> Array: ...

    def current(self) -> Number: ...

    def covariance(self, i: int) -> Array: ...

    def sample(self, count: int, rng: np.random.Generator) -> Cars: ...


class StationaryState:
    """The law of a road's configurations after a long time.

    Get one from :func:`~traffic_lib.stationary_state`. Index 0 of every array is
    site 1.

    Attributes
    ----------
    road
        The road that was solved.
    method
        The method that solved it.

    Examples
    --------
    >>> from traffic_lib import stationary_state
    >>> state = stationary_state(Road(4, Fraction(1, 2), Fraction(1, 3)))
    >>> state.probability("0100"), state.current()
    (Fraction(388, 8609), Fraction(2590, 8609))
    """

    def __init__(self, road: Road, method: str, solution: _Solution) -> None:
        self.road = road
        self.method = method
        self._solution = solution
        self._numbers = solution.numbers

    def __repr__(self) -> str:
        return f"StationaryState({self.road!r}, method={self.method!r})"

    def probability(self, configuration: Configuration) -> Number:
        """Return the probability of a string, or a sequence, of 0 and 1.

        On a road of thousands of sites every configuration is too rare for a
        float, which rounds to 0.0. Use :meth:`log_probability` there.
        """
        value, exponent = self._scaled_probability(configuration)
        return math.ldexp(value, exponent) if exponent else value

    def log_probability(self, configuration: Configuration) -> Number:
        """Return the natural logarithm of the probability; ``-inf`` if it is zero."""
        value, exponent = self._scaled_probability(configuration)
        if self._numbers.kind == "symbols":
            import sympy

            return sympy.log(value) if value != 0 else -sympy.oo
        if value == 0:
            return -math.inf
        if isinstance(value, Fraction):
            return math.log(value.numerator) - math.log(value.denominator)
        return math.log(value) + exponent * math.log(2)

    def density(self) -> Array:
        """Return, for each site, the probability that it holds a car."""
        return self._numbers.results(self._solution.density())

    def current(self) -> Number:
        """Return the mean number of cars that cross a bond, any bond, in one step."""
        return self._numbers.result(self._solution.current())

    def covariance(self, i: int) -> Array:
        """Return the covariance of the occupation at index ``i`` with every site's.

        Entry ``j`` is ``<t_i t_j> - <t_i><t_j>``. A negative ``i`` counts from
        the exit, as array indices do.
        """
        length = self.road.length
        index = check_integer("i", i, -length, length - 1) % length
        return self._numbers.results(self._solution.covariance(index))

    def sample(self, count: int, seed: Seed = None) -> Cars:
        """Draw independent configurations, as an array of shape (count, length)."""
        count = check_integer("count", count, 0)
        if count * self.road.length > MAX_CELLS:
            raise ValueError(
                f"count={count:,} samples of {self.road.length:,} sites exceed the "
                f"limit of {MAX_CELLS:,} cells; draw them in batches"
            )
        if self._numbers.kind == "symbols":
            raise TypeError(
                f"sample needs floats or fractions as rates, not {self.road}"
            )
        return self._solution.sample(count, check_seed(seed))

    def _scaled_probability(self, configuration: Configuration) -> tuple[Number, int]:
        cars = check_configuration(configuration, self.road.length)
        value, exponent = self._solution.probability(cars)
        return self._numbers.result(value), exponent
