"""What each rule of the checker is given, and what it reports."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from scenarios.line.lines import Line
from scenarios.plan.plans import LinePlan
from scenarios.plan.workloads import STATION, Job, Workload


class Fault(NamedTuple):
    message: str
    stations: tuple[int, ...] = ()
    operators: tuple[int, ...] = ()
    tasks: tuple[str, ...] = ()
    rule: str = ""  # where one function checks several rules


def of_worker(worker: Workload, message: str, rule: str = "") -> Fault:
    if worker.role == STATION:
        return Fault(message, stations=(worker.number,), rule=rule)
    return Fault(message, operators=(worker.number,), rule=rule)


def of_job(job: Job, message: str) -> Fault:
    return Fault(message, (job.station,), tasks=(job.task.id,))


@dataclass(frozen=True)
class Case:
    line: Line
    plan: LinePlan
    workers: list[Workload]

    @cached_property
    def stations(self) -> list[Workload]:
        return [worker for worker in self.workers if worker.role == STATION]

    @cached_property
    def jobs(self) -> list[Job]:
        return [job for station in self.stations for job in station.jobs]
