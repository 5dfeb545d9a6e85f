"""What a plan asks of each worker, summed exactly."""

from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction

from scenarios.line.lines import Line
from scenarios.line.tasks import Effort, Task
from scenarios.numbers import ZERO
from scenarios.plan.plans import LinePlan, Station

STATION, OPERATOR = "station", "operator"


@dataclass(frozen=True)
class Job:
    """One task of one worker: assembling at `station`, or picking a part for its kit."""

    task: Task
    station: int
    kitted: bool
    effort: Effort


@dataclass(frozen=True)
class Workload:
    """One worker's cycle. `area` is containers and rack at a station, bins in the supermarket."""

    role: str
    number: int
    jobs: tuple[Job, ...]
    time: Fraction
    energy: Fraction
    load: Fraction
    area: Fraction
    energy_index: Fraction  # kcal per minute of cycle time

    @property
    def name(self) -> str:
        return f"{self.role} {self.number}"

    @property
    def cycle_needed(self) -> Fraction:
        """The work and the rest that it earns."""
        return max(self.time, self.load)


def workloads(line: Line, plan: LinePlan) -> list[Workload]:
    """The staffed stations in order, then the operators. Unknown ids are the checker's matter."""
    stations = [
        _workload(line, STATION, number, _assembly(line, station, number))
        for number, station in enumerate(plan.stations, 1)
        if station.tasks
    ]
    operators = [
        _workload(line, OPERATOR, number, [j for at in served for j in kit_jobs(line, plan, at)])
        for number, served in enumerate(plan.supermarket, 1)
    ]
    return stations + operators


def kit_jobs(line: Line, plan: LinePlan, station: int) -> list[Job]:
    """The picks that make one station's kit."""
    kitted = plan.stations[station - 1].kitted if 1 <= station <= len(plan.stations) else ()
    return [Job(task, station, True, task.in_supermarket()) for task in _known(line, kitted)]


def bin_area(line: Line, plan: LinePlan) -> Fraction:
    """The supermarket floor that the plan takes."""
    return sum((task.in_supermarket().area for task in _known(line, plan.kitted)), ZERO)


def _known(line: Line, ids: Iterable[str]) -> list[Task]:
    return [line.task[task] for task in ids if task in line.task]


def _assembly(line: Line, station: Station, number: int) -> list[Job]:
    kitted = set(station.kitted)
    return [
        Job(task, number, task.id in kitted, task.at_station(task.id in kitted))
        for task in _known(line, station.tasks)
    ]


def _workload(line: Line, role: str, number: int, jobs: list[Job]) -> Workload:
    time = sum((job.effort.time for job in jobs), ZERO)
    energy = sum((job.effort.energy for job in jobs), ZERO)
    area = sum((job.effort.area for job in jobs), ZERO)
    if role == STATION and any(job.kitted for job in jobs):
        area += line.rack_area
    index = energy / (line.cycle_time * line.minutes_per_unit)
    return Workload(role, number, tuple(jobs), time, energy, line.load(time, energy), area, index)
