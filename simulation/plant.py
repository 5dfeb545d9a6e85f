"""A plan as the simulation sees it: workers, racks and a train, with all times in whole ticks."""

from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from math import ceil, floor

from scenarios.errors import InputError
from scenarios.line.lines import Line
from scenarios.numbers import common_scale
from scenarios.plan.plans import LinePlan
from scenarios.plan.workloads import OPERATOR, STATION, Job, Workload, workloads

LEAST_CYCLES, MOST_DEFAULT_CYCLES = 50, 100_000
MOST_WORKER_CYCLES = 50_000_000  # in one replication, which holds them all in memory
_TICKS_PER_CYCLE = 1_000_000  # at least


@dataclass(frozen=True)
class Duty:
    """One piece of work that comes back every cycle: a station's tasks, or one station's kit."""

    worker: int  # index into `Plant.workers`
    station: int
    jobs: tuple[Job, ...]


@dataclass(frozen=True)
class Plant:
    line: Line
    plan: LinePlan
    workers: tuple[Workload, ...]
    scale: int  # ticks per time unit; every planned time is a whole number of them
    cycles: int

    @classmethod
    def of(cls, line: Line, plan: LinePlan) -> "Plant":
        workers = tuple(workloads(line, plan))
        if not any(worker.jobs for worker in workers):
            raise InputError(f"{line.name}: the plan has none of the table's tasks.")
        settings = line.settings
        times = [job.effort.time for worker in workers for job in worker.jobs]
        scale = common_scale(
            [*times, line.cycle_time, settings.travel_time / 2, settings.stop_time]
        )
        scale *= ceil(_TICKS_PER_CYCLE / (line.cycle_time * scale))
        per_shift = floor(settings.shift_time / line.cycle_time)
        cycles = settings.cycles or min(max(per_shift, LEAST_CYCLES), MOST_DEFAULT_CYCLES)
        run = cls(line, plan, workers, scale, cycles)
        slowest = max(run.cycle, run.tour, *(run.ticks(worker.time) for worker in workers))
        if cycles * len(workers) > MOST_WORKER_CYCLES or cycles * slowest > 2**58:
            raise InputError(
                f"cycles: {cycles:,} cycles of this line are beyond the limit of one run. "
                "Use fewer cycles and more replications."
            )
        return run

    def ticks(self, time: Fraction) -> int:
        return int(time * self.scale)

    @cached_property
    def cycle(self) -> int:
        return self.ticks(self.line.cycle_time)

    @cached_property
    def stations(self) -> list[Workload]:
        return [worker for worker in self.workers if worker.role == STATION]

    @cached_property
    def duties(self) -> list[Duty]:
        """The stations' work in line order, then each operator's kits."""
        duties = [Duty(i, station.number, station.jobs) for i, station in enumerate(self.stations)]
        made: set[int] = set()
        for index, worker in enumerate(self.workers):
            for station in dict.fromkeys(j.station for j in worker.jobs if worker.role == OPERATOR):
                if station not in made:  # a plan may wrongly name two makers
                    made.add(station)
                    kit = tuple(job for job in worker.jobs if job.station == station)
                    duties.append(Duty(index, station, kit))
        return duties

    @cached_property
    def served(self) -> list[int]:
        """The stations that the train calls at, in order."""
        return sorted({j.station for w in self.workers if w.role == OPERATOR for j in w.jobs})

    @property
    def tour(self) -> int:
        """The train's driving and stopping time."""
        settings, stops = self.line.settings, len(self.served)
        return self.ticks(settings.travel_time + stops * settings.stop_time) if stops else 0

    @property
    def varies(self) -> bool:
        return bool(self.line.settings.cv) or any(task.time_sd for task in self.line.tasks)

    @property
    def replications(self) -> int:
        return self.line.settings.replications or (10 if self.varies else 1)
