"""The road in time: how it fills, how fast it relaxes, how its current fluctuates."""

from __future__ import annotations

import math
from contextlib import closing
from dataclasses import dataclass, replace
from decimal import Decimal

import numpy as np

from traffic_lib import _markov
from traffic_lib._boundaries import Boundaries, check_road
from traffic_lib._checks import check_integer
from traffic_lib._numbers import Array, Number, wide_decimals
from traffic_lib._progress import counted_steps
from traffic_lib._runs import check_run, with_float_rates
from traffic_lib._wall.chain import State, Table, WallChain
from traffic_lib._wall.law import WallLaw
from traffic_lib._wall.solution import check_size, check_solvable, found_car
from traffic_lib._wall.streams import free_stream, jam_stream
from traffic_lib.road import Road

__all__ = ["Evolution", "current_variance", "evolve", "relaxation_time"]

_MAX_LISTED_STATES = 30_000
_MAX_DIAGONALISED_STATES = 6000
_MAX_CELLS = {"floats": 10**8, "fractions": 20_000, "symbols": 60}
_MAX_STEPS = {"floats": 10**7, "fractions": 500, "symbols": 12}
_SMALLEST_GAP = 1e-11


@dataclass(frozen=True, eq=False)
class Evolution:
    """Exact averages at each time, from an empty road.

    Attributes
    ----------
    density
        Shape ``(steps + 1, length)``. Row t is the profile after t steps.
    current
        Shape ``(steps, length + 1)``. Row t holds the mean number of cars that
        cross each bond between times t and t + 1. Column 0 is the entrance, and
        the last column is the exit.
    """

    density: Array
    current: Array


