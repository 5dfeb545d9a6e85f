"""A row per task and model, or a table per model, as one table with a time column per model."""

import re
from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from scenarios.errors import InputError, suggestion
from scenarios.line.columns import NUMBER_COLUMNS
from scenarios.line.scores import score_in
from scenarios.line.setting_values import MOST_MODELS
from scenarios.reading.cells import is_nothing, looks_numeric
from scenarios.reading.columns.headers import Header
from scenarios.reading.columns.layout import LINKS, Layout
from scenarios.reading.columns.models import MayBeModels
from scenarios.reading.columns.vocabulary import ALL
from scenarios.reading.rows.amounts import Amounts
from scenarios.reading.rows.kinds import SortedRows, sort_rows
from scenarios.reading.sheet import WIDEST, Sheet
from scenarios.words import listed


@dataclass(frozen=True)
class _Entry:
    """What one row says of one task for one model."""

    layout: Layout
    row: int
    more_rows: Sequence[int]  # that go on with its lists

    def cell(self, role: str) -> object:
        layout = self.layout
        if role in LINKS:
            rows, columns = (self.row, *self.more_rows), layout.link_columns(role)
            cells = [layout.cell(self.row, role)]
            cells += [layout.sheet.cell(row, column) for row in rows for column in columns][1:]
            cells = [cell for cell in cells if not is_nothing(cell)]
            return cells[0] if len(cells) == 1 else "; ".join(map(str, cells))
        return layout.cell(self.row, role)


_Tasks = dict[tuple[object, object], dict[str, _Entry]]  # by line and id, then by model


def from_tables(tables: Mapping[str, Layout]) -> Layout:
    """Joins the tables of the models into one."""
    tasks: _Tasks = defaultdict(dict)
    for model, layout in tables.items():
        rows = sort_rows(layout)
        _keep_doubt(layout, rows)
        for number, row in enumerate(rows.tasks, layout.first_number):
            task = layout.cell(row, "task") if "task" in layout.columns else number
            _add(tasks, task, model, _Entry(layout, row, rows.continued.get(row, ())))
    places = listed(f"'{x.sheet.title or x.sheet.name}'" for x in tables.values())
    return _joined(tasks, list(tables), f"a table for each model, in {places}")


def from_rows(layout: Layout, rows: SortedRows, mix: Sequence[str]) -> Layout | None:
    """Joins the rows of each task, if the table has a row for each task and model."""
    if "task" not in layout.columns or layout.by_model:
        return None
    ids = _filled_down([layout.cell(row, "task") for row in rows.tasks])
    keys = [(layout.cell(row, "line"), task) for row, task in zip(rows.tasks, ids)]
    column = _model_column(layout, rows.tasks, keys, mix) if len(set(keys)) < len(keys) else None
    if column is None:
        return None
    cells = [str(layout.sheet.cell(row, column)) for row in rows.tasks]
    if cells[0] and cells.count("") > len(cells) / 2:
        cells = [str(cell) for cell in _filled_down([*cells])]
    header = layout.headers[column].text
    if not mix:
        models = [cell for cell in dict.fromkeys(cells) if cell]
        raise MayBeModels(
            f"{layout.sheet}: a task has a row for each '{header}': {listed(models)}.",
            models,
            are_sure=True,
        )
    layout.columns["models"] = column
    _keep_doubt(layout, rows)
    spelling = _spellings(cells, mix, len(set(keys)))
    tasks: _Tasks = defaultdict(dict)
    for row, task, cell in zip(rows.tasks, ids, cells):
        for name in _names(cell, spelling):
            if name.casefold() not in spelling:
                raise InputError(
                    f"{layout.place(row, 'models')}task {task}: there is no model '{name}'; "
                    f"the mix has {listed(mix)}.{suggestion(name, mix)}"
                )
            entry = _Entry(layout, row, rows.continued.get(row, ()))
            _add(tasks, task, spelling[name.casefold()], entry)
    models = [m for m in spelling.values() if any(m in own for own in tasks.values())]
    joined = _joined(tasks, models, f"a row for each task and model, by column '{header}'")
    skipped = layout.sheet.left_out | {layout.sheet.number(row) for row in rows.skipped}
    joined.sheet = replace(joined.sheet, left_out=skipped)
    return joined


