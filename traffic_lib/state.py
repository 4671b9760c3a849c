"""The stationary state of a road, whichever method found it."""

import math
import sys
from collections.abc import Callable
from fractions import Fraction
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import DTypeLike

from traffic_lib import core
from traffic_lib._engine.ends import Ends
from traffic_lib._engine.enumeration import EnumeratedSolution
from traffic_lib._engine.product_sweeps import MatrixProductSolution
from traffic_lib._engine.wall.solution import WallSolution
from traffic_lib._support import check, display, limits
from traffic_lib._support.numbers import warn_of_underflow
from traffic_lib._support.types import Array, Configuration, Number, Probability, Seed
from traffic_lib.road import Road, ends_of

__all__ = ["StationaryState"]


# All three have the methods of a StationaryState, unchecked and in working numbers.
# Their probability is a pair (p, e) for p * 2**e, where e is 0 unless p is a float.
Solution: TypeAlias = EnumeratedSolution | MatrixProductSolution | WallSolution
METHODS: dict[str, Callable[[Ends], Solution]] = {
    "enumeration": EnumeratedSolution,
    "matrix_product": MatrixProductSolution,
    "wall": WallSolution,
}


class StationaryState:
    """The distribution of a road's configurations after a long time (chapter 3).

    Get one from :func:`~traffic_lib.stationary_state`. Index 0 of every array is
    site 1. A notebook shows a summary of it, and the plots take it as it is.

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

    def __init__(self, road: Road, method: str, solution: Solution) -> None:
        self.road = road
        self.method = method
        self._solution = solution
        self._numbers = solution.numbers

    def __repr__(self) -> str:
        return f"StationaryState({self.road!r}, method={self.method!r})"

    def _repr_html_(self) -> str:
        density = None if self._numbers.kind == "symbols" else self.density()
        return display.summary(self.road, self.method, self.current(), density)

    def __reduce_ex__(self, protocol: Any) -> Any:
        if self._numbers.kind != "symbols":
            return super().__reduce_ex__(protocol)
        # SymPy cannot pickle the fields that we work in, so a copy is solved again.
        return solved, (self.road, self.method)

    def law(self) -> dict[str, Probability]:
        """Return the probability of every configuration, on up to 20 sites.

        They come in the order of :func:`~traffic_lib.configurations`, zeros included.

        Examples
        --------
        >>> from traffic_lib import stationary_state
        >>> stationary_state(Road(2, alpha=1, beta=1, v_max=1)).law()
        {'00': 0.0, '01': 0.5, '10': 0.5, '11': 0.0}
        """
        limits.whole_law(ends_of(self.road))
        law = self._numbers.results(self._solution.law()).tolist()
        return dict(zip(core.configurations(self.road.length), law, strict=True))

    def probability(self, configuration: Configuration) -> Probability:
        """Return the probability of a string, or a sequence, of 0 and 1.

        On a road of thousands of sites every configuration is too rare for a
        float, which rounds to 0.0 with a warning. Use :meth:`log_probability` there.
        """
        value, exponent = self._scaled_probability(configuration)
        if not exponent:
            return value
        if math.ldexp(value, exponent) < sys.float_info.min:
            warn_of_underflow("use log_probability")
        return math.ldexp(value, exponent)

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

    def current(self) -> Probability:
        """Return the mean number of cars that cross a bond, any bond, in one step."""
        return self._numbers.result(self._solution.current())

    def covariance(self, i: int) -> Array:
        """Return the covariance of the occupation at index ``i`` with every site's.

        Entry ``j`` is ``<t_i t_j> - <t_i><t_j>``. A negative ``i`` counts from
        the exit, as array indices do.
        """
        length = self.road.length
        index = check.integer("i", i, -length, length - 1) % length
        return self._numbers.results(self._solution.covariance(index))

    def sample(
        self, count: int, seed: Seed | None = None, *, dtype: DTypeLike = np.int64
    ) -> Array:
        """Draw independent configurations, as an array of shape (count, length).

        ``dtype=numpy.uint8`` takes an eighth of the memory, but bytes wrap round in
        products and differences.
        """
        count, dtype = check.integer("count", count, 0), check.dtype(dtype)
        length = self.road.length
        task = f"samples of {length:,} sites"
        limits.at_most("count", count, limits.CELLS // length, task, "Draw batches.")
        if self._numbers.kind == "symbols":
            raise TypeError(
                f"sample needs floats or fractions as rates, not {self.road}"
            )
        return self._solution.sample(count, check.seed(seed)).astype(dtype, copy=False)

    def _scaled_probability(self, configuration: Configuration) -> tuple[Number, int]:
        cars = check.configuration(configuration, self.road.length)
        value, exponent = self._solution.probability(cars)
        return self._numbers.result(value), exponent


def solved(road: Road, method: str) -> StationaryState:
    return StationaryState(road, method, METHODS[method](ends_of(road)))
