"""The plan that a task table holds in its station, feeding, operator and workers columns."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import replace
from math import inf

from scenarios.line.efforts import total
from scenarios.line.limits import OPERATOR
from scenarios.line.lines import Line
from scenarios.line.parts import DIRECT, KIT, OWN
from scenarios.line.tasks import Task
from scenarios.plan.kits import best_fit
from scenarios.plan.plans import LinePlan, PartKey, arrange
from scenarios.plan.stations import in_order_of_names
from scenarios.plan.waits import in_row_order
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
    station_of = {task.id: station for task, station in placed}
    order = _order_of_work(line, placed) if line.sides else ()
    plan = arrange(line, station_of, kitted, (), workers, len(line.station_names), order)
    plan = in_order_of_names(line, plan)
    plan = with_operators(line, plan, [sorted(named[number]) for number in sorted(named)])
    return _with_named_people(line, plan, placed) if line.crew else plan


def _order_of_work(line: Line, placed: list[tuple[Task, int]]) -> list[str]:
    """Station by station: by the column station_order, and else by the rows."""
    at: dict[int, list[str]] = defaultdict(list)
    for task, station in sorted(placed, key=lambda pair: pair[0].station_order or inf):
        if task.id in line.task:
            at[station].append(task.id)
    unstated = {station for task, station in placed if not task.station_order}
    orders = (in_row_order(line, own) if k in unstated else own for k, own in at.items())
    return [task for own in orders for task in own]


def _with_named_people(line: Line, plan: LinePlan, placed: Iterable[tuple[Task, int]]) -> LinePlan:
    """Several people at a station are its workers. A station with nobody is given somebody."""
    from scenarios.plan.people import with_people  # it loads numpy

    stations = list(plan.stations)
    for task, number in placed:
        own = stations[number - 1]
        people = tuple(dict.fromkeys((*own.people, *task.people)))
        stations[number - 1] = replace(own, people=people, workers=max(own.workers, len(people)))
    return with_people(line, replace(plan, stations=tuple(stations)))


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
    """The line whose table holds this plan, which is then today's."""
    line, numbers = _with_stations_of(line, plan)
    station_of, kitted, operator_of = plan.station_of, plan.kitted, plan.operator_of
    with_kit = {task for task, _ in kitted}
    turn = {task: n for own in plan.stations for n, task in enumerate(own.tasks, 1) if line.sides}

    def feeding(task: Task, part: str) -> str:
        return KIT if (task.id, part) in kitted else DIRECT

    def placed(task: Task) -> Task:
        station, workers = station_of.get(task.id), task.workers
        if line.settings.max_parallel:
            workers = plan.stations[station - 1].workers if station else None
        has_part = task.describes_a_part or (task.id, OWN) in kitted
        return replace(
            task,
            station=numbers[station - 1] if station else None,
            station_name=plan.stations[station - 1].name if station else "",
            station_order=turn.get(task.id),
            workers=workers,
            people=plan.stations[station - 1].people if station and line.crew else task.people,
            feeding=feeding(task, OWN) if has_part else "",
            operator=operator_of.get(station or 0) if task.id in with_kit else None,
            listed_parts=tuple(replace(p, feeding=feeding(task, p.id)) for p in task.listed_parts),
        )

    return replace(line, tasks=tuple(map(placed, line.tasks)))


def as_today(line: Line, plan: LinePlan) -> tuple[Line, LinePlan]:
    """Makes a plan today's line. Its new stations become known places, under their names."""
    line = with_plan_columns(line, plan)
    return line, table_plan(line, line.tasks)


def _with_stations_of(line: Line, plan: LinePlan) -> tuple[Line, list[int]]:
    """The line that has the plan's stations, and the number that each of them has in it.

    A closed station remains as a spare one if a task's allowed_stations name it.
    """
    if not plan.has_names:
        return line, list(range(1, len(plan.stations) + 1))
    old = line.station_names
    wanted = {name for task in line.tasks for name in task.allowed_names}
    names = [station.name for station in plan.stations]
    for index in reversed(range(len(old))):
        if old[index] in wanted and old[index] not in names:
            later = (names.index(name) for name in old[index + 1 :] if name in names)
            names.insert(next(later, len(names)), old[index])
    if line.sides:  # a side where nobody has ever worked is no station
        known = wanted | {old[k - 1] for k in line.known_stations if k <= len(old)}
        known |= {station.name for station in plan.stations if station.tasks}
        names = [name for name in names if name in known]
    every_name = line.with_settings(station_names=tuple(names)).station_names
    number = {name: k for k, name in enumerate(every_name, 1)}
    areas = line.settings.station_area
    if len(areas) > 1:
        own = dict(zip(old, areas))
        areas = (*(own.get(name, areas[-1]) for name in every_name), areas[-1])
    tasks = tuple(
        replace(task, allowed_stations=frozenset(number[name] for name in task.allowed_names))
        if task.allowed_names and all(name in number for name in task.allowed_names)
        else task
        for task in line.tasks
    )
    line = replace(line, tasks=tasks).with_settings(station_names=tuple(names), station_area=areas)
    return line, [number.get(station.name, 0) for station in plan.stations]
