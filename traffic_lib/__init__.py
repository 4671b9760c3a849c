"""An exactly solvable model of traffic on a one-lane road."""

from traffic_lib.chain import configurations, transition_matrix
from traffic_lib.eden import (
    count_garden_of_eden,
    count_recurrent,
    garden_of_eden_states,
    predecessors,
)
from traffic_lib.phases import bulk_current, bulk_density, phase
from traffic_lib.road import Road
from traffic_lib.rules import bond_currents, successors
from traffic_lib.solve import stationary_state
from traffic_lib.state import StationaryState

__all__ = [
    "Road",
    "StationaryState",
    "bond_currents",
    "bulk_current",
    "bulk_density",
    "configurations",
    "count_garden_of_eden",
    "count_recurrent",
    "garden_of_eden_states",
    "phase",
    "predecessors",
    "stationary_state",
    "successors",
    "transition_matrix",
]
