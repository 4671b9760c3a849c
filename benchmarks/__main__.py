import os
import platform

import numpy as np

from benchmarks import (
    dynamics,
    exact,
    grading,
    noise,
    notebook,
    pages,
    simulation,
    widgets,
)

print(
    f"Python {platform.python_version()}, NumPy {np.__version__}, "
    f"{os.cpu_count()} cores, {platform.machine()}"
)
for part in (simulation, noise, exact, dynamics, widgets, pages, notebook, grading):
    print(f"\n{part.__doc__}")
    part.run()
