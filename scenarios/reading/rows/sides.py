"""The rows of a line with sides: where each task can be done, and where it is done today."""

import re
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from scenarios.line.sides import Sides
from scenarios.line.tasks import Task
from scenarios.reading.cells import is_lost, is_nothing
from scenarios.reading.columns.sides import side_named, sides_in, unknown_side
from scenarios.reading.rows.records import Records
from scenarios.reading.rows.stations import are_names, in_line_order, plain_number, station_cell
from scenarios.reading.sheet import MOST_STATIONS, MOST_TASKS

_POSITION = re.compile(r"(?:position|pos)[\s._-]*(?=\d+$)", re.IGNORECASE)
_LEAST_NAME = 10  # a line with only 10L and 10R has no nine empty positions before them
_SIDE_FIRST = re.compile(r"([^\W\d_]{1,2})[\s._-]?(\d+)")  # L10, RH-20
_LAST_WORD = re.compile(r"(.*\d|.*[^\s._/-](?=[\s._/-]))[\s._/-]*([^\W\d_]+)")
_DECIMALS = re.compile(r"^(\d+)\.0+$")


class _Place(NamedTuple):
    position: str
    side: str
    name: str = ""  # as the table spells the station, if it does


class _CellError(ValueError):
    def __init__(self, role: str, cause: object) -> None:
        super().__init__(str(cause))
        self.role = role


