"""The open road: its length, its speed limit and the rates at its two ends."""

import warnings
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from traffic_lib._engine.ends import Ends
from traffic_lib._support import check
from traffic_lib._support.check import shown
from traffic_lib._support.types import Number, Probability

__all__ = ["Road"]


@dataclass(frozen=True)
class Road:
    """A one-lane road that cars enter on the left and leave on the right (chapter 2).

    Parameters
    ----------
    length
        The number of sites, which must exceed ``v_max``.
    alpha
        The probability that an attempt to enter succeeds. At ``v_max=2`` it may
        be a tuple of de Gier's three rates: for site 1 of an empty entrance, for
        site 2, and for site 1 when a car stands on site 2.
    beta
        The probability that a car within reach of the exit leaves. At
        ``v_max=2`` it may be two rates: from the last site, and from the one
        before it.
    v_max
        The most sites that a car moves in one step, from 1 to 20.

    Notes
    -----
    Results follow the rates: floats give floats, ``Fraction`` gives exact
    fractions, and SymPy symbols give rational functions.

    Examples
    --------
    >>> Road(100, alpha=0.3, beta=0.6)
    Road(length=100, alpha=0.3, beta=0.6, v_max=2)
    >>> Road(8, alpha=[0.2, 0.5, 0.1], beta=0.6).alpha
    (0.2, 0.5, 0.1)
    """

    length: int
    alpha: Probability | Sequence[Probability]
    beta: Probability | Sequence[Probability]
    v_max: int = 2

    def __post_init__(self) -> None:
        v_max = check.v_max(self.v_max)
        checked = {
            "v_max": v_max,
            "length": check.length(self.length, v_max),
            "alpha": _check_rates("alpha", self.alpha, 3, v_max),
            "beta": _check_rates("beta", self.beta, 2, v_max),
        }
        for name, value in checked.items():
            object.__setattr__(self, name, value)


def ends_of(road: Road) -> Ends:
    """Check that this is a road, and return it as the engine takes it."""
    if not isinstance(road, Road):
        raise TypeError(f"road must be a Road(length, alpha, beta), not {shown(road)}")
    return Ends(road.length, road.alpha, road.beta, road.v_max, road)


def _check_rates(name: str, value: Any, count: int, v_max: int) -> Number:
    is_array = getattr(value, "ndim", 0) > 0
    if not (is_array or isinstance(value, tuple | list)):
        return check.rate(name, value)
    sweep = "To sweep a rate, make one Road for each value."
    if v_max != 2 or len(value) != count:
        raise ValueError(
            f"{name} must be one rate, or {count} rates at v_max=2, "
            f"not {shown(value)} at v_max={v_max}. {sweep}"
        )
    rates = tuple(check.rate(f"{name}[{i}]", rate) for i, rate in enumerate(value))
    if is_array:
        warnings.warn(
            f"{name}={shown(value)} is read as {count} of the five rates of one road; "
            f"pass a tuple if that is what you mean. {sweep}",
            stacklevel=4,
        )
    return rates
