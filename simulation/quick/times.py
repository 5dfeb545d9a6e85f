"""Each worker's times in many shifts. A task meets the same luck on a workpiece in every plan."""

from collections.abc import Hashable, Sequence

import numpy as np

from scenarios.plan.workloads import Job
from simulation.draws import spreads
from simulation.lognormal import factors, sigma_of
from simulation.mishaps import Luck, kit_errors, repairs
from simulation.occasions import portions
from simulation.plant import Plant, model_times
from simulation.setup import Array

_MOST_KEPT = 40_000_000  # numbers of four bytes
_HEADROOM = 1.1  # so that a plan at a slightly quicker pace needs no new draw


class Times:
    """It keeps each job's deviations from its planned time, which most plans of a line share."""

    def __init__(self, luck: Luck, shifts: int) -> None:
        self.luck, self.shifts = luck, shifts
        self._kept: dict[Hashable, Array] = {}
        self._size = 0

    def of_station(self, plant: Plant, row: int) -> Array:
        """As `of`, with each workpiece at the pace of the person whose turn it is."""
        turns = plant.turns[row]
        work = self.of(plant, turns[0], True)
        earlier = plant.entries[row] - plant.entries[0] if plant.paced else 0  # workpieces
        for turn, jobs in enumerate(turns[1:], 1):
            own = slice((turn - earlier) % len(turns), None, len(turns))
            work[own] = self.of(plant, jobs, True)[own]
        return work

    def of(self, plant: Plant, jobs: Sequence[Job], at_station: bool) -> Array:
        """The ticks that the jobs take, with a row per workpiece and a column per shift."""
        units = np.arange(plant.shift_cycles)
        models, planned = np.resize(plant.sequence, len(units)), np.zeros(len(units))
        deviations = np.zeros((len(units), self.shifts if plant.varies else 1), np.float32)
        for job in jobs:
            ticks = np.array([plant.ticks(time) for time in model_times(job.effort)])[models]
            if job.task.frequency.denominator > 1:
                ticks = np.rint(ticks * portions(plant, job.task, units))
            planned += ticks
            if plant.times_vary or (plant.fails and at_station):
                deviations += self._deviations(plant, job, at_station)[: len(units)]
        return np.asarray(deviations * np.float64(plant.scale) + planned[:, None])

    def _deviations(self, plant: Plant, job: Job, at_station: bool) -> Array:
        """A job's drawn deviations, kept in the line's unit since ticks differ between plans."""
        picks = tuple((pick.part.id, pick.kitted) for pick in job.picks)
        pace = model_times(job.work) if plant.line.crew else ()
        key = job.task.id, at_station, picks, pace, plant.sequence, plant.chances
        if key not in self._kept or len(self._kept[key]) < plant.shift_cycles:
            if self._size > _MOST_KEPT:
                self._kept, self._size = {}, 0
            self._kept[key] = self._drawn(plant, job, at_station)
            self._size += self._kept[key].size
        return self._kept[key]

    def _drawn(self, plant: Plant, job: Job, at_station: bool) -> Array:
        units = np.arange(int(plant.shift_cycles * _HEADROOM))
        models = np.resize(plant.sequence, len(units))
        planned = np.array(model_times(job.effort), np.float32)[models]
        if job.task.frequency.denominator > 1:
            planned *= portions(plant, job.task, units)
        cv = spreads(plant, job) if at_station else [plant.line.settings.cv] * len(plant.models)
        sigma = sigma_of(np.array(cv, np.float32))[models, None]
        drawn = np.zeros((len(units), self.shifts), np.float32)
        if sigma.any():
            names = ("station",) if at_station else ("supermarket", job.picks[0].part.id)
            random = np.random.default_rng(self.luck.key(job.task.id, *names))
            normal = random.standard_normal(drawn.shape, np.float32)
            drawn = planned[:, None] * (factors(sigma, normal) - 1)
        if plant.fails and at_station:
            work = (drawn + planned[:, None]).ravel() * plant.scale
            each = work, models.repeat(self.shifts), np.arange(drawn.size)
            lost = repairs(plant, self.luck, job, *each) + kit_errors(plant, self.luck, job, *each)
            drawn += lost.reshape(drawn.shape) / plant.scale
        return drawn
