"""An exactly solvable model of traffic on a one-lane road."""

from traffic_lib.road import Road
from traffic_lib.rules import bond_currents, successors
from traffic_lib.state import StationaryState

__all__ = ["Road", "StationaryState", "bond_currents", "successors"]
