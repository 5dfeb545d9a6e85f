"""The plans that are known before a search begins."""

from dataclasses import replace
from math import ceil

from scenarios.line.limits import STATION
from scenarios.line.lines import Line
from scenarios.plan.plans import LinePlan
from scenarios.plan.workloads import workloads


def with_workers_needed(line: Line, plan: LinePlan) -> LinePlan:
    """The same stations, each with the fewest workers that its tasks allow."""
    limits = line.worker_limits
    stations = list(plan.stations)
    for worker in (each for each in workloads(line, plan) if each.role == STATION):
        needed = max((worker.usage(row).used - max(row.fixed)) / row.per_worker for row in limits)
        stations[worker.number - 1] = replace(
            stations[worker.number - 1], workers=max(1, ceil(needed))
        )
    return replace(plan, stations=tuple(stations))
