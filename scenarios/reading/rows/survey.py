"""What most rows of a table look like, and how each one differs."""

import re
from collections import Counter
from contextlib import suppress
from functools import cached_property

from scenarios.reading.cells import Numbers, duration_of, is_amount, is_nothing
from scenarios.reading.columns.headers import plain_words
from scenarios.reading.columns.ids import ids_of
from scenarios.reading.columns.layout import Layout
from scenarios.reading.columns.vocabulary import SIGNATURE_WORDS
from scenarios.reading.precedence.links import Ids
from scenarios.reading.sheet import SAMPLE

WORDS = "words"


def shape(cell: object) -> str:
    """
    >>> shape("T12"), shape("OP 3.1"), shape("B"), shape("Fit base")
    ('a0', 'a 0.0', 'a', 'words')
    """
    text = str(cell)
    if text.isdigit():
        return "0"
    letters = sum(map(str.isalpha, text))
    is_long = letters > (2 if text.isascii() else 1)
    if is_long and (len(text.split()) > 2 or not any(map(str.isdigit, text))):
        return WORDS
    return re.sub(r"[^\W\d]+", "a", re.sub(r"\d+", "0", text))


class Survey:
    def __init__(self, layout: Layout) -> None:
        self.layout, self.sheet = layout, layout.sheet
        self.label_column = layout.columns.get("task", layout.columns.get("name"))
        self.time_columns, self.link_columns = layout.time_columns, layout.link_columns()
        self._other_columns = sorted(layout.used.difference(self.link_columns))
        self._timed: dict[int, bool] = {}
        timed = [row for row in layout.body[:SAMPLE] if self.is_timed(row)]
        # Rows in the precedence are tasks for sure, so they show best what a task looks like.
        linked = [row for row in timed if self.has_links(row)]
        sample = linked if len(linked) >= max(2, len(timed) / 4) else _first_runs(timed)
        shapes = Counter(shape(label) for row in sample if (label := self.label(row)) != "")
        most = max(shapes.values(), default=0)
        self.shapes = {own for own, n in shapes.items() if n > most / 3 or (n > 2 and own != WORDS)}
        self.has_uniform_ids = len(shapes.keys() - {WORDS}) == 1
        self.has_wordy_labels = WORDS in self.shapes or not shapes
        self._shouts = sum(str(self.label(row)).isupper() for row in sample) > len(sample) / 2
        filled = Counter(column for row in sample for column in self.sheet.filled(row))
        own = {self.label_column, *self.time_columns, *self.link_columns}
        self.usual_columns = [
            c for c, n in filled.items() if n >= 0.75 * len(sample) and c not in own
        ]

    def label(self, row: int) -> object:
        """Its id, or its name if the rows are to be numbered."""
        return self.sheet.cell(row, self.label_column)

    def cells(self, row: int) -> list[object]:
        return [cell for cell in self.sheet.rows[row] if not is_nothing(cell)]

    def is_timed(self, row: int) -> bool:
        if row not in self._timed:
            cells = [self.sheet.cell(row, column) for column in self.time_columns]
            self._timed[row] = any(map(is_amount, cells)) and not self.is_header(row)
        return self._timed[row]

    def is_header(self, row: int) -> bool:
        column, headers = self.time_columns[0], self.layout.headers
        if str(self.sheet.cell(row, column)).casefold() != headers[column].text.casefold():
            return False
        return self.label_column is None or (
            str(self.label(row)).casefold() == headers[self.label_column].text.casefold()
        )

    def amount(self, row: int) -> float | None:
        """The row's first time, exact enough to recognise a sum."""
        cell = self.sheet.cell(row, self.time_columns[0])
        with suppress(ValueError):
            stated = duration_of(cell)
            return float(stated[0] if stated else self._numbers.read(cell))
        return None

    @cached_property
    def _numbers(self) -> Numbers:
        cells = self.layout.values(self.time_columns[0], SAMPLE)
        return Numbers.of(cells, self.sheet.separator)

    def is_odd(self, row: int) -> bool:
        """Whether its id is missing, or unlike those of the tasks."""
        if self.label_column is None:
            return False
        label = self.label(row)
        if label == "" or str(label) == "0":
            return True
        return shape(label) not in self.shapes and not self.has_wordy_labels

    def repeats_an_id(self, row: int) -> bool:
        return self._first_rows.get(self.label(row), row) < row

    @cached_property
    def _first_rows(self) -> dict[object, int]:
        return {self.label(row): row for row in reversed(self.layout.rows)}

    def is_thin(self, row: int) -> bool:
        """Whether it leaves blank most of what the tasks fill, beside id, time and precedence."""
        blank = sum(self.sheet.cell(row, column) == "" for column in self.usual_columns)
        return 2 * blank > len(self.usual_columns)

    def is_prose(self, row: int) -> bool:
        """Whether it starts as a heading, a note or a signature does."""
        first = next(iter(self.cells(row)), "")
        if not isinstance(first, str) or not first:
            return False
        is_heading = first.isupper() and not self._shouts and shape(first) == WORDS
        is_signed = not SIGNATURE_WORDS.isdisjoint(plain_words(first)[:1]) and not self.is_timed(
            row
        )
        return first.endswith(":") or ": " in first or first[0] == "*" or is_heading or is_signed

    def has_links(self, row: int) -> bool:
        return any(not is_nothing(self.sheet.cell(row, column)) for column in self.link_columns)

    def only_lists_links(self, row: int) -> bool:
        is_bare = all(self.sheet.cell(row, column) == "" for column in self._other_columns)
        return is_bare and self.has_links(row)

    def names_tasks(self, row: int) -> bool:
        cells = (self.sheet.cell(row, column) for column in self.link_columns)
        return any(cell != "" and self._ids.read(cell)[0] for cell in cells)

    def is_referred_to(self, row: int) -> bool:
        return "task" in self.layout.columns and str(self.label(row)) in self._referred_to

    def is_in_precedence(self, row: int) -> bool:
        return self.names_tasks(row) or self.is_referred_to(row)

    @cached_property
    def _ids(self) -> Ids:
        if "task" not in self.layout.columns:
            return ids_of(self.layout)
        return Ids([str(label) for row in self.layout.rows if (label := self.label(row)) != ""])

    @cached_property
    def _referred_to(self) -> set[str]:
        rows = self.layout.rows
        cells = {self.sheet.cell(row, column) for row in rows for column in self.link_columns}
        cells.update(self.layout.references)
        return {task for cell in cells - {""} for task in self._ids.read(cell)[0]}


def _first_runs(rows: list[int]) -> list[int]:
    """The rows without short runs at the end, which may be a footer."""
    ends = [index for index in range(1, len(rows)) if rows[index] > rows[index - 1] + 1]
    return rows[: next((end for end in ends if end >= max(2, len(rows) / 3)), len(rows))]
