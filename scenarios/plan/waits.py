"""When each task starts within the cycle, on a line where colleagues share a workpiece.

A worker does their tasks in the listed order, each as soon as its predecessors at the same
position have ended. A task that a model skips keeps its place in that order, and takes no time.
"""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import pairwise
from typing import NamedTuple

from scenarios.line.lines import Line
from scenarios.line.precedence import loops, working_order
from scenarios.numbers import ZERO
from scenarios.plan.plans import LinePlan
from scenarios.plan.workloads import STATION, Workload


class Timing(NamedTuple):
    """`wait` is the idle time before the task, and `waits_for` the task whose end ends it."""

    station: int
    start: Fraction
    end: Fraction
    wait: Fraction = ZERO
    waits_for: str = ""


@dataclass(frozen=True)
class Handovers:
    """What each task of a plan must wait for."""

    awaited: dict[str, tuple[str, ...]]  # its predecessors on another side of its position
    previous: dict[str, str]  # the task before it at its own station

    @classmethod
    def of(cls, line: Line, plan: LinePlan) -> "Handovers":
        station_of = {task: k for task, k in plan.station_of.items() if task in line.task}
        position = {task: line.sides.position_of(k) for task, k in station_of.items()}
        awaited = {
            task: tuple(
                earlier
                for earlier in line.task[task].predecessors
                if position.get(earlier) == position[task] and station_of[earlier] != station
            )
            for task, station in station_of.items()
        }
        previous: dict[str, str] = {}
        for number, station in enumerate(plan.stations, 1):
            own = dict.fromkeys(task for task in station.tasks if station_of.get(task) == number)
            previous |= {task: earlier for earlier, task in pairwise(own)}
        return cls(awaited, previous)

    @property
    def order(self) -> list[str]:
        """The tasks, each after all that it waits for. Those that never start are left out."""
        return working_order(self._graph)

    @property
    def deadlocks(self) -> list[list[str]]:
        """Rings of tasks in which each waits for the one before it."""
        return loops(self._graph)

    @property
    def _graph(self) -> dict[str, tuple[str, ...]]:
        return {
            task: (*awaited, self.previous[task]) if task in self.previous else awaited
            for task, awaited in self.awaited.items()
        }


def timings(
    line: Line, plan: LinePlan, workers: Sequence[Workload], model: str | None = None
) -> dict[str, Timing]:
    """Per task, for one model or with the mix's average times. A task in a deadlock has none."""
    return timings_with(Handovers.of(line, plan), plan.station_of, task_times(line, workers, model))


def last_end(
    line: Line, plan: LinePlan, workers: Sequence[Workload], model: str | None = None
) -> Fraction:
    """When the last task of any position ends."""
    return max(own.end for own in timings(line, plan, workers, model).values())


def task_times(line: Line, workers: Sequence[Workload], model: str | None) -> dict[str, Fraction]:
    """Each task's time with its picks, for one model or on the mix's average."""
    jobs = (job for worker in workers if worker.role == STATION for job in worker.jobs)
    if model is None:
        return {job.task.id: job.effort.time for job in jobs}
    entry = list(line.shares).index(model)
    return {job.task.id: job.effort.times[entry] for job in jobs}


def timings_with(
    handovers: Handovers, station_of: Mapping[str, int], times: Mapping[str, Fraction]
) -> dict[str, Timing]:
    found: dict[str, Timing] = {}
    for task in handovers.order:
        free = found[handovers.previous[task]].end if task in handovers.previous else ZERO
        last = max(handovers.awaited[task], key=lambda other: found[other].end, default="")
        if last and found[last].end > free:
            start = found[last].end
            found[task] = Timing(station_of[task], start, start + times[task], start - free, last)
        else:
            found[task] = Timing(station_of[task], free, free + times[task])
    return found


def deadlines(line: Line) -> dict[str | None, Fraction]:
    """By when each model's tasks must end. On a line with one model, the key is None."""
    if len(line.shares) < 2:
        return {None: line.cycle_time}
    drift = line.settings.drift
    return {} if drift is None else dict.fromkeys(line.shares, line.cycle_time + drift)


def in_row_order(line: Line, tasks: Iterable[str]) -> tuple[str, ...]:
    """One station's tasks as given, except that none comes before a predecessor among them."""
    own = dict.fromkeys(tasks)
    earlier = {task: [p for p in line.task[task].predecessors if p in own] for task in own}
    return tuple(working_order(earlier))
