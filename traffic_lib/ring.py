"""A road with no ends, and the current that it carries (chapter 1)."""

from dataclasses import dataclass
from fractions import Fraction
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from traffic_lib._support import arrays, check
from traffic_lib._support.types import Array, Cars, Configuration, Probability, Rates
from traffic_lib.road import Road

__all__ = ["Ring", "fundamental_diagram", "relaxing_current"]

_MAX_TIME = 10**12


@dataclass(frozen=True)
class Ring:
    """A one-lane road whose last site is followed by its first.

    Parameters
    ----------
    length
        The number of sites, which must exceed ``v_max``.
    cars
        The number of cars, from 0 to ``length``. It never changes.
    v_max
        The most sites that a car moves in one step, from 1 to 20.

    Examples
    --------
    >>> Ring(100, cars=30)
    Ring(length=100, cars=30, v_max=2)
    """

    length: int
    cars: int
    v_max: int = 2

    def __post_init__(self) -> None:
        v_max = check.v_max(self.v_max)
        length = check.length(self.length, v_max)
        cars = check.integer("cars", self.cars, 0, length)
        for name, value in {"length": length, "cars": cars, "v_max": v_max}.items():
            object.__setattr__(self, name, value)


def fundamental_diagram(density: Rates, v_max: int = 2) -> Probability | Array:
    """Return the current on a ring that has settled, min(v_max rho, 1 - rho).

    Either every car moves at full speed, or every hole moves one site to the
    left. An array of densities gives an array, and a fraction gives a fraction.

    Examples
    --------
    >>> fundamental_diagram([0.25, 0.75]).tolist()
    [0.5, 0.25]
    >>> fundamental_diagram(Fraction(1, 3))
    Fraction(2, 3)
    """
    v_max = check.v_max(v_max)
    if isinstance(density, Fraction):
        return min(v_max * check.rate("density", density), 1 - density)
    rho = arrays.float_rates("density", density)
    return arrays.unwrapped(np.minimum(v_max * rho, 1 - rho))


def relaxing_current(
    density: Rates, time: ArrayLike, v_max: int = 2
) -> Probability | Array:
    r"""Return the mean current on an endless road, some time after a random start.

    At time 0 each site holds a car with probability rho, independently. With
    n = time + 1, Fukś's formula for the step that begins at ``time`` is

    .. math:: j = 1 - \rho - \langle \max(0, 1 - K/n) \rangle,

    where K is the number of cars among (v_max + 1) n sites at the start. It
    tends to :func:`fundamental_diagram`.

    Parameters
    ----------
    density, time
        Numbers, or arrays that broadcast together. Times are integers from 0 to
        10**12. The result is in floats.
    v_max
        The most sites that a car moves in one step.

    Examples
    --------
    >>> relaxing_current(0.5, [0, 1, 100], v_max=1).round(4).tolist()
    [0.25, 0.3125, 0.472]
    """
    from scipy.special import betainc

    v_max = check.v_max(v_max)
    rho = arrays.float_rates("density", density)
    times = np.asarray(time, dtype=object)
    checked = [check.integer("time", t, 0, _MAX_TIME) for t in times.flat]
    rho, n = arrays.broadcast(density=rho, time=np.reshape(checked, times.shape) + 1.0)

    # The mean is a difference of two binomial tails. As incomplete beta functions
    # they cost the same at every time, and no huge coefficient is ever formed.
    crowded = betainc(n, v_max * n + 1, rho)
    crowded_given_a_car = np.where(n > 1, betainc(n - 1, v_max * n + 1, rho), 1)
    return arrays.unwrapped(
        v_max * rho + crowded - (v_max + 1) * rho * crowded_given_a_car
    )


def check_road_or_ring(road: Any) -> Road | Ring:
    if not isinstance(road, Road | Ring):
        raise TypeError(
            "road must be a Road(length, alpha, beta) or a Ring(length, cars), "
            f"not {check.shown(road)}"
        )
    return road


def check_cars(
    road: Road | Ring, value: Configuration, name: str = "configuration"
) -> Cars:
    """Return a configuration that fits this road or ring."""
    cars = check.configuration(value, road.length, name)
    if isinstance(road, Ring) and cars.sum() != road.cars:
        raise ValueError(
            f"{name} must hold the ring's {road.cars} cars, but {check.shown(value)} "
            f"holds {cars.sum()}"
        )
    return cars
