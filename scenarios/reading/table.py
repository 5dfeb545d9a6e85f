"""Reads a whole task table: picks its sheet, then its rows, lines and precedence."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from scenarios.errors import InputError, suggestion
from scenarios.line.parts import KIT
from scenarios.line.settings import Layer
from scenarios.line.tasks import Task
from scenarios.reading import edges, notes
from scenarios.reading.cells import is_nothing
from scenarios.reading.edges import EdgeList
from scenarios.reading.graph import Graph, Rows
from scenarios.reading.layout import Layout, frame
from scenarios.reading.links import Ids
from scenarios.reading.roles import LINKS, assign_roles
from scenarios.reading.rows import RowReader
from scenarios.reading.sheet import MOST_TASKS, Sheet
from scenarios.reading.sources import file_sheets, frame_sheet
from scenarios.words import listed


@dataclass(frozen=True)
class TaskTable:
    """Each line's tasks, and the settings that the file itself holds."""

    lines: dict[str, tuple[Task, ...]]
    unit: str = "min"
    layers: tuple[Layer, ...] = ()
    notes: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()


@dataclass(frozen=True)
class Reading:
    """The user's word on how to read a table."""

    sheet: str | None = None
    column: Mapping[str, str] = field(default_factory=dict)
    precedence: Any = None
    time_unit: str | None = None


def read_table(source: Any, reading: Reading | None = None) -> TaskTable:
    """Reads a path or a DataFrame. Raises InputError with every fault found."""
    reading = reading or Reading()
    layouts = [frame(sheet) for sheet in _sheets(source)]
    setting_sheets = [layout for layout in layouts if _holds_settings(layout)]
    layouts = [layout for layout in layouts if not _holds_settings(layout)]
    layout = _task_sheet(layouts, reading, source)
    if len(layout.rows) > MOST_TASKS + 1000:
        raise _too_many(layout, len(layout.rows))
    reader = RowReader(layout, reading.time_unit)
    if not reader.rows:
        raise InputError(f"{layout.sheet}: the table has no tasks.")
    if len(reader.rows) > MOST_TASKS:
        raise _too_many(layout, len(reader.rows))
    lines, filled_down = _lines(reader, source.stem if isinstance(source, Path) else "line")
    graph = Graph(reader, lines)
    others = [other for other in layouts if other is not layout]
    edge_lists = _edge_lists(layout, others, reading.precedence)
    for edge_list in edge_lists:
        graph.add(edge_list)
    linked = graph.tasks()
    if reader.faults:
        raise InputError(*(fault for _, fault in sorted(reader.faults, key=lambda f: f[0])))
    warnings = notes.warnings(reader, graph, [task for line in linked.values() for task in line])
    if filled_down:
        warnings.append(f"{layout.place(filled_down[0], 'line')}a blank means the line above.")
    layers = tuple(layer for sheet in setting_sheets for layer in _settings(sheet))
    note = notes.how_it_was_read(reader, edge_lists)
    return TaskTable(linked, reader.unit, layers, (note,), tuple(warnings))


def _sheets(source: Any) -> list[Sheet]:
    return file_sheets(source) if isinstance(source, Path) else [frame_sheet(source)]


def _too_many(layout: Layout, rows: int) -> InputError:
    return InputError(f"{layout.sheet}: it has {rows:,} rows; the limit is {MOST_TASKS:,} tasks.")


