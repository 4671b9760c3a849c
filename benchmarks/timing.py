"""Time a call, and report a figure against its target."""

import timeit
import tracemalloc
from collections.abc import Callable


def seconds(call: Callable[[], object], repeats: int = 3) -> float:
    """Return the best of several times, which the machine disturbed least."""
    return min(timeit.repeat(call, number=1, repeat=repeats))


def peak_bytes(call: Callable[[], object]) -> int:
    tracemalloc.start()
    call()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak


def report(what: str, figure: str, target: str = "", holds: bool = True) -> None:
    verdict = f"{target}: {'holds' if holds else 'MISSED'}" if target else ""
    print(f"  {what:52}{figure:>18}  {verdict}", flush=True)
