"""The determinant of 1 - x Q, as a product of pivots, for many x at once.

This is the reduction of halving.py in dense arrays. A stretch of levels is summed up by
its scattering matrix: the weight of all paths that enter it from the left or the right
(two blocks of rows) and leave it to the left or the right (two blocks of columns).
Joining two stretches eliminates the moves between them. The bulk is a stretch joined to
itself again and again, so the cost grows only as log L.

Each factor is a ratio of two principal minors, which no change of scale alters.
That makes the wall's drift harmless, which would drown Q's eigenvalues in rounding.
"""

import math
from collections.abc import Callable
from fractions import Fraction
from itertools import product
from typing import NamedTuple

import numpy as np

from traffic_lib._engine import markov
from traffic_lib._engine.ends import Ends
from traffic_lib._engine.wall.walk import State, WallChain
from traffic_lib._support.types import Array, Matrix, Number, Vector


class Factors(NamedTuple):
    """A row of pivots for each x. Column n is a factor ``counts[n]`` times over.

    Paths that cross n levels, and return, put a ripple like x**n into the pivots. It
    can be faint but for a peak 1 / n wide, where the echoes of all levels are in phase.
    ``resonance`` is the longest stretch whose echoes are so.
    """

    pivots: Matrix
    counts: Vector
    resonance: Vector


class Determinant:
    """Q is the wall's matrix on its recurrent states. Give exact rates."""

    def __init__(self, ends: Ends, rounded: Callable[[Fraction], Number] = float):
        # A short road has every kind of level, and the long one repeats its middle.
        # Rates of 0 and 1 can make the recurrent states differ over v_max levels.
        self.length, self.v_max, v = ends.length, ends.v_max, ends.v_max
        if ends.five_rates or {0, 1} & {*ends.numbers.rates}:
            self.period, self.middle, length = v, v + 4, 2 * v + 8
        else:
            self.period, self.middle, length = 1, v + 1, v + 2
        chain = WallChain(ends.shortened(length, self.period))
        self.repeats = (ends.length - chain.length) // self.period

        holes, _, receding = np.array([*chain.kinds], dtype=int).T
        waiting = np.flatnonzero(1 - receding)
        leftwards = np.flatnonzero((1 - receding) * (holes < v))
        rightwards = np.flatnonzero(receding * (holes > 0))
        left, stay, right = _recurrent_moves(chain, rounded)
        # A move ends in a state that waits for the next step, or it leaves the level.
        ways = stay[..., waiting], left[..., leftwards], right[..., rightwards]
        onward = np.concatenate(ways, axis=-1)
        at_once = onward[0] * receding[:, np.newaxis]  # receding takes no time
        self.steps = (onward + stay @ at_once)[:, :, waiting]
        at_once[:, waiting, waiting] = 1
        self.arrivals = at_once[:, np.r_[rightwards, leftwards]]

    def negative_pivots(self, x: Vector, k: float = 0) -> Vector:
        pivots, counts, _ = self.factors(x, math.exp(k))
        return np.asarray(~(pivots > 0) @ counts)

    @np.errstate(all="ignore")  # far inside the spectrum, the paths sum to infinity
    def factors(self, x: Vector, bonus: float | Vector = 1) -> Factors:
        """Weight every step by x, and one that finds a car by the bonus as well."""
        n = self.steps.shape[2]
        steps = np.tensordot(np.c_[x, x * bonus], self.steps, axes=1)
        visits, within = _sum_of_powers(steps[..., :n])
        levels = self.arrivals[..., :n] @ visits @ steps[..., n:]
        levels = (levels + self.arrivals[..., n:]).swapaxes(0, 1)
        middle = range(self.middle, self.middle + self.period)
        pivots = [*within.swapaxes(0, 1)]
        counts = [1 + self.repeats * (y in middle) for y in range(len(levels))]
        resonance, in_phase = np.zeros(len(x)), np.ones(len(x))

        def joined(left: Array, right: Array, count: int = 1) -> Array:
            both, between = _join(left, right)
            pivots.append(between)
            counts.append(count)
            return both

        road = levels[0]
        for y in range(1, len(levels)):
            for digit in range(self.repeats.bit_length() if y == self.middle else 0):
                if digit == 0:
                    block = levels[y]
                    for level in levels[y + 1 : y + self.period]:
                        block = joined(block, level, self.repeats)
                else:
                    half, block = block, joined(block, block, self.repeats >> digit)
                    is_crossed = block.dtype != object and _balance(block) > 1e-3
                    if np.iscomplexobj(x):
                        in_phase *= is_crossed * _interference(half, block)
                        resonance[in_phase > 0.1] = self.period << digit
                if self.repeats >> digit & 1:
                    road = joined(road, block)
            road = joined(road, levels[y])
        columns = np.repeat(counts, [part.shape[1] for part in pivots])
        return Factors(np.hstack(pivots), columns, resonance)


