"""When each task of a plan starts, and who waits for whom. It is empty on a line without sides."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple

from scenarios.line.lines import Line
from scenarios.numbers import ZERO
from scenarios.plan.plans import LinePlan
from scenarios.plan.waits import Handovers, Timing, deadlines, task_times, timings_with
from scenarios.plan.workloads import STATION, Workload

Model = str | None  # None on a line with one model


class Ending(NamedTuple):
    """When a station ends its last task, and by when it must."""

    station: int
    end: Fraction
    deadline: Fraction


@dataclass(frozen=True)
class Schedule:
    line: Line
    plan: LinePlan
    workers: Sequence[Workload]

    @cached_property
    def handovers(self) -> Handovers:
        return Handovers.of(self.line, self.plan) if self.line.sides else Handovers({}, {})

    @cached_property
    def station_of(self) -> dict[str, int]:
        return self.plan.station_of

    @cached_property
    def shares(self) -> dict[Model, Fraction]:
        mixed = len(self.line.shares) > 1
        return dict(self.line.shares.items()) if mixed else {None: Fraction(1)}

    @cached_property
    def times(self) -> dict[Model, dict[str, Fraction]]:
        return {model: task_times(self.line, self.workers, model) for model in self.shares}

    @cached_property
    def by_model(self) -> dict[Model, dict[str, Timing]]:
        """A task that a mutual wait keeps from starting has no timing."""
        return {
            model: timings_with(self.handovers, self.station_of, times)
            for model, times in self.times.items()
        }

    @cached_property
    def average(self) -> dict[str, Timing]:
        """The mean over the workpieces. `waits_for` is the task that causes most of the wait."""
        if None in self.by_model:
            return self.by_model[None]
        return {task: self._mean(task) for task in self.handovers.order}

    def _mean(self, task: str) -> Timing:
        start = end = ZERO
        waits: dict[str, Fraction] = defaultdict(Fraction)
        for model, share in self.shares.items():
            own = self.by_model[model][task]
            start, end = start + share * own.start, end + share * own.end
            waits[own.waits_for] += share * own.wait
        longest = max(waits, key=waits.__getitem__)
        return Timing(self.station_of[task], start, end, sum(waits.values(), ZERO), longest)

    def of(self, model: Model) -> dict[str, Timing]:
        """For one model, or else on the mix's average."""
        return self.average if model is None else self.by_model[model]

    def wait_of(self, worker: Workload) -> Fraction:
        """The time that a worker waits for colleagues, on the mix's average."""
        if worker.role != STATION or not self.line.sides:
            return ZERO
        tasks = (job.task.id for job in worker.jobs)
        return sum((self.average[task].wait for task in tasks if task in self.average), ZERO)

    @property
    def total_wait(self) -> Fraction:
        return sum((own.wait for own in self.average.values()), ZERO)

    def last_end(self, model: Model) -> Fraction:
        return max((own.end for own in self.of(model).values()), default=ZERO)

    @cached_property
    def awaited(self) -> dict[str, list[str]]:
        """For each task, the colleagues' tasks that its worker cannot yet know to have ended."""
        turn = {task: n for own in self.plan.stations for n, task in enumerate(own.tasks)}
        found = {}
        for station in self.plan.stations:
            ended: dict[int, int] = {}  # by colleague, the last turn that was waited for
            for task in station.tasks:
                others = sorted(self.handovers.awaited.get(task, ()), key=turn.__getitem__)
                found[task] = [x for x in others if turn[x] > ended.get(self.station_of[x], -1)]
                ended |= {self.station_of[other]: turn[other] for other in found[task]}
        return found

    @cached_property
    def needed_by(self) -> dict[str, list[str]]:
        """For each task, the colleagues' tasks that wait for it."""
        later = defaultdict(list)
        for task, awaited in self.awaited.items():
            for earlier in awaited:
                later[earlier].append(task)
        return dict(later)

    def endings_after(self, task: str) -> Iterator[tuple[Model, Ending]]:
        """For each model with a deadline, the station that a longer task would make late first.

        Its `end` counts only the chain of work through this task, so it grows with the task.
        """
        for model, tails in self._tails.items():
            if task in tails:
                tail, station = tails[task]
                end = self.by_model[model][task].end + tail
                yield model, Ending(station, end, deadlines(self.line)[model])

    @cached_property
    def _tails(self) -> dict[Model, dict[str, tuple[Fraction, int]]]:
        """For each task, the longest chain of work that must follow it, and its last station."""
        following = {earlier: [task] for task, earlier in self.handovers.previous.items()}
        backwards, found = self.handovers.order[::-1], {}
        for model in deadlines(self.line):
            tails: dict[str, tuple[Fraction, int]] = {}
            for task in backwards:
                later = (*following.get(task, ()), *self.needed_by.get(task, ()))
                tails[task] = max(
                    (
                        (self.times[model][x] + tails[x][0], tails[x][1])
                        for x in later
                        if x in tails
                    ),
                    default=(ZERO, self.station_of[task]),
                )
            found[model] = tails
        return found
