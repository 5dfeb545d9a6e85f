"""The good pieces that leave the running line in one shift by the clock."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from statistics import fmean, pstdev

import numpy as np

from simulation.intervals import interval, share_interval
from simulation.plant import Plant
from simulation.replication import Replication, replicate
from simulation.setup import Array

ENOUGH_SHIFTS = 200  # they tell a share of 95% to within three points
_AFFORDABLE = 1_500_000  # worker-cycles for further shifts, unless more are asked for
_SHIFTS_IN_A_RUN, _LARGEST_RUN = 10, 1_000_000  # and worker-cycles
_BEYOND_DOUBT = 6  # standard deviations of a shift's pieces
_FIRST_RUN = 1_000_000  # the number of its stream, above those of the replications


@dataclass(frozen=True)
class Shifts:
    """Each simulated shift's good pieces, and whether they met the demand, if there is one."""

    pieces: tuple[int, ...]
    met: tuple[bool, ...] = ()
    varies: bool = True

    @classmethod
    def of(cls, plant: Plant, pieces: Sequence[int]) -> "Shifts":
        demand = plant.line.settings.demand
        met = tuple(made >= demand for made in pieces) if demand else ()
        return cls(tuple(pieces), met, plant.varies)

    @classmethod
    def worst_of(cls, lines: Sequence["Shifts"]) -> "Shifts":
        """Several lines make one product, so each shift counts with its worst line."""
        varying = [len(line.pieces) for line in lines if line.varies]
        count = min(varying or [len(line.pieces) for line in lines])
        pieces = np.min([np.resize(line.pieces, count) for line in lines], axis=0)
        met = [np.resize(line.met, count) for line in lines if line.met]
        all_met = np.min(met, axis=0).tolist() if met else ()
        return cls(tuple(pieces.tolist()), tuple(all_met), bool(varying))

    @property
    def pieces_per_shift(self) -> float:
        return fmean(self.pieces)

    @property
    def demand_met(self) -> float | None:
        return fmean(self.met) if self.met else None

    @property
    def pieces_interval(self) -> tuple[float, float] | None:
        return interval(self.pieces)

    @property
    def demand_interval(self) -> tuple[float, float] | None:
        if len(self.met) < 2:
            return None
        return share_interval(sum(self.met), len(self.met)) if self.varies else interval(self.met)


def pieces_within(shift: float, left: Array, good: Array) -> Array:
    """The good pieces of each shift. Both tables have a row per workpiece and a column per shift.

    `left` is when each leaves the line, from the start of the shift. If the workpieces run out
    before the shift ends, the line goes on at the pace that it had.
    """
    pieces = (good & (left <= shift)).sum(axis=0)
    further = np.floor((shift - left[-1]).clip(min=0) * len(left) / left[-1].clip(min=1))
    return np.asarray(pieces + np.rint(further * good.mean(axis=0)), np.int64)


def shifts_of(run: Replication) -> list[int]:
    """The pieces of each whole shift of the run. A shorter run stands for one shift."""
    plant, departures, good = run.plant, run.departures, ~run.unfinished
    pieces = []
    for first in range(0, max(1, plant.cycles - plant.shift_cycles + 1), plant.shift_cycles):
        start, own = departures[first], slice(first, first + 2 * plant.shift_cycles)
        if plant.catches_up:  # a shift starts on the stroke of a cycle, not as a workpiece leaves
            start += -start % plant.cycle
        left = departures[1:][own] - start
        if plant.catches_up and (left > 0).any():  # the others left before the shift
            own = slice(first + int((left <= 0).sum()), own.stop)
            left = left[left > 0]
        pieces.append(int(pieces_within(plant.shift, left[:, None], good[own, None])[0]))
    return pieces


def play_shifts(plant: Plant, series: int, number: int) -> list[int]:
    """Plays one of the `further_runs`, and returns each shift's good pieces."""
    return shifts_of(replicate(plant, (series, _FIRST_RUN + number)).with_short_warm_up())


def further_runs(plant: Plant, shifts: int) -> list[Plant]:
    """Runs that hold this many shifts together."""
    size = plant.shift_cycles * plant.size
    most = max(1, min(_SHIFTS_IN_A_RUN, _LARGEST_RUN // size))
    counts = (min(most, shifts - done) for done in range(0, shifts, most))
    return [replace(plant, cycles=count * plant.shift_cycles) for count in counts]


def shifts_needed(plants: Sequence[Plant], played: Sequence[Shifts]) -> int:
    """The shifts by which to judge the demand, if the user has not chosen the replications."""
    judged = [pair for pair in zip(plants, played) if pair[0].line.settings.demand]
    if not judged or not all(plant.covers_a_shift for plant, _ in judged):
        return max(plant.replications for plant in plants) if judged else 0
    if any(isinstance(plant.line.settings.replications, int) for plant in plants):
        return 0
    clear = [shifts for plant, shifts in judged if _is_beyond_doubt(plant, shifts)]
    if len(clear) == len(judged) or not all(any(shifts.met) for shifts in clear):
        return 0
    size = sum(
        (plant.shift_cycles + plant.warm_up // _SHIFTS_IN_A_RUN) * plant.size
        for plant in plants
        if plant.varies
    )
    return min(ENOUGH_SHIFTS, _AFFORDABLE // size)


def _is_beyond_doubt(plant: Plant, shifts: Shifts) -> bool:
    """Whether further shifts would all end as these did. Failures are too rare to tell so."""
    demand = float(plant.line.settings.demand or 0)
    if not plant.varies or (not plant.catches_up and demand > plant.shift // plant.cycle):
        return True
    spread = max(0.5, pstdev(shifts.pieces))
    return not plant.fails and abs(shifts.pieces_per_shift - demand) > _BEYOND_DOUBT * spread
