"""Breakdowns, kit errors and the train's spread.

Each random number is worked out from its cause, its task or part, and its workpiece. So it does not
depend on the plan, on the length of the run, or on which other causes are at work.
"""

from collections.abc import Sequence
from hashlib import blake2b
from typing import NamedTuple

import numpy as np

from scenarios.line.failures import reliability
from scenarios.plan.workloads import Job
from simulation.lognormal import factors, sigma_of
from simulation.plant import Plant
from simulation.setup import Array

_STEP, _MIXERS = 0x9E3779B97F4A7C15, ((30, 0xBF58476D1CE4E5B9), (27, 0x94D049BB133111EB))


class Luck(NamedTuple):
    """The random numbers of one run of one line."""

    seed: int
    line: str
    stream: tuple[int, ...]

    @classmethod
    def of(cls, plant: Plant, stream: Sequence[int]) -> "Luck":
        return cls(plant.line.settings.seed, plant.line.name, tuple(map(int, stream)))

    def key(self, *names: str | int) -> int:
        return int.from_bytes(blake2b(ascii((*self, *names)).encode(), digest_size=8).digest())

    def uniform(self, numbers: Array, *names: str | int) -> Array:
        """Between 0 and 1, by the SplitMix64 generator, which can jump to any of its numbers."""
        bits = numbers.astype(np.uint64) * np.uint64(_STEP) + np.uint64(self.key(*names))
        for shift, factor in _MIXERS:
            bits ^= bits >> np.uint64(shift)
            bits *= np.uint64(factor)
        bits ^= bits >> np.uint64(31)
        return ((bits >> np.uint64(12)).astype(np.int64) + 0.5) / 2**52


def repairs(plant: Plant, luck: Luck, job: Job, work: Array, models: Array, pieces: Array) -> Array:
    """The ticks of repair during a task's `work` on each of the `pieces`.

    Failures come after exponential stretches of work, which makes their number Poisson.
    """
    own = [reliability(plant.line, job.task, model) for model in plant.models]
    lost = np.zeros(len(work))
    if not any(mtbf and mttr for mtbf, mttr in own):
        return lost
    rate = np.array([1 / float(mtbf * plant.scale) if mtbf else 0.0 for mtbf, _ in own])
    repair = np.array([float((mttr or 0) * plant.scale) for _, mttr in own])
    left, failed, number = work * rate[models], np.arange(len(work)), 0
    while len(failed):
        left += np.log(luck.uniform(pieces[failed], "failure", job.task.id, number))
        failed, left = failed[left > 0], left[left > 0]
        lengths = -np.log(luck.uniform(pieces[failed], "repair", job.task.id, number))
        lost[failed] += lengths * repair[models[failed]]
        number += 1
    return lost


def kit_errors(
    plant: Plant, luck: Luck, job: Job, work: Array, models: Array, pieces: Array
) -> Array:
    """The ticks that a task loses on each of the `pieces`. Each kitted part has its own chance."""
    settings, task = plant.line.settings, job.task
    errors = np.zeros(len(pieces))
    for part in (pick.part for pick in job.picks if pick.kitted and settings.kit_error_rate):
        used = [
            not plant.line.shares or (task.is_in(m) and (not part.models or m in part.models))
            for m in plant.models
        ]
        wrong = luck.uniform(pieces, "kit", task.id, part.id) < float(settings.kit_error_rate)
        errors += wrong & np.array(used)[models]
    if task.frequency < 1:
        errors[work == 0] = 0
    return errors * float((settings.kit_error_time or 0) * plant.scale)


def tour_times(plant: Plant, luck: Luck, tours: Array) -> Array:
    """A row per tour, with the ticks until it unloads at each stop, and until it is back."""
    settings = plant.line.settings
    drive, stop = plant.ticks(settings.travel_time / 2), plant.ticks(settings.stop_time)
    legs = np.array([drive, *[stop] * len(plant.stops), drive])
    numbers = tours[:, None] * 2**20 + np.array([0, *(n + 1 for n in plant.stops), 1])
    radius, turn = (luck.uniform(numbers, "train", half) for half in (0, 1))
    normal = np.sqrt(-2 * np.log(radius)) * np.cos(2 * np.pi * turn)  # Box and Muller
    sigma = sigma_of(float(settings.train_cv))
    times: Array = np.rint(legs * factors(sigma, normal)).astype(np.int64)
    return times.cumsum(axis=1)[:, 1:]
