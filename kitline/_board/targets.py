"""Which stations can take a task. The checker is asked about each move."""

from collections import Counter
from collections.abc import Collection, Iterable
from dataclasses import replace
from typing import NamedTuple

from kitline._board import plans
from reports.results.findings import LineFindings
from scenarios.line.limits import LINE
from scenarios.plan.checker import Violation, check
from scenarios.plan.people import with_people
from scenarios.plan.plans import LinePlan, PartKey, Station

FITS, FULL, BARRED = "fits", "full", "barred"
_OF_THE_WHOLE_PLAN = ("assignment", "one_operator_per_kit")


class Target(NamedTuple):
    station: int
    verdict: str
    reasons: list[str]


def targets(found: LineFindings, task: str, kitted: Collection[PartKey]) -> list[Target]:
    """Every other station, and a new one at the end."""
    line, plan = found.line, found.plan
    present = plan.station_of.get(task)
    # Moving something else away would mend these.
    of_room = {limit.rule for limit in line.limits if limit.scope != LINE}
    others = _excerpt(plan, _bound_to(found, task) - {task})
    known = Counter(map(_kind, found.violations))
    results = []
    for number in (number for number in range(1, len(plan.stations) + 2) if number != present):
        after = replace(plan, stations=plans.stations_after_move(line, plan, task, number, kitted))
        if not after.stations[number - 1].people:
            after = with_people(line, after)
        # Most moves fail on the station itself, which is much quicker to check than the line.
        stations = (*others[: number - 1], after.stations[number - 1], *others[number:])
        nearby = replace(found, plan=LinePlan(plan.name, stations))
        faults = _caused(check(line, nearby.plan, nearby.workers, _OF_THE_WHOLE_PLAN), task, number)
        if not faults:
            after = plans.staffed(line, after)
            whole = replace(found, plan=after).violations
            new = Counter(map(_kind, whole)) - known
            faults = _caused(whole, task, number) or [v for v in whole if _kind(v) in new]
        faults.sort(key=lambda fault: fault.rule in of_room)
        verdict = FITS if not faults else FULL if faults[0].rule in of_room else BARRED
        hires = len(after.supermarket) > len(plan.supermarket)
        price = ["its kit needs one more operator"] if hires else []
        results.append(Target(number, verdict, [fault.message for fault in faults[:3]] or price))
    return results


def _bound_to(found: LineFindings, task: str) -> set[str]:
    own = found.line.task[task]
    return {
        other.id
        for other in found.line.tasks
        if other.id in own.predecessors
        or task in other.predecessors
        or (own.together and other.together == own.together)
    }


def _excerpt(plan: LinePlan, tasks: set[str]) -> tuple[Station, ...]:
    """The plan's stations with only these tasks."""
    return tuple(
        Station(tuple(task for task in own.tasks if task in tasks), name=own.name, today=own.today)
        for own in plan.stations
    )


def _caused(violations: Iterable[Violation], task: str, number: int) -> list[Violation]:
    """The violations that name the task, or this station as a whole."""
    return [
        v
        for v in violations
        if (task in v.tasks and v.rule != "feeding") or (v.stations == (number,) and not v.tasks)
    ]


def _kind(violation: Violation) -> tuple[object, ...]:
    """Identifies a violation by its rule and its place, whatever its figures."""
    if violation.rule in ("assignment", "feeding"):
        return (violation.rule,)
    return violation.rule, violation.stations, violation.tasks
