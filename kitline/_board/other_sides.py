"""Carries a plan over to a line whose setting `sides` has changed. Every task keeps a station."""

from collections import Counter, defaultdict
from dataclasses import replace

from scenarios.line.lines import Line
from scenarios.line.sides import Sides
from scenarios.plan.plans import NEW, LinePlan, Station, arrange
from scenarios.plan.stations import identified
from scenarios.plan.waits import Handovers


def with_sides_of(line: Line, plan: LinePlan) -> LinePlan:
    """Stations keep their names, and operators their kits, as far as those stay whole."""
    if plan.sides == line.sides or not plan.stations:
        return plan
    if not plan.station_of:
        return LinePlan(plan.name, ())
    station_of, names = _at_positions(line, plan) if line.sides else _in_one_row(plan)
    was, makers = plan.station_of, plan.operator_of
    maker = {station_of[task]: makers.get(was[task]) for task, _ in sorted(plan.kitted)}
    served = ([k for k in maker if maker[k] == own] for own in sorted(set(makers.values())))
    order = _order_of_work(line, plan) if line.sides else []
    carried = arrange(line, station_of, plan.kitted, served, order=order)
    if set(names).isdisjoint(line.station_names):
        return identified(line, carried)
    stations = (replace(own, name=name, today=NEW) for own, name in zip(carried.stations, names))
    return replace(carried, stations=tuple(stations))  # `with_places` finds them by their names


def _order_of_work(line: Line, plan: LinePlan) -> list[str]:
    """An order of all tasks that agrees with each station's, and with the waits between them."""
    listed = list(plan.station_of)
    if not plan.sides:
        return listed
    before = replace(line, settings=replace(line.settings, sides=plan.sides.names))
    return list(dict.fromkeys([*Handovers.of(before, plan).order, *listed]))


def _in_one_row(plan: LinePlan) -> tuple[dict[str, int], list[str]]:
    """Each task's station number, and the stations' names."""
    staffed = [own for own in plan.stations if own.tasks]
    station_of = {task: k for k, own in enumerate(staffed, 1) for task in own.tasks}
    return station_of, [own.name for own in staffed]


def _at_positions(line: Line, plan: LinePlan) -> tuple[dict[str, int], list[str]]:
    """As `_in_one_row`. A station without a known side shares its tasks out among theirs."""
    sides, station_of, names = line.sides, {}, []
    for position, (name, known) in enumerate(_positions(sides, plan).items(), 1):
        free = [side for side in sides.names if side not in known.values()]
        for station, side in known.items():
            usual = side or _likeliest(line, station, free or list(sides.names))
            free = [other for other in free if other != usual]
            for task in station.tasks:
                own = side or _allowed(sides, line.task[task].sides, usual)
                station_of[task] = sides.station(position, own)
        for side in sides.names if plan.has_names else ():
            own = sides.station_name(name, side)
            names.append(line.station_called(own) or own)
    return station_of, names


def _positions(sides: Sides, plan: LinePlan) -> dict[str, dict[Station, str]]:
    """The staffed stations by position, each with its new side or a blank.

    Positions stay together, and stations with names such as 10L and 10R become one.
    """
    old, found = plan.sides, defaultdict[str, dict[Station, str]](dict)
    for number, station in enumerate(plan.stations, 1):
        name, side = (old or sides).split(station.name)
        if station.tasks:
            known = sides.find(station.side or side) if station.side or side else None
            found[name or str(old.position_of(number))][station] = known or ""
    return found


def _likeliest(line: Line, station: Station, free: list[str]) -> str:
    """The side that most of the station's tasks ask for."""
    asked = Counter(side for task in station.tasks for side in line.task[task].sides)
    return max(free, key=asked.__getitem__)


def _allowed(sides: Sides, allowed: tuple[str, ...], usual: str) -> str:
    if usual in allowed:
        return usual
    return next((side for side in sides.names if side in allowed), usual)
