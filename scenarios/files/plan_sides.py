"""Puts the stations of a plan file at their positions and sides."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

from scenarios.errors import InputError
from scenarios.line import setting_values as read
from scenarios.line.lines import Line
from scenarios.line.sides import Sides
from scenarios.plan.plans import NEW, LinePlan, Station, on_sides
from scenarios.reading.columns.sides import side_named, unknown_side
from scenarios.reading.sheet import MOST_STATIONS


def around_the_workpiece(
    line: Line, plan: LinePlan, entry: Mapping[str, Any], places: Sequence[str]
) -> tuple[LinePlan, list[str]]:
    """The plan with a station on every side of each position, and where each is in its file.

    `entry` is the line's part of the file. It may leave empty stations out, and list the others
    in any order.
    """
    sides, entries = line.sides, entry["stations"]
    if not sides:
        _refuse_sides(entries, places)
        return plan, list(places)
    stations = [_with_side(sides, *each) for each in zip(plan.stations, entries, places)]
    positions, stations = _positions(line, stations, entries, places)
    index_of: dict[int, int] = {}
    for index, (position, station) in enumerate(zip(positions, stations)):
        if index_of.setdefault(sides.station(position, station.side), index) != index:
            raise InputError(
                f"{places[index]}position {position} has two stations on the side {station.side}."
            )
    says_today = any(station.today is not None for station in stations)
    width = len(read.sides(entry.get("sides") or sides.names, "")) if says_today else 0
    filled: list[Station] = []
    for position in range(1, max(positions, default=0) + 1):
        own = [index_of[k] for k in sides.stations_at(position) if k in index_of]
        filled += _position(line, [(stations[i], places[i]) for i in own], width)
    number = {index + 1: k for k, index in index_of.items()}
    # A station that the list does not have stays one that the plan does not have.
    served = (
        tuple(sorted(number.get(k, k if k < 1 else max(k, len(filled) + 1)) for k in own))
        for own in plan.supermarket
    )
    plan = replace(plan, stations=on_sides(sides, filled), supermarket=tuple(served))
    return plan, [places[index_of.get(k, 0)] for k in range(1, len(filled) + 1)]


def _refuse_sides(entries: Sequence[Mapping[str, Any]], places: Sequence[str]) -> None:
    for entry, place in zip(entries, places):
        if entry.get("side") and entry.get("position"):
            raise InputError(
                f"{place}it has a position and a side, but the line has no sides. "
                "Name them, as in --sides left,right."
            )


def _with_side(sides: Sides, station: Station, entry: Mapping[str, Any], place: str) -> Station:
    named, text = sides.split(station.name)[1], entry.get("side")
    if text is None and not named:
        raise InputError(
            f'{place}it has no side, but the line has sides. Give each station "position" and '
            '"side", or open the plan with --sides none.'
        )
    side = named if text is None else side_named(str(text), sides)
    if not side:
        raise InputError(place + unknown_side(str(text), sides))
    if named and named != side:
        raise InputError(f"{place}{station.name} is not on the side {side}.")
    if station.name and not named:  # a position's name
        station = replace(station, name=sides.station_name(station.name, side))
    return replace(station, side=side)


def _positions(
    line: Line, stations: list[Station], entries: Sequence[Mapping[str, Any]], places: Sequence[str]
) -> tuple[list[int], list[Station]]:
    """Each station's position. Where the file gives their names, the stations get them."""
    sides, stated = line.sides, [entry.get("position") for entry in entries]
    names = line.station_names[:: sides.per_position]
    known = {sides.split(name)[0].casefold(): k for k, name in enumerate(names, 1)}
    has_names = any(station.name for station in stations)
    if not has_names and all(str(text).casefold() in known for text in stated):
        numbers = [known[str(text).casefold()] for text in stated]
        return numbers, [
            replace(own, name=line.station_names[sides.station(k, own.side) - 1])
            for k, own in zip(numbers, stations)
        ]
    own = [sides.split(station.name)[0].casefold() for station in stations]
    if all(own) and all(str(x).casefold() == key or x is None for x, key in zip(stated, own)):
        if not known and all(key.isdecimal() for key in own):
            stated = [int(key[:9]) for key in own]
        else:
            order = {key: k for k, key in enumerate(dict.fromkeys(own), 1)}
            stated = [order[key] for key in own]
    most = MOST_STATIONS // sides.per_position
    numbers = []
    for position, place in zip(stated, places):
        if isinstance(position, bool) or not isinstance(position, int) or not 0 < position <= most:
            raise InputError(f"{place}its position must be a whole number from 1 to {most:,}.")
        numbers.append(position)
    return numbers, stations


def _position(line: Line, given: Sequence[tuple[Station, str]], width: int) -> list[Station]:
    """A station for each side. All are at one of today's positions, or all are new.

    `width` is the number of sides by which the file counts `today`, if it says `today` at all.
    """
    sides = line.sides
    named = [(sides.split(own.name)[0], own.name, place) for own, place in given if own.name]
    for position, name, place in named:
        if position.casefold() != named[0][0].casefold():
            raise InputError(f"{place}{name} and {named[0][1]} cannot be at one position.")
    today = next(((own.today - 1) // width + 1 for own, _ in given if own.today and width), NEW)
    by_side = {own.side: own for own, _ in given}
    found = []
    for side in sides.names:
        station = by_side.get(side, Station())
        if named:
            own = station.name or sides.station_name(named[0][0], side)
            station = replace(station, name=line.station_called(own) or own)
        if width:
            station = replace(station, today=sides.station(today, side) if today else NEW)
        found.append(station)
    return found
