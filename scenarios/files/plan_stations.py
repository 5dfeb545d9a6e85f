"""Finds the stations of a plan from a file among those of the line."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace

from scenarios.errors import InputError, suggestion
from scenarios.line.lines import Line
from scenarios.line.tasks import Task
from scenarios.plan.plans import NEW, LinePlan
from scenarios.plan.stations import identified, with_new_names, without_identities
from scenarios.plan.table_plan import table_plan
from scenarios.reading.rows.stations import plain_number
from scenarios.words import listed

_INSERTED = re.compile(r"new (after|before) (.+?)(?: \(\d+\))?", re.IGNORECASE)


def with_known_stations(line: Line, plan: LinePlan, places: Sequence[str]) -> LinePlan:
    """Stations go by their names. `places` say where each one stands in its file."""
    if not (plan.has_names and line.station_names):
        is_usable = not (plan.has_names or line.station_names)
        return identified(line, plan if is_usable else without_identities(plan))
    number = {name.casefold(): k for k, name in enumerate(line.station_names, 1)}
    stations, seen, last = [], set(), 0
    for station, place in zip(plan.stations, places):
        name, today = station.name, number.get(station.name.casefold(), NEW)
        if name and name.casefold() in seen:
            raise InputError(f"{place}'{name}' is the name of two stations.")
        if name and not today and not _INSERTED.fullmatch(name):
            raise _unknown(line, name, place)
        if today and today < last:
            before = line.station_names[last - 1]
            raise InputError(f"{place}{name} comes after {before} here, but before it in the line.")
        seen.add(name.casefold())
        last = max(last, today)
        name = line.station_names[today - 1] if today else name
        stations.append(replace(station, name=name, today=today))
    return replace(plan, stations=with_new_names(line.station_names, stations))


def _unknown(line: Line, name: str, place: str) -> InputError:
    names = line.station_names
    hint = suggestion(name, names) or f" Call an inserted one 'new after {names[-1]}'."
    return InputError(f"{place}the line has no station '{name}'; it has {listed(names)}.{hint}")


def plan_of_rows(
    line: Line, rows: Sequence[Task], stated: Sequence[str], cells: Mapping[str, str]
) -> LinePlan:
    """The plan in another table, which may have `stated` the order of its stations.

    `cells` say where each task's station stands in that table.
    """
    if line.sides:
        return _plan_on_sides(line, rows, stated, cells)
    stated_number = {name.casefold(): k for k, name in enumerate(stated, 1)}
    if not any(task.station_name for task in rows):
        rows = _named_by_number(rows, stated or line.station_names)
    places: dict[str, str] = {}
    for task in (task for task in rows if task.station_name):
        places.setdefault(task.station_name, cells.get(task.id, ""))
    if not (places and line.station_names):
        plan = table_plan(line.with_settings(station_names=()), rows)
        return identified(line, without_identities(plan))
    names = {name.casefold(): name for name in (*places, *stated)}
    if names.keys() == stated_number.keys():
        order = list(stated)
    else:
        order = sorted(names.values(), key=lambda name: _position(line, name, places.get(name, "")))
    number = {name.casefold(): k for k, name in enumerate(order, 1)}
    rows = [replace(task, station=number.get(task.station_name.casefold())) for task in rows]
    plan = table_plan(line.with_settings(station_names=tuple(order)), rows)
    return with_known_stations(line, plan, [places.get(name, "") for name in order])


def _plan_on_sides(
    line: Line, rows: Sequence[Task], stated: Sequence[str], cells: Mapping[str, str]
) -> LinePlan:
    """Each position that the table uses or states is there with all its sides."""
    sides = line.sides
    name_of = {plain_number(sides.split(name)[0]): name for name in stated or line.station_names}
    placed = [task for task in rows if task.station]
    names = {task.id: task.station_name for task in placed if task.station_name}
    if not names and all(sides.position_of(task.station or 0) in name_of for task in placed):
        names = {task.id: sides.label(task.station or 0) for task in placed}
    if not (names and line.station_names):
        plan = table_plan(line.with_settings(station_names=()), rows)
        return identified(line, without_identities(plan))
    order = list(stated)
    if not all(map(line.with_settings(station_names=tuple(stated)).station_called, names.values())):
        places = {name: cells.get(task, "") for task, name in names.items()}
        order = sorted(
            {*stated, *places},
            key=lambda x: _position(line, line.station_called(x) or x, places.get(x, "")),
        )
    own = line.with_settings(station_names=tuple(order))
    number = {name: k for k, name in enumerate(own.station_names, 1)}
    station = {task: number[own.station_called(name) or name] for task, name in names.items()}
    plan = table_plan(own, [replace(task, station=station.get(task.id)) for task in rows])
    spelt = (replace(s, name=line.station_called(s.name) or s.name) for s in plan.stations)
    where = [cells.get(s.tasks[0], "") if s.tasks else "" for s in plan.stations]
    return with_known_stations(line, replace(plan, stations=tuple(spelt)), where)


def _named_by_number(rows: Sequence[Task], names: Sequence[str]) -> Sequence[Task]:
    """Takes station numbers such as 10, 20 and 30 for names, if the line has them all."""
    name_of = {plain_number(name): name for name in names}
    if not all(task.station in name_of for task in rows if task.station):
        return rows
    return [replace(t, station_name=name_of[t.station]) if t.station else t for t in rows]


def _position(line: Line, name: str, place: str) -> tuple[float, int, str]:
    """A key that sorts stations in line order. An inserted one lies beside its namesake."""
    known = [own.casefold() for own in line.station_names]
    if name.casefold() in known:
        return line.sides.position_of(known.index(name.casefold()) + 1), 0, ""
    inserted = _INSERTED.fullmatch(name.casefold())
    if not inserted or inserted[2] not in known:
        raise _unknown(line, name, place)
    beside = line.sides.position_of(known.index(inserted[2]) + 1)
    own = line.sides.split(name)[0]
    return beside + (0.4 if inserted[1] == "after" else -0.4), len(own), own
