"""Measurements of a real motorway, to hold the model against."""

from importlib.resources import files

import numpy as np
from numpy.typing import NDArray

__all__ = ["motorway_readings"]

_KM_PER_MILE = 1.609344


def motorway_readings() -> dict[str, NDArray[np.float64]]:
    """Return an average weekday at one detector on Interstate 405, California.

    The readings are from the Performance Measurement System (PeMS) of Caltrans, as
    averaged and published by the ASU Trans+AI Lab. ``traffic_lib/data`` holds their
    source and licence. An average can mix jammed days with free ones, so the
    readings show how much a lane carries, but not how fast a jam travels.

    Returns
    -------
    readings
        Four arrays, with an entry for each quarter of an hour: the ``"hour"`` of
        the day at which it begins, the ``"speed"`` in km/h, the ``"flow"`` in
        vehicles per hour and lane, and the ``"density"`` in vehicles per km and
        lane. The density is not measured: it is the flow divided by the speed.

    Examples
    --------
    >>> readings = motorway_readings()
    >>> len(readings["hour"]), round(readings["flow"].max(), -2).item()
    (96, 2000.0)
    """
    table = files("traffic_lib") / "data" / "interstate_405.csv"
    rows = table.read_text(encoding="utf-8").splitlines()
    minute, mph, flow = np.loadtxt(rows, delimiter=",", skiprows=1, unpack=True)
    speed = mph * _KM_PER_MILE
    return {"hour": minute / 60, "speed": speed, "flow": flow, "density": flow / speed}
