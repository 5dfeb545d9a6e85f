"""When each task was done, on a line with sides. A run records only the stints."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from simulation.replication import Replication
from simulation.setup import Array


class TaskTimes(NamedTuple):
    """One task of a station. The arrays have an entry per workpiece, in ticks."""

    task: str
    start: Array
    end: Array
    wait: Array  # for a colleague, just before the start
    waits_for: Array  # the id of the task whose end ends the wait, or ""
    mishaps: list[Array]  # repairs and kit errors, between the start and the end


def task_times(run: Replication, row: int) -> Iterator[TaskTimes]:
    """In the order of work. Work that is cut off takes no time."""
    plant, free = run.plant, run.starts[row]
    drawn, *lost = (table[run.setup.duty_of_job[: len(table)] == row] for table in run.draws.tasks)
    for number in (n for n, stint in enumerate(plant.stints) if stint.row == row):
        start, jobs = run.stint_starts[number], plant.stints[number].jobs
        for index, job in enumerate(plant.stations[row].jobs[jobs], jobs.start):
            end = np.minimum(start + drawn[index], run.stint_ends[number])
            share = (end - start) / drawn[index].clip(min=1)
            mishaps = [(table[index] * share).astype(np.int64) for table in lost]
            awaited = _last_awaited(run, number, start > free)
            yield TaskTimes(job.task.id, start, end, start - free, awaited, mishaps)
            start = free = end


def _last_awaited(run: Replication, stint: int, waited: Array) -> Array:
    plant, tasks = run.plant, np.full(len(waited), "", object)
    if waited.any():
        awaited = list(plant.stints[stint].awaited)
        ids = np.array(
            [plant.jobs_of(plant.stints[other])[-1].task.id for other in awaited], object
        )
        tasks[waited] = ids[run.stint_ends[awaited].argmax(axis=0)[waited]]
    return tasks
