"""When workpieces reach the stations of an unpaced line, if all times are as planned.

The start of a run is primed for that, so that kits are in step with their workpieces.
"""

from itertools import accumulate
from typing import NamedTuple

import numpy as np

from simulation.departures import passage
from simulation.plant import Plant

_LEAST_UNITS = 24  # in a stretch, so that each parallel worker meets most of the sequence


class Window(NamedTuple):
    """Ticks from a workpiece's release until a station starts it. Only models make them differ."""

    earliest: int
    latest: int


def windows(plant: Plant) -> list[Window]:
    if plant.paced or not plant.stops:
        return [Window(0, 0)] * len(plant.stations)
    if plant.mixed:
        units = len(plant.sequence)
        stretch = -(-max(plant.length, _LEAST_UNITS) // units) * units
        delays = _delays(plant, 3 * stretch)
        if all(max(own[-stretch:]) <= max(own[:-stretch]) for own in delays):  # it keeps the pace
            return [Window(min(own[-stretch:]), max(own[-stretch:])) for own in delays]
    times = (min(plant.ticks(s.time), s.workers * plant.cycle) for s in plant.stations[:-1])
    return [Window(time, time) for time in accumulate(times, initial=0)]


def _delays(plant: Plant, units: int) -> list[list[int]]:
    """Per station and workpiece, with no wait for a kit."""
    times = np.array([[plant.ticks(time) for time in station.times] for station in plant.stations])
    starts = passage(plant, times[:, np.resize(plant.sequence, units)]).starts
    return [row.tolist() for row in starts - np.arange(units) * plant.cycle]
