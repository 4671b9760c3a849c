"""The road in time: how it fills, and how fast it relaxes (chapter 16).

An empty road is a state of the wall. So to know the road at any later time, we move
the wall that many times, and only then draw the cars.
"""

import math
from contextlib import closing
from dataclasses import dataclass

import numpy as np

from traffic_lib._engine.wall.eigenvalues import spectral_gap
from traffic_lib._engine.wall.solution import check_unique
from traffic_lib._engine.wall.streams import free_stream, jam_stream
from traffic_lib._engine.wall.walk import WallChain, WallLaw, found_car, table
from traffic_lib._support import check, display, limits
from traffic_lib._support.progress import counted_steps
from traffic_lib._support.types import Array
from traffic_lib.fluctuations import current_variance
from traffic_lib.road import Road, ends_of

__all__ = ["Evolution", "current_variance", "evolve", "relaxation_time"]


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

    __repr__ = display.abridged


def evolve(road: Road, steps: int) -> Evolution:
    """Follow the exact law of a road that starts empty.

    Examples
    --------
    >>> filling = evolve(Road(5, alpha=0.5, beta=0.5), steps=2)
    >>> filling.density[1].tolist(), filling.current[0, 0].item()
    ([0.25, 0.5, 0.0, 0.0, 0.0], 0.75)
    """
    ends, steps = ends_of(road), check.integer("steps", steps, 0)
    limits.evolution(ends, steps)
    numbers, chain = ends.numbers, WallChain(ends)
    states, before, after, chance, _ = table(chain, filling=True)
    is_empty_road = (states == (0, road.length + 1, False)).all(axis=1)
    weights = numbers.array(is_empty_road.astype(int).tolist())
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
    place; some choices of 0 and 1 among five rates make that wait exponential. A road
    that cycles for ever gives ``inf``, and one that ends in a single configuration
    gives 0.

    The eigenvalue is bracketed by counting those outside two circles. The result has
    six digits up to 10**8 steps, and one fewer for each further power of ten. Where
    rounding defeats the count, the road is refused.

    Examples
    --------
    >>> round(relaxation_time(Road(6, alpha=0.3, beta=0.6)), 2)
    4.7
    """
    ends = ends_of(road).converted(check.exact_rate)
    limits.eigenvalues(ends, "relaxation_time")
    check_unique(ends)
    gap = spectral_gap(ends)
    return 1 / gap if gap else math.inf
