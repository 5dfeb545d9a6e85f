"""Turns the rows of a table into tasks, and gathers every fault on the way."""

import re
from collections import Counter
from dataclasses import dataclass, field
from datetime import date
from fractions import Fraction
from typing import Any

from scenarios.numbers import MINUTES_PER, at_resolution, convert, exact, show
from scenarios.reading.cells import Numbers, duration_of, is_nothing, looks_numeric
from scenarios.reading.layout import Layout, is_total_label
from scenarios.reading.sheet import MOST_STATIONS
from scenarios.tasks import (
    AREA_COLUMNS,
    DIRECT,
    ENERGY_COLUMNS,
    KIT,
    NUMBER_COLUMNS,
    TIME_COLUMNS,
    Task,
)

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
_FEEDINGS = {DIRECT: DIRECT, "container": DIRECT, KIT: KIT, "kitted": KIT}


@dataclass
class RowReader:
    """Reads the task rows of a layout. Precedence is added afterwards."""

    layout: Layout
    stated_unit: str | None
    faults: list[tuple[int, str]] = field(default_factory=list)
    skipped: list[int] = field(default_factory=list)
    rounded: list[int] = field(default_factory=list)

    def __post_init__(self) -> None:
        layout = self.layout
        self.rows = [row for row in layout.rows if self._is_task(row)]
        roles = [role for role in NUMBER_COLUMNS if role in layout.columns]
        cells = (layout.cell(row, role) for row in self.rows for role in roles)
        self.numbers = Numbers.of(cells, layout.sheet.separator)
        self.own_unit = self._own_unit()
        self.unit = self.stated_unit or self.own_unit or "min"
        self.extra_columns = [
            column
            for column in range(len(layout.headers))
            if column not in layout.columns.values() and layout.values(column, 1)
        ]
        self.width = len(layout.sheet.rows[layout.header_row]) if layout.header_row >= 0 else None

    def fault(self, row: int, role: str, cause: str) -> None:
        stop = "" if cause.endswith((".", "?")) else "."
        self.faults.append((row, f"{self.layout.place(row, role)}{cause}{stop}"))

    def _is_task(self, row: int) -> bool:
        layout = self.layout
        task, time = layout.cell(row, "task"), layout.cell(row, "time")
        cells = [cell for cell in layout.sheet.rows[row] if not is_nothing(cell)]
        repeats_header = (task, time) == (layout.header("task").text, layout.header("time").text)
        total = is_total_label(task) or (task == "" and any(map(is_total_label, cells)))
        # A heading or a footnote is prose alone in its row; an id alone is a task without a time.
        prose = len(cells) == 1 and not looks_numeric(cells[0]) and not self._resembles_id(task)
        lead = next(iter(cells), "")
        if not cells or repeats_header or total or prose or self._is_bare_sum(row):
            self.skipped.append(row)
            return False
        if isinstance(lead, str) and lead.startswith("# ") and not looks_numeric(time):
            self.skipped.append(row)
            return False
        return True

    def _resembles_id(self, cell: object) -> bool:
        def shape(text: object) -> str:
            return re.sub(r"[^\W\d]", "a", re.sub(r"\d+", "0", str(text)))

        if cell == "":
            return False
        layout = self.layout
        timed = (row for row in layout.rows[:300] if layout.cell(row, "time") != "")
        shapes = {shape(layout.cell(row, "task")) for row in timed}
        wordy = sum("0" not in known and len(known) > 3 for known in shapes) > len(shapes) / 2
        return wordy or shape(cell) in shapes

    def _is_bare_sum(self, row: int) -> bool:
        """A first or last row without an id, whose time is that of all the others."""
        layout = self.layout
        if layout.cell(row, "task") != "" or row not in (layout.rows[0], layout.rows[-1]):
            return False
        cells = [layout.cell(other, "time") for other in layout.rows]
        numbers = Numbers.of(cells, layout.sheet.separator)
        try:
            times = [numbers.read(cell) for cell in cells if looks_numeric(cell)]
            own = numbers.read(layout.cell(row, "time"))
        except ValueError:
            return False
        return len(times) > 2 and abs(sum(times) - 2 * own) <= own / 200

    def _own_unit(self) -> str | None:
        """The unit of the time column's header, else that of most of its cells."""
        unit = self.layout.header("time").unit
        if unit in MINUTES_PER or unit in _FINE_TIMES:
            return _FINE_TIMES[unit][1] if unit in _FINE_TIMES else unit
        units: Counter[str] = Counter()
        for row in self.rows:
            try:
                stated = duration_of(self.layout.cell(row, "time"))
            except ValueError:
                continue
            units.update(stated[1:] if stated else ())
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
    "allowed_feeding": lambda c: "" if str(c).lower() in ("any", "both") else _feeding(c),
    "together": str,
    "zone": str,
}
