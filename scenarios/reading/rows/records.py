"""What the rows of a task table and of a parts list have in common: values, extras and faults."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Collection, Iterator
from fractions import Fraction
from typing import Any, NamedTuple

from scenarios.line.columns import LIFTING_COLUMNS, SETTING_OF
from scenarios.line.scores import score_in
from scenarios.numbers import ZERO
from scenarios.reading.cells import UNCALCULATED, is_lost, is_nothing
from scenarios.reading.columns.layout import Layout
from scenarios.reading.columns.models import model_in
from scenarios.reading.rows.amounts import Amounts, holds_amounts
from scenarios.reading.rows.shifts import shifted_rows
from scenarios.reading.rows.words import READERS

_OPTIONAL_ROLES = ("value_added", "estimated", *SETTING_OF)
# Under these settings, the packaging would silently stand in for a column that is dropped.
_FILLED_UNDER = {
    "container_quantity": ("estimate_picks", "boxes_by_train"),
    "delivered_by": ("boxes_by_train",),
}
_TODAYS_PLAN = ("station", "operator", "feeding", "stays")


EDGES = "edges"  # the role of a fault in an edge list
SHIFTED = "shifted"  # and of a row whose cells have moved to the right


class Fault(NamedTuple):
    row: int
    text: str
    role: str


class Records:
    """Reads the cells of the given rows, and gathers every fault.

    A column that waits for a setting may hold anything until then. If it cannot be read, it is
    `dropped`: it stays among the user's own columns, and its faults are `waiting`.
    """

    def __init__(
        self, layout: Layout, rows: list[int], skipped: list[int], amounts: Amounts
    ) -> None:
        self.layout, self.rows, self.skipped, self.amounts = layout, rows, skipped, amounts
        self.faults: list[Fault] = []
        self.filled_down: list[int] = []  # the rows that take their line or task from above
        self.waiting: dict[str, list[str]] = defaultdict(list)  # by setting, or by score column
        self.dropped: dict[int, str] = {}  # per column, its first fault
        for row, cause in shifted_rows(layout, rows):
            self.fault(row, SHIFTED, cause)
        self._drop_unreadable()
        filled = [c for c in range(len(layout.headers)) if self._is_filled(c)]
        used = layout.used
        self.extra_columns = [column for column in filled if column not in used]
        self.mix_columns = {*layout.by_model.values(), layout.columns.get("models", -1)} - {-1}
        renamed = {
            column
            for role, column in layout.columns.items()
            if role in _OPTIONAL_ROLES and not layout.headers[column].is_ours
        }
        self._kept = [c for c in filled if c not in used or c in renamed or c in self.mix_columns]
        self._machines: dict[str, str] = {}

    def _is_filled(self, column: int) -> bool:
        return any(not is_nothing(self.layout.sheet.cell(row, column)) for row in self.rows)

    def subject(self, row: int) -> str:
        """How a message calls the row."""
        return f"task {self.layout.cell(row, 'task')}"

    def fault(self, row: int, role: str, cause: str, column: int | None = None) -> None:
        layout = self.layout
        place = layout.place(row, role) if column is None else self._place(row, column)
        self.faults.append(Fault(row, _sentence(place, cause), role))

    def excuse(self, numbers: Collection[int]) -> None:
        """Forgets the faults in the rows with these numbers."""
        number = self.layout.sheet.number
        self.faults = [f for f in self.faults if f.role == EDGES or number(f.row) not in numbers]

    def _place(self, row: int, column: int) -> str:
        return self.layout.sheet.place(row, self.layout.headers[column].text, column)

    def values(self, row: int) -> dict[str, Any]:
        """The row's filled cells by their role, with `by_model` and `extras`."""
        layout = self.layout
        values: dict[str, Any] = {}
        for role, column in layout.columns.items():
            if role != "name" and role not in READERS and not holds_amounts(role):
                continue
            cell = layout.cell(row, role)
            if role == "name" and not is_lost(cell):
                values[role] = str(cell)
            elif role != "name" and not _is_blank(role, cell):
                try:
                    values[role] = self._value(row, role, column, cell)
                except ValueError as error:
                    self.fault(row, role, f"{self.subject(row)}: {error}")
        if machine := values.get("machine"):
            key = "".join(unicodedata.normalize("NFKC", machine).casefold().split()).rstrip(".")
            values["machine"] = self._machines.setdefault(key, machine)
        if scored := sorted(filter(score_in, values)):
            values["scores"] = tuple((role, values.pop(role)) for role in scored)
        if layout.by_model:
            values["by_model"] = tuple(self._by_model(row))
        cells = ((layout.headers[c].text, layout.sheet.cell(row, c)) for c in self._kept)
        extras = ((header, "" if cell == UNCALCULATED else cell) for header, cell in cells)
        return values | {"extras": tuple(extras)}

    def _value(self, row: int, role: str, column: int, cell: object) -> object:
        if role in READERS:
            if is_lost(cell):
                raise ValueError(f"its formula gives {cell}")
            return READERS[role](cell)
        number = self.amounts.read(row, role, column)
        # A spreadsheet's 0 pieces in a container is a blank.
        return None if role == "container_quantity" and not number else number

    def _by_model(self, row: int) -> Iterator[tuple[str, str, Fraction]]:
        for (role, model), column in self.layout.by_model.items():
            if not is_nothing(self.layout.sheet.cell(row, column)):
                try:
                    yield role, model, self.amounts.read(row, role, column)
                except ValueError as error:
                    if UNCALCULATED in str(error):
                        self.fault(row, role, str(error), column)
                    self.waiting[role if score_in(role) else "mix"].append(
                        self._about(row, column, error)
                    )
            elif role == "time" and not self._is_listed_for(row, model):
                yield role, model, ZERO

    def _is_listed_for(self, row: int, model: str) -> bool:
        """Whether the row names the model, and has a common time to stand in for its blank one."""
        named = str(self.layout.cell(row, "models"))
        return bool(model_in(named, [model])) and not is_nothing(self.layout.cell(row, "time"))

    def _about(self, row: int, column: int, error: ValueError) -> str:
        return _sentence(self._place(row, column), f"{self.subject(row)}: {error}")

    def _drop_unreadable(self) -> None:
        """Sets aside optional columns that cannot be read, such as stations 1L and 1R."""
        layout = self.layout
        for role, column in list(layout.columns.items()):
            meant = layout.headers[column].is_ours or role in layout.stated
            is_optional = role in _OPTIONAL_ROLES or score_in(role)
            if not is_optional and (meant or role not in _TODAYS_PLAN):
                continue
            faults = []
            for row in self.rows:
                if not _is_blank(role, cell := layout.cell(row, role)):
                    try:
                        self._value(row, role, column, cell)
                    except ValueError as error:
                        faults.append(self._about(row, column, error))
            if role == "station" and not layout.has_sides and _has_sides(layout.values(column)):
                faults.append(f"{self._place(self.rows[0], column)}its stations have sides.")
            if faults and role not in layout.stated:
                self.dropped[layout.columns.pop(role)] = faults[0]
                if score_in(role):
                    self.waiting[role] += faults
                elif role in SETTING_OF and (meant or role in LIFTING_COLUMNS):
                    self.waiting[SETTING_OF[role]] += faults
                if len(faults) < len(layout.values(column)) or meant:  # some cells do read
                    for setting in _FILLED_UNDER.get(role, ()):
                        self.waiting[setting] += faults


def _has_sides(stations: list[object]) -> bool:
    return bool(stations) and all(re.fullmatch(r"\d+[ -]?[LR]", str(cell)) for cell in stations)


def _is_blank(role: str, cell: object) -> bool:
    """Whether the cell is empty. As a model, NA is a name."""
    return is_nothing(cell) and not (role == "models" and cell == "NA")


def _sentence(place: str, cause: str) -> str:
    return place + cause + ("" if cause.endswith((".", "?")) else ".")
