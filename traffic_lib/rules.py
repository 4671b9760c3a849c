"""One step of the automaton on one configuration."""

from __future__ import annotations

from collections import defaultdict

import numpy as np

from traffic_lib import _automaton
from traffic_lib._boundaries import Boundaries, check_road
from traffic_lib._checks import Configuration, as_text, check_configuration
from traffic_lib._numbers import Array, Number
from traffic_lib.road import Road

__all__ = ["bond_currents", "successors"]


def successors(road: Road, configuration: Configuration) -> dict[str, Number]:
    """Return each configuration that can follow this one, with its probability.

    Every car moves as far as its gap and ``v_max`` allow. A car within reach of
    the exit leaves with probability beta, or else stops on the last site. A new
    car tries the empty sites within ``v_max`` of the entrance, farthest first,
    each with probability alpha.

    Examples
    --------
    >>> successors(Road(5, alpha=0.5, beta=0.25), "01010")
    {'00100': 0.125, '00101': 0.375, '10100': 0.125, '10101': 0.375}
    """
    cars = check_configuration(configuration, check_road(road).length)
    ends = Boundaries(road)
    law: dict[str, Number] = defaultdict(int)
    for new, chance in _automaton.outcomes(cars[np.newaxis], road.v_max, ends):
        if chance[0] != 0:
            law[as_text(new[0])] += chance[0]
    return {text: ends.numbers.result(law[text]) for text in sorted(law)}


def bond_currents(road: Road, configuration: Configuration) -> Array:
    """Return the mean number of cars that cross each bond in the next step.

    Entry ``i`` is for the bond between sites ``i`` and ``i + 1``, so entry 0 is
    the entrance and entry ``length`` is the exit.

    Examples
    --------
    >>> bond_currents(Road(5, alpha=0.5, beta=0.25), "01010").tolist()
    [0.5, 0.0, 1.0, 0.0, 1.0, 0.25]
    """
    cars = check_configuration(configuration, check_road(road).length)
    ends = Boundaries(road)
    v_max = road.v_max
    quiet_step = _automaton.update(cars, v_max, entry_site=0, leaves=False)
    currents = ends.numbers.array(_automaton.crossings(cars, quiet_step, 0).tolist())
    for site, chance in enumerate(ends.entry[_automaton.entry_room(cars, v_max)]):
        currents[:site] += np.full(site, chance)
    currents[-1] = ends.exit[int(_automaton.exit_distance(cars, v_max))]
    return ends.numbers.results(currents)
