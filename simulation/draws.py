"""The random times of a run, drawn before it starts.

Each task and each part has its own normal numbers for every cycle, wherever the plan puts it. Two
plans under one seed therefore meet the same luck: common random numbers.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any
from zlib import crc32

import numpy as np
from numpy.typing import NDArray

from scenarios.line.efforts import total
from scenarios.line.parts import OWN
from scenarios.plan.workloads import Job
from simulation.lognormal import factors, sigma_of
from simulation.mishaps import Luck, kit_errors, repairs
from simulation.occasions import portions
from simulation.plant import Plant, model_times
from simulation.setup import Array, Setup

_BLOCK = 1_000_000  # numbers drawn at a time


@dataclass(frozen=True)
class Draws:
    """A row per duty and a column per workpiece or kit."""

    work: NDArray[np.int64]  # ticks
    energy: NDArray[np.float64]  # kcal
    # If the floor fails: each station's ticks of repair, and of kit errors. `work` includes them.
    mishaps: tuple[NDArray[np.int64], ...] = ()
    # With sides: `work` and then each of `mishaps`, with a row per task at a station
    tasks: tuple[NDArray[np.int64], ...] = ()

    def after(self, columns: int) -> "Draws":
        mishaps = tuple(table[:, columns:] for table in self.mishaps)
        return Draws(self.work[:, columns:], self.energy[:, columns:], mishaps)


def draw(setup: Setup, stream: Sequence[int]) -> Draws:
    """Lognormal times with the planned means of each unit's model. Energy follows the time."""
    plant, rows = setup.plant, setup.duty_of_job
    sources, width = _sources(plant)
    kcal = np.array([j.effort.energies or (j.effort.energy,) for j, _ in _jobs(plant)], float)
    tables = setup.planned, kcal, np.where(setup.planned > 0, _sigmas(plant), 0.0)

    shape = len(plant.duties), setup.columns
    at_stations = (len(plant.stations), setup.columns)
    mishaps = tuple(np.zeros(at_stations, np.int64) for _ in range(2 if plant.fails else 0))
    by_task = (int((rows < len(plant.stations)).sum()), setup.columns)
    tasks = tuple(np.zeros(by_task, np.int64) for _ in range(1 + len(mishaps)) if plant.stints)
    draws = Draws(np.zeros(shape, np.int64), np.zeros(shape), mishaps, tasks)
    with_jobs, starts = np.unique(rows, return_index=True)
    random = np.random.default_rng(
        [plant.line.settings.seed, crc32(plant.line.name.encode()), *stream]
    )
    block = max(1, _BLOCK // width)
    for first in range(0, setup.columns, block):
        columns = slice(first, min(first + block, setup.columns))
        models = setup.models[rows, columns].T if plant.mixed else np.zeros((1, 1), int)
        mean, energy, sigma = (table[np.arange(len(rows)), models] for table in tables)
        if plant.line.crew:
            mean = _at_each_ones_pace(setup, mean, columns)
        factor: NDArray[Any] = np.ones((1, len(rows)), np.int64)
        if plant.times_vary:
            normal = random.standard_normal((columns.stop - first, width))
            factor = factors(sigma, normal[:, sources])
        if plant.has_occasional_tasks:
            factor = factor * _portions(setup, columns)
        ticks = mean + np.rint(mean * (factor - 1)).astype(np.int64)
        draws.work[with_jobs, columns] = np.add.reduceat(ticks, starts, axis=1).T
        draws.energy[with_jobs, columns] = np.add.reduceat(energy * factor, starts, axis=1).T
        if tasks:
            tasks[0][:, columns] = ticks[:, : len(tasks[0])].T
        if plant.fails:
            _add_mishaps(setup, Luck.of(plant, stream), draws, ticks, columns)
    if setup.drifts and tasks:
        _fit_the_tasks_before_the_first(setup, draws)
    elif setup.drifts:
        _fit_the_units_before_the_first(setup, draws)
    return draws


def _at_each_ones_pace(setup: Setup, planned: Array, columns: slice) -> Array:
    """A row for each of these columns, with each job's ticks for the person whose turn it is."""
    plant, numbers = setup.plant, np.arange(columns.start, columns.stop)
    table = np.broadcast_to(planned, (len(numbers), planned.shape[1])).copy()
    for row, turns in enumerate(plant.turns):
        if len(turns) > 1:
            times = [[model_times(job.effort) for job in jobs] for jobs in turns]
            ticks = np.array([[list(map(plant.ticks, own)) for own in each] for each in times])
            turn, model = numbers % len(turns), setup.models[row, columns]
            table[:, setup.duty_of_job == row] = ticks[turn, :, model]
    return table


def _portions(setup: Setup, columns: slice) -> Array:
    """A row for each of these columns, with each job's multiple of its planned time."""
    table = np.ones((columns.stop - columns.start, len(setup.duty_of_job)))
    for index, (job, _) in enumerate(_jobs(setup.plant)):
        if job.task.frequency.denominator > 1:
            units = setup.units(setup.duty_of_job[index])[columns]
            table[:, index] = portions(setup.plant, job.task, units)
    return table


def _add_mishaps(setup: Setup, luck: Luck, draws: Draws, ticks: Array, columns: slice) -> None:
    """`ticks` has a row for each of these columns, with each job's work."""
    plant, pieces = setup.plant, np.arange(columns.start, columns.stop)
    ticks = np.broadcast_to(ticks, (len(pieces), ticks.shape[1]))
    jobs = ((row, job) for row, station in enumerate(plant.stations) for job in station.jobs)
    for index, ((row, job), work) in enumerate(zip(jobs, ticks.T)):
        models = setup.models[row, columns]
        own = (
            repairs(plant, luck, job, work, models, pieces),
            kit_errors(plant, luck, job, work, models, pieces),
        )
        for cause, lost in enumerate(np.rint(own).astype(np.int64)):
            draws.mishaps[cause][row, columns] += lost
            draws.work[row, columns] += lost
            if draws.tasks:
                draws.tasks[0][index, columns] += lost
                draws.tasks[1 + cause][index, columns] = lost


def _jobs(plant: Plant) -> Iterator[tuple[Job, bool]]:
    """Each job, and whether it is done at a station."""
    for row, duty in enumerate(plant.duties):
        yield from ((job, row < len(plant.stations)) for job in duty.jobs)


def _sources(plant: Plant) -> tuple[Array, int]:
    """Which of a cycle's normal numbers each job takes, and how many there are."""
    tasks = plant.line.tasks
    keys: list[tuple[str, str | None]] = [(task.id, None) for task in tasks]
    keys += [(task.id, OWN) for task in tasks]
    keys += [(task.id, part.id) for task in tasks for part in task.listed_parts]
    place = {key: index for index, key in enumerate(keys)}
    own = (
        (j.task.id, None if at_station else j.picks[0].part.id) for j, at_station in _jobs(plant)
    )
    return np.array([place[key] for key in own]), len(keys)


def _sigmas(plant: Plant) -> Array:
    """The lognormal sigma per job and model."""
    jobs = list(_jobs(plant))
    spread = np.full((len(jobs), len(plant.models)), float(plant.line.settings.cv))
    for row, (job, at_station) in enumerate(jobs):
        if at_station and job.task.largest("time_sd") is not None:
            spread[row] = spreads(plant, job)
    return np.asarray(sigma_of(spread))


def spreads(plant: Plant, job: Job) -> list[float]:
    """Per model, the coefficient of variation of a task at its station: by `time_sd`, else `cv`.

    It is the same for everybody, so a slower person's times spread more.
    """
    standard = job.effort
    if plant.line.crew:
        standard = total([plant.line.efforts[job.task.id].work, *(p.effort for p in job.picks)])
    deviations = (job.task.value("time_sd", model) for model in plant.models)
    return [
        float(deviation / time if time and deviation is not None else plant.line.settings.cv)
        for deviation, time in zip(deviations, model_times(standard))
    ]


def _fit_the_units_before_the_first(setup: Setup, draws: Draws) -> None:
    """Shortens the work on units that are on the line at the start, so that nobody starts late."""
    for row, (station, unit) in enumerate(zip(setup.plant.stations, setup.first_units)):
        work = draws.work[row, :-unit]
        for table in draws.mishaps:
            work -= table[row, :-unit]
            table[row, :-unit] = 0
        work.clip(max=station.workers * setup.plant.cycle, out=work)


def _fit_the_tasks_before_the_first(setup: Setup, draws: Draws) -> None:
    """The same with sides, where the waits must fit the cycle too."""
    plant, first_units = setup.plant, setup.first_units
    ends: list[Array] = []
    free = [np.zeros(-unit, np.int64) for unit in first_units]
    for (row, _, awaited), jobs in zip(plant.stints, setup.jobs_of_stints):
        early = slice(-first_units[row])
        work, *mishaps = (table[jobs, early] for table in draws.tasks)
        draws.work[row, early] -= work.sum(axis=0)
        for by_task, by_station in zip(mishaps, draws.mishaps):
            work -= by_task
            by_task[:] = by_station[row, early] = 0
        start = np.max([free[row], *(ends[other] for other in awaited)], axis=0)
        times = np.vstack([start, work]).cumsum(axis=0).clip(max=plant.cycle)
        work[:], free[row] = np.diff(times, axis=0), times[-1]
        draws.work[row, early] += work.sum(axis=0)
        ends.append(times[-1])