def _task_sheet(layouts: list[Layout], reading: Reading, source: Any) -> Layout:
    names = [layout.sheet.name for layout in layouts]
    if reading.sheet is not None:
        layouts = [x for x in layouts if x.sheet.name.casefold() == reading.sheet.casefold()]
        if not layouts:
            there = f"there are {listed(map(repr, names))}" if any(names) else "it is no workbook"
            hint = suggestion(reading.sheet, names)
            raise InputError(f"{source}: there is no sheet '{reading.sheet}'; {there}.{hint}")
    if len(layouts) > 1:
        layouts = [x for x in layouts if x.rows and not edges.by_words(x)] or layouts[:1]
    # Sheets whose headers name a task table come before those that merely hold numbers.
    merit = [
        (not x.sheet.hidden, bool(x.free("time")), bool(x.free("task", *LINKS))) for x in layouts
    ]
    usable, refusals = [], []
    for layout in (x for x, own in zip(layouts, merit) if own == max(merit)):
        try:
            if not layout.rows:
                raise InputError(f"{layout.sheet}: the table has no tasks.")
            if len(layout.rows) <= MOST_TASKS + 1000:
                assign_roles(layout, reading.column, reading.time_unit)
            usable.append(layout)
        except InputError as refusal:
            refusals.append(refusal)
    if len(usable) > 1:
        options = [layout.sheet.name for layout in usable]
        raise InputError(
            f"{source}: the sheets {listed(map(repr, options), 30)} could each be the task table. "
            f'Pick one, as in --sheet "{options[0]}".'
        )
    if not usable:
        faults = [fault for refusal in refusals for fault in refusal.faults]
        raise InputError(*faults or [f"{source}: it has no task table."])
    return usable[0]


def _lines(reader: RowReader, default: str) -> tuple[dict[str, Rows], list[int]]:
    """The tasks of each line, and the rows that took their line from above, as merged cells do."""
    layout = reader.layout
    named = "line" in layout.columns and layout.values(layout.columns["line"], 1)
    lines: dict[str, Rows] = {}
    spellings: dict[str, str] = {}
    name, filled_down = "" if named else default, []
    for row in reader.rows:
        if named and not is_nothing(layout.cell(row, "line")):
            name = str(layout.cell(row, "line"))
            name = spellings.setdefault(name.casefold(), name)
        elif named and name:
            filled_down.append(row)
        elif named:
            reader.fault(row, "line", "the task has no line, though others have")
        task = reader.task(row)
        if task.allowed_feeding == KIT and not task.has_kit_data:
            cause = f"task {task.id} may only come in a kit, but has no kit data"
            reader.fault(row, "allowed_feeding", cause)
        lines.setdefault(name, {})[row] = task
    return lines, filled_down


def _edge_lists(layout: Layout, others: list[Layout], second_file: Any) -> list[EdgeList]:
    """A second file always counts. Other sheets count if the table has no precedence itself."""
    linked = any(layout.values(layout.columns[r], 1) for r in LINKS if r in layout.columns)
    if second_file is not None:
        others = [frame(sheet) for sheet in _sheets(second_file)]
    if not others:
        return []
    ids = Ids([str(cell) for cell in layout.values(layout.columns["task"])])
    found = [edge_list for other in others if (edge_list := edges.by_words(other))]
    if not found and (second_file is not None or not linked):
        found = [edge_list for other in others if (edge_list := edges.by_content(other, ids))]
    if second_file is None and linked:
        return [e for e in found if e.layout.headers[e.earlier].role == "from"][:1]
    if len(found) > 1:
        raise InputError(
            f"{found[0].sheet.file}: the sheets {listed(repr(e.sheet.name) for e in found)} "
            "could each be the precedence. Save the right one apart, and give it as --precedence."
        )
    if not found and second_file is not None:
        raise InputError(f"{others[0].sheet}: no edge list; it needs the columns 'from' and 'to'.")
    return found


def _holds_settings(layout: Layout) -> bool:
    return bool(layout.sheet.rows) and layout.sheet.rows[0][:2] == ["setting", "value"]


def _settings(layout: Layout) -> list[Layer]:
    """The rows of a sheet with the columns setting, value and, optionally, line."""
    sheet = layout.sheet
    lines = sheet.cell(0, 2) == "line"
    return [
        Layer(
            {name: sheet.cell(row, 1)},
            {name: sheet.place(row)},
            str(sheet.cell(row, 2)) or None if lines else None,
        )
        for row in range(1, len(sheet.rows))
        if (name := str(sheet.cell(row, 0))) and sheet.cell(row, 1) != ""
    ]
