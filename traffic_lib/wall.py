"""The domain wall between free flow and jam: where it is, and how far it strays."""

from __future__ import annotations

import math
from decimal import Decimal
from fractions import Fraction

import numpy as np

from traffic_lib._boundaries import check_road
from traffic_lib._checks import check_float_rate, check_rate, check_v_max
from traffic_lib._numbers import Arithmetic, Array, Number, wide_decimals
from traffic_lib._wall.chain import WallChain
from traffic_lib._wall.solution import WallSolution
from traffic_lib.phases import phase
from traffic_lib.road import Road

__all__ = ["characteristic_polynomial", "correlation_length", "wall_distribution"]


def wall_distribution(road: Road) -> Array:
    """Return the stationary law of the wall's position y, the jam's first site.

    Index 0 is y = 1. The last of the ``length + 1`` entries is for no jam at all.

    Examples
    --------
    >>> wall_distribution(Road(3, alpha=0.5, beta=0.5, v_max=1)).round(3).tolist()
    [0.143, 0.214, 0.214, 0.429]
    """
    solution = WallSolution(check_road(road))
    positions = solution.numbers.zeros(road.length + 1)
    np.add.at(positions, solution.law.y - 1, solution.weights)
    return solution.numbers.results(positions)


def characteristic_polynomial(alpha: Number, beta: Number, v_max: int = 2) -> Array:
    """Return the polynomial whose roots r let the wall's law go as r**y in the bulk.

    The root r = 1 is divided out, which leaves the degree 2 v_max - 1. The
    coefficients come highest power first, and the first is alpha**v_max. At
    ``v_max=2`` this is the cubic of the matrix F, under r = -beta**2 / lambda.

    Examples
    --------
    >>> characteristic_polynomial(0.25, 0.5, v_max=1).tolist()
    [0.25, -0.5]
    """
    rates = check_rate("alpha", alpha), check_rate("beta", beta)
    numbers, v_max = Arithmetic(*rates), check_v_max(v_max)
    if numbers.kind == "floats":  # the division by r - 1 subtracts
        rates = Fraction(rates[0]), Fraction(rates[1])
    chain = WallChain(Road(v_max + 1, *rates, v_max))
    alpha = chain.alphas[0]

    # Build (1 - G) r**v (1 - alpha r)**v, lowest power first; G is in chapter 13.
    cleared = np.zeros(2 * v_max + 1, dtype=object)
    held = np.array([chain.one], dtype=object)  # (1 - alpha r)**gap
    searched = [chain.one]  # powers of 1 - alpha
    for _ in range(v_max):
        searched.append(searched[-1] * (1 - alpha))
    for gap in range(v_max + 1):
        factor = chain.gap_chance(gap) * searched[v_max - gap]
        cleared[v_max - gap : v_max + 1] -= held * factor
        if gap < v_max:
            held = np.append(held, 0) - np.insert(held * alpha, 0, 0)
    cleared[v_max:] += held
    return numbers.results(np.cumsum(cleared[::-1])[:-1] * (-1) ** v_max)


def correlation_length(alpha: Number, beta: Number, v_max: int = 2) -> float:
    """Return the length over which a boundary layer decays, as a float.

    It is 1 / abs(ln r), where the wall's law goes as r**y. It is infinite on the
    coexistence line. On the edges of the square the profile is flat, and this is
    the limit from inside: 0 where a rate is 0, and -1 / ln of the other rate where
    one is 1.

    Examples
    --------
    >>> round(correlation_length(0.3, 0.6), 4), correlation_length(0.375, 0.5)
    (2.5771, inf)
    """
    where = phase(alpha, beta, v_max)
    if where == "coexistence":
        return math.inf
    rates = [_as_fraction("alpha", alpha), _as_fraction("beta", beta)]
    if 0 in rates:
        return 0.0

    chain = WallChain(Road(int(v_max) + 1, rates[0], rates[1], v_max))
    digits = 40 + max(rate.denominator.bit_length() for rate in rates) // 3
    with wide_decimals(3 * digits):
        gap_law = [chain.gap_chance(gap) for gap in range(v_max + 1)]
        a, b, *q = (Decimal(x.numerator) / x.denominator for x in rates + gap_law)
        # Between 1 and the root, the mean of r**-(advance in a cycle) is below 1.
        inside, outside = Decimal(1), 1 / a if where == "free" else b
        while abs(outside / inside - 1) > min(abs(outside - 1), 1) / 10**18:
            r = (inside * outside).sqrt()
            mean = Decimal(0)
            for gap, chance in enumerate(q):
                mean = mean * (1 - a) / (1 - a * r) + chance / r**gap
            inside, outside = (r, outside) if mean < 1 else (inside, r)
        return float(1 / abs(outside.ln()))


def _as_fraction(name: str, value: Number) -> Fraction:
    rate = check_rate(name, value)
    return Fraction(
        rate if isinstance(rate, Fraction) else check_float_rate(name, rate)
    )
