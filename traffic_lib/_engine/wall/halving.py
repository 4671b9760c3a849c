"""The wall's stationary law, for roads of any length.

The states with one position y form a *level*, and moves join only neighbouring
levels. Halve the road again and again. Removing the middle level of a stretch
leaves direct moves between its two end levels, and a linear rule that gives the
middle back from them. In the bulk, stretches of equal length are alike, so only
some log(L) need be worked out. That is few enough to do in long decimals; only
the filling in of the middles is done in floats.
"""

from collections import defaultdict
from collections.abc import Iterator
from decimal import Decimal

import numpy as np

from traffic_lib._engine import markov
from traffic_lib._engine.wall.walk import State, WallChain, WallLaw
from traffic_lib._support.numbers import from_decimal, shifted
from traffic_lib._support.progress import counted_steps
from traffic_lib._support.types import Array

# Within a stretch, a state's number is its place times the size of a level, plus its
# number in the level.
LEFT, RIGHT, MIDDLE = range(3)
_NEVER = -(10**15)  # the exponent of a level that has no weight


class TrappedError(Exception):
    """Rates of 0 and 1 keep the wall for ever within a few sites of the entrance."""


class Halving:
    """Reduce a chain in decimals to its first and last levels, and fill it in again."""

    def __init__(self, chain: WallChain) -> None:
        self.chain, self.kinds = chain, chain.kinds
        self.size = len(self.kinds)
        self._stretches: dict[tuple[int, int], markov.Elimination] = {}
        # There are about this many unlike stretches, and at a high v_max each is slow.
        self._clock = counted_steps(4 * chain.length.bit_length() + 2 * chain.v_max)

    def law(self) -> WallLaw:
        end, size = self.chain.length + 1, self.size
        values = np.zeros((end + 1, size))  # row y is level y
        exponents = np.full(end + 1, _NEVER, dtype=np.int64)
        steps = self._stretch(1, end).steps()
        steps += [*self._moves(1, LEFT, 1, LEFT), *self._moves(end, RIGHT, end, RIGHT)]
        at_ends = markov.stationary_law(steps, 2 * size, Decimal(1))
        for y, level in zip((1, end), at_ends.reshape(2, -1), strict=True):
            values[y], exponents[y] = _as_floats(level)
        self._fill_in(values, exponents)

        values = values[1:, : size // 2]  # the rest are moments within a step
        exponents = exponents[1:, np.newaxis] - exponents.max()
        values = values / shifted(values, exponents).sum()
        level, kind = np.nonzero(values)
        holes, first, _ = np.array([*self.kinds]).T
        place = level - holes[kind], level + 1, first[kind]
        return WallLaw(*place, values[level, kind], exponents[level, 0])

    def _stretch(self, left: int, right: int) -> markov.Elimination:
        """Remove all the levels between these two."""
        left, width = key = self._model(left, right - left)
        if key not in self._stretches:
            next(self._clock, None)
            kept = range(2 * self.size)
            stretch = markov.Elimination(self._steps(left, left + width), kept)
            if max(stretch.left, default=0) not in kept:
                raise TrappedError
            self._stretches[key] = stretch
        return self._stretches[key]

    def _steps(self, left: int, right: int) -> Iterator[markov.Step]:
        """Yield the steps among the end levels of a stretch and its middle one."""
        if right == left + 1:
            yield from self._moves(left, LEFT, right, RIGHT)
            yield from self._moves(right, RIGHT, left, LEFT)
            return
        middle, size = (left + right) // 2, self.size
        yield from self._moves(middle, MIDDLE, middle, MIDDLE)
        for half, places in [
            ((left, middle), (LEFT, MIDDLE)),
            ((middle, right), (MIDDLE, RIGHT)),
        ]:
            number = [place * size + n for place in places for n in range(size)]
            for source, target, chance in self._stretch(*half).steps():
                yield number[source], number[target], chance

    def _moves(
        self, y: int, place: int, to_y: int, to_place: int
    ) -> Iterator[markov.Step]:
        """Yield the single moves between two levels, numbered by their places."""
        for n, (holes, first, receding) in enumerate(self.kinds, place * self.size):
            state = State(y - 1 - holes, y, first, receding)
            for to, chance, _ in self.chain.moves(state):
                if chance and to.y == to_y:
                    yield n, to_place * self.size + self.chain.kind(to), chance

    def _model(self, left: int, width: int) -> tuple[int, int]:
        """Return the leftmost stretch that has the same moves as this one."""
        bulk = self.chain.v_max + 2
        if left >= bulk and left + width <= self.chain.length:
            left = bulk + (left - bulk) % len(self.chain.flags)
        return left, width

    def _fill_in(self, values: Array, exponents: Array) -> None:
        """Find the middle of every stretch from its ends, all alike ones at once."""
        lefts_of = {(1, self.chain.length): np.array([1])}
        while lefts_of:
            halves = defaultdict(list)
            for (model, width), lefts in lefts_of.items():
                if width == 1:
                    continue
                half, shares = width // 2, self._shares(model, model + width)
                ends = list(zip((lefts, lefts + width), shares, strict=True))
                powers = [exponents[y] + power for y, (_, power) in ends]
                parts = [values[y] @ share for y, (share, _) in ends]
                values[lefts + half], exponents[lefts + half] = _add(parts, powers)
                halves[self._model(model, half)].append(lefts)
                halves[self._model(model + half, width - half)].append(lefts + half)
            lefts_of = {key: np.concatenate(lefts) for key, lefts in halves.items()}

    def _shares(self, left: int, right: int) -> list[tuple[Array, int]]:
        """Return, for each end level, the matrix that gives its share of the middle."""
        size = self.size
        each_end_state = np.eye(2 * size, dtype=object) * Decimal(1)
        weights = self._stretch(left, right).weights(dict(enumerate(each_end_state)))
        shares = np.full((2 * size, size), Decimal(0))
        for n in range(size):
            shares[:, n] += weights[MIDDLE * size + n]
        return [_as_floats(shares[:size]), _as_floats(shares[size:])]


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
        shifted(part, (power - exponent)[:, np.newaxis])
        for part, power in zip(parts, powers, strict=True)
    )
    return left + right, exponent
