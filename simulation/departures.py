"""An unpaced line that never waits for a kit, worked out without events.

A workpiece then depends on earlier ones alone, so one pass over the stations gives all its times.
This departure recursion is much quicker than the processes, and stands in for them in the warm-up.
"""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from simulation.plant import Plant

_LONG_LINE = 25  # stations, from which NumPy is quicker than plain Python


class Passage(NamedTuple):
    """In ticks, with a row per station and a column per workpiece."""

    starts: NDArray[Any]
    leaves: NDArray[Any]


def passage(plant: Plant, work: NDArray[Any]) -> Passage:
    """When each workpiece starts at and leaves each station, from an empty line."""
    if len(work) < _LONG_LINE:
        return _station_by_station(plant, work)
    return _all_stations_at_once(plant, work)


def _station_by_station(plant: Plant, work: NDArray[Any]) -> Passage:
    starts: list[list[int]] = [[] for _ in work]
    leaves: list[list[int]] = [[] for _ in work]
    workers = [station.workers for station in plant.stations]
    places = [*plant.places, work.shape[1]]  # nothing blocks the last station
    stations = list(zip(work.tolist(), workers, places, starts, leaves, [*leaves[1:], []]))
    for unit in range(work.shape[1]):
        time = unit * plant.cycle
        for times, people, room, started, left, left_next in stations:
            if unit >= people and left[unit - people] > time:  # its worker is still busy
                time = left[unit - people]
            started.append(time)
            time += times[unit]
            if unit >= room and left_next[unit - room] > time:  # no place is free yet
                time = left_next[unit - room]
            left.append(time)
    return Passage(np.array(starts, np.int64), np.array(leaves, np.int64))


def _all_stations_at_once(plant: Plant, work: NDArray[Any]) -> Passage:
    stations, units = work.shape
    rows, workers = np.arange(stations), np.array([s.workers for s in plant.stations])
    places = np.array(plant.places, np.int64).clip(max=units)
    before = int(max(workers.max(), places.max(initial=0)))  # rows of zeros: no workpiece yet
    leaves, starts = np.zeros((before + units, stations), np.int64), np.zeros_like(work.T)
    for unit, times in enumerate(work.T):
        own, release = before + unit, unit * plant.cycle
        free = leaves[own - workers, rows]
        earliest = free + times
        earliest[:-1] = np.maximum(earliest[:-1], leaves[own - places, rows[1:]])
        # It leaves after all its work so far, and the longest that any station has held it up.
        worked = times.cumsum()
        leaves[own] = worked + np.maximum.accumulate(np.maximum(earliest - worked, release))
        starts[unit] = np.maximum(free, np.append(release, leaves[own, :-1]))
    return Passage(starts.T, leaves[before:].T)