def evolve(road: Road, steps: int) -> Evolution:
    """Follow the exact law of a road that starts empty.

    Examples
    --------
    >>> filling = evolve(Road(5, alpha=0.5, beta=0.5), steps=2)
    >>> filling.density[1].tolist(), filling.current[0, 0].item()
    ([0.25, 0.5, 0.0, 0.0, 0.0], 0.75)
    """
    numbers = Boundaries(check_road(road)).numbers
    check_size(road, _MAX_LISTED_STATES, "evolve", "simulate takes longer roads.")
    steps = check_integer("steps", steps, 0)
    most = min(_MAX_STEPS[numbers.kind], _MAX_CELLS[numbers.kind] // road.length)
    if steps > most:
        raise ValueError(
            f"steps={steps:,} is too many for evolve on {road.length:,} sites in "
            f"{numbers.kind}: the limit is {most:,}. For late times, use "
            "stationary_state."
        )

    chain = WallChain(road)
    states, before, after, chance, _ = chain.table(chain.empty_road)
    weights = numbers.array([int(state == chain.empty_road) for state in states])
    law = WallLaw.of(states, weights)
    free, jam = free_stream(chain, law, numbers), jam_stream(chain, law, numbers)
    crosses_wall = found_car(chain, law)

    density = numbers.zeros((steps + 1, road.length))
    crossed, jammed = numbers.zeros((2, steps + 1))
    with closing(counted_steps(steps + 1, None)) as clock:
        for time in clock:
            in_jam = jam.cars(weights)
            density[time] = free.cars(weights) + in_jam
            crossed[time], jammed[time] = weights @ crosses_wall, in_jam.sum()
            flows, weights = weights[before] * chance, numbers.zeros(len(states))
            np.add.at(weights, after, flows)

    # What crosses the wall and does not stay in the jam has left. Each bond before
    # the exit carries that, plus what the sites on its right have gained.
    left = crossed[:-1] - np.diff(jammed)
    current = np.column_stack([np.diff(density, axis=0), left])
    current = current[:, ::-1].cumsum(axis=1)[:, ::-1]
    if numbers.kind == "floats":
        density, current = density.clip(0, 1), current.clip(0, 1)  # rounding
    return Evolution(numbers.results(density), numbers.results(current))


def relaxation_time(road: Road) -> float:
    """Return -1 / ln abs(second eigenvalue) of the road's recurrent configurations.

    This is the time constant of the last stage of relaxation, as a float. Before
    that stage, the wall may need a time proportional to the length to get to its
    place. A road that cycles for ever gives ``inf``, and one that ends in a single
    configuration gives 0.

    Examples
    --------
    >>> round(relaxation_time(Road(6, alpha=0.3, beta=0.6)), 2)
    4.7
    """
    check_run(check_road(road), None, None)
    advice = "On the coexistence line it grows as length**2; off it, it levels off."
    check_size(road, _MAX_DIAGONALISED_STATES, "relaxation_time", advice)
    road = check_road(with_float_rates(road))
    check_solvable(road)
    chain = WallChain(road)
    table = chain.table(chain.empty_road, recurrent_only=True)
    if len(table.states) == 1:
        return 0.0
    if _markov.period(table.before, table.after) > 1:
        return math.inf

    # A drift makes the eigenvectors grow exponentially along the road, and their
    # eigenvalues then drown in rounding. Tilting the steps undoes the growth and,
    # being a change of basis, moves no eigenvalue.
    sizes = abs(np.linalg.eigvals(_tilted(table, _best_tilt(road))))
    second = np.sort(sizes)[-2]
    if second > 1 - _SMALLEST_GAP:
        raise ValueError(
            f"{road} relaxes too slowly for floats to tell how slowly: it takes more "
            f"than {1 / _SMALLEST_GAP:.0e} steps"
        )
    return -1 / math.log(second) if second else 0.0


def current_variance(road: Road) -> Number:
    """Return the limit of Var(cars that have left by time t) / t.

    Examples
    --------
    >>> from fractions import Fraction
    >>> current_variance(Road(4, alpha=Fraction(1, 2), beta=1, v_max=1))
    Fraction(2, 27)
    """
    ends = Boundaries(check_road(road))
    numbers, advice = ends.numbers, "Its value levels off long before."
    check_size(road, _MAX_LISTED_STATES, "current_variance", advice)
    if numbers.kind == "symbols":
        if not ends.uniform:
            raise ValueError(
                f"current_variance in symbols needs one alpha and one beta, not {road}"
            )
        check_size(
            road, 15, "current_variance in symbols", "Give the rates as numbers."
        )
    check_solvable(road)
    with wide_decimals(250):
        chain = WallChain(road, Decimal if numbers.kind == "floats" else None)
        table = chain.table(chain.empty_road, recurrent_only=True)
        _, before, after, chance, found = table
        law = _markov.eliminate(before, after, chance, chain.one)
        flow = law[before] * chance

        # Count cars as they cross the wall; those that have left lag by at most L.
        # Allowing for each state's head start makes the steps' counts uncorrelated.
        surplus = found.astype(int).astype(object) - np.array([flow[found].sum()])
        gain = law - law
        np.add.at(gain, before, chance * surplus)
        likeliest = 0 if numbers.kind == "symbols" else int(np.argmax(law))
        start = _markov.head_starts(before, after, chance, gain, likeliest)
        surprise = surplus + start[after] - start[before]
        return numbers.result((flow * surprise * surprise).sum())


def _tilted(table: Table, tilt: float) -> Array:
    """Return the transition matrix with each step weighted by exp(tilt * advance)."""
    y = np.array([state.y for state in table.states])
    matrix = np.zeros((len(y), len(y)))
    weights = table.chance * np.exp(tilt * (y[table.after] - y[table.before]))
    np.add.at(matrix, (table.before, table.after), weights)
    return matrix


def _best_tilt(road: Road) -> float:
    """Find the tilt at which the wall in the bulk has no drift left."""
    from scipy.optimize import minimize_scalar  # slow to import, and rarely needed

    v_max = road.v_max
    chain = WallChain(replace(road, length=4 * v_max + 8))
    flags = [False, True] if chain.five_rates else [False]
    states = [
        State(y - 1 - holes, y, first)
        for y in (2 * v_max + 2, 2 * v_max + 3)
        for holes in range(v_max + 1)
        for first in flags
    ]
    # In the bulk, states that are two sites apart behave alike.
    index = {(y % 2, y - z, first): n for n, (z, y, first, _) in enumerate(states)}
    steps = [
        (n, index[to.y % 2, to.y - to.z, to.first], chance, to.y - state.y)
        for n, state in enumerate(states)
        for to, chance, _ in chain.steps(state)
    ]

    def growth(tilt: float) -> float:
        matrix = np.zeros((len(states), len(states)))
        for row, column, chance, advance in steps:
            matrix[row, column] += chance * math.exp(tilt * advance)
        return float(abs(np.linalg.eigvals(matrix)).max())

    return float(minimize_scalar(growth, bounds=(-15, 15), method="bounded").x)
