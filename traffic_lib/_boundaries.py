"""The rates of a road as tables, for every solver and simulator to share."""

from __future__ import annotations

from typing import Any

from traffic_lib._checks import shown
from traffic_lib._numbers import Arithmetic
from traffic_lib.road import Road


def check_road(road: Any) -> Road:
    if not isinstance(road, Road):
        raise TypeError(f"road must be a Road(length, alpha, beta), not {shown(road)}")
    return road


class Boundaries:
    """What can happen at the two ends of a road, and how likely it is.

    ``entry[room, site]`` is the probability that a car enters on ``site``
    (0 for no car) when the first ``room`` sites are empty. ``exit[distance]`` is
    the probability that the leading car leaves from ``distance`` sites before
    the last; the final entry, for a car out of reach, is zero.
    """

    def __init__(self, road: Road) -> None:
        v_max = road.v_max
        alphas = road.alpha if isinstance(road.alpha, tuple) else (road.alpha,) * 3
        betas = road.beta if isinstance(road.beta, tuple) else (road.beta,) * v_max
        self.numbers = Arithmetic(*alphas, *betas)
        self.alphas = self.numbers.rates[:3]
        self.betas = self.numbers.rates[3:]
        self.uniform = len(set(self.alphas)) == len(set(self.betas)) == 1

        self.exit = self.numbers.array([*self.betas, 0])
        self.entry = self.numbers.zeros((v_max + 1, v_max + 1))
        for room in range(v_max + 1):
            nobody_yet = self.numbers.one
            for site in range(room, 0, -1):
                rate = self.alphas[2 if room == 1 else min(site - 1, 1)]
                self.entry[room, site] = nobody_yet * rate
                nobody_yet = nobody_yet * (1 - rate)
            self.entry[room, 0] = nobody_yet
