"""The cubics that the matrices F and J obey at v_max = 2, and their roots (chapter 9).

Arrays of rates broadcast, and the coefficients or roots then run along the last axis.
A Road may stand for its rates.
"""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from traffic_lib._rates import of_rates
from traffic_lib._support import check
from traffic_lib._support.numbers import Arithmetic, leading_zeros, precise_numbers
from traffic_lib._support.types import Array, Number, Probability

__all__ = ["Eigenvalues", "eigenvalues", "free_cubic", "jam_cubic"]


def _free_cubic(a: Number, b: Number) -> list[Number]:
    return [1, -b * (1 - a - a * b), -a * b**2 * (2 - a), -(a**2) * b**4]


def _jam_cubic(a: Number, b: Number) -> list[Number]:
    return [1, -a * (2 - a), a**2 * b * (1 - a - a * b), a**4 * b**2]


class Eigenvalues(NamedTuple):
    """The eigenvalues lambda of F and mu of J. Index 0 is the book's index 1."""

    free: Array
    jam: Array


@of_rates(pointwise=True)
def free_cubic(alpha: Probability, beta: Probability) -> Array:
    """Return the coefficients of the cubic of F, highest power first.

    Examples
    --------
    >>> free_cubic(0.5, 0.5).tolist()
    [1.0, -0.125, -0.1875, -0.015625]
    """
    numbers = Arithmetic(check.rate("alpha", alpha), check.rate("beta", beta))
    return numbers.results(numbers.array(_free_cubic(*numbers.rates)))


@of_rates(pointwise=True)
def jam_cubic(alpha: Probability, beta: Probability) -> Array:
    """Return the coefficients of the cubic of J, highest power first.

    Examples
    --------
    >>> jam_cubic(0.5, 0.5).tolist()
    [1.0, -0.75, 0.03125, 0.015625]
    """
    numbers = Arithmetic(check.rate("alpha", alpha), check.rate("beta", beta))
    return numbers.results(numbers.array(_jam_cubic(*numbers.rates)))


@of_rates(pointwise=True)
def eigenvalues(alpha: Probability, beta: Probability) -> Eigenvalues:
    """Return the roots of both cubics, as floats.

    Inside the square, lambda_1 < lambda_2 < 0 < lambda_3 and
    mu_3 < 0 < mu_1 < mu_2, with lambda_n mu_n = -(alpha beta)**2. On its edges
    some of them meet.

    Examples
    --------
    >>> free, jam = eigenvalues(0.375, 0.5)  # on the coexistence line
    >>> round(float(free[0]), 12), round(float(free[2] - jam[1]), 12)
    (-0.25, 0.0)
    """
    rates = check.exact_rate("alpha", alpha), check.exact_rate("beta", beta)
    # Two roots close in on each other as a rate vanishes, and the formula for
    # them then cancels more digits than a float has.
    precise = precise_numbers(40 + 8 * leading_zeros(*rates))
    a, b = map(precise.convert, rates)
    free, jam = precise_roots(a, b, precise)
    return Eigenvalues(np.array(free, dtype=float), np.array(jam, dtype=float))


def precise_roots(a: Number, b: Number, precise: Any) -> tuple[Any, Any]:
    mu_3, mu_1, mu_2 = _real_roots(_jam_cubic(a, b), precise)
    return _real_roots(_free_cubic(a, b), precise), [mu_1, mu_2, mu_3]


def _real_roots(cubic: Sequence[Number], precise: Any) -> list[Number]:
    """Return a cubic's three real roots in rising order, by trisecting an angle."""
    _, square, linear, constant = cubic
    if linear == constant == 0:
        return sorted([linear, constant, -square])
    centre = -square / 3
    radius = 2 * precise.sqrt(centre**2 - linear / 3)
    at_centre = ((centre + square) * centre + linear) * centre + constant
    angle = precise.acos(max(-1, min(1, -4 * at_centre / radius**3)))
    turns = [(angle + 2 * precise.pi * n) / 3 for n in (1, 2, 3)]
    return [centre + radius * precise.cos(turn) for turn in turns]
