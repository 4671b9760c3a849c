"""Nagel-Schreckenberg drivers: 200 cars on 1000 sites, v_max = 5, braking 0.3"""

import shutil
import subprocess
import tempfile
import warnings
from functools import partial
from pathlib import Path

from benchmarks.timing import report, seconds
from traffic_lib import NagelSchreckenberg, Ring, ShortRunWarning, measure

RING, DRIVERS = Ring(1000, 200, v_max=5), NagelSchreckenberg(0.3)
REPLICAS, STEPS, C_STEPS = 1024, 2000, 1_000_000


def in_c(compiler: str) -> tuple[float, float]:
    """Return the best time of a plain C loop, and the current that it finds."""
    source = Path(__file__).with_name("noisy_ring.c")
    arguments = RING.length, RING.cars, RING.v_max, DRIVERS.braking, C_STEPS
    with tempfile.TemporaryDirectory() as folder:
        program = Path(folder) / "noisy_ring"
        subprocess.run([compiler, "-O2", source, "-o", program], check=True)
        command = [str(word) for word in (program, *arguments)]
        runs = [subprocess.check_output(command).split() for _ in range(3)]
    return min((float(time), float(current)) for time, current in runs)


def run() -> None:
    ours = partial(measure, RING, STEPS, REPLICAS, 1, drivers=DRIVERS)
    with warnings.catch_warnings(action="ignore", category=ShortRunWarning):
        speed = RING.length * REPLICAS * STEPS / seconds(lambda: ours(burn_in=0))
        found = ours(burn_in=2000).current
    report("measure, 1024 replicas: site updates a second", f"{speed:.2g}")
    compiler = shutil.which("cc") or shutil.which("gcc") or shutil.which("clang")
    if compiler is None:
        print("  The C loop is skipped: there is no compiler.")
        return
    time, current = in_c(compiler)
    if abs(current - found) > 1e-3:
        raise SystemExit("The two programs do not follow the same rule.")
    plain = RING.length * C_STEPS / time
    report("plain C loop: site updates a second", f"{plain:.2g}")
    report("measure / C loop", f"{speed / plain:.2f}", "0.4", speed >= 0.4 * plain)
