"""Two eigenvalues of the wall's matrix Q, from the zeros x of det(1 - x Q).

An eigenvalue is 1 / x, and is given here by its decay rate, ln abs(x).
"""

import math
from collections.abc import Callable

import numpy as np

from traffic_lib._engine import markov
from traffic_lib._engine.ends import Ends
from traffic_lib._engine.wall.contour import Contour
from traffic_lib._engine.wall.pivots import Determinant
from traffic_lib._engine.wall.walk import WallChain, table
from traffic_lib._support.progress import counted_steps
from traffic_lib._support.types import Vector

_SLOWEST, _FASTEST = 1e-11, 250.0  # the decay rates that floats can tell from 0 and inf


def log_largest_eigenvalue(determinant: Determinant, k: float) -> float:
    """Return it for Q with each step that finds a car weighted by exp(k).

    Q has no negative entry, so 1 / x exceeds its largest eigenvalue exactly when every
    pivot is positive. At most one car is found in a step, so the answer is from 0 to k.
    """

    def exceeds(logs: Vector) -> Vector:
        return np.asarray(determinant.negative_pivots(np.exp(-logs), k) == 0)

    return _threshold(exceeds, min(k, 0), max(k, 0), 2e-16)


def spectral_gap(ends: Ends) -> float:
    """Return the smallest decay rate of Q's eigenvalues but for 1. Give exact rates.

    The gap is held between two circles: one that has only x = 1 inside it, and one that
    has more. Both are counted, so a poor guess costs time and no accuracy.
    """
    if (gap := _of_an_edge(ends)) is not None:
        return gap
    determinant = Determinant(ends)
    guess = _real_gap(determinant)
    margin = _accuracy(guess) / 3
    contour = Contour(determinant, margin)
    # A circle that cannot be counted is taken for too large, but proves nothing.
    below, above, proved = 0.0, _FASTEST, math.inf
    trials = [guess - margin, guess + margin, _SLOWEST]
    for _ in counted_steps(60):
        trials = [rate for rate in trials if below < rate < above]
        rate = trials[0] if trials else math.sqrt(below * above)
        if (zeros := contour.zeros_inside(rate)) == 1:
            below = rate
        else:
            above, proved = rate, rate if zeros else proved
        if above <= _SLOWEST:
            raise _too_slow(ends) if zeros else _hidden(ends)
        if below < guess < proved < below + _accuracy(below):
            return guess
        if above - below < (1e-11 * below + 1e-15 if zeros else _accuracy(below) / 10):
            break
    rate = below + _accuracy(below)
    if proved > rate and (contour.zeros_inside(rate) or 0) < 2:
        raise _hidden(ends)
    return (below + above) / 2


def _real_gap(determinant: Determinant) -> float:
    """Guess that the eigenvalue is real and positive, as it most often is.

    It then turns one more pivot negative. A zero of a smaller minor turns two at once.
    """

    def negative(logs: Vector) -> Vector:
        return determinant.negative_pivots(np.exp(np.exp(logs)))

    low, high = math.log(_SLOWEST), math.log(_FASTEST)
    turn = _threshold(lambda logs: negative(logs) > 1, low, high, 1e-12)
    if negative(np.array([turn + 1e-12])) == 3:
        turn = _threshold(lambda logs: negative(logs) != 3, turn + 1e-12, high, 1e-12)
    return math.exp(turn)


def _accuracy(rate: float) -> float:
    return max(1e-6 * rate, 1e-14)


def _threshold(
    test: Callable[[Vector], Vector], low: float, high: float, within: float
) -> float:
    """Return where the test first holds, trying 31 points in each round."""
    for _ in counted_steps(math.ceil(math.log((high - low) / within + 1, 32))):
        points = np.linspace(low, high, 33)
        first = np.append(test(points[1:-1]), True).argmax()
        low, high = points[first : first + 2]
    return float(low + high) / 2


def _of_an_edge(ends: Ends) -> float | None:
    """Treat the roads that freeze or cycle, and those that one end alone writes.

    The last are a window on that end's stream, and forget as fast as it does. Q would
    add a long Jordan block at 0, which rounding spreads into a wide ring.
    """
    if not {0, 1} & {*ends.numbers.rates}:
        return None
    steps = table(WallChain(ends.shortened(2 * ends.v_max + 8)))
    if len(steps.states) == 1:
        return math.inf
    if markov.period(steps.before, steps.after) > 1:
        return 0.0
    (alpha, on_site_2, behind_a_car), beta = ends.alphas, ends.betas[0]
    if not ends.five_rates:
        if alpha == 1 or ends.v_max <= 2:  # the eigenvalue is the other end's rate
            return math.log1p(1 / (alpha * beta) - 1)
        # A step writes v_max sites of the free stream, whose ripples fade by a
        # factor r at each site, where r**v + alpha (r**(v - 1) + ... + 1) = 0.
        at_least, sites = [alpha] * ends.v_max, ends.v_max
    elif on_site_2 == behind_a_car == 1:
        at_least, sites = [beta, beta * ends.betas[1]], 1
    else:
        return None
    gap = -sites * math.log(abs(np.roots([1, *map(float, at_least)])).max())
    if gap < _SLOWEST:
        raise _too_slow(ends)
    return gap


def _too_slow(ends: Ends) -> ValueError:
    return ValueError(
        f"{ends} relaxes too slowly for floats to tell how slowly: it takes more "
        f"than {1 / _SLOWEST:.0e} steps"
    )


def _hidden(ends: Ends) -> ValueError:
    return ValueError(
        f"the rates of {ends} are so near 0 or 1 that rounding hides its second "
        "eigenvalue; use rates further from them, or exactly on them"
    )
