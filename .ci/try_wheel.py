"""Use the installed library as a student would, away from the checkout."""

import sys
from fractions import Fraction
from importlib.util import find_spec
from pathlib import Path

import traffic_lib
from traffic_lib import Road, simulate, stationary_state, widgets

assert Path(traffic_lib.__file__).is_relative_to(sys.prefix), traffic_lib.__file__
for tool in ("sphinx", "jupyter_book", "nbgrader"):
    assert find_spec(tool) is None, f"the library brought {tool} with it"

road = Road(6, alpha=Fraction(2, 5), beta=Fraction(4, 7))
by_enumeration = stationary_state(road, method="enumeration")
assert stationary_state(road).current() == by_enumeration.current()
assert simulate(road, steps=10, seed=1).shape == (11, 6)

for name in widgets.__all__:
    shown = getattr(widgets, name)()._repr_mimebundle_()
    bundle = shown[0] if isinstance(shown, tuple) else shown
    assert "<script" in bundle["text/html"] and bundle["image/png"], name

print(f"The wheel works, with its {len(widgets.__all__)} widgets.")
