"""What a plan asks of each station and each operator, summed exactly."""

from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple

from scenarios.line.efforts import Effort, total
from scenarios.line.lines import Line
from scenarios.line.parts import Part
from scenarios.line.tasks import Task
from scenarios.numbers import ZERO
from scenarios.plan.plans import LinePlan, Station

STATION, OPERATOR = "station", "operator"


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

    `area` is containers and rack at a station, and bins in the supermarket.
    """

    role: str
    number: int
    workers: int  # who take the workpieces in turn
    jobs: tuple[Job, ...]
    time: Fraction
    energy: Fraction
    load: Fraction
    area: Fraction
    energy_index: Fraction  # kcal per minute of each worker
    times: tuple[Fraction, ...]  # per model; empty without a mix

    @property
    def name(self) -> str:
        return f"{self.role} {self.number}"

    @property
    def has_rack(self) -> bool:
        return self.role == STATION and any(job.kitted for job in self.jobs)

    @property
    def cycle_needed(self) -> Fraction:
        """The work and the rest that it earns, shared among the workers."""
        return max(self.time, self.load) / self.workers


def workloads(line: Line, plan: LinePlan) -> list[Workload]:
    """The staffed stations in order, then the operators. Unknown ids are the checker's matter."""
    stations = [
        _workload(line, STATION, number, station.workers, _assembly(line, station, number))
        for number, station in enumerate(plan.stations, 1)
        if station.tasks
    ]
    operators = [
        _workload(line, OPERATOR, number, 1, [j for k in served for j in kit_jobs(line, plan, k)])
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
    known = (line.efforts[task].parts.get(part) for task, part in plan.kitted if task in line.task)
    return sum((each.into_kit.area for each in known if each), ZERO)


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


def _workload(line: Line, role: str, number: int, workers: int, jobs: list[Job]) -> Workload:
    time, energy, area, times, _ = total(job.effort for job in jobs)
    if role == STATION and any(job.kitted for job in jobs):
        area += line.rack_area
    index = energy / (workers * line.cycle_time * line.minutes_per_unit)
    load = line.load(time, energy)
    return Workload(role, number, workers, tuple(jobs), time, energy, load, area, index, times)
