"""Reads a whole task table: picks it, then reads its rows, precedence and parts."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from scenarios.errors import InputError
from scenarios.line.setting_values import MOST_MODELS
from scenarios.line.settings import Layer
from scenarios.line.sides import Sides
from scenarios.line.tasks import Task
from scenarios.reading import notes, offers, saved
from scenarios.reading.account import Account, account_of, columns_account
from scenarios.reading.cell_notes import blank_pick_times, gaps
from scenarios.reading.choice import Choice, choose_table, unused_tables
from scenarios.reading.columns.layout import LINKS, Layout, frame
from scenarios.reading.columns.models import MayBeModels
from scenarios.reading.columns.roles import ambiguous, assign_roles
from scenarios.reading.crew.matrix import Matrix, read_matrix
from scenarios.reading.faults import Refusal, first_causes, uncalculated
from scenarios.reading.layouts.steps import tables_on
from scenarios.reading.mix import ModelColumns, fitted
from scenarios.reading.options import Reading
from scenarios.reading.part_places import PartPlaces
from scenarios.reading.precedence import edges
from scenarios.reading.precedence.graph import Graph
from scenarios.reading.rows import model_rows
from scenarios.reading.rows.kinds import SortedRows, sort_rows
from scenarios.reading.rows.model_studies import has_study, work_out_times
from scenarios.reading.rows.parts import PartRows, parts_layout, parts_table
from scenarios.reading.rows.tasks import Rows, TaskRows
from scenarios.reading.saved import SavedSettings
from scenarios.reading.sheet import MOST_TASKS, Sheet
from scenarios.reading.sources import File, companion_sheets, sheets_of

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
    station_cells: Mapping[tuple[str, str, str], str] = field(default_factory=dict, compare=False)
    places: Mapping[tuple[str, str], str] = field(default_factory=dict)  # by line and task
    part_places: tuple[PartPlaces, ...] = field(default=(), compare=False)
    about_blanks: tuple[str, ...] = ()  # the warnings that estimated picks would settle
    crew: Matrix | None = None
    # The sides decide what some columns mean, so a table is read again when they change.
    reading: Reading = field(default_factory=Reading, compare=False)
    source: Any = field(default=None, compare=False, repr=False)  # None if it was not read
    as_read: object = field(default=None, compare=False, repr=False)  # `lines`, before any edit

    def on_sides(self, sides: tuple[tuple[str | None, Sides], ...]) -> "TaskTable":
        """The table as it reads with these sides, which are stated as in `Reading`."""
        reading = replace(self.reading, sides=sides)
        is_same = all(reading.sides_of(line) == self.reading.sides_of(line) for line in self.lines)
        if is_same or self.source is None:
            return self
        if self.lines is not self.as_read:
            raise InputError("sides: they can only be given when the table is read.")
        return read_table(self.source, replace(reading, sides=((None, Sides()), *sides)))

    def place_of_parts(self, line: str, parts: Collection[tuple[str, str]], column: str) -> str:
        """The start of a message about some parts' cells in a column."""
        keys = [(line, *part) for part in parts]
        cells = "; ".join(filter(None, (own.cells(keys, column) for own in self.part_places)))
        return f"{cells}: " if cells else ""

    def place(self, line: str, task: str) -> str:
        """The start of a message about a task's row."""
        return self.places.get((line, task), "")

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
    sides = (*saved.sides_of(book.settings.layers), *reading.sides)
    reading = given = replace(reading, models=models, sides=sides)
    parts_sheet = _parts_sheet(book, reading)
    crew_sheets = _crew_sheets(book, reading)
    if crew_sheets:
        reading = replace(reading, crew=crew_sheets)
    taken = [id(sheet) for sheet in (parts_sheet, *crew_sheets)]
    sheets = [sheet for sheet in book.sheets if id(sheet) not in taken]
    file, name = (str(source), source.stem) if isinstance(source, File) else ("DataFrame", "line")
    if not sheets:
        raise InputError(f"{file}: it has no task table.")
    table = _Source(name, sheets, book.settings, parts_sheet).table(reading)
    table = replace(table, reading=given, source=source, as_read=table.lines)
    if not crew_sheets:
        return table
    tasks = (task for line in table.lines.values() for task in line)
    try:
        crew = read_matrix(crew_sheets, tasks, reading.crew_levels)
    except InputError as error:
        raise Refusal(
            *error.faults, account=table.account, parts_account=table.parts_account
        ) from None
    return replace(table, crew=crew, notes=(*table.notes, crew.note))


