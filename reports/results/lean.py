"""The figures by which every course and every plant judges a balance."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from math import ceil, sqrt

from reports.formats import labels_of, shown_as
from scenarios.line.lines import Line
from scenarios.numbers import ZERO
from scenarios.plan.plans import LinePlan
from scenarios.plan.workloads import STATION, Workload, workloads


@dataclass(frozen=True)
class Lean:
    """The figures of a line's stations, on the mix's average. The supermarket does not count."""

    takt_time: Fraction = shown_as("Takt time", "time")
    work_content: Fraction = shown_as("Work content", "time")  # picking included
    theoretical_minimum: int = shown_as("Theoretical minimum", "workers")
    line_workers: int = shown_as("At the stations", "workers")
    longest_workload: Fraction = shown_as("Longest workload", "time")  # per worker
    line_efficiency: Fraction = shown_as("Line efficiency", "%")
    balance_delay: Fraction = shown_as("Balance delay", "%")
    smoothness_index: float = shown_as("Smoothness index", "time")
    value_added_share: Fraction | None = shown_as(
        "Value-adding work", "%"
    )  # where tasks are marked

    def to_dict(self) -> dict[str, float | int | None]:
        return {name: float(x) if isinstance(x, Fraction) else x for name, x in vars(self).items()}


LEAN_FIGURES = labels_of(Lean)


def lean_figures(line: Line, plan: LinePlan, workers: Sequence[Workload] | None = None) -> Lean:
    """`workers` saves summing the plan again, where the caller has its workloads.

    >>> import pandas as pd
    >>> from scenarios.files.loading import load
    >>> from scenarios.plan.plans import arrange
    >>> table = pd.DataFrame({"task": ["a", "b"], "time": [9, 6]})
    >>> line = load(table, {"cycle_time": 10}).lines[0]
    >>> lean = lean_figures(line, arrange(line, {"a": 1, "b": 2}, ()))
    >>> float(lean.line_efficiency), lean.smoothness_index
    (0.75, 3.0)
    """
    workers = workloads(line, plan) if workers is None else workers
    stations = [worker for worker in workers if worker.role == STATION]
    takt, crew = line.cycle_time, sum(station.workers for station in stations)
    content = sum((station.time for station in stations), ZERO)
    longest = max((station.time / station.workers for station in stations), default=ZERO)
    gaps = sum(s.workers * float(longest - s.time / s.workers) ** 2 for s in stations)
    efficiency = content / (crew * takt) if crew else ZERO
    adding = None
    if content and marks_value(line):
        jobs = (job for station in stations for job in station.jobs)
        adding = sum((job.work.time for job in jobs if job.task.value_added), ZERO) / content
    return Lean(
        takt_time=takt,
        work_content=content,
        theoretical_minimum=ceil(content / takt),
        line_workers=crew,
        longest_workload=longest,
        line_efficiency=efficiency,
        balance_delay=1 - efficiency,
        smoothness_index=sqrt(gaps),
        value_added_share=adding,
    )


def marks_value(line: Line) -> bool:
    return any(task.value_added is not None for task in line.tasks)


def machines_at(station: Workload) -> list[str]:
    """The kinds of machine that each of a station's workers needs, in working order."""
    kinds = (job.task.machine for job in station.jobs if station.role == STATION)
    return list(dict.fromkeys(filter(None, kinds)))


def machines_needed(workers: Sequence[Workload]) -> Counter[str]:
    """By kind: one for each worker of each station that uses it."""
    needed: Counter[str] = Counter()
    for station in workers:
        needed.update(dict.fromkeys(machines_at(station), station.workers))
    return needed
