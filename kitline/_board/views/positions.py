"""A line with sides: its positions, when each card starts, and what a turn would change."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from typing import Any

from kitline._board.targets import Turn
from reports.results.findings import LineFindings
from reports.results.schedules import Model, Schedule
from scenarios.numbers import ZERO
from scenarios.plan.plans import LinePlan

Json = dict[str, Any]
Row = tuple[str, float, float | None, str]  # task, start, wait if it ever starts, awaited task


def positions_view(found: LineFindings) -> Json:
    """Nothing on a line without sides."""
    line, plan = found.line, found.plan
    if not line.sides:
        return {}
    return {
        "sides": line.sides.names,
        "positions": [_position(found, own) for own in plan.positions],
        "timings": timings_view(found.schedule),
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
    name = plan.sides.split(plan.stations[station - 1].name)[0]
    name = name or str(plan.sides.position_of(station))
    return f"position {name}" if name.isdigit() else name


def timings_view(schedule: Schedule) -> list[list[Row]]:
    """On the mix's average, and then for each model."""
    models = list(schedule.shares) if schedule.line.shares else []
    return [list(_rows(schedule, model)) for model in (None, *models)]


def _rows(schedule: Schedule, model: Model) -> Iterator[Row]:
    """A task that a mutual wait keeps from starting is drawn right after the one before it."""
    timed = schedule.of(model)
    shares = schedule.shares if model is None else {model: Fraction(1)}
    for station in schedule.plan.stations:
        free = ZERO
        for task in station.tasks:
            if own := timed.get(task):
                yield task, float(own.start), float(own.wait), own.waits_for
                free = own.end
            else:
                yield task, float(free), None, ""
                free += sum(share * schedule.times[x][task] for x, share in shares.items())


def turns_view(turns: Sequence[Turn], best: int) -> Json:
    return {
        "best": best,
        "turns": [
            target._asdict() | {"timings": timings_view(then.schedule)} for target, then in turns
        ],
    }