class SideRows:
    """Reads the columns side, position, station, station_side and station_order of one line."""

    def __init__(self, reader: Records, sides: Sides, is_export: bool) -> None:
        self.reader, self.sides, self.is_export = reader, sides, is_export
        self._position_of: dict[str, str] = {}  # for each station that is named without a side
        self._with_sides: set[str] = set()  # the positions of those that are named with one

    def read(self, rows: dict[int, Task]) -> dict[int, Task]:
        rows = self._respelt(rows)
        names = (self.sides.split(task.station_name) for task in rows.values())
        self._with_sides = {_key(position) for position, side in names if side}
        tasks, places = dict(rows), {}
        for row, task in rows.items():
            try:
                task = replace(task, sides=self._allowed(row), station_order=self._turn(row))
                if place := self._place(row, task):
                    places[row] = place
            except _CellError as error:
                self.reader.fault(row, error.role, f"task {task.id}: {error}")
            tasks[row] = replace(task, station_name="")
        for row, number, name in self._stations(places, rows):
            tasks[row] = replace(tasks[row], station=number, station_name=name)
        return tasks

    def _respelt(self, rows: dict[int, Task]) -> dict[int, Task]:
        """Where all stations are named like L10 and R10, or 10 links, they become 10L and 10R."""
        if not self.reader.layout.columns.keys().isdisjoint(("position", "station_side")):
            return rows
        names = {task.station_name for task in rows.values()} - {""}
        places = {name: _spelt_otherwise(name, self.sides) for name in names}
        sides = {side for _, side in places.values()}
        if "" in sides or len(sides) < 2:
            return rows
        spelt = {name: self.sides.station_name(*place) for name, place in places.items()}
        return {
            row: replace(task, station_name=spelt.get(task.station_name, ""))
            for row, task in rows.items()
        }

    def _text(self, row: int, role: str) -> str:
        cell = self.reader.layout.cell(row, role)
        if is_lost(cell):
            raise _CellError(role, f"its formula gives {cell}")
        return "" if is_nothing(cell) else str(cell)

    def _allowed(self, row: int) -> tuple[str, ...]:
        try:
            return sides_in(self._text(row, "side"), self.sides)
        except ValueError as error:
            raise _CellError("side", error) from None

    def _turn(self, row: int) -> int | None:
        text = self._text(row, "station_order")
        number = re.fullmatch(r"(\d{1,9})(?:[.,]0*)?", text)
        if text and not (number and int(number[1])):
            raise _CellError("station_order", f"'{text}' is not a whole number from 1 upwards")
        return int(number[1]) if number else None

    def _position(self, row: int) -> str:
        try:
            text = self._text(row, "position")
            return station_cell(self.reader.layout.cell(row, "position")) if text else ""
        except ValueError as error:
            raise _CellError("position", error) from None

    def _name_beside(self, row: int) -> str:
        """A result's frame has each station's number, and beside it the name if there is one."""
        name, number = self._text(row, "station_name"), plain_number(self._text(row, "station"))
        return "" if number and name == self.sides.label(number) else name

    def _place(self, row: int, task: Task) -> _Place | None:
        stated, beside = self._position(row), self._name_beside(row)
        name = beside or task.station_name
        position, side = self.sides.split(name)
        if self._text(row, "station_name"):
            self._check_number(row, plain_number(stated), plain_number(task.station_name))
        if not side and stated:
            self._check_one_position(name, stated)
            position, side = self.sides.split(stated)
            name = stated
        elif side and stated and not beside and _key(self.sides.split(stated)[0]) != _key(position):
            cause = f"its position is {stated}, but its station is {name}. Change or clear one"
            raise _CellError("position", cause)
        if not position:
            return None
        if not (side or stated or self._text(row, "station_side")):
            self._check_last_word(name)
        role = "position" if stated else "station"
        position = _DECIMALS.sub(r"\1", _POSITION.sub("", position))
        return _Place(position, self._side(row, task, side, role), name if side else "")

    def _check_last_word(self, name: str) -> None:
        """Beside 10L, a station 10F has an unknown side, and is no position of its own."""
        if self._with_sides and (parts := _LAST_WORD.fullmatch(name)):
            position, word = parts.groups()
            is_letter = len(word) == 1 and position[-1].isdigit()
            if _key(name) in self._with_sides:
                return
            if is_letter or _key(position) in self._with_sides:
                raise _CellError("station", f"in '{name}', {unknown_side(word, self.sides)}")

    def _check_number(self, row: int, position: int, station: int) -> None:
        """In a result's frame, an edit of only one of them must not be lost."""
        side = side_named(self._text(row, "station_side"), self.sides)
        if position and station and side and self.sides.station(position, side) != station:
            raise _CellError(
                "position",
                f"position {position} {side} is not station {station}. To go by the position, "
                "leave the columns station and station_name out",
            )

    def _check_one_position(self, station: str, position: str) -> None:
        first = self._position_of.setdefault(_key(station), position)
        if station and _key(first) != _key(position):
            cause = f"station {station} is at position {position} here, but at {first} above"
            raise _CellError("position", cause)

    def _side(self, row: int, task: Task, named: str, role: str) -> str:
        """Today's side. `named` is the one in the station's name."""
        text = self._text(row, "station_side")
        side = side_named(text, self.sides) if text else named
        if side is None:
            raise _CellError("station_side", unknown_side(text, self.sides))
        if named and side != named:
            cause = f"its side is {side}, but its station is on the side {named}"
            raise _CellError("station_side", f"{cause}. Change or clear one")
        if side or len(task.sides) == 1:
            return side or task.sides[0]
        position = self._text(row, role)
        example = self.sides.station_name(position, (task.sides or self.sides.names)[0])
        raise _CellError(
            role,
            f"it is at position {position}, but on which side? Say so in a column "
            f'station_side, or write {example}. To leave the column unused, add --column {role}=""',
        )

    def _stations(
        self, places: dict[int, _Place], rows: dict[int, Task]
    ) -> Iterator[tuple[int, int, str]]:
        """Each row with its station's number, and its name if the positions have names."""
        in_order = list(places)
        is_frame = any(self._name_beside(row) for row in places)
        if is_frame:  # a result's frame has the numbers beside the names
            in_order.sort(key=lambda row: plain_number(rows[row].station_name) or MOST_TASKS)
        positions = [places[row].position for row in in_order]
        most = MOST_STATIONS // self.sides.per_position
        is_export = self.is_export and max(map(plain_number, positions), default=0) <= most
        is_lone_name = (
            len(set(positions)) == 1 and _LEAST_NAME <= plain_number(positions[0]) <= most
        )
        if not (
            is_frame or (is_lone_name and not is_export) or are_names(positions, False, is_export)
        ):
            for row, place in places.items():
                yield row, self._numbered(row, rows[row], place), ""
            return
        ordered = positions if is_frame else in_line_order(positions)
        spelt = {name.casefold(): name for name in reversed(ordered)}
        number = {key: k for k, key in enumerate(dict.fromkeys(map(str.casefold, ordered)), 1)}
        names: dict[int, str] = {}
        for row, (position, side, name) in places.items():
            key = position.casefold()
            station = self.sides.station(number[key], side)
            name = name or self.sides.station_name(spelt[key], side)
            yield row, station, names.setdefault(station, name)

    def _numbered(self, row: int, task: Task, place: _Place) -> int:
        most = MOST_STATIONS // self.sides.per_position
        if plain_number(place.position) > most:
            cause = f"task {task.id}: '{place.position}' is not a position from 1 to {most:,}"
            self.reader.fault(row, "position" if self._text(row, "position") else "station", cause)
        return self.sides.station(min(plain_number(place.position), most), place.side)


def _spelt_otherwise(name: str, sides: Sides) -> tuple[str, str]:
    """The position and the side in a name that `Sides.split` cannot read. The side may be blank."""
    if sides.split(name)[1]:
        return name, ""
    if parts := _SIDE_FIRST.fullmatch(name):
        return parts[2], sides.find(parts[1]) or ""
    parts = _LAST_WORD.fullmatch(name)
    return (parts[1], side_named(parts[2], sides) or "") if parts else (name, "")


def _key(position: str) -> str:
    position = _POSITION.sub("", position)
    return str(plain_number(position) or position.casefold())
