"""A time study with a row or a table per model, where each model has its own readings."""

from dataclasses import replace

from scenarios.errors import InputError
from scenarios.line.tasks import Task
from scenarios.numbers import ZERO
from scenarios.reading.cells import is_nothing
from scenarios.reading.columns.headers import Header
from scenarios.reading.columns.layout import Layout
from scenarios.reading.faults import first_causes
from scenarios.reading.options import Reading
from scenarios.reading.rows.amounts import Amounts
from scenarios.reading.rows.kinds import sort_rows
from scenarios.reading.rows.records import Records
from scenarios.reading.rows.stopwatch import Stopwatch

_NEUTRAL = {"rating": "100%", "allowance": "0%"}


def has_study(layout: Layout) -> bool:
    return bool(layout.readings or layout.columns.keys() & _NEUTRAL)


def work_out_times(layout: Layout, reading: Reading) -> None:
    """Adds columns of standard times, since a task holds the readings of one model only.

    The readings and factors stay as the user's own columns. The frequency is applied later.
    """
    rows = sort_rows(layout).tasks
    amounts = Amounts(layout, rows, reading.time_unit, "", reading.hours_are_minutes)
    reader = Records(layout, rows, [], amounts)
    stopwatch = Stopwatch(reader)
    cells: dict[str, dict[int, object]] = {role: {} for role in ("time", "time_sd", *_NEUTRAL)}
    for row in rows:
        given = reader.values(row)
        if "time" not in given and not stopwatch.has_time(row):
            continue
        task = Task("", given.get("time", ZERO), time_sd=given.get("time_sd"))
        task = stopwatch.applied(row, task)
        for role in ("time", "time_sd"):
            if (time := getattr(task, role)) is not None:
                cells[role][row] = round(float(time / task.frequency), 6)
        for role, neutral in _NEUTRAL.items():  # so that no setting scales the time again
            if not is_nothing(layout.cell(row, role)):
                cells[role][row] = neutral
    if reader.faults:
        raise InputError(*first_causes(reader))
    doubts = [text.removeprefix(layout.sheet.file).lstrip(",: ") for text in stopwatch.warnings()]
    layout.sheet = replace(layout.sheet, doubts=(*layout.sheet.doubts, *doubts))
    layout.readings = []
    for column in (layout.columns.pop(role) for role in (*cells, "unit") if role in layout.columns):
        layout.headers[column] = replace(layout.headers[column], role="")
    for role, own in cells.items():
        if own:
            _add_column(layout, Header(role, role, 3, amounts.unit if "time" in role else ""), own)


def _add_column(layout: Layout, header: Header, cells: dict[int, object]) -> None:
    sheet, width = layout.sheet, len(layout.headers)
    cells = cells | {layout.header_row: header.text}
    rows = [
        [*(sheet.cell(row, column) for column in range(width)), cells.get(row, "")]
        for row in range(len(sheet.rows))
    ]
    layout.sheet = replace(sheet, rows=rows, letters=[*map(sheet.letter, range(width)), ""])
    layout.columns[header.role] = width
    layout.headers.append(header)
