"""Tells a table's task rows from its totals, headings and footnotes."""

import re
from collections import defaultdict
from contextlib import suppress
from functools import cached_property
from typing import NamedTuple

from scenarios.reading.cells import Numbers, is_nothing, looks_numeric
from scenarios.reading.columns.headers import plain_words
from scenarios.reading.columns.layout import SAMPLE, Layout, is_total_label
from scenarios.reading.columns.roles import LINKS
from scenarios.reading.columns.vocabulary import SUMMARY_WORDS


class Rows(NamedTuple):
    tasks: list[int]
    skipped: list[int]
    continued: dict[int, list[int]]  # per task, the rows below it that only list more links


def sort_rows(layout: Layout) -> Rows:
    judge, rows = _Judge(layout), Rows([], [], defaultdict(list))
    links = {layout.columns[role] for role in LINKS if role in layout.columns}
    links.update(*layout.more_links.values())
    for row in layout.rows:
        if rows.tasks and links.issuperset(layout.sheet.filled(row)):
            rows.continued[rows.tasks[-1]].append(row)
        else:
            (rows.tasks if judge.is_task(row) else rows.skipped).append(row)
    return rows


def _shape(cell: object) -> str:
    return re.sub(r"[^\W\d]", "a", re.sub(r"\d+", "0", str(cell)))


class _Judge:
    def __init__(self, layout: Layout) -> None:
        self.layout, self.time_columns = layout, layout.time_columns
        timed = [row for row in layout.rows[:SAMPLE] if self.time(row) != ""]
        shapes = [_shape(layout.cell(row, "task")) for row in timed]
        self.shapes = set(shapes)
        self.titles = layout.header("task").text, layout.headers[self.time_columns[0]].text
        self.ids_are_words = sum("aaaa" in s and "0" not in s for s in shapes) > len(shapes) / 2

    def time(self, row: int) -> object:
        cells = (self.layout.sheet.cell(row, column) for column in self.time_columns)
        return next((cell for cell in cells if cell != ""), "")

    def is_task(self, row: int) -> bool:
        layout = self.layout
        task, time = layout.cell(row, "task"), self.time(row)
        cells = [cell for cell in layout.sheet.rows[row] if not is_nothing(cell)]
        if not cells or (task, time) == self.titles:
            return False
        if str(cells[0]).startswith("# ") and not looks_numeric(time):
            return False
        # A heading or a footnote is prose alone in its row; an id alone is a task without a time.
        resembles_id = task != "" and (self.ids_are_words or _shape(task) in self.shapes)
        if len(cells) == 1 and not looks_numeric(cells[0]) and not resembles_id:
            return False
        return not (self._is_summary(row, task, cells) or self._is_sum(row, str(task)))

    def _is_summary(self, row: int, task: object, cells: list[object]) -> bool:
        if is_total_label(task) or (task == "" and any(map(is_total_label, cells))):
            return True
        if self.layout.is_total(row) and cells[0] != self.layout.cell(row, "name"):
            return True
        label = task if task != "" else cells[0]
        linked = any(not is_nothing(self.layout.cell(row, role)) for role in LINKS)
        if not isinstance(label, str) or self.ids_are_words or linked:
            return False
        words = plain_words(label)
        return len(words) <= 3 and not SUMMARY_WORDS.isdisjoint(words) and not label[-1].isdigit()

    def _is_sum(self, row: int, task: str) -> bool:
        """An outline's parent of 2.1 and 2.2, or an end row without an id, that only adds up."""
        rows = self.layout.rows
        if task:
            parts = self._children.get(task, [])
        else:
            parts = [other for other in rows if other != row] if row in (rows[0], rows[-1]) else []
        if len(parts) < 2:
            return False
        cells = [self.layout.sheet.cell(other, self.time_columns[0]) for other in (row, *parts)]
        numbers = Numbers.of(cells, self.layout.sheet.separator)
        with suppress(ValueError):
            own = numbers.read(cells[0])
            return abs(sum(map(numbers.read, filter(looks_numeric, cells[1:]))) - own) <= own / 200
        return False

    @cached_property
    def _children(self) -> dict[str, list[int]]:
        children = defaultdict(list)
        for row in self.layout.rows:
            children[str(self.layout.cell(row, "task")).rpartition(".")[0]].append(row)
        return children