@dataclass
class _Progress:
    """What is understood so far, so that a refusal can show it."""

    layout: Layout | None = None
    reader: TaskRows | None = None
    parts: Layout | None = None

    def refusal(self, faults: Sequence[str]) -> InputError:
        if not self.layout:
            return InputError(*faults)
        cause = "" if self.layout.time_columns else uncalculated(self.layout.sheet)
        return Refusal(
            *[cause] if cause else faults,
            account=account_of(self.reader) if self.reader else columns_account(self.layout),
            parts_account=columns_account(self.parts) if self.parts else None,
        )


@dataclass(frozen=True)
class _Source:
    """An opened file. It can be read again with other options, to try a flag before offering it."""

    name: str
    sheets: list[Sheet]
    settings: SavedSettings
    parts: Sheet | None
    is_trial: bool = False  # then it tries no further flags

    def table(self, reading: Reading) -> TaskTable:
        progress = _Progress()
        try:
            return _read(self, reading, progress)
        except InputError as error:
            layout = progress.layout
            if layout and _joins_unstated_links(layout) and not reading.stated_links_only:
                return self.table(replace(reading, stated_links_only=True))
            faults = self._with_offers(error, layout, reading)
        raise progress.refusal(faults)

    def reads(self, reading: Reading) -> bool:
        return not self.is_trial and not self._faults(reading)

    def _faults(self, reading: Reading) -> Sequence[str]:
        try:
            table = replace(self, is_trial=True).table(reading)
            for line in table.lines if reading.models else ():
                table.tasks(line, reading.models)
        except InputError as error:
            return error.faults
        return table.faults_under("mix") if reading.models else ()

    def _with_offers(
        self, error: InputError, layout: Layout | None, reading: Reading
    ) -> Sequence[str]:
        if self.is_trial:
            return error.faults
        if isinstance(error, MayBeModels) and 1 < len(error.models) <= MOST_MODELS:
            remaining = self._faults(replace(reading, models=error.models))
            if not remaining:
                return [error.with_offer()]
            if error.are_sure:
                return [*error.faults, *remaining]
        if not layout or not layout.time_columns:
            return error.faults
        said = offers.warnings([layout], reading, self.reads)
        return [*error.faults, *(text for text in said if ", add --" in text)]


def _joins_unstated_links(layout: Layout) -> bool:
    """Whether the user named one of predecessors and successors, and the table has both."""
    return len(layout.stated.intersection(LINKS)) == 1 and set(LINKS) <= set(layout.columns)


def _read(source: _Source, reading: Reading, progress: _Progress) -> TaskTable:
    settings, choice = source.settings, choose_table(source.sheets, reading)
    progress.layout = next(iter(choice.tables.values()))
    second_file = None
    if reading.precedence is not None:
        own = Reading(column={r: h for r, h in reading.column.items() if r == reading.matrix_marks})
        sheets = companion_sheets(reading.precedence, reading.encoding)
        second_file = [frame(sheet) for sheet in tables_on(sheets, own)] or [frame(sheets[0])]
    layout, rows = _task_rows(choice, second_file, reading)
    reader = progress.reader = TaskRows(layout, rows, reading, settings.unit)
    edge_lists = edges.edge_lists(layout, choice.others, second_file, reading.models)
    apart = [own.layout for own in edge_lists if own.has_own_rows(layout.sheet)]
    for links in apart if reading.visible_only else ():
        links.rows = [row for row in links.rows if not links.sheet.hides_row(row)]
    graph = Graph(reader, reader.lines(source.name), edge_lists, reading.models)
    lines, unit = graph.tasks(), reader.amounts.unit
    reader.excuse(reading.excused)
    if reader.faults:
        raise InputError(*first_causes(reader))
    tasks = [task for line in lines.values() for task in line]
    warnings = notes.warnings(reader, graph)
    blanks = [f"{layout.sheet}: {text}" for text in gaps(tasks)]
    own_rows = {(x, t.id, ""): [row] for x, own in graph.lines.items() for row, t in own.items()}
    part_places = [PartPlaces.of(layout, own_rows)]
    is_linked = any(task.predecessors for task in tasks)
    unused = unused_tables(choice, layout, [own.layout for own in edge_lists], is_linked)
    warnings += [f"{layout.sheet.file}: {text}" for text in unused]
    account = account_of(reader, edge_lists)
    said = [notes.how_it_was_read(account, reader)]
    parts = None
    if source.parts:
        progress.parts = parts_layout(source.parts, reading)
        parts = PartRows(progress.parts, lines, unit, reading)
        lines = parts.given_to_tasks()
        if parts.faults:
            raise InputError(*first_causes(parts, "parts."))
        said.append(notes.how_it_was_read(account_of(parts), parts, "part"))
        warnings += notes.part_warnings(parts)
        blanks += [f"{parts.layout.sheet}: {text}" for text in blank_pick_times(parts)]
        part_places.append(PartPlaces.of(parts.layout, parts.rows_of))
    _refuse_no_work(reader, lines)
    tables = [*choice.tables.values(), *([parts.layout] if parts else [])]
    tables += apart
    warnings += offers.warnings(tables, reading, source.reads)
    waiting: dict[str, list[str]] = {}
    for records in filter(None, (reader, parts)):
        for setting, faults in records.waiting.items():
            waiting.setdefault(setting, []).extend(faults)
    return TaskTable(
        *(lines, unit, settings.layers, tuple(said), (*warnings, *blanks), settings),
        _model_columns(reader, graph.lines, parts),
        waiting,
        account,
        account_of(parts) if parts else None,
        reader.station_cells(graph.lines),
        {
            (line, task.id): layout.sheet.place(row)
            for line, own in graph.lines.items()
            for row, task in own.items()
        },
        tuple(part_places),
        tuple(blanks),
    )


