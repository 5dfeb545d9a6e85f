"""What a hand can do to a plan. Nothing here is judged: any of it may break a rule."""

from collections.abc import Iterable
from dataclasses import replace

from scenarios.line.lines import Line
from scenarios.line.parts import KIT
from scenarios.plan.plans import LinePlan, PartKey, Station
from scenarios.plan.table_plan import with_operators


def moved(line: Line, plan: LinePlan, task: str, number: int | None) -> LinePlan:
    """The task takes its parts along. None takes it off the line."""
    return staffed(line, replace(plan, stations=stations_after_move(line, plan, task, number)))


def stations_after_move(
    line: Line, plan: LinePlan, task: str, number: int | None
) -> tuple[Station, ...]:
    stations = [*plan.stations, *[Station()] * ((number or 0) - len(plan.stations))]
    parts = line.task[task].parts
    kit = [(task, part.id) for part in parts if (part.feeding or part.feedings[0]) == KIT]
    for index, station in enumerate(stations):
        if task in station.tasks:
            kit = [key for key in station.kitted if key[0] == task]
            others = tuple(other for other in station.tasks if other != task)
            rest = tuple(key for key in station.kitted if key[0] != task)
            stations[index] = replace(station, tasks=others, kitted=rest)
    if number:
        own = stations[number - 1]
        stations[number - 1] = _in_order(line, own, [*own.tasks, task], [*own.kitted, *kit])
    return tuple(stations)


def fed(line: Line, plan: LinePlan, parts: Iterable[PartKey], in_kit: bool) -> LinePlan:
    stations, station_of = list(plan.stations), plan.station_of
    for part in parts:
        own = stations[index := station_of[part[0]] - 1]
        kit = [key for key in own.kitted if key != part] + [part] * in_kit
        stations[index] = _in_order(line, own, own.tasks, kit)
    return staffed(line, replace(plan, stations=tuple(stations)))


def with_crew(plan: LinePlan, number: int, workers: int) -> LinePlan:
    stations = list(plan.stations)
    stations[number - 1] = replace(stations[number - 1], workers=workers)
    return replace(plan, stations=tuple(stations))


def with_station(plan: LinePlan, number: int) -> LinePlan:
    """An empty station gets this number, and the later ones count on."""
    stations = (*plan.stations[: number - 1], Station(), *plan.stations[number - 1 :])
    served = (tuple(k + (k >= number) for k in own) for own in plan.supermarket)
    return replace(plan, stations=stations, supermarket=tuple(served))


def without_station(plan: LinePlan, number: int) -> LinePlan:
    """Its tasks are left without a station."""
    stations = (*plan.stations[: number - 1], *plan.stations[number:])
    served = (tuple(k - (k > number) for k in own if k != number) for own in plan.supermarket)
    return replace(plan, stations=stations, supermarket=tuple(filter(None, served)))


def kit_made_by(plan: LinePlan, station: int, operator: int) -> LinePlan:
    """An operator beyond the last is a new one, and one who is left without a kit goes."""
    served = [tuple(k for k in own if k != station) for own in (*plan.supermarket, ())]
    served[operator - 1] = tuple(sorted((*served[operator - 1], station)))
    return replace(plan, supermarket=tuple(filter(None, served)))


def staffed(line: Line, plan: LinePlan) -> LinePlan:
    """Operators keep the kits that are still there, and a new kit goes to one who has time."""
    with_kit = {number for number, station in enumerate(plan.stations, 1) if station.kitted}
    kept = tuple(filter(None, (tuple(k for k in own if k in with_kit) for own in plan.supermarket)))
    if with_kit <= {k for own in kept for k in own}:
        return replace(plan, supermarket=kept)
    return with_operators(line, plan, kept)


def fitted(line: Line, plan: LinePlan) -> LinePlan:
    """For a table that may have changed: what it no longer has goes, and the order is its own."""
    place = {task: index for index, task in enumerate(line.working_order)}

    def fit(station: Station) -> Station:
        tasks = sorted((task for task in station.tasks if task in place), key=place.__getitem__)
        kit = (k for k in station.kitted if k[0] in place and k[1] in line.efforts[k[0]].parts)
        return replace(station, tasks=tuple(tasks), kitted=tuple(kit))

    return staffed(line, replace(plan, stations=tuple(map(fit, plan.stations))))


def _in_order(
    line: Line, station: Station, tasks: Iterable[str], kit: Iterable[PartKey]
) -> Station:
    """As a table would give it back, so that an export is judged alike."""
    tasks, kit = set(tasks), set(kit)
    ordered = tuple(task for task in line.working_order if task in tasks)
    parts = ((task, part.id) for task in ordered for part in line.task[task].parts)
    return replace(station, tasks=ordered, kitted=tuple(key for key in parts if key in kit))
