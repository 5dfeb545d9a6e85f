"""The changes that a user can make to a plan. They are not checked here, and may break rules."""

from collections.abc import Collection, Iterable
from dataclasses import replace

from kitline._board.other_sides import with_sides_of
from kitline._board.places import with_places
from kitline._board.turns import Position, at_turn, earliest_turn, with_turn
from scenarios.line.lines import Line
from scenarios.plan.people import with_people
from scenarios.plan.plans import LinePlan, PartKey, Station
from scenarios.plan.stations import with_station
from scenarios.plan.table_plan import with_operators


def moved(
    line: Line,
    plan: LinePlan,
    task: str,
    number: int | None,
    kitted: Collection[PartKey],
    turn: int | None = None,
) -> LinePlan:
    """Moves a task with its parts to station `number`, or off the line if that is None.

    With sides it gets this `turn` there, or else the one that breaks and waits the least.
    """
    plan = replace(plan, stations=stations_after_move(line, plan, task, number, kitted))
    if line.sides and number:
        plan = with_turn(plan, task, turn or Position.around(line, plan, number).best_turn(task))
    return with_people(line, staffed(line, plan))


def last_target(line: Line, plan: LinePlan) -> int:
    """The highest station number that a task can be moved to: that of a new position."""
    return len(plan.stations) + line.sides.per_position


def stations_after_move(
    line: Line, plan: LinePlan, task: str, number: int | None, kitted: Collection[PartKey]
) -> tuple[Station, ...]:
    if (number or 0) > len(plan.stations):
        plan = with_station(line, plan, len(plan.stations) + 1)
    stations = list(plan.stations)
    kit = [(task, part.id) for part in line.task[task].parts if (task, part.id) in kitted]
    for index, station in enumerate(stations):
        if task in station.tasks:
            others = tuple(other for other in station.tasks if other != task)
            rest = tuple(key for key in station.kitted if key[0] != task)
            stations[index] = replace(station, tasks=others, kitted=rest)
    if number:
        own = stations[number - 1]
        tasks = at_turn(own.tasks, task, earliest_turn(line, own.tasks, task))
        stations[number - 1] = _in_order(line, own, tasks, [*own.kitted, *kit])
    return tuple(stations)


def fed(line: Line, plan: LinePlan, parts: Iterable[PartKey], in_kit: bool) -> LinePlan:
    stations, station_of = list(plan.stations), plan.station_of
    for part in parts:
        own = stations[index := station_of[part[0]] - 1]
        kit = [*own.kitted, part] if in_kit else [key for key in own.kitted if key != part]
        stations[index] = _in_order(line, own, own.tasks, kit)
    return staffed(line, replace(plan, stations=tuple(stations)))


def with_crew(line: Line, plan: LinePlan, number: int, workers: int) -> LinePlan:
    """A further place goes to a spare person. The absent are the first to lose theirs."""
    stations = list(plan.stations)
    people = sorted(stations[number - 1].people, key=line.settings.absent.__contains__)
    kept = tuple(people[:workers])
    stations[number - 1] = replace(stations[number - 1], workers=workers, people=kept)
    return with_people(line, replace(plan, stations=tuple(stations)))


def without_stations(plan: LinePlan, gone: range) -> LinePlan:
    """Removes the stations with these numbers. Their tasks are left without one."""
    stations = (*plan.stations[: gone[0] - 1], *plan.stations[gone[-1] :])
    served = (
        tuple(k - len(gone) if k > gone[-1] else k for k in own if k not in gone)
        for own in plan.supermarket
    )
    return replace(plan, stations=stations, supermarket=tuple(filter(None, served)))


def kit_made_by(plan: LinePlan, station: int, operator: int) -> LinePlan:
    """Gives a station's kit to an operator, who may be new. One left without kits is removed."""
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
    """The plan without the tasks and parts that the table no longer has.

    Its stations work in the table's order, unless they have sides and so an order of their own.
    """
    place = {task: index for index, task in enumerate(line.working_order)}

    def fit(station: Station) -> Station:
        tasks = tuple(task for task in station.tasks if task in place)
        tasks = tasks if station.side else tuple(sorted(tasks, key=place.__getitem__))
        kit = tuple(k for k in station.kitted if k[0] in place and k[1] in line.efforts[k[0]].parts)
        is_same = (tasks, kit) == (station.tasks, station.kitted)
        return station if is_same else replace(station, tasks=tasks, kitted=kit)

    plan = with_sides_of(line, replace(plan, stations=tuple(map(fit, plan.stations))))
    return _with_known_people(line, staffed(line, with_places(line, plan)))


def _with_known_people(line: Line, plan: LinePlan) -> LinePlan:
    """Those who have left the crew are replaced. A plan without any names is given them."""
    known, named = line.personal.of.keys(), {x for own in plan.stations for x in own.people}
    if named <= known and (named or not known):
        return plan
    stations = (
        replace(own, people=tuple(name for name in own.people if name in known))
        for own in plan.stations
    )
    return with_people(line, replace(plan, stations=tuple(stations)))


def _in_order(
    line: Line, station: Station, tasks: Iterable[str], kit: Iterable[PartKey]
) -> Station:
    """The station with these tasks and kitted parts, in the order that an export is read in."""
    ordered, kit = tuple(tasks), set(kit)
    if not line.sides:
        ordered = tuple(filter(set(ordered).__contains__, line.working_order))
    parts = ((task, part.id) for task in ordered for part in line.task[task].parts)
    return replace(station, tasks=ordered, kitted=tuple(key for key in parts if key in kit))


def beside(line: Line, plan: LinePlan, task: str, other: str) -> LinePlan:
    """Puts a task without parts right after the other, if that has a station."""
    number = plan.station_of.get(other)
    others = [x for x in plan.stations[number - 1].tasks if x != task] if number else [other]
    return moved(line, plan, task, number, (), others.index(other) + 2)
