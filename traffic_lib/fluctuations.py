"""How the current fluctuates (chapter 16).

The road holds at most L cars, so in the long run we may count cars wherever we like.
It is easiest at the wall: one crosses it in each step in which it finds one.
"""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from traffic_lib._engine.wall.eigenvalues import log_largest_eigenvalue
from traffic_lib._engine.wall.pivots import Determinant
from traffic_lib._engine.wall.solution import check_unique
from traffic_lib._engine.wall.variance import variance
from traffic_lib._support import arrays, check, limits
from traffic_lib._support.progress import counted_steps
from traffic_lib._support.types import Array, Probability
from traffic_lib.road import Road, ends_of

__all__ = ["current_generating_function", "current_variance"]

_LARGEST_K = 30


def current_generating_function(road: Road, k: ArrayLike) -> Any:
    """Return the limit of ln <exp(k N)> / t, where N cars leave in t steps.

    This is the scaled cumulant generating function. Weight each step in which the wall
    finds a car by exp(k), and it is the logarithm of the largest eigenvalue. Its slope
    at k = 0 is the current, and its curvature there is :func:`current_variance`.

    Parameters
    ----------
    road
        A road whose rates are numbers. It starts in its stationary state.
    k
        A number from -30 to 30, or an array of them. The result is in floats.

    Examples
    --------
    >>> road = Road(20, alpha=0.3, beta=0.6)
    >>> current_generating_function(road, [-0.01, 0, 0.01]).round(5).tolist()
    [-0.00374, 0.0, 0.00375]
    """
    ends, ks = ends_of(road).converted(check.exact_rate), _check_k(k)
    limits.eigenvalues(ends, "current_generating_function")
    check_unique(ends)
    determinant, results = Determinant(ends), np.empty(ks.shape)
    for n in counted_steps(ks.size):
        results.flat[n] = log_largest_eigenvalue(determinant, float(ks.flat[n]))
    return arrays.unwrapped(results)


def current_variance(road: Road) -> Probability:
    """Return the limit of Var(cars that have left by time t) / t.

    Examples
    --------
    >>> from fractions import Fraction
    >>> current_variance(Road(4, alpha=Fraction(1, 2), beta=1, v_max=1))
    Fraction(2, 27)
    """
    ends = ends_of(road)
    limits.current_variance(ends)
    check_unique(ends)
    return variance(ends)


def _check_k(k: Any) -> Array:
    message = (
        f"k must be a number from -{_LARGEST_K} to {_LARGEST_K}, or an array of them, "
        f"not {check.shown(k)}"
    )
    try:
        if np.asarray(k).dtype.kind not in "iufO":
            raise TypeError
        ks = np.asarray(k, dtype=float)
    except (TypeError, ValueError, OverflowError):
        raise TypeError(message) from None
    if not np.all(abs(ks) <= _LARGEST_K):
        raise ValueError(message)
    return ks
