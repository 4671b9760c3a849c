"""The variance, per step, of the number of cars that the wall finds (chapter 16)."""

from collections import defaultdict
from decimal import Decimal

import numpy as np

from traffic_lib._engine import markov
from traffic_lib._engine.ends import Ends
from traffic_lib._engine.wall.pivots import Determinant
from traffic_lib._engine.wall.walk import WallChain, table
from traffic_lib._support import check
from traffic_lib._support.numbers import as_decimal, leading_zeros, wide_decimals
from traffic_lib._support.types import Number, Vector


def variance(ends: Ends) -> Number:
    if ends.numbers.kind != "floats":
        return ends.numbers.result(_by_poisson_equation(WallChain(ends)))
    # The smaller the spectral gap, the finer the differences must be. Rare events
    # make it small, and some five rates of 0 and 1 make it exponentially so.
    rates, exact = ends.numbers.rates, ends.converted(check.exact_rate)
    fewest = 50 + 3 * leading_zeros(*rates, *(1 - rate for rate in rates))
    for zeros in (fewest, 4 * fewest, 16 * fewest):
        with wide_decimals(3 * zeros):
            value, error = _by_differences(Determinant(exact, as_decimal), zeros)
            if (
                error < max(value / 10**16, Decimal(10) ** (20 - fewest))
                and value < 1e308
            ):
                return float(value) if value > 10**6 * error else 0.0
    raise ValueError(f"{ends} relaxes too slowly for its variance to be found")


def _by_poisson_equation(chain: WallChain) -> Number:
    """Add up the variances of single steps, having made them uncorrelated.

    Poisson's equation (1 - Q) w = (mean cars found) - current gives each state's w. The
    cars of a step, less the current, plus the change in w, then have mean zero whatever
    went before.
    """
    states, before, after, chance, found = table(chain)
    steps = list(
        zip(before.tolist(), after.tolist(), chance, found.tolist(), strict=True)
    )
    elimination = markov.Elimination(step[:3] for step in steps)
    weight = elimination.weights({min(elimination.left): chain.one})
    total = sum(weight.values())
    current = sum(weight[s] * p * int(car) for s, _, p, car in steps) / total

    surplus: dict[int, Number] = defaultdict(int)
    for source, _, p, car in steps:
        surplus[source] += p * (int(car) - current)
    w = elimination.totals(surplus)
    squares = (
        weight[s] * p * (int(car) - current + w[t] - w[s]) ** 2
        for s, t, p, car in steps
    )
    return sum(squares) / total


def _by_differences(determinant: Determinant, zeros: int) -> tuple[Decimal, Decimal]:
    """Return the generating function's second derivative psi''(0), and its error.

    Weight each step by exp(u) and each car by exp(k). Near u = k = 0 the determinant
    is then a constant times u + psi(k), and long decimals make its differences exact.
    """
    tiny = Decimal(10) ** -zeros

    def u_plus_psi(*points: tuple[Decimal, Decimal]) -> Vector:
        # The first point, where psi is 0, gives the constant.
        x, bonus = np.exp(np.array([(tiny, tiny * 0), *points])).T
        pivots, counts, _ = determinant.factors(x, bonus)
        return np.asarray(tiny * ((pivots[1:] / pivots[0]) ** counts).prod(axis=1))

    current = u_plus_psi((tiny, tiny))[0] / tiny - 1
    # The offset keeps the determinant from being 0 on a road where nothing is random.
    ahead, back = u_plus_psi(*[(tiny**2 - current * k, k) for k in (tiny, -tiny)])
    slowness = (ahead - back) / tiny**2  # about 1 / gap, from the error in the current
    return (ahead + back) / tiny**2 - 2, tiny * (1 + slowness**2)
