"""The two phases of a long road, and the line on which they coexist (chapter 13).

The road carries the smaller of two currents: the one that the entrance feeds into
free flow, and the one that the exit draws from a jam.

Arrays of rates broadcast, so that a whole phase diagram is one call. The corner
``alpha = beta = 0`` has no phase: by itself it is refused, and within an array it
gives a warning, with ``nan`` or ``"undefined"`` in its place.

A Road may stand for its rates and its ``v_max``, even if it has five rates. Free flow
may then favour odd or even sites, and its density here is the mean of the two.

>>> free_density(0.5), free_current(0.5), coexistence_alpha(0.5)
(0.25, 0.5, 0.375)
>>> jam_density(0.25, v_max=1), jam_current(0.25, v_max=1)
(0.8, 0.2)
"""

import sys
from typing import Any

import numpy as np

from traffic_lib._rates import Unequal, of_rates
from traffic_lib._support import arrays, check
from traffic_lib._support.types import Array, Number, Probability, Rates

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


@of_rates(five_rates=True)
def free_density(alpha: Rates, v_max: int = 2) -> Probability | Array:
    """Return the density of free flow, alpha / (1 + v_max alpha)."""
    entry = _entry_rate(alpha)
    return entry / (1 + check.v_max(v_max) * entry)


@of_rates(five_rates=True)
def free_current(alpha: Rates, v_max: int = 2) -> Probability | Array:
    """Return the current of free flow, in which every car moves ``v_max`` sites."""
    return check.v_max(v_max) * free_density(alpha, v_max)


@of_rates(five_rates=True)
def jam_density(beta: Rates, v_max: int = 2) -> Probability | Array:
    """Return the density of a jam, 1 / (1 + s).

    The jam's mean gap is s = beta + beta**2 + ... + beta**v_max.
    """
    return 1 / (1 + _mean_gap(beta, v_max))


@of_rates(five_rates=True)
def jam_current(beta: Rates, v_max: int = 2) -> Probability | Array:
    """Return the current of a jam, in which every hole moves one site to the left."""
    mean_gap = _mean_gap(beta, v_max)
    return mean_gap / (1 + mean_gap)


@of_rates(five_rates=True)
def coexistence_alpha(beta: Rates, v_max: int = 2) -> Probability | Array:
    """Return the alpha at which free flow and jam carry the same current."""
    return _mean_gap(beta, v_max) / check.v_max(v_max)


@of_rates(five_rates=True)
def phase(alpha: Rates, beta: Rates, v_max: int = 2) -> Any:
    """Return ``"free"``, ``"jammed"`` or ``"coexistence"``.

    Fractions are compared exactly; floats count as on the line when only rounding
    (a few parts in 10**15) parts them from it. A Road may stand for the arguments.

    Examples
    --------
    >>> phase(0.3, 0.6), phase(0.7, 0.4), phase(0.28, 0.4)
    ('free', 'jammed', 'coexistence')
    >>> phase([0.2, 0.6], 0.5).tolist()
    ['free', 'jammed']
    """
    alpha, beta = _comparable(alpha, beta)
    entry, line = map(np.asarray, (_entry_rate(alpha), coexistence_alpha(beta, v_max)))
    shut = (alpha == 0) & (beta == 0)
    if np.any(shut):
        if entry.ndim == 0:
            raise check.ShutRoadError
        check.warn_of_shut_road()
    rounding = 8 * sys.float_info.epsilon if entry.dtype == float else 0
    on_line = abs(entry - line) <= rounding * np.maximum(entry, line)
    cases = [np.asarray(case, dtype=bool) for case in (shut, on_line, entry < line)]
    names = np.select(cases, ["undefined", "coexistence", "free"], "jammed")
    return arrays.unwrapped(names)


@of_rates(five_rates=True)
def bulk_density(alpha: Rates, beta: Rates, v_max: int = 2) -> Probability | Array:
    """Return the density in the middle of a very long road.

    On the coexistence line that is halfway between the free and jammed values.

    Examples
    --------
    >>> bulk_density(0.5, 0.9), bulk_density(0.5, 0.25, v_max=1)
    (0.25, 0.8)
    """
    alpha, beta = _comparable(alpha, beta)
    free, jammed = free_density(alpha, v_max), jam_density(beta, v_max)
    return _by_phase(phase(alpha, beta, v_max), free, jammed, (free + jammed) / 2)


@of_rates(five_rates=True)
def bulk_current(alpha: Rates, beta: Rates, v_max: int = 2) -> Probability | Array:
    """Return the current of a very long road.

    Examples
    --------
    >>> bulk_current(0.5, 0.9), bulk_current(0.5, 0.25, v_max=1)
    (0.5, 0.2)
    >>> from traffic_lib import Road
    >>> round(bulk_current(Road(2000, (0.1, 0.2, 0.3), 0.6)), 6)
    0.253731
    """
    alpha, beta = _comparable(alpha, beta)
    free, jammed = free_current(alpha, v_max), jam_current(beta, v_max)
    return _by_phase(phase(alpha, beta, v_max), free, jammed, jammed)


def _entry_rate(alpha: Rates | Unequal) -> Number:
    """Return alpha, or the one rate that would let in as many cars as these three."""
    if not isinstance(alpha, Unequal):
        return arrays.rates("alpha", alpha)
    on_site_1, on_site_2, behind_a_car = alpha.rates
    return (on_site_2 * (1 + behind_a_car) + (1 - on_site_2) * on_site_1) / 2


def _mean_gap(beta: Rates | Unequal, v_max: int) -> Number:
    if isinstance(beta, Unequal):
        return beta.rates[0] * (1 + beta.rates[1])
    rate = arrays.rates("beta", beta)
    return sum(rate**power for power in range(1, check.v_max(v_max) + 1))


def _comparable(alpha: Any, beta: Any) -> list[Any]:
    """Return rates whose two currents decide the phase, in one kind of number."""
    if not (isinstance(alpha, Unequal) or isinstance(beta, Unequal)):
        arrays.float_rates("alpha", alpha)
        arrays.float_rates("beta", beta)
        return arrays.of_one_kind(alpha=alpha, beta=beta)
    for name, end in [("alpha", alpha), ("beta", beta)]:
        for rate in end.rates if isinstance(end, Unequal) else [end]:
            if check.exact_rate(name, rate) in (0, 1):
                raise ValueError(
                    f"{name} holds a rate of {rate}, and with five rates that can trap "
                    "the wall at the wrong end; use stationary_state(road)"
                )
    return [alpha, beta]


def _by_phase(where: Number, free: Number, jammed: Number, on_line: Number) -> Number:
    cases = [np.asarray(where) == name for name in ("free", "jammed", "coexistence")]
    return arrays.unwrapped(np.select(cases, [free, jammed, on_line], np.nan))
