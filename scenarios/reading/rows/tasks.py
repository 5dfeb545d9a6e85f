"""Turns the rows of a table into the tasks of its lines. Precedence is added afterwards."""

import re
from dataclasses import replace
from datetime import date

from scenarios.line.columns import SIDE_COLUMNS
from scenarios.line.parts import KIT
from scenarios.line.tasks import Task
from scenarios.numbers import ZERO
from scenarios.reading.cells import is_lost, is_nothing
from scenarios.reading.columns.layout import Layout
from scenarios.reading.crew.columns import with_own_times
from scenarios.reading.options import Reading
from scenarios.reading.rows.amounts import Amounts
from scenarios.reading.rows.kinds import SortedRows
from scenarios.reading.rows.numbering import number_rows
from scenarios.reading.rows.records import Records
from scenarios.reading.rows.sides import SideRows
from scenarios.reading.rows.stations import are_names, in_line_order, plain_number
from scenarios.reading.rows.stopwatch import Stopwatch
from scenarios.reading.rows.words import station_numbers
from scenarios.reading.sheet import MOST_STATIONS

Rows = dict[int, Task]  # the tasks of one line, by their row
_IN_EVERY_EXPORT = {"line", "task", "predecessors", "feeding", "operator"}
_PLACES = ("station", "station_side")  # an export has one of them


class TaskRows(Records):
    def __init__(
        self, layout: Layout, rows: SortedRows, reading: Reading, default_unit: str
    ) -> None:
        self.continued, self.sides_of = rows.continued, reading.sides_of
        texts = [header.text for header in layout.headers]
        self.is_export = {*texts} >= _IN_EVERY_EXPORT and not {*_PLACES}.isdisjoint(texts)
        self.states_sides, self.has_named_positions = bool(reading.sides), False
        if "station" in layout.columns and "station_name" in texts:  # as in a result's frame
            layout.columns["station_name"] = texts.index("station_name")
        self.switched_off = {role for role, header in reading.column.items() if not header}
        self.doubts = list(
            filter(None, [number_rows(layout, rows.tasks), rows.doubt(layout.sheet)])
        )
        amounts = Amounts(
            layout, rows.tasks, reading.time_unit, default_unit, reading.hours_are_minutes
        )
        super().__init__(layout, rows.tasks, rows.skipped, amounts)
        self.stopwatch = Stopwatch(self)
        self.timeless: list[int] = []  # the rows with times for single models only
        self._has_model_times = any(role == "time" for role, _ in layout.by_model)

    def lines(self, default: str) -> dict[str, Rows]:
        layout = self.layout
        named = "line" in layout.columns and layout.values(layout.columns["line"], 1)
        lines: dict[str, Rows] = {}
        spellings: dict[str, str] = {}
        name = "" if named else default
        for row in self.rows:
            if named and not is_nothing(layout.cell(row, "line")):
                name = str(layout.cell(row, "line"))
                name = spellings.setdefault(name.casefold(), name)
            elif named and name:
                self.filled_down.append(row)
            elif named:
                self.fault(row, "line", "the task has no line, though others have")
            lines.setdefault(name, {})[row] = self._task(row)
        return {name: self._with_stations(name, rows) for name, rows in lines.items()}

    def station_cells(self, lines: dict[str, Rows]) -> dict[tuple[str, str, str], str]:
        """Where each station is stated, by line, task and column."""
        roles = {
            "position": "station",
            "station": "station",
            "allowed_stations": "allowed_stations",
        }
        return {
            (name, task.id, key): self.layout.place(row, role)
            for role, key in roles.items()
            if role in self.layout.columns
            for name, rows in lines.items()
            for row, task in rows.items()
            if self.layout.cell(row, role) != ""
        }

    def _with_stations(self, line: str, rows: Rows) -> Rows:
        """Decides whether a line's stations have names. Names are looked up with the settings."""
        cells = [task.station_name for task in rows.values() if task.station_name]
        has_pins = any(task.allowed_names for task in rows.values())
        if sides := self.sides_of(line):
            rows = SideRows(self, sides, self.is_export).read(rows)
            self.has_named_positions |= any(task.station_name for task in rows.values())
            return rows
        if self.layout.has_sides:
            rows = {row: self._with_unused_sides(row, task) for row, task in rows.items()}
        if not are_names(cells, has_pins, self.is_export):
            numbered = {row: self._numbered(row, task) for row, task in rows.items()}
            names = {row: self.layout.cell(row, "station_name") for row in rows}
            if any(is_nothing(names[row]) for row, task in numbered.items() if task.station):
                return numbered
            return {
                row: replace(task, station_name=str(names[row])) if task.station else task
                for row, task in numbered.items()
            }
        number = {name.casefold(): k for k, name in enumerate(in_line_order(cells), 1)}
        return {
            row: replace(task, station=number.get(task.station_name.casefold()))
            for row, task in rows.items()
        }

    def _with_unused_sides(self, row: int, task: Task) -> Task:
        """On a line without sides, their columns are the user's own."""
        layout = self.layout
        roles = [role for role in SIDE_COLUMNS if layout.cell(row, role) != ""]
        cells = ((layout.header(role).text, layout.cell(row, role)) for role in roles)
        return replace(task, extras=(*task.extras, *cells))

    def _numbered(self, row: int, task: Task) -> Task:
        if task.station_name:
            number = plain_number(task.station_name)
            if number > MOST_STATIONS:
                cause = f"'{task.station_name}' is not a number from 1 to {MOST_STATIONS:,}"
                self.fault(row, "station", f"task {task.id}: {cause}")
            task = replace(task, station=min(number, MOST_STATIONS), station_name="")
        if task.allowed_names and not re.search(r"[^\W\d_]", task.allowed_names[0]):
            try:
                numbers = station_numbers(task.allowed_names[0])
                task = replace(task, allowed_stations=numbers, allowed_names=())
            except ValueError as error:
                self.fault(row, "allowed_stations", f"task {task.id}: {error}")
        return task

    def _task(self, row: int) -> Task:
        cell = self.layout.cell(row, "task")
        if cell == "":
            self.fault(row, "task", "the task has no id")
        elif is_lost(cell):
            self.fault(row, "task", f"the id's formula gives {cell}")
        elif isinstance(cell, date):
            self.fault(row, "task", f"the id became a date ({cell}). Format the column as text")
        if is_nothing(self.layout.cell(row, "time")) and not self.stopwatch.has_time(row):
            if self._has_model_times:
                self.timeless.append(row)
            elif cell != "" and not self.layout.has_only_own_times:
                self.fault(row, "time", f"task {cell} has no time")
        values = self.values(row)
        values["station_name"], values["fixed"] = (
            values.pop("station", ""),
            values.pop("stays", False),
        )
        values["people"] = values.pop("person", ())
        if "allowed_stations" in values:
            values["allowed_names"] = (values.pop("allowed_stations"),)
        task = Task(str(cell), values.pop("time", ZERO), **values)
        if task.allowed_feeding == KIT and not (task.has_kit_data or task.packaging):
            cause = f"task {task.id} may only come in a kit, but has no kit data"
            self.fault(row, "allowed_feeding", cause)
        task = self.stopwatch.applied(row, task) if self.stopwatch.is_used else task
        return with_own_times(self, row, task) if self.layout.by_person else task
