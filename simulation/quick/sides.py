"""The waits between colleagues, for many workpieces and shifts at once.

A worker ends a workpiece when the longest chain of tasks that leads to their last one has ended.
Such a chain begins with their own start or with a colleague's. Its length does not depend on who
starts late, so it is worked out before the line is played.
"""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from simulation.plant import Plant
from simulation.setup import Array


def chains(plant: Plant, work: Iterable[Array]) -> Array:
    """From each stint's ticks by workpiece and run, the ticks from a colleague's start to a
    station's end: an entry per workpiece, station, side and run, and -inf where no chain leads.

    Where all start together, only the longest chain counts, and there is no axis of sides.
    """
    together = plant.drift == 0 and not plant.stops
    sides = 1 if together else plant.line.sides.per_position
    awaited_last = {other: n for n, stint in enumerate(plant.stints) for other in stint.awaited}
    handed: dict[int, Array] = {}
    table = np.zeros(0)
    for number, ((row, jobs, awaited), ticks) in enumerate(zip(plant.stints, work)):
        if not number:
            table = np.zeros((len(plant.stations), len(ticks), sides, ticks.shape[1]))
        ends = table[row]
        if not jobs.start:
            ends[:] = -np.inf
            ends[:, (plant.stations[row].number - 1) % sides] = 0
        for other in awaited:
            np.maximum(ends, handed[other], out=ends)
            if awaited_last[other] == number:
                del handed[other]
        ends += ticks[:, None]
        if number in awaited_last:
            handed[number] = ends.copy()
    table = table.swapaxes(0, 1)
    return table[:, :, 0] if together else table


class Positions(NamedTuple):
    """Rows of stations, with an entry per station and side. An empty side repeats another row."""

    colleagues: Array
    before: Array  # of the staffed position before, for the stations that have one
    gaps: Array  # in cycles, from that position

    @classmethod
    def of(cls, plant: Plant) -> "Positions":
        sides, row_of = plant.line.sides, {s.number: row for row, s in enumerate(plant.stations)}
        colleagues = np.array(
            [
                [row_of.get(other, row) for other in sides.around(number)]
                for number, row in row_of.items()
            ]
        )
        later = [(row, own[0]) for row, own in enumerate(plant.before) if own]
        gaps = np.array([plant.entries[row] - plant.entries[other] for row, other in later], int)
        return cls(colleagues, colleagues[[other for _, other in later]], gaps[:, None])

    def hold_back(self, starts: Array, ends: Array, cycle: int) -> None:
        """Nobody starts before the position before has ended. `ends` holds the last few cycles."""
        later = starts[len(starts) - len(self.before) :]
        np.maximum(later, ends[(cycle - self.gaps) % len(ends), self.before].max(axis=1), out=later)

    def ends(self, starts: Array, chains: Array) -> Array:
        return np.asarray((starts[self.colleagues] + chains).max(axis=1))
