"""One step of the automaton, for any road or ring (chapters 1 and 2)."""

from collections import defaultdict

import numpy as np

from traffic_lib import core
from traffic_lib._support import check
from traffic_lib._support.numbers import Arithmetic
from traffic_lib._support.types import Array, Configuration, Number, Probability
from traffic_lib.ring import Ring, check_cars, check_road_or_ring
from traffic_lib.road import Road, ends_of

__all__ = ["bond_currents", "successors"]


def successors(
    road: Road | Ring, configuration: Configuration
) -> dict[str, Probability]:
    """Return each configuration that can follow this one, with its probability.

    Every car moves as far as its gap and ``v_max`` allow. A car within reach of
    the exit leaves with probability beta, or else stops on the last site. A new
    car tries the empty sites within ``v_max`` of the entrance, farthest first,
    each with probability alpha. On a ring nothing is left to chance.

    Examples
    --------
    >>> successors(Road(5, alpha=0.5, beta=0.25), "01010")
    {'00100': 0.125, '00101': 0.375, '10100': 0.125, '10101': 0.375}
    >>> successors(Ring(5, cars=2), "00101")
    {'01010': 1.0}
    """
    numbers, outcomes = _outcomes(road, configuration)
    law: dict[str, Number] = defaultdict(int)
    for _, after, chance in outcomes:
        law[after] += chance
    return {after: numbers.result(law[after]) for after in sorted(law)}


def bond_currents(road: Road | Ring, configuration: Configuration) -> Array:
    """Return the mean number of cars that cross each bond in the next step.

    Entry ``i`` is for the bond between sites ``i`` and ``i + 1``, so entry 0 is
    the entrance and entry ``length`` is the exit. On a ring those are one bond.

    Examples
    --------
    >>> bond_currents(Road(5, alpha=0.5, beta=0.25), "01010").tolist()
    [0.5, 0.0, 1.0, 0.0, 1.0, 0.25]
    """
    numbers, outcomes = _outcomes(road, configuration)
    before = check.configuration(configuration)
    currents = numbers.zeros(road.length + 1)
    for entered, after, chance in outcomes:
        # A car that has entered, and is not behind a bond, has crossed it.
        gained = check.configuration(after).astype(int) - before
        currents[np.cumsum([entered, *-gained]) == 1] += numbers.array([chance])
    return numbers.results(currents)


def _outcomes(
    road: Road | Ring, configuration: Configuration
) -> tuple[Arithmetic, list[tuple[bool, str, Number]]]:
    """List whether a car enters, the next configuration, and the chance of both."""
    before = check.as_text(check_cars(check_road_or_ring(road), configuration))
    length, cars = road.length, [i for i, site in enumerate(before, 1) if site == "1"]
    if isinstance(road, Ring):  # the leader follows the first car, one lap on
        moved = set(core.move(cars, min(cars, default=0) + length, road.v_max))
        sites = ("1" if {i, i + length} & moved else "0" for i in range(1, length + 1))
        return Arithmetic(1.0), [(max(moved, default=0) > length, "".join(sites), 1.0)]

    ends, occupied = ends_of(road), np.array(cars, dtype=int)
    leaves = ends.exit[ends.distance(occupied)]
    return ends.numbers, [
        (entry > 0, core.step(before, entry, exit_open, road.v_max), enters * at_exit)
        for exit_open, at_exit in [(True, leaves), (False, 1 - leaves)]
        for entry, enters in enumerate(ends.entry[ends.room(occupied)])
        if enters * at_exit != 0
    ]
