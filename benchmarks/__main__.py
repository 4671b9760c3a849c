import os
import platform

import numpy as np

from benchmarks import exact, simulation, widgets

print(
    f"Python {platform.python_version()}, NumPy {np.__version__}, "
    f"{os.cpu_count()} cores, {platform.machine()}"
)
for part in (simulation, exact, widgets):
    print(f"\n{part.__doc__}")
    part.run()
