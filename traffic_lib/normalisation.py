"""The normalisation Z_L of the diagonal representation, in closed form (chapter 11).

Arrays of lengths and rates broadcast, and a Road may stand for all three arguments.
"""

import sys
from typing import Any

from traffic_lib._rates import of_rates
from traffic_lib._support import check
from traffic_lib._support.numbers import leading_zeros, precise_numbers
from traffic_lib._support.types import Number, Probability
from traffic_lib.spectrum import precise_roots

__all__ = ["log_partition_function", "partition_function"]

_MAX_LENGTH = 10**15


def _from_roots(length: int, a: Number, b: Number, lam: Any, mu: Any) -> Number:
    """Z_L is a sum of powers of the eigenvalues of F and J; a is alpha, b is beta."""
    free = jam = 0
    for i, j, k in [(0, 1, 2), (1, 2, 0), (2, 0, 1)]:
        free += (lam[i] + b**2) / (lam[i] - b) * (lam[j] - lam[k]) * lam[i] ** length
        amplitude = (mu[i] - 2 * a) * (mu[i] - a**2) / (mu[i] - a) ** 2
        jam += amplitude * (mu[j] - mu[k]) * mu[i] ** (length + 1)
    bracket = a**2 * b * (1 - a) * (1 + 2 * a) * free + (1 - b**3) * jam
    spread = (lam[0] - lam[1]) * (lam[1] - lam[2]) * (lam[2] - lam[0])
    distance_from_line = 2 * a - b * (1 + b)
    return b**2 * (1 - a) * (1 - b) * bracket / (a * distance_from_line * spread)


@of_rates(pointwise=True)
def partition_function(length: int, alpha: Probability, beta: Probability) -> float:
    """Return Z_L from de Gier's closed form, as a float.

    On the coexistence line and on the edges of the square, where the formula
    reads 0/0, this is its limit. A Z_L too small for a float raises an error. For
    an exact value, multiply the simple representation's ``partition_function`` by
    alpha * beta.

    Examples
    --------
    >>> round(partition_function(4, 0.5, 0.5), 6)
    0.546387
    """
    value = _precisely(length, alpha, beta)
    if 0 < value < sys.float_info.min:
        raise ValueError(
            f"Z_L at length={length:,} is below {sys.float_info.min:.0e}, the range "
            "of a float; use log_partition_function"
        )
    return float(value)


@of_rates(pointwise=True)
def log_partition_function(length: int, alpha: Probability, beta: Probability) -> float:
    """Return the natural logarithm of Z_L, for up to 10**15 sites.

    Examples
    --------
    >>> round(log_partition_function(100_000, 0.375, 0.5), 3)
    -62627.008
    """
    return float(precise_numbers(30).log(_precisely(length, alpha, beta)))


def _precisely(length: int, alpha: Probability, beta: Probability) -> Any:
    length = check.integer("length", check.length(length, 2), 3, _MAX_LENGTH)
    rates = check.exact_rate("alpha", alpha), check.exact_rate("beta", beta)
    if not any(rates):
        return 0

    # Z_L is a polynomial in the rates: the formula's poles all cancel. A nudge far
    # below a float's resolution steps off them, and extra digits absorb the
    # cancellation. Unequal nudges also leave the line, which ends in two corners.
    nudge_digits = 40 + 2 * leading_zeros(*rates, *(1 - x for x in rates))
    precise = precise_numbers(10 * nudge_digits)
    nudge = precise.mpf(10) ** -nudge_digits
    a, b = map(precise.convert, rates)
    a += nudge * (3 if a < 1 else -3)
    b += nudge * (1 if b < 1 else -1)
    return _from_roots(length, a, b, *precise_roots(a, b, precise))
