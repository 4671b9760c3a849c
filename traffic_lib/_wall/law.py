"""The wall's stationary law, for roads of any length.

The states with one position y form a *level*, and moves join only neighbouring
levels. Halve the road again and again. Removing the middle level of a stretch
leaves direct moves between its two end levels, and a linear rule that gives the
middle back from them. In the bulk, stretches of equal length are alike, so only
some log(L) need be worked out. That is few enough to do in long decimals; only
the filling in of the middles is done in floats.
"""

from __future__ import annotations

from collections import defaultdict
from decimal import Decimal
from typing import NamedTuple

import numpy as np

from traffic_lib import _markov
from traffic_lib._boundaries import Boundaries
from traffic_lib._numbers import Array, from_decimal, wide_decimals
from traffic_lib._wall.chain import State, WallChain
from traffic_lib.road import Road

_NEVER = -(10**15)  # the exponent of a level that has no weight


class WallLaw(NamedTuple):
    """States as parallel arrays. Each has the probability value * 2**exponent."""

    z: Array
    y: Array
    first: Array
    value: Array
    exponent: Array

    @classmethod
    def of(cls, states: list[State], values: Array) -> WallLaw:
        z, y, first, _ = np.array(states).T
        return cls(z, y, first, values, np.zeros_like(z))

    def probabilities(self) -> Array:
        if self.value.dtype == object:
            return self.value
        return _shifted(self.value, self.exponent)


class _TrappedError(Exception):
    """Rates of 0 and 1 keep the wall for ever within a few inner levels."""


def stationary_law(road: Road) -> WallLaw:
    if Boundaries(road).numbers.kind != "floats":
        chain = WallChain(road)
        return _by_elimination(chain, chain.empty_road)
    with wide_decimals():
        chain = WallChain(road, Decimal)
        try:
            return _Halving(chain).solve()
        except _TrappedError as trap:
            law = _by_elimination(chain, *trap.args)
            return law._replace(value=law.value.astype(float))


def _by_elimination(chain: WallChain, start: State) -> WallLaw:
    states, before, after, chance, _ = chain.table(start, recurrent_only=True)
    return WallLaw.of(states, _markov.eliminate(before, after, chance, chain.one))


class _Stretch(NamedTuple):
    moves: Array  # between the two end levels, by way of everything inside
    middle_from: list[tuple[Array, int]]  # each end's share, as floats * 2**exponent


