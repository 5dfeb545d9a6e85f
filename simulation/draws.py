"""The random times of a run, drawn before it starts.

Each task has its own normal numbers for every cycle, wherever the plan puts it. Two plans under
one seed therefore meet the same luck: common random numbers.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any
from zlib import crc32

import numpy as np
from numpy.typing import NDArray

from scenarios.plan.workloads import STATION
from simulation.plant import Plant

_BLOCK = 500_000  # numbers drawn at a time


@dataclass(frozen=True)
class Draws:
    """A row per duty and a column per cycle."""

    work: NDArray[np.int64]  # ticks
    energy: NDArray[np.float64]  # kcal


def draw(plant: Plant, stream: Sequence[int]) -> Draws:
    """Lognormal times with the planned means. Energy follows the drawn time."""
    line, duties = plant.line, plant.duties
    column_of = {task.id: column for column, task in enumerate(line.tasks)}
    jobs = [(row, job) for row, duty in enumerate(duties) for job in duty.jobs]
    rows = np.array([row for row, _ in jobs])
    at_station = np.array([plant.workers[duties[row].worker].role == STATION for row in rows])
    columns = np.array([column_of[job.task.id] for _, job in jobs]) + len(column_of) * ~at_station
    mean = np.array([plant.ticks(job.effort.time) for _, job in jobs])
    kcal = np.array([float(job.effort.energy) for _, job in jobs])
    spread = np.full(len(jobs), float(line.settings.cv))
    for index, (_, job) in enumerate(jobs):
        if at_station[index] and job.task.time_sd is not None and job.effort.time:
            spread[index] = job.task.time_sd / job.effort.time
    sigma = np.sqrt(np.log1p(spread**2)) * (mean > 0)

    shape = len(duties), plant.cycles
    draws = Draws(np.zeros(shape, np.int64), np.zeros(shape))
    with_jobs, starts = np.unique(rows, return_index=True)
    random = np.random.default_rng([line.settings.seed, crc32(line.name.encode()), *stream])
    block = max(1, _BLOCK // len(column_of))
    for first in range(0, plant.cycles, block):
        cycles = slice(first, min(first + block, plant.cycles))
        factor: NDArray[Any] = np.ones((1, len(jobs)), np.int64)
        if sigma.any():
            normal = random.standard_normal((cycles.stop - first, 2 * len(column_of)))
            factor = np.exp(sigma * normal[:, columns] - sigma**2 / 2)
        ticks = mean + np.rint(mean * (factor - 1)).astype(np.int64)
        draws.work[with_jobs, cycles] = np.add.reduceat(ticks, starts, axis=1).T
        draws.energy[with_jobs, cycles] = np.add.reduceat(kcal * factor, starts, axis=1).T
    return draws
