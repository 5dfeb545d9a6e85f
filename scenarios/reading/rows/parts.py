"""Reads a parts list, and gives each part to its task."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace
from datetime import date
from functools import cached_property

from scenarios.errors import InputError
from scenarios.line.columns import LIFTING_COLUMNS, PART_COLUMNS, PART_NUMBER_COLUMNS
from scenarios.line.parts import KIT, Part
from scenarios.line.scores import OF_A_PART
from scenarios.line.tasks import Task
from scenarios.reading.cells import is_nothing, looks_numeric
from scenarios.reading.columns.header_row import find_header
from scenarios.reading.columns.headers import part_header
from scenarios.reading.columns.layout import Layout, frame
from scenarios.reading.columns.models import find_model_columns
from scenarios.reading.columns.packaging import find_packaging
from scenarios.reading.columns.roles import by_words, choose
from scenarios.reading.columns.strain import find_strain_columns
from scenarios.reading.layouts.blocks import split_blocks
from scenarios.reading.layouts.header_rows import join_header_rows
from scenarios.reading.mix import split_models
from scenarios.reading.options import Reading
from scenarios.reading.precedence.links import Ids
from scenarios.reading.rows.amounts import Amounts
from scenarios.reading.rows.part_blocks import joined, models_of_rows, set_aside_products
from scenarios.reading.rows.records import Records
from scenarios.reading.sheet import MOST_PARTS, MOST_PARTS_OF_A_TASK, SAMPLE, WIDEST, Sheet

Lines = Mapping[str, Sequence[Task]]
_ROLES = (*PART_COLUMNS, *LIFTING_COLUMNS, "estimated")


def is_parts_list(sheet: Sheet) -> bool:
    """Whether its headers name a task and a part."""
    layout = frame(sheet, part_header)
    return bool(layout.free("task")) and any(layout.headers[c].rank for c in layout.free("part"))


def parts_table(sheets: list[Sheet]) -> Sheet:
    """The parts list in a file, which may hold other sheets and blocks too."""
    for index, sheet in enumerate(sheets):
        blocks = split_blocks(sheet, Reading())
        lists = [block for block in blocks if is_parts_list(replace(block, header_row=None))]
        if lists:
            found = replace(lists[0], header_row=None) if len(lists) == 1 else sheet
            unused = [
                f"sheet '{other.name}' looks like a parts list too, but was not used."
                for other in sheets[index + 1 :]
                if other.filled_rows and is_parts_list(other)
            ]
            return replace(found, doubts=(*found.doubts, *unused))
    return sheets[0]


def parts_layout(sheet: Sheet, reading: Reading) -> Layout:
    """The header and the rows of a parts list, with no roles yet."""
    if sheet.refusal:
        raise InputError(sheet.refusal)
    sheet = replace(sheet, header_row=find_header(sheet, part_header))
    sheet = sheet.visible() if reading.visible_only else sheet
    layout = frame(join_header_rows(sheet, Reading())[0], part_header)
    if len(layout.rows) > MOST_PARTS:
        raise InputError(
            f"{sheet}: it has {len(layout.rows):,} rows; the limit is {MOST_PARTS:,} parts."
        )
    return layout


class PartRows(Records):
    """`places` says where each part stands, by its line, its task and its id."""

    def __init__(self, layout: Layout, lines: Lines, unit: str, reading: Reading) -> None:
        self.lines = lines
        self.ids = {name: Ids([task.id for task in tasks]) for name, tasks in lines.items()}
        self.names = {line: _by_name(tasks) for line, tasks in lines.items()}
        self.layout = layout
        self._mix = {model.casefold() for model in reading.models}
        products = self._assign_roles(reading.part_column, reading.models)
        rows = [row for row in layout.rows if self._is_part(row)]
        skipped = sorted(set(layout.rows) - set(rows))
        has_models = "models" in (*layout.columns, *reading.part_column)
        self.blocks = {} if has_models else models_of_rows(layout, rows, products, reading.models)
        super().__init__(
            layout, rows, skipped, Amounts(layout, rows, unit, unit, reading.hours_are_minutes)
        )
        self.places: dict[tuple[str, str, str], int] = {}
        self.rows_of: dict[tuple[str, str, str], list[int]] = defaultdict(list)  # in all blocks

    def subject(self, row: int) -> str:
        return f"part {self.layout.cell(row, 'part')}"

    def _assign_roles(self, chosen: Mapping[str, str], models: Sequence[str]) -> list[int]:
        """Returns the columns that name the finished product."""
        layout = self.layout
        for role, text in chosen.items():
            choose(layout, role, text, _ROLES)
        find_strain_columns(layout, OF_A_PART, chosen)
        find_model_columns(layout, models, (*PART_NUMBER_COLUMNS, "quantity"))
        products = set_aside_products(layout, models)
        if "task" not in layout.columns:
            layout.columns["task"] = self._task_column()
        for role in _ROLES:
            if role not in ("task", *chosen):
                by_words(layout, role, None, "parts.")
        if "packaging" not in chosen:
            find_packaging(layout)
        weak = "part" not in layout.columns or not layout.header("part").rank
        if weak and "name" in layout.columns and "part" not in chosen:
            layout.columns.setdefault("part", layout.columns["name"])
        if "part" not in layout.columns:
            raise InputError(
                f"{layout.sheet}: no column names the part. Name it: --column part=..."
            )
        return products

    def _task_column(self) -> int:
        """The best header decides; among equals, or without one, the most tasks named."""
        layout = self.layout

        def known(column: int) -> float:
            cells = layout.values(column, SAMPLE)
            return sum(bool(self._owners("", cell)) for cell in cells) / max(len(cells), 1)

        if named := layout.free("task"):
            return max(named, key=lambda column: (known(column) > 0.5, layout.headers[column].rank))
        found = [column for column in layout.free("")[:WIDEST] if known(column) > 0.9]
        if len(found) != 1:
            raise InputError(
                f"{layout.sheet}: no column names the task. Name it: --column parts.task=..."
            )
        layout.guessed.append("task")
        return found[0]

    def _is_part(self, row: int) -> bool:
        layout = self.layout
        task, part = layout.cell(row, "task"), layout.cell(row, "part")
        if (task, part) == (layout.header("task").text, layout.header("part").text):
            return False
        if task != "" and self._owners("", task):
            return len(layout.sheet.filled(row)) > 1
        cells = [cell for cell in layout.sheet.rows[row] if not is_nothing(cell)]
        prose = len(cells) == 1 and not looks_numeric(cells[0])
        return not (prose or layout.is_total(row) or task == part == "")

    def _owners(self, line: str, cell: object) -> list[tuple[str, str]]:
        """The line and the id of each task that the cell may mean, by its id or else its name."""
        lines = [name for name in self.ids if name.casefold() == line.casefold()] or self.ids
        by_id = [(name, task) for name in lines if (task := self.ids[name].find(str(cell)))]
        key = str(cell).casefold()
        return by_id or [(name, task) for name in lines for task in self.names[name].get(key, ())]

    def given_to_tasks(self) -> dict[str, tuple[Task, ...]]:
        parts: dict[tuple[str, str], dict[str, Part]] = defaultdict(dict)
        task: object = ""
        for row in self.rows:
            if self.layout.cell(row, "task") == "" and task != "":
                self.filled_down.append(row)
            else:
                task = self.layout.cell(row, "task")
            part, owner = self._part(row), self._owner(row, task)
            if not owner or not part:
                continue
            self.rows_of[*owner, part.id].append(row)
            if (first := self.places.setdefault((*owner, part.id), row)) != row:
                parts[owner][part.id] = self._joined(
                    parts[owner][part.id], part, owner[1], first, row
                )
                continue
            parts[owner][part.id] = part
            if len(parts[owner]) == MOST_PARTS_OF_A_TASK + 1:
                cause = f"task {owner[1]} has more than the limit of {MOST_PARTS_OF_A_TASK} parts"
                self.fault(row, "task", cause)
        return {
            line: tuple(
                replace(t, listed_parts=tuple(own.values()))
                if (own := parts.get((line, t.id)))
                else t
                for t in tasks
            )
            for line, tasks in self.lines.items()
        }

    def _joined(self, first: Part, other: Part, task: str, first_row: int, row: int) -> Part:
        """A task's part in two rows is one part, if the rows are for different models."""
        known = self._mix | {model.casefold() for model in self.block_models}
        ours, theirs = (
            [model for text in part.models for model in split_models(text, known)]
            for part in (first, other)
        )
        if not ours or not theirs or {*map(str.casefold, ours)} & {*map(str.casefold, theirs)}:
            cause = f"task {task} has part {first.id} in row {self.layout.sheet.number(first_row)}"
            self.fault(row, "part", f"{cause} too. Make them one row, or give each its own id")
            return first
        try:
            part = joined(first, other, ours, theirs)
        except ValueError as error:
            self.fault(row, "part", f"{self.subject(row)}: {error}")
            return first
        if "models" not in self.layout.columns:
            return part
        header, text = self.layout.header("models").text, "; ".join(part.models)
        return replace(part, extras=tuple((h, text if h == header else x) for h, x in part.extras))

    @cached_property
    def block_models(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(filter(None, self.blocks.values())))

    def _owner(self, row: int, task: object) -> tuple[str, str] | None:
        line = str(self.layout.cell(row, "line"))
        if len(self.ids) > 1 and line and line.casefold() not in map(str.casefold, self.ids):
            self.fault(row, "line", f"{self.subject(row)}: there is no line '{line}'")
            return None
        owners = self._owners(line, task) if task != "" else []
        if len(owners) == 1:
            return owners[0]
        if task == "":
            cause = "it has no task"
        elif not owners:
            cause = next(iter(self.ids.values())).cause(task, str(task))
        elif owners[0][0] != owners[-1][0]:
            cause = f"task {task} is on several lines; add a column 'line'"
        else:
            cause = f"several tasks are called '{task}'; give the id"
        self.fault(row, "task", f"{self.subject(row)}: {cause}")
        return None

    def _part(self, row: int) -> Part | None:
        cell = self.layout.cell(row, "part")
        if cell == "" or isinstance(cell, date):
            became = f"the id became a date ({cell}). Format the column as text"
            self.fault(row, "part", became if cell else "the part has no id")
            return None
        part = Part(str(cell), **self.values(row))
        if model := self.blocks.get(row):
            part = replace(part, models=(model,))
        if not part.quantity:
            self.fault(row, "quantity", f"part {part.id}: its quantity must be above 0")
        if part.allowed_feeding == KIT and not (part.has_kit_data or part.packaging):
            cause = f"part {part.id} may only come in a kit, but has no kit data"
            self.fault(row, "allowed_feeding", cause)
        return part


def _by_name(tasks: Sequence[Task]) -> dict[str, list[str]]:
    ids = defaultdict(list)
    for task in tasks:
        if task.name:
            ids[task.name.casefold()].append(task.id)
    return ids
