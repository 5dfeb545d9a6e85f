"""Reads a whole task table: picks it, then reads its rows, precedence and parts."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from scenarios.errors import InputError, suggestion
from scenarios.line.settings import Layer
from scenarios.line.tasks import Task
from scenarios.reading import notes, saved
from scenarios.reading.account import Account, account_of, columns_account
from scenarios.reading.choice import Choice, choose_table, unused_tables
from scenarios.reading.columns.layout import Layout, frame
from scenarios.reading.columns.roles import ambiguous, assign_roles
from scenarios.reading.faults import Refusal, first_causes, uncalculated
from scenarios.reading.layouts.steps import tables_on
from scenarios.reading.mix import ModelColumns, fitted
from scenarios.reading.options import Reading
from scenarios.reading.precedence import edges
from scenarios.reading.precedence.graph import Graph
from scenarios.reading.rows import model_rows
from scenarios.reading.rows.kinds import SortedRows, sort_rows
from scenarios.reading.rows.parts import PartRows, parts_table
from scenarios.reading.rows.tasks import Rows, TaskRows
from scenarios.reading.saved import SavedSettings
from scenarios.reading.sheet import MOST_TASKS, Sheet
from scenarios.reading.sources import File, companion_sheets, exists, sheets_of
from scenarios.words import listed

_MOST_ROWS_PER_TASK = 5  # of a table with a row for each task and model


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
    """Reads a file or a DataFrame. Raises InputError with the causes of all faults."""
    reading = reading or Reading()
    book = saved.unpacked(sheets_of(source, reading.encoding), reading.sheet)
    models = tuple(dict.fromkeys((*reading.models, *book.settings.models)))
    reading = replace(reading, models=models)
    parts_sheet = _parts_sheet(book, reading)
    sheets = [sheet for sheet in book.sheets if sheet is not parts_sheet]
    if not sheets:
        raise InputError(
            f"{source if isinstance(source, File) else 'DataFrame'}: it has no task table."
        )
    choice = choose_table(sheets, reading)
    try:
        name = source.stem if isinstance(source, File) else "line"
        return _read(choice, reading, book.settings, parts_sheet, name)
    except InputError as error:
        layout = next(iter(choice.tables.values()))
        cause = "" if layout.time_columns else uncalculated(layout.sheet)
        refusal = Refusal(*[cause] if cause else error.faults)
        refusal.account = columns_account(layout)
        raise refusal from None


def _read(
    choice: Choice, reading: Reading, settings: SavedSettings, parts_sheet: Sheet | None, name: str
) -> TaskTable:
    second_file = None
    if reading.precedence is not None:
        own = Reading(column={r: h for r, h in reading.column.items() if r == reading.matrix_marks})
        sheets = companion_sheets(reading.precedence, reading.encoding)
        second_file = [frame(sheet) for sheet in tables_on(sheets, own)] or [frame(sheets[0])]
    layout, rows = _task_rows(choice, second_file, reading)
    reader = TaskRows(layout, rows, reading.time_unit, settings.unit)
    edge_lists = edges.edge_lists(layout, choice.others, second_file, reading.models)
    graph = Graph(reader, reader.lines(name), edge_lists, reading.models)
    lines, unit = graph.tasks(), reader.amounts.unit
    if reader.faults:
        raise InputError(*first_causes(reader))
    tasks = [task for line in lines.values() for task in line]
    warnings = notes.warnings(reader, graph, tasks)
    is_linked = any(task.predecessors for task in tasks)
    unused = unused_tables(choice, layout, [own.layout for own in edge_lists], is_linked)
    warnings += [f"{layout.sheet.file}: {text}" for text in unused]
    account = account_of(reader, edge_lists)
    said = [notes.how_it_was_read(account, reader)]
    parts = None
    if parts_sheet:
        parts = PartRows(parts_sheet, lines, unit, reading.part_column, reading.models)
        lines = parts.given_to_tasks()
        if parts.faults:
            raise InputError(*first_causes(parts, "parts."))
        said.append(notes.how_it_was_read(account_of(parts), parts, "part"))
        warnings += notes.part_warnings(parts)
    _refuse_no_work(reader, lines)
    waiting: dict[str, list[str]] = {}
    for records in filter(None, (reader, parts)):
        for setting, faults in records.waiting.items():
            waiting.setdefault(setting, []).extend(faults)
    return TaskTable(
        *(lines, unit, settings.layers, tuple(said), tuple(warnings), settings),
        _model_columns(reader, graph.lines, parts),
        waiting,
        account,
        account_of(parts) if parts else None,
    )


def _task_rows(
    choice: Choice, second_file: list[Layout] | None, reading: Reading
) -> tuple[Layout, SortedRows]:
    """The one table of all tasks, with its columns' roles and its rows' kinds."""
    for layout in choice.tables.values():
        if not layout.rows:
            raise InputError(f"{layout.sheet}: the table has no tasks.")
        if len(layout.rows) > MOST_TASKS * (_MOST_ROWS_PER_TASK if reading.models else 1) + 1000:
            raise _too_many(layout, len(layout.rows))
        layout.references = edges.references(layout, choice.others, second_file)
        models = reading.models if "" in choice.tables else ()
        assign_roles(layout, reading.task_column, reading.time_unit, models)
    if "" in choice.tables:
        layout = choice.tables[""]
        rows = sort_rows(layout)
        joined = model_rows.from_rows(layout, rows, reading.models)
    else:
        joined = model_rows.from_tables(choice.tables)
    if joined:
        layout, rows = joined, SortedRows(joined.rows)
    if not rows.tasks:
        raise InputError(f"{layout.sheet}: the table has no tasks.")
    if len(rows.tasks) > MOST_TASKS:
        raise _too_many(layout, len(rows.tasks))
    return layout, rows


def _too_many(layout: Layout, rows: int) -> InputError:
    return InputError(f"{layout.sheet}: it has {rows:,} rows; the limit is {MOST_TASKS:,} tasks.")


def _refuse_no_work(reader: TaskRows, lines: Mapping[str, Sequence[Task]]) -> None:
    tasks = [task for line in lines.values() for task in line]
    if reader.waiting.get("mix") or any(t.largest("time") or t.has_part for t in tasks):
        return
    header = reader.layout.headers[reader.layout.time_columns[0]].text
    raise InputError(
        f"{reader.layout.sheet}: no task takes any time; column '{header}' holds only zeros. If "
        "those are formulas, open the workbook and save it once. Else add --column time=..."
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


def _parts_sheet(book: saved.Book, reading: Reading) -> Sheet | None:
    """The one that the user names, or the one that Kitline saved with the tasks."""
    if reading.parts is None:
        return book.parts
    if reading.parts_sheet == "":
        return None
    named = {
        sheet.name.casefold(): sheet for sheet in (*book.sheets, book.parts) if sheet and sheet.name
    }
    if (reading.parts_sheet or "").casefold() in named:
        return named[(reading.parts_sheet or "").casefold()]
    is_file = isinstance(reading.parts, File)
    if named and is_file and not Path(str(reading.parts)).suffix and not exists(reading.parts):
        names = [sheet.name for sheet in named.values()]
        raise InputError(
            f"parts: there is no file or sheet '{reading.parts_sheet}'; the sheets are "
            f"{listed(map(repr, names))}.{suggestion(reading.parts_sheet or '', names)}"
        )
    return parts_table(companion_sheets(reading.parts, reading.encoding))
