"""Pure free flow (beta = 1) and pure jam (alpha = 1) at v_max = 2 (chapters 4 and 5).

In both, a configuration's weight is a product over its windows of three sites.
A transfer matrix holds the weight of the window ``abc`` in row ``ab`` and column
``bc``. The pairs come in the order 00, 01, 10, 11. An array of rates gives an
array of results, and a Road may stand for its rate.
"""

import sys
from collections.abc import Callable
from decimal import Decimal

from traffic_lib import core
from traffic_lib._rates import of_rates
from traffic_lib._support import check
from traffic_lib._support.numbers import Arithmetic, warn_of_underflow, wide_decimals
from traffic_lib._support.types import Configuration, Matrix, Number, Probability

__all__ = [
    "free_probability",
    "free_transfer_matrix",
    "jam_probability",
    "jam_transfer_matrix",
]

_Formula = Callable[[str, Number], Number]


@of_rates(pointwise=True)
def free_transfer_matrix(alpha: Probability) -> Matrix:
    """Return the 4 x 4 matrix of free flow. Each column but the last sums to 1.

    Examples
    --------
    >>> free_transfer_matrix(0.25)
    array([[0.75, 1.  , 0.  , 0.  ],
           [0.  , 0.  , 1.  , 0.  ],
           [0.25, 0.  , 0.  , 0.  ],
           [0.  , 0.  , 0.  , 0.  ]])
    """
    return _transfer_matrix(core.p_free, check.rate("alpha", alpha))


@of_rates(pointwise=True)
def jam_transfer_matrix(beta: Probability) -> Matrix:
    """Return the 4 x 4 matrix of a jam. Each row sums to 1.

    Examples
    --------
    >>> jam_transfer_matrix(0.25)
    array([[0.  , 1.  , 0.  , 0.  ],
           [0.  , 0.  , 0.25, 0.75],
           [0.25, 0.75, 0.  , 0.  ],
           [0.  , 0.  , 0.25, 0.75]])
    """
    return _transfer_matrix(core.p_jam, check.rate("beta", beta))


@of_rates(pointwise=True)
def free_probability(configuration: Configuration, alpha: Probability) -> Probability:
    """Return the stationary probability of a configuration when beta = 1.

    Examples
    --------
    >>> free_probability("01000", 0.5), free_probability("01010", 0.5)
    (0.125, 0.0)
    """
    alpha = check.rate("alpha", alpha)
    return _probability(core.free_probability, configuration, alpha)


@of_rates(pointwise=True)
def jam_probability(configuration: Configuration, beta: Probability) -> Probability:
    """Return the stationary probability of a configuration when alpha = 1.

    Examples
    --------
    >>> from fractions import Fraction
    >>> jam_probability("11010", Fraction(1, 2))
    Fraction(1, 28)
    """
    return _probability(core.jam_probability, configuration, check.rate("beta", beta))


def _transfer_matrix(p: _Formula, rate: Probability) -> Matrix:
    numbers = Arithmetic(rate)
    factors = {window: p(window, *numbers.rates) for window in core.configurations(3)}
    return numbers.results(core.transfer_matrix(factors))


def _probability(
    p: _Formula, configuration: Configuration, rate: Probability
) -> Number:
    numbers, text = Arithmetic(rate), check.windowed(configuration, 2)
    value = numbers.result(p(text, *numbers.rates))
    if numbers.kind == "floats" and value < sys.float_info.min:
        with wide_decimals():
            if p(text, Decimal(*numbers.rates)):
                warn_of_underflow("give the rate as a Fraction")
        return 0.0
    return value
