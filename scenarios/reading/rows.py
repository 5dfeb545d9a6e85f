"""Turns the rows of a table into tasks, and gathers every fault on the way."""

import re
from collections import Counter
from dataclasses import dataclass, field
from datetime import date
from fractions import Fraction
from typing import Any

from scenarios.line.columns import AREA_COLUMNS, ENERGY_COLUMNS, NUMBER_COLUMNS, TIME_COLUMNS
from scenarios.line.parts import DIRECT, KIT
from scenarios.line.tasks import Task
from scenarios.numbers import MINUTES_PER, UNIT_OF_WORD, at_resolution, convert, exact, show
from scenarios.reading.cells import Numbers, duration_of, is_nothing
from scenarios.reading.layout import Layout
from scenarios.reading.row_kinds import sort_rows
from scenarios.reading.sheet import MOST_STATIONS

_FINE_TIMES = {
    "ms": (Fraction(1, 1000), "s"),
    "cmin": (Fraction(1, 100), "min"),
    "dmh": (Fraction(6, 1000), "min"),
}
_FACTORS = {
    **{(role, "kj"): 1 / Fraction("4.184") for role in ENERGY_COLUMNS},
    **{(role, "cm2"): Fraction(1, 10_000) for role in AREA_COLUMNS},
    **{(role, "ft2"): Fraction("0.09290304") for role in AREA_COLUMNS},
    ("weight", "g"): Fraction(1, 1000),
    ("weight", "lb"): Fraction("0.45359237"),
}
_ANY = ("any", "both", "either")
_FEEDINGS = {DIRECT: DIRECT, "container": DIRECT, KIT: KIT, "kitted": KIT}


@dataclass
class RowReader:
    """Reads the task rows of a layout. Precedence is added afterwards."""

    layout: Layout
    stated_unit: str | None
    faults: list[tuple[int, str]] = field(default_factory=list)
    rounded: list[int] = field(default_factory=list)

    def __post_init__(self) -> None:
        layout = self.layout
        self.rows, self.skipped, self.continued = sort_rows(layout)
        self.dropped = self._drop_unreadable_stations()
        roles = [role for role in NUMBER_COLUMNS if role in layout.columns]
        cells = (layout.cell(row, role) for row in self.rows for role in roles)
        self.numbers = Numbers.of(cells, layout.sheet.separator)
        self.own_unit = self._own_unit()
        self.unit = self.stated_unit or self.own_unit or "min"
        self.extra_columns = [
            column
            for column in range(len(layout.headers))
            if column not in layout.used and layout.values(column, 1)
        ]
        self.width = len(layout.sheet.rows[layout.header_row]) if layout.header_row >= 0 else None

    def fault(self, row: int, role: str, cause: str) -> None:
        stop = "" if cause.endswith((".", "?")) else "."
        self.faults.append((row, f"{self.layout.place(row, role)}{cause}{stop}"))

    def _drop_unreadable_stations(self) -> int | None:
        """Under another name than Kitline's own, a column such as 1L, 1R need not stop a plan."""
        layout = self.layout
        if "station" in layout.columns and layout.header("station").text != "station":
            try:
                for cell in layout.values(layout.columns["station"]):
                    _station_number(cell)
            except ValueError:
                return layout.columns.pop("station")
        return None

    def _row_unit(self, row: int) -> str:
        return UNIT_OF_WORD.get(str(self.layout.cell(row, "unit")).lower().rstrip("."), "")

    def _own_unit(self) -> str | None:
        """The unit of the time column's header, else that of most of its cells, else of a title."""
        unit = self.layout.header("time").unit
        if unit in MINUTES_PER or unit in _FINE_TIMES:
            return _FINE_TIMES[unit][1] if unit in _FINE_TIMES else unit
        if unit == "m.ss":
            return "s"
        units: Counter[str] = Counter()
        for row in self.rows:
            try:
                stated = duration_of(self.layout.cell(row, "time"))
            except ValueError:
                continue
            units.update(filter(None, [stated[1] if stated else self._row_unit(row)]))
        titles = " ".join(
            str(c) for row in self.layout.sheet.rows[: max(self.layout.header_row, 0)] for c in row
        )
        said = re.findall(r"\b(?:in|en|em) ([a-z]{3,})\b", titles.lower()) if not units else []
        units.update(UNIT_OF_WORD[word] for word in said if word in UNIT_OF_WORD)
        return units.most_common(1)[0][0] if units else None

    def task(self, row: int) -> Task:
        layout = self.layout
        task = self._id(row)
        values: dict[str, Any] = {"time": Fraction(0)}
        for role in layout.columns:
            cell = layout.cell(row, role)
            try:
                if role == "name":
                    values[role] = str(cell)
                elif is_nothing(cell):
                    if role == "time":
                        self.fault(row, role, f"task {task} has no time")
                elif role in NUMBER_COLUMNS:
                    values[role] = self._number(row, role, cell)
                elif role in _READERS:
                    values[role] = _READERS[role](cell)
            except ValueError as error:
                self.fault(row, role, f"task {task}: {error}")
        self._refuse_overflow(row)
        extras = [(layout.headers[c].text, layout.sheet.cell(row, c)) for c in self.extra_columns]
        return Task(task, extras=tuple(extras), **values)

    def _id(self, row: int) -> str:
        cell = self.layout.cell(row, "task")
        if cell == "":
            self.fault(row, "task", "the task has no id")
        elif isinstance(cell, date):
            self.fault(row, "task", f"the id became a date ({cell}). Format the column as text")
        return str(cell)

    def _refuse_overflow(self, row: int) -> None:
        """An unquoted list or decimal comma shifts the cells of a CSV row."""
        sheet = self.layout.sheet
        if sheet.separator and self.width and sheet.filled(row)[-1] >= self.width:
            self.fault(
                row,
                "",
                f"it has more cells than the header. Put quotes around a cell that holds "
                f"{sheet.separator!r}",
            )

    def _number(self, row: int, role: str, cell: object) -> Fraction:
        unit = self.layout.header(role).unit
        stated = duration_of(cell) if role in TIME_COLUMNS else None
        if unit == "m.ss" and not stated:
            minutes, seconds = divmod(100 * self.numbers.read(cell), 100)
            stated = 60 * minutes + seconds, "s"
        elif role in TIME_COLUMNS and not (stated or unit) and self._row_unit(row):
            stated = self.numbers.read(cell), self._row_unit(row)
        if stated:
            number = convert(*stated, self.unit)
        else:
            number = self.numbers.read(cell) * _FACTORS.get((role, unit), 1)
            if role in TIME_COLUMNS:
                number = self._in_table_unit(number, unit)
        if number < 0:
            raise ValueError(f"{show(number)} is negative")
        held = at_resolution(exact(number))
        if held != number and (role, unit) not in _FACTORS:
            self.rounded.append(row)
        return held

    def _in_table_unit(self, number: Fraction, unit: str) -> Fraction:
        if unit in _FINE_TIMES:
            factor, unit = _FINE_TIMES[unit]
            return convert(number * factor, unit, self.unit)
        # A stated time_unit overrules the time column's header, and so all that agree with it.
        if unit not in MINUTES_PER or unit == self.layout.header("time").unit:
            return number
        return convert(number, unit, self.unit)


