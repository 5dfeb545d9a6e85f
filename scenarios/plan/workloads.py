"""What a plan asks of each station and each operator, summed exactly."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple

from scenarios.line.efforts import Effort, total
from scenarios.line.limits import LINE, OPERATOR, STATION, Limit
from scenarios.line.lines import Line
from scenarios.line.parts import Part
from scenarios.line.tasks import Task
from scenarios.numbers import ZERO
from scenarios.plan.plans import LinePlan, Station


class Pick(NamedTuple):
    """Taking a part from its container or its kit, or putting it into the kit."""

    part: Part
    kitted: bool
    effort: Effort


@dataclass(frozen=True)
class Job:
    """A task at `station` with all its picks, or an operator's one pick for that station's kit."""

    task: Task
    station: int
    work: Effort  # without picking
    picks: tuple[Pick, ...]
    effort: Effort  # work and picks together

    @property
    def kitted(self) -> bool:
        return any(pick.kitted for pick in self.picks)


@dataclass(frozen=True)
class Workload:
    """A station's or an operator's sums for one workpiece, on the mix's average.

    `area` is containers and rack at a station, and bins in the supermarket. Where people differ,
    the jobs are at the slowest one's pace, and each limit sees the person who needs most of it.
    """

    role: str
    number: int
    name: str  # as in a sentence
    workers: int  # who take the workpieces in turn
    jobs: tuple[Job, ...]
    effort: Effort  # of all its jobs
    time: Fraction
    energy: Fraction
    load: Fraction
    area: Fraction
    energy_index: Fraction  # kcal per minute of each worker
    times: tuple[Fraction, ...]  # per model; empty without a mix
    place: int = 1  # by which a station's floor goes
    by_person: tuple[tuple[str, Effort], ...] = ()  # the whole `effort` at each one's own pace

    @property
    def has_rack(self) -> bool:
        return self.role == STATION and any(job.kitted for job in self.jobs)

    @property
    def cycle_needed(self) -> Fraction:
        """The work and the rest that it earns, shared among the workers."""
        return max(self.time, self.load) / self.workers

    def usage(self, limit: Limit) -> "Usage":
        known = self._usages.get(limit.name)
        if known is None or known[0] is not limit:
            used = max(limit.amount(effort) for _, effort in self.by_person or [("", self.effort)])
            if self.has_rack:
                used += limit.for_deliveries(racks=1, stops=1)
            known = self._usages[limit.name] = limit, used, limit.room(self.workers, self.place)
        return Usage(*known, self)

    @cached_property
    def _usages(self) -> dict[str, tuple[Limit, Fraction, Fraction | None]]:
        """The board checks the same workloads again for each station that a task could go to."""
        return {}


class Usage(NamedTuple):
    """What a station, an operator or the line uses of a limit. A `room` of None is unlimited."""

    limit: Limit
    used: Fraction
    room: Fraction | None
    worker: Workload | None  # None for the line

    @property
    def is_over(self) -> bool:
        return self.room is not None and self.used > self.room


def usages(
    line: Line, plan: LinePlan, workers: Sequence[Workload], with_unlimited: bool = True
) -> Iterator[Usage]:
    """Limit by limit: one for each station or operator that it is about, or one for the line."""
    stops = plan.racks + sum(1 for each in workers if each.effort.boxes and not each.has_rack)
    for limit in (limit for limit in line.limits if limit.fixed or with_unlimited):
        if limit.scope != LINE:
            yield from (worker.usage(limit) for worker in workers if worker.role == limit.scope)
            continue
        efforts = (worker.effort for worker in workers if worker.role == STATION)
        amounts = map(limit.amount, _kit_making(line, plan) if limit.in_supermarket else efforts)
        used = sum(amounts, limit.for_deliveries(plan.racks, stops))
        yield Usage(limit, used, limit.room(), None)


def workloads(line: Line, plan: LinePlan) -> list[Workload]:
    """The staffed stations in order, then the operators. Unknown ids are the checker's matter."""
    stations = [
        _workload(line, plan, STATION, number, _assembly(line, station, number))
        for number, station in enumerate(plan.stations, 1)
        if station.tasks
    ]
    operators = [
        _workload(
            line, plan, OPERATOR, number, [j for k in served for j in kit_jobs(line, plan, k)]
        )
        for number, served in enumerate(plan.supermarket, 1)
    ]
    return stations + operators


def kit_jobs(line: Line, plan: LinePlan, station: int) -> list[Job]:
    """The picks that make one station's kit."""
    jobs = []
    for task, part in (
        plan.stations[station - 1].kitted if 0 < station <= len(plan.stations) else ()
    ):
        if task in line.task and (each := line.efforts[task].parts.get(part)):
            pick = Pick(each.part, True, each.into_kit)
            jobs.append(Job(line.task[task], station, Effort(), (pick,), pick.effort))
    return jobs


def bin_area(line: Line, plan: LinePlan) -> Fraction:
    """The supermarket floor that the plan takes."""
    return sum((effort.area for effort in _kit_making(line, plan)), ZERO)


def _kit_making(line: Line, plan: LinePlan) -> Iterator[Effort]:
    known = (line.efforts[task].parts.get(part) for task, part in plan.kitted if task in line.task)
    return (each.into_kit for each in known if each)


def _assembly(line: Line, station: Station, number: int) -> list[Job]:
    kit, jobs = set(station.kitted), []
    for task in (task for task in station.tasks if task in line.task):
        own = line.efforts[task]
        picks = tuple(
            Pick(each.part, (task, part) in kit, each.at_station((task, part) in kit))
            for part, each in own.parts.items()
        )
        effort = total([own.work, *(pick.effort for pick in picks)])
        jobs.append(Job(line.task[task], number, own.work, picks, effort))
    return jobs


def at_pace_of(line: Line, job: Job, person: str) -> Job:
    """A task that the person cannot do keeps its standard time. The checker names it."""
    work = line.personal.work(person, job.task.id) or job.work
    return replace(job, work=work, effort=total([work, *(pick.effort for pick in job.picks)]))


def _workload(line: Line, plan: LinePlan, role: str, number: int, jobs: list[Job]) -> Workload:
    people = plan.stations[number - 1].people if role == STATION and line.crew else ()
    paced = {person: [at_pace_of(line, job, person) for job in jobs] for person in people}
    by_person = tuple((person, total(job.effort for job in own)) for person, own in paced.items())
    if by_person:
        jobs = paced[max(by_person, key=lambda pair: pair[1].time)[0]]
    effort = total(job.effort for job in jobs)
    efforts = [own for _, own in by_person] or [effort]
    name, workers, area = f"operator {number}", 1, effort.area
    if role == STATION:
        name, workers = plan.called(number), plan.stations[number - 1].workers
        if any(job.kitted for job in jobs):
            area += line.rack_area
    return Workload(
        *(role, number, name, workers, tuple(jobs), effort, effort.time, effort.energy),
        load=max(line.load(each.time, each.energy) for each in efforts),
        area=area,
        energy_index=effort.energy / (workers * line.cycle_time * line.minutes_per_unit),
        times=tuple(map(max, zip(*(each.times for each in efforts)))),
        by_person=by_person,
        place=plan.place_of(number) if role == STATION else number,
    )
