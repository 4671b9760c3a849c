"""The step of traffic_lib/wall.py, with five rates, and cut into moves of one site.

A step in which the jam's rear car drives g sites becomes g + 2 moves: the search that
finds no car, one move for each site, and the stop. Only the first takes any time.
"""

import itertools
from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np

from traffic_lib._engine import markov
from traffic_lib._engine.ends import Ends
from traffic_lib._support.numbers import shifted
from traffic_lib._support.types import Array, Number


class State(NamedTuple):
    """The free stream from ``z`` leftwards, holes, and the jam from ``y`` on.

    ``first`` says that z is the first site allowed behind a car, which matters
    only with five rates. ``receding`` marks the moments within a step at which
    the jam's rearmost car is still on its way.
    """

    z: int
    y: int
    first: bool = False
    receding: bool = False


class Step(NamedTuple):
    to: State
    chance: Number
    found_car: bool = False


class WallChain:
    """The wall's Markov chain, in the road's own numbers or in those of ``convert``."""

    def __init__(self, ends: Ends, convert: Callable[[float], Number] | None = None):
        self.length, self.v_max = ends.length, ends.v_max
        self.five_rates = ends.five_rates
        rates = [ends.numbers.one, *ends.numbers.rates]
        self.one, *rates = [convert(float(x)) for x in rates] if convert else rates
        self.alphas, self.betas = rates[:3], rates[3:]
        self.flags = [False, True] if self.five_rates else [False]
        # The kinds of state at one position, numbered, as (holes, first, receding).
        kinds = itertools.product([False, True], range(self.v_max + 1), self.flags)
        self.kinds = {(h, first, on): n for n, (on, h, first) in enumerate(kinds)}

    def kind(self, state: State) -> int:
        return self.kinds[state.y - state.z - 1, state.first, state.receding]

    def moves(self, state: State) -> Iterator[Step]:
        """Yield the moves from a state. None takes the wall more than one site."""
        z, y, first, receding = state
        end = self.length + 1
        if receding:
            holes = y - z - 1
            goes_on = self.betas[holes] if holes < self.v_max and y < end else 0
            yield Step(State(z, y + 1, first, True), self.one * goes_on)
            yield Step(State(z, y, first), self.one - goes_on)
            return

        none_yet = self.one
        while z >= 1 and z + self.v_max >= y:
            alpha = self.car_chance(z, first)
            found = none_yet * alpha
            leaves = self.betas[self.length - z] if y == end else 0
            yield Step(State(z - 1, y, self.five_rates), found * leaves, True)
            yield Step(State(z - 1, y - 1, self.five_rates), found * (1 - leaves), True)
            z, first, none_yet = z - 1, False, none_yet * (1 - alpha)
        if z <= 0:  # the entrance writes what comes next
            first = self.five_rates and y == 2
        yield Step(State(min(z + self.v_max, y - 1), y, first, True), none_yet)

    def steps(self, state: State) -> Iterator[Step]:
        """Yield what one whole time step can do, following each move to its end."""
        for move in self.moves(state):
            if move.chance == 0:
                continue
            if move.to.receding:
                for rest in self.steps(move.to):
                    yield Step(rest.to, move.chance * rest.chance)
            else:
                yield move

    def car_chance(self, z: int, first: bool) -> Number:
        """Return the probability that the free stream puts a car on site z.

        With five rates, a car on an even site entered on site 2, and one on an odd
        site entered on site 1.
        """
        on_site_1, on_site_2, behind_a_car = self.alphas
        if z % 2 == 0:
            return on_site_2
        return behind_a_car if first else on_site_1

    def gap_at_least(self, holes: int) -> Number:
        """Return the probability that a gap in the jam has this many holes or more."""
        chance = self.one
        for beta in self.betas[:holes]:
            chance = chance * beta
        return chance if holes <= self.v_max else self.one * 0

    def gap_chance(self, holes: int) -> Number:
        stops = 1 - self.betas[holes] if holes < self.v_max else 1
        return self.gap_at_least(holes) * stops

    def level(self, y: int) -> list[State]:
        """List the states at one position, once the first cars have reached it."""
        sites = range(max(y - 1 - self.v_max, 0), y)
        return [State(z, y, first) for z in sites for first in self.flags]


class Table(NamedTuple):
    """The chain written out: rows (z, y, first) of ``states``, and parallel steps."""

    states: Array
    before: Array
    after: Array
    chance: Array
    found_car: Array


def table(chain: WallChain, filling: bool = False) -> Table:
    """List the wall's recurrent states or, with ``filling``, all from an empty road."""
    end, v_max = chain.length + 1, chain.v_max

    def key(state: State) -> int:  # a number that puts the states in order of y
        return 2 * (state.y * end + state.z) + state.first

    # In the bulk, levels two sites apart move alike, so two of them stand for all.
    bulk = range(v_max + 3, end - v_max - 1)
    ends = {*range(1, min(bulk.start, end)), *range(max(bulk.stop, 1), end + 1)}
    copies = {state: 1 for y in ends for state in chain.level(y)}
    for n, y in enumerate(bulk[:2]):
        copies |= dict.fromkeys(chain.level(y), len(bulk[n::2]))
    if filling:
        copies |= {State(z, end): 1 for z in range(0, end, v_max)}

    steps = []
    for state, count in copies.items():
        to, chances, cars = zip(*chain.steps(state), strict=True)
        shift = key(State(2, 2)) * np.arange(count, dtype=np.int64).repeat(len(to))
        alike = [key(state)] * len(to), [*map(key, to)], chances, cars
        before, after, chance, found = (np.tile(column, count) for column in alike)
        steps.append((before + shift, after + shift, chance, found))
    before, after, chance, found = map(np.concatenate, zip(*steps, strict=True))
    keys, before = np.unique(before, return_inverse=True)
    after = keys.searchsorted(after)
    if not filling:
        recurrent = markov.closed_classes(before, after, len(keys))[0]
        keys, kept = keys[recurrent], np.isin(before, recurrent)
        before, after = recurrent.searchsorted([before[kept], after[kept]])
        chance, found = chance[kept], found[kept]
    states = np.column_stack([keys // 2 % end, keys // 2 // end, keys % 2]).astype(int)
    return Table(states, before, after, chance, found)


class WallLaw(NamedTuple):
    """States as parallel arrays. Each has the probability value * 2**exponent."""

    z: Array
    y: Array
    first: Array
    value: Array
    exponent: Array

    @classmethod
    def of(cls, states: Array, values: Array) -> "WallLaw":
        z, y, first = states.T
        return cls(z, y, first, values, np.zeros_like(z))

    def probabilities(self) -> Array:
        if self.value.dtype == object:
            return self.value
        return shifted(self.value, self.exponent)


def found_car(chain: WallChain, law: WallLaw) -> Array:
    """Return, for each state, the chance that a car crosses the wall in this step."""
    v_max = chain.v_max
    chances = np.full((v_max + 2, v_max + 1, 2), chain.one * 0)
    for z, holes, first in np.ndindex(chances.shape):
        moves = chain.moves(State(z, z + holes + 1, bool(first)))
        chances[z, holes, first] += sum(move.chance for move in moves if move.found_car)
    # Beyond the reach of the entrance, only the parity of z matters.
    z = np.minimum(law.z, v_max + (law.z - v_max) % 2)
    return np.asarray(chances[z, np.minimum(law.y - law.z - 1, v_max), law.first])
