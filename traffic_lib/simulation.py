"""Run one road and keep its history."""

from __future__ import annotations

from contextlib import closing

import numpy as np

from traffic_lib import _runs
from traffic_lib._checks import (
    MAX_CELLS,
    Cars,
    Configuration,
    Seed,
    check_integer,
    check_seed,
    shown,
)
from traffic_lib._plain import Drivers, PlainReplicas
from traffic_lib._progress import counted_steps
from traffic_lib.ring import Ring
from traffic_lib.road import Road

__all__ = ["simulate"]


def simulate(
    road: Road | Ring,
    steps: int,
    seed: Seed = None,
    *,
    initial: Configuration | None = None,
    drivers: Drivers = None,
    progress: bool | None = None,
) -> Cars:
    """Run the automaton and return every configuration that it passes through.

    Parameters
    ----------
    road
        A :class:`Road` whose rates are numbers, or a :class:`Ring`.
    steps
        How many steps to take, from 0.
    seed
        An integer or a NumPy generator. The same integer gives the same history.
    initial
        The first configuration. By default a road starts empty, and a ring with
        its cars placed uniformly at random.
    drivers
        :class:`FukuiIshibashi` or :class:`NagelSchreckenberg` for noisy drivers.
        By default every car moves as far as it can.
    progress
        Whether to show a progress bar. By default one appears after three
        seconds, in a terminal or a notebook.

    Returns
    -------
    history
        An array of 0 and 1 (``uint8``) of shape ``(steps + 1, length)``, whose
        row t is the configuration after t steps. It may have 10**9 cells.

    Examples
    --------
    >>> print(simulate(Road(7, alpha=1, beta=0), steps=4))
    [[0 0 0 0 0 0 0]
     [0 1 0 0 0 0 0]
     [1 0 0 1 0 0 0]
     [0 0 1 0 0 1 0]
     [0 1 0 0 1 0 1]]
    """
    _runs.check_run(road, drivers, progress)
    steps = check_integer("steps", steps, 0)
    rng = check_seed(seed)
    request = f"steps={shown(steps)} on {shown(road.length)} sites"
    advice = "measure() finds averages without a history, or run in pieces by initial="
    if (steps + 1) * road.length > MAX_CELLS:
        raise ValueError(
            f"{request} would exceed the limit of {MAX_CELLS:,} cells; {advice}"
        )
    _runs.check_duration(_runs.plain_seconds(road, steps, 1), request, advice)

    start = _runs.starting_cars(road, initial, 1, rng)
    replica = PlainReplicas(_runs.with_float_rates(road), start, rng, drivers)
    history = np.empty((steps + 1, road.length), dtype=np.uint8)
    history[0] = start[0]
    with closing(counted_steps(steps, progress)) as clock:
        for time in clock:
            replica.step()
            history[time + 1] = replica.cars[0]
    return history
