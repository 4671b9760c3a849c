"""The domain wall between free flow and jam (chapters 14 and 15).

The wall state (z, y) stands for a free stream on the sites up to z, then holes, then a
jam from site y on. It moves as a Markov chain of its own, and that solves the road at
every maximum speed. In the bulk its stationary distribution is a sum of powers r**y.

Arrays of rates broadcast, and a Road may stand for its rates and its ``v_max``.
"""

import math
from collections import defaultdict
from decimal import Decimal
from fractions import Fraction

import numpy as np
from numpy.polynomial import Polynomial

from traffic_lib._engine.wall.solution import WallSolution
from traffic_lib._rates import of_rates
from traffic_lib._support import check
from traffic_lib._support.numbers import Arithmetic, as_decimal, wide_decimals
from traffic_lib._support.types import Number, Probability, Vector
from traffic_lib.phases import phase
from traffic_lib.road import Road, ends_of

__all__ = ["characteristic_polynomial", "correlation_length", "wall_distribution"]


def step(
    z: int, y: int, length: int, alpha: Probability, beta: Probability, v_max: int
) -> dict[tuple[int, int], Probability]:
    """Return the distribution of the wall state one step after (z, y).

    This is the chain that the rest of this file solves. ``_engine/wall/walk.py``
    restates it for long roads and five rates, and a test holds the two together.

    >>> step(8, 10, length=16, alpha=0.5, beta=0.5, v_max=2)
    {(7, 9): 0.5, (9, 10): 0.25, (9, 11): 0.125, (9, 12): 0.125}
    """
    after: dict[tuple[int, int], Probability] = defaultdict(int)
    none_yet: Probability = 1
    no_jam = length + 1
    while z >= 1 and z + v_max >= y:  # search for a car that the jam would hold up
        found = none_yet * alpha
        if y < no_jam:
            after[z - 1, y - 1] += found
        else:  # it is the leader, and may leave
            after[z - 1, no_jam] += found * beta
            after[z - 1, length] += found * (1 - beta)
        z, none_yet = z - 1, none_yet * (1 - alpha)
    if y < no_jam:  # none was found, and the jam's rear car drives through its gap
        for gap, chance in enumerate(gap_distribution(beta, v_max)):
            after[y - 1, min(y + gap, no_jam)] += none_yet * chance
    else:
        after[z + v_max, no_jam] += none_yet
    return dict(after)


def gap_distribution(beta: Number, v_max: int) -> list[Number]:
    """Return q(g), the probability that a gap in the jam has g holes."""
    return [1 - beta, *(beta**g * (1 - beta) for g in range(1, v_max)), beta**v_max]


def wall_distribution(road: Road) -> Vector:
    """Return the stationary distribution of y, the jam's first site.

    Index 0 is y = 1. The last of the ``length + 1`` entries is for no jam at all.

    Examples
    --------
    >>> wall_distribution(Road(3, alpha=0.5, beta=0.5, v_max=1)).round(3).tolist()
    [0.143, 0.214, 0.214, 0.429]
    """
    solution = WallSolution(ends_of(road))
    positions = solution.numbers.zeros(road.length + 1)
    np.add.at(positions, solution.wall.y - 1, solution.weights)
    return solution.numbers.results(positions)


def _mode_equation(r: Number, alpha: Number, beta: Number, v_max: int) -> Number:
    """Return 1 - G(r), times (r (1 - alpha r))**v_max to clear its denominators.

    G(r) is the mean of r**-x, where x is the wall's advance from one gap to the next.
    A distribution r**y is stationary in the bulk if G(r) = 1.
    """
    hole, car = r * (1 - alpha), r * -alpha + 1
    mean, power = 0, 1
    for chance in gap_distribution(beta, v_max):  # Horner's rule
        mean, power = hole * mean + power * chance, power * car
    return (r * car) ** v_max - mean


@of_rates(pointwise=True)
def characteristic_polynomial(
    alpha: Probability, beta: Probability, v_max: int = 2
) -> Vector:
    """Return the polynomial whose roots r are the wall's modes r**y in the bulk.

    The root r = 1 is divided out, which leaves the degree 2 v_max - 1. The
    coefficients come highest power first, and the first is alpha**v_max. At
    ``v_max=2`` this is the cubic of the matrix F, under r = -beta**2 / lambda.

    Examples
    --------
    >>> characteristic_polynomial(0.25, 0.5, v_max=1).tolist()
    [0.25, -0.5]
    """
    numbers = Arithmetic(check.rate("alpha", alpha), check.rate("beta", beta))
    v_max, (a, b) = check.v_max(v_max), numbers.rates
    if numbers.kind == "floats":  # the division by r - 1 subtracts
        a, b = Fraction(a), Fraction(b)
    r = Polynomial(np.array([0, 1], dtype=object))
    lowest_first = _mode_equation(r, a, b, v_max).coef
    padded = np.append(lowest_first, [0] * (2 * v_max + 1 - len(lowest_first)))
    return numbers.results(np.cumsum(padded[::-1])[:-1] * (-1) ** v_max)


@of_rates(pointwise=True)
def correlation_length(alpha: Probability, beta: Probability, v_max: int = 2) -> float:
    """Return the length over which a boundary layer decays, as a float.

    It is 1 / abs(ln r), where the wall's distribution goes as r**y. It is infinite on
    the coexistence line. Where a rate is 0 or 1 the profile is flat, and this is the
    limit from inside: 0 if a rate is 0, and -1 / ln of the other rate if one is 1.

    Examples
    --------
    >>> round(correlation_length(0.3, 0.6), 4), correlation_length(0.375, 0.5)
    (2.5771, inf)
    """
    where, v_max = phase(alpha, beta, v_max), check.v_max(v_max)
    if where == "coexistence":
        return math.inf
    rates = [check.exact_rate("alpha", alpha), check.exact_rate("beta", beta)]
    if 0 in rates:
        return 0.0

    digits = 40 + max(rate.denominator.bit_length() for rate in rates) // 3
    with wide_decimals(3 * digits):
        a, b = map(as_decimal, rates)
        # Bisect. G(r) is below 1 between r = 1 and the root, and above 1 beyond it.
        inside, outside = Decimal(1), 1 / a if where == "free" else b
        while abs(outside / inside - 1) > min(abs(outside - 1), Decimal(1)) / 10**18:
            r = (inside * outside).sqrt()
            is_inside = _mode_equation(r, a, b, v_max) > 0
            inside, outside = (r, outside) if is_inside else (inside, r)
        return float(1 / abs(outside.ln()))