def _station_number(cell: object) -> int:
    number = re.fullmatch(r"(?:[^\W\d]+[\s._-]*)?(\d{1,9})(?:\.0+)?", str(cell))
    if not number or not 1 <= int(number[1]) <= MOST_STATIONS:
        raise ValueError(f"'{cell}' is not a number from 1 to {MOST_STATIONS:,}")
    return int(number[1])


def _station_numbers(cell: object) -> frozenset[int]:
    if not isinstance(cell, str | int):
        kind = "number" if isinstance(cell, float) else "date"
        raise ValueError(f"the list became a {kind} ({cell}). Format the column as text")
    numbers: set[int] = set()
    text = re.sub(r"\s*(?:[-–—]|\.\.+|\bto\b)\s*", "-", str(cell))
    for part in re.findall(r"[^\s,;|]+", text):
        first, dash, last = part.partition("-")
        low, high = _station_number(first), _station_number(last if dash else first)
        if low > high:
            raise ValueError(f"the range {part} runs backwards")
        numbers.update(range(low, high + 1))
    return frozenset(numbers)


def _feeding(cell: object) -> str:
    word = str(cell).lower()
    if word not in _FEEDINGS:
        raise ValueError(f"'{cell}' is neither direct nor kit")
    return _FEEDINGS[word]


_READERS: dict[str, Any] = {
    "station": _station_number,
    "operator": _station_number,
    "allowed_stations": _station_numbers,
    "feeding": _feeding,
    "allowed_feeding": lambda c: "" if str(c).lower() in _ANY else _feeding(c),
    "together": lambda c: "" if str(c).lower() in ("no", "false") else str(c),
    "zone": lambda c: "" if str(c).lower() in _ANY else str(c),
}