def _keep_doubt(layout: Layout, rows: SortedRows) -> None:
    sheet = layout.sheet
    if doubt := rows.doubt(sheet):
        where = f"in '{sheet.name}', " if sheet.name else ""
        layout.sheet = replace(sheet, doubts=(*sheet.doubts, where + doubt))


def _filled_down(cells: list[object]) -> list[object]:
    for index in range(1, len(cells)):
        cells[index] = cells[index - 1] if cells[index] == "" else cells[index]
    return cells


def _model_column(
    layout: Layout, rows: list[int], keys: Sequence[object], mix: Sequence[str]
) -> int | None:
    """The column that names each row's model, and so tells the rows of one task apart."""
    names = {model.casefold() for model in mix}
    repeats = len(keys) - len(set(keys))
    named = [layout.columns["models"]] if "models" in layout.columns else []
    for column in named + layout.free("", "name", "task")[:WIDEST]:
        cells = [str(layout.sheet.cell(row, column)).casefold() for row in rows]
        filled = [cell for cell in cells if cell]
        is_mix = bool(filled) and 2 * sum(cell in names for cell in filled) >= min(
            len(filled), len(set(keys))
        )
        left = min(len(keys) - len({*zip(keys, own)}) for own in (cells, _filled_down([*cells])))
        if (is_mix or column in named) and left <= repeats / 2:
            return column
        is_few = 1 < len(set(cells)) <= min(MOST_MODELS, len(cells) / 2)
        same_names = len({*zip(keys, (layout.cell(row, "name") for row in rows))}) == len(set(keys))
        if not mix and is_few and not left and same_names and repeats >= len(keys) / 4:
            return column
    return None


def _spellings(cells: list[str], mix: Sequence[str], tasks: int) -> dict[str, str]:
    """The models by their lower-case names. Outside the mix, a name with few rows is a typo."""
    spelling = {model.casefold(): model for model in mix}
    for cell, count in Counter(cells).items():
        if count > max(1, tasks / 4) and _names(cell, spelling) == [cell]:
            spelling.setdefault(cell.casefold(), cell)
    return spelling


def _names(cell: str, spelling: Mapping[str, str]) -> list[str]:
    if cell.casefold() in spelling:
        return [cell]
    if is_nothing(cell) or cell.lower() in ALL:
        return list(spelling.values())
    for marks in (r"[;,|]", r"[;,|/+&\s]"):
        pieces = [piece.strip() for piece in re.split(marks, cell) if piece.strip()]
        if any(piece.casefold() in spelling for piece in pieces):
            return pieces
    return [cell]


def _add(tasks: _Tasks, task: object, model: str, entry: _Entry) -> None:
    layout, row = entry.layout, entry.row
    if task == "":
        raise InputError(f"{layout.place(row, 'task')}the task has no id.")
    first = tasks[layout.cell(row, "line"), str(task)].setdefault(model, entry)
    if first is not entry:
        raise InputError(
            f"{layout.place(row, 'task')}task {task} of model {model} is in "
            f"{layout.sheet.row_name(first.row)} too."
        )


def _refuse_shifted_ids(tasks: _Tasks) -> None:
    """Refuses models that number their rows apart, so that one id means different tasks."""
    ids_of: dict[object, set[object]] = defaultdict(set)
    for key, entries in tasks.items():
        for entry in entries.values():
            ids_of[entry.cell("name")].add(key)
    for (_, task), entries in tasks.items():
        names = {name: (m, e) for m, e in entries.items() if (name := e.cell("name")) != ""}
        if len(names) > 1 and any(len(ids_of[name]) > 1 for name in names):
            (first, (model, _)), (second, (other, entry)) = list(names.items())[:2]
            raise InputError(
                f"{entry.layout.place(entry.row, 'task')}task {task} is '{second}' for model "
                f"{other}, but '{first}' for model {model}. If the names tell the tasks apart, "
                f'add --column task="{entry.layout.header("name").text}".'
            )


