"""The two phases of a long road, and the line on which they coexist."""

from __future__ import annotations

import math
import sys

from traffic_lib._checks import (
    check_float_rate,
    check_open_somewhere,
    check_rate,
    check_v_max,
)
from traffic_lib._numbers import Arithmetic, Number

__all__ = [
    "bulk_current",
    "bulk_density",
    "coexistence_alpha",
    "free_current",
    "free_density",
    "jam_current",
    "jam_density",
    "phase",
]


def free_density(alpha: Number, v_max: int = 2) -> Number:
    """Return the density of free flow, alpha / (1 + v_max alpha).

    Examples
    --------
    >>> free_density(0.5)
    0.25
    """
    alpha = check_rate("alpha", alpha)
    return alpha / (1 + check_v_max(v_max) * alpha)


def free_current(alpha: Number, v_max: int = 2) -> Number:
    """Return the current of free flow, in which every car moves ``v_max`` sites.

    Examples
    --------
    >>> free_current(0.5)
    0.5
    """
    return check_v_max(v_max) * free_density(alpha, v_max)


def jam_density(beta: Number, v_max: int = 2) -> Number:
    """Return the density of a jam, 1 / (1 + s).

    The jam's mean gap is s = beta + beta**2 + ... + beta**v_max.

    Examples
    --------
    >>> jam_density(0.25, v_max=1)
    0.8
    """
    return 1 / (1 + _mean_gap(beta, v_max))


def jam_current(beta: Number, v_max: int = 2) -> Number:
    """Return the current of a jam, in which every hole moves one site to the left.

    Examples
    --------
    >>> jam_current(0.25, v_max=1)
    0.2
    """
    mean_gap = _mean_gap(beta, v_max)
    return mean_gap / (1 + mean_gap)


def coexistence_alpha(beta: Number, v_max: int = 2) -> Number:
    """Return the alpha at which free flow and jam carry the same current.

    Examples
    --------
    >>> coexistence_alpha(0.5)
    0.375
    """
    return _mean_gap(beta, v_max) / check_v_max(v_max)


def phase(alpha: Number, beta: Number, v_max: int = 2) -> str:
    """Return ``"free"``, ``"jammed"`` or ``"coexistence"``.

    A long road carries the smaller of the free and the jammed current. Fractions
    are compared exactly; floats count as on the line when only rounding (a few
    parts in 10**15) parts them from it. ``alpha = beta = 0`` has no phase.

    Examples
    --------
    >>> phase(0.3, 0.6), phase(0.7, 0.4), phase(0.28, 0.4)
    ('free', 'jammed', 'coexistence')
    """
    rounded = check_float_rate("alpha", alpha), check_float_rate("beta", beta)
    numbers = Arithmetic(check_rate("alpha", alpha), check_rate("beta", beta))
    exact = numbers.kind == "fractions"
    alpha, beta = numbers.rates if exact else rounded
    check_open_somewhere(alpha, beta)
    on_line = coexistence_alpha(beta, v_max)
    rounding = 8 * sys.float_info.epsilon
    if alpha == on_line if exact else math.isclose(alpha, on_line, rel_tol=rounding):
        return "coexistence"
    return "free" if alpha < on_line else "jammed"


def bulk_density(alpha: Number, beta: Number, v_max: int = 2) -> Number:
    """Return the density in the middle of a very long road.

    On the coexistence line that is halfway between the free and jammed values.

    Examples
    --------
    >>> bulk_density(0.5, 0.9), bulk_density(0.5, 0.25, v_max=1)
    (0.25, 0.8)
    """
    where = phase(alpha, beta, v_max)
    alpha, beta = _of_one_kind(alpha, beta)
    free, jammed = free_density(alpha, v_max), jam_density(beta, v_max)
    return {"free": free, "jammed": jammed, "coexistence": (free + jammed) / 2}[where]


def bulk_current(alpha: Number, beta: Number, v_max: int = 2) -> Number:
    """Return the current of a very long road.

    Examples
    --------
    >>> bulk_current(0.5, 0.9), bulk_current(0.5, 0.25, v_max=1)
    (0.5, 0.2)
    """
    is_free = phase(alpha, beta, v_max) == "free"
    alpha, beta = _of_one_kind(alpha, beta)
    return free_current(alpha, v_max) if is_free else jam_current(beta, v_max)


def _mean_gap(beta: Number, v_max: int) -> Number:
    beta = check_rate("beta", beta)
    return sum(beta**power for power in range(1, check_v_max(v_max) + 1))


def _of_one_kind(alpha: Number, beta: Number) -> list[Number]:
    numbers = Arithmetic(check_rate("alpha", alpha), check_rate("beta", beta))
    return [numbers.result(rate) for rate in numbers.rates]
