"""An exactly solvable model of traffic on a one-lane road.

Start with core.py, which holds de Gier's whole solution. The other public modules
check their arguments, and then call it, or the engine that makes long roads fast.

=================== ================================================== ========
File                Idea                                               Chapters
=================== ================================================== ========
core.py             The paper, from the rule to the density profile    1 to 12
ring.py, road.py    The ring; the open road and its two ends           1, 2
rules.py            One step of the automaton                          1, 2
detectors.py        Measurements from a real motorway                  1
simulation.py       One run, car by car                                2
measurement.py      Averages over many runs, with error bars           2
chain.py            The Markov chain on all configurations             3
solve.py, state.py  The stationary state, by whichever method          3
product_states.py   The 4 x 4 transfer matrices of free flow and jam   4, 5
eden.py             Gardens of Eden                                    6
spectrum.py         The eigenvalues of F and J                         9
representations.py  The matrices F, J and S, and their products        10, 15
normalisation.py    Z_L in closed form                                 11
phases.py           The phase diagram                                  13
wall.py             The wall between free flow and jam                 14, 15
dynamics.py         How the road fills, and how fast it relaxes        16
fluctuations.py     How its current fluctuates                         16
drivers.py          Drivers who dawdle                                 17
plots.py, widgets/  Pictures, still and live
=================== ================================================== ========
"""

from importlib import import_module
from importlib.util import find_spec
from types import ModuleType

from traffic_lib.chain import configurations, transition_matrix
from traffic_lib.drivers import FukuiIshibashi, NagelSchreckenberg
from traffic_lib.dynamics import evolve, relaxation_time
from traffic_lib.eden import (
    count_garden_of_eden,
    count_recurrent,
    garden_of_eden_states,
    predecessors,
)
from traffic_lib.fluctuations import current_generating_function, current_variance
from traffic_lib.measurement import Measurement, ShortRunWarning, measure
from traffic_lib.phases import bulk_current, bulk_density, phase
from traffic_lib.ring import Ring
from traffic_lib.road import Road
from traffic_lib.rules import bond_currents, successors
from traffic_lib.simulation import simulate
from traffic_lib.solve import stationary_state
from traffic_lib.state import StationaryState
from traffic_lib.wall import correlation_length, wall_distribution

__version__ = "0.3.0"

__all__ = [
    "Road", "Ring", "successors", "bond_currents",
    "stationary_state", "StationaryState", "configurations", "transition_matrix",
    "predecessors", "garden_of_eden_states", "count_garden_of_eden", "count_recurrent",
    "phase", "bulk_density", "bulk_current", "correlation_length", "wall_distribution",
    "evolve", "relaxation_time", "current_variance", "current_generating_function",
    "simulate", "measure", "Measurement", "ShortRunWarning",
    "FukuiIshibashi", "NagelSchreckenberg",
]  # fmt: skip


def __getattr__(name: str) -> ModuleType:
    """Load a module such as ``plots``, and so Matplotlib, only when it is asked for."""
    if not name.isidentifier() or find_spec(f"{__name__}.{name}") is None:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return import_module(f"{__name__}.{name}")
