"""A line with sides: its positions, when each card starts, and what a turn would change."""

from collections.abc import Sequence
from typing import Any

from kitline._board.targets import Turn
from reports.results.findings import LineFindings
from scenarios.line.lines import Line
from scenarios.numbers import ZERO
from scenarios.plan.plans import LinePlan
from scenarios.plan.waits import timings
from scenarios.plan.workloads import STATION, Workload

Json = dict[str, Any]


def positions_view(found: LineFindings) -> Json:
    """Nothing on a line without sides."""
    line, plan = found.line, found.plan
    if not line.sides:
        return {}
    return {
        "sides": line.sides.names,
        "positions": [_position(found, own) for own in plan.positions],
        "timings": timings_view(line, plan, found.workers),
    }


def _position(found: LineFindings, numbers: range) -> Json:
    sides, today = found.line.sides, found.plan.stations[numbers[0] - 1].today
    return {
        "number": sides.position_of(numbers[0]),
        "name": position_name(found.plan, numbers[0]),
        "stations": list(numbers),
        "today": sides.position_of(today) if found.before and today is not None else None,
    }


def position_name(plan: LinePlan, station: int) -> str:
    """As in a sentence."""
    name = plan.stations[station - 1].name
    return plan.sides.split(name)[0] if name else f"position {plan.sides.position_of(station)}"


def timings_view(line: Line, plan: LinePlan, workers: Sequence[Workload]) -> list[list[Any]]:
    """On the mix's average, and then for each model: task, start, wait and the awaited task.

    A task that never starts, since colleagues wait for each other, has the wait None and is
    drawn right after the one before it.
    """
    jobs = {job.task.id: job for own in workers if own.role == STATION for job in own.jobs}
    views = []
    for index, model in enumerate([None, *line.shares], -1):
        model = model if len(line.shares) > 1 else None
        timed, rows = timings(line, plan, workers, model), list[Any]()
        for station in plan.stations:
            free = ZERO
            for task in station.tasks:
                if own := timed.get(task):
                    rows.append((task, float(own.start), float(own.wait), own.waits_for))
                    free = own.end
                else:
                    rows.append((task, float(free), None, ""))
                    effort = jobs[task].effort
                    free += effort.time if model is None else effort.times[index]
        views.append(rows)
    return views


def turns_view(turns: Sequence[Turn], best: int) -> Json:
    return {
        "best": best,
        "turns": [
            target._asdict() | {"timings": timings_view(then.line, then.plan, then.workers)}
            for target, then in turns
        ],
    }
