"""Gives a line its station names, and looks up each name that its tasks and settings use."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from fractions import Fraction

from scenarios.errors import InputError, suggestion
from scenarios.line.lines import Line
from scenarios.line.setting_values import NamedAreas
from scenarios.line.sides import Sides
from scenarios.line.tasks import Task
from scenarios.reading.rows.stations import letters_and_number, plain_number
from scenarios.reading.rows.words import station_numbers
from scenarios.reading.sheet import MOST_STATIONS
from scenarios.words import counted, listed, ranges

Cells = Mapping[tuple[str, str, str], str]  # where a cell is, by line, task and column
_UP_TO = re.compile(r"\s*(?:[-–—]|\.\.+|\bto\b)\s*")
_MOST_FAULTS = 10


class _Names:
    def __init__(self, names: Sequence[str], counts: bool) -> None:
        """With `counts`, a plain 2 may mean the second station."""
        self.names, self.counts = names, counts
        self.number = {name.casefold(): number for number, name in enumerate(names, 1)}
        self.by_plain_number = {str(plain_number(name)): k for k, name in enumerate(names, 1)}
        self.by_plain_number.pop("0", None)

    def find(self, text: str) -> int | None:
        """A station's number, by its name or a unique start of it: WP30 for `WP030 Press`."""
        text = " ".join(text.casefold().split())
        if text in self.number:
            return self.number[text]
        if self.counts and text in self.by_plain_number:  # a column of 010, or of Station 10
            return self.by_plain_number[text]
        if self.counts and text.isdecimal():
            return int(text) if 0 < int(text[:9]) <= len(self.names) else None
        if not re.fullmatch(r"[^\W\d_]*[\s._]*\d+", text) or not (key := letters_and_number(text)):
            return None
        matches = [
            number
            for number, own in enumerate(map(letters_and_number, self.names), 1)
            if own and own[1] == key[1] and key[0] in ("", own[0])
        ]
        return matches[0] if len(matches) == 1 else None

    def stations(self, text: str) -> Sequence[int]:
        """Those that one name stands for."""
        return [number] if (number := self.find(text)) else []

    def step(self, first: str, last: str) -> int:
        """From one station of this range to the next."""
        return 1

    def listed_in(self, text: str, separators: Sequence[str] = (r"[;|\n]", ",", r"\s")) -> set[int]:
        """The stations in a name, a range or a list. Text is split only if it is not yet known."""
        if numbers := self.stations(text):
            return set(numbers)
        for dash in _UP_TO.finditer(text):
            first, last = self.stations(text[: dash.start()]), self.stations(text[dash.end() :])
            if first and last and first[0] > last[-1]:
                raise ValueError(f"the range {text} runs backwards.")
            if first and last:
                return set(
                    range(
                        first[0], last[-1] + 1, self.step(text[: dash.start()], text[dash.end() :])
                    )
                )
        if not separators:
            raise ValueError(self.unknown(text))
        parts = [part.strip() for part in re.split(separators[0], text) if part.strip()]
        try:
            return {number for part in parts for number in self.listed_in(part, separators[1:])}
        except ValueError:
            if separators[1:]:
                raise
            raise ValueError(self.unknown(text)) from None

    def unknown(self, text: str) -> str:
        hint = suggestion(text, self.names) or " List a spare station in station_names."
        return f"there is no station '{text}'; there are {listed(self.names)}.{hint}"


class _NamesOnSides(_Names):
    """A name is a position's, with or without a side. Numbered positions are known as 2L or P2."""

    def __init__(self, names: Sequence[str], counts: bool, sides: Sides) -> None:
        super().__init__(names, counts)
        self.sides = sides
        positions = [sides.split(name)[0] for name in names[:: sides.per_position]]
        self.positions = _Names(positions, counts)

    def position(self, text: str) -> int | None:
        if self.names:
            return self.positions.find(text)
        number = re.fullmatch(r"(?:(?:position|pos|p)[\s._]*)?(\d{1,9})", text, re.IGNORECASE)
        return int(number[1]) if number and int(number[1]) <= self._most_positions else None

    @property
    def _most_positions(self) -> int:
        return self.sides.position_of(len(self.names) or MOST_STATIONS)

    def find(self, text: str) -> int | None:
        name, side = self.sides.split(text.strip())
        position = self.position(name) if side else None
        return self.sides.station(position, side) if position else None

    def stations(self, text: str) -> Sequence[int]:
        text = text.strip()
        if number := self.find(text):
            return [number]
        if self.counts and text.isdecimal() and text not in self.positions.by_plain_number:
            is_there = 0 < int(text[:9]) <= (len(self.names) or MOST_STATIONS)
            return [int(text)] if is_there else []
        position = None if self.sides.split(text)[1] else self.position(text)
        return self.sides.stations_at(position) if position else []

    def step(self, first: str, last: str) -> int:
        """2L-4L keeps to the left."""
        sides = {self.sides.split(text.strip())[1] for text in (first, last)}
        return self.sides.per_position if len(sides) == 1 and "" not in sides else 1

    def unknown(self, text: str) -> str:
        if self.names:
            return super().unknown(text)
        label = self.sides.label(self.sides.per_position + 1)
        return f"there is no station '{text}'. Write one as {label}, or a whole position as P2."


