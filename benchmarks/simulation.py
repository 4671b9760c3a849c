"""Simulation, at L = 1000 and v_max = 2"""

import time
from collections.abc import Sequence

import cellpylib
import numpy as np

from benchmarks.timing import report, seconds
from traffic_lib import Ring, Road, measure, simulate, stationary_state
from traffic_lib._support.bits import pack, unpack
from traffic_lib._support.types import Array

LENGTH, REPLICAS, STEPS, BURN_IN = 1000, 1024, 20_000, 1000
ROAD = Road(LENGTH, alpha=0.3, beta=0.6)


def bulk_rule(sites: Sequence[int], *_: object) -> int:
    far, behind, here, ahead = sites[:4]
    return int(ahead if here or behind else far)


def with_cellpylib(start: Array, steps: int) -> Array:
    history = cellpylib.evolve(start[None], steps + 1, bulk_rule, r=2, memoize=True)
    return np.asarray(history[-1])


def bare_loop(words: Array, steps: int) -> Array:
    """Apply only the bulk rule to rings, 64 to a word, with no temporary arrays."""
    rows = np.pad(words, [(2, 1), (0, 0)])
    new, near = np.empty_like(rows), np.empty_like(words)
    for _ in range(steps):
        rows[:2], rows[-1] = rows[-3:-1], rows[2]
        sites = new[2:-1]
        np.bitwise_or(rows[1:-2], rows[2:-1], out=near)
        np.bitwise_xor(rows[:-3], rows[3:], out=sites)
        sites &= near
        sites ^= rows[:-3]
        rows, new = new, rows
    return rows[2:-1]


def run() -> None:
    history = simulate(Ring(LENGTH, 300), 20, seed=1)
    start = history[0].astype(int)
    words = pack(np.repeat(history[0][:, np.newaxis], REPLICAS, axis=1))
    if not (
        np.array_equal(with_cellpylib(start, 20), history[-1])
        and np.array_equal(unpack(bare_loop(words, 20), 1)[:, 0], history[-1])
    ):
        raise SystemExit("The three programs do not follow the same rule.")

    updates = LENGTH * REPLICAS * (STEPS + BURN_IN)
    peer = LENGTH * 300 / seconds(lambda: with_cellpylib(start, 300))
    bare = updates / seconds(lambda: bare_loop(words, STEPS + BURN_IN))
    ours = updates / seconds(lambda: measure(ROAD, STEPS, REPLICAS, 1, burn_in=BURN_IN))
    report("CellPyLib, memoised: site updates a second", f"{peer:.2g}")
    report("bare NumPy loop: site updates a second", f"{bare:.2g}")
    report("measure, 1024 replicas: site updates a second", f"{ours:.2g}")
    report("measure / CellPyLib", f"{ours / peer:,.0f}", "1000", ours >= 1000 * peer)
    report("measure / bare loop", f"{ours / bare:.2f}", "0.25", ours >= bare / 4)

    exact, steps, error = stationary_state(ROAD).density(), 32, 1.0
    while error > 1e-3:
        steps, began = 2 * steps, time.perf_counter()
        found = measure(ROAD, steps, REPLICAS, seed=1)
        taken = time.perf_counter() - began
        error = max(found.density_error.max(), abs(found.density - exact).max())
    report(f"measure to within 0.001 on every site ({steps} steps)", f"{taken:.2f} s")
