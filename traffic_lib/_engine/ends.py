"""What can happen at the two ends of a road, and how likely it is."""

from collections.abc import Callable
from functools import cached_property
from typing import Any

import numpy as np

from traffic_lib import core
from traffic_lib._support import check
from traffic_lib._support.numbers import Arithmetic
from traffic_lib._support.types import Array, Matrix, Number, Sites, Vector


def speeds(cars: Sites, obstacle: int | Array, v_max: int) -> Array:
    """Return how far ``core.move`` takes each car. There may be a row for each road."""
    gaps = np.diff(cars, append=obstacle) - 1
    return np.asarray(np.minimum(gaps, v_max))


class Ends:
    """A Road's fields, with its rates spelt out in one kind of number.

    ``alphas`` are for site 1 of an empty entrance, for site 2, and for site 1 behind a
    car. ``betas[d]`` is for a leader that stands d sites before the last.
    """

    def __init__(self, length: int, alpha: Any, beta: Any, v_max: int, road: object):
        self.road = road  # as its owner wrote it, for messages
        self.length, self.alpha, self.beta, self.v_max = length, alpha, beta, v_max
        alphas = alpha if isinstance(alpha, tuple) else (alpha,) * 3
        betas = beta if isinstance(beta, tuple) else (beta,) * v_max
        self.numbers = Arithmetic(*alphas, *betas)
        self.alphas, self.betas = self.numbers.rates[:3], self.numbers.rates[3:]
        self.five_rates = len(set(self.alphas)) > 1 or len(set(self.betas)) > 1

    def __str__(self) -> str:
        return str(self.road)

    @cached_property
    def entry(self) -> Matrix:
        """``entry[room, site]`` is ``core.entry_chances(room, alpha)[site]``."""
        on_site_1, on_site_2, behind_a_car = self.alphas
        entry = self.numbers.zeros((self.v_max + 1, self.v_max + 1))
        for room in range(self.v_max + 1):
            for site, chance in core.entry_chances(room, behind_a_car).items():
                entry[room, site] += chance
        if self.five_rates:
            missed = 1 - on_site_2
            entry[2] = missed * (1 - on_site_1), missed * on_site_1, on_site_2
        return entry

    @cached_property
    def exit(self) -> Vector:
        """The chance that the leader leaves, from each ``distance``."""
        return self.numbers.array([*self.betas, 0])

    def room(self, cars: Sites) -> Any:
        """Count the empty sites before the first car, up to ``v_max``."""
        return cars.min(axis=-1, initial=self.v_max + 1) - 1

    def distance(self, cars: Sites) -> Any:
        """Count the empty sites after the leader, up to ``v_max``."""
        return self.length - cars.max(axis=-1, initial=self.length - self.v_max)

    def shortened(self, length: int, period: int = 2) -> "Ends":
        """Cut the road down by whole periods, to no less than ``length``."""
        length = min(self.length, length + (self.length - length) % period)
        return Ends(length, self.alpha, self.beta, self.v_max, self.road)

    def converted(self, convert: Callable[[str, Any], Number]) -> "Ends":
        """Pass each rate through a check, such as ``check.float_rate``."""
        alpha, beta = (
            tuple(convert(name, rate) for rate in rates)
            if isinstance(rates, tuple)
            else convert(name, rates)
            for name, rates in [("alpha", self.alpha), ("beta", self.beta)]
        )
        return Ends(self.length, alpha, beta, self.v_max, self.road)

    def check_open(self) -> None:
        if not any(self.numbers.rates):
            raise check.ShutRoadError
