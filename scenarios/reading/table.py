"""Reads a whole task table: picks its sheet, then its rows, precedence and parts."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from scenarios.errors import InputError, suggestion
from scenarios.line.settings import Layer
from scenarios.line.tasks import Task
from scenarios.reading import notes
from scenarios.reading.account import Account, account_of
from scenarios.reading.columns.layout import Layout, frame
from scenarios.reading.columns.roles import LINKS, ambiguous, assign_roles
from scenarios.reading.mix import ModelColumns, fitted
from scenarios.reading.options import Reading
from scenarios.reading.precedence import edges
from scenarios.reading.precedence.edges import EdgeList
from scenarios.reading.precedence.graph import Graph
from scenarios.reading.precedence.links import Ids
from scenarios.reading.rows.parts import PartRows, is_parts_list
from scenarios.reading.rows.tasks import Rows, TaskRows
from scenarios.reading.settings_sheet import SavedSettings, holds_settings
from scenarios.reading.sheet import MOST_TASKS, Sheet
from scenarios.reading.sources import File, exists, file_sheets, frame_sheet
from scenarios.words import listed


@dataclass(frozen=True)
class TaskTable:
    """Each line's tasks, and what the file itself says of their settings."""

    lines: dict[str, tuple[Task, ...]]
    unit: str = "min"
    layers: tuple[Layer, ...] = ()
    notes: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()
    saved: SavedSettings = field(default_factory=SavedSettings)
    model_columns: ModelColumns = field(default_factory=ModelColumns)
    waiting: Mapping[str, Sequence[str]] = field(default_factory=dict)
    account: Account = field(default_factory=Account)
    parts_account: Account | None = None

    def faults_under(self, setting: str) -> Sequence[str]:
        """The faults of the columns that act only when this setting is given."""
        return self.waiting.get(setting, ())

    def tasks(
        self, line: str, mix: Sequence[str], others: Collection[str] = ()
    ) -> tuple[Task, ...]:
        """A line's tasks under a mix of these models, or under none."""
        return fitted(line, self.lines[line], self.model_columns, mix, others)


def read_table(source: Any, reading: Reading | None = None) -> TaskTable:
    """Reads a path or a DataFrame. Raises InputError with every fault found."""
    reading = reading or Reading()
    sheets = _sheets(source)
    saved = SavedSettings.of([sheet for sheet in sheets if holds_settings(sheet)])
    reading = replace(reading, models=tuple(dict.fromkeys((*reading.models, *saved.models))))
    parts_sheet = _parts_sheet(sheets, reading)
    layouts = [frame(s) for s in sheets if not holds_settings(s) and s is not parts_sheet]
    layout = _task_sheet(layouts, reading, source)
    if len(layout.rows) > MOST_TASKS + 1000:
        raise _too_many(layout, len(layout.rows))
    reader = TaskRows(layout, reading.time_unit, saved.unit)
    if not reader.rows:
        raise InputError(f"{layout.sheet}: the table has no tasks.")
    if len(reader.rows) > MOST_TASKS:
        raise _too_many(layout, len(reader.rows))
    graph = Graph(reader, reader.lines(source.stem if isinstance(source, File) else "line"))
    others = [other for other in layouts if other is not layout]
    edge_lists = _edge_lists(layout, others, reading.precedence)
    for edge_list in edge_lists:
        graph.add(edge_list)
    lines, unit = graph.tasks(), reader.amounts.unit
    warnings = (
        notes.warnings(reader, graph, [task for line in lines.values() for task in line])
        if not reader.faults
        else []
    )
    said = [notes.how_it_was_read(reader, edge_lists)]
    parts = None
    if parts_sheet and not reader.faults:
        parts = PartRows(parts_sheet, lines, unit, reading.part_column, reading.models)
        lines = parts.given_to_tasks()
    waiting: dict[str, list[str]] = {}
    for rows in filter(None, (reader, parts)):
        if rows.faults:
            raise InputError(*(fault for _, fault in sorted(rows.faults, key=lambda f: f[0])))
        for setting, faults in rows.waiting.items():
            waiting.setdefault(setting, []).extend(faults)
    if reader.filled_down:
        place = layout.place(reader.filled_down[0], "line")
        warnings.append(f"{place}a blank means the line above.")
    models = _model_columns(reader, graph.lines, parts)
    return TaskTable(
        *(lines, unit, saved.layers, tuple(said), tuple(warnings), saved, models, waiting),
        account_of(reader, reader.skipped, map(str, edge_lists)),
        account_of(parts, parts.skipped) if parts else None,
    )


def _model_columns(
    reader: TaskRows, lines: dict[str, Rows], parts: PartRows | None
) -> ModelColumns:
    layout, tables = reader.layout, [rows for rows in (reader, parts) if rows]
    headers = frozenset(t.layout.headers[c].text for t in tables for c in t.mix_columns)
    if not headers:
        return ModelColumns()
    keys = {row: (line, task.id, "") for line, rows in lines.items() for row, task in rows.items()}
    places = {key: layout.sheet.place(row) for row, key in keys.items()}
    if parts:
        places |= {key: parts.layout.sheet.place(row) for key, row in parts.places.items()}
    faults = [f"{layout.place(r, 'time')}task {keys[r][1]} has no time." for r in reader.timeless]
    if len(faults) == len(keys):
        own = [column for (role, _), column in layout.by_model.items() if role == "time"]
        faults = [*ambiguous(layout, "time", own).faults]
    return ModelColumns(
        headers,
        tuple(dict.fromkeys(model for table in tables for _, model in table.layout.by_model)),
        tuple(model for role, model in layout.by_model if role == "time"),
        frozenset(keys[row] for row in reader.timeless),
        places,
        tuple(faults),
    )


def _parts_sheet(sheets: list[Sheet], reading: Reading) -> Sheet | None:
    """The one that the user names, or the one that Kitline wrote beside its settings."""
    named = {sheet.name.casefold(): sheet for sheet in sheets if sheet.name}
    if reading.parts is None:
        own = named.get("parts") if any(map(holds_settings, sheets)) else None
        return own if own and own.rows and {"task", "part"} <= set(own.rows[0]) else None
    if reading.parts_sheet is not None and not reading.parts_sheet:
        return None
    if (reading.parts_sheet or "").casefold() in named:
        return named[(reading.parts_sheet or "").casefold()]
    if (
        named
        and isinstance(reading.parts, File)
        and not Path(str(reading.parts)).suffix
        and not exists(reading.parts)
    ):
        names = [sheet.name for sheet in sheets]
        raise InputError(
            f"parts: there is no file or sheet '{reading.parts_sheet}'; the sheets are "
            f"{listed(map(repr, names))}.{suggestion(reading.parts_sheet or '', names)}"
        )
    others = _sheets(reading.parts)
    return next(filter(is_parts_list, others), others[0])


def _sheets(source: Any) -> list[Sheet]:
    return file_sheets(source) if isinstance(source, File) else [frame_sheet(source)]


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
                assign_roles(layout, reading.task_column, reading.time_unit, reading.models)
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
