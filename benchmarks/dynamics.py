"""Relaxation and fluctuations"""

import math
from collections.abc import Callable
from dataclasses import astuple
from functools import partial

import numpy as np

from benchmarks.timing import peak_bytes, report, seconds
from traffic_lib import (
    Road,
    current_generating_function,
    current_variance,
    relaxation_time,
    stationary_state,
    wall,
)

SLOW_ROADS = [  # a high speed limit, or a complex eigenvalue
    Road(3000, 0.3, 0.6, 20),
    Road(271, 0.89, 0.999999),
    Road(318, (0.99999, 0.99999999, 0.9998), (0.73, 1)),
    Road(100, 0.9, 0.99, 10),
]


def from_all_eigenvalues(length: int, alpha: float, beta: float) -> float:
    """Diagonalise the wall's whole matrix, which is accurate only on the line."""
    states = [(z, y) for y in range(1, length + 2) for z in range(max(y - 3, 0), y)]
    index = {state: n for n, state in enumerate(states)}
    matrix = np.zeros((len(states), len(states)))
    for state in states:
        for after, chance in wall.step(*state, length, alpha, beta, 2).items():
            matrix[index[state], index[after]] = chance
    return -1 / math.log(np.sort(abs(np.linalg.eigvals(matrix)))[-2])


def cost(what: str, call: Callable[[], object]) -> None:
    report(what, f"{seconds(call, repeats=1):.2f} s, {peak_bytes(call) / 1e6:.0f} MB")


def profile(road: Road) -> object:
    return stationary_state(road).density()


def run() -> None:
    road, found = Road(1000, 0.375, 0.5), []
    dense = seconds(
        lambda: found.append(from_all_eigenvalues(1000, 0.375, 0.5)), repeats=1
    )
    if not math.isclose(found[0], relaxation_time(road), rel_tol=1e-7):
        raise SystemExit("The two relaxation times differ.")
    report("all eigenvalues, on the line, L = 1,000", f"{dense:.2f} s")
    last = math.inf
    for length in (10**3, 10**4, 10**5):
        on, off = (
            seconds(partial(relaxation_time, Road(length, alpha, 0.5)))
            for alpha in (0.375, 0.3)
        )
        what = f"relaxation_time on and off the line, L = {length:,}"
        time = max(on, off)
        report(what, f"{on:.2f} s, {off:.2f} s", "growth 13", time <= 13 * last)
        last = time

    for road in SLOW_ROADS:
        cost(f"relaxation_time of {astuple(road)}", partial(relaxation_time, road))

    for length, v_max in [(5000, 2), (5000, 10), (10**6, 2)]:
        road = Road(length, 0.3, 0.6, v_max)
        ours, base = (seconds(partial(f, road)) for f in (current_variance, profile))
        what = f"current_variance, profile: L = {length:,}, v = {v_max}"
        report(what, f"{ours:.2f} s, {base:.2f} s", "5 times", ours <= 5 * base)

    short, long = (Road(length, 0.3, 0.6) for length in (10**3, 10**6))
    first, last = (
        seconds(partial(current_generating_function, road, 0.5))
        for road in (short, long)
    )
    what, figure = (
        "current_generating_function, L = 1,000 and 1,000,000",
        f"{first:.3f} s, {last:.3f} s",
    )
    report(what, figure, "growth 3", last <= 3 * first)
    ratio = last / seconds(partial(current_variance, long))
    report("  the second, over current_variance", f"{ratio:.2f}", "30", ratio <= 30)
    fast = partial(current_generating_function, SLOW_ROADS[0], 0.5)
    cost("  at L = 3,000 and v = 20", fast)