class _Halving:
    def __init__(self, chain: WallChain) -> None:
        self.chain = chain
        flags = [False, True] if chain.five_rates else [False]
        self.phases = [
            (holes, first, receding)
            for receding in (False, True)
            for holes in range(chain.v_max + 1)
            for first in flags
        ]
        self.size = len(self.phases)
        self.stretches: dict[tuple[int, int], _Stretch] = {}

    def solve(self) -> WallLaw:
        end, size = self.chain.length + 1, self.size
        values = np.zeros((end + 1, size))  # row y is level y
        exponents = np.full(end + 1, _NEVER)
        for y, level in zip((1, end), self._end_levels().reshape(2, -1), strict=True):
            values[y], exponents[y] = _as_floats(level)
        self._fill_in(values, exponents)

        values = values[1:, : size // 2]  # the rest are moments within a step
        exponents = exponents[1:, np.newaxis] - exponents.max()
        values = values / _shifted(values, exponents).sum()
        level, phase = np.nonzero(values)
        holes, first, _ = np.array(self.phases).T
        place = level - holes[phase], level + 1, first[phase]
        return WallLaw(*place, values[level, phase], exponents[level, 0])

    def _end_levels(self) -> Array:
        end, size = self.chain.length + 1, self.size
        moves = self._stretch(1, end).moves.copy()
        moves[:size, :size] += self._moves(1, 1)
        moves[size:, size:] += self._moves(end, end)
        before, after = np.nonzero(moves)
        closed = _markov.closed_classes(before, after, 2 * size)[0]
        moves = moves[np.ix_(closed, closed)]
        before, after = np.nonzero(moves)
        weights = np.full(2 * size, Decimal(0))
        weights[closed] = _markov.eliminate(
            before, after, moves[before, after], Decimal(1)
        )
        return weights

    def _fill_in(self, values: Array, exponents: Array) -> None:
        """Find the middle of every stretch from its ends, all alike ones at once."""
        lefts_of = {(1, self.chain.length): np.array([1])}
        while lefts_of:
            halves = defaultdict(list)
            for (model, width), lefts in lefts_of.items():
                if width == 1:
                    continue
                half = width // 2
                shares = self._stretch(model, model + width).middle_from
                ends = list(zip((lefts, lefts + width), shares, strict=True))
                powers = [exponents[y] + power for y, (_, power) in ends]
                parts = [values[y] @ share for y, (share, _) in ends]
                values[lefts + half], exponents[lefts + half] = _add(parts, powers)
                halves[self._model(model, half)].append(lefts)
                halves[self._model(model + half, width - half)].append(lefts + half)
            lefts_of = {key: np.concatenate(lefts) for key, lefts in halves.items()}

    def _model(self, left: int, width: int) -> tuple[int, int]:
        """Return the leftmost stretch that has the same moves as this one."""
        bulk = self.chain.v_max + 2
        if left >= bulk and left + width <= self.chain.length:
            left = bulk + (left - bulk) % (2 if self.chain.five_rates else 1)
        return left, width

    def _stretch(self, left: int, right: int) -> _Stretch:
        left, width = key = self._model(left, right - left)
        if key not in self.stretches:
            self.stretches[key] = self._work_out(left, left + width)
        return self.stretches[key]

    def _work_out(self, left: int, right: int) -> _Stretch:
        size = self.size
        if right == left + 1:
            none = np.full((size, size), Decimal(0))
            out, back = self._moves(left, right), self._moves(right, left)
            return _Stretch(np.block([[none, out], [back, none]]), [])

        middle = (left + right) // 2
        moves = np.full((3 * size, 3 * size), Decimal(0))
        at_left, at_right, at_middle = np.arange(3 * size).reshape(3, -1)
        moves[2 * size :, 2 * size :] = self._moves(middle, middle)
        for half, ends in [
            (self._stretch(left, middle), np.r_[at_left, at_middle]),
            (self._stretch(middle, right), np.r_[at_middle, at_right]),
        ]:
            moves[np.ix_(ends, ends)] += half.moves

        for k in at_middle[::-1]:  # as in _markov.eliminate, nothing is subtracted
            escape = moves[k, :k].sum()
            if escape == 0:
                raise _TrappedError(self._state(middle, k - 2 * size))
            rows, columns = np.flatnonzero(moves[:k, k]), np.flatnonzero(moves[k, :k])
            moves[rows, k] /= escape
            moves[np.ix_(rows, columns)] += np.outer(moves[rows, k], moves[k, columns])
        visits = moves[: 2 * size, 2 * size :]
        for k in range(1, size):
            earlier = np.flatnonzero(moves[at_middle[:k], at_middle[k]])
            visits[:, k] += visits[:, earlier] @ moves[at_middle[earlier], at_middle[k]]
        shares = [_as_floats(visits[:size]), _as_floats(visits[size:])]
        return _Stretch(moves[: 2 * size, : 2 * size], shares)

    def _state(self, y: int, phase: int) -> State:
        holes, first, receding = self.phases[phase]
        return State(y - 1 - holes, y, first, receding)

    def _moves(self, start: int, finish: int) -> Array:
        """Return the matrix of single moves from one level to another."""
        matrix = np.full((self.size, self.size), Decimal(0))
        for row in range(self.size):
            for to, chance, _ in self.chain.moves(self._state(start, row)):
                if chance and to.y == finish:
                    phase = (to.y - to.z - 1, to.first, to.receding)
                    matrix[row, self.phases.index(phase)] += chance
        return matrix


def _as_floats(decimals: Array) -> tuple[Array, int]:
    largest = decimals.max()
    if largest == 0:
        return np.zeros(decimals.shape), _NEVER
    _, exponent = from_decimal(largest)
    return (decimals / Decimal(2) ** exponent).astype(float), exponent


def _add(parts: list[Array], powers: list[Array]) -> tuple[Array, Array]:
    """Add rows of floats, each scaled by a power of two, and scale the sums alike."""
    sizes = []
    for part, power in zip(parts, powers, strict=True):
        size, shift = np.frexp(part.sum(axis=1))
        sizes.append(np.where(size > 0, power + shift, _NEVER))
    exponent = np.maximum(*sizes)
    left, right = (
        _shifted(part, (power - exponent)[:, np.newaxis])
        for part, power in zip(parts, powers, strict=True)
    )
    return left + right, exponent


def _shifted(values: Array, exponents: Array) -> Array:
    return np.asarray(np.ldexp(values, exponents.clip(-5000, 5000).astype(np.intc)))
