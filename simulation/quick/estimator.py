"""Estimates many plans of one line on the same random numbers."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from scenarios.line.lines import Line
from scenarios.plan.plans import LinePlan
from simulation.mishaps import Luck
from simulation.plant import Plant, model_times
from simulation.quick.flow import flow
from simulation.quick.kits import Kits
from simulation.quick.sides import chains
from simulation.quick.times import Times
from simulation.setup import Array, Setup
from simulation.shifts import ENOUGH_SHIFTS, pieces_within

_DRAWS, _LEAST_SHIFTS = 5_000_000, 10  # by default: task times in all shifts together
_LEAST_REPEATED = 60  # workpieces by which an order is judged


class Estimated(NamedTuple):
    """An entry per shift. A line on which nothing varies has one."""

    pieces: Array  # good ones, by the clock
    output_share: Array  # of a shift's workpieces; it tells smaller differences apart

    def demand_met(self, demand: float) -> float:
        return float((self.pieces >= demand).mean())


class Estimator:
    """Call it with plans of one line's tasks. The line's pace, buffers, drift, train and safety
    kits may differ from call to call. Its random numbers are none of SimPy's.

    By default it plays 200 shifts on a small line, and down to 10 on a large one.
    """

    def __init__(self, shifts: int | None = None, series: int = 0) -> None:
        self.shifts, self.series = shifts, series
        self._times: Times | None = None

    def __call__(self, line: Line, plan: LinePlan, sequence: Sequence[str] = ()) -> Estimated:
        """A line with several models needs their `sequence`."""
        plant = Plant.of(line, plan, sequence)
        times, cycles = self._times_for(plant), plant.shift_cycles
        if plant.stints:
            work = chains(plant, (times.of(plant, plant.jobs_of(s), True) for s in plant.stints))
        else:
            rows = range(len(plant.stations))
            work = np.stack([times.of_station(plant, row) for row in rows], axis=1)
        kits = Kits(plant, times, work.shape[-1]) if plant.stops else None
        left, good = flow(plant, *_with_warm_up(plant, work), cycles, kits, plant.varies)
        share = good.sum(axis=0) * plant.cycle / left[-1].clip(min=1)
        # A shift starts on the stroke of a cycle, on average half a cycle after a workpiece left.
        shift = plant.shift + plant.cycle / 2 if plant.catches_up else plant.shift
        return Estimated(pieces_within(shift, left, good), share)

    def _times_for(self, plant: Plant) -> Times:
        if self._times is None:
            affordable = _DRAWS // (len(plant.line.tasks) * plant.shift_cycles)
            shifts = self.shifts or min(max(affordable, _LEAST_SHIFTS), ENOUGH_SHIFTS)
            self._times = Times(Luck.of(plant, (-1, self.series)), shifts)
        return self._times


def _with_warm_up(plant: Plant, work: Array) -> tuple[Array, int]:
    """The work to play, and how many of its workpieces are the warm-up.

    A line that nothing halts settles first, on the times of the shifts before.
    """
    if plant.drift is not None:
        return work, plant.length if plant.drift else 0
    shifts = 1 + 2 * plant.length // len(work)
    earlier = [np.roll(work, n, axis=-1) for n in range(shifts, 0, -1)]
    return np.concatenate([*earlier, work]), shifts * len(work)


def repeated_output(plant: Plant, orders: Array) -> Array:
    """The output share of each order, repeated until it has settled, with all times as planned.

    `orders` has a row per position and a column per order, with indices into the plant's models.
    """
    if plant.stints:
        setup = Setup(plant)
        by_model = chains(plant, setup.by_stint(setup.planned).astype(float)[:, :, None])[..., 0]
        work = np.moveaxis(by_model[orders], 1, -1)
    else:
        ticks = [[plant.ticks(time) for time in model_times(s.effort)] for s in plant.stations]
        work = np.array(ticks, float)[:, orders].transpose(1, 0, 2)
    turns = np.lcm.reduce([station.workers for station in plant.stations]).clip(max=6)
    stretch = len(orders) * int(turns)  # after it, each worker meets the same units again
    cycles = -(-_LEAST_REPEATED // stretch) * stretch
    left, good = flow(plant, work, plant.length + cycles, cycles)
    return np.asarray(good.sum(axis=0) * plant.cycle / left[-1].clip(min=1)).clip(max=1)
