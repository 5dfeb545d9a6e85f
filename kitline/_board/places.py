"""Keeps the stations of a board's plan the same places while the table and the settings change."""

import re
from collections.abc import Sequence
from dataclasses import replace

from scenarios.line.lines import Line
from scenarios.plan.plans import NEW, LinePlan, Station
from scenarios.plan.stations import identified, on_stations, with_identities, with_new_names


def has_today(line: Line) -> bool:
    return any(task.station for task in line.tasks)


def with_places(line: Line, plan: LinePlan) -> LinePlan:
    """The plan whose stations have the names and the numbers that today's line has now."""
    names = line.station_names
    if not (names or has_today(line)):
        return _without_identities(plan)
    if any(station.today is None for station in plan.stations):
        return _identified_once(line, _without_identities(plan))
    if not names:
        return _with_stations(plan, [replace(s, name="") if s.name else s for s in plan.stations])
    plan = _with_stations(plan, _found_by_name(names, plan.stations))
    stations = with_new_names(names, _whole_positions(line, plan) if line.sides else plan.stations)
    return _in_todays_order(_with_stations(plan, stations))


def reopened(plan: LinePlan, number: int, today: LinePlan) -> LinePlan:
    """The station with this number becomes the first of today's that the plan lacks just there.

    With sides, its whole position does.
    """
    own = plan.sides.around(number)
    earlier, later = plan.stations[: own[0] - 1], plan.stations[own[-1] :]
    low = max((station.today or 0 for station in earlier), default=0)
    high = next((station.today for station in later if station.today), len(today.stations) + 1)
    if not (closed := today.stations[low : high - 1]):
        return plan
    again = (Station(name=s.name, today=s.today, side=s.side) for s in closed[: len(own)])
    return _with_stations(plan, [*earlier, *again, *later])


def _with_stations(plan: LinePlan, stations: Sequence[Station]) -> LinePlan:
    return replace(plan, stations=tuple(stations))


def _without_identities(plan: LinePlan) -> LinePlan:
    if not plan.has_identities:
        return plan
    return _with_stations(plan, [replace(s, name="", today=None) for s in plan.stations])


def _identified_once(line: Line, plan: LinePlan) -> LinePlan:
    """Gives a plan from a version 1 board its stations' identities.

    That version read WP10 and WP20 as twenty stations, of which the empty ones are no places.
    Unless stations were then inserted or closed, number 20 is still WP20.
    """
    if not line.station_names:
        return identified(line, plan)
    digits = (re.search(r"\d{1,6}", name) for name in line.station_names)
    today = {int(found[0]): k for k, found in enumerate(digits, 1) if found}
    kept = [k for k, station in enumerate(plan.stations, 1) if station.tasks]
    if len(today) < len(line.station_names) or max(today) != len(plan.stations):
        return identified(line, on_stations(plan, kept))
    today_of = {k: today[number] for k, number in enumerate(kept, 1) if number in today}
    return with_identities(line, on_stations(plan, kept), today_of)


def _found_by_name(names: Sequence[str], stations: Sequence[Station]) -> list[Station]:
    """The stations with today's numbers, found by their names.

    One whose name is gone counts as renamed, if the name at its place is new to the plan.
    """
    number = {name: k for k, name in enumerate(names, 1)}
    used = {station.name for station in stations}
    found = []
    for station in stations:
        name, today = station.name, number.get(station.name, NEW)
        if (
            not today
            and 0 < (was := station.today or 0) <= len(names)
            and names[was - 1] not in used
        ):
            name, today = names[was - 1], was
        is_same = (name, today) == (station.name, station.today)
        found.append(station if is_same else replace(station, name=name, today=today))
    return found


def _whole_positions(line: Line, plan: LinePlan) -> list[Station]:
    """The stations, where a position is one of today's with all its sides or with none."""
    sides, names, taken, found = line.sides, line.station_names, set[int](), []
    for numbers in plan.positions:
        stations = [plan.stations[number - 1] for number in numbers]
        known = (sides.position_of(station.today) for station in stations if station.today)
        if position := next((own for own in known if own not in taken), 0):
            taken.add(position)
            places = zip(stations, sides.stations_at(position))
            found += [
                s if s.today == k else replace(s, name=names[k - 1], today=k) for s, k in places
            ]
        else:
            found += [replace(s, name="", today=NEW) if s.today else s for s in stations]
    return found


def _in_todays_order(plan: LinePlan) -> LinePlan:
    """Sorts the stations as today's. An inserted one stays behind the one that it follows."""
    rank, last = {}, 0
    for number, station in enumerate(plan.stations, 1):
        rank[number] = last = station.today or last
    order = sorted(rank, key=rank.__getitem__)
    return plan if order == list(rank) else on_stations(plan, order)
