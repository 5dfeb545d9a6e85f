"""What the formulas read: the sheets `tasks`, `parts` and `settings`."""

import re
from collections.abc import Sequence
from fractions import Fraction
from numbers import Rational

import pandas as pd
from xlsxwriter.utility import xl_col_to_name

from reports.exports.live import terms
from reports.exports.live.terms import Column, Table, Term, number, text_of, when
from scenarios.line.lines import Line
from scenarios.line.scores import OF_A_TASK

SPARE_ROWS = 10  # for tasks and parts that are added in Excel
NOTHING = terms.literal(0)


class Lines(Table):
    """A row per line. Settings that are plain numbers refer to their cells."""

    def __init__(self, lines: Sequence[Line], settings: pd.DataFrame) -> None:
        super().__init__("sums of lines", len(lines))
        self.lines = lines
        self._cells = {
            (name, line): f"settings!$B${row}"
            for row, (name, value, line) in enumerate(settings.itertuples(index=False), 2)
            if not isinstance(value, str)
        }
        self._texts = {
            (name, line): Term([f"settings!$B${row}"], [value])
            for row, (name, value, line) in enumerate(settings.itertuples(index=False), 2)
            if isinstance(value, str)
        }
        self.label = self.given("label", [line.name for line in lines])
        self.index = self.given("index", range(1, len(lines) + 1))
        self.cycle = self._setting("cycle_time")
        self.max_parallel = self._setting("max_parallel")
        self.boxing: Column | None = None
        if any(line.boxing for line in lines):
            self.boxing = self.given("boxes by train", [int(bool(x.boxing)) for x in lines])
            self.period, self.spares = map(self._setting, ("delivery_period", "safety_boxes"))
        models = dict.fromkeys(model for line in lines for model in line.shares)
        self.models = {m: self.add(f"model {i}", m) for i, m in enumerate(models, 1)}
        self.shares = {
            model: self.given(f"share {i}", [float(x.shares.get(model, 0)) for x in lines])
            for i, model in enumerate(models, 1)
        }
        self.scores = sorted({OF_A_TASK + x for line in lines for x in line.settings.score_names})
        self.named = self.given("named", [len(line.station_names) for line in lines])
        self.sides: Column | None = None  # their number, and 1 on a line without
        if any(line.sides for line in lines):
            self.sides = self.given("sides", [line.sides.per_position for line in lines])
        self.mixed = self.given("mixed", [len(line.shares) for line in lines])

    def formula(self, pattern: str | None, line: Line, value: Fraction | int) -> Term:
        """The pattern with the line's settings filled in, or else the plain value."""
        texts = {}
        for name in re.findall(r"{(\w+)}", pattern or ""):
            own = getattr(line.settings, name)
            plain = repr(float(own)) if isinstance(own, Rational) else None
            texts[name] = self._cells.get((name, line.name)) or self._cells.get((name, ""), plain)
        if pattern and all(texts.values()):
            return Term([f"({pattern.format_map(texts)})"], [float(value)])
        return terms.literal(float(value))

    def text(self, name: str, line: Line) -> Term:
        """The cell of a setting that is saved as text."""
        return self._texts.get((name, line.name)) or self._texts[name, ""]

    def _setting(self, name: str) -> Column:
        values = ((line, getattr(line.settings, name) or 0) for line in self.lines)
        return self.add(name, terms.stacked([self.formula(f"{{{name}}}", *own) for own in values]))


class Rows(Table):
    """A row for each row of `tasks` or `parts`, which it finds by its position.

    So the user may sort, insert and delete rows there.
    """

    def __init__(self, sheet: str, frame: pd.DataFrame, lines: Lines) -> None:
        super().__init__(f"sums of {sheet}", len(frame) + SPARE_ROWS)
        self.sheet, self.source, self.lines = sheet, frame, lines
        self.id = self.add("id", text_of(self.cell("task")))
        known = terms.row_of(lines.label, self.text("line")) if lines.size > 1 else NOTHING + 1
        self.on_a_line = self.add("known line", known)
        self.line = self.add("line index", terms.larger(self.on_a_line, 1))
        self.key = self.add("key", self.line & "|" & self.id)

    def position(self, name: str) -> int | None:
        unit = self.lines.lines[0].unit
        headers = list(self.source.columns)
        return next((headers.index(h) for h in (f"{name} [{unit}]", name) if h in headers), None)

    def cell(self, name: str) -> Term:
        position = self.position(name)
        if position is None:
            return terms.literal("")
        letter = xl_col_to_name(position)
        cells = ["" if pd.isna(cell) else cell for cell in self.source.iloc[:, position].tolist()]
        return Term(
            [f"INDEX({self.sheet}!${letter}:${letter},{row + 2})" for row in range(self.size)],
            cells + [""] * SPARE_ROWS,
        )

    def text(self, name: str) -> Term:
        return text_of(self.cell(name))

    def differs(self, name: str) -> bool:
        return any(self.position(f"{name}:{model}") is not None for model in self.lines.models)

    def amount(self, name: str, model: str | None = None) -> Term:
        """The model's own cell, else the one for all models."""
        common = NOTHING if self.position(name) is None else number(self.cell(name))
        if model is None or self.position(f"{name}:{model}") is None:
            return common
        own = self.cell(f"{name}:{model}")
        return when(terms.is_number(own), own, common)

    def factor(self, name: str) -> Term:
        """A blank counts as 1."""
        given = self.cell(name)
        return when(terms.is_number(given), given, 1)

    def largest(self, name: str) -> Term:
        """The largest of the common cell and the models' own cells."""
        own = [f"{name}:{model}" for model in self.lines.models] if self.differs(name) else []
        return self.combined(terms.largest, [self.amount(title) for title in (name, *own)])
