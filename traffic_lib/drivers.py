"""Drivers who sometimes go more slowly than they could (chapter 17).

Pass one as ``drivers=`` to :func:`~traffic_lib.simulate` or
:func:`~traffic_lib.measure`. In each step every car works out the speed that it
wants, and may then dawdle, which takes one off that speed.

The ends of an open road have their own coins and no dawdling. A car enters as
it does without noise, and arrives at full speed. If the speed that the leading
car wants would take it past the last site, it leaves with probability beta, and
otherwise goes to the last site. At ``v_max=1`` both kinds of driver therefore
give the model of Evans, Rajewsky and Speer, whose hopping probability is one
minus the noise.
"""

from dataclasses import dataclass
from typing import TypeAlias

from traffic_lib._support import check

__all__ = ["FukuiIshibashi", "NagelSchreckenberg"]


@dataclass(frozen=True)
class FukuiIshibashi:
    """Drivers who reach any speed at once, and dawdle only at full speed.

    A car wants to move min(gap, v_max) sites. If that is ``v_max``, it moves
    one site fewer with probability ``delay``.

    Parameters
    ----------
    delay
        A probability. Zero gives the deterministic rule.

    Examples
    --------
    >>> from traffic_lib import Ring, simulate
    >>> drivers = FukuiIshibashi(delay=1)
    >>> simulate(Ring(5, 1), 2, initial="10000", drivers=drivers).argmax(axis=1)
    array([0, 1, 2])
    """

    delay: float

    def __post_init__(self) -> None:
        object.__setattr__(self, "delay", check.float_rate("delay", self.delay))


@dataclass(frozen=True)
class NagelSchreckenberg:
    """Drivers who gain speed gradually, and may dawdle at any speed.

    A car that moved u sites in the last step wants to move
    min(u + 1, gap, v_max) sites. Unless that is zero, it moves one site fewer
    with probability ``braking``. At the start every car has u = ``v_max``.

    Parameters
    ----------
    braking
        A probability. Zero removes the noise but keeps the slow acceleration,
        so it gives the deterministic rule only at ``v_max=1``.

    Examples
    --------
    The car that is held up on site 1 then moves one site, and then two.

    >>> from traffic_lib import Ring, simulate
    >>> drivers = NagelSchreckenberg(braking=0)
    >>> simulate(Ring(9, 2), 3, initial="110000000", drivers=drivers).argmax(axis=1)
    array([0, 0, 1, 3])
    """

    braking: float

    def __post_init__(self) -> None:
        object.__setattr__(self, "braking", check.float_rate("braking", self.braking))


Drivers: TypeAlias = FukuiIshibashi | NagelSchreckenberg | None
