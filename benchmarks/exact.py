"""The exact profile, on the coexistence line at v_max = 2"""

from functools import partial

from benchmarks.timing import peak_bytes, report, seconds
from traffic_lib import Road, stationary_state


def profile(length: int, method: str = "wall") -> object:
    return stationary_state(Road(length, 0.375, 0.5), method).density()


def run() -> None:
    last = None
    for length in (10**3, 10**4, 10**5, 10**6):
        solve = partial(profile, length)
        time, memory = seconds(solve), peak_bytes(solve)
        report(f"L = {length:,}", f"{time:.3f} s, {memory / 1e6:.1f} MB")
        if last:
            growth = time / last[0], memory / last[1]
            figure = "{:.1f}, {:.1f}".format(*growth)
            report("  growth of time and memory", figure, "13", max(growth) <= 13)
        last = time, memory

    wall = seconds(partial(profile, 18), repeats=10)
    chain = seconds(partial(profile, 18, "enumeration"))
    report("L = 18: wall, and iterated full chain", f"{wall:.4f} s, {chain:.2f} s")
    report("  ratio", f"{chain / wall:.0f}", "100", chain >= 100 * wall)