def with_station_names(line: Line, cells: Cells) -> Line:
    """The line with its `station_names`, and with the number of each station that is named."""
    used = names_in(line.tasks)
    stated = line.settings.station_names or tuple(used)
    names = _Names(stated, counts=not used)
    if line.sides:
        names = _NamesOnSides(list(line.sides.all_names(stated)), not used, line.sides)
    areas = line.settings.station_area
    if not (names.names or isinstance(areas, NamedAreas) or _lists_names(line)):
        return line
    tasks, faults = [], []
    for task in line.tasks:
        for column, look_up in (("station", _at_station), ("allowed_stations", _allowed)):
            try:
                task = look_up(task, names)
            except ValueError as error:
                place = cells.get((line.name, task.id, column), "")
                faults.append(f"{place}task {task.id}: {error}")
        tasks.append(task)
    if faults:
        raise InputError(*faults[:_MOST_FAULTS])
    if isinstance(areas, NamedAreas):
        areas = _areas(areas, names)
    line = replace(line, tasks=tuple(tasks))
    return line.with_settings(station_names=stated, station_area=areas)


def names_in(tasks: Sequence[Task]) -> list[str]:
    """The names of a table's stations in line order, each as it is first spelt."""
    names: dict[str, str] = {}
    for task in sorted((task for task in tasks if task.station_name), key=lambda t: t.station or 0):
        names.setdefault(task.station_name.casefold(), task.station_name)
    return list(names.values())


def _lists_names(line: Line) -> bool:
    return any(task.allowed_names for task in line.tasks)


def _at_station(task: Task, names: _Names) -> Task:
    if not (names.names and task.station):
        return task
    text = task.station_name or str(task.station)
    if isinstance(names, _NamesOnSides):
        text = task.station_name or names.sides.label(task.station)
        number = names.find(text)
    else:
        number = names.number.get(text.casefold()) if task.station_name else names.find(text)
    if not number and task.station_name:
        hint = suggestion(text, names.names)
        raise ValueError(f"'{text}' is not among the station_names, {listed(names.names)}.{hint}")
    if not number:
        has = counted(len(names.names), "name")
        raise ValueError(f"it is at station {text}, but station_names has only {has}.")
    return replace(task, station=number, station_name=names.names[number - 1])


def _allowed(task: Task, names: _Names) -> Task:
    if not names.names and isinstance(names, _NamesOnSides) and task.allowed_names:
        own_numbers = frozenset(names.listed_in("; ".join(task.allowed_names)))
        return replace(task, allowed_stations=own_numbers, allowed_names=())
    if not names.names:
        return _allowed_by_number(task) if task.allowed_names else task
    texts = task.allowed_names or filter(None, [ranges(task.allowed_stations)])
    numbers = sorted({number for text in texts for number in names.listed_in(text)})
    if not numbers:
        return task
    own = tuple(names.names[number - 1] for number in numbers)
    return replace(task, allowed_stations=frozenset(numbers), allowed_names=own)


def _allowed_by_number(task: Task) -> Task:
    """Reads the task's allowed stations as numbers: on a numbered line, S2 is station 2."""
    try:
        numbers = station_numbers("; ".join(task.allowed_names))
    except ValueError as error:
        raise ValueError(f"{error}. To use names, list them in station_names.") from None
    return replace(task, allowed_stations=numbers, allowed_names=())


def _areas(areas: NamedAreas, names: _Names) -> tuple[Fraction, ...]:
    """The area of each station in line order, and a last one for any that is inserted."""
    if not names.names and not isinstance(names, _NamesOnSides):
        raise InputError(
            "station_area: it names stations, but the line's stations have no names. "
            "List the areas in line order, or give station_names."
        )
    stated: dict[tuple[int, ...], Fraction] = {}
    for name, area in zip(areas.names, areas):
        if not (numbers := tuple(names.stations(name))):
            raise InputError(f"station_area: {names.unknown(name)}")
        if stated.setdefault(numbers, area) != area:
            name = names.names[numbers[0] - 1] if names.names else name
            raise InputError(f"station_area: {name} has two areas.")
    # A station's own area wins over its position's.
    own = {k: stated[numbers] for numbers in sorted(stated, key=len, reverse=True) for k in numbers}
    has_usual = len(areas) > len(areas.names)
    missing = [name for number, name in enumerate(names.names, 1) if number not in own]
    missing = missing if names.names else ["the stations that it does not name"]
    if missing and not has_usual:
        raise InputError(
            f"station_area: there is none for {listed(missing)}. End the list with the area of "
            f'all other stations, as in "{areas.names[0]}=4, 6".'
        )
    usual = areas[-1] if has_usual else min(areas)
    return (
        *(own.get(number, usual) for number in range(1, (len(names.names) or max(own)) + 1)),
        usual,
    )


def contradictions(line: Line, cells: Cells) -> Iterator[tuple[str, bool]]:
    """Each pair of named stations whose order today's precedence contradicts, with its row; and
    whether the order of first appearance may be all that is wrong."""
    pairs: dict[tuple[str, str], tuple[Task, Task]] = {}
    position = line.sides.position_of
    for task in line.tasks if line.station_names else ():
        for earlier in map(line.task.__getitem__, task.predecessors):
            if (
                task.station
                and earlier.station
                and position(task.station) != position(earlier.station)
            ):
                pairs.setdefault((earlier.station_name, task.station_name), (earlier, task))
    for (first, second), (earlier, task) in pairs.items():
        if (earlier.station or 0) < (task.station or 0):
            continue
        text = (
            f"{cells.get((line.name, task.id, 'station'), '')}task {task.id} at {second} needs "
            f"task {earlier.id} at {first}, but {first} comes after {second} in the line."
        )
        ours, theirs = letters_and_number(first), letters_and_number(second)
        if ours and theirs and ours[0] == theirs[0]:
            yield text, False
        elif (second, first) in pairs:
            yield f"{text} If one of these names stands for two places, give each its own.", False
        else:
            yield f"{text} If that order is wrong, state it with --station-names.", True
