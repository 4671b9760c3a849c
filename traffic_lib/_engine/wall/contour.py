"""Count the zeros of det(1 - x Q) inside a circle, by the argument principle.

The count is the number of times that the determinant winds round 0 as x goes round the
circle. It is a whole number, so rounding cannot bend it. Where rounding is as large as
the determinant, no spacing of the points makes it smooth, and there is no count.
"""

import math
from typing import NamedTuple

import numpy as np

from traffic_lib._engine.wall.pivots import Determinant
from traffic_lib._support import limits
from traffic_lib._support.types import Matrix, Vector

# The most that the logarithm of a factor may change from one point to the next. A zero
# between them would turn it by pi, of which a pole nearby can hide no more than this.
_LARGEST_CHANGE = 1.0
_AT_ONCE = 128  # points, which bounds the memory


class Samples(NamedTuple):
    """The factors at x = exp(rate + i angle), and how fast their logarithms change."""

    angles: Vector
    rates: Vector
    factors: Matrix
    speeds: Vector


class Contour:
    """Points on the upper half of a circle, which the lower half mirrors."""

    def __init__(self, determinant: Determinant, finest: float) -> None:
        self.determinant = determinant
        # The factors that occur once are taken as one, as their turns largely cancel.
        counts = determinant.factors(np.zeros(1, complex)).counts
        self.once, self.counts = counts == 1, np.r_[1, counts[counts > 1]]
        self.most_points = limits.CONTOUR_POINTS * (determinant.v_max + 1)
        near_0 = np.geomspace(finest, 0.2, round(2 * math.log(0.2 / finest)))
        angles = np.r_[0, near_0, np.linspace(0.3, math.pi, 24)]
        factors = np.ones((len(angles), len(self.counts)), complex)
        self.last = Samples(angles, np.full_like(angles, np.inf), factors, 0 * angles)

    def zeros_inside(self, rate: float) -> int | None:
        """Count within the radius exp(rate). Return None if floats are not up to it."""
        samples = Samples(*map(np.copy, self.last))
        while self._move_to_circle(samples, rate):
            angles, _, factors, speeds = samples
            gaps, turns = np.diff(angles), np.angle(factors[1:] / factors[:-1])
            slower, faster = np.sort([speeds[:-1], speeds[1:]], axis=0)
            change = np.maximum(gaps * faster, abs(turns).max(axis=1))
            if change.max() <= _LARGEST_CHANGE:
                zeros = int((turns.sum(axis=0) / math.pi).round() @ self.counts)
                if zeros == 1:  # larger circles need more points than the next will
                    self.last = samples
                return zeros

            pieces = np.ceil(change / _LARGEST_CHANGE).clip(1, 4).astype(int)
            needed = max(pieces.sum(), gaps @ slower / _LARGEST_CHANGE)
            is_too_fine = gaps < 2e-16 * (1 + 4 * angles[1:])
            if needed > self.most_points or (pieces[is_too_fine] > 1).any():
                break
            samples = _subdivided(samples, pieces)
        return None

    @np.errstate(all="ignore")
    def _move_to_circle(self, samples: Samples, rate: float) -> bool:
        """Evaluate the points that are off the circle, and tell if all went well."""
        angles, rates, factors, speeds = samples
        gaps = np.diff(angles)
        spacing = np.minimum(np.r_[gaps, np.inf], np.r_[np.inf, gaps])
        # No zero is as near a point as its neighbours are, so a small offset will do.
        off = np.flatnonzero(abs(rates - rate) > spacing / 16)
        for start in range(0, len(off), _AT_ONCE):
            some = off[start : start + _AT_ONCE]
            nudge = np.minimum(spacing[some], 1 / self.determinant.length) / 4
            x = np.exp(rate + 1j * np.r_[angles[some], angles[some] + nudge])
            try:
                values, _, resonance = self.determinant.factors(x)
            except np.linalg.LinAlgError:
                return False
            merged = np.c_[values[:, self.once].prod(axis=1), values[:, ~self.once]]
            here, beside = np.split(merged, 2)
            speed = abs(beside / here - 1).max(axis=1) / nudge
            if not np.isfinite(speed).all():
                return False
            rates[some], factors[some] = rate, here
            speeds[some] = np.maximum(speed, resonance[: len(some)])
        return True


def _subdivided(samples: Samples, pieces: Vector) -> Samples:
    """Cut each gap into pieces. The new points are on no circle yet."""
    old = np.r_[0, pieces.cumsum()]
    angles = np.interp(np.arange(old[-1] + 1), old, samples.angles)
    rates = np.full_like(angles, np.inf)
    rates[old] = samples.rates
    copies = np.r_[pieces, 1]
    return Samples(angles, rates, *(x.repeat(copies, axis=0) for x in samples[2:]))
