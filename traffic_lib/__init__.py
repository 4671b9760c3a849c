"""An exactly solvable model of traffic on a one-lane road."""

from traffic_lib.chain import configurations, transition_matrix
from traffic_lib.drivers import FukuiIshibashi, NagelSchreckenberg
from traffic_lib.dynamics import current_variance, evolve, relaxation_time
from traffic_lib.eden import (
    count_garden_of_eden,
    count_recurrent,
    garden_of_eden_states,
    predecessors,
)
from traffic_lib.measurement import Measurement, ShortRunWarning, measure
from traffic_lib.phases import bulk_current, bulk_density, phase
from traffic_lib.ring import Ring
from traffic_lib.road import Road
from traffic_lib.rules import bond_currents, successors
from traffic_lib.simulation import simulate
from traffic_lib.solve import stationary_state
from traffic_lib.state import StationaryState
from traffic_lib.wall import correlation_length, wall_distribution

__all__ = [
    # The model
    "Road",
    "Ring",
    "successors",
    "bond_currents",
    # The exact solution
    "stationary_state",
    "StationaryState",
    "configurations",
    "transition_matrix",
    # Gardens of Eden
    "predecessors",
    "garden_of_eden_states",
    "count_garden_of_eden",
    "count_recurrent",
    # Long roads
    "phase",
    "bulk_density",
    "bulk_current",
    "correlation_length",
    "wall_distribution",
    # Time
    "evolve",
    "relaxation_time",
    "current_variance",
    # Simulation
    "simulate",
    "measure",
    "Measurement",
    "ShortRunWarning",
    "FukuiIshibashi",
    "NagelSchreckenberg",
]
