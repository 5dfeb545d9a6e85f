"""The plan that a task table holds in its station, feeding, operator and workers columns."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import replace

from scenarios.line.efforts import total
from scenarios.line.limits import OPERATOR
from scenarios.line.lines import Line
from scenarios.line.parts import DIRECT, KIT, OWN
from scenarios.line.tasks import Task
from scenarios.plan.kits import best_fit
from scenarios.plan.plans import LinePlan, PartKey, arrange
from scenarios.plan.workloads import kit_jobs


def table_plan(line: Line, rows: Iterable[Task]) -> LinePlan:
    """A blank feeding is direct where that is possible. A kit with no operator is given one."""
    placed = [(task, task.station) for task in rows if task.station]
    kitted: set[PartKey] = set()
    named: dict[int, set[int]] = defaultdict(set)
    workers: dict[int, int] = {}
    for task, station in placed:
        kit = _kitted(task)
        kitted |= kit
        if kit and task.operator and task.id in line.task:
            named[task.operator].add(station)
        if task.workers and line.settings.max_parallel:
            workers[station] = max(workers.get(station, 1), task.workers)
    plan = arrange(line, {task.id: station for task, station in placed}, kitted, (), workers)
    return with_operators(line, plan, [sorted(named[number]) for number in sorted(named)])


def _kitted(task: Task) -> set[PartKey]:
    parts = [part.id for part in task.parts if (part.feeding or part.feedings[0]) == KIT]
    # A kit for a part that is not there is kept, so that the checker can name it.
    if task.feeding == KIT:
        parts.append(OWN)
    return {(task.id, part) for part in parts}


def with_operators(line: Line, plan: LinePlan, given: Iterable[Iterable[int]] = ()) -> LinePlan:
    """Each kit that the `given` operators do not make goes to the busiest who can take it."""
    limits = [row for row in line.limits if row.scope == OPERATOR and row.fixed]
    kits = {}
    for number, station in enumerate(plan.stations, 1):
        if station.kitted:
            kit = total(job.effort for job in kit_jobs(line, plan, number))
            kits[number] = [limit.amount(kit) for limit in limits]
    rooms = [limit.room() or 0 for limit in limits]
    operators = best_fit(kits, rooms, [list(served) for served in given])
    return replace(plan, supermarket=tuple(tuple(sorted(served)) for served in operators))


def with_plan_columns(line: Line, plan: LinePlan) -> Line:
    """The line whose table holds this plan."""
    station_of, kitted, operator_of = plan.station_of, plan.kitted, plan.operator_of
    with_kit = {task for task, _ in kitted}

    def feeding(task: Task, part: str) -> str:
        return KIT if (task.id, part) in kitted else DIRECT

    def placed(task: Task) -> Task:
        station, workers = station_of.get(task.id), task.workers
        if line.settings.max_parallel:
            workers = plan.stations[station - 1].workers if station else None
        has_part = task.describes_a_part or (task.id, OWN) in kitted
        return replace(
            task,
            station=station,
            workers=workers,
            feeding=feeding(task, OWN) if has_part else "",
            operator=operator_of.get(station or 0) if task.id in with_kit else None,
            listed_parts=tuple(replace(p, feeding=feeding(task, p.id)) for p in task.listed_parts),
        )

    return replace(line, tasks=tuple(map(placed, line.tasks)))