def _task_rows(
    choice: Choice, second_file: list[Layout] | None, reading: Reading
) -> tuple[Layout, SortedRows]:
    """The one table of all tasks, with its columns' roles and its rows' kinds."""
    for layout in choice.tables.values():
        if layout.sheet.refusal:
            raise InputError(layout.sheet.refusal)
        if not layout.rows:
            raise InputError(f"{layout.sheet}: the table has no tasks.")
        if len(layout.rows) > MOST_TASKS * (_MOST_ROWS_PER_TASK if reading.models else 1) + 1000:
            raise _too_many(layout, len(layout.rows))
        layout.references = edges.references(layout, choice.others, second_file)
        models = reading.models if "" in choice.tables else ()
        assign_roles(layout, reading, models)
    rows = sort_rows(layout) if "" in choice.tables else SortedRows()
    joined = _joined_models(choice, rows, reading)
    if joined and (studies := [own for own in choice.tables.values() if has_study(own)]):
        for study in studies:
            work_out_times(study, reading)
        joined = _joined_models(choice, rows, reading)
    if joined:
        layout, rows = joined, SortedRows(joined.rows)
    if not rows.tasks:
        raise InputError(f"{layout.sheet}: the table has no tasks.")
    if len(rows.tasks) > MOST_TASKS:
        raise _too_many(layout, len(rows.tasks))
    return layout, rows


def _joined_models(choice: Choice, rows: SortedRows, reading: Reading) -> Layout | None:
    if "" in choice.tables:
        return model_rows.from_rows(choice.tables[""], rows, reading.models)
    return model_rows.from_tables(choice.tables)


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
    blocks = parts.block_models if parts else ()
    if not headers and not blocks:
        return ModelColumns()
    keys = {row: (line, task.id, "") for line, rows in lines.items() for row, task in rows.items()}
    places = {key: layout.sheet.place(row) for row, key in keys.items()}
    if parts:
        places |= {key: parts.layout.sheet.place(row) for key, row in parts.places.items()}
    faults = [f"{layout.place(r, 'time')}task {keys[r][1]} has no time." for r in reader.timeless]
    timed = tuple(model for role, model in layout.by_model if role == "time")
    if len(faults) == len(keys):
        own = [column for (role, _), column in layout.by_model.items() if role == "time"]
        faults = [MayBeModels(str(ambiguous(layout, "time", own)), timed).with_offer()]
    return ModelColumns(
        headers,
        tuple(dict.fromkeys(model for table in tables for _, model in table.layout.by_model)),
        timed,
        frozenset(keys[row] for row in reader.timeless),
        places,
        tuple(faults),
        blocks,
    )


def _parts_sheet(book: saved.Book, reading: Reading) -> Sheet | None:
    """The parts list that the user names, or the one that Kitline saved with the tasks."""
    if reading.parts is None:
        return book.parts
    if reading.parts_sheet == "":
        return None
    own = book.named("parts", reading.parts_sheet, reading.parts)
    return own or parts_table(companion_sheets(reading.parts, reading.encoding))


def _crew_sheets(book: saved.Book, reading: Reading) -> list[Sheet]:
    """Likewise, the sheets among which the skill matrix is."""
    if reading.crew is None:
        return [book.crew] if book.crew else []
    if not reading.has_crew:
        return []
    if own := book.named("crew", reading.crew_sheet, reading.crew):
        return [own]
    sheets = companion_sheets(reading.crew, reading.encoding)
    return [sheet for sheet in sheets if sheet.name.casefold() == "crew"] or sheets