class _Builder:
    """Adds the columns of the joined table, whose cells remember where they stood."""

    def __init__(self, tasks: _Tasks) -> None:
        self.tasks = list(tasks.values())
        self.rows: list[list[object]] = [[] for _ in range(len(tasks) + 1)]
        self.headers: list[Header] = []
        self.letters: list[str] = []
        self.origins: dict[tuple[int, int], str] = {}

    def add(self, header: Header, letter: str, cells: Sequence[object]) -> int:
        for row, cell in zip(self.rows, [header.text, *cells]):
            row.append(cell)
        self.headers.append(header)
        self.letters.append(letter)
        return len(self.headers) - 1

    def add_role(self, role: str, entries: Sequence[_Entry | None], model: str = "") -> int | None:
        layout = next((e.layout for e in entries if e and role in e.layout.columns), None)
        if not layout:
            return None
        header = layout.header(role)
        if role == "time" and not header.unit:
            unit = Amounts(layout, layout.body, None, "").own_unit
            header = replace(header, unit="" if "unit" in layout.columns else unit or "")
        header = replace(header, text=f"{header.text}:{model}") if model else header
        cells = [_with_unit(entry, role) if entry else "" for entry in entries]
        column = self.add(header, layout.sheet.letter(layout.columns[role]), cells)
        for row, entry in enumerate(entries, 1):
            if entry:
                self.origins[row, column] = entry.layout.place(entry.row, role)
        return column

    def common(self, role: str) -> list[_Entry | None]:
        return [next((e for e in own.values() if e.cell(role) != ""), None) for own in self.tasks]

    def differs(self, role: str) -> bool:
        def said(entry: _Entry) -> tuple[object, str]:
            has_it = role in entry.layout.columns
            return entry.cell(role), entry.layout.header(role).unit if has_it else ""

        return any(len({*map(said, own.values())}) > 1 for own in self.tasks)


def _with_unit(entry: _Entry, role: str) -> object:
    cell, unit = entry.cell(role), entry.cell("unit")
    is_bare = role == "time" and unit != "" and looks_numeric(cell) and str(cell)[-1].isdigit()
    return f"{cell} {unit}" if is_bare and ":" not in str(cell) else cell


def _joined(tasks: _Tasks, models: list[str], step: str) -> Layout:
    _refuse_shifted_ids(tasks)
    firsts = [next(iter(own.values())) for own in tasks.values()]
    layouts = list(
        {id(e.layout): e.layout for own in tasks.values() for e in own.values()}.values()
    )
    if not layouts:
        raise InputError(f"mix: there are no tasks for {listed(models)}.")
    first, built = layouts[0], _Builder(tasks)
    result = Layout(first.sheet, 0, built.headers, list(range(1, len(tasks) + 1)))
    header, letter = Header("task", "task", 3), ""
    if "task" in first.columns:
        header, letter = first.header("task"), first.sheet.letter(first.columns["task"])
    result.columns["task"] = built.add(header, letter, [task for _, task in tasks])
    doubts = [doubt for layout in layouts for doubt in layout.sheet.doubts]
    for role in dict.fromkeys(role for layout in layouts for role in layout.columns):
        if role in ("task", "models", "unit"):
            continue
        may_differ = role in NUMBER_COLUMNS or score_in(role)
        if role in ("time", *LINKS) or (may_differ and built.differs(role)):
            _add_per_model(built, result, role, models)
        elif (column := built.add_role(role, built.common(role))) is not None:
            result.columns[role] = column
            if role != "name" and built.differs(role):
                doubts.append(f"the models differ in a task's {role}; the first one counts.")
    for column in sorted(set(range(len(first.headers))) - first.used):
        cells = [e.layout.sheet.cell(e.row, column) if e.layout is first else "" for e in firsts]
        built.add(first.headers[column], first.sheet.letter(column), cells)
    origins = {(row, -1): e.layout.sheet.place(e.row) for row, e in enumerate(firsts, 1)}
    header_number = first.sheet.number(first.header_row) if first.header_row >= 0 else 0
    result.sheet = Sheet(
        first.sheet.file,
        built.rows,
        first.sheet.name,
        first.sheet.how,
        first.sheet.separator,
        tuple(dict.fromkeys(doubts)),
        row_numbers=[header_number, *(e.layout.sheet.number(e.row) for e in firsts)],
        letters=built.letters,
        turned=first.sheet.turned,
        stated=True,
        steps=(*first.sheet.steps, step),
        origins=origins | built.origins,
    )
    result.stated, result.guessed = first.stated - {"models"}, first.guessed
    result.references = first.references
    return result


def _add_per_model(built: _Builder, result: Layout, role: str, models: list[str]) -> None:
    for model in models:
        column = built.add_role(role, [own.get(model) for own in built.tasks], model)
        if column is None:
            continue
        if role not in LINKS:
            result.by_model[role, model] = column
        elif result.columns.setdefault(role, column) != column:
            result.more_links.setdefault(role, []).append(column)
