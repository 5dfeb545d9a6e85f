"""An unpaced line that never waits for a kit, worked out without events.

A workpiece then depends on earlier ones alone, so one pass over the stations gives its way down
the line. That is for what comes before the part of a run that counts.
"""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from simulation.plant import Plant


class Passage(NamedTuple):
    """In ticks, with a row per station and a column per workpiece."""

    starts: NDArray[Any]
    leaves: NDArray[Any]


def passage(plant: Plant, work: NDArray[Any]) -> Passage:
    """From an empty line, with blocking after service."""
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
