"""Turns the rows of a table into the tasks of its lines. Precedence is added afterwards."""

from datetime import date

from scenarios.line.parts import KIT
from scenarios.line.tasks import Task
from scenarios.numbers import ZERO
from scenarios.reading.cells import is_lost, is_nothing
from scenarios.reading.columns.layout import Layout
from scenarios.reading.options import Reading
from scenarios.reading.rows.amounts import Amounts
from scenarios.reading.rows.kinds import SortedRows
from scenarios.reading.rows.numbering import number_rows
from scenarios.reading.rows.records import Records

Rows = dict[int, Task]  # the tasks of one line, by their row


class TaskRows(Records):
    def __init__(
        self, layout: Layout, rows: SortedRows, reading: Reading, default_unit: str
    ) -> None:
        self.continued = rows.continued
        self.switched_off = {role for role, header in reading.column.items() if not header}
        self.doubts = list(
            filter(None, [number_rows(layout, rows.tasks), rows.doubt(layout.sheet)])
        )
        amounts = Amounts(
            layout, rows.tasks, reading.time_unit, default_unit, reading.hours_are_minutes
        )
        super().__init__(layout, rows.tasks, rows.skipped, amounts)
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
        return lines

    def _task(self, row: int) -> Task:
        cell = self.layout.cell(row, "task")
        if cell == "":
            self.fault(row, "task", "the task has no id")
        elif is_lost(cell):
            self.fault(row, "task", f"the id's formula gives {cell}")
        elif isinstance(cell, date):
            self.fault(row, "task", f"the id became a date ({cell}). Format the column as text")
        if is_nothing(self.layout.cell(row, "time")):
            if self._has_model_times:
                self.timeless.append(row)
            elif cell != "":
                self.fault(row, "time", f"task {cell} has no time")
        values = self.values(row)
        task = Task(str(cell), values.pop("time", ZERO), **values)
        if task.allowed_feeding == KIT and not task.has_kit_data:
            cause = f"task {task.id} may only come in a kit, but has no kit data"
            self.fault(row, "allowed_feeding", cause)
        return task