def _recurrent_moves(chain: WallChain, rounded: Callable[[Fraction], Number]) -> Array:
    """Return the chances, as [left, stay or right; found a car; level; from; to]."""
    size, moves = len(chain.kinds), []
    for y, (holes, first, receding) in product(range(chain.length + 2), chain.kinds):
        state = State(y - 1 - holes, y, first, receding)
        for to, chance, found in chain.moves(state) if state.z >= 0 else []:
            if chance:
                moves.append(
                    (
                        chance,
                        to.y - y + 1,
                        found,
                        y - 1,
                        chain.kind(state),
                        chain.kind(to),
                    )
                )
    chances, *places = zip(*moves, strict=True)
    way, _, level, source, target = index = np.array(places, dtype=int)
    states, before = np.unique(level * size + source, return_inverse=True)
    after = states.searchsorted((level + way - 1) * size + target)
    is_recurrent = np.isin(before, markov.closed_classes(before, after, len(states))[0])
    weights = np.array([*map(rounded, chances)]) * is_recurrent
    table = np.zeros((3, 2, chain.length + 1, size, size), weights.dtype)
    np.add.at(table, tuple(index), weights)
    return table


def _sum_of_powers(loops: Array) -> tuple[Array, Array]:
    """Return the inverse of 1 - loops, and factors of its determinant.

    For real x these are the pivots of Gauss and Jordan, whose signs we need. For
    complex x only their product counts, and LAPACK exchanges rows to keep more digits.
    """
    matrix = np.eye(loops.shape[-1], dtype=int) - loops
    if np.iscomplexobj(matrix):
        return np.linalg.inv(matrix), np.linalg.det(matrix)[..., np.newaxis]
    pivots = np.empty(loops.shape[:-1], loops.dtype)
    for n in range(loops.shape[-1]):
        column = matrix[..., n, np.newaxis].copy()
        pivots[..., n], matrix[..., n], matrix[..., n, n] = column[..., n, 0], 0, 1
        row = matrix[..., n, :] / column[..., n, :]
        matrix -= column * row[..., np.newaxis, :]
        matrix[..., n, :] = row
    return matrix, pivots


def _join(left: Array, right: Array) -> tuple[Array, Array]:
    """Return the scattering matrix of two stretches in a row, and the new pivots."""
    n = left.shape[-1] // 2
    bounced = right[:, :, :n] @ left[:, n:, :]  # leftwards over the join, and out again
    crossings, pivots = _sum_of_powers(bounced[:, :n, n:])
    arriving = np.concatenate([left[:, :n, n:], bounced[:, n:, n:]], axis=1)
    leaving = np.concatenate([bounced[:, :n, :n], right[:, :n, n:]], axis=2)
    both = arriving @ crossings @ leaving
    both[:, :n, :n] += left[:, :n, :n]
    both[:, n:, :n] += bounced[:, n:, :n]
    both[:, n:, n:] += right[:, n:, n:]
    return both, pivots


def _interference(half: Array, whole: Array) -> Vector:
    """Return 1 if the echoes from the two halves are in phase, and 0 if they cancel."""
    n = whole.shape[-1] // 2
    near, both = half[:, :n, :n], whole[:, :n, :n]
    most = (abs(near) + abs(both - near)).sum(axis=(1, 2))
    return np.asarray(abs(both).sum(axis=(1, 2)) / most)


def _balance(stretch: Array) -> Vector:
    """Make the two ways across equally heavy, and return the weight of a round trip.

    A cycle crosses as often one way as the other, so this changes no pivot, and it
    keeps both ways within the range of a float.
    """
    n = stretch.shape[-1] // 2
    ways = stretch[:, :n, n:], stretch[:, n:, :n]
    sizes = [abs(way).max(axis=(1, 2), keepdims=True) for way in ways]
    round_trip = sizes[0] * sizes[1]
    for way, size in zip(ways, sizes, strict=True):
        way *= np.sqrt(round_trip) / (size + 1e-300)
    return np.asarray(round_trip.ravel())
