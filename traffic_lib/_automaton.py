"""The update rule, car by car.

Every function takes an array whose last axis runs along the road, so one call
moves one road or a million.
"""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from traffic_lib._boundaries import Boundaries
from traffic_lib._checks import Cars
from traffic_lib._numbers import Array


def speeds(cars: Cars, v_max: int, ring: bool = False) -> Array:
    """Return how far the car on each site may move: its gap, up to ``v_max``."""
    length = cars.shape[-1]
    beyond = cars[..., :v_max] if ring else np.zeros_like(cars[..., :v_max])
    empty = np.concatenate([cars, beyond], axis=-1) == 0
    speed = np.zeros_like(cars)
    clear_so_far = cars == 1
    for distance in range(1, v_max + 1):
        clear_so_far &= empty[..., distance : distance + length]
        speed += clear_so_far
    return speed


def move(cars: Cars, speed: Array, v_max: int, ring: bool = False) -> Cars:
    """Move all cars at once. On an open road, those that pass the end are gone."""
    length = cars.shape[-1]
    moved = np.zeros((*cars.shape[:-1], length + v_max), dtype=np.uint8)
    for distance in range(v_max + 1):
        moved[..., distance : distance + length] |= cars & (speed == distance)
    if ring:
        moved[..., :v_max] |= moved[..., length:]
    return moved[..., :length]


def entry_room(cars: Cars, v_max: int) -> Array:
    """Count the empty sites before the first car, up to ``v_max``."""
    return np.asarray(np.cumprod(cars[..., :v_max] == 0, axis=-1).sum(axis=-1))


def exit_distance(cars: Cars, v_max: int) -> Array:
    """Count the empty sites after the leading car, up to ``v_max``."""
    return entry_room(cars[..., ::-1], v_max)


def update(
    cars: Cars, v_max: int, entry_site: int | Array, leaves: bool | Array
) -> Cars:
    """Take one step on the open road, once chance has spoken at both ends.

    A car enters on ``entry_site``, counted from 1; 0 means none. ``leaves`` says
    whether a car within reach of the exit goes through it.
    """
    new = move(cars, speeds(cars, v_max), v_max)
    new[..., -1] |= (exit_distance(cars, v_max) < v_max) & np.logical_not(leaves)
    new[..., :v_max] |= np.expand_dims(entry_site, -1) == np.arange(1, v_max + 1)
    return new


def outcomes(cars: Cars, v_max: int, ends: Boundaries) -> Iterator[tuple[Cars, Array]]:
    """Yield every way a step can go: the new roads, and their probabilities."""
    entering = ends.entry[entry_room(cars, v_max)]
    leaving = ends.exit[exit_distance(cars, v_max)]
    for site in range(v_max + 1):
        yield update(cars, v_max, site, True), entering[:, site] * leaving
        yield update(cars, v_max, site, False), entering[:, site] * (1 - leaving)


def crossings(before: Cars, after: Cars, entered: int | Array) -> Array:
    """Count the cars that crossed each bond, from the entrance to the exit.

    Cars are conserved: what crosses a bond is what entered the road, less what
    the sites on its left have gained.
    """
    gained = np.cumsum(after.astype(np.int64) - before, axis=-1)
    return np.asarray(np.expand_dims(entered, -1) - np.insert(gained, 0, 0, axis=-1))
