"""Estimates of how long a road takes to forget its start.

They only set the length of the burn-in and decide on a warning. No measured
value depends on them, so simulation stays a check on the exact solution.
"""

from __future__ import annotations

import math

import numpy as np

from traffic_lib._boundaries import Boundaries
from traffic_lib._numbers import Array
from traffic_lib.road import Road

# A road has settled when a share of about exp(-5) of its start is remembered.
_E_FOLDINGS = 5


def settling_time(road: Road, starts_empty: bool) -> float:
    """Estimate the steps that an open road needs under the deterministic rule.

    First the two ends must hear of each other. Then the wall between free flow
    and jam, a random walker with a drift, must find its place. On an empty road
    it sets out from the exit; otherwise it may have the whole road to cross.
    """
    length, ends = road.length, Boundaries(road)
    crossing = length / road.v_max + (0 if starts_empty else length)
    inflow, inflow_variance = _stream(_entering_in_a_row(ends))
    outflow, outflow_variance = _stream(np.cumprod(ends.exit))
    density_jump = (1 - outflow) - inflow / road.v_max
    if density_jump < 1e-12:  # both ends are wide open, so there is no wall
        return crossing

    drift = (outflow - inflow) / density_jump
    diffusion = (inflow_variance + outflow_variance) / (2 * density_jump**2)
    distance = 0 if starts_empty and drift > 0 else length
    by_drift = by_diffusion = math.inf
    if drift:
        # The time t at which |drift| t = distance + 2 sqrt(spread t).
        spread = _E_FOLDINGS * diffusion
        root = math.sqrt(spread) + math.sqrt(spread + abs(drift) * distance)
        by_drift = (root / drift) * (root / drift)
    if diffusion:
        # Where the drift is strong, diffusion cannot be relied on to help.
        e_foldings = _E_FOLDINGS + abs(drift) * distance / (2 * diffusion)
        by_diffusion = e_foldings * length**2 / (math.pi**2 * diffusion)
    return crossing + min(by_drift, by_diffusion)


def _entering_in_a_row(ends: Boundaries) -> Array:
    """Return the chances that at least 1, 2, ... cars enter in successive steps."""
    rooms = np.eye(len(ends.entry))[-1]
    chances = []
    for _ in ends.entry:
        # A car that enters on some site leaves one site fewer for the next.
        rooms = np.append(rooms @ ends.entry[:, 1:], 0)
        chances.append(rooms.sum())
    return np.array(chances)


def _stream(at_least: Array) -> tuple[float, float]:
    """Return the current through an unhindered end, and its variance per step.

    Cars pass in bursts, one in each step, with an idle step after each burst.
    ``at_least[k]`` is the chance that a burst has more than k cars.
    """
    mean = float(at_least.sum())
    mean_square = float(at_least @ (2 * np.arange(len(at_least)) + 1))
    return mean / (1 + mean), max(mean_square - mean**2, 0) / (1 + mean) ** 3
