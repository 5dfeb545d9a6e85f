"""Carries a plan over to a line whose setting `sides` has changed. Every task keeps a station."""

from collections import Counter
from dataclasses import replace
from itertools import groupby

from scenarios.line.lines import Line
from scenarios.line.sides import Sides
from scenarios.plan.plans import LinePlan, Station, arrange
from scenarios.plan.stations import identified
from scenarios.plan.waits import Handovers


def with_sides_of(line: Line, plan: LinePlan) -> LinePlan:
    """The operators keep their kits, as far as those stay whole."""
    if plan.sides == line.sides or not plan.stations:
        return plan
    if line.sides:
        station_of, order = _at_positions(line, plan), _order_of_work(line, plan)
    else:
        staffed = (own for own in plan.stations if own.tasks)
        station_of = {task: k for k, own in enumerate(staffed, 1) for task in own.tasks}
        order = []
    if not station_of:
        return LinePlan(plan.name, ())
    was, makers = plan.station_of, plan.operator_of
    maker = {station_of[task]: makers.get(was[task]) for task, _ in sorted(plan.kitted)}
    served = ([k for k in maker if maker[k] == own] for own in sorted(set(makers.values())))
    return identified(line, arrange(line, station_of, plan.kitted, served, order=order))


def _order_of_work(line: Line, plan: LinePlan) -> list[str]:
    """An order of all tasks that agrees with each station's, and with the waits between them."""
    listed = list(plan.station_of)
    if not plan.sides:
        return listed
    before = replace(line, settings=replace(line.settings, sides=plan.sides.names))
    return list(dict.fromkeys([*Handovers.of(before, plan).order, *listed]))


def _at_positions(line: Line, plan: LinePlan) -> dict[str, int]:
    """Positions stay together, and so do neighbours with names such as 10L and 10R."""
    sides, old = line.sides, plan.sides

    def place(number: int) -> tuple[object, str]:
        station = plan.stations[number - 1]
        if old:
            return old.position_of(number), sides.find(station.side) or ""
        position, side = sides.split(station.name)
        return position or number, side

    station_of = {}
    staffed = (k for k, own in enumerate(plan.stations, 1) if own.tasks)
    for position, (_, group) in enumerate(groupby(staffed, lambda k: place(k)[0]), 1):
        known = {number: place(number)[1] for number in group}
        free = [side for side in sides.names if side not in known.values()]
        for number, side in known.items():
            station = plan.stations[number - 1]
            usual = side or _likeliest(line, station, free or list(sides.names))
            free = [other for other in free if other != usual]
            for task in station.tasks:
                own = usual if side else _allowed(sides, line.task[task].sides, usual)
                station_of[task] = sides.station(position, own)
    return station_of


def _likeliest(line: Line, station: Station, free: list[str]) -> str:
    """The side that most of the station's tasks ask for."""
    asked = Counter(side for task in station.tasks for side in line.task[task].sides)
    return max(free, key=asked.__getitem__)


def _allowed(sides: Sides, allowed: tuple[str, ...], usual: str) -> str:
    if usual in allowed:
        return usual
    return next((side for side in sides.names if side in allowed), usual)
