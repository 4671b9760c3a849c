"""The rules by which the wall between free flow and jam moves."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from traffic_lib import _markov
from traffic_lib._boundaries import Boundaries
from traffic_lib._numbers import Array, Number
from traffic_lib.road import Road


class State(NamedTuple):
    """The free stream from ``z`` leftwards, holes, and the jam from ``y`` on.

    ``first`` says that z is the first site allowed behind a car, which matters
    only with five rates. ``receding`` marks the moments within a step at which
    the jam's first car is still on its way.
    """

    z: int
    y: int
    first: bool = False
    receding: bool = False


class Step(NamedTuple):
    to: State
    chance: Number
    found_car: bool = False


class Table(NamedTuple):
    """Some states, and the steps between them as parallel arrays."""

    states: list[State]
    before: Array
    after: Array
    chance: Array
    found_car: Array


class WallChain:
    """The wall's Markov chain, in the road's own numbers or in ``kind``."""

    def __init__(self, road: Road, kind: Callable[[Number], Number] | None = None):
        ends = Boundaries(road)
        self.length, self.v_max = road.length, road.v_max
        self.five_rates = not ends.uniform
        self.alphas: Sequence[Number] = ends.alphas
        self.betas: Sequence[Number] = ends.betas
        self.one = ends.numbers.one
        if kind is not None:
            self.alphas = [kind(float(rate)) for rate in ends.alphas]
            self.betas = [kind(float(rate)) for rate in ends.betas]
            self.one = kind(1)
        self.empty_road = State(0, road.length + 1)

    def car_chance(self, z: int, first: bool) -> Number:
        """Return the probability that the free stream puts a car on site z."""
        return self.alphas[1 if z % 2 == 0 else 2 if first else 0]

    def gap_at_least(self, holes: int) -> Number:
        """Return the probability that a gap in the jam has this many holes or more."""
        chance = self.one
        for beta in self.betas[:holes]:
            chance = chance * beta
        return chance if holes <= self.v_max else chance - chance

    def gap_chance(self, holes: int) -> Number:
        stops = 1 - self.betas[holes] if holes < self.v_max else 1
        return self.gap_at_least(holes) * stops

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

    def table(self, start: State, recurrent_only: bool = False) -> Table:
        """List all that can follow ``start``, or just the states that it ends among."""
        steps_from: dict[State, list[Step]] = {}
        waiting = [start]
        while waiting:
            state = waiting.pop()
            if state not in steps_from:
                steps_from[state] = list(self.steps(state))
                waiting += [step.to for step in steps_from[state]]

        states = sorted(steps_from, key=lambda state: (state.y, state))
        index = {state: n for n, state in enumerate(states)}
        rows = [
            (index[state], index[to], chance, found_car)
            for state in states
            for to, chance, found_car in steps_from[state]
        ]
        table = Table(states, *map(np.array, zip(*rows, strict=True)))
        if recurrent_only:
            closed = _markov.closed_classes(table.before, table.after, len(states))
            return self.table(states[closed[0][0]])
        return table
